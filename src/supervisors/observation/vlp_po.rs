//! VLP-PO: a maximal safe control action from the set of states that the plant may be in.

use indexmap::{IndexMap, IndexSet};

use super::agents::{Agents, Team};
use super::safety::{Action, Safety};
use crate::base::{Ending, Event, Limits, Line, Plant, Revision, SearchError, plant};
use crate::supervisors::decision::{ControlError, Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::picture::{EstimatePicture, Picture};
use crate::supervisors::supervise::Supervise;

/// The supervisor for a plant with unobservable events. It is for safety alone: **it ignores marking**, so it may block.
///
/// It follows one run of one plant. Tell it each event with [`observe`](Self::observe). If the plant's revision changes,
/// it decides again from the same estimate. One decision may examine 2,000,000 states by default.
#[derive(Clone)]
pub struct VlpPo<P: Plant> {
    priority: Vec<Event>,
    /// The states that the plant may have been in just after the last observation.
    entered: IndexSet<P::State>,
    /// The state that the plant is really in. It only picks which example the evidence gives.
    actual: Option<P::State>,
    is_start: bool,
    current: Option<InForce<P::State>>,
    initial_action: InitialAction,
    agents: Agents<P>,
}

/// The control action from which the search for a maximal one begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum InitialAction {
    Nothing,
    /// Heymann and Lin's action, which is then made maximal.
    Normal,
    /// Heymann and Lin's action, with nothing added.
    NormalAlone,
}

#[derive(Clone)]
struct InForce<S> {
    /// The revision of the plant that it was worked out for.
    revision: Revision,
    decision: Decision,
    /// The control action. It may enable events that are active nowhere.
    action: Action,
    /// The states that the plant may get to unseen under the action.
    reach: IndexSet<S>,
    /// The controllable events, in the order in which they had their turn.
    tried: Vec<Event>,
    /// What Heymann and Lin disable, each with a state in which it is unsafe.
    risky: IndexMap<Event, S>,
}

impl<P: Plant> VlpPo<P> {
    /// A supervisor at the plant's start. Where enabling one event rules out another, the earlier in `priority` wins.
    /// Events that are left out come last, in alphabet order.
    pub fn new(plant: &P, priority: &[Event]) -> Self {
        let order: IndexSet<Event> = priority.iter().copied().chain(plant.alphabet().events()).collect();
        let priority = order.into_iter().filter(|&event| plant.alphabet().is_controllable(event)).collect();
        let start = plant.start();
        Self {
            priority,
            entered: IndexSet::from([start.clone()]),
            actual: Some(start),
            is_start: true,
            current: None,
            initial_action: InitialAction::Nothing,
            agents: Agents::alone(),
        }
    }

    /// The distributed version: so many agents share the estimate, on threads. The decisions are the same.
    #[must_use]
    pub fn with_agents(self, agents: usize) -> Self
    where
        P: Sync,
        P::State: Send + Sync,
    {
        Self { agents: if agents > 1 { Agents::on_threads(agents) } else { Agents::alone() }, ..self }
    }

    pub(crate) fn beginning_with(self, initial_action: InitialAction) -> Self {
        Self { initial_action, ..self }
    }

    /// The same supervisor, just after an observation that leaves the `entered` states possible.
    pub(crate) fn knowing(self, entered: IndexSet<P::State>, actual: Option<P::State>) -> Self {
        Self { entered, actual, is_start: false, current: None, ..self }
    }

    /// The control action until the next observation. It covers the events that are active in any possible state.
    ///
    /// # Errors
    /// When the search is cancelled or exceeds `limits`.
    pub fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        Ok(self.in_force(plant, limits)?.decision.clone())
    }

    /// Takes note that `event` happened. An unobservable one changes nothing, unless it was disabled: someone has then
    /// overruled the supervisor, which allows for that event having happened or not.
    ///
    /// # Errors
    /// As [`decide`](Self::decide), which this calls if it has not been.
    pub fn observe(&mut self, plant: &P, event: Event, limits: &Limits) -> Result<(), SearchError> {
        let alphabet = plant.alphabet();
        let decision = &self.in_force(plant, limits)?.decision;
        let (enabled, was_enabled) = (&decision.enabled, decision.enables(event));
        let looks_alike = |&other: &Event| {
            other != event && alphabet.is_observable(other) && alphabet.label(other) == alphabet.label(event)
        };
        let suspects: Vec<Event> = enabled
            .iter()
            .copied()
            .filter(|other| alphabet.is_observable(event) && looks_alike(other))
            .chain([event])
            .collect();
        self.actual = self.actual.take().and_then(|state| plant::target(plant, &state, event));
        let is_seen = plant.alphabet().is_observable(event);
        if was_enabled && !is_seen {
            return Ok(());
        }
        let before = self.current.take().map(|current| current.reach).unwrap_or_default();
        let mut after: IndexSet<_> = before
            .iter()
            .flat_map(|state| suspects.iter().filter_map(|&event| plant::target(plant, state, event)))
            .collect();
        // A run ends when a rule is broken, so one that goes on is not in an illegal state.
        if after.iter().any(|state| plant.is_legal(state)) {
            after.retain(|state| plant.is_legal(state));
        }
        if !is_seen {
            after.extend(before);
        }
        self.entered = after;
        self.is_start = false;
        Ok(())
    }

    /// The states that the plant may be in. Before [`decide`](Self::decide), only those that it may have just entered.
    pub fn estimate(&self) -> impl Iterator<Item = &P::State> {
        self.current.as_ref().map_or(&self.entered, |current| &current.reach).iter()
    }

    fn in_force(&mut self, plant: &P, limits: &Limits) -> Result<&InForce<P::State>, SearchError> {
        let current = match self.current.take().filter(|current| current.revision == plant.revision()) {
            Some(current) => current,
            None => self.maximal_action(plant, limits)?,
        };
        Ok(self.current.insert(current))
    }

    fn maximal_action(&self, plant: &P, limits: &Limits) -> Result<InForce<P::State>, SearchError> {
        let alphabet = plant.alphabet();
        let mut team = Team::new(plant, self.entered.clone(), self.agents);
        let mut action = Action::of(alphabet, &[]);
        let mut safety = Safety::new(plant, limits);
        let is_safe = team.adopt(&action, &mut safety.meter)?;
        let mut waiting = if is_safe { self.priority.clone() } else { Vec::new() };
        let (mut tried, mut risky) = (Vec::new(), IndexMap::new());
        if is_safe && self.initial_action != InitialAction::Nothing {
            risky = safety.risky_events(self.entered.clone())?;
            (waiting, tried) = waiting.into_iter().partition(|event| risky.contains_key(event));
            action = Action::of(alphabet, &tried);
            team.adopt(&action, &mut safety.meter)?;
            waiting.retain(|_| self.initial_action == InitialAction::Normal);
        }
        // An event that is active nowhere yet keeps its place, and gets its turn once the reach has grown to it.
        while let Some(index) = waiting.iter().position(|event| team.active[event.index()]) {
            let event = waiting.remove(index);
            tried.push(event);
            action.set(event, true);
            let is_safe = team.propose(&action, &mut safety.meter)?;
            action.set(event, is_safe);
        }
        let active = alphabet.events().filter(|event| team.active[event.index()]);
        let mut decision = Decision::new(alphabet, active, |event| action.enables(event));
        decision.error = (!is_safe).then(|| ControlError::on(self.is_start));
        decision.work = safety.meter.work;
        plant.check()?;
        Ok(InForce { revision: plant.revision(), decision, action, reach: team.reach, tried, risky })
    }

    /// How a rule could be broken if the `enabled` events were let in. The example is from the true state if there is
    /// one from there.
    fn danger(&self, plant: &P, enabled: &[Event], limits: &Limits) -> Result<Option<Evidence<P::State>>, SearchError> {
        let mut safety = Safety::new(plant, limits);
        let action = Action::of(plant.alphabet(), enabled);
        let reach = safety.unseen_reach(self.entered.clone(), &action)?;
        let actual = self.actual.clone().filter(|actual| reach.contains(actual));
        let found = match safety.breach(actual, &action)? {
            Some(found) => Some(found),
            None => safety.breach(self.entered.iter().cloned(), &action)?,
        };
        Ok(found.map(|(start, events)| {
            let elsewhere = Some(start).filter(|start| Some(start) != self.actual.as_ref());
            let is_direct = elsewhere.is_none() && enabled.last().is_none_or(|last| events.first() == Some(last));
            let reason = if is_direct { Reason::ProvablyLoses } else { Reason::UnsafeInAPossibleState };
            Evidence { elsewhere, ..Evidence::new(reason).with_line(Line::new(events, Ending::Illegal)) }
        }))
    }

    fn why_disabled(&self, plant: &P, event: Event, limits: &Limits) -> Result<Evidence<P::State>, SearchError> {
        let is_choice = |other: &&Event| plant.alphabet().is_controllable(**other);
        let choices_in = |evidence: &Evidence<P::State>| -> Vec<Event> {
            evidence.line.iter().flat_map(|line| &line.events).filter(is_choice).copied().collect()
        };
        if let Some(mut alone) = self.danger(plant, &[event], limits)? {
            // An unobservable event may come again before it can be disabled.
            if choices_in(&alone).len() > 1 {
                alone.reason = Reason::UnsafeInAPossibleState;
            }
            return Ok(alone);
        }
        let current = self.current.as_ref().expect("the decision is in force");
        let is_out_of_reach =
            |state: &&P::State| self.initial_action == InitialAction::NormalAlone && !current.reach.contains(*state);
        if let Some(state) = current.risky.get(&event).filter(is_out_of_reach) {
            let target = plant::target(plant, state, event);
            let found = Safety::new(plant, limits).breach(target, &Action::of(plant.alphabet(), &[]))?;
            let line =
                Line::new(found.map(|(_, events)| events).unwrap_or_default(), Ending::Illegal).after(Some(event));
            let remark = "a rule can be broken. That state lies behind an unobservable event that is now disabled, but this supervisor allows for it all the same";
            let evidence = Evidence::new(Reason::UnsafeInAPossibleState).with_line(line).with_remark(remark);
            return Ok(Evidence { elsewhere: Some(state.clone()), ..evidence });
        }
        let earlier = current.tried.iter().copied().take_while(|&other| other != event);
        let enabled: Vec<Event> = earlier.filter(|&other| current.action.enables(other)).chain([event]).collect();
        let together = self.danger(plant, &enabled, limits)?.ok_or(SearchError::NotActive)?;
        let needed = choices_in(&together);
        // Events that Heymann and Lin enable are in from the start, so they owe nothing to the order of priority.
        let has_had_a_turn = |other: &Event| match self.initial_action {
            InitialAction::Nothing => true,
            InitialAction::Normal | InitialAction::NormalAlone => current.risky.contains_key(other),
        };
        let above = self.priority.iter().copied().take_while(|&other| other != event);
        let rivals: Vec<Event> = above.filter(|other| needed.contains(other) && has_had_a_turn(other)).collect();
        let reason = if rivals.is_empty() { Reason::UnsafeInAPossibleState } else { Reason::Outranked };
        Ok(Evidence { reason, rivals, ..together })
    }
}

impl<P: Plant> Supervise<P> for VlpPo<P> {
    fn reset(&mut self, plant: &P) {
        *self = Self { initial_action: self.initial_action, agents: self.agents, ..Self::new(plant, &self.priority) };
    }

    fn observe(&mut self, plant: &P, event: Event, limits: &Limits) -> Result<(), SearchError> {
        Self::observe(self, plant, event, limits)
    }

    fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        Self::decide(self, plant, limits)
    }

    fn evidence(&mut self, plant: &P, subject: Subject, limits: &Limits) -> Result<Evidence<P::State>, SearchError> {
        let decision = Self::decide(self, plant, limits)?;
        match subject {
            _ if decision.accepts(subject) => Ok(Evidence::new(Reason::SafeInEveryPossibleState)),
            Subject::Position => Ok(self.danger(plant, &[], limits)?.expect("an error means an unsafe state")),
            Subject::Event(_) if decision.error.is_some() => Ok(Evidence::new(Reason::PositionInError)),
            Subject::Event(event) => self.why_disabled(plant, event, limits),
        }
    }

    fn picture(&mut self, plant: &P, limits: &Limits) -> Result<Option<Picture<P::State>>, SearchError> {
        let is_normal_alone = self.initial_action == InitialAction::NormalAlone;
        let InForce { decision, action, reach, risky, .. } = self.in_force(plant, limits)?;
        let (moves, mut safety) = (decision.moves(plant.alphabet()), Safety::new(plant, limits));
        let mut estimates =
            vec![safety.estimate("Where the plant may be", reach, &moves, (!is_normal_alone).then_some(action))?];
        let behind =
            IndexSet::<&P::State>::from_iter(risky.values().filter(|&state| is_normal_alone && !reach.contains(state)));
        if !behind.is_empty() {
            estimates.push(safety.estimate("Behind unseen moves that are disabled", behind, &moves, None)?);
        }
        let caption = "One action must serve every state that fits what has been seen, so a state in which a move is unsafe vetoes it.";
        Ok(Some(Picture::Estimates(EstimatePicture::new(caption, moves, estimates))))
    }

    fn estimate(&self) -> Option<Vec<P::State>> {
        Some(Self::estimate(self).cloned().collect())
    }
}
