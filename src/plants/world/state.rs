//! A state of any built-in plant, and the same as people see it.

use std::hash::{Hash, Hasher};

use crate::base::{Plant, Position};
use crate::plants::airspace::Sky;
use crate::plants::airspace::roster::Roster;
use crate::plants::automata::Tuple;
use crate::plants::petri::Tokens;

/// A state of a [`World`](super::World). It means nothing to any other.
#[derive(Clone, Debug, Eq)]
pub struct State(Own);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Own {
    Sky(Sky),
    Tuple(Tuple),
    Tokens(Tokens),
}

// Searches spend much of their time here, so the airspace's case is kept small enough to inline.
impl PartialEq for State {
    #[inline(always)]
    fn eq(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Own::Sky(one), Own::Sky(other)) => one == other,
            (one, other) => one == other,
        }
    }
}

impl Hash for State {
    #[inline(always)]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        match &self.0 {
            Own::Sky(sky) => sky.hash(hasher),
            Own::Tuple(tuple) => tuple.hash(hasher),
            Own::Tokens(tokens) => tokens.hash(hasher),
        }
    }
}

/// A plant's own state type, as one case of [`State`].
pub trait OwnState: Sized {
    fn within(state: &State) -> Option<&Self>;

    fn wrapped(self) -> State;

    /// `state` must be of this kind.
    #[inline]
    fn of(state: &State) -> &Self {
        Self::within(state).expect("a state is given only to its own plant")
    }
}

macro_rules! own_states {
    ($($state:ident),*) => {$(
        impl OwnState for $state {
            #[inline]
            fn within(state: &State) -> Option<&Self> {
                if let Own::$state(own) = &state.0 { Some(own) } else { None }
            }

            #[inline]
            fn wrapped(self) -> State {
                State(Own::$state(self))
            }
        }
    )*};
}
own_states!(Sky, Tuple, Tokens);

/// A position as people see it: with aircraft numbers, where there are aircraft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Situation {
    pub position: Position<State>,
    pub roster: Roster,
    pub waits: Waits,
}

/// Each part that is away from rest, with the number of events for which it has been. The longest away is first.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Waits(pub Vec<(usize, u32)>);

impl Waits {
    pub fn of(&self, part: usize) -> Option<u32> {
        self.0.iter().find(|&&(other, _)| other == part).map(|&(_, events)| events)
    }

    /// One event on, at which the plant is in `state`.
    pub fn after<P: Plant>(&self, plant: &P, state: &P::State) -> Self {
        if !plant.is_legal(state) {
            return Self::default();
        }
        let mut waits = Vec::with_capacity(self.0.len() + 1);
        let still_away = self.0.iter().filter(|&&(part, _)| !plant.is_at_rest(state, part));
        waits.extend(still_away.map(|&(part, events)| (part, events.saturating_add(1))));
        let newly_away = (0..plant.parts()).filter(|&part| !plant.is_at_rest(state, part) && self.of(part).is_none());
        waits.extend(newly_away.map(|part| (part, 0)));
        Self(waits)
    }
}

impl Situation {
    pub fn state(&self) -> &State {
        self.position.state()
    }
}

/// One event in one situation, in each of the ways that it is shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// `α₂`.
    pub symbol: String,
    /// `A2 to N`. For an automaton's event, the symbol again.
    pub words: String,
    /// `A2 moves to N`.
    pub clause: String,
    /// For math mode, if the event is one of the paper's.
    pub latex: Option<String>,
}

impl Label {
    /// For an event that has only its name.
    pub fn of_name(name: &str) -> Self {
        Self { symbol: name.to_owned(), words: name.to_owned(), clause: format!("{name} happens"), latex: None }
    }

    /// For one row that stands for several moves.
    pub fn of_illegal_moves(count: usize) -> Self {
        Self::of_name(&format!("{count} illegal moves"))
    }

    /// Plain words first, with the symbol beside them.
    pub fn full(&self) -> String {
        if self.words == self.symbol { self.words.clone() } else { format!("{} ({})", self.words, self.symbol) }
    }
}
