//! What a newcomer meets: the two trees, the prompt, errors and their fixes, and their own files.

use std::time::{Duration, Instant};

use egui::Key;

use super::driver::{TOP_LEFT, Window};
use crate::base::Attitude;
use crate::gui::background::results::Fix;
use crate::gui::state::message::Message;
use crate::scenario::Request;
use crate::sim::Status;
use crate::testing::{record, setup, under};

#[test]
fn an_error_lights_up_without_stopping_the_run_and_stays_up_to_be_opened() {
    let mut window = Window::untouched("lesson-errors");
    window.settle().click("Close the lesson").click("Play").shows("RUN-TIME ERROR");
    let tick = window.app().session.cursor();
    assert_eq!(window.wait(3.0).status(), Status::Running, "the fallback has moved on");
    assert!(window.app().playback.is_playing);
    window.wait(1.5).shows(&format!("At tick {tick} the supervisor was caught out")).click("Open this error");
    assert_eq!((window.app().session.cursor(), window.status()), (tick, Status::RunTimeError));
    assert!(!window.app().playback.is_playing && window.has("Rewind, with N = 4"));
}

#[test]
fn the_prompt_follows_the_four_things_to_do() {
    let mut window = Window::on("busy");
    window
        .click("Learn ▾")
        .click("Four things to try")
        .shows("1. Click an open gate")
        .click("Gate 1")
        .shows("✓ Click a gate")
        .shows("2. Slide N:");
    window.slide_to(4.0).shows("3. Flip between").click("Conservative").shows("4. With a small N");
    window.click("Optimistic").slide_to(3.0).paste(&format!("{TOP_LEFT} nu")).click("Step");
    window.press(Key::PageUp).shows("✓ Open an error").click("Close the prompt");
    assert!(!window.has("Start the course"));
}

#[test]
fn the_two_trees_follow_the_slider_flag_the_horizon_zoom_and_grow() {
    let mut window = Window::on("busy");
    window.shows("The optimistic tree at N = 3, from depth 0, keeps the moves: A1 to NE, D2 to NW and A3 to S");
    window.shows("The conservative tree at N = 3, from depth 0, keeps the moves: nothing");
    window.shows("Branch D2 to NW (ν₂). Only the optimist keeps it. Allowed now; loses at N = 4.");
    window.slide_to(4.0).shows("The optimistic tree at N = 4, from depth 0, keeps the moves: A1 to NE and A3 to S");
    assert!(!window.has("loses at N = 4"));
    window.click_containing("Fan after A1 to NE").shows("Back to now");
    assert!(!window.has("from depth 0"));
    window.click("Back to now").click("Step");
    let previous_tree = window.app().results.previous_tree.as_ref().unwrap();
    assert_eq!(
        previous_tree.whole_tree.nodes[previous_tree.branch].path,
        Vec::from_iter(window.app().session.last_step().unwrap().event())
    );

    window.press(Key::F5).shows("The conservative tree").shows("Gate 1");
    assert!(!window.has("Learn") && !window.has("tick "));
    window.press(Key::Escape).shows("Learn");
}

#[test]
fn every_fix_that_the_banner_offers_cures_the_error() {
    let mut offered = std::collections::BTreeSet::new();
    let mut window = Window::on("busy");
    for (name, algorithm) in
        [("busy", "vlp"), ("amended", "vlp"), ("original", "vlp"), ("busy", "tree"), ("small-factory", "vlp-s")]
    {
        let (history, _) = record(&setup(name, Attitude::Optimistic, 1), &[], 400);
        let ticks = history.incidents().iter().map(|&(tick, _)| tick).take(3).chain([0, 5]);
        for (tick, (attitude, n)) in
            ticks.flat_map(|tick| [(tick, (Attitude::Conservative, 3)), (tick, (Attitude::Optimistic, 5))])
        {
            let mut problem = Request::named(name).open().unwrap();
            problem.setup = under(algorithm, &setup(name, attitude, n));
            problem.history = Some(history.clone());
            let supervision = problem.setup.supervision.clone();
            window.app_mut().adopt(problem);
            [Message::Seek(tick), Message::SupervisorConfig(supervision)]
                .into_iter()
                .for_each(|message| window.app_mut().apply(message));
            let Some(fix) = window.until_remedies().fix.clone() else { continue };
            assert!(window.status().is_error() || window.status() == Status::Breach);
            offered.insert(match &fix {
                Fix::Advised(remedy) => format!("{remedy:?}")[..4].to_owned(),
                Fix::Rewind(_) => "Rewind".to_owned(),
                Fix::Reset { .. } => "Reset".to_owned(),
            });
            window.app_mut().apply(Message::Fix(fix.clone()));
            window.until_remedies();
            assert!(
                !window.status().is_error() && window.status() != Status::Breach,
                "{fix:?} at tick {tick} of {name}"
            );
        }
    }
    assert_eq!(Vec::from_iter(offered), ["BeOp", "Open", "Rewind", "Wind"]);

    // The first event was fatal and was nobody's choice, so there is nothing to rewind to.
    let folder = tempfile::tempdir().unwrap();
    let text = r#"(algorithm: vlp_s, attitude: optimistic, window: 1, automata: [
        (name: "Fuse", initial: "0", marked: ["0"], transitions: [("0", "spark", "1"), ("1", "burn", "2"), ("2", "bang", "3")]),
    ])"#;
    window.app_mut().adopt(crate::testing::open_text(folder.path(), "fuse.ron", text).unwrap());
    let history = window.app_mut().session.history().clone();
    let trace = history.setup_at(0).world.read_trace("spark burn bang").unwrap().0;
    trace.into_iter().for_each(|event| window.app_mut().apply(Message::Fire(event)));
    let fix = window.until_remedies().fix.clone().unwrap();
    assert!(window.status().is_error() && fix == Fix::Reset { window: None });
    window.app_mut().apply(Message::Fix(fix));
    window.until_remedies();
    assert!(!window.status().is_error());
}

#[test]
fn a_file_that_changes_on_disk_is_reloaded_and_a_broken_one_leaves_the_run_alone() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let model = |name: &str| {
        format!(
            r#"(controllable: ["go"], automata: [(name: "{name}", transitions: [("0", "go", "1"), ("1", "back", "0")])])"#
        )
    };
    std::fs::write(&path, model("Old")).unwrap();
    let mut window = Window::on(path.to_str().unwrap());
    window.slide_to(5.0).click("Step").shows("Old in 1");
    let rewrite = |window: &mut Window, text: String, awaited: &str| {
        std::fs::write(&path, text).unwrap();
        let deadline = Instant::now() + Duration::from_secs(60);
        while !window.settle().has(awaited) {
            assert!(Instant::now() < deadline, "the change went unnoticed");
        }
    };
    rewrite(&mut window, model("Newer"), "Newer in 1");
    assert_eq!((window.trace(), window.app().view.depth), ("go".to_owned(), 5));
    let before = window.app().session.history().clone();
    rewrite(&mut window, "(automata: [".to_owned(), "mine.ron, line 1");
    assert!(*window.app().session.history() == before);
}

#[test]
fn a_large_plant_shows_what_the_move_touches_and_folds_the_rest() {
    let mut window = Window::on("modified");
    let request = Request { settings: vec!["cells=20".to_owned()], ..Request::named("transfer-line") };
    window.app_mut().adopt(request.open().unwrap());
    window.app_mut().playback.is_playing = false;
    window
        .settle()
        .click("✓ feed")
        .shows("Fold Feeder")
        .shows("Open Machine")
        .click("Fold Feeder")
        .click("Open Feeder")
        .shows("Fold Feeder");
    window.view("Deciding lines").shows("Node 21 illegal moves");
    assert!(window.click_containing("Node 21 illegal moves").has("Node take1, depth 1"));
}
