//! Going back in a run: a rewind with its cure, and settings that stay while the user scrubs.

use egui::Key;

use super::driver::{TOP_LEFT, Window};
use crate::base::Attitude;
use crate::gui::state::message::Message;
use crate::sim::Status;

#[test]
fn a_rewind_sets_the_window_that_avoids_the_error() {
    let mut window = Window::on("modified");
    window.slide_to(3.0).paste(&format!("{TOP_LEFT} nu")).shows("RUN-TIME ERROR").click("Rewind, with N = 4");
    assert_eq!((&*window.trace(), window.app().view.depth), (TOP_LEFT, 4));
    window.shows("Move D2 to NW: disabled").click("Step");
    assert_eq!(window.status(), Status::Running);
    assert!(!window.trace().ends_with("nu"));
}

#[test]
fn a_changed_setting_stays_while_the_user_scrubs_until_the_record_is_asked_for() {
    let mut window = Window::on("busy");
    let settings = |window: &Window| {
        let supervision = &window.app().session.setup().supervision;
        (supervision.attitude().unwrap(), supervision.depth().unwrap())
    };
    window.slide_to(7.0).press(Key::Comma).press(Key::A).send(Message::Seek(2));
    assert_eq!(settings(&window), (Attitude::Conservative, 7));
    window.click("Latest");
    assert_eq!(settings(&window), (Attitude::Conservative, 7));
    window.send(Message::Seek(2)).click("As recorded");
    assert_eq!(settings(&window), (Attitude::Optimistic, 3));
}

#[test]
fn stepping_back_and_on_under_another_window_drops_no_tick_that_it_would_repeat() {
    let mut window = Window::on("busy");
    let ticks = window.app().session.history().len();
    window.slide_to(4.0).press(Key::Comma).press(Key::Comma).press(Key::Comma).press(Key::Period);
    let session = &window.app().session;
    assert_eq!((session.cursor(), session.history().len()), (ticks - 2, ticks));
}

#[test]
fn a_link_opens_paused() {
    assert!(!Window::untouched("#modified?trace=~rho1").app().playback.is_playing);
    assert!(Window::untouched("modified").app().playback.is_playing);
}
