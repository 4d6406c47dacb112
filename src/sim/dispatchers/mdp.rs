//! What a dispatcher takes the chances and rewards to be, and one step of its recurrence.

use std::rc::Rc;

use super::closed_loop::{ClosedLoop, Edge, NodeId};
use super::estimates::Estimates;
use super::settings::Dispatcher;
use crate::base::{Event, Plant, SearchError, plant};
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::sim::status::Status;
use crate::sim::traffic;
use crate::supervisors::Oracle;

/// The closed loop, as one dispatcher sees it.
pub struct Mdp<'a, 'b> {
    pub setup: &'a Setup,
    pub estimates: &'a Estimates,
    pub oracle: &'a mut Oracle<'b, World>,
    pub graph: &'a mut ClosedLoop,
    /// By shape. They must be dropped when the setup or the beliefs change.
    pub models: &'a mut Vec<Option<Rc<StepModel>>>,
}

/// Those of one shape.
pub struct StepModel {
    /// With no ticks left, or at an incident.
    pub final_value: f64,
    pub is_incident: bool,
    /// For each edge.
    rewards: Vec<f64>,
    /// For each uncontrollable edge.
    chances: Vec<f64>,
    cost: f64,
    /// Whether a tick starts the plant afresh.
    is_finished: bool,
}

impl Mdp<'_, '_> {
    fn is_worst_case(&self) -> bool {
        self.setup.dispatching.dispatcher == Dispatcher::WorstCase
    }

    pub fn discount(&self) -> f64 {
        if self.is_worst_case() { 1.0 } else { self.setup.rewards.discount }
    }

    pub fn reward(&self, state: &State, event: Event, is_legal: bool) -> f64 {
        match self.setup.dispatching.dispatcher {
            _ if !is_legal => 0.0,
            Dispatcher::Learning => self.estimates.reward(&self.setup.world, event),
            _ => self.setup.rewards.reward(&self.setup.world, state, event),
        }
    }

    #[inline]
    pub fn models(&mut self, id: NodeId) -> Result<&Rc<StepModel>, SearchError> {
        let number = self.graph.shape_number(id, self.oracle)?;
        if !matches!(self.models.get(number), Some(Some(_))) {
            let models = Rc::new(self.build_model(number)?);
            self.models.resize(self.models.len().max(number + 1), None);
            self.models[number] = Some(models);
        }
        Ok(self.models[number].as_ref().expect("it has just been priced"))
    }

    #[inline(never)]
    fn build_model(&mut self, number: usize) -> Result<StepModel, SearchError> {
        self.oracle.limits.monitor.check()?;
        let (setup, (shape, state)) = (self.setup, self.graph.shape(number));
        let uncontrollable: Vec<Event> = shape.edges[..shape.uncontrollable].iter().map(|edge| edge.event).collect();
        let chances = match setup.dispatching.dispatcher {
            Dispatcher::WorstCase => vec![0.0; uncontrollable.len()],
            Dispatcher::Learning => {
                self.estimates.chances(setup, state, &uncontrollable).into_iter().map(|(_, chance)| chance).collect()
            }
            _ => {
                let mut possible = plant::steps(&*setup.world, state);
                possible.retain(|(event, _)| uncontrollable.contains(event));
                traffic::chances(setup, state, &possible, self.oracle)?
            }
        };
        Ok(StepModel {
            final_value: if shape.is_incident() { -setup.rewards.penalty } else { 0.0 },
            is_incident: shape.is_incident(),
            rewards: shape
                .edges
                .iter()
                .map(|&Edge { event, is_legal, cost_bits, .. }| {
                    self.reward(state, event, is_legal) - f64::from_bits(cost_bits)
                })
                .collect(),
            chances,
            cost: setup.rewards.waiting_cost * f64::from(shape.away),
            is_finished: shape.status == Status::Finished,
        })
    }

    /// The value of a node that is no incident, given what each node is worth a tick `later`.
    #[inline]
    pub fn step(
        &mut self,
        id: NodeId,
        models: &StepModel,
        mut later: impl FnMut(&mut Self, NodeId) -> Result<f64, SearchError>,
    ) -> Result<f64, SearchError> {
        let (discount, uncontrollable) = (self.discount(), models.chances.len());
        let mut worth = |this: &mut Self, edge: Option<usize>| {
            let (reward, target) = match edge {
                Some(edge) => (models.rewards[edge], this.graph.target(id, edge)?),
                None if models.is_finished => (0.0, this.graph.id(this.setup.world.start())?),
                None => (0.0, id),
            };
            Ok::<_, SearchError>(reward + discount * later(this, target)?)
        };
        let mut best: Option<f64> = None;
        for edge in uncontrollable..models.rewards.len() {
            best = Some(worth(self, Some(edge))?.max(best.unwrap_or(f64::MIN)));
        }
        if self.is_worst_case() {
            for edge in 0..uncontrollable {
                best = Some(worth(self, Some(edge))?.min(best.unwrap_or(f64::MAX)));
            }
            return Ok(best.unwrap_or(0.0) - models.cost);
        }
        // The traffic goes first, and the best move is made if it sends nothing.
        let (mut sum, mut quiet) = (0.0, 1.0);
        for (edge, &chance) in models.chances.iter().enumerate().filter(|&(_, &chance)| chance > 0.0) {
            (sum, quiet) = (sum + chance * worth(self, Some(edge))?, quiet - chance);
        }
        Ok(sum + quiet * best.map_or_else(|| worth(self, None), Ok)? - models.cost)
    }
}
