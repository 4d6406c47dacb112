//! The questions and the games, played with clicks. `tests/theory/practice.rs` checks their keys.

use egui::Key;
use egui::accesskit::Role;
use egui_kittest::kittest::Queryable;

use super::driver::{TOP_LEFT, Window};
use crate::base::{Event, Limits};
use crate::explain::stage::Stage;
use crate::gui::state::dialog::Saving;
use crate::gui::state::exercise::{Exercise, Phase, Practising};
use crate::gui::state::message::Message;
use crate::gui::state::playback::Dispatch;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::view_state::Pane;
use crate::practice::{ExerciseKind, Instance, enabled, least_window, neighbours, shift, to_an_error};
use crate::scenario::catalogue::Shelf;
use crate::scenario::{bundled, link};
use crate::sim::Status;

impl Window {
    fn exercise(&self) -> Exercise {
        self.app().session.exercise.clone().unwrap()
    }

    fn still(link: &str) -> Self {
        let mut window = Self::on(link);
        window.send(Message::Preferences(Preferences { has_motion: false, ..Preferences::default() }));
        window
    }

    /// Another window, as a reload would open it.
    fn reloaded(&self) -> Self {
        let session = &self.app().session;
        Self::still(&link::to_keep(&session.bookmarked(), session.history()).unwrap())
    }

    /// The link that “Copy link” makes.
    fn shared(&mut self) -> String {
        self.more("Copy link").until("the link came", |window| window.settle().app().links.sharing.is_none());
        let Some(crate::gui::state::dialog::Dialog::Link(form)) = self.app().files.dialog.clone() else { panic!() };
        self.click("Close");
        form.fragment.to_string()
    }

    fn words_of(&self, event: Event) -> String {
        self.app().session.world().label(self.app().session.situation(), event).words
    }

    /// Gives the right answer to the question on show, or one that is wrong in one point.
    fn answer(&mut self, is_right: bool) -> &mut Self {
        let (exercise, limits) = (self.exercise(), &Limits::default());
        let instance = &exercise.instance;
        match exercise.kind {
            ExerciseKind::Enabled => {
                let key = enabled::key(instance, limits).unwrap();
                for (index, event) in self.app().shown().moves_to_judge().into_iter().enumerate() {
                    if key.contains(&event) != (index == 0 && !is_right) {
                        self.0.get_by_role_and_label(Role::CheckBox, &self.words_of(event)).click();
                        self.settle();
                    }
                }
            }
            ExerciseKind::Stages => {
                let (tree, stage) = (exercise.tree.unwrap(), exercise.stage);
                let mut wanted = tree.key(stage);
                let last = (0..tree.strings().len()).rfind(|&index| tree.asks_about(stage, index));
                last.filter(|_| !is_right).inspect(|&index| tree.toggle(stage, index, &mut wanted));
                for index in wanted {
                    let string = instance.world.write_trace(&instance.situation(), tree.strings()[index]);
                    if !self.exercise().picks.nodes.contains(&index) {
                        self.click(&format!("String {}", if index == 0 { "ε" } else { &string }));
                    }
                }
            }
            ExerciseKind::LeastWindow | ExerciseKind::LeastWindowHere => {
                let is_whole = exercise.kind == ExerciseKind::LeastWindow;
                let key = if is_whole { least_window::Key::of_the_plant } else { least_window::Key::of_the_position };
                match key(instance, limits).unwrap().window {
                    None if is_right => return self.click("No window will do"),
                    key => (1..key.unwrap_or(1) + u32::from(!is_right)).for_each(|_| _ = self.click("A larger answer")),
                }
            }
            ExerciseKind::TraceToError => {
                let key = to_an_error::key(instance, limits).unwrap().unwrap();
                self.paste(&instance.world.write_names(&key[..key.len() - usize::from(!is_right)]));
            }
            ExerciseKind::Neighbours | ExerciseKind::Supervisor => unreachable!(),
        }
        self.click("Check")
    }

    fn gives_a_verdict_away(&self) -> bool {
        [": enabled", ": disabled", "Why is", "Every future", "Try:", "ERROR", "valid ≥", "Disabled"]
            .iter()
            .any(|text| self.has(text))
    }

    /// Wins the level on show by doing what each hint says.
    fn follow_the_hints(&mut self) -> &mut Self {
        for _ in 0..self.exercise().level.unwrap().solution.unwrap().len() {
            let (_, hint) = self.click("Hint").exercise().hint.unwrap();
            let session = &self.app().session;
            let mut active =
                session.world().listed_steps(session.situation().state()).into_iter().map(|(event, _)| event);
            let symbol = |event| format!("“{}”", session.world().label(session.situation(), event).full());
            match active.find(|&event| hint.contains(&symbol(event))) {
                Some(event) if session.world().is_controllable(event) => self.send(Message::Focus(Some(event))),
                Some(call) => self.send(Message::Fire(call)),
                None => self.shows("Send nothing, and press Step").click("Step"),
            };
        }
        self
    }
}

#[test]
fn every_built_in_question_is_played_with_a_wrong_and_a_right_answer() {
    for (link, kind, _) in bundled::exercises().into_iter().filter(|(_, kind, _)| !kind.is_a_game()) {
        let mut window = Window::still(&link);
        for is_right in [false, true] {
            loop {
                assert!(!window.gives_a_verdict_away(), "{link}");
                let (tree, stage) = (window.exercise().tree, window.exercise().stage);
                let can_be_wrong =
                    tree.is_none_or(|tree| (0..tree.strings().len()).any(|index| tree.asks_about(stage, index)));
                window.answer(is_right);
                assert!(
                    window.has(if is_right || !can_be_wrong { "✓ Right." } else { "✗ Not so." }),
                    "{link} {stage:?}"
                );
                assert_eq!(
                    window.app().view.preview.is_some(),
                    !is_right && can_be_wrong,
                    "{link}: the counterexample"
                );
                if kind != ExerciseKind::Stages || stage == Stage::Action {
                    break;
                }
                window.click("Next stage");
            }
            let (title, page) = (window.app().session.title(), window.app().session.open_page().unwrap().index);
            assert_eq!(window.app().progress.has(title, page), is_right, "{link}");
            window.shows("Try:").click("Restart page");
        }
        let asked = window.exercise().instance;
        while window.click("Show me").has("Next stage") && window.exercise().is_under_way() {
            window.click("Next stage");
        }
        window.shows("The answer.").click("Another like this").shows("Question.");
        assert!(window.exercise().instance != asked && !window.gives_a_verdict_away(), "{link}");
    }
}

#[test]
fn every_level_is_won_in_par_by_its_hints_and_the_last_says_why_it_can_t_be() {
    for (problem, last) in [
        ("#lesson-errors?page=5", 6),
        ("small-factory", 2),
        ("cat-and-mouse", 3),
        ("philosophers", 2),
        ("#modified?set=max_aircraft=2", 3),
    ] {
        let mut window = Window::still(problem);
        if window.app().session.exercise.is_none() {
            window.click("Learn ▾").click("Be the neighbours");
        }
        let mut levels = Vec::new();
        while !window.has("This is the last level") {
            levels.push(window.exercise().instance.window);
            window.follow_the_hints().shows("You win.").shows("That is par.");
            assert_eq!(window.status(), Status::RunTimeError);
            window = window.reloaded();
            window.click("Next level");
        }
        window.shows(&format!("From N = {last} the window is valid"));
        assert!(
            levels[0] == 1 && levels.is_sorted() && window.exercise().instance.window == last,
            "{problem}: {levels:?}"
        );
    }
}

#[test]
fn the_neighbours_make_no_moves_and_change_no_settings() {
    let mut window = Window::still("#lesson-errors?page=5");
    window
        .click("Gate 1")
        .click("Step")
        .press(Key::CloseBracket)
        .shows("no part of this game")
        .press(Key::A)
        .press(Key::M);
    let alpha = window.app().session.world().find_event("alpha").unwrap();
    window.send(Message::Fire(alpha)).shows("You can't make that move");
    assert_eq!((window.trace().as_str(), window.app().session.setup()), ("~rho1 rho1", &window.exercise().setup));
    assert_eq!(window.reloaded().shows("2 events so far").click("Undo").trace(), "~rho1");
    assert_eq!(window.click("Begin again").trace(), "");
}

#[test]
fn a_shift_ends_at_the_first_move_that_lost_under_the_window_that_sees_it() {
    let mut window = Window::still(&format!("#modified?trace={TOP_LEFT}&window=1&ask=supervisor&seed=3"));
    // Each shift has another seed, and with some of them no call comes before the first move.
    window.until("a shift began with a move", |window| {
        window.settle().trace() == TOP_LEFT || window.send(Message::Practising(Practising::Another)).trace() == TOP_LEFT
    });
    assert!(!window.gives_a_verdict_away());
    window.click("Gate 1").shows("You only make the moves").click("Move D2 to NW");
    window.until("the neighbours struck", |window| window.settle().trace().ends_with("nu ~rho1"));
    assert!(!window.gives_a_verdict_away());
    window
        .click("Move A1 to NE")
        .click("Move A3 enters NW")
        .until("it ended", |window| window.settle().has("The shift is over"));
    window
        .shows("Event 1 of the shift, “D2 to NW”")
        .shows("N = 4 would have seen it")
        .shows("Why is “D2 to NW” disabled?");
    assert_eq!((window.trace().as_str(), window.app().view.depth), (TOP_LEFT, 4));
    assert_eq!(window.click("Latest").status(), Status::Breach);
    assert_eq!(window.click_containing("The first move that lost").trace(), TOP_LEFT);
}

#[test]
fn a_whole_shift_of_safe_moves_is_solved() {
    let mut window = Window::still("#lesson-supervisor?page=4");
    for _ in 0..shift::EVENTS {
        let exercise = window.settle().exercise();
        // With four aircraft, N = 9 is valid.
        let present = Instance { window: 9, ..window.app().session.present_of(&exercise) };
        let safe = Vec::from_iter(enabled::key(&present, &Limits::default()).unwrap());
        match neighbours::next_moves(&present.world, present.situation().state(), safe).pop() {
            _ if !exercise.is_open() => break,
            Some(event) => window.send(Message::Focus(Some(event))),
            None => window.click("Hold every move"),
        };
    }
    window.shows("would have enabled each").click("Contents").shows("1 of 2 solved");
}

#[test]
fn a_teacher_asks_in_one_line_and_the_link_holds_no_answer() {
    let mut window = Window::still("busy");
    window.open_text(&format!("(version: 1, window: 4, trace: \"{TOP_LEFT}\", lesson: [(ask: enabled)])"));
    window.settle().shows("Which moves are enabled").click("Move A1 to NE").click("Check").shows("✓ Right.");
    let mut student = Window::still(&window.click("Step").shared());
    assert!(student.has("Which moves are enabled") && !student.gives_a_verdict_away() && student.trace() == TOP_LEFT);
    student.click("Gate 1").shows("That would change the question").click("Check").shows("“A1 to NE” is enabled");
    assert!(student.reloaded().has("You have finished this one"));

    let mut factory = Window::still("small-factory");
    factory
        .paste("start1 finish1")
        .click("Learn ▾")
        .click_containing("A question on this position")
        .click("A trace to an error");
    let mut student = Window::still(&factory.shared());
    student.click("start1").click("Check").shows("does not allow event 1 of your trace");
    student.send(Message::Page(0)).click("Another like this").shows("Question.");
}

#[test]
fn a_tree_goes_on_at_its_stage_after_a_reload() {
    let mut window = Window::still("#lesson-algorithm?page=2");
    window.answer(true).click("Next stage").answer(true);
    let mut again = window.reloaded();
    assert!(again.has("Stage 4 Supremal") && !again.gives_a_verdict_away());
    again.answer(true).shows("✓ Right.").click("Leave the exercise").shows("Every future");
}

#[test]
fn a_saved_run_opens_with_its_question_or_its_game() {
    let reopened = |window: &mut Window| {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("run.ron");
        window.send(Message::Save(Saving::Run, path.clone()));
        Window::still(path.to_str().unwrap())
    };
    let mut tree = Window::still("#lesson-algorithm?page=2");
    let again = reopened(tree.answer(true).click("Next stage").answer(true));
    assert!(again.has("Stage 4 Supremal") && !again.gives_a_verdict_away());

    let mut trace = Window::still("#small-factory?window=1&ask=trace_to_error");
    let again = reopened(trace.click("start1"));
    assert!(again.exercise().is_open() && again.trace() == "start1" && again.exercise().instance.trace.is_empty());
    assert!(reopened(trace.click("Leave the exercise")).app().session.exercise.is_none());
}

#[test]
fn an_exercise_says_when_it_takes_the_place_of_another_supervisor() {
    const NOTICE: &str = "about plain lookahead, which takes the place of";
    Window::still("#small-factory?algorithm=ell&ask=enabled").shows(NOTICE);
    Window::still("#small-factory?algorithm=ell")
        .send(Message::Practising(Practising::Begin(ExerciseKind::Enabled)))
        .shows(NOTICE);
    assert!(!Window::still("#small-factory?ask=enabled").has(NOTICE));
}

#[test]
fn a_page_sets_up_all_that_its_text_needs() {
    let mut window = Window::still("lesson-supervisor");
    window.press(Key::M).click("Fold the lesson").send(Message::Pane(Pane::Timeline, true)).click("Next").shows("Try:");
    assert!(window.app().playback.dispatch == Dispatch::Automatic && window.app().view.panes.is_empty());
    window.send(Message::OpenBundled("workshop")).click("Next").shows("H = 12").shows("Point expected");
    assert!(
        window.swept().len() >= 12 && window.app().jobs.sweeps.measure == crate::experiment::measure::Measure::Reward
    );
}

#[test]
fn the_course_is_one_path_that_asks_on_most_pages_and_every_stop_has_a_text() {
    let mut window = Window::still("busy");
    window.click("Learn ▾").click("The course…").click("1. What a supervisor does");
    let mut asks = vec![window.app().session.exercise.is_some()];
    while !window.has("Finish") {
        window.click(if window.has("Next lesson") { "Next lesson" } else { "Next" });
        asks.push(window.app().session.exercise.as_ref().is_some_and(|own| matches!(own.phase, Phase::Open)));
    }
    assert_eq!(asks.len(), bundled::on_shelf(Shelf::Course).map(|entry| entry.pages.len()).sum::<usize>());
    assert!(2 * asks.iter().filter(|&&asks| asks).count() > asks.len());
    window.click("Finish").shows("The course");
    assert!(bundled::on_shelf(Shelf::Gallery).all(|entry| !entry.pages.is_empty() && !entry.about.is_empty()));
}
