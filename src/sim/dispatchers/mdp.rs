//! The closed loop as a Markov decision process: its chances and rewards as one dispatcher sees them, and one step of
//! its value recurrence.

use super::closed_loop::{ClosedLoop, Edge, NodeId};
use super::estimates::Estimates;
use super::settings::Dispatcher;
use crate::base::{Event, Plant, SearchError, plant};
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::sim::status::Status;
use crate::sim::traffic;
use crate::supervisors::Oracle;

/// The closed loop, with the chances and rewards that one dispatcher takes it to have.
pub struct Mdp<'a, 'b> {
    pub setup: &'a Setup,
    pub estimates: &'a Estimates,
    pub oracle: &'a mut Oracle<'b, World>,
    pub graph: &'a mut ClosedLoop,
    /// The step models, which must be dropped when the setup or the estimates change.
    pub models: &'a mut StepModels,
}

/// The step model of each shape that has been met, with all their numbers in one list.
#[derive(Default)]
pub struct StepModels {
    by_shape: Vec<Option<StepModel>>,
    numbers: Vec<f64>,
}

impl StepModels {
    pub fn clear(&mut self) {
        self.by_shape.clear();
        self.numbers.clear();
    }
}

/// The rewards and chances of one tick, in every state of one shape.
#[derive(Clone, Copy)]
pub struct StepModel {
    /// The state's value with no ticks left, or its value for good if it is an incident.
    pub final_value: f64,
    pub is_incident: bool,
    /// Where its numbers begin: a reward for each edge, and then a chance for each uncontrollable edge.
    first: usize,
    edges: usize,
    uncontrollable: usize,
    /// What waiting costs on this tick.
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
            Dispatcher::Learning => self.estimates.reward(self.setup, event),
            _ => self.setup.rewards.reward(&self.setup.world, state, event),
        }
    }

    #[inline]
    pub fn model(&mut self, id: NodeId) -> Result<StepModel, SearchError> {
        let number = self.graph.shape_number(id, self.oracle)?;
        if let Some(&Some(model)) = self.models.by_shape.get(number) {
            return Ok(model);
        }
        let model = self.build_model(number)?;
        self.models.by_shape.resize(self.models.by_shape.len().max(number + 1), None);
        self.models.by_shape[number] = Some(model);
        Ok(model)
    }

    #[inline(never)]
    fn build_model(&mut self, number: usize) -> Result<StepModel, SearchError> {
        self.oracle.limits.monitor.check()?;
        let (setup, (shape, state)) = (self.setup, self.graph.shape(number));
        let uncontrollable: Vec<Event> = shape.edges[..shape.uncontrollable].iter().map(|edge| edge.event).collect();
        let chances = match setup.dispatching.dispatcher {
            Dispatcher::WorstCase => vec![0.0; uncontrollable.len()],
            Dispatcher::Learning => self.estimates.chances(setup, state, &uncontrollable),
            _ => {
                let mut possible = plant::steps(&*setup.world, state);
                possible.retain(|(event, _)| uncontrollable.contains(event));
                traffic::chances(setup, state, &possible, self.oracle)?
            }
        };
        let reward =
            |&Edge { event, is_legal, cost_bits, .. }| self.reward(state, event, is_legal) - f64::from_bits(cost_bits);
        let rewards: Vec<f64> = shape.edges.iter().map(reward).collect();
        let first = self.models.numbers.len();
        self.models.numbers.extend(rewards.into_iter().chain(chances));
        Ok(StepModel {
            final_value: if shape.is_incident() { -setup.rewards.penalty } else { 0.0 },
            is_incident: shape.is_incident(),
            first,
            edges: shape.edges.len(),
            uncontrollable: shape.uncontrollable,
            cost: setup.rewards.waiting_cost * f64::from(shape.away),
            is_finished: shape.status == Status::Finished,
        })
    }

    /// The value of a node that is no incident, given what each node is worth a tick `later`.
    #[inline]
    pub fn step(
        &mut self,
        id: NodeId,
        model: StepModel,
        mut later: impl FnMut(&mut Self, NodeId) -> Result<f64, SearchError>,
    ) -> Result<f64, SearchError> {
        let (discount, uncontrollable) = (self.discount(), model.uncontrollable);
        let mut worth = |this: &mut Self, edge: Option<usize>| {
            let (reward, target) = match edge {
                Some(edge) => (this.models.numbers[model.first + edge], this.graph.target(id, edge)?),
                None if model.is_finished => (0.0, this.graph.id(this.setup.world.start())?),
                None => (0.0, id),
            };
            Ok::<_, SearchError>(reward + discount * later(this, target)?)
        };
        let mut best: Option<f64> = None;
        for edge in uncontrollable..model.edges {
            best = Some(worth(self, Some(edge))?.max(best.unwrap_or(f64::MIN)));
        }
        if self.is_worst_case() {
            for edge in 0..uncontrollable {
                best = Some(worth(self, Some(edge))?.min(best.unwrap_or(f64::MAX)));
            }
            return Ok(best.unwrap_or(0.0) - model.cost);
        }
        // The traffic goes first, and the best move is made if it sends nothing.
        let (mut sum, mut quiet) = (0.0, 1.0);
        for edge in 0..uncontrollable {
            let chance = self.models.numbers[model.first + model.edges + edge];
            if chance > 0.0 {
                sum += chance * worth(self, Some(edge))?;
                quiet -= chance;
            }
        }
        Ok(sum + quiet * best.map_or_else(|| worth(self, None), Ok)? - model.cost)
    }
}
