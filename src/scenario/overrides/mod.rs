//! Settings that are laid over a problem's own: by a file, a lesson's page, flags, a link, Python or the window.

pub mod declared;
mod figure;
mod set;
pub mod usage;

pub use declared::{RUN_SETTINGS, RunSetting};
pub use figure::{Figure, Slot};
pub use set::Overrides;
