//! Everything about a run that a user can set.

use std::sync::Arc;

use super::Traffic;
use crate::supervision::Supervision;
use crate::world::World;

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub world: Arc<World>,
    pub supervision: Supervision,
    pub traffic: Traffic,
    pub seed: u64,
}

impl Setup {
    /// Whether one supervisor can carry on from this setup to `other`.
    pub fn is_supervised_as(&self, other: &Self) -> bool {
        self.supervision == other.supervision && self.world == other.world
    }
}
