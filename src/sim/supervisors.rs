//! One of each algorithm, so that a run can change between them and each keeps what it has learnt.

use super::{Algorithm, Supervision};
use crate::limits::{Limits, SearchError};
use crate::plant::{Event, Position};
use crate::supervisor::{Decision, Recursive, Supervisor, Tree, Vlp, VlpPo, VlpS};
use crate::world::{State, World};

#[derive(Default)]
pub struct Supervisors {
    pub vlp: Vlp<World>,
    recursive: Recursive<World>,
    vlp_s: VlpS<World>,
    offline: VlpS<World>,
    /// `None` at the start of a trace.
    vlp_po: Option<VlpPo<World>>,
}

impl Supervisors {
    /// For VLP-PO, `position` must be where the observed events have led.
    pub fn decide(
        &mut self,
        world: &World,
        supervision: &Supervision,
        position: &Position<State>,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        let &Supervision { attitude, window, .. } = supervision;
        match supervision.algorithm {
            Algorithm::Tree => Tree.decide(world, position, attitude, window, limits),
            Algorithm::Recursive => self.recursive.decide(world, position, attitude, window, limits),
            Algorithm::Vlp => self.vlp.decide(world, position, attitude, window, limits),
            Algorithm::VlpS => {
                let vlp_s = if supervision.is_offline() { &mut self.offline } else { &mut self.vlp_s };
                vlp_s.decide(world, position, attitude, window, &limits.or_budget(world.state_budget()))
            }
            Algorithm::VlpPo => self.observer(world, supervision).decide(world, limits),
        }
    }

    pub fn observe(
        &mut self,
        world: &World,
        supervision: &Supervision,
        events: &[Event],
        limits: &Limits,
    ) -> Result<(), SearchError> {
        if supervision.algorithm != Algorithm::VlpPo {
            return Ok(());
        }
        let observer = self.observer(world, supervision);
        events.iter().try_for_each(|&event| observer.observe(world, event, limits))
    }

    /// The trace is empty again.
    pub fn restart(&mut self) {
        self.vlp_po = None;
    }

    /// Drops all that could make an answer depend on earlier questions.
    pub fn forget_the_run(&mut self) {
        self.restart();
        self.vlp_s = VlpS::default();
    }

    /// Where VLP-PO thinks that the plant may be.
    pub fn estimate(&self) -> Vec<State> {
        self.vlp_po.iter().flat_map(VlpPo::estimate).cloned().collect()
    }

    fn observer(&mut self, world: &World, supervision: &Supervision) -> &mut VlpPo<World> {
        self.vlp_po.get_or_insert_with(|| VlpPo::new(world, &supervision.priority))
    }
}
