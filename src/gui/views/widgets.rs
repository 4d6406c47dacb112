//! Small pieces that several views share.

use egui::emath::Numeric;
use egui::{Align2, Color32, DragValue, Rect, Response, RichText, Role, Sense, Stroke, StrokeKind, Ui, WidgetInfo};

use super::glossary::{self, Term};
use crate::base::{Attitude, Event};
use crate::gui::draw::SMALL;
use crate::gui::draw::key::{self, Sample};
use crate::gui::draw::text_width;
use crate::gui::draw::theme::{self, Palette};
use crate::gui::state::message::Message;
use crate::gui::state::playback::Dispatch;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Hover, Pane};

/// A row of options. Returns the one clicked.
pub fn choice<'a, T: Copy + PartialEq>(
    ui: &mut Ui,
    current: T,
    options: impl IntoIterator<Item = (T, &'a str)>,
) -> Option<T> {
    let mut clicked = None;
    for (value, name) in options {
        if explained(ui.add(egui::Button::selectable(value == current, name).frame_when_inactive(true)), name).clicked()
        {
            clicked = Some(value);
        }
    }
    clicked
}

/// A row of radio buttons, for a setting in which every option should read as on or off. Returns the one clicked.
pub fn radios<'a, T: Copy + PartialEq>(
    ui: &mut Ui,
    current: T,
    options: impl IntoIterator<Item = (T, &'a str)>,
) -> Option<T> {
    let mut clicked = None;
    for (value, name) in options {
        if explained(ui.radio(value == current, name), name).clicked() {
            clicked = Some(value);
        }
    }
    clicked
}

fn explained(response: Response, name: &str) -> Response {
    match Term::named(name) {
        Some(term) => response.on_hover_text(glossary::meaning(term)),
        None => response,
    }
}

pub fn attitude_choice(ui: &mut Ui, current: Attitude) -> Option<Attitude> {
    choice(ui, current, [(Attitude::Optimistic, "Optimistic"), (Attitude::Conservative, "Conservative")])
}

/// A labelled number to drag or type. Returns it if it has changed.
pub fn number<T: Numeric>(
    ui: &mut Ui,
    label: &str,
    mut value: T,
    range: std::ops::RangeInclusive<T>,
    speed: f64,
) -> Option<T> {
    let before = value;
    // In a wrapping row, a label stays with its figure.
    let width = text_width(label, ui.text_style_height(&egui::TextStyle::Body)) + 1.5 * ui.spacing().interact_size.x;
    if ui.layout().main_wrap && ui.available_size_before_wrap().x < width {
        ui.end_row();
    }
    let label = ui.label(label);
    ui.add(
        DragValue::new(&mut value)
            .range(range)
            .clamp_existing_to_range(false)
            .speed(speed)
            .max_decimals(if T::INTEGRAL { 0 } else { 2 }),
    )
    .labelled_by(label.id);
    (value != before).then_some(value)
}

/// A checkbox. Returns the new value if it has been clicked.
pub fn checkbox(ui: &mut Ui, mut value: bool, label: &str) -> Option<bool> {
    ui.checkbox(&mut value, label).changed().then_some(value)
}

pub fn heading(ui: &mut Ui, text: &str) {
    ui.add_space(4.0);
    ui.label(theme::bold(text));
}

pub fn note(ui: &mut Ui, text: impl Into<String>) {
    ui.add(egui::Label::new(RichText::new(text).weak()).wrap());
}

/// Pieces of text in different styles, as one.
pub fn joined(ui: &Ui, parts: impl IntoIterator<Item = RichText>) -> egui::text::LayoutJob {
    let mut job = egui::text::LayoutJob::default();
    parts
        .into_iter()
        .for_each(|part| part.append_to(&mut job, ui.style(), egui::FontSelection::Default, egui::Align::Center));
    job
}

pub fn paragraph(ui: &mut Ui, parts: impl IntoIterator<Item = RichText>) {
    ui.add(egui::Label::new(joined(ui, parts)).wrap());
}

/// A button whose face is a symbol, with words for its accessible name and its tooltip.
pub fn symbol_button(ui: &mut Ui, is_enabled: bool, symbol: &str, name: &str) -> bool {
    let response = ui.add_enabled(is_enabled, egui::Button::new(symbol)).on_hover_text(name);
    response.widget_info(|| WidgetInfo::labeled(Role::Button, is_enabled, name));
    response.clicked()
}

/// The triangle that opens a pane or folds it.
pub fn fold_button(ui: &mut Ui, pane: Pane, is_open: bool, name: &str) -> Option<Message> {
    let (symbol, verb) = if is_open { ("▾", "Fold") } else { ("▸", "Show") };
    symbol_button(ui, true, symbol, &format!("{verb} {name}")).then_some(Message::Pane(pane, !is_open))
}

/// Makes part of a painted figure a button, with an accessible name and a ring when hovered or focused.
pub fn hotspot(ui: &Ui, rect: Rect, id: impl std::hash::Hash + std::fmt::Debug, name: &str) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(id), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
    if is_pointed_at(&response) {
        ui.painter().rect_stroke(rect, 6.0, Stroke::new(1.5, Palette::of(ui).text), StrokeKind::Outside);
    }
    response.on_hover_cursor(egui::CursorIcon::PointingHand)
}

pub fn is_pointed_at(response: &Response) -> bool {
    response.hovered() || response.has_focus()
}

/// What pointing at a move and clicking it do: light its branch; explain it, or in manual mode make it.
pub fn move_messages(shown: &ViewContext, response: &Response, event: Event) -> impl Iterator<Item = Message> + use<> {
    let click =
        if shown.playback.dispatch == Dispatch::Manual { Message::Fire(event) } else { Message::Focus(Some(event)) };
    is_pointed_at(response)
        .then_some(Message::Hover(Hover::Branch(event)))
        .into_iter()
        .chain(response.clicked().then_some(click))
}

/// Text on a plate of its own, over a figure.
pub fn overlay(ui: &Ui, at: egui::Pos2, anchor: Align2, text: String, colour: Color32) {
    let palette = Palette::of(ui);
    let galley = ui.painter().layout_no_wrap(text, egui::FontId::proportional(SMALL), colour);
    let rect = anchor.anchor_size(at, galley.size() + egui::vec2(12.0, 4.0));
    ui.painter().rect(rect, 4.0, palette.panel, Stroke::new(1.0, palette.line), StrokeKind::Inside);
    ui.painter().galley(rect.min + egui::vec2(6.0, 2.0), galley, colour);
}

/// Lays `right` out from the right edge, and `left` in the room that remains.
pub fn split_row(ui: &mut Ui, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
    ui.horizontal(|ui| {
        ui.with_layout(egui::Layout::right_to_left(egui::Align::Center), |ui| {
            right(ui);
            ui.with_layout(egui::Layout::left_to_right(egui::Align::Center), left);
        });
    });
}

/// A scroll area for a popup, as tall as the window less `margin`. A popup would otherwise scroll at its default
/// height.
pub fn as_tall_as_fits(ui: &Ui, margin: f32) -> egui::ScrollArea {
    let most = ui.ctx().content_rect().height() - margin;
    egui::ScrollArea::vertical().max_height(most).min_scrolled_height(most)
}

/// Whether the window is too narrow for the plant and the tree to stand side by side.
pub fn is_narrow(ui: &Ui) -> bool {
    ui.ctx().content_rect().width() < 880.0
}

/// `width`, or as much of it as a popup has room for.
pub fn at_most(width: f32, ui: &Ui) -> f32 {
    width.min(ui.ctx().content_rect().width() - 36.0)
}

/// As [`split_row`], but as two rows if there is less `room` than that needs.
pub fn split_row_or_rows(ui: &mut Ui, room: f32, right: impl FnOnce(&mut Ui), left: impl FnOnce(&mut Ui)) {
    if ui.available_width() >= room {
        return split_row(ui, right, left);
    }
    ui.horizontal(left);
    split_row(ui, right, |_| {});
}

/// Gives `contents` exactly this much room, and clips them to it, so that what comes after never moves.
pub fn fixed<T>(ui: &mut Ui, name: &str, size: egui::Vec2, contents: impl FnOnce(&mut Ui) -> T) -> T {
    let (_, rect) = ui.allocate_space(size);
    let mut inner = ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(rect));
    inner.shrink_clip_rect(rect.expand(2.0));
    contents(&mut inner)
}

/// The transform that centres `bounds` in `room`, as large as fits, but magnified `at_most` times.
pub fn fitting(bounds: Rect, room: Rect, at_most: f32) -> egui::emath::TSTransform {
    let scale = (room.size() / bounds.size()).min_elem().min(at_most);
    egui::emath::TSTransform::new(room.center().to_vec2() - bounds.center().to_vec2() * scale, scale)
}

/// The contents of a menu. They are boxed, since egui's code for a menu is long, and would be compiled again for each.
type Contents<'a> = Box<dyn FnOnce(&mut Ui) + 'a>;

/// A menu that scrolls if the window is too low for it.
pub fn menu(title: impl Into<egui::WidgetText>, ui: &mut Ui, contents: impl FnOnce(&mut Ui)) -> Response {
    let contents: Contents = Box::new(|ui| _ = as_tall_as_fits(ui, 60.0).show(ui, contents));
    ui.menu_button(title.into(), contents).response
}

/// A menu that holds controls, and so stays open until a click outside it.
pub fn form_menu(ui: &mut Ui, title: &str, contents: impl FnOnce(&mut Ui)) -> egui::Response {
    let stays_open = egui::containers::menu::MenuConfig::new()
        .style(egui::style::StyleModifier::default())
        .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
    let (button, _) = egui::containers::menu::MenuButton::new(title).config(stays_open).ui(ui, |ui| {
        ui.set_width(at_most(380.0, ui));
        ui.with_layout(egui::Layout::top_down(egui::Align::Min), |ui| as_tall_as_fits(ui, 70.0).show(ui, contents));
    });
    button
}

/// Sets a picture's key at the foot of the room that is left.
pub fn key_ui(entries: &[(Sample, &str)], ui: &mut Ui) -> Response {
    let figure = key::key(entries, ui.available_width() - 8.0, Palette::of(ui));
    let panel =
        egui::Panel::bottom(ui.scope_id().with("key")).exact_size(figure.bounds.height() + 3.0).resizable(false);
    let shown = panel.frame(egui::Frame::NONE).show_separator_line(false).show(ui, |ui| {
        let (rect, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
        figure
            .paint(ui.painter(), egui::emath::TSTransform::from_translation(rect.min.to_vec2() + egui::vec2(4.0, 3.0)));
        response
    });
    shown.inner
}

/// A pane of text and controls, on the same background as the pictures.
pub fn card(ui: &mut Ui, contents: impl FnOnce(&mut Ui)) {
    let frame =
        egui::Frame::new().fill(Palette::of(ui).screen).corner_radius(8).inner_margin(egui::Margin::symmetric(10, 7));
    frame.show(ui, |ui| {
        contents(ui);
        ui.take_available_space();
    });
}

/// The button that does what the user most likely wants next.
pub fn main_button(text: impl Into<String>, ui: &mut Ui) -> Response {
    let palette = Palette::of(ui);
    ui.add(egui::Button::new(theme::bold(text)).fill(palette.tint(palette.accent, 0.3)).stroke((1.0, palette.accent)))
}
