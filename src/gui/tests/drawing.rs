//! The editor, and what keeps a drawing from being lost.

use egui::Key;

use super::driver::Window;
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::scenario::Request;
use crate::scenario::drawing::{AirspaceEdit, Edit};

const BAY: [(i16, i16); 3] = [(1, 1), (2, 0), (3, 1)];

impl Window {
    fn draw(&mut self, squares: &[(i16, i16)]) -> &mut Self {
        self.app_mut().apply(Message::Editing(Editing::Edit(Edit::Airspace(AirspaceEdit::Lay(squares.to_vec())))));
        self.settle()
    }

    /// The link that a crash would leave behind.
    pub fn stored(&mut self) -> String {
        self.until("a copy was stored", |window| {
            window.wait(1.0).app().links.to_store.as_ref().is_some_and(|link| !link.is_empty())
        });
        self.app_mut().links.to_store.take().unwrap()
    }
}

#[test]
fn the_lesson_is_mended_by_the_stroke_that_it_asks_for() {
    let mut window = Window::on("lesson-drawing");
    window.click("Next").shows("There is no supervisor.").shows("a collision at Mid");
    window.click("Show the line").shows("Back to the run").click("Back to the run");
    window.draw(&BAY).shows("Valid from N = ").click("Undo").shows("There is no supervisor.");
    window.click("Redo").shows("Valid from N = ");
}

#[test]
fn a_half_made_drawing_leaves_the_last_plant_running_and_survives_a_crash() {
    let mut window = Window::on("holding");
    window.click("Draw").shows("Valid from N = 4").draw(&[(1, 1), (1, 2)]).shows("Route 2 has no exit");
    window.press(Key::Num1);
    assert_eq!(window.trace(), "~Gate>Field");

    let mut next_launch = Window::on("busy");
    next_launch.app_mut().links.recovered = Some(window.stored());
    next_launch.settle().click("Bring it back").shows("Route 2 has no exit").shows("not saved");
}

#[test]
fn nothing_takes_an_unsaved_drawing_away_unasked() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    std::fs::write(&path, crate::scenario::catalogue::text("holding").unwrap()).unwrap();
    let mut window = Window::on(path.to_str().unwrap());
    window.click("Draw").draw(&[(1, 1), (1, 2), (2, 1)]);
    let cells = |window: &Window| window.app().session.world().model().layout.map(|layout| layout.cells.len());

    let openings = [
        Message::OpenBundled("busy"),
        Message::Open(Box::new(Request::named("merge"))),
        Message::Restore,
        Message::Quit,
    ];
    for message in openings.into_iter().chain([Message::EnterTrace("#amended".to_owned())]) {
        window.app_mut().apply(message);
        window.settle().shows("Your drawing is not saved").click("Cancel");
        assert_eq!(cells(&window), Some(6));
    }

    std::fs::write(&path, crate::scenario::catalogue::text("merge").unwrap()).unwrap();
    window.until("the change was noticed", |window| window.settle().has("The file has changed on disk"));
    assert!(window.app().session.world().find_event("In>C1").is_some());

    window.app_mut().apply(Message::OpenBundled("busy"));
    window.settle().click("Save it…").click("Replace");
    assert_eq!(cells(&window), None);
    assert!(Request::named(&path).open().unwrap().plant().find_event("In>C1").is_some());
}

#[test]
fn a_route_can_be_laid_with_no_pointer() {
    use egui_kittest::kittest::Queryable;

    let mut window = Window::on("holding");
    window.click("Draw").0.get_by_label("The grid").focus();
    window.settle().press(Key::ArrowDown).press(Key::ArrowRight);
    for key in [Key::ArrowDown, Key::ArrowRight, Key::ArrowUp] {
        window.0.key_press_modifiers(egui::Modifiers::SHIFT, key);
        window.settle();
    }
    let layout = window.press(Key::Enter).app().session.world().model().layout.unwrap();
    let laid = layout.squares_of(layout.routes.last().unwrap());
    assert!(laid.windows(4).any(|squares| squares == [(1, 1), (1, 2), (2, 2), (2, 1)]), "{laid:?}");
}
