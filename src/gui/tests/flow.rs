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
    let mut window = Window::on("original");
    window.slide_to(12.0).until_remedies();
    assert_eq!(window.status(), Status::StartingError);
    window.settle().click("What would make it work?").click("Set max_aircraft = 1");
    assert_eq!(window.status(), Status::Running);
}

#[test]
fn the_user_can_change_the_plant() {
    let mut window = Window::on("workshop");
    window.click("Crane leaves").shows("Crane in absent").shows("Crane joins");
    assert_eq!(window.trace(), "-Crane");
}
