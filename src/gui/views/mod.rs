//! The parts of the window. Each is given the state that it reads, posts messages, and changes nothing itself.

pub mod analysis;
pub mod banner;
pub mod canopy;
pub mod compare;
pub mod dialogs;
pub mod dispatcher;
pub mod glossary;
mod learning;
pub mod lesson;
mod lines;
pub mod menus;
pub mod model;
pub mod plot;
mod repairs;
pub mod settings;
pub mod strip;
mod sweep;
pub mod timeline;
pub mod toolbar;
mod traffic;
pub mod tree;
pub mod why;
pub mod widgets;
