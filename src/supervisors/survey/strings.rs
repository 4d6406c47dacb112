//! Strings of events that must never occur, and how far the past has got into one.

use crate::base::plant::Shift;
use crate::base::{Alphabet, Event, Goal, Plant, Revision, SearchError};
use crate::plants::world::World;
use crate::supervisors::registry::descriptor::BuildContext;
use crate::supervisors::registry::setting::{Setting, Settings, Value};

pub static STRINGS: Setting = Setting {
    name: "strings",
    help: "A string of events that must never occur, such as \"a b u\" (repeatable)",
    default: Value::Lines(Vec::new()),
};

#[derive(Clone, Debug, Default)]
pub struct Strings(Vec<Vec<Event>>);

impl Strings {
    /// The strings that `settings` forbid. It fails if one names an event that `world` does not have.
    pub fn of(world: &World, settings: &Settings) -> Result<Self, String> {
        let context = BuildContext { world, settings, memory_cap: 0 };
        let mut strings: Vec<Vec<Event>> =
            context.lines(&STRINGS).map(|line| context.events_in(&STRINGS, line)).collect::<Result<_, _>>()?;
        strings.retain(|string| !string.is_empty());
        Ok(Self(strings))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The longest end of the past that begins a forbidden string or is one, given what that was before `step`.
    pub fn after(&self, alphabet: &Alphabet, recent: &[Event], step: Event) -> Vec<Event> {
        let Some(event) = alphabet.occurrence(step).filter(|_| !self.is_empty()) else { return recent.to_vec() };
        let whole = [recent, &[event]].concat();
        let mut ends = (0..whole.len()).map(|from| &whole[from..]);
        ends.find(|end| self.0.iter().any(|string| string.starts_with(end))).unwrap_or_default().to_vec()
    }

    /// The shortest forbidden string that `recent` ends with.
    pub fn met_by(&self, recent: &[Event]) -> Option<&[Event]> {
        self.0.iter().map(Vec::as_slice).filter(|string| recent.ends_with(string)).min_by_key(|string| string.len())
    }
}

/// A plant in which the forbidden strings are illegal too.
pub struct WithoutStrings<'a, P> {
    pub plant: &'a P,
    pub strings: &'a Strings,
}

impl<P: Plant> Plant for WithoutStrings<'_, P> {
    /// The plant's state, with the end of the past that matters to the strings.
    type State = (P::State, Vec<Event>);

    fn alphabet(&self) -> &Alphabet {
        self.plant.alphabet()
    }

    fn start(&self) -> Self::State {
        (self.plant.start(), Vec::new())
    }

    fn successors(&self, (state, recent): &Self::State, mut visit: impl FnMut(Event, Self::State)) {
        // A string that has occurred stays in the state, so that whatever follows is illegal too.
        let has_occurred = self.strings.met_by(recent).is_some();
        self.plant.successors(state, |event, target| {
            visit(
                event,
                (
                    target,
                    if has_occurred { recent.clone() } else { self.strings.after(self.alphabet(), recent, event) },
                ),
            );
        });
    }

    fn is_legal(&self, (state, recent): &Self::State) -> bool {
        self.plant.is_legal(state) && self.strings.met_by(recent).is_none()
    }

    fn is_marked(&self, (state, _): &Self::State) -> bool {
        self.plant.is_marked(state)
    }

    fn revision(&self) -> Revision {
        self.plant.revision()
    }

    fn goal(&self) -> Goal {
        self.plant.goal()
    }

    fn parts(&self) -> usize {
        self.plant.parts()
    }

    fn is_at_rest(&self, (state, _): &Self::State, part: usize) -> bool {
        self.plant.is_at_rest(state, part)
    }

    fn shift(&self, event: Event) -> Option<Shift> {
        self.plant.shift(event)
    }

    fn check(&self) -> Result<(), SearchError> {
        self.plant.check()
    }
}
