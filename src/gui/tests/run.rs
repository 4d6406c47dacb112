//! Playing, explaining, saving and editing.

use std::time::Duration;

use egui::Key;
use egui::accesskit::Role;
use egui_kittest::kittest::Queryable;

use super::driver::{TOP_LEFT, Window};
use crate::gui::background::job::Job;
use crate::gui::background::results::OwnPicture;
use crate::gui::state::dialog::Saving;
use crate::gui::state::message::Message;
use crate::gui::state::subject::Subject;
use crate::gui::state::view_state::Hover;
use crate::scenario::Request;
use crate::sim::{Actor, Status, Step};

#[test]
fn it_opens_playing_busy_and_idles_when_paused() {
    let mut window = Window::untouched(crate::scenario::catalogue::DEFAULT);
    assert_eq!(window.app().session.setup().supervision.to_string(), "vlp, optimistic, N = 3");
    assert_eq!(window.app().session.situation().identities.aircraft().aircraft.len(), 3);
    window.settle().shows("a supervisor that sees just 3 events ahead").click("Pause").shows("Play");
    window.0.remove_cursor();
    let mut delay = Duration::ZERO;
    for _ in 0..10 {
        window.0.input_mut().time = Some(window.app().now + 1.0);
        window.0.step();
        delay = window.0.output().viewport_output[&egui::ViewportId::ROOT].repaint_delay;
    }
    assert_eq!(delay, Duration::MAX);
}

#[test]
fn a_click_on_a_gate_injects_an_arrival_or_says_why_not() {
    let mut window = Window::on("modified");
    window.click("Gate 2").shows("Aircraft A1, waiting at gate 2");
    window.click("Gate 3").shows("Gate 3: an arrival is already waiting at gate 2.");
    window.click("Move A1 enters NE: enabled").click("Runway").click("Step");
    window.click("Gate 2").shows("Gate 2: closed for 4 more actions.");
    assert_eq!(window.trace(), "~rho2 ~delta3 rho2");
}

#[test]
fn the_attitude_and_the_slider_take_effect_at_once() {
    let mut window = Window::on("modified");
    window
        .view("Deciding lines")
        .slide_to(10.0)
        .shows("Node now, depth 0, marked: optimistic accepts, conservative rejects");
    assert!(!window.has("STARTING ERROR"));
    window.click("Conservative").shows("STARTING ERROR").shows("Conservative needs N ≥ 11 here.");
    window.click("Set N = 11").shows("optimistic accepts, conservative accepts");
    assert!(!window.has("STARTING ERROR"));

    let mut window = Window::on("amended");
    window.press(Key::A).shows("No N up to 64 works with this marking: open modified.").click("Open modified");
    assert_eq!(
        (window.app().session.title(), window.app().results.outlook().unwrap().status),
        ("The modified problem", Status::Running)
    );
}

#[test]
fn each_press_counts_when_several_come_in_one_frame() {
    let mut window = Window::on("modified");
    window.slide_to(2.0);
    let keys = [[Key::OpenBracket; 3].as_slice(), &[Key::CloseBracket; 4]].concat();
    let press =
        |key| egui::Event::Key { key, physical_key: None, pressed: true, repeat: true, modifiers: <_>::default() };
    window.0.input_mut().events.extend(keys.into_iter().map(press));
    assert_eq!(window.settle().app().view.depth, 5);
}

#[test]
fn possible_states_that_differ_only_in_a_countdown_are_told_apart() {
    let mut window = Window::on("two-towers");
    window.paste("~rho1 ~delta1 rho1 alpha delta beta gamma eta");
    let Some((_, OwnPicture::Estimates { tables, .. })) = window.app().results.own_picture.shown() else { panic!() };
    let words = std::collections::BTreeSet::from_iter(tables[1].states.iter().map(|row| &row.words));
    assert!(words.len() > 1 && words.len() == tables[1].states.len(), "{words:?}");
}

#[test]
fn an_error_pauses_the_run_on_request_and_offers_a_rewind() {
    let mut window = Window::on("amended");
    window.set("Pause at an error, a breach or a gridlock");
    window.slide_to(3.0).paste("~rho1 rho1 alpha ~rho4 ~delta1 beta rho4");
    window.slide_to(38.0).shows("RUN-TIME ERROR");
    assert!(!window.app().shown().at_risk().unwrap().parts.is_empty());
    window.slide_to(3.0).app_mut().apply(Message::TogglePlay);
    // However long the searches take, no tick falls due.
    window.app_mut().playback.last_tick_at = 1e6;
    window.settle();
    assert!(window.app().playback.is_playing);
    window.slide_to(38.0);
    assert!(!window.app().playback.is_playing);

    window.click("Rewind to the last choice");
    assert_eq!(window.trace(), "~rho1 rho1 alpha ~rho4 ~delta1");
    window.shows("Why is “A1 to NE” disabled?").click("Step").shows("Branched, leaving 2 later ticks");
    assert!(window.trace().ends_with("~delta1 rho4"));
    window.more("Restore the previous run").click("Latest").shows("RUN-TIME ERROR");
}

#[test]
fn why_explains_a_move_and_plays_its_line_apart_from_the_run() {
    let mut window = Window::on("modified");
    window.slide_to(4.0).paste(TOP_LEFT).click("Move D2 to NW: disabled");
    window.shows("Provably loses. If D2 moves to NW").shows("but A1 blocks N").click("Play this line");
    for _ in 0..4 {
        window.click("Next event of the line");
    }
    window.shows("a collision at NW").click("Back to the run");
    assert_eq!(window.trace(), TOP_LEFT);

    window.shows("Strip of D2 to NW (ν₂): optimistic rejects, conservative rejects").slide_to(3.0);
    window.shows("Strip of D2 to NW (ν₂): optimistic accepts, conservative lacks a proof");
    let bar = "Verdict on D2 to NW (ν₂): lost (∞) from N = 4";
    window.0.get_by_label(bar).click_accesskit();
    assert_eq!(window.settle().app().view.depth, 4, "the keyboard goes to where the verdict turns");
    assert!((10..30).contains(&window.click(bar).app().view.depth), "a click in the middle of the bar");
}

#[test]
fn nodes_fold_and_hovering_links_the_tree_to_the_airspace() {
    let mut window = Window::on("modified");
    window.view("Deciding lines").paste("~rho1 rho1");
    let nodes = |window: &Window| window.app().results.lines().unwrap().nodes.len();
    window.0.get_by_label_contains("Aircraft A1").hover();
    assert!(matches!(window.settle().app().view.hover, Hover::Branch(_)));
    window.click_containing("Node A1 to N, depth 1");
    assert!(matches!(window.app().view.hover, Hover::Future(_, 1)));
    let opened = nodes(&window);
    assert!(nodes(window.click_containing("Node A1 to N, depth 1")) < opened);

    window
        .view("Algorithm 1")
        .shows("too large to draw")
        .click("Use N = 3")
        .click("5 Action")
        .shows("Enable the first events");
    assert!(window.app().results.lines().unwrap().nodes.iter().all(|node| node.survival.is_some()));
}

#[test]
fn in_manual_mode_the_user_may_overrule_the_supervisor() {
    let mut window = Window::on("amended");
    window.slide_to(4.0).paste(TOP_LEFT).set("Manual").click("Move D2 to NW: disabled");
    assert!(matches!(window.app().session.last_step(), Some(Step::Event(_, Actor::Overrule))));
    window.shows("RUN-TIME ERROR").shows("You overruled the supervisor.");
    window.click("Move D2 to N: disabled").shows("BREACH").shows("a collision at N").click("Step");
    assert_eq!((window.trace(), window.app().session.history().incidents().len()), (String::new(), 2));
    window.press(Key::PageUp).shows("BREACH");
}

#[test]
fn a_page_can_be_changed_as_its_text_says() {
    Window::on("#lesson-1?page=2").press(Key::CloseBracket).shows("STARTING ERROR");
    let mut window = Window::on("lesson-7");
    window.click("Next").shows("GRIDLOCK").view("Rules").click("the airspace is empty").shows("RUN-TIME ERROR");
}

#[test]
fn a_run_is_saved_and_reopened_and_a_truncated_one_leaves_the_open_run_alone() {
    let folder = tempfile::tempdir().unwrap();
    let (whole, cut) = (folder.path().join("whole.ron"), folder.path().join("cut.ron"));
    let mut window = Window::on("modified");
    window
        .click("Gate 1")
        .click("Step")
        .slide_to(20.0)
        .click("Step")
        .more("Save the run…")
        .type_path(&whole)
        .shows("Saved");
    let saved = window.app().session.history().clone();
    let text = std::fs::read(&whole).unwrap();
    std::fs::write(&cut, &text[..text.len() - 20]).unwrap();

    window.click("Step");
    let open = window.app().session.history().clone();
    window.more("Open…").type_path(&cut).shows("the file ends too soon").click("Cancel");
    assert!(*window.app().session.history() == open && open != saved);
    window.more("Open…").type_path(&whole);
    assert!(*window.app().session.history() == saved);
}

#[test]
fn automata_are_played_analysed_compared_and_edited() {
    let mut window = Window::on("small-factory");
    window
        .set("Manual")
        .click("✓ start1")
        .click("finish1")
        .shows("Machine 1 in idle, Machine 2 in idle, Buffer in full");
    window.press(Key::W).shows("“Buffer” does not allow finish1 in state full");
    window.view("Analysis").shows("12 states").shows("valid ≥ 2").click("Show the witness: Optimistic");
    assert_eq!(window.app().view.depth, 1);
    window
        .view("Compare")
        .shows("≠ disagree")
        .shows("Examined from scratch")
        .shows("Plot: Run-time errors in 500 ticks");
    assert_eq!(window.swept().len(), 48);
    window.slide_to(4.0).view("Model").click("start1 is controllable").shows("ERROR");
}

#[test]
fn a_dropped_file_opens_and_every_picture_exports() {
    #[derive(Debug)]
    struct Dropped(std::path::PathBuf);

    impl egui::DroppedFile for Dropped {
        fn path(&self) -> &std::path::Path {
            &self.0
        }

        fn bytes(&self) -> Result<Vec<u8>, String> {
            std::fs::read(&self.0).map_err(|error| error.to_string())
        }
    }

    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("kettle.xml");
    std::fs::write(&path, include_str!("../../../tests/samples/kettle.xml").replace("\"on\"", "\"&lt;on&amp;\""))
        .unwrap();
    let mut window = Window::on("modified");
    window.0.input_mut().dropped_files.push(std::sync::Arc::new(Dropped(path)));
    window.settle().shows("kettle in cold");
    let figure = |subject| Saving::Figure(subject, egui::Theme::Light);
    for (saving, name, expected) in [
        (figure(Subject::Plant), "plant.svg", ">&lt;on&amp;</text>"),
        (figure(Subject::Tree), "tree.svg", ">&lt;on&amp;</text>"),
        (Saving::TreeDot, "tree", "digraph"),
        (figure(Subject::Tree), "tree.tex", r"${<}$on\&"),
    ] {
        let path = folder.path().join(name);
        window.app_mut().apply(Message::Save(saving, path.clone()));
        window.settle();
        assert!(std::fs::read_to_string(path).unwrap().contains(expected), "{saving:?}");
    }
}

#[test]
fn a_failed_job_shows_a_message_and_leaves_the_window_usable() {
    let mut window = Window::on("modified");
    window.app_mut().apply(Message::Budget(1000));
    window
        .view("Analysis")
        .click("Analyse")
        .shows("The analysis stopped: the answer needs more than the budget of 1,000 states.");
    let context = window.app().context.clone();
    window.app_mut().jobs.sweeps.job = Some(Job::start(&context, |_| panic!("a planted fault")));
    window.settle().shows("The sweep stopped: an internal error: a planted fault.").click("Dismiss");
    window.set("Every node").shows("NO ANSWER").shows("5,000,000 tree nodes");
    window.slide_to(4.0).click("Gate 1").shows("Move A1 enters NW: enabled");
}

#[test]
fn scrubbing_across_a_change_of_rules_keeps_each_tick_in_its_own_airspace() {
    let mut window = Window::on("modified");
    window.paste("~rho1 rho1").view("Rules").click_containing("Allow hold").shows("Move all hold: enabled");
    assert_eq!(window.trace(), "~rho1 rho1");
    window.app_mut().apply(Message::Seek(1));
    assert!(!window.settle().has("all hold") && window.trace() == "~rho1");
    window.click("Latest").shows("Move all hold: enabled");
}

#[test]
fn random_clicks_and_keys_never_panic_or_corrupt_the_run() {
    use egui_kittest::kittest::NodeT;
    use rand::RngExt;
    use rand::seq::IndexedRandom;

    // Whatever would write a file or take long.
    const AVOIDED: [&str; 15] = [
        "Open…",
        "Save the run…",
        "Save this position as a scenario…",
        "Export",
        "CSV…",
        "Analysis",
        "Every node",
        "Reused tree",
        "State graph",
        "Exact",
        "Paste…",
        "Analyse",
        "Run the sweep",
        "Count",
        "Unbounded window",
    ];
    const KEYS: [Key; 12] = [
        Key::Period,
        Key::Period,
        Key::Period,
        Key::Period,
        Key::Comma,
        Key::Num1,
        Key::Num4,
        Key::Num5,
        Key::OpenBracket,
        Key::L,
        Key::T,
        Key::PageUp,
    ];
    for (seed, problem) in (0..).zip(["lesson-2", "radar-gap", "small-factory", "unseen-points"]) {
        let (mut window, dice) = (Window::on(problem), &mut crate::testing::dice(seed));
        for _ in 0..150 {
            if dice.random_bool(0.5) {
                window.0.key_press(*KEYS.choose(dice).unwrap());
            } else {
                let buttons =
                    window.0.query_all_by_role(Role::Button).chain(window.0.query_all_by_role(Role::CheckBox));
                let buttons: Vec<_> = buttons
                    .filter(|node| !AVOIDED.contains(&&*node.accesskit_node().label().unwrap_or_default()))
                    .collect();
                buttons.choose(dice).unwrap().click_accesskit();
            }
            // Not settled, so that messages also arrive while answers are stale.
            window.0.run_steps(2);
            assert!(!window.has("internal error"));
        }
        let folder = tempfile::tempdir().unwrap();
        let (path, history) = (folder.path().join("run.ron"), window.app().session.history());
        crate::testing::save_run(&path, history);
        assert_eq!(Request::named(path).open().unwrap().history.unwrap().entries(), history.entries());
    }
}

#[test]
fn a_position_lost_at_every_window_is_offered_a_way_back_and_never_a_window() {
    let mut window = Window::on("modified");
    window.slide_to(3.0).paste(&format!("{TOP_LEFT} nu")).click("Conservative").shows("RUN-TIME ERROR");
    assert!(!window.has("Set N = "));
    let fix = window.app().results.remedies.fresh().unwrap().fix.clone().unwrap();
    window.app_mut().apply(Message::Fix(fix));
    assert_eq!(window.settle().app().results.outlook().unwrap().decision.error, None);
}

#[test]
fn reset_and_rewind_forget_what_a_bounded_vlp_s_has_learnt() {
    let mut window = Window::on("transfer-line");
    window.set("State graph").slide_to(3.0).click("Conservative");
    let expected = crate::testing::record(window.app().session.setup(), &[], 40).0;
    let play = |window: &mut Window, ticks| (0..ticks).for_each(|_| _ = window.press(Key::Period));
    play(&mut window, 40);
    play(window.more("Reset"), 40);
    assert_eq!(window.app().session.history().entries(), expected.entries());
    window.app_mut().apply(Message::Seek(2));
    play(window.settle().click("Branch here"), 38);
    assert_eq!(window.app().session.history().entries(), expected.entries());
}

#[test]
fn the_sweep_begins_with_the_opening_trace() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("quiet.ron");
    std::fs::write(&path, r#"(trace: "~rho2 rho2", traffic: (arrivals: 0.0, departures: 0.0))"#).unwrap();
    let mut window = Window::on(path.to_str().unwrap());
    window.app_mut().apply(Message::SweepForm(crate::gui::background::sweeps::SweepForm {
        largest_window: 2,
        seeds: 3,
        ticks: 10,
        ..Default::default()
    }));
    let rows = window.view("Compare").swept();
    assert_eq!(Vec::from_iter(rows.iter().map(|row| row["flights"].clone())), [3; 4], "one landing a seed");
}

#[test]
fn algorithm_1_drops_a_move_only_at_the_stage_that_finds_it_out() {
    let mut window = Window::on("small-factory");
    window.paste("start1 finish1").slide_to(2.0).view("Algorithm 1").click("Next stage");
    window.shows("Node finish1, depth 2: kept").click("Next stage").shows("Node finish1, depth 2: dropped");
    window.shows("Node start1, depth 1: kept").click("Next stage").shows("Node start1, depth 1: dropped");
    window.click("Next stage").shows("Node start2, depth 1: kept");
}
