//! The Compare view is the command line's experiment, and the window's figures are the command line's.

use clap::Parser;
use egui::Theme;

use super::driver::{TOP_LEFT, Window};
use crate::base::Limits;
use crate::cli::args::Cli;
use crate::cli::console::Console;
use crate::experiment::records::Record;
use crate::gui::background::sweeps::{Axis, SweepForm};
use crate::gui::files::content::Content;
use crate::gui::state::dialog::Saving;
use crate::gui::state::message::Message;
use crate::gui::state::subject::Subject;
use crate::sim::{Incident, Rate, Traffic};

fn command_line(arguments: impl IntoIterator<Item = String>) -> String {
    let (cli, mut out) = (Cli::try_parse_from(arguments).unwrap(), Vec::new());
    crate::cli::dispatch(&cli, &Console { kept: Some(Default::default()), ..Console::default() }, &mut out).unwrap();
    String::from_utf8(out).unwrap()
}

impl Window {
    fn exported(&self, saving: Saving, name: &str) -> Vec<u8> {
        let content = Content::of(saving, name.as_ref(), &self.app().shown(), &self.app().jobs).unwrap();
        content.bytes(Limits::default()).unwrap().0
    }

    fn compare(&mut self, axis: Axis, variation: Option<&str>) -> &mut Self {
        let variation = variation.map(|text| text.parse().unwrap());
        let form = SweepForm {
            axis,
            largest_window: 4,
            largest_horizon: 2,
            variation,
            seeds: 2,
            ticks: 120,
            ..SweepForm::default()
        };
        self.send(Message::SweepForm(form)).view("Compare")
    }

    /// Checks that the command line which the view gives has the view's rows, and returns it.
    #[track_caller]
    fn repeated(&mut self) -> String {
        let line = self.app().jobs.sweeps.found().unwrap().0.command().line().unwrap();
        let rows = command_line(shlex::split(&line).unwrap().into_iter().chain(["--json".to_owned()]));
        assert_eq!(serde_json::from_str::<Vec<Record>>(&rows).unwrap(), self.swept(), "{line}");
        line
    }
}

#[test]
fn the_copied_command_repeats_the_plot_whatever_has_been_changed() {
    let mut window = Window::on("modified");
    let line = window.compare(Axis::Window, Some("arrivals=0.1,0.3")).repeated();
    assert_eq!(line, "llp-tower sweep modified --windows 1..4 --vary arrivals=0.1,0.3 --seed 1 --seeds 2 --ticks 120");
    let traffic = Traffic { departures: Rate::clamped(0.2), ..Traffic::default() };
    window.click("Conservative").send(Message::Traffic(traffic)).send(Message::Seed(9));
    assert!(window.compare(Axis::Window, Some("exit_gap=3..4")).repeated().contains("--departures 0.2"));

    for link in [
        "#lesson-window?page=2",
        "#busy?trace=~rho1&set=max_aircraft=3",
        "#two-sites",
        "#amended?attitude=offline&set=max_aircraft=2",
    ] {
        Window::on(link).send(Message::CloseLesson).compare(Axis::Window, None).repeated();
    }
    Window::on("small-factory").compare(Axis::Horizon, Some("rate=0.3,0.6")).repeated();
    // An edited plant has no name, so the command holds it in a link.
    let mut window = Window::on("transfer-line");
    window.view("Model").click_containing("is controllable");
    assert!(window.compare(Axis::Window, Some("cells=1,2")).repeated().contains('#'));
}

#[test]
fn a_click_on_a_point_opens_one_of_its_runs_at_its_first_incident() {
    let mut window = Window::on("modified");
    window.compare(Axis::Window, Some("arrivals=0.3")).click("Run-time errors ▾").click("Breaches");
    window.shows("Plot: Breaches in 120 ticks").click_containing("Point optimistic, arrivals = 0.3, window N = 2:");
    let session = &window.shows("a typical run of that point").app().session;
    assert_eq!((session.setup().supervision.depth(), session.setup().traffic.arrivals.chance()), (Some(2), 0.3));
    assert_eq!(session.history().len(), 120);
    let first = session.history().incidents().iter().find(|(_, incident)| *incident == Incident::Breach);
    assert_eq!(first.unwrap().0, session.cursor());
    assert_eq!(window.send(Message::Restore).app().session.setup().supervision.depth(), Some(12));
}

#[test]
fn each_export_names_the_problem_the_settings_the_seeds_and_the_version() {
    let mut window = Window::on("small-factory");
    window.compare(Axis::Window, None);
    for (saving, name) in [(Saving::Plot, "a.svg"), (Saving::Plot, "a.tex"), (Saving::PlotCsv, "a.csv")] {
        let text = String::from_utf8(window.exported(saving, name)).unwrap();
        for part in [env!("CARGO_PKG_VERSION"), "sweep small-factory", "windows 1..4", "seeds 2"] {
            assert!(text.contains(part), "{name} lacks {part}");
        }
    }
}

#[test]
fn the_window_exports_the_file_that_figure_writes() {
    let (mut window, folder) = (Window::on("modified"), tempfile::tempdir().unwrap());
    window.paste(TOP_LEFT).slide_to(3.0);
    for (subject, show, name) in [
        (Subject::Plant, "plant", "a.svg"),
        (Subject::Tree, "tree", "a.tex"),
        (Subject::Stages, "algorithm-1", "a.png"),
    ] {
        let path = folder.path().join(name).display().to_string();
        let arguments =
            ["llp-tower", "figure", "modified", "--window=3", "--trace", TOP_LEFT, "--show", show, "--out", &path];
        command_line(arguments.map(str::to_owned));
        assert!(
            window.exported(Saving::Figure(subject, Theme::Light), name) == std::fs::read(&path).unwrap(),
            "{show}"
        );
    }
}

#[test]
fn the_caption_speaks_of_an_upright_line_only_when_there_is_one() {
    let mut window = Window::on("#small-factory?window=4");
    window.compare(Axis::Window, None).shows("The upright line is the present N");
    assert!(!window.slide_to(5.0).shows("Click a point").has("upright"), "the plot ends at N = 4");
    let against_h = SweepForm { axis: Axis::Horizon, ..window.app().jobs.sweeps.form.clone() };
    assert!(
        !window.send(Message::SweepForm(against_h)).shows("Click a point").has("upright"),
        "the plot ends at H = 2"
    );
}
