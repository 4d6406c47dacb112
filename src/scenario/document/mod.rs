//! What the author wrote. It is what is opened, edited, undone and saved, and resolving it gives what engines use.

pub mod component;
pub mod description;
mod event_lists;
pub mod merge;
pub mod rename;
pub mod rename_places;
pub mod resolve;
pub mod sizes;
pub mod to_model;
mod whole;

pub use component::Component;
pub use description::{Automata, Description, Kind};
pub use event_lists::{EventLists, Events, Names};
pub use sizes::Sizes;
pub use whole::{Document, LessonPage};
