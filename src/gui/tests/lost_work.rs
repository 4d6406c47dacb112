//! Steps that must not lose anything: edits, saving, pages, and files that change on disk.

use std::path::{Path, PathBuf};

use tempfile::TempDir;

use super::driver::Window;
use crate::base::Plant;
use crate::gui::state::dialog::Saving;
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::scenario::drawing::{AirspaceEdit, AutomataEdit, Blank, ComponentEdit, Edge, Edit};
use crate::scenario::export::files::Target;
use crate::scenario::{Problem, Request, bundled, catalogue};
use crate::sim::Status;

impl Window {
    fn edit(&mut self, edit: Edit) -> &mut Self {
        self.send(Message::Editing(Editing::Edit(edit)))
    }

    /// Edits the first edge that has `event`.
    fn edit_edge(&mut self, event: &str, edit: impl FnOnce(usize, Edge) -> ComponentEdit) -> &mut Self {
        let components = self.app().session.problem().document.plant.components().iter().enumerate();
        let mut edges = components
            .flat_map(|(own, component)| (0..).zip(Edge::all_of(&component.automaton)).map(move |edge| (own, edge)));
        let (component, (index, edge)) = edges.find(|(_, (_, edge))| edge.event == event).unwrap();
        self.edit(Edit::Automata(AutomataEdit::Component(component, edit(index, edge))))
    }

    fn rename_event(&mut self, old: &str, new: &str) -> &mut Self {
        self.edit_edge(old, |index, edge| ComponentEdit::ChangeEdge(index, Edge { event: new.to_owned(), ..edge }))
    }

    fn save_and_open(&mut self, saving: Saving) -> Problem {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("saved.ron");
        self.send(Message::Save(saving, path.clone()));
        Request::named(if path.is_dir() { path.join("problem.ron") } else { path }).open().unwrap()
    }

    fn on_a_file(text: &str) -> (Self, PathBuf, TempDir) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("mine.ron");
        std::fs::write(&path, text).unwrap();
        (Self::on(path.to_str().unwrap()), path, folder)
    }

    fn after_a_change_of(&mut self, path: &Path, text: &str) -> &mut Self {
        self.app_mut().notice = None;
        std::fs::write(path, text).unwrap();
        self.until("the file was read again", |window| window.settle().has("Reloaded from disk"))
    }
}

#[test]
fn sites_still_fit_after_a_rename_or_a_new_limit() {
    let limit = Edit::Airspace(AirspaceEdit::Set { rule: "max_aircraft".to_owned(), value: "1".to_owned() });
    let (mut sites, mut towers) = (Window::on("two-sites"), Window::on("two-towers"));
    sites.click("Draw").rename_event("train", "tram");
    towers.click("Draw").edit(limit);
    for mut window in [sites, towers] {
        let mut next_launch = Window::on("small-factory");
        next_launch.app_mut().links.recovered = Some(window.stored());
        assert_eq!(next_launch.settle().click("Bring it back").status(), Status::Running);
        assert!(next_launch.app().session.setup() == window.app().session.setup());
        let saved = window.save_and_open(Saving::Drawing);
        assert_eq!((saved.warnings(), saved.setup.supervision.kind().name()), (&[][..], "decentralised".to_owned()));
    }
}

#[test]
fn a_supervisor_that_no_longer_fits_is_marked_and_is_saved_and_opened_so() {
    let mut window = Window::on("two-sites");
    window.click("Draw").edit(Edit::Automata(AutomataEdit::Component(0, ComponentEdit::Connect(0, 0))));
    let saved = window.shows("no site controls `e1`").save_and_open(Saving::Drawing);
    assert_eq!(saved.warnings(), ["`decentralised` can't be used: no site controls `e1`"]);
    window.send(Message::SupervisorConfig(Default::default()));
    assert!(!window.has("no site controls"));
}

#[test]
fn a_run_that_an_earlier_release_saved_with_sites_that_do_not_fit_opens_with_that_marked() {
    let scenario = r#"algorithm: decentralised, sites: ["A: sees old"], automata: [(name: "M", transitions: [("0", "new", "0")])]"#;
    let mut window = Window::on("small-factory");
    window.open_text(&format!(r#"Run(version: 1, scenario: ({scenario}), history: [User("new")])"#));
    assert_eq!(window.shows("`decentralised` can't be used").trace(), "new");
}

#[test]
fn a_scenario_with_a_mistake_opens_in_the_editor_with_the_mistake_marked() {
    let mut window = Window::on("small-factory");
    window.open_text(r#"(automata: [(name: "M", transitions: [("0", "a", "0", "n < 1")])])"#);
    window.shows("Not finished yet, so nothing runs").shows("`a` in `M`: `n` is not known").shows("mine.ron");
    assert!(window.click("Add a variable").app().session.world().find_event("a").is_some());
    window.send(Message::Restore).click("Discard it");
    assert_eq!(window.app().session.title(), bundled::scenario("small-factory").document.title);
}

#[test]
fn a_new_drawing_keeps_nothing_of_the_problem_before_it_until_it_is_undone() {
    for name in ["two-towers", "unsure-tower", "uncertain-plant", "monitor", "fault", "learnt-fault"] {
        let mut window = Window::on(name);
        let saved = window.click("Draw").edit(Edit::New(Blank::Automata)).save_and_open(Saving::Drawing);
        assert_eq!((&*saved.document.title, saved.lesson.len()), ("Your drawing", 0), "{name}");
        assert_eq!(saved.setup.supervision.to_string(), "vlp, optimistic, N = 12", "{name}");
        assert_eq!(window.click("Undo").app().session.problem().document, bundled::scenario(name).document);
    }
    let mut window = Window::on("monitor");
    assert_eq!(window.click("Draw").edit(Edit::New(Blank::Airspace)).app().session.page(), None);
    assert_eq!(window.click("Undo").app().session.page(), Some(0));
}

#[test]
fn undo_brings_back_rewards_chances_and_priorities_and_leaves_the_controls_alone() {
    for (name, event) in [("workshop", "sell"), ("task-allocation", "haul{i}"), ("task-allocation", "fail{i}")] {
        let mut window = Window::on(name);
        let before = window.click("Draw").app().session.setup().clone();
        window.edit_edge(event, |index, _| ComponentEdit::RemoveEdge(index));
        let figures = |setup: &crate::sim::Setup| setup.rewards.by_event.len() + setup.chances.len();
        assert!(figures(window.app().session.setup()) < figures(&before), "{event}");
        window.click("Undo").rename_event(event, &format!("new_{event}"));
        assert_eq!(figures(window.app().session.setup()), figures(&before), "{event}");
        let after = window.send(Message::Window(2)).click("Undo").app().session.setup();
        assert_eq!(
            (&after.rewards, &after.chances, after.supervision.depth()),
            (&before.rewards, &before.chances, Some(2))
        );
        assert!(!window.app().session.has_unsaved_work());
    }
    let mut window = Window::on("radar-gap");
    let before = window.click("Draw").app().session.setup().clone();
    window.edit(Edit::Airspace(AirspaceEdit::RemoveRoute(0))).click("Undo");
    assert!(*window.app().session.setup() == before);
}

#[test]
fn saving_and_exporting_keep_the_lesson_the_sizes_and_the_copies() {
    let written = bundled::scenario("power-grid").document;
    assert_eq!(Window::on("power-grid").click("Draw").save_and_open(Saving::Drawing).document, written);
    for saving in [Saving::Scenario, Saving::Problem(Target::Ron)] {
        let saved = Window::on("power-grid").save_and_open(saving);
        let Problem { document, opening, .. } = &saved;
        assert_eq!(
            (&document.about, &document.plant, &document.lesson),
            (&written.about, &written.plant, &written.lesson)
        );
        assert_eq!(saved.plant().write_names(opening), "arrive arrive arrive plug1 plug2");
    }
}

#[test]
fn the_user_is_told_before_comments_go() {
    let (mut window, path, _folder) = Window::on_a_file(&format!("// Mine.\n{}", catalogue::text("holding").unwrap()));
    window.click("Draw").click("Save…").shows("The comments in mine.ron are not kept");
    assert!(std::fs::read_to_string(path).unwrap().starts_with("// Mine."));
}

#[test]
fn an_export_says_that_the_drawing_is_unfinished_and_shows_every_warning() {
    let (mut window, folder) = (Window::on("power-grid"), tempfile::tempdir().unwrap());
    let export = |target| Message::Save(Saving::Problem(target), folder.path().to_owned());
    window
        .send(export(Target::Cif))
        .shows("Written, with")
        .shows("names of `plant`")
        .shows("names of `supervisor`")
        .click("Close");
    window.click("Draw").edit(Edit::Automata(AutomataEdit::AddComponent));
    window.send(export(Target::Gen)).shows("The drawing is unfinished, so it has no plant to export");
    assert!(!folder.path().join("supervisor.gen").exists());
    window.send(export(Target::Ron)).shows("the plant that is solved is the last one that worked");
}

#[test]
fn restore_brings_back_the_run_from_before_a_page_was_turned() {
    let mut window = Window::on("small-factory");
    let trace = window.send(Message::OpenBundled("uncertain-plant")).click("Step").click("Step").trace();
    assert_ne!(window.click("Next").click("Step").click("Step").trace(), trace);
    assert_eq!((window.send(Message::Restore).trace(), window.app().session.page()), (trace, Some(0)));
}

#[test]
fn a_saved_run_opens_at_the_tick_that_was_on_show() {
    let mut window = Window::on("small-factory");
    (0..19).for_each(|_| _ = window.send(Message::Step));
    let saved = window.send(Message::Seek(11)).save_and_open(Saving::Run);
    window.app_mut().adopt(saved);
    assert_eq!((window.app().session.cursor(), window.app().session.history().len()), (11, 19));
}

#[test]
fn closing_asks_about_an_unsaved_drawing_even_if_no_frame_is_drawn() {
    let mut window = Window::on("small-factory");
    window.click("Draw").edit(Edit::Automata(AutomataEdit::AddComponent));
    let mut input = egui::RawInput::default();
    let viewport = input.viewports.entry(egui::ViewportId::ROOT).or_default();
    (viewport.minimized, viewport.events) = (Some(true), vec![egui::ViewportEvent::Close]);
    let context = window.app().context.clone();
    let output = context.run_logic(&input, |_| window.app_mut().ask_before_closing());
    let commands = &output.viewport_commands[&egui::ViewportId::ROOT];
    assert!(
        commands.contains(&egui::ViewportCommand::CancelClose)
            && commands.contains(&egui::ViewportCommand::Minimized(false))
    );
    window.settle().shows("Your drawing is not saved");
}

#[test]
fn a_file_that_changes_on_disk_keeps_the_users_figures_and_the_outcomes() {
    let text = |settings: &str| {
        let coin =
            r#"("air", "land", "heads"), ("air", "land", "tails"), ("heads", "toss", "air"), ("tails", "toss", "air")"#;
        format!(r#"({settings} controllable: ["toss"], automata: [(name: "Coin", transitions: [{coin}])])"#)
    };
    let (mut window, path, _folder) = Window::on_a_file(&text(""));
    let mut rewards = window.app().session.setup().rewards.clone();
    rewards.by_event.insert("toss".to_owned(), 4.0);
    window.paste("land#2 toss").send(Message::Rewards(rewards.clone())).send(Message::Chance("land".to_owned(), 0.25));
    let session = &window.after_a_change_of(&path, &text("seed: 7,")).app().session;
    assert_eq!((&session.setup().rewards, session.setup().chances["land"], session.setup().seed), (&rewards, 0.25, 7));
    assert_eq!(session.world().alphabet().name_in_trace(session.history().trace_at(1)[0]), "land#2");

    let session = &window.click("Draw").after_a_change_of(&path, &text("seed: 7, window: 3,")).app().session;
    assert_eq!((session.setup().supervision.depth(), &session.setup().rewards), (Some(3), &rewards));
}
