//! Pieces that every part of the editor uses.

use egui::text::{CCursor, CCursorRange};
use egui::{Id, TextEdit, Ui};

use crate::gui::draw::text_width;
use crate::gui::draw::theme::BODY;
use crate::gui::state::editor::Editing;
use crate::gui::state::message::Message;
use crate::scenario::drawing::Spot;

pub fn select(spot: Spot) -> Message {
    Message::Editing(Editing::Select(spot))
}

fn typing_id() -> Id {
    Id::unique("typing in the editor")
}

/// Whether a field holds text that has not been entered yet. The keys for undo then belong to that field.
pub fn is_typing(ui: &Ui) -> bool {
    ui.ctx().text_edit_focused() && ui.data(|data| data.get_temp(typing_id())) == Some(true)
}

/// Whether a dialog has the keys.
pub fn is_behind_a_dialog(ui: &Ui) -> bool {
    ui.memory(|memory| memory.top_modal_layer().is_some())
}

/// A labelled text that takes effect on Enter, or when the focus leaves it.
pub struct Field<'a> {
    pub label: &'a str,
    pub value: &'a str,
    pub hint: &'a str,
    /// The least width. The field grows with its text.
    pub width: f32,
    /// Whether to take the focus now, with all of the text selected.
    pub takes_focus: bool,
}

impl<'a> Field<'a> {
    pub fn new(label: &'a str, value: &'a str) -> Self {
        Self { label, value, hint: "", width: 96.0, takes_focus: false }
    }

    /// Returns the text that has been entered, if it is new.
    pub fn ui(self, ui: &mut Ui) -> Option<String> {
        let id = ui.scope_id().with((self.label, self.value));
        let mut typed: String = ui.data(|data| data.get_temp(id)).unwrap_or_else(|| self.value.to_owned());
        let (label_width, content) =
            (text_width(self.label, BODY) + 20.0, if typed.is_empty() { self.hint } else { &typed });
        let width = (text_width(content, BODY) + 26.0).max(self.width).min(ui.max_rect().width() - label_width);
        // In a wrapping row, a label stays with its field.
        let needed = label_width + width;
        if ui.layout().main_wrap && ui.available_size_before_wrap().x < needed {
            ui.end_row();
        }
        let label = ui.label(self.label);
        let mut field = TextEdit::singleline(&mut typed).id(id).desired_width(width).hint_text(self.hint).show(ui);
        let response = field.response.response.clone().labelled_by(label.id);
        if self.takes_focus {
            response.request_focus();
            field
                .state
                .cursor
                .set_char_range(Some(CCursorRange::two(CCursor::new(0), CCursor::new(typed.chars().count()))));
            field.state.store(ui.ctx(), id);
        }
        let is_new = typed != self.value;
        if response.has_focus() {
            ui.data_mut(|data| {
                data.insert_temp(id, typed);
                data.insert_temp(typing_id(), is_new);
            });
            return None;
        }
        ui.data_mut(|data| data.remove::<String>(id));
        (is_new && !ui.input(|input| input.key_pressed(egui::Key::Escape))).then_some(typed)
    }
}
