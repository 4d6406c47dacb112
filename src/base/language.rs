//! The paper's three operations on languages: active set, post-language and truncation (Definitions 1 to 3).

use super::alphabet::Event;
use super::limits::{Limits, SearchError, Unit};
use super::plant::{self, Goal, Plant};
use super::position::Position;
use super::{budgets, recurrence};

/// Σ(s): the events that can follow `trace`, in alphabet order. `None` if the plant can't generate `trace`.
pub fn active_set<P: Plant>(plant: &P, trace: &[Event]) -> Option<Vec<Event>> {
    let position = Position::of_trace(plant, trace)?;
    let mut events = Vec::new();
    plant.successors(position.state(), |event, _| events.push(event));
    events.sort();
    Some(events)
}

/// L(G)/s: the strings that can follow `trace`. `None` if the plant can't generate `trace`.
pub fn post_language<'a, P: Plant>(plant: &'a P, trace: &[Event]) -> Option<PostLanguage<'a, P>> {
    Position::of_trace(plant, trace).map(|position| PostLanguage::of_state(plant, position.state().clone()))
}

/// L|N: the strings of `language` with at most `length` events.
///
/// # Errors
/// When there are more strings than the budget (5,000,000 by default).
pub fn truncation<P: Plant>(
    language: &PostLanguage<'_, P>,
    length: usize,
    limits: &Limits,
) -> Result<Truncation, SearchError> {
    let plant = language.plant;
    let mut meter = limits.meter(budgets::TREE_NODES, Unit::Nodes);
    let describe = |state: &P::State, extends, length| {
        let legal = plant.is_legal(state);
        Word { extends, length: length as u32, legal, marked: legal && plant.is_marked(state) }
    };
    let (mut words, mut needing_a_move) = (Vec::new(), Vec::new());
    let mut to_visit = vec![(language.state.clone(), None, 0)];
    while let Some((state, extends, depth)) = to_visit.pop() {
        meter.examine()?;
        let word = u32::try_from(words.len()).map_err(|_| SearchError::OutOfMemory)?;
        words.try_reserve(1)?;
        words.push(describe(&state, extends, depth));
        if depth < length {
            let first = to_visit.len();
            plant.successors(&state, |event, target| to_visit.push((target, Some((word, event)), depth + 1)));
            let events = to_visit[first..].iter().filter_map(|(_, extends, _)| extends.map(|(_, event)| event));
            if plant.goal() == Goal::Orbital
                && plant.is_legal(&state)
                && recurrence::needs_a_move_in(plant, &state, events)
            {
                needing_a_move.try_reserve(1)?;
                needing_a_move.push(word);
            }
        }
    }
    Ok(Truncation { words, needing_a_move })
}

/// A language that is usually infinite, so it is held as the state from which the plant generates it.
pub struct PostLanguage<'a, P: Plant> {
    plant: &'a P,
    state: P::State,
}

impl<'a, P: Plant> PostLanguage<'a, P> {
    pub(crate) fn of_state(plant: &'a P, state: P::State) -> Self {
        Self { plant, state }
    }

    /// Whether `string` is in the language.
    pub fn contains(&self, string: &[Event]) -> bool {
        string.iter().try_fold(self.state.clone(), |state, &event| plant::target(self.plant, &state, event)).is_some()
    }
}

/// A finite prefix-closed language: the lookahead tree.
#[derive(Clone, Debug)]
pub struct Truncation {
    /// Each string comes after its prefixes, so the empty string is first.
    pub(crate) words: Vec<Word>,
    /// Under the orbital goal, the strings at which the supervisor must have a move to make. Under the paper's goal the
    /// list is empty, since marking already ensures that.
    pub(crate) needing_a_move: Vec<u32>,
}

/// One string of a [`Truncation`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Word {
    /// The index of the string that is one event shorter, and the event that extends it. `None` for the empty string.
    pub extends: Option<(u32, Event)>,
    pub length: u32,
    pub legal: bool,
    pub marked: bool,
}

impl Truncation {
    /// Every string, each after its prefixes.
    pub fn strings(&self) -> impl ExactSizeIterator<Item = Vec<Event>> {
        self.words.iter().map(|word| {
            let backwards = std::iter::successors(word.extends, |&(prefix, _)| self.words[prefix as usize].extends);
            let mut string: Vec<Event> = backwards.map(|(_, event)| event).collect();
            string.reverse();
            string
        })
    }
}
