//! What the window shows, as plain data.

pub mod alarm;
pub mod dialog;
pub mod editor;
pub mod exercise;
pub mod guide;
pub mod message;
pub mod notice;
pub mod playback;
pub mod preferences;
pub mod progress;
pub mod session;
mod session_document;
mod session_exercise;
pub mod subject;
pub mod view_context;
pub mod view_state;
