//! Drawing automata with the pointer and the keys.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::kittest::Queryable;

use super::driver::Window;
use crate::gui::state::dialog::Dialog;
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::scenario::drawing::{Edge, Spot};

const OVEN: &str = r#"(
    controllable: ["heat"], rewards: {"heat": 3}, forbidden: ["Oven == hot & Door == open"],
    automata: [
        (name: "Oven", transitions: [("cold", "heat", "hot"), ("hot", "cool", "cold")], layout: {"cold": (100, 100), "hot": (300, 100)}),
        (name: "Door", transitions: [("shut", "pull", "open", "Oven == cold"), ("shut", "heat", "shut")]),
    ],
)"#;
const COLD: [f32; 2] = [100.0, 100.0];
const HOT: [f32; 2] = [300.0, 100.0];

impl Window {
    fn on_the_oven() -> Self {
        let mut window = Self::on("small-factory");
        window.open_text(OVEN).click("Draw");
        window
    }

    fn on_the_sheet(&self, [x, y]: [f32; 2]) -> Pos2 {
        self.0.get_by_label("The sheet").rect().min + vec2(x, y)
    }

    /// Presses at the first point, goes through the others, and lets go.
    fn stroke(&mut self, points: &[[f32; 2]]) -> &mut Self {
        let points = Vec::from_iter(points.iter().map(|&point| self.on_the_sheet(point)));
        let button = |pos, pressed| Event::PointerButton {
            pos,
            button: PointerButton::Primary,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let moves = points.iter().map(|&point| Event::PointerMoved(point));
        for event in moves
            .clone()
            .take(1)
            .chain([button(points[0], true)])
            .chain(moves)
            .chain([button(points[points.len() - 1], false)])
        {
            self.0.event(event);
            self.0.step();
        }
        // The next press must not count as a double click.
        self.wait(1.0)
    }

    fn type_in(&mut self, field: &str, text: &str) -> &mut Self {
        self.0.get_by_role_and_label(egui::accesskit::Role::TextInput, field).focus();
        self.settle().type_path(text.as_ref())
    }

    fn edges(&self, component: usize) -> Vec<String> {
        let automaton = &self.app().session.problem().document.plant.components()[component].automaton;
        let text = |edge: &Edge| format!("{} {} {} {}", edge.source, edge.event, edge.target, edge.clause.guard);
        Edge::all_of(automaton).iter().map(|edge| text(edge).trim().to_owned()).collect()
    }
}

#[test]
fn a_drag_to_a_free_spot_moves_a_state_and_one_to_a_state_connects_them() {
    let mut window = Window::on_the_oven();
    let lower = [300.0, 220.0];
    window.stroke(&[HOT, [300.0, 160.0], lower]);
    assert_eq!(window.app().session.problem().automata()[0].states["hot"].position, Some(lower));
    window.stroke(&[lower, [200.0, 160.0], COLD]).type_in("Event", "quench");
    assert_eq!(window.edges(0), ["cold heat hot", "hot cool cold", "hot quench cold"]);
    window.click("Undo").click("Undo").click("Undo");
    assert!(!window.app().session.has_unsaved_work());
}

#[test]
fn a_name_that_is_typed_reaches_the_other_components_and_the_settings() {
    let mut window = Window::on_the_oven();
    window.stroke(&[COLD]).type_in("State", "off").stroke(&[[500.0, 300.0]]).type_in("Component", "Kiln");
    window.send(Message::Editing(Editing::Select(Spot::Edge { component: 0, edge: 0 })));
    window.type_in("Event", "fire");
    assert_eq!(window.edges(1), ["shut pull open Kiln == off", "shut fire shut"]);
    let problem = window.app().session.problem();
    assert_eq!(problem.document.plant.data().unwrap().forbidden[0].text(), "Kiln == hot & Door == open");
    assert_eq!(problem.setup.rewards.by_event, [("fire".to_owned(), 3.0)].into());

    window.click("Give it its own event");
    assert_eq!((&*window.edges(0)[0], &*window.edges(1)[1]), ("off e1 hot", "shut fire shut"));
}

#[test]
fn the_delete_keys_remove_a_state_unless_a_dialog_has_them() {
    let mut window = Window::on_the_oven();
    window.stroke(&[HOT]).more("Copy link");
    window.press(Key::Backspace).click("Close").send(Message::Dialog(Some(Dialog::Help)));
    window.press(Key::Backspace).press(Key::Escape);
    assert_eq!(window.edges(0).len(), 2);
    assert_eq!(window.press(Key::Delete).edges(0), [""; 0]);
    window.shows("`hot` is not a state of `Oven`");
}

#[test]
fn a_state_and_a_transition_can_be_drawn_with_no_pointer() {
    let mut window = Window::on_the_oven();
    window.0.get_by_label("The sheet").focus();
    window.settle().press(Key::Enter).type_in("State", "warm");
    window.0.get_by_label("State hot").focus();
    window.settle().press(Key::Enter).click("Add a transition to ▾").click("warm").type_in("Event", "rest");
    assert_eq!(window.edges(0), ["cold heat hot", "hot cool cold", "hot rest warm"]);
}
