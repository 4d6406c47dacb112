//! The parts of the window. Each is given the state that it reads, posts messages, and changes nothing itself.

pub mod analysis;
pub mod banner;
pub mod compare;
pub mod deciding_lines;
pub mod dialogs;
pub mod dispatcher;
pub mod editor;
pub mod glossary;
pub mod keys;
pub mod learning;
pub mod lesson;
pub mod menus;
pub mod model;
pub mod plants;
pub mod plot;
pub mod repairs;
pub mod settings;
pub mod strip;
pub mod sweep;
pub mod timeline;
pub mod toolbar;
pub mod traffic;
pub mod tree;
pub mod whole_tree;
pub mod why;
pub mod widgets;
