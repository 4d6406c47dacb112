//! What a dispatcher takes the chances and rewards to be, and one step of its recurrence.

use std::rc::Rc;

use super::closed_loop::{ClosedLoop, Edge, NodeId};
use super::estimates::Beliefs;
use super::settings::Dispatcher;
use crate::base::{Event, Plant, SearchError, plant};
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::sim::status::Status;
use crate::sim::traffic;
use crate::supervisors::Oracle;

/// The closed loop, as one dispatcher sees it.
pub struct Prospect<'a, 'b> {
    pub setup: &'a Setup,
    pub beliefs: &'a Beliefs,
    pub oracle: &'a mut Oracle<'b, World>,
    pub graph: &'a mut ClosedLoop,
    /// By shape. They must be dropped when the setup or the beliefs change.
    pub prices: &'a mut Vec<Option<Rc<Prices>>>,
}

/// Those of one shape.
pub struct Prices {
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

impl Prospect<'_, '_> {
    fn is_worst_case(&self) -> bool {
        self.setup.dispatching.dispatcher == Dispatcher::WorstCase
    }

    pub fn discount(&self) -> f64 {
        if self.is_worst_case() { 1.0 } else { self.setup.stakes.discount }
    }

    pub fn reward(&self, state: &State, event: Event, is_legal: bool) -> f64 {
        match self.setup.dispatching.dispatcher {
            _ if !is_legal => 0.0,
            Dispatcher::Learning => self.beliefs.reward(&self.setup.world, event),
            _ => self.setup.stakes.reward(&self.setup.world, state, event),
        }
    }

    #[inline]
    pub fn prices(&mut self, id: NodeId) -> Result<&Rc<Prices>, SearchError> {
        let number = self.graph.shape_number(id, self.oracle)?;
        if !matches!(self.prices.get(number), Some(Some(_))) {
            let prices = Rc::new(self.price(number)?);
            self.prices.resize(self.prices.len().max(number + 1), None);
            self.prices[number] = Some(prices);
        }
        Ok(self.prices[number].as_ref().expect("it has just been priced"))
    }

    #[inline(never)]
    fn price(&mut self, number: usize) -> Result<Prices, SearchError> {
        self.oracle.limits.monitor.check()?;
        let (setup, (shape, state)) = (self.setup, self.graph.shape(number));
        let news: Vec<Event> = shape.edges[..shape.news].iter().map(|edge| edge.event).collect();
        let chances = match setup.dispatching.dispatcher {
            Dispatcher::WorstCase => vec![0.0; news.len()],
            Dispatcher::Learning => {
                self.beliefs.chances(setup, state, &news).into_iter().map(|(_, chance)| chance).collect()
            }
            _ => {
                let mut possible = plant::steps(&*setup.world, state);
                possible.retain(|(event, _)| news.contains(event));
                traffic::chances(setup, state, &possible, self.oracle)?
            }
        };
        Ok(Prices {
            final_value: if shape.is_incident() { -setup.stakes.penalty } else { 0.0 },
            is_incident: shape.is_incident(),
            rewards: shape
                .edges
                .iter()
                .map(|&Edge { event, is_legal, cost_bits, .. }| {
                    self.reward(state, event, is_legal) - f64::from_bits(cost_bits)
                })
                .collect(),
            chances,
            cost: setup.stakes.waiting_cost * f64::from(shape.away),
            is_finished: shape.status == Status::Finished,
        })
    }

    /// The value of a node that is no incident, given what each node is worth a tick `later`.
    #[inline]
    pub fn step(
        &mut self,
        id: NodeId,
        prices: &Prices,
        mut later: impl FnMut(&mut Self, NodeId) -> Result<f64, SearchError>,
    ) -> Result<f64, SearchError> {
        let (discount, news) = (self.discount(), prices.chances.len());
        let mut worth = |this: &mut Self, edge: Option<usize>| {
            let (reward, target) = match edge {
                Some(edge) => (prices.rewards[edge], this.graph.target(id, edge)?),
                None if prices.is_finished => (0.0, this.graph.id(this.setup.world.start())?),
                None => (0.0, id),
            };
            Ok::<_, SearchError>(reward + discount * later(this, target)?)
        };
        let mut best: Option<f64> = None;
        for edge in news..prices.rewards.len() {
            best = Some(worth(self, Some(edge))?.max(best.unwrap_or(f64::MIN)));
        }
        if self.is_worst_case() {
            for edge in 0..news {
                best = Some(worth(self, Some(edge))?.min(best.unwrap_or(f64::MAX)));
            }
            return Ok(best.unwrap_or(0.0) - prices.cost);
        }
        // The traffic goes first, and the best move is made if it sends nothing.
        let (mut sum, mut quiet) = (0.0, 1.0);
        for (edge, &chance) in prices.chances.iter().enumerate().filter(|&(_, &chance)| chance > 0.0) {
            (sum, quiet) = (sum + chance * worth(self, Some(edge))?, quiet - chance);
        }
        Ok(sum + quiet * best.map_or_else(|| worth(self, None), Ok)? - prices.cost)
    }
}
