//! An estimate shared out among agents. An event is active if any of them finds it so, and safe if all of them do.

use indexmap::IndexSet;
use rayon::prelude::*;

use super::safety::{Action, Safety, active_in};
use crate::limits::{Limits, SearchError, Work};
use crate::plant::Plant;

/// What one agent finds about its share, if the action is safe there.
pub struct Vote<S> {
    beyond: IndexSet<S>,
    is_safe: bool,
    active: Vec<bool>,
}

type Votes<S> = Result<Vec<Vote<S>>, SearchError>;
/// A way of asking every agent about one action.
pub type Poll<P> = fn(&P, &mut [Safety<P>], &IndexSet<<P as Plant>::State>, &Action) -> Votes<<P as Plant>::State>;

fn vote<P: Plant>(
    plant: &P,
    agent: &mut Safety<P>,
    [place, agents]: [usize; 2],
    reach: &IndexSet<P::State>,
    action: &Action,
) -> Result<Vote<P::State>, SearchError> {
    let share = &reach[reach.len() * place / agents..reach.len() * (place + 1) / agents];
    let beyond = agent.unseen_beyond(reach, share, action)?;
    let is_safe = agent.stays_safe(share.iter().chain(&beyond), action)?;
    Ok(Vote { active: active_in(plant, share.iter().chain(&beyond)), beyond, is_safe })
}

pub fn in_turn<P: Plant>(
    plant: &P,
    agents: &mut [Safety<P>],
    reach: &IndexSet<P::State>,
    action: &Action,
) -> Votes<P::State> {
    let count = agents.len();
    agents.iter_mut().enumerate().map(|(place, agent)| vote(plant, agent, [place, count], reach, action)).collect()
}

pub fn on_threads<P: Plant<State: Send + Sync> + Sync>(
    plant: &P,
    agents: &mut [Safety<P>],
    reach: &IndexSet<P::State>,
    action: &Action,
) -> Votes<P::State> {
    let count = agents.len();
    agents.par_iter_mut().enumerate().map(|(place, agent)| vote(plant, agent, [place, count], reach, action)).collect()
}

pub struct Team<'a, P: Plant> {
    plant: &'a P,
    agents: Vec<Safety<'a, P>>,
    poll: Poll<P>,
    /// Where the plant may get to unseen, under the last action adopted.
    pub reach: IndexSet<P::State>,
    /// By event, whether it is active anywhere in that.
    pub active: Vec<bool>,
}

impl<'a, P: Plant> Team<'a, P> {
    pub fn new(
        plant: &'a P,
        entered: IndexSet<P::State>,
        (agents, poll): (usize, Poll<P>),
        limits: &'a Limits,
    ) -> Self {
        Self {
            plant,
            agents: (0..agents).map(|_| Safety::new(plant, limits)).collect(),
            poll,
            reach: entered,
            active: Vec::new(),
        }
    }

    /// Returns whether `action` is safe. It is adopted if so, and the first is adopted in any case.
    pub fn propose(&mut self, action: &Action, is_the_first: bool) -> Result<bool, SearchError> {
        let votes = (self.poll)(self.plant, &mut self.agents, &self.reach, action)?;
        let is_safe = votes.iter().all(|vote| vote.is_safe);
        if is_safe || is_the_first {
            self.active = self
                .plant
                .alphabet()
                .events()
                .map(|event| votes.iter().any(|vote| vote.active[event.index()]))
                .collect();
            self.reach.extend(votes.into_iter().flat_map(|vote| vote.beyond));
        }
        Ok(is_safe)
    }

    pub fn leader(&mut self) -> &mut Safety<'a, P> {
        &mut self.agents[0]
    }

    pub fn work(&self) -> Work {
        let each = self.agents.iter().map(|agent| agent.meter.work);
        each.fold(Work::default(), |sum, work| Work {
            examined: sum.examined + work.examined,
            reused: sum.reused + work.reused,
        })
    }
}
