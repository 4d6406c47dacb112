//! What a problem shows does not depend on what the window showed before it.

use std::collections::BTreeMap;

use super::driver::Window;
use crate::base::Limits;
use crate::experiment::measure::Measure;
use crate::gui::background::sweeps::SweepForm;
use crate::gui::files::content::Content;
use crate::gui::state::dialog::Saving;
use crate::gui::state::exercise::Practising;
use crate::gui::state::message::Message;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::subject::Subject;
use crate::gui::state::view_state::Tab;
use crate::scenario::export::files::Target;
use crate::scenario::{Request, bundled, catalogue};

/// The analysis comes first, since the slider shows what it has found, and a problem keeps that when it is opened again.
const TABS: [Tab; 7] =
    [Tab::Requirements, Tab::Analysis, Tab::Dispatcher, Tab::Compare, Tab::AnyPlant, Tab::Settings, Tab::Tree];
const EXPORTS: [Saving; 8] = [
    Saving::Run,
    Saving::Scenario,
    Saving::Figure(Subject::Plant, egui::Theme::Light),
    Saving::TreeDot,
    Saving::Plot,
    Saving::PlotCsv,
    Saving::Problem(Target::Gen),
    Saving::Problem(Target::Ron),
];

impl Window {
    /// A window whose long jobs are small, and in which nothing moves.
    fn quick(link: &str) -> Self {
        let mut window = Self::untouched(link);
        let app = window.app_mut();
        // The first frames may have started a page's analysis or sweep at full size.
        let page_ticks = app.jobs.page_ticks.take();
        app.jobs = Default::default();
        (app.jobs.page_ticks, app.jobs.budget) = (page_ticks, Some(3_000));
        app.apply(Message::Preferences(Preferences { has_motion: false, ..app.preferences }));
        window.pause_with_a_small_sweep();
        window
    }

    fn open_paused(&mut self, link: &str) -> &mut Self {
        self.app_mut().adopt(Request::named(link).open().unwrap());
        self.pause_with_a_small_sweep()
    }

    fn pause_with_a_small_sweep(&mut self) -> &mut Self {
        let app = self.app_mut();
        app.playback.is_playing = false;
        // A question locks the tabs until it has been answered or left.
        app.apply(Message::Practising(Practising::Leave));
        app.apply(Message::SweepForm(SweepForm { largest_window: 2, seeds: 1, ticks: 10, ..SweepForm::default() }));
        app.apply(Message::PlotMeasure(Measure::RunTimeErrors));
        self.settle()
    }

    /// Every text that is painted, but for the times that searches took.
    fn words(&self) -> Vec<String> {
        let words = self.texts().into_iter().map(|painted| painted.words);
        words.filter(|words| ![" ms", " µs"].iter().any(|unit| words.contains(unit))).collect()
    }

    /// Each tab, export and decision, by its name.
    fn everything(&mut self) -> BTreeMap<String, Vec<String>> {
        let mut seen = BTreeMap::new();
        // What the analysis finds is shown in other panes too, and is kept while the plant stays the same.
        self.send(Message::Tab(Tab::Analysis));
        for tab in TABS {
            seen.insert(format!("{tab:?}"), self.send(Message::Tab(tab)).words());
        }
        let app = self.app();
        for saving in EXPORTS {
            let content = Content::of(saving, saving.usual_name().as_ref(), &app.shown(), &app.jobs);
            let text = match content.and_then(|content| content.bytes(Limits::default())) {
                Ok((bytes, _)) => String::from_utf8_lossy(&bytes).into_owned(),
                Err(refusal) => refusal,
            };
            seen.insert(format!("{saving:?}"), text.lines().map(str::to_owned).collect());
        }
        let decision = &app.results.outlook().unwrap().decision;
        let decision = format!("{:?} {:?} {:?}", decision.enabled, decision.disabled, decision.error);
        seen.insert("the decision".to_owned(), vec![decision, self.send(Message::Step).trace()]);
        seen
    }
}

/// Tries every other scenario from `first` on, so that two tests share the work.
fn compare_with_a_fresh_start(first: usize) {
    let mut used = Window::quick("small-factory");
    for (name, _) in catalogue::all().skip(first).step_by(2) {
        let problem = bundled::scenario(name);
        let other_kind = if problem.plant().has_rules() { "#philosophers" } else { "#merge" };
        let pages = (1..=problem.lesson.len()).map(|page| format!("#{name}?page={page}"));
        for link in pages.chain(problem.lesson.is_empty().then(|| format!("#{name}"))) {
            let expected = Window::quick(&link).everything();
            used.open_paused(other_kind).send(Message::Step).send(Message::Tab(Tab::Compare));
            used.send(Message::Tab(Tab::Analysis));
            for before in ["another kind of problem", "itself"] {
                for (part, lines) in used.open_paused(&link).everything() {
                    let own = &expected[&part];
                    let differs = |index: &usize| lines.get(*index) != own.get(*index);
                    if let Some(index) = (0..lines.len().max(own.len())).find(differs) {
                        panic!("{link} after {before}: {part} has {:?} for {:?}", lines.get(index), own.get(index));
                    }
                }
            }
        }
    }
}

#[test]
fn each_odd_scenario_shows_what_a_fresh_start_would() {
    compare_with_a_fresh_start(0);
}

#[test]
fn each_even_scenario_shows_what_a_fresh_start_would() {
    compare_with_a_fresh_start(1);
}
