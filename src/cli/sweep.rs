//! `sweep`: many simulations, as rows, a table or a plot.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use super::console::{self, Console};
use super::experiment_args::SweepArgs;
use super::failure::Failure;
use super::output::write_json;
use super::sweep_plan::planned;
use crate::base::{Monitor, SearchError};
use crate::experiment::measure::Measure;
use crate::experiment::records::{self, Detail};
use crate::experiment::sweep::{Row, Sweep};
use crate::formats::disk;
use crate::formats::image::ImageFormat;
use crate::supervisors::fork::Shared;

pub fn sweep(args: &SweepArgs, console: &Console, out: &mut (dyn Write + Send)) -> Result<(), Failure> {
    let format = args
        .plot
        .as_deref()
        .map(ImageFormat::of)
        .transpose()
        .map_err(|cause| Failure::Input(format!("--plot: {cause}")))?;
    let (sweep, measures) = (planned(args, console)?, measures(args, console));
    let plot = args.plot.as_deref().zip(format);
    if let Some((path, format)) = plot {
        disk::check_destination(path, &sweep.problem.files())?;
        sweep.plot(&[], &measures).map_err(|cause| Failure::Input(format!("--plot: {cause}")))?;
        if format != ImageFormat::Tex && !cfg!(feature = "gui") {
            return Err(Failure::Input(
                "--plot: this build leaves out the `gui` feature, and so writes only .tex".to_owned(),
            ));
        }
    }

    let detail = Detail { per_seed: args.per_seed, intervals: args.intervals };
    let is_csv = !args.json && args.grid.table.is_none();
    let finished = Shared::new(Finished { rows: BTreeMap::new(), written: 0, out, failure: None });
    let (limits, done) = (console.limits(&args.budget), Monitor::default());
    let report = |row: Row| {
        let mut finished = finished.lock();
        finished.rows.insert(row.case, row);
        // CSV goes out as it comes, so that even a process that is killed leaves its first rows.
        while is_csv && finished.failure.is_none() && finished.rows.contains_key(&finished.written) {
            let next = finished.written;
            finished.failure = console::above_the_bar(|| finished.write_csv(next, &sweep, detail)).err();
            finished.failure.iter().for_each(|_| limits.monitor.cancel());
        }
    };
    let outcome = console.interruptibly(&limits, || {
        console.showing(&done, Some(sweep.count_of_runs()), || sweep.run(&limits, &done, &report))
    });

    let mut finished = finished.lock();
    finished.failure.take().map_or(Ok(()), Err)?;
    let rows = Vec::from_iter(finished.rows.values().cloned());
    let plotted = plot
        .filter(|_| outcome.is_ok())
        .map_or(Ok(()), |(path, format)| write_plot(&sweep, &rows, &measures, path, format));
    match args.grid.table {
        _ if rows.is_empty() => {}
        Some(markup) => {
            let totals = !detail.intervals && !detail.per_seed && args.seeds > 1;
            let method = detail
                .intervals
                .then(|| sweep.method())
                .or(totals.then(|| "Counts are totals over the seeds.".to_owned()));
            let notes = method.into_iter().chain(sweep.notes(&rows, &measures)).chain([sweep.command().sentence()]);
            sweep.table(&rows, &measures, detail).write(markup, &Vec::from_iter(notes), finished.out)?;
        }
        None if args.json => {
            write_json(finished.out, &Vec::from_iter(rows.iter().flat_map(|row| sweep.records(row, detail))))?
        }
        None => rows[finished.written..].iter().try_for_each(|row| finished.write_csv(row.case, &sweep, detail))?,
    }
    plotted?;
    outcome.map_err(|error| match error {
        SearchError::Cancelled => Failure::Interrupted(rows.len()),
        other => other.into(),
    })
}

fn measures(args: &SweepArgs, console: &Console) -> Vec<Measure> {
    if args.measure.is_empty() {
        return Measure::USUAL.to_vec();
    }
    if args.plot.is_none() && args.grid.table.is_none() {
        console.warn(["--measure is ignored without --plot or --table: the rows have every measure"]);
    }
    let is_the_first = |&(index, measure): &(usize, &Measure)| !args.measure[..index].contains(measure);
    args.measure.iter().enumerate().filter(is_the_first).map(|(_, &measure)| measure).collect()
}

/// The rows so far, by their case.
struct Finished<'a> {
    rows: BTreeMap<usize, Row>,
    /// How many of them have been written as CSV.
    written: usize,
    out: &'a mut (dyn Write + Send),
    failure: Option<io::Error>,
}

impl Finished<'_> {
    fn write_csv(&mut self, case: usize, sweep: &Sweep, detail: Detail) -> io::Result<()> {
        records::write_csv(&sweep.records(&self.rows[&case], detail), self.written == 0, self.out)?;
        self.written += 1;
        self.out.flush()
    }
}

fn write_plot(
    sweep: &Sweep,
    rows: &[Row],
    measures: &[Measure],
    path: &Path,
    format: ImageFormat,
) -> Result<(), Failure> {
    let (plot, caption) = (sweep.plot(rows, measures).map_err(Failure::Other)?, sweep.caption(rows, measures));
    Ok(disk::write(path, |out| match format {
        #[cfg(feature = "gui")]
        ImageFormat::Svg | ImageFormat::Png => crate::gui::print::write_plot(&plot, &caption, format, out),
        _ => crate::experiment::plot_tex::write(&plot, &caption, out),
    })?)
}
