//! The supervisors that users can name, each with its own settings. The command line, RON, the window and sweeps all
//! read these descriptions, and know no supervisor by name.

mod chosen;
mod kind;
mod list;
mod lookahead;
mod setting;
mod vlp_po;
mod vlp_s;

pub use chosen::{Choices, Supervision};
pub use kind::{Basis, Kind, Memory};
pub use list::{ALL, all_settings, named};
pub use lookahead::VLP;
pub use setting::{ATTITUDE, Setting, SettingError, Value, WINDOW};
