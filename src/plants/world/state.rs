//! One type for the states of every kind of plant.

use std::any::Any;
use std::hash::{Hash, Hasher};

use crate::plants::airspace::roster::Roster;
use crate::plants::airspace::{Occupancy, Sky};
use crate::plants::automata::Tuple;
use crate::plants::code::CodeState;
use crate::plants::petri::Tokens;

/// A state of a [`World`](crate::problem::World). It means nothing to any other plant.
#[derive(Clone, Debug, Eq)]
pub struct State(Own);

#[derive(Clone, Debug, PartialEq, Eq)]
enum Own {
    Sky(Sky),
    Occupancy(Occupancy),
    Tuple(Tuple),
    Tokens(Tokens),
    CodeState(CodeState),
}

impl State {
    /// The state as its own plant's type: the `State` of the [`Plant`](crate::Plant) that the problem was made from.
    /// `None` if `S` is another type.
    pub fn get<S: Any>(&self) -> Option<&S> {
        let own: &dyn Any = match &self.0 {
            Own::Sky(sky) => sky,
            Own::Occupancy(occupancy) => occupancy,
            Own::Tuple(tuple) => tuple,
            Own::Tokens(tokens) => tokens,
            Own::CodeState(state) => state.as_any(),
        };
        own.downcast_ref()
    }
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
            Own::Occupancy(occupancy) => occupancy.hash(hasher),
            Own::Tuple(tuple) => tuple.hash(hasher),
            Own::Tokens(tokens) => tokens.hash(hasher),
            Own::CodeState(state) => state.hash(hasher),
        }
    }
}

/// A plant's own state type, as one case of [`State`].
pub trait OwnState: Sized {
    fn within(state: &State) -> Option<&Self>;

    fn wrapped(self) -> State;

    /// The plant's own state inside `state`, which must be of this kind.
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
own_states!(Sky, Occupancy, Tuple, Tokens, CodeState);

/// Which thing is which among those that move through a plant. A state leaves that out, so that searches merge more.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Identities {
    /// The plant numbers nothing, or nothing has entered it yet.
    #[default]
    None,
    Aircraft(Roster),
}

impl Identities {
    pub fn aircraft(&self) -> &Roster {
        static EMPTY: Roster = Roster::EMPTY;
        if let Self::Aircraft(roster) = self { roster } else { &EMPTY }
    }
}
