//! The supervisors that users can name, each with its own settings. The command line, RON, the window and sweeps all
//! read these descriptions, and know no supervisor by name.

mod chosen;
mod decentralised;
mod diagnosis;
mod ell;
mod fact;
mod fault_tolerant;
mod gu;
mod heymann_lin;
mod kind;
mod list;
mod lookahead;
mod rll;
mod search;
mod setting;
mod sites;
mod unfit;
mod ushio;
mod vlp_po;
mod vlp_s;

#[cfg(test)]
mod tests;

pub use chosen::{Choices, Supervision};
pub use fact::Fact;
pub use kind::{Basis, Kind, Memory};
pub use list::{ALL, all_settings, named};
pub use lookahead::VLP;
pub use setting::{ATTITUDE, MOST_COUNTED, Setting, SettingError, Value, WINDOW};
