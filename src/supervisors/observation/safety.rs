//! Safety under partial observation: what may happen unseen, and whether a rule can then be broken.

use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};

use crate::base::reach::BreadthFirst;
use crate::base::{Alphabet, Event, Limits, Meter, Plant, Position, SearchError, Unit, budgets, plant};
use crate::supervisors::decision::Decision;
use crate::supervisors::picture::{Estimate, MoveFate};

/// A control action: for each event, whether it is enabled.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Action(Vec<bool>);

impl Action {
    /// The action that enables every uncontrollable event, and the events in `also`.
    pub fn of(alphabet: &Alphabet, also: &[Event]) -> Self {
        let mut action = Self(alphabet.events().map(|event| !alphabet.is_controllable(event)).collect());
        also.iter().for_each(|&event| action.set(event, true));
        action
    }

    pub fn enables(&self, event: Event) -> bool {
        event.outcome().is_some() || self.0[event.index()]
    }

    pub fn set(&mut self, event: Event, is_enabled: bool) {
        self.0[event.index()] = is_enabled;
    }
}

/// For each event, whether it is active in any of `states`.
pub fn active_in<'a, P: Plant<State: 'a>>(plant: &P, states: impl IntoIterator<Item = &'a P::State>) -> Vec<bool> {
    let mut active = vec![false; plant.alphabet().events().len()];
    for state in states {
        plant.successors(state, |step, _| active[step.index()] |= plant.alphabet().occurrence(step).is_some());
    }
    active
}

/// The decision that keeps to the rules when every event is seen. It ignores marking.
pub fn in_full_view<P: Plant>(plant: &P, state: &P::State, limits: &Limits) -> Result<Decision, SearchError> {
    let mut safety = Safety::new(plant, limits);
    let is_safe = safety.is_safe(state.clone())?;
    Decision::from_verdicts(plant, &Position::at(state.clone()), is_safe, |_, target| safety.is_safe(target.clone()))
}

/// A string that breaks a rule, and the state in which it begins.
pub type Breach<S> = (S, Vec<Event>);

/// The searches of one decision.
pub struct Safety<'a, P: Plant> {
    plant: &'a P,
    safe: HashMap<P::State, bool>,
    pub meter: Meter<'a>,
}

impl<'a, P: Plant> Safety<'a, P> {
    pub fn new(plant: &'a P, limits: &'a Limits) -> Self {
        Self { plant, safe: HashMap::new(), meter: limits.meter(budgets::STATE_ESTIMATE, Unit::States) }
    }

    /// `states`, and what they lead to by events that `follow` accepts.
    fn closure(
        &mut self,
        states: IndexSet<P::State>,
        follow: impl Fn(Event) -> bool,
    ) -> Result<IndexSet<P::State>, SearchError> {
        let mut search = BreadthFirst::from(states);
        while let Some(state) = search.next() {
            self.meter.examine()?;
            if self.plant.is_legal(&state) {
                self.plant.successors(&state, |event, target| {
                    if follow(event) {
                        search.add(event, target);
                    }
                });
            }
        }
        Ok(search.into_nodes().collect())
    }

    /// The events that Heymann and Lin disable, each with a state in which it is unsafe. An event is risky if it leads
    /// to an unsafe state from anywhere that `states` lead to by safe unobservable events, enabled or not.
    pub fn risky_events(&mut self, states: IndexSet<P::State>) -> Result<IndexMap<Event, P::State>, SearchError> {
        let mut risky = IndexMap::new();
        let mut search = BreadthFirst::from(states);
        while let Some(state) = search.next() {
            for (event, target) in plant::steps(self.plant, &state) {
                if !self.is_safe(target.clone())? {
                    risky.entry(event).or_insert(state.clone());
                } else if !self.plant.alphabet().is_observable(event) {
                    search.add(event, target);
                }
            }
        }
        Ok(risky)
    }

    pub fn unseen_reach(
        &mut self,
        from: IndexSet<P::State>,
        action: &Action,
    ) -> Result<IndexSet<P::State>, SearchError> {
        let alphabet = self.plant.alphabet();
        self.closure(from, |event| action.enables(event) && !alphabet.is_observable(event))
    }

    /// Whether no uncontrollable path leads from any of `states` to an illegal one.
    pub fn are_all_safe(&mut self, states: IndexSet<P::State>) -> Result<bool, SearchError> {
        let plant = self.plant;
        let forced = self.closure(states, |event| !plant.alphabet().is_controllable(event))?;
        let safe = forced.iter().all(|state| plant.is_legal(state));
        if safe {
            self.safe.extend(forced.into_iter().map(|state| (state, true)));
        }
        Ok(safe)
    }

    /// Whether no uncontrollable path leads from `state` to an illegal one. Answers are remembered.
    pub fn is_safe(&mut self, state: P::State) -> Result<bool, SearchError> {
        if let Some(&safe) = self.safe.get(&state) {
            self.meter.work.reused += 1;
            return Ok(safe);
        }
        let safe = self.are_all_safe(IndexSet::from([state.clone()]))?;
        if !safe {
            self.safe.insert(state, false);
        }
        Ok(safe)
    }

    /// As [`fates_of_active`](Self::fates_of_active), but a state that is itself unsafe accepts no move at all.
    fn fates(
        &mut self,
        state: &P::State,
        moves: &[Event],
        action: Option<&Action>,
    ) -> Result<Vec<MoveFate>, SearchError> {
        if self.is_safe(state.clone())? {
            self.fates_of_active(state, moves, action)
        } else {
            Ok(vec![MoveFate::Unsafe; moves.len()])
        }
    }

    /// The fate of each of the `moves` in `state`, if it were enabled beside `action`. With no action, only what can be
    /// forced after the move counts.
    pub fn fates_of_active(
        &mut self,
        state: &P::State,
        moves: &[Event],
        action: Option<&Action>,
    ) -> Result<Vec<MoveFate>, SearchError> {
        let steps = plant::steps(self.plant, state);
        let fate = |&event: &Event| {
            let Some((_, target)) = steps.iter().find(|step| step.0 == event).cloned() else {
                return Ok(MoveFate::Inactive);
            };
            // An unseen move may be followed by any enabled one before the action can be changed.
            let is_safe = match action.filter(|_| !self.plant.alphabet().is_observable(event)).cloned() {
                Some(mut action) => {
                    action.set(event, true);
                    self.breach([target], &action)?.is_none()
                }
                None => self.is_safe(target)?,
            };
            Ok(if is_safe { MoveFate::Safe } else { MoveFate::Unsafe })
        };
        moves.iter().map(fate).collect()
    }

    /// An estimate that votes against each of the `moves` that is unsafe in any of the `states`.
    pub fn estimate<'s>(
        &mut self,
        title: &str,
        states: impl IntoIterator<Item = &'s P::State>,
        moves: &[Event],
        action: Option<&Action>,
    ) -> Result<Estimate<P::State>, SearchError>
    where
        P::State: 's,
    {
        let rows = states.into_iter().map(|state| Ok((state.clone(), self.fates(state, moves, action)?)));
        Ok(Estimate::cautious(title, moves.len(), rows.collect::<Result<_, SearchError>>()?))
    }

    /// A shortest string that breaks a rule from one of `starts` before `action` can be changed, and where it starts.
    /// Until the first observation any enabled event may come, and after it the uncontrollable ones.
    pub fn breach(
        &mut self,
        starts: impl IntoIterator<Item = P::State>,
        action: &Action,
    ) -> Result<Option<Breach<P::State>>, SearchError> {
        let (plant, alphabet) = (self.plant, self.plant.alphabet());
        // A node is a state, and whether an event has been observed on the way to it.
        let mut search = BreadthFirst::from(starts.into_iter().map(|state| (state, false)));
        while let Some((state, is_seen)) = search.next() {
            self.meter.examine()?;
            if !plant.is_legal(&state) {
                let ((start, _), events) = search.way_here();
                return Ok(Some((start.clone(), events)));
            }
            plant.successors(&state, |event, target| {
                let may_come = if is_seen { !alphabet.is_controllable(event) } else { action.enables(event) };
                if may_come {
                    search.add(event, (target, is_seen || alphabet.is_observable(event)));
                }
            });
        }
        Ok(None)
    }
}
