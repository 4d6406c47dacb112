//! All that the Python package uses beyond the public library.

pub use super::call::{Call, Progress, Refusal};
pub use super::decisions::{Decided, Verdict};
pub use super::episodes::{Environment, Feature};
pub use super::flags::{Keyword, keywords};
pub use super::opened::{Built, Opened};
pub use super::runs::{Played, Playing};
pub use crate::sim::episode::{Feedback, Shield};
