//! Why some of a sweep's numbers are not what one would expect. Each note is given only if the rows bear it out.

use std::collections::BTreeSet;

use super::measure::Measure;
use super::sweep::{Row, Sweep};
use crate::base::Attitude;
use crate::base::text::grouped;
use crate::plants::world::Output;

impl Sweep {
    /// The notes on these `measures` of `rows`, which are in order.
    pub fn notes(&self, rows: &[Row], measures: &[Measure]) -> Vec<String> {
        let shows = |wanted: &[Measure]| measures.iter().any(|measure| wanted.contains(measure));
        let mut notes = if shows(&[Measure::RunTimeErrors]) { self.peaks_of_errors(rows) } else { Vec::new() };
        let is_an_airspace = self.output() == Output::Flights;
        if shows(&[Measure::Gridlocks]) && rows.iter().any(|row| row.gridlocks_at_rest > 0) {
            let marked = if is_an_airspace {
                "a sky is marked whenever nobody is waiting to enter"
            } else {
                "the plant may rest in a marked state"
            };
            notes.push(format!(
                "A gridlock need not be an error: {marked}, so even the exact supervisor may go to where it must disable every move for good."
            ));
        }
        let has_gridlocks = rows.iter().flat_map(|row| &row.runs).any(|run| run.gridlocks > 0);
        if has_gridlocks && shows(&[Measure::Throughput, Measure::Flights]) {
            notes.push(match is_an_airspace {
                true => "A gridlock clears the sky, as a breach does. Those aircraft are never counted as flights, and the traffic flows again, so the throughput is not that of an airspace which stays stuck.",
                false => "A gridlock puts the plant back in its initial state, as a breach does, so the throughput is not that of a plant which stays stuck.",
            }.to_owned());
        }
        notes
    }

    /// A note for each window at which an optimistic line of errors peaks because that window sees more.
    fn peaks_of_errors(&self, rows: &[Row]) -> Vec<String> {
        let (setup, errors) =
            (|row: &Row| &self.cases[row.case].setup, |row: &Row| Measure::RunTimeErrors.of(&row.runs, self.output()));
        let are_on_one_line = |one: &Row, other: &Row| {
            let line =
                |row: &Row| (self.cases[row.case].variant, setup(row).dispatching, setup(row).supervision.attitude());
            line(one) == line(other)
        };
        let (mut notes, mut windows) = (Vec::new(), BTreeSet::new());
        for peak in rows.iter().filter(|row| row.errors_newly_seen > 0) {
            let Some(window) = setup(peak).supervision.depth() else { continue };
            let line = || rows.iter().filter(|row| are_on_one_line(row, peak));
            let at = |window: u16| line().find(|row| setup(row).supervision.depth() == Some(window));
            let Some((shorter, _)) = at(window - 1).zip(at(window + 1)) else { continue };
            let is_the_highest = line().all(|row| row.case == peak.case || errors(row) < errors(peak));
            // Without the errors that only this window can see, there would be no peak.
            let is_explained = errors(peak) - (peak.errors_newly_seen as f64) < errors(shorter);
            let is_clear = self
                .estimate(peak, Measure::RunTimeErrors)
                .interval()
                .is_none_or(|[low, _]| low > self.estimate(shorter, Measure::RunTimeErrors).mean);
            if is_the_highest && is_explained && is_clear && windows.insert(window) {
                let variant = self.variants[self.cases[peak.case].variant].in_words();
                let under = if variant.is_empty() { variant } else { format!("with {variant}, ") };
                let (new, all) = (grouped(peak.errors_newly_seen), grouped(errors(peak)));
                let share = if new == all { format!("all {all}") } else { format!("{new} of the {all}") };
                notes.push(format!(
                    "The {} errors peak at N = {window} because an error is a danger that is seen: {under}{share} are in positions that N = {} takes for safe, and that N = {window} sees only once it is in them.",
                    Attitude::Optimistic,
                    window - 1,
                ));
            }
        }
        notes
    }
}
