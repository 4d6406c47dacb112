//! What the window needs of a kind of plant: its picture and its editor. Nothing here has a default.

use egui::Ui;

use crate::gui::draw::Figure;
use crate::gui::message::Outbox;
use crate::gui::shown::Shown;
use crate::gui::theme::Palette;
use crate::plant::Event;

pub trait Pictured {
    /// Whether the editor offers to change which events are controllable.
    const EDITS_CONTROL: bool;

    /// The plant's pane, with all that can be clicked in it.
    fn pane_ui(&self, shown: &Shown, ui: &mut Ui, out: &mut Outbox);

    /// The same picture, for a file.
    fn figure(&self, shown: &Shown, palette: &Palette) -> Figure;

    /// Everything that can be changed but the events' flags.
    fn editor_ui(&self, ui: &mut Ui, out: &mut Outbox);

    /// The event that a number key sends, from 1.
    fn numbered_event(&self, number: usize) -> Option<Event>;
}
