//! Either kind of built-in plant behind one type, so that the simulator and the window are written once.

mod trace;
mod wording;

pub use wording::Label;

use crate::atc::geometry::Move;
use crate::atc::roster::Roster;
use crate::atc::{Airspace, Sky};
use crate::automata::{Modular, Tuple, names};
use crate::graph::STATE_BUDGET;
use crate::plant::{self, Alphabet, Event, Plant, Position, Revision};

#[derive(Clone, Debug)]
pub enum World {
    Airspace(Airspace),
    Automata { plant: Modular, labels: Vec<String> },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum State {
    Sky(Sky),
    Tuple(Tuple),
}

impl std::hash::Hash for State {
    #[inline]
    fn hash<H: std::hash::Hasher>(&self, hasher: &mut H) {
        match self {
            Self::Sky(sky) => sky.hash(hasher),
            Self::Tuple(tuple) => tuple.hash(hasher),
        }
    }
}

/// A position as people see it: with aircraft numbers, where there are aircraft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Situation {
    pub position: Position<State>,
    pub roster: Roster,
}

impl Situation {
    pub fn start(world: &World) -> Self {
        Self { position: Position::start(world), roster: Roster::default() }
    }

    pub fn state(&self) -> &State {
        self.position.state()
    }

    pub fn sky(&self) -> Option<Sky> {
        if let State::Sky(sky) = self.state() { Some(*sky) } else { None }
    }

    /// `None` if `event` is not active.
    pub fn after(&self, world: &World, event: Event) -> Option<Self> {
        let position = self.position.after(world, event)?;
        let mut roster = self.roster.clone();
        if world.airspace().is_some() {
            roster.apply(Move::of(event));
        }
        Some(Self { position, roster })
    }

    /// This situation, then one after each event for as long as they are active.
    pub fn along(&self, world: &World, events: &[Event]) -> Vec<Self> {
        let mut events = events.iter();
        std::iter::successors(Some(self.clone()), |last| last.after(world, *events.next()?)).collect()
    }
}

impl World {
    pub fn of_automata(plant: Modular) -> Self {
        Self::Automata { labels: names::labels(plant.alphabet()), plant }
    }

    pub fn airspace(&self) -> Option<&Airspace> {
        if let Self::Airspace(airspace) = self { Some(airspace) } else { None }
    }

    pub fn modular(&self) -> Option<&Modular> {
        if let Self::Automata { plant, .. } = self { Some(plant) } else { None }
    }

    /// How busy the plant is: the aircraft airborne or waiting, or the components away from a marked state.
    pub fn load(&self, state: &State) -> u8 {
        match (self, state) {
            (Self::Automata { plant, .. }, State::Tuple(tuple)) => {
                let busy = plant.places(tuple).filter(|&(automaton, place)| !automaton.states[place as usize].marked);
                busy.count().try_into().unwrap_or(u8::MAX)
            }
            _ => Sky::within(state).map_or(0, |sky| sky.aircraft()),
        }
    }

    /// The default budget for writing its states out. Automata's states are larger and have more transitions, so that
    /// with the airspace's budget a refusal would be slow.
    pub fn state_budget(&self) -> u64 {
        if self.airspace().is_some() { STATE_BUDGET } else { STATE_BUDGET / 5 }
    }

    /// The active events with their targets, in the order in which they are shown: legal moves, then uncontrollable
    /// events, then the illegal moves, of which automata can have very many. Nothing follows a breach.
    pub fn listed_steps(&self, state: &State) -> Vec<(Event, State)> {
        let mut steps = if self.is_legal(state) { plant::steps(self, state) } else { Vec::new() };
        steps.sort_by_key(
            |(event, target)| if self.is_controllable(*event) { 2 * u8::from(!self.is_legal(target)) } else { 1 },
        );
        steps
    }

    pub fn is_controllable(&self, event: Event) -> bool {
        self.alphabet().is_controllable(event)
    }
}

impl PartialEq for World {
    fn eq(&self, other: &Self) -> bool {
        let same_model = || match (self, other) {
            (Self::Airspace(one), Self::Airspace(other)) => one.rules() == other.rules(),
            (Self::Automata { plant: one, .. }, Self::Automata { plant: other, .. }) => {
                one.automata() == other.automata()
            }
            _ => false,
        };
        self.revision() == other.revision() || (self.alphabet() == other.alphabet() && same_model())
    }
}

/// Evaluates `$body` with `$plant` bound to the world's own plant, whose states are smaller than [`State`].
macro_rules! with_plant {
    ($world:expr, $plant:ident => $body:expr) => {
        match $world {
            $crate::world::World::Airspace($plant) => $body,
            $crate::world::World::Automata { plant: $plant, .. } => $body,
        }
    };
}
pub(crate) use with_plant;

/// A plant's own state type, as one case of [`State`].
pub trait OwnState: Sized {
    fn within(state: &State) -> Option<&Self>;
}

impl OwnState for Sky {
    fn within(state: &State) -> Option<&Self> {
        if let State::Sky(sky) = state { Some(sky) } else { None }
    }
}

impl OwnState for Tuple {
    fn within(state: &State) -> Option<&Self> {
        if let State::Tuple(tuple) = state { Some(tuple) } else { None }
    }
}

impl Plant for World {
    type State = State;

    #[inline]
    fn alphabet(&self) -> &Alphabet {
        with_plant!(self, plant => plant.alphabet())
    }

    fn start(&self) -> State {
        match self {
            Self::Airspace(airspace) => State::Sky(airspace.start()),
            Self::Automata { plant, .. } => State::Tuple(plant.start()),
        }
    }

    #[inline]
    fn successors(&self, state: &State, mut visit: impl FnMut(Event, State)) {
        match (self, state) {
            (Self::Airspace(airspace), State::Sky(sky)) => {
                airspace.successors(sky, |e, next| visit(e, State::Sky(next)))
            }
            (Self::Automata { plant, .. }, State::Tuple(tuple)) => {
                plant.successors(tuple, |e, next| visit(e, State::Tuple(next)))
            }
            _ => {}
        }
    }

    #[inline]
    fn is_legal(&self, state: &State) -> bool {
        with_plant!(self, plant => OwnState::within(state).is_some_and(|state| plant.is_legal(state)))
    }

    #[inline]
    fn is_marked(&self, state: &State) -> bool {
        with_plant!(self, plant => OwnState::within(state).is_some_and(|state| plant.is_marked(state)))
    }

    fn revision(&self) -> Revision {
        with_plant!(self, plant => plant.revision())
    }

    fn heap_bytes_per_state(&self) -> usize {
        with_plant!(self, plant => plant.heap_bytes_per_state())
    }
}
