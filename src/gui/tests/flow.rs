//! Dispatchers, repairs and changing plants, in the window.

use super::driver::Window;
use crate::sim::Status;

#[test]
fn choosing_a_dispatcher_opens_its_values() {
    let mut window = Window::on("lesson-best");
    assert!(!window.has("enabled move"));
    window.set("expected").shows("expected reward").shows("A1 to NE wins").shows("Risk of a breach within 6 ticks");
    window.click("fair").shows("has been away from rest for");
}

#[test]
fn a_repair_is_offered_and_cures_the_starting_error() {
    let mut window = Window::on("modified");
    let rules = "max_aircraft: 2, max_arrival_delay: 0, max_departure_delay: 0, marking: empty";
    window.open_text(&format!("(rules: ({rules}))"));
    window.settle().until_remedies();
    assert_eq!(window.status(), Status::StartingError);
    window.settle().click("What would make it work?").click("An arrival may wait: 1");
    assert_eq!(window.status(), Status::Running);
}

#[test]
fn the_user_can_change_the_plant() {
    let mut window = Window::on("workshop");
    window.click("Crane leaves").shows("Crane in absent").shows("Crane joins");
    assert_eq!(window.trace(), "-Crane");
}

#[test]
fn a_net_and_a_model_with_variables_are_shown_and_played() {
    let mut window = Window::on("philosophers");
    window
        .paste("left1 left2 left3 left4")
        .shows("✗ left5")
        .click("Transition right1")
        .shows("it needs 1 token in fork2, which has 0");
    Window::on("tests/faults/variable-counter.wmod").click("tick").shows("n = 1");
}

#[test]
fn the_gallery_opens_a_stop_with_its_notes_and_a_misfit_is_greyed_out() {
    let mut window = Window::on("busy");
    window
        .click("Busy skies ▾")
        .click("Gallery…")
        .click("An uncertain plant")
        .shows("Models still alive, 2 of 2")
        .click("Next")
        .shows("Models still alive, 1 of 2");
    let mut window = Window::on("busy");
    window.set("Extension");
    assert_eq!(window.app().session.setup().supervision.kind().name(), "vlp");
}

#[test]
fn the_user_can_pick_a_start_and_click_an_outcome() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("coin.ron");
    let text = r#"(automata: [(name: "Coin", initial: ["hand", "floor"], transitions: [
        ("hand", "drop", "heads"), ("hand", "drop", "tails"), ("floor", "roll", "hand")])])"#;
    std::fs::write(&path, text).unwrap();
    let mut window = Window::on(path.to_str().unwrap());
    window.click("Start").click("Coin in floor").click("roll").click("drop → Coin in tails");
    assert_eq!(window.trace(), "roll drop#2");
}

#[test]
fn a_move_that_is_under_way_invites_a_click_on_an_outcome() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("coin.ron");
    let text = r#"(controllable: ["toss"], trace: "toss", automata: [(name: "Coin", transitions: [
        ("hand", "toss", "heads"), ("hand", "toss", "tails")])])"#;
    std::fs::write(&path, text).unwrap();
    Window::on(path.to_str().unwrap()).shows("There is nothing to decide yet").shows("Click an uncontrollable event");
}

#[test]
fn a_group_of_components_folds() {
    let folder = tempfile::tempdir().unwrap();
    let lamps = String::from_iter((0..20).map(|i| format!("L{i}: Lamp();")));
    let lamp = "plant def Lamp(): controllable c; location Off: initial; marked; edge c goto On; location On: edge c goto Off; end";
    let path = folder.path().join("m.cif");
    std::fs::write(&path, format!("{lamp} group Hall: {lamps} end group Yard: {lamps} end")).unwrap();
    let mut window = Window::on(path.to_str().unwrap());
    window.click("Open the group Hall").click("Fold the group Hall");
    assert!(window.has("Open the group Yard") && !window.has("Fold the group"));
}
