//! A seeded run. The *supervisor* enables and disables, the *traffic* sends uncontrollable events, and the
//! *dispatcher* takes one of the enabled actions.

mod appraisal;
mod beliefs;
mod dispatcher;
mod dispatching;
mod history;
mod moment;
mod plan;
mod post;
mod rates;
mod replay;
pub mod risk;
mod run;
mod setup;
mod stakes;
mod status;
mod step;
pub mod sweep;
pub mod table;
mod tally;
mod tower;
mod traffic;
mod turn;

#[cfg(test)]
mod tests;

pub use appraisal::{Appraisal, Appraised};
pub use beliefs::{Channel, Reading};
pub use dispatching::{Dispatcher, Dispatching};
pub use history::{History, MOST_TICKS, Unrecordable};
pub use moment::Moment;
pub use rates::{Rate, Traffic, TrafficKind};
pub use replay::{Difference, Replay, replay};
pub use run::{Run, Tick};
pub use setup::Setup;
pub use stakes::Stakes;
pub use status::{Incident, Status};
pub use step::{Actor, Step};
pub use tally::Tally;
pub use tower::{Outlook, Tower};
