//! What a run asks of its plant, whatever the kind.

use super::any_plant::{AnyPlant, World, with_domain, with_plant};
use super::domain::{Domain, Service};
use super::kind_info::{Output, Stream};
use super::model::Model;
use super::situation::{Situation, Waits};
use super::state::{Identities, OwnState, State};
use crate::base::{Event, Plant, Position, plant};
use crate::plants::airspace::{Chart, Charted};
use crate::plants::automata::Modular;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::product::change::Timing;

impl Situation {
    pub fn start(world: &World) -> Self {
        let position = Position::start(world);
        Self { waits: Waits::at(world, position.state()), position, identities: Identities::None }
    }

    /// The situation after `event`, or `None` if `event` is not active.
    pub fn after(&self, world: &World, event: Event) -> Option<Self> {
        Some(self.arriving(world, event, plant::target(world, self.state(), event)?))
    }

    /// The situation after `event`, which is known to lead to `target`.
    pub(crate) fn arriving(&self, world: &World, event: Event, target: State) -> Self {
        let identities = with_domain!(world, domain => domain.identities_after(&self.identities, event));
        let waits = with_plant!(world, plant => self.waits.after(plant, plant.shift(event), OwnState::of(&target)));
        Self { position: Position::at(target), identities, waits }
    }

    /// This situation, then one after each event for as long as they are active.
    pub fn along(&self, world: &World, events: &[Event]) -> Vec<Self> {
        let mut events = events.iter();
        std::iter::successors(Some(self.clone()), |last| last.after(world, *events.next()?)).collect()
    }

    /// The situation as it would be if the plant were in `state` instead.
    pub fn supposing(&self, world: &World, state: State) -> Self {
        let identities = with_domain!(world, domain => domain.identities_in(OwnState::of(&state), &self.identities));
        Self { waits: Waits::at(world, &state), position: Position::at(state), identities }
    }
}

impl World {
    pub(crate) fn load(&self, state: &State) -> u8 {
        with_domain!(self, domain => domain.load(OwnState::of(state)))
    }

    pub(crate) fn stream(&self, event: Event) -> Stream {
        with_domain!(self, domain => domain.stream(event))
    }

    /// Whether any event comes at the rate of `stream`.
    pub(crate) fn has_stream(&self, stream: Stream) -> bool {
        self.alphabet().events().any(|event| !self.is_controllable(event) && self.stream(event) == stream)
    }

    pub(crate) fn own_chance(&self, state: &State, event: Event) -> Option<f64> {
        with_domain!(self, domain => domain.own_chance(OwnState::of(state), event))
    }

    /// Whether the plant has rules that could be changed a little.
    pub(crate) fn has_rules(&self) -> bool {
        self.info().output == Output::Flights
    }

    /// The plant's chart, if it is an airspace.
    pub(crate) fn chart(&self) -> Option<&Chart> {
        match &self.0 {
            AnyPlant::Airspace(airspace) => Some(airspace.chart()),
            AnyPlant::Drawn(airspace) => Some(airspace.chart()),
            _ => None,
        }
    }

    pub(crate) fn has_own_chances(&self) -> bool {
        self.model().automata.iter().any(|automaton| !automaton.chances.is_empty())
    }

    /// What the model charges for an event that leads to `state`.
    pub(crate) fn cost(&self, state: &State) -> f64 {
        if self.is_legal(state) { self.running_cost(state) } else { 0.0 }
    }

    pub(crate) fn changes(&self, state: &State, tick: usize) -> Vec<(Event, Timing)> {
        with_domain!(self, domain => domain.changes(OwnState::of(state), tick as u64))
    }

    pub(crate) fn urgency(&self, state: &State, event: Event) -> u8 {
        with_domain!(self, domain => domain.urgency(OwnState::of(state), event))
    }

    pub(crate) fn service(&self, state: &State, event: Event) -> Service {
        with_domain!(self, domain => domain.service(OwnState::of(state), event))
    }

    /// The plant, if it is a product of automata.
    pub(crate) fn product(&self) -> Option<&Modular> {
        if let AnyPlant::Automata(automata) = &self.0 { Some(automata.plant()) } else { None }
    }

    pub(crate) fn model(&self) -> Model {
        with_domain!(self, domain => domain.model())
    }

    pub(crate) fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        with_domain!(self, domain => domain.with_flags(event, flags).map(Self::from))
    }

    /// The active events with their targets, in the order in which they are shown: legal moves, then uncontrollable
    /// events, then the illegal moves, of which automata can have very many. Nothing follows a breach.
    pub(crate) fn listed_steps(&self, state: &State) -> Vec<(Event, State)> {
        let mut steps = if self.is_legal(state) { plant::steps(self, state) } else { Vec::new() };
        steps.sort_by_key(|(event, target)| match (self.is_controllable(*event), self.is_legal(target)) {
            (true, true) => 0,
            (false, _) => 1,
            (true, false) => 2,
        });
        steps
    }

    pub(crate) fn is_controllable(&self, event: Event) -> bool {
        self.alphabet().is_controllable(event)
    }
}
