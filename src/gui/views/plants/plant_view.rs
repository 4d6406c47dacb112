//! What the window needs from a kind of plant: its picture and its editor.

use egui::Ui;

use crate::base::Event;
use crate::gui::draw::page::Page;
use crate::gui::state::message::Outbox;
use crate::gui::state::view_context::ViewContext;
use crate::scenario::document::Description;

pub trait PlantView {
    /// Whether the editor offers to change which events are controllable.
    const EDITS_CONTROL: bool;

    /// The plant's pane, with all that can be clicked in it.
    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox);

    /// Adds the plant's picture and its key to `page`, above `bottom`.
    fn print(&self, shown: &ViewContext, page: &mut Page, bottom: f32);

    /// The editor of everything that can be changed, other than the events' flags.
    fn editor_ui(&self, written: &Description, ui: &mut Ui, out: &mut Outbox);

    /// The event that a number key sends, from 1.
    fn numbered_event(&self, number: usize) -> Option<Event>;
}
