//! What the editor shows, and what can be asked of it. The drawing itself belongs to the session.

use crate::scenario::drawing::airspace_edits::Piece;
use crate::scenario::drawing::{Edit, Spot};

#[derive(Clone, Copy, Debug, Default)]
pub struct EditorView {
    /// What a click on an empty square puts there.
    pub piece: Piece,
    pub selected: Spot,
    /// The index of the component on show.
    pub component: usize,
    /// Whether the selection has just been made, so that typing should name it.
    pub is_naming: bool,
    /// The optimist's least valid window before the last edit, if it was known.
    pub earlier_window: Option<u32>,
}

#[derive(Clone, Debug)]
pub enum Editing {
    Begin,
    End,
    Edit(Edit),
    Undo,
    Redo,
    Piece(Piece),
    Select(Spot),
    /// Goes on with what was waiting for an answer about an unsaved drawing, and gives the drawing up.
    Discard,
    /// Opens the drawing that an earlier launch left unsaved.
    Recover,
    DiscardRecovered,
}
