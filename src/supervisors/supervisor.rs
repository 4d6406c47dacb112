//! The algorithms that need nothing but the present state.

use super::decision::Decision;
use crate::base::{Attitude, Limits, Plant, Position, SearchError, Window};

/// An algorithm that decides from the plant's true state.
pub trait Supervisor<P: Plant> {
    /// The control action at `position`, which need not be one that this supervisor would have allowed.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`. The supervisor stays usable.
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError>;
}
