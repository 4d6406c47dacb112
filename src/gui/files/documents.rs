//! What each document that the window can save is made from.

use super::transfers::Writer;
use crate::base::{Limits, Plant};
use crate::explain::{deciding_lines_dot, deciding_lines_tikz};
use crate::formats::disk;
use crate::gui::background::jobs::Jobs;
use crate::gui::draw::svg;
use crate::gui::draw::theme::Palette;
use crate::gui::state::dialog::Document;
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::{self, plants};
use crate::scenario::export::files::{Export, Shape};
use crate::scenario::file::saved_run;
use crate::scenario::{self, Problem};
use crate::sim::sweep_csv;

/// Takes a copy of what is to be written. `None` if there is nothing yet.
pub fn writer(document: Document, shown: &ViewContext, jobs: &Jobs, palette: &'static Palette) -> Option<Writer> {
    fn file(content: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()> + Send + 'static) -> Writer {
        Box::new(|path, _| disk::write(path, content).map(|()| Vec::new()).map_err(|error| error.to_string()))
    }
    let session = shown.session;
    let (title, setup) = (session.title.clone(), session.setup().clone());
    let mut opening = session.history().trace_at(session.cursor());
    opening.pop_if(|_| !session.world().is_legal(session.situation().state()));
    let problem = Problem { opening, ..Problem::of_setup(&title, setup) };
    Some(match document {
        Document::Run => {
            let history = session.history().clone();
            Box::new(move |path, _| {
                saved_run::save(path, &title, &history).map(|()| Vec::new()).map_err(|error| error.to_string())
            })
        }
        Document::Scenario => file(move |out| scenario::write(&problem, out)),
        Document::PlantSvg | Document::TreeSvg => {
            let figure = if document == Document::PlantSvg {
                plants::figure(shown, palette)
            } else {
                views::tree::tree_figure(shown, palette)?
            };
            file(move |out| svg::write(&figure, palette.screen, out))
        }
        Document::TreeDot | Document::TreeTikz => {
            let lines = shown.results.lines()?.clone();
            file(move |out| {
                if document == Document::TreeDot {
                    deciding_lines_dot::write(&lines, out)
                } else {
                    deciding_lines_tikz::write(&lines, out)
                }
            })
        }
        Document::PlotsCsv => {
            let points = Some(jobs.sweeps.points()).filter(|points| !points.is_empty())?;
            file(move |out| sweep_csv::sweep_csv(&points, out))
        }
        Document::Problem(target) => {
            let (budget, inputs) = (jobs.budget, session.files());
            Box::new(move |folder, limits| {
                let export = Export::of(&problem, target, Shape::AsGiven, &Limits { budget, ..limits });
                let export =
                    export.map_err(|error| format!("Not exported: {error}. The Analysis tab sets the budget."))?;
                let mut warnings = Vec::new();
                export.write(folder, &inputs, &mut warnings).map(|_| warnings).map_err(|error| error.to_string())
            })
        }
    })
}
