//! What each file that the window can save is made from.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::base::{Diagnostic, Limits, Plant, SearchError};
use crate::experiment::records::{self, Detail};
use crate::explain::deciding_lines_dot;
use crate::formats::disk;
use crate::formats::image::ImageFormat;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::page::Page;
use crate::gui::print::{self, Order};
use crate::gui::state::dialog::Saving;
use crate::gui::state::view_context::ViewContext;
use crate::scenario::export::files::{Export, Shape, Target};
use crate::scenario::file::saved_run;
use crate::scenario::{self, Problem};
use crate::sim::{Simulator, Snapshot};

type Writer = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

/// A copy of what is to be saved, which background work can take with it.
pub enum Content {
    File(Writer),
    Figure(Box<Order>, ImageFormat),
    Export { problem: Box<Problem>, form: (Target, Shape), budget: Option<u64> },
}

impl Content {
    /// What goes into a file called `name`, or a sentence on why nothing can.
    pub fn of(saving: Saving, name: &Path, shown: &ViewContext, jobs: &Jobs) -> Result<Self, String> {
        const NOTHING_YET: &str = "There is nothing to export yet.";
        let format = || ImageFormat::of(name).map_err(|cause| cause + ".");
        let swept = || jobs.sweeps.found().filter(|(_, rows)| !rows.is_empty()).ok_or(NOTHING_YET);
        let session = shown.session;
        let at_this_position = || {
            let mut opening = session.history().trace_at(session.cursor());
            opening.pop_if(|_| !session.world().is_legal(session.situation().state()));
            Problem { opening, ..session.problem().clone() }
        };
        let export_as = |form| Ok(Self::Export { problem: Box::new(at_this_position()), form, budget: jobs.budget });
        let writer: Writer = match saving {
            Saving::Run => {
                let (problem, history) = (session.bookmarked(), session.history().clone());
                Box::new(move |out| saved_run::write(&problem, &history, out))
            }
            Saving::Drawing => {
                let problem = session.problem().clone();
                Box::new(move |out| scenario::write(&problem, out))
            }
            Saving::Scenario => {
                let problem = at_this_position();
                Box::new(move |out| scenario::write(&problem.at_its_position(), out))
            }
            Saving::Learnt => {
                let problem = session.problem().clone();
                let snapshot = Snapshot::of(session.history(), session.cursor(), session.setup());
                Box::new(move |out| {
                    let (mut simulator, limits) = (Simulator::new(&snapshot.setup), Limits::default());
                    let learnt = simulator.go_to(&snapshot, &limits).and_then(|()| simulator.learnt_model(&limits));
                    scenario::write(&problem.of_what_was_learnt(learnt).map_err(io::Error::other)?, out)
                })
            }
            Saving::Figure(subject, theme) => {
                let mut order = Order::as_in(session.clone(), shown.view, subject);
                order.theme = theme;
                return Ok(Self::Figure(Box::new(order), format()?));
            }
            Saving::TreeDot => {
                let lines = shown.results.lines().ok_or(NOTHING_YET)?.clone();
                Box::new(move |out| deciding_lines_dot::write(&lines, out))
            }
            Saving::Plot => {
                let ((sweep, rows), measures, format) = (swept()?, [jobs.sweeps.measure], format()?);
                let plot = sweep.plot(&rows, &measures).map_err(|cause| format!("There is no plot: {cause}."))?;
                Box::new(move |out| print::write_plot(&plot, &sweep.caption(&rows, &measures), format, out))
            }
            Saving::PlotCsv => {
                let (sweep, rows) = swept()?;
                Box::new(move |out| {
                    let (detail, source) =
                        (Detail { intervals: true, ..Detail::default() }, sweep.command().sentence());
                    let mut all = Vec::from_iter(rows.iter().flat_map(|row| sweep.records(row, detail)));
                    all.iter_mut().for_each(|record| _ = record.insert("source".to_owned(), source.as_str().into()));
                    records::write_csv(&all, true, out)
                })
            }
            Saving::Problem(target) => return export_as((target, Shape::AsGiven)),
            Saving::Guarded => return export_as((Target::Cif, Shape::Guarded)),
        };
        Ok(Self::File(writer))
    }

    /// Writes a file, or for an export a folder, that is none of the `inputs`. Returns any warnings.
    pub fn write(self, path: &Path, inputs: &[PathBuf], limits: Limits) -> Result<Vec<Diagnostic>, String> {
        let mut warnings = Vec::new();
        let written = match self {
            Self::File(writer) => disk::check_destination(path, inputs).and_then(|()| disk::write(path, writer)),
            Self::Figure(order, format) => {
                let page = drawn(&order, &limits, &mut warnings)?;
                disk::check_destination(path, inputs)
                    .and_then(|()| disk::write(path, |out| print::write(&page, format, out)))
            }
            Self::Export { problem, form, budget } => {
                export(&problem, form, Limits { budget, ..limits })?.write(path, inputs, &mut warnings).map(drop)
            }
        };
        written.map(|()| warnings).map_err(|error| error.to_string())
    }

    /// The bytes of a download, which for an export is a zip archive, and any warnings.
    pub fn bytes(self, limits: Limits) -> Result<(Vec<u8>, Vec<Diagnostic>), String> {
        let (mut bytes, mut warnings) = (Vec::new(), Vec::new());
        let written = match self {
            Self::File(writer) => writer(&mut disk::Pausing(&mut bytes)).map(|()| bytes),
            Self::Figure(order, format) => {
                print::write(&drawn(&order, &limits, &mut warnings)?, format, &mut disk::Pausing(&mut bytes))
                    .map(|()| bytes)
            }
            Self::Export { problem, form, budget } => {
                export(&problem, form, Limits { budget, ..limits })?.zipped(&mut warnings)
            }
        };
        written.map(|bytes| (bytes, warnings)).map_err(|error| format!("Not saved: {error}."))
    }
}

fn export(problem: &Problem, (target, shape): (Target, Shape), limits: Limits) -> Result<Export<'_>, String> {
    Export::of(problem, target, shape, &limits).map_err(|error| match error {
        SearchError::OverBudget { .. } => format!("Not exported: {error}. Views ▸ Analysis sets the budget."),
        _ => format!("Not exported: {error}."),
    })
}

fn drawn(order: &Order, limits: &Limits, warnings: &mut Vec<Diagnostic>) -> Result<Page, String> {
    let page = order.draw(limits).map_err(|cause| format!("Not exported: {cause}."))?;
    warnings.extend(page.warnings.iter().cloned().map(Diagnostic::from));
    Ok(page)
}
