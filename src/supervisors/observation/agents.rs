//! An estimate shared out among agents. An event is active if any of them finds it so, and safe if all of them do.

use crate::platform;
use indexmap::IndexSet;
use indexmap::set::Slice;

use super::safety::Action;
use crate::base::{Meter, Plant, SearchError};

/// The most states that each agent takes before they all pool what they have found, so that little is found twice.
const SHARE: usize = 2048;

/// What the agents are asked about some states.
pub struct Round<'a, P: Plant> {
    team: &'a Team<'a, P>,
    states: &'a Slice<P::State>,
    /// The control action in force. It is `None` once something has been observed, since the action can then be changed
    /// and only uncontrollable events count.
    action: Option<&'a Action>,
}

/// What one agent finds about its share.
pub struct Vote<S> {
    is_safe: bool,
    active: Vec<bool>,
    /// The new states that the share leads to before any observation.
    unseen: IndexSet<S>,
    /// The new states that the share leads to after an observation.
    seen: IndexSet<S>,
}

impl<P: Plant> Round<'_, P> {
    fn vote(&self, agent: usize) -> Vote<P::State> {
        let Team { plant, agents, reach, beyond, .. } = self.team;
        let alphabet = plant.alphabet();
        let edge = |agent: usize| self.states.len() * agent / agents.count;
        let active = vec![false; alphabet.events().len()];
        let mut vote = Vote { is_safe: true, active, unseen: IndexSet::default(), seen: IndexSet::default() };
        for state in &self.states[edge(agent)..edge(agent + 1)] {
            let is_legal = plant.is_legal(state);
            vote.is_safe &= is_legal;
            plant.successors(state, |event, target| {
                vote.active[event.index()] |= alphabet.occurrence(event).is_some();
                let may_come = self.action.map_or(!alphabet.is_controllable(event), |action| action.enables(event));
                if !is_legal || !may_come || reach.contains(&target) {
                    return;
                }
                vote.is_safe &= plant.is_legal(&target);
                if self.action.is_some() && !alphabet.is_observable(event) {
                    vote.unseen.insert(target);
                } else if !beyond.contains(&target) {
                    vote.seen.insert(target);
                }
            });
        }
        vote
    }
}

/// How many agents there are, and how they are asked.
pub struct Agents<P: Plant> {
    count: usize,
    poll: fn(&Round<P>) -> Vec<Vote<P::State>>,
}

impl<P: Plant> Agents<P> {
    pub fn alone() -> Self {
        Self { count: 1, poll: |round| vec![round.vote(0)] }
    }

    pub fn on_threads(count: usize) -> Self
    where
        P: Sync,
        P::State: Send + Sync,
    {
        Self {
            count,
            poll: |round| {
                platform::map_on_shared_pool(round.team.agents.count, |agent| round.vote(agent)).into_iter().collect()
            },
        }
    }
}

impl<P: Plant> Clone for Agents<P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: Plant> Copy for Agents<P> {}

/// The agents, with what they know in common during one decision.
pub struct Team<'a, P: Plant> {
    plant: &'a P,
    agents: Agents<P>,
    /// The states that the plant may get to unseen, under the last action adopted.
    pub reach: IndexSet<P::State>,
    /// By event, whether it is active anywhere in that.
    pub active: Vec<bool>,
    /// The states that the next observation, and then uncontrollable events, may lead to.
    beyond: IndexSet<P::State>,
}

impl<'a, P: Plant> Team<'a, P> {
    pub fn new(plant: &'a P, entered: IndexSet<P::State>, agents: Agents<P>) -> Self {
        Self { plant, agents, reach: entered, active: Vec::new(), beyond: IndexSet::default() }
    }

    /// Adopts `action` whether or not it is safe, and returns whether it is.
    pub fn adopt(&mut self, action: &Action, meter: &mut Meter) -> Result<bool, SearchError> {
        let checked = self.beyond.len();
        let is_safe;
        (is_safe, self.active) = self.follow_unseen(action, Persistence::ToTheEnd, meter)?;
        Ok(is_safe && self.follow_forced(checked, meter)?)
    }

    /// Adopts `action` if it is safe, and returns whether it is. It must enable all that the last one did.
    pub fn propose(&mut self, action: &Action, meter: &mut Meter) -> Result<bool, SearchError> {
        let (reached, checked) = (self.reach.len(), self.beyond.len());
        let (is_safe_unseen, active) = self.follow_unseen(action, Persistence::UntilUnsafe, meter)?;
        let is_safe = is_safe_unseen && self.follow_forced(checked, meter)?;
        if is_safe {
            self.active = active;
        } else {
            self.reach.truncate(reached);
            self.beyond.truncate(checked);
        }
        Ok(is_safe)
    }

    /// Grows the reach under `action`. Returns whether no rule is broken up to the next observation, and what is active.
    fn follow_unseen(
        &mut self,
        action: &Action,
        persistence: Persistence,
        meter: &mut Meter,
    ) -> Result<(bool, Vec<bool>), SearchError> {
        let (mut is_safe, mut active, mut next) = (true, vec![false; self.plant.alphabet().events().len()], 0);
        while next < self.reach.len() && (is_safe || persistence == Persistence::ToTheEnd) {
            for vote in self.ask(&self.reach, &mut next, Some(action), meter)? {
                is_safe &= vote.is_safe;
                active.iter_mut().zip(vote.active).for_each(|(anywhere, here)| *anywhere |= here);
                self.reach.extend(vote.unseen);
                self.beyond.extend(vote.seen);
            }
        }
        Ok((is_safe, active))
    }

    /// Whether no rule can be broken by uncontrollable events, from the states beyond the reach from `next` on.
    fn follow_forced(&mut self, mut next: usize, meter: &mut Meter) -> Result<bool, SearchError> {
        while next < self.beyond.len() {
            for vote in self.ask(&self.beyond, &mut next, None, meter)? {
                if !vote.is_safe {
                    return Ok(false);
                }
                self.beyond.extend(vote.seen);
            }
        }
        Ok(true)
    }

    /// Shares out one round of `states`, from `next` on, and moves `next` past it.
    fn ask(
        &self,
        states: &IndexSet<P::State>,
        next: &mut usize,
        action: Option<&Action>,
        meter: &mut Meter,
    ) -> Result<Vec<Vote<P::State>>, SearchError> {
        let states = &states[*next..states.len().min(*next + SHARE * self.agents.count)];
        *next += states.len();
        states.iter().try_for_each(|_| meter.examine())?;
        Ok((self.agents.poll)(&Round { team: self, states, action }))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Persistence {
    UntilUnsafe,
    ToTheEnd,
}
