//! The sheet on which one component is drawn.

use egui::{Align2, Key, Pos2, Rect, Response, Sense, Ui, vec2};

use super::automata_details::{self, edit};
use super::fields::{is_behind_a_dialog, select};
use super::variables;
use crate::base::Control;
use crate::base::text::counted;
use crate::gui::draw::SMALL;
use crate::gui::draw::sketch::{Emphasis, Sketch, positions_of};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::{Figure, Pen};
use crate::gui::state::editor::EditorView;
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;
use crate::gui::views::{plants, widgets};
use crate::scenario::drawing::{AutomataEdit, ComponentEdit, Draft, Spot};

const DETAILS_HEIGHT: f32 = 86.0;
const VARIABLES_HEIGHT: f32 = 112.0;
/// The most states and edges of a component that the sheet can show legibly.
const MAX_STATES: usize = 150;
const MAX_EDGES: usize = 600;

pub fn automata_ui(shown: &ViewContext, draft: &Draft, view: &EditorView, ui: &mut Ui, out: &mut Outbox) {
    let component = view.component.min(draft.plant().components().len() - 1);
    automata_details::components_ui(draft, component, ui, out);
    let width = ui.available_width();
    let size = vec2(width, (ui.available_height() - DETAILS_HEIGHT - VARIABLES_HEIGHT - 8.0).max(120.0));
    let (pane, response) = ui.allocate_exact_size(size, Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, "The sheet"));
    // The fields come before the sheet, so that what was typed is entered before a click changes the selection.
    widgets::fixed(ui, "details", vec2(width, DETAILS_HEIGHT), |ui| {
        automata_details::details_ui(draft, component, view, ui, out)
    });
    widgets::fixed(ui, "variables", vec2(width, VARIABLES_HEIGHT), |ui| variables::variables_ui(draft, ui, out));

    let (palette, automaton) = (Palette::of(ui), &*draft.plant().components()[component].automaton);
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    if automaton.states.len() > MAX_STATES || automaton.transitions.len() > MAX_EDGES {
        let size = format!(
            "{} and {}",
            counted(automaton.states.len(), "state"),
            counted(automaton.transitions.len(), "transition")
        );
        let text =
            format!("With {size}, this component is too large to draw.\nThe sheet takes {MAX_STATES} and {MAX_EDGES}.");
        return widgets::overlay(ui, pane.center(), Align2::CENTER_CENTER, text, palette.faint);
    }
    sheet_ui(shown, draft, component, view, &response, ui, out);
    let hint = match automaton.states.len() {
        _ if response.has_focus() => {
            "Enter adds a state. Tab goes on to each state and transition, and Enter selects it."
        }
        0 => "Double-click for a state.",
        _ => {
            "Double-click for a state. Drag from a state to another for a transition,\nout and back for a loop, or to a free spot to move it."
        }
    };
    if let Some(size) = &draft.plant().components()[component].each {
        let copies = draft.plant().sizes.0.get(size).map_or(0, |&count| usize::from(count));
        let note = format!("Drawn once for every copy, with {{i}} from 1 to {copies}. An edit changes them all.");
        ui.painter_at(pane).text(
            pane.left_top() + vec2(8.0, 6.0),
            Align2::LEFT_TOP,
            note,
            egui::FontId::proportional(SMALL),
            palette.faint,
        );
    }
    let corner = pane.left_bottom() + vec2(8.0, -6.0);
    ui.painter_at(pane).text(corner, Align2::LEFT_BOTTOM, hint, egui::FontId::proportional(SMALL), palette.faint);
}

fn sheet_ui(
    shown: &ViewContext,
    draft: &Draft,
    component: usize,
    view: &EditorView,
    response: &Response,
    ui: &mut Ui,
    out: &mut Outbox,
) {
    let (palette, pane, automaton) =
        (Palette::of(ui), response.rect, &*draft.plant().components()[component].automaton);
    let sketch = Sketch { automaton, positions: positions_of(automaton) };
    let bounds = Rect::from_points(&sketch.positions)
        .expand2(vec2(46.0, 24.0))
        .union(Rect::from_min_size(Pos2::ZERO, pane.size()));
    let to_screen = widgets::fitting(bounds, pane, 1.0);
    let mut figure = Figure::new(bounds);
    let is_wrong = |spot| draft.faults().iter().any(|fault| fault.spot == spot);
    let edge_emphasis = |edge, event: &str| Emphasis {
        is_selected: view.selected == Spot::Edge { component, edge },
        is_wrong: is_wrong(Spot::Edge { component, edge }),
        is_special: draft.plant().flags_of(event).control != Some(Control::Controllable),
    };
    let captions = sketch.draw_edges(edge_emphasis, &mut figure, palette);
    // Copies may each be in another state, so none is picked out.
    let has_copies = draft.plant().components()[component].each.is_some();
    let current = plants::state_of_component(shown, automaton.name()).filter(|_| !has_copies);
    for state in 0..automaton.states.len() {
        let is_special = current.as_deref() == Some(automaton.state_name(state as u32));
        let emphasis =
            Emphasis { is_selected: view.selected == Spot::State { component, state }, is_wrong: false, is_special };
        sketch.draw_state(state, emphasis, &mut figure, palette);
    }

    let change = |change| edit(AutomataEdit::Component(component, change));
    if let Some(at) = response.interact_pointer_pos().map(|at| to_screen.inverse() * pane.clamp(at)) {
        let origin = ui.input(|input| input.pointer.press_origin()).map(|at| to_screen.inverse() * at);
        let state = state_at(&sketch, at);
        let edge = captions.iter().rposition(|rect| rect.expand(3.0).contains(at));
        match (state, edge) {
            _ if response.dragged() || response.drag_stopped() => {
                out.extend(drag(&sketch, origin, at, response, &mut figure, ui).map(change));
            }
            _ if !response.clicked() => {}
            (Some(state), _) => out.push(select(Spot::State { component, state })),
            (_, Some(edge)) => out.push(select(Spot::Edge { component, edge })),
            // A double click soon after another click is counted as a triple one.
            _ if response.double_clicked() || response.triple_clicked() => {
                out.push(change(arranged(&sketch, sketch.positions.len(), at)));
            }
            _ => out.push(select(Spot::Component(component))),
        }
    }
    figure.paint(&ui.painter_at(pane), to_screen);
    let states = (0..automaton.states.len()).map(|state| {
        (
            sketch.state_rect(state),
            format!("State {}", automaton.state_name(state as u32)),
            Spot::State { component, state },
        )
    });
    let edges = captions.iter().zip(automaton.edges()).enumerate().map(|(edge, (&rect, (transition, _)))| {
        let (event, source) = (automaton.event_name(transition.event), automaton.state_name(transition.source));
        (rect, format!("Transition {event} from {source}"), Spot::Edge { component, edge })
    });
    for (rect, name, spot) in states.chain(edges) {
        out.extend(is_chosen_by_key(to_screen * rect, spot, &name, ui).then(|| select(spot)));
    }
    if response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter)) {
        out.push(change(arranged(&sketch, sketch.positions.len(), free_spot(&sketch, bounds))));
    }
    out.extend(deletion(view.selected, component, &sketch, captions.len(), ui).map(change));
}

/// Lets Tab reach a part of the sheet. The pointer is left to the sheet itself, which tells a click from a drag.
fn is_chosen_by_key(rect: Rect, spot: Spot, name: &str, ui: &Ui) -> bool {
    let response = ui.interact(rect, ui.scope_id().with(format!("{spot:?}")), Sense::focusable_noninteractive());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Button, true, name));
    if response.has_focus() {
        ui.painter().rect_stroke(rect, 6.0, (1.5, Palette::of(ui).text), egui::StrokeKind::Outside);
    }
    response.has_focus() && ui.input(|input| input.key_pressed(Key::Enter))
}

/// The point of a coarse grid over `bounds` that is furthest from every state.
fn free_spot(sketch: &Sketch, bounds: Rect) -> Pos2 {
    let clearance = |at: &Pos2| sketch.positions.iter().map(|other| other.distance(*at)).fold(160.0, f32::min);
    let grid =
        (1..5_u8).flat_map(|row| (1..8_u8).map(move |column| vec2(f32::from(column) / 8.0, f32::from(row) / 5.0)));
    grid.map(|share| bounds.lerp_inside(share))
        .min_by(|one, other| clearance(other).total_cmp(&clearance(one)))
        .unwrap_or(bounds.center())
}

fn state_at(sketch: &Sketch, at: Pos2) -> Option<usize> {
    (0..sketch.positions.len()).rfind(|&state| sketch.state_rect(state).expand(5.0).contains(at))
}

/// The edit that puts a state, which may be a new one, at a point.
fn arranged(sketch: &Sketch, state: usize, at: Pos2) -> ComponentEdit {
    let mut positions = Vec::from_iter(sketch.positions.iter().map(|&position| position.into()));
    positions.resize(positions.len().max(state + 1), [0.0; 2]);
    positions[state] = at.into();
    ComponentEdit::Arrange(positions)
}

/// Draws a drag that began at `origin`. When it ends, returns the transition or the move that it makes.
fn drag(
    sketch: &Sketch,
    origin: Option<Pos2>,
    at: Pos2,
    response: &Response,
    figure: &mut Figure,
    ui: &Ui,
) -> Option<ComponentEdit> {
    // The state where the drag began, and whether the pointer has been away from it.
    let kept: Option<(usize, bool)> = ui.data_mut(|data| data.remove_temp(response.id));
    let (source, was_away) =
        kept.filter(|_| !response.drag_started()).or_else(|| Some((state_at(sketch, origin?)?, false)))?;
    let (target, palette) = (state_at(sketch, at), Palette::of(ui));
    let from = *sketch.positions.get(source)?;
    let connects = target.filter(|&target| target != source || was_away);
    if response.drag_stopped() {
        return Some(
            connects.map_or_else(|| arranged(sketch, source, at), |target| ComponentEdit::Connect(source, target)),
        );
    }
    ui.data_mut(|data| data.insert_temp(response.id, (source, was_away || target != Some(source))));
    let pen = Pen::solid(2.0, palette.accent).dashed_if(connects.is_none());
    figure.path([from, at], pen);
    let outline =
        connects.map_or(sketch.state_rect(source).translate(at - from), |target| sketch.state_rect(target).expand(6.0));
    figure.rect(outline, outline.height() / 2.0, egui::Color32::TRANSPARENT, pen);
    None
}

/// What the Delete key removes.
fn deletion(selected: Spot, component: usize, sketch: &Sketch, edges: usize, ui: &Ui) -> Option<ComponentEdit> {
    let is_pressed = ui.input(|input| input.key_pressed(Key::Delete) || input.key_pressed(Key::Backspace));
    let has_the_keys = !ui.ctx().text_edit_focused() && !is_behind_a_dialog(ui);
    match selected {
        _ if !is_pressed || !has_the_keys || selected.component() != Some(component) => None,
        Spot::State { state, .. } if state < sketch.positions.len() => Some(ComponentEdit::RemoveState(state)),
        Spot::Edge { edge, .. } if edge < edges => Some(ComponentEdit::RemoveEdge(edge)),
        _ => None,
    }
}
