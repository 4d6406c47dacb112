//! VLP-PO: a maximal safe control action from the set of states that the plant may be in.

use hashbrown::HashMap;
use indexmap::IndexSet;

use super::{ControlError, Decision};
use crate::limits::{Limits, Meter, SearchError, Unit};
use crate::plant::{self, Event, Plant};

const BUDGET: u64 = 2_000_000;

/// The supervisor for a plant with unobservable events. It is for safety alone: **it ignores marking**, so it may block.
///
/// It follows one run of one plant. Tell it each event with [`observe`](Self::observe), and make a new one if the plant
/// changes. One decision may examine 2,000,000 states by default.
pub struct VlpPo<P: Plant> {
    priority: Vec<Event>,
    /// Where the plant may have been just after the last observation.
    entered: IndexSet<P::State>,
    is_start: bool,
    /// The decision in force, and where the plant may get to under it unseen.
    current: Option<(Decision, IndexSet<P::State>)>,
}

/// A control action in the making: for each event, whether it is enabled.
type Action = Vec<bool>;

impl<P: Plant> VlpPo<P> {
    /// At the plant's start. Where enabling one event rules out another, the earlier in `priority` wins. Events left
    /// out come last, in alphabet order.
    pub fn new(plant: &P, priority: &[Event]) -> Self {
        let order: IndexSet<Event> = priority.iter().copied().chain(plant.alphabet().events()).collect();
        let priority = order.into_iter().filter(|&event| plant.alphabet().is_controllable(event)).collect();
        Self { priority, entered: IndexSet::from([plant.start()]), is_start: true, current: None }
    }

    /// The control action until the next observation. It covers the events that are active in any possible state.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`.
    pub fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        if let Some((decision, _)) = &self.current {
            return Ok(decision.clone());
        }
        let alphabet = plant.alphabet();
        let mut search = Search { plant, safe: HashMap::new(), meter: limits.meter(BUDGET, Unit::States) };
        let mut action: Action = alphabet.events().map(|event| !alphabet.is_controllable(event)).collect();
        let mut reach = search.unseen_reach(self.entered.clone(), &action)?;
        let is_safe = search.stays_safe(&reach, &action)?;
        let mut waiting = if is_safe { self.priority.clone() } else { Vec::new() };
        let mut active = active_in(plant, &reach);
        // An event that is active nowhere yet keeps its place, and gets its turn once the reach has grown to it.
        while let Some(place) = waiting.iter().position(|event| active[event.index()]) {
            let event = waiting.remove(place);
            action[event.index()] = true;
            let wider = search.unseen_reach(reach.clone(), &action)?;
            if search.stays_safe(&wider, &action)? {
                active = active_in(plant, &wider);
                reach = wider;
            } else {
                action[event.index()] = false;
            }
        }
        let (enabled, disabled) = alphabet.events().filter(|e| active[e.index()]).partition(|e| action[e.index()]);
        let error = (!is_safe).then(|| ControlError::on(self.is_start));
        let decision = Decision { enabled, disabled, error, undecided_at: None, work: search.meter.work };
        self.current = Some((decision.clone(), reach));
        Ok(decision)
    }

    /// Takes note that `event` happened. An unobservable one changes nothing, unless it was disabled: someone has then
    /// overruled the supervisor, which allows for that event having happened or not.
    ///
    /// # Errors
    /// As [`decide`](Self::decide), which this calls if it has not been.
    pub fn observe(&mut self, plant: &P, event: Event, limits: &Limits) -> Result<(), SearchError> {
        let was_enabled = self.decide(plant, limits)?.enabled.contains(&event);
        let is_seen = plant.alphabet().is_observable(event);
        if was_enabled && !is_seen {
            return Ok(());
        }
        let before = self.current.take().map(|(_, reach)| reach).unwrap_or_default();
        let mut after: IndexSet<_> = before.iter().filter_map(|state| plant::target(plant, state, event)).collect();
        // A run ends when a rule is broken, so one that goes on is not in an illegal state.
        if after.iter().any(|state| plant.is_legal(state)) {
            after.retain(|state| plant.is_legal(state));
        }
        if !is_seen {
            after.extend(before);
        }
        (self.entered, self.is_start) = (after, false);
        Ok(())
    }

    /// The states that the plant may be in. Before [`decide`](Self::decide), only those that it may have just entered.
    pub fn estimate(&self) -> impl Iterator<Item = &P::State> {
        self.current.as_ref().map_or(&self.entered, |(_, reach)| reach).iter()
    }
}

fn active_in<P: Plant>(plant: &P, states: &IndexSet<P::State>) -> Vec<bool> {
    let mut active = vec![false; plant.alphabet().events().len()];
    for state in states {
        plant.successors(state, |event, _| active[event.index()] = true);
    }
    active
}

struct Search<'a, P: Plant> {
    plant: &'a P,
    safe: HashMap<P::State, bool>,
    meter: Meter<'a>,
}

impl<P: Plant> Search<'_, P> {
    /// `states`, and what they lead to by events that `follow` accepts.
    fn closure(
        &mut self,
        mut states: IndexSet<P::State>,
        follow: impl Fn(Event) -> bool,
    ) -> Result<IndexSet<P::State>, SearchError> {
        let mut next = 0;
        while let Some(state) = states.get_index(next).cloned() {
            self.meter.examine()?;
            if self.plant.is_legal(&state) {
                self.plant.successors(&state, |event, target| states.extend(follow(event).then_some(target)));
            }
            next += 1;
        }
        Ok(states)
    }

    fn unseen_reach(&mut self, from: IndexSet<P::State>, action: &Action) -> Result<IndexSet<P::State>, SearchError> {
        let alphabet = self.plant.alphabet();
        self.closure(from, |event| action[event.index()] && !alphabet.is_observable(event))
    }

    /// Whether every state of `reach`, and every state one enabled event on, is safe.
    fn stays_safe(&mut self, reach: &IndexSet<P::State>, action: &Action) -> Result<bool, SearchError> {
        for state in reach {
            let onward = plant::steps(self.plant, state).into_iter().filter(|(event, _)| action[event.index()]);
            for state in std::iter::once(state.clone()).chain(onward.map(|(_, target)| target)) {
                if !self.is_safe(state)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Whether no uncontrollable path leads from `state` to an illegal one.
    fn is_safe(&mut self, state: P::State) -> Result<bool, SearchError> {
        if let Some(&safe) = self.safe.get(&state) {
            self.meter.work.reused += 1;
            return Ok(safe);
        }
        let plant = self.plant;
        let forced = self.closure(IndexSet::from([state.clone()]), |event| !plant.alphabet().is_controllable(event))?;
        let safe = forced.iter().all(|state| plant.is_legal(state));
        if safe {
            self.safe.extend(forced.into_iter().map(|state| (state, true)));
        } else {
            self.safe.insert(state, false);
        }
        Ok(safe)
    }
}
