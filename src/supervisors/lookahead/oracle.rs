//! Questions about costs that go beyond one decision.

use super::vlp::Vlp;
use crate::base::{Attitude, Cost, Ending, Event, Limits, Line, Meter, Plant, SearchError, plant, recurrence};

type Step<P> = (Event, <P as Plant>::State);

/// Answers questions about the costs of a plant's states, from records that it shares with its other users.
pub struct Oracle<'a, P: Plant> {
    pub plant: &'a P,
    pub vlp: &'a mut Vlp<P>,
    pub limits: &'a Limits,
}

/// The depth at which a cost stops being undecided, and the cost from there on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Settling {
    pub levels: u16,
    pub cost: Cost,
}

impl<P: Plant> Oracle<'_, P> {
    pub fn cost(&mut self, state: &P::State, levels: u16) -> Result<Cost, SearchError> {
        self.vlp.cost_on_same_plant(self.plant, state, levels, self.limits)
    }

    /// Whether `attitude` accepts `state`. The work is charged to a `meter` that many such questions share.
    pub fn accepts(
        &mut self,
        state: &P::State,
        levels: u16,
        attitude: Attitude,
        meter: &mut Meter,
    ) -> Result<bool, SearchError> {
        self.vlp.accepts(self.plant, state, levels, attitude, meter)
    }

    /// The least number of levels, up to `most`, at which the cost is ∞.
    pub fn lost_at(&mut self, state: &P::State, most: u16) -> Result<Option<u16>, SearchError> {
        self.vlp.settles_at(self.plant, state, Cost::Infinite, most, self.limits)
    }

    /// The least number of levels, up to `most`, at which the cost is 0.
    pub fn won_at(&mut self, state: &P::State, most: u16) -> Result<Option<u16>, SearchError> {
        self.vlp.settles_at(self.plant, state, Cost::Zero, most, self.limits)
    }

    pub fn settling(&mut self, state: &P::State, most: u16) -> Result<Option<Settling>, SearchError> {
        // Disproving one outcome to the full depth is dear, and needless if the other comes early.
        let mut depth = most.min(8);
        loop {
            if let Some(levels) = self.lost_at(state, depth)? {
                return Ok(Some(Settling { levels, cost: Cost::Infinite }));
            }
            if let Some(levels) = self.won_at(state, depth)? {
                return Ok(Some(Settling { levels, cost: Cost::Zero }));
            }
            if depth == most {
                return Ok(None);
            }
            depth = depth.saturating_mul(2).min(most);
        }
    }

    /// The line that gives `state` its cost. The side that gets its way does so as fast as it can, and the other
    /// holds out for as long as it can.
    pub fn line(&mut self, state: &P::State, mut levels: u16) -> Result<Line, SearchError> {
        let plant = self.plant;
        let cost = self.cost(state, levels)?;
        let (mut state, mut events) = (state.clone(), Vec::new());
        let ending = loop {
            if !plant.is_legal(&state) {
                break Ending::Illegal;
            }
            if levels == 0 {
                break Ending::Pending;
            }
            let steps = plant::steps(plant, &state);
            let needs_a_move = recurrence::needs_a_move_in(plant, &state, steps.iter().map(|&(event, _)| event));
            let (mut moves, others): (Vec<_>, Vec<_>) =
                steps.into_iter().partition(|&(event, _)| plant.alphabet().is_controllable(event));
            if !needs_a_move {
                if others.is_empty() {
                    break Ending::Safe;
                }
                moves.clear();
            } else if moves.is_empty() {
                break Ending::DeadEnd;
            }
            levels -= 1;
            let by_the_plant = self.pick(others, cost, levels, cost == Cost::Infinite)?;
            // The plant can get its way by an event of its own, or by leaving the supervisor to move.
            if by_the_plant.is_some() && !moves.is_empty() {
                let costs = moves.iter().map(|(_, target)| self.cost(target, levels)).collect::<Result<Vec<_>, _>>()?;
                moves.retain(|_| costs.iter().min() == Some(&cost));
            }
            let by_a_move = self.pick(moves, cost, levels, cost == Cost::Zero)?;
            let both = by_the_plant.into_iter().chain(by_a_move);
            let best = if cost == Cost::Zero {
                both.max_by_key(|(length, _)| *length)
            } else {
                both.min_by_key(|(length, _)| *length)
            };
            let (length, (event, target)) = best.expect("some child gives a node its cost");
            events.push(event);
            state = target;
            levels = length;
        };
        Ok(Line::new(events, ending))
    }

    /// Chooses among the `steps` whose targets have `cost`: the one that settles soonest if `hurries`, and otherwise
    /// the latest. Also returns the levels that it needs.
    fn pick(
        &mut self,
        steps: Vec<Step<P>>,
        cost: Cost,
        levels: u16,
        hurries: bool,
    ) -> Result<Option<(u16, Step<P>)>, SearchError> {
        let mut best: Option<(u16, _)> = None;
        for step in steps {
            let length = match cost {
                Cost::Infinite => self.lost_at(&step.1, levels)?,
                Cost::Zero => self.won_at(&step.1, levels)?,
                Cost::Undecided if best.is_some() => break,
                Cost::Undecided => (self.cost(&step.1, levels)? == cost).then_some(levels),
            };
            let beats = |length: &u16| {
                best.as_ref().is_none_or(|(other, _)| if hurries { length < other } else { length > other })
            };
            if let Some(length) = length.filter(beats) {
                best = Some((length, step));
            }
        }
        Ok(best)
    }
}
