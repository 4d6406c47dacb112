//! A sweep's rows as named cells, which CSV, JSON and tables are written from.

use std::io::{self, Write};

use serde_json::{Map, Value, json};

use super::interval::rounded;
use super::measure::Measure;
use super::sweep::{Case, Row, Sweep};
use super::table::Table;
use crate::sim::Tally;

pub type Record = Map<String, Value>;

/// What is written besides the totals.
#[derive(Clone, Copy, Debug, Default)]
pub struct Detail {
    pub per_seed: bool,
    pub intervals: bool,
}

/// The columns that say which supervisor and dispatcher a row is of.
const CASE_COLUMNS: [&str; 4] = ["attitude", "window", "dispatcher", "horizon"];

impl Sweep {
    /// The record of `row`, or one for each of its seeds.
    pub fn records(&self, row: &Row, detail: Detail) -> Vec<Record> {
        let intervals = Vec::from_iter(Measure::ALL.into_iter().filter(|_| detail.intervals).flat_map(|measure| {
            let estimate = self.estimate(row, measure);
            let [low, high] = estimate.interval().map_or([None; 2], |ends| ends.map(Some));
            [("mean", Some(estimate.mean)), ("low", low), ("high", high)]
                .map(|(end, value)| (format!("{}_{end}", measure.name()), json!(value.map(|value| rounded(value, 6)))))
        }));
        let record = |(index, runs)| {
            let mut record = self.totals(&self.cases[row.case], runs);
            record.extend(self.varied_cells(row));
            record.extend(detail.per_seed.then(|| ("seed".to_owned(), json!(self.seed(index)))));
            record.extend(intervals.iter().cloned());
            record
        };
        (0..).zip(row.runs.chunks(if detail.per_seed { 1 } else { row.runs.len() })).map(record).collect()
    }

    fn totals(&self, Case { setup, .. }: &Case, runs: &[Tally]) -> Record {
        let cell = |measure: &Measure| (measure.name(), measure.cell(runs, self.output()));
        // The columns stand in the order in which releases added them.
        let (earlier, later) = Measure::ALL.split_at(10);
        let mut cells = vec![
            ("attitude", json!(setup.supervision.attitude().map(|attitude| attitude.to_string()))),
            ("window", json!(setup.supervision.depth())),
            ("ticks", json!(runs.iter().map(|run| run.ticks).sum::<u64>())),
        ];
        cells.extend(earlier.iter().map(cell));
        cells.push(("dispatcher", json!(setup.dispatching.dispatcher.name())));
        cells.push(("horizon", json!(setup.dispatching.heeded_horizon())));
        cells.extend(later.iter().map(cell));
        cells.push(("supervisor", json!(setup.supervision.kind().name())));
        cells.into_iter().map(|(name, cell)| (name.to_owned(), cell)).collect()
    }

    fn varied_cells(&self, row: &Row) -> Vec<(String, Value)> {
        let is_taken = |name: &str| {
            let measure = ["_mean", "_low", "_high"].iter().find_map(|end| name.strip_suffix(end)).unwrap_or(name);
            CASE_COLUMNS.iter().chain(&["ticks", "supervisor", "seed", "source"]).any(|own| *own == name)
                || Measure::ALL.iter().any(|own| own.name() == measure)
        };
        self.variants[self.cases[row.case].variant].cells(&is_taken)
    }

    /// What tells the rows apart, and then the `measures`. An interval is written as a mean and a margin.
    pub fn table(&self, rows: &[Row], measures: &[Measure], detail: Detail) -> Table {
        let cases = Vec::from_iter(self.cases.iter().map(|case| self.totals(case, &[])));
        let is_telling = |name: &&str| {
            let is_always_shown = ["attitude", "window"].contains(name) && !cases[0][*name].is_null();
            is_always_shown || cases.iter().any(|case| case[*name] != cases[0][*name])
        };
        let mut keys = Vec::from_iter(CASE_COLUMNS.into_iter().filter(is_telling));
        keys.extend(keys.is_empty().then_some("supervisor"));
        keys.extend(detail.per_seed.then_some("seed"));
        let mut table = Vec::new();
        for row in rows {
            for all in self.records(row, Detail { intervals: false, ..detail }) {
                let mut shown = Record::from_iter(self.varied_cells(row));
                let own =
                    measures.iter().map(|measure| measure.name()).filter(|_| detail.per_seed || !detail.intervals);
                shown.extend(keys.iter().copied().chain(own).map(|name| (name.to_owned(), all[name].clone())));
                let mean = |&measure: &Measure| {
                    (
                        format!("{}{}", measure.name(), if detail.per_seed { "_mean" } else { "" }),
                        json!(self.estimate(row, measure).in_words()),
                    )
                };
                shown.extend(measures.iter().filter(|_| detail.intervals).map(mean));
                table.push(shown);
            }
        }
        Table(table)
    }
}

/// Writes `records` as lines of CSV, after their header if they are the `first`.
pub fn write_csv(records: &[Record], first: bool, out: &mut dyn Write) -> io::Result<()> {
    // A spreadsheet would take a user's name that begins with one of these for a formula.
    let as_text = |text: &str| {
        if text.starts_with(['=', '+', '-', '@', '\t', '\r']) { format!("'{text}") } else { text.to_owned() }
    };
    let mut lines = csv::Writer::from_writer(Vec::new());
    if let Some(record) = records.first().filter(|_| first) {
        lines.write_record(Vec::from_iter(record.keys().map(|name| as_text(name))))?;
    }
    for record in records {
        lines.write_record(Vec::from_iter(record.values().map(|cell| match cell {
            Value::Null => String::new(),
            Value::String(text) => as_text(text),
            other => other.to_string(),
        })))?;
    }
    out.write_all(&lines.into_inner().map_err(|error| error.into_error())?)
}
