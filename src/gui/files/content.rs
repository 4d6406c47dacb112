//! What each file that the window can save is made from.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::base::SearchError;
use crate::base::{Diagnostic, Limits, Plant};
use crate::explain::{deciding_lines_dot, deciding_lines_tikz};
use crate::formats::disk;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::svg;
use crate::gui::draw::theme::Palette;
use crate::gui::state::dialog::Saving;
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::{self, plants};
use crate::scenario::export::files::{Export, Shape, Target};
use crate::scenario::file::saved_run;
use crate::scenario::{self, Problem};
use crate::sim::{Simulator, Snapshot, sweep_csv};

type Writer = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + Send>;

/// A copy of what is to be saved, which background work can take with it.
pub enum Content {
    File(Writer),
    Export { problem: Box<Problem>, form: (Target, Shape), budget: Option<u64> },
}

impl Content {
    /// It is `None` if there is nothing yet.
    pub fn of(saving: Saving, shown: &ViewContext, jobs: &Jobs, palette: &'static Palette) -> Option<Self> {
        let session = shown.session;
        let at_this_position = || {
            let mut opening = session.history().trace_at(session.cursor());
            opening.pop_if(|_| !session.world().is_legal(session.situation().state()));
            Problem { opening, ..session.problem().clone() }
        };
        let export_as = |form| Some(Self::Export { problem: Box::new(at_this_position()), form, budget: jobs.budget });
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
            Saving::PlantSvg | Saving::TreeSvg => {
                let figure = if saving == Saving::PlantSvg {
                    plants::figure(shown, palette)
                } else {
                    views::tree::tree_figure(shown, palette)?
                };
                Box::new(move |out| svg::write(&figure, palette.screen, out))
            }
            Saving::TreeDot | Saving::TreeTikz => {
                let lines = shown.results.lines()?.clone();
                let write =
                    if saving == Saving::TreeDot { deciding_lines_dot::write } else { deciding_lines_tikz::write };
                Box::new(move |out| write(&lines, out))
            }
            Saving::PlotsCsv => {
                let points = Some(jobs.sweeps.points()).filter(|points| !points.is_empty())?;
                Box::new(move |out| sweep_csv::sweep_csv(&points, out))
            }
            Saving::Problem(target) => return export_as((target, Shape::AsGiven)),
            Saving::Guarded => return export_as((Target::Cif, Shape::Guarded)),
        };
        Some(Self::File(writer))
    }

    /// Writes a file, or for an export a folder, that is none of the `inputs`. Returns any warnings.
    pub fn write(self, path: &Path, inputs: &[PathBuf], limits: Limits) -> Result<Vec<Diagnostic>, String> {
        let mut warnings = Vec::new();
        let written = match self {
            Self::File(writer) => disk::check_destination(path, inputs).and_then(|()| disk::write(path, writer)),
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
