//! A seeded run. The *supervisor* enables and disables, the *traffic* sends uncontrollable events, and the
//! *dispatcher* takes one of the enabled actions.

mod dispatcher;
mod history;
mod post;
mod rates;
mod replay;
mod run;
mod setup;
mod status;
mod step;
pub mod sweep;
pub mod table;
mod tally;
mod tower;
mod traffic;

#[cfg(test)]
mod tests;

pub use history::{History, MOST_TICKS, Unrecordable};
pub use rates::{Rate, Traffic, TrafficKind};
pub use replay::{Difference, Replay, replay};
pub use run::{Run, Tick};
pub use setup::Setup;
pub use status::{Incident, Status};
pub use step::{Actor, Step};
pub use tally::Tally;
pub use tower::{Moment, Outlook, Tower};
