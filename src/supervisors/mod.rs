//! The supervisors. The traits are here, each family of algorithms has a folder, and `registry` names them all.

pub mod decision;
pub mod evidence;
pub mod fork;
pub mod lookahead;
pub mod observation;
pub mod offline;
pub mod picture;
pub mod registry;
pub mod replayed;
pub mod supervise;
pub mod supervisor;
pub mod survey;
pub mod thread_bound;
pub mod unsupervised;

#[cfg(test)]
mod tests;

pub use decision::{ControlError, Decision, Subject};
pub use evidence::{Evidence, Reason};
pub use lookahead::descriptors::VLP;
pub use lookahead::follower::Lookahead;
pub use lookahead::oracle::{Oracle, Settling};
pub use lookahead::recursive::Recursive;
pub use lookahead::tree::Tree;
pub use lookahead::vlp::Vlp;
pub use observation::vlp_po::VlpPo;
pub use offline::follower::StateLookahead;
pub use offline::vlp_s::VlpS;
pub use registry::config::{SupervisorConfig, SupervisorSettings};
pub use registry::descriptor::{Basis, Descriptor, Family, Memory};
pub use registry::fact::Fact;
pub use registry::list::{ALL, all_settings, named};
pub use registry::setting::{ATTITUDE, MAX_COUNTED, Setting, SettingError, Value, WINDOW};
pub use supervise::Supervise;
pub use supervisor::Supervisor;
