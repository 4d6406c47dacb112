//! The Requirements tab.

use super::driver::Window;
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Tab;

/// A car can't be let in without a risk, and the requirement on the train rules nothing out.
const CROSSING: &str = r#"(controllable: ["admit", "warn"], automata: [
    (name: "Car", marked: ["away"], transitions: [("away", "admit", "on"), ("on", "leave", "away")]),
    (name: "Train", marked: ["far"], transitions: [("far", "near", "near"), ("near", "warn", "near"), ("near", "pass", "far")]),
    (name: "Apart", role: spec, transitions: [("free", "admit", "busy"), ("busy", "leave", "free"), ("free", "pass", "free")]),
    (name: "Order", role: spec, transitions: [("0", "near", "1"), ("1", "pass", "0")]),
])"#;

impl Window {
    fn on_requirements(text: &str) -> Self {
        let mut window = Self::on("small-factory");
        window.open_text(text).send(Message::Tab(Tab::Requirements)).shows("the offline supervisor has");
        window
    }
}

#[test]
fn a_requirement_shows_its_cost_and_can_be_switched_off_and_on() {
    let mut window = Window::on_requirements(CROSSING);
    window
        .shows("has 2 states")
        .shows("4 states without it")
        .shows("redundant")
        .shows("Never under it: admit and leave")
        .shows("admit needs false");
    assert!(window.texts().iter().any(|text| text.words == "⊘ leave"));
    window.click("Apart").shows("has 4 states").shows("left out").shows("Every event can happen");
    assert_eq!(window.app().session.problem().document.plant.without, ["Apart"]);
    window.click("Apart").shows("has 2 states");
}

#[test]
fn with_no_supervisor_the_conflict_comes_first_and_can_be_mended() {
    let mut window = Window::on("small-factory");
    window
        .open_text(&CROSSING.replace(r#"controllable: ["admit", "#, "controllable: ["))
        .send(Message::Tab(Tab::Analysis));
    window.shows("no supervisor can keep “Apart”").click("Leave out Apart").shows("4 states");
}

#[test]
fn a_counterexample_to_a_supervisor_can_be_played() {
    let supervisor = r#"(name: "Mine", role: supervisor, transitions: [("0", "warn", "0")]), (name: "Order""#;
    let mut window = Window::on_requirements(&CROSSING.replace(r#"(name: "Order""#, supervisor));
    window.shows("the closed loop allows pass, which is illegal").click("Show the witness: Safe");
    let preview = window.app().view.preview.as_ref().unwrap();
    let names = window.app().session.world().write_names(&preview.events);
    assert!(["admit near pass", "near admit pass"].contains(&&*names), "{names}");
}

#[test]
fn the_original_problem_names_the_rule_that_can_not_be_kept() {
    let mut window = Window::on("original");
    window.send(Message::Tab(Tab::Requirements)).shows("no supervisor can keep “max_arrival_delay”");
    window.click("max_arrival_delay").shows("left out").send(Message::Tab(Tab::Tree));
    assert!(!window.has("STARTING ERROR"));
}
