//! A seeded run. The *supervisor* enables and disables, the *traffic* sends uncontrollable events, and the
//! *dispatcher* takes one of the enabled actions.

pub mod dispatchers;
pub mod episode;
pub mod history;
pub mod replay;
pub mod rewards;
pub mod risk;
pub mod run;
pub mod setup;
pub mod simulator;
pub mod snapshot;
pub mod starts;
pub mod status;
pub mod step;
pub mod supervisor_cache;
pub mod tally;
pub mod tick;
pub mod traffic;
pub mod traffic_settings;

#[cfg(test)]
mod tests;

pub use dispatchers::appraisal::{Appraisal, Appraised};
pub use dispatchers::estimates::{Channel, Reading};
pub use dispatchers::settings::{Dispatcher, DispatcherSettings};
pub use history::{History, MAX_TICKS, Unrecordable};
pub use replay::{Difference, Replay};
pub use rewards::Rewards;
pub use risk::{Risk, Sample};
pub use run::{Run, Tick};
pub use setup::Setup;
pub use simulator::{Outlook, Simulator};
pub use snapshot::Snapshot;
pub use status::{Incident, Status};
pub use step::{Actor, Step};
pub use tally::Tally;
pub use traffic_settings::{Rate, Traffic, TrafficKind};
