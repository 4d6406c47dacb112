//! What the window says and offers is so.

use egui::{Key, Modifiers};
use egui_kittest::kittest::Queryable;

use super::driver::Window;
use crate::base::Attitude;
use crate::gui::state::dialog::Dialog;
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::gui::state::view_state::Tab;
use crate::plants::airspace::chart::Place;
use crate::scenario::drawing::{AirspaceEdit, AutomataEdit, Blank, ComponentEdit, Edit};

fn edit(edit: Edit) -> Message {
    Message::Editing(Editing::Edit(edit))
}

#[test]
fn no_rewind_is_offered_to_a_position_with_no_choice_to_make() {
    // At N = 1 the conservative attitude accepts a position only if it may stop there, and it enables nothing.
    let mut window = Window::on("busy");
    (0..16).for_each(|_| _ = window.send(Message::Step));
    window.send(Message::Window(1)).send(Message::Attitude(Attitude::Conservative));
    assert!(window.status().is_error() && !window.has("Rewind"));
}

#[test]
fn a_cost_is_named_beside_the_rewards() {
    Window::on("switching-circuit").send(Message::Tab(Tab::Dispatcher)).shows("Each event also costs");
    assert!(!Window::on("workshop").send(Message::Tab(Tab::Dispatcher)).has("also costs"));
}

#[test]
fn the_unsure_tower_holds_a_move_that_plain_lookahead_allows_where_its_page_says() {
    let mut window = Window::on("unsure-tower");
    window.shows("Set N = 4").send(Message::Window(4)).view("Compare");
    assert_eq!(window.app().view.rival.to_string(), "vlp, conservative, N = 4");
    let holds_more = |window: &mut Window| {
        let results = &window.send(Message::Step).app().results;
        let own = &results.outlook().unwrap().decision;
        results.rival.fresh().unwrap().as_ref().unwrap().enabled.iter().any(|event| own.disabled.contains(event))
    };
    assert!((0..30).any(|_| holds_more(&mut window)));
}

#[test]
fn the_plots_begin_at_the_smallest_window_that_the_supervisor_takes() {
    let mut window = Window::on("#unknown-plant?page=2");
    assert_eq!(window.view("Compare").swept()[0]["window"], 2);
    assert_eq!(window.app().jobs.sweeps.failure, None);
}

#[test]
fn a_renamed_cell_keeps_its_aircraft_also_when_that_is_undone() {
    let mut window = Window::on("holding");
    window.paste("~Gate>Field Gate>In In>Fix");
    let position =
        |window: &Window| (window.app().session.cursor(), window.app().session.situation().identities.clone());
    let (before, trace) = (position(&window), window.trace());
    window.click("Draw").send(edit(Edit::Airspace(AirspaceEdit::Rename(Place::Cell(1), "Zulu".to_owned()))));
    assert!(window.trace().contains("Zulu"), "{}", window.trace());
    assert_eq!(position(&window), before);
    assert_eq!(window.click("Undo").trace(), trace);
}

#[test]
fn a_drawing_can_be_given_a_title_and_saved_while_a_field_has_the_focus() {
    let mut window = Window::on("small-factory");
    let title = window.app().session.title().to_owned();
    window.click("Draw").0.get_by_role_and_label(egui::accesskit::Role::TextInput, "Title").focus();
    window.settle().0.key_press_modifiers(Modifiers::COMMAND, Key::A);
    window.0.event(egui::Event::Text("My cell".to_owned()));
    window.settle().0.key_press_modifiers(Modifiers::COMMAND, Key::S);
    assert!(matches!(window.settle().settle().app().files.dialog, Some(Dialog::Save(..))));
    assert_eq!(window.app().session.title(), "My cell");
    assert_eq!(window.click("Cancel").click("Undo").app().session.title(), title);
}

#[test]
fn a_notice_goes_with_its_cause_and_names_no_flag() {
    let mut window = Window::on("small-factory");
    window.open_text(r#"(automata: [(name: "M", transitions: [("0", "a", "0")])])"#).shows("no event is controllable");
    assert!(!window.shows("a scenario's `controllable`").has("--"));
    window.click("Draw").send(edit(Edit::New(Blank::Automata)));
    window.send(edit(Edit::Automata(AutomataEdit::Component(0, ComponentEdit::Arrange(vec![[80.0, 80.0]])))));
    assert!(!window.has("Opened with"));
}

#[test]
fn the_open_dialog_names_cif() {
    let mut window = Window::on("small-factory");
    window.0.key_press_modifiers(Modifiers::COMMAND, Key::O);
    window.settle().shows("(.cif)");
}
