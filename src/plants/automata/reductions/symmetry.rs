//! Components that are copies of one another, and can swap places with no effect but on the names of events.
//!
//! Names are never consulted. Colouring by structure suggests which states answer to which, and each swap is then proved.

use std::hash::{BuildHasher, Hash};

use hashbrown::HashSet;
use indexmap::{IndexMap, IndexSet};

use crate::base::Alphabet;
use crate::base::sorting::sort_by_key;
use crate::plants::automata::model::automaton::Automaton;
use crate::plants::automata::product::tuple::{Field, Tuple};

/// The most rounds of colouring. More could only tell apart states that differ far on. Stopping early may miss a
/// symmetry, but never invents one.
const MAX_ROUNDS: usize = 32;
/// The most classes that a component is tried against. Components in a ring look alike but can't be swapped, so trying
/// all would be slow.
const MAX_TRIES: usize = 8;

/// One component of a class of copies. Corresponding states of the copies have the same rank.
#[derive(Clone, Debug)]
struct Twin {
    field: Field,
    rank_of: Vec<u32>,
    state_at: Vec<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Symmetry {
    classes: Vec<Vec<Twin>>,
}

impl Symmetry {
    pub fn of(components: &[(&Automaton, Field)], alphabet: &Alphabet) -> Self {
        let automata = Vec::from_iter(components.iter().map(|&(automaton, _)| automaton));
        let sizes: HashSet<_> = automata.iter().map(|each| (each.states.len(), each.transitions.len())).collect();
        if sizes.len() == automata.len() {
            return Self::default();
        }
        let handles = |automaton: &&Automaton| {
            automaton.events.keys().filter_map(|name| alphabet.find(name)).map(|event| event.index()).collect()
        };
        let shape = Shape { events: automata.iter().map(handles).collect(), automata, alphabet };
        let colours = shape.colours();
        let twins = Vec::from_iter(components.iter().zip(&colours).map(|(&(_, field), own)| Twin::ranked(field, own)));
        let effects = Effects::of(&shape, &twins);

        let mut alike: IndexMap<_, Vec<Vec<usize>>> = IndexMap::new();
        for (index, (automaton, twin)) in shape.automata.iter().zip(&twins).enumerate() {
            let flags = twin.state_at.iter().map(|&state| automaton.states[state as usize]);
            let flags = Vec::from_iter(flags.map(|flags| (flags.marked, flags.forbidden)));
            let classes = alike.entry((automaton.role as u8, flags, sum(&colours[index]))).or_default();
            match classes.iter_mut().rev().take(MAX_TRIES).find(|class| effects.allow_swapping(class[0], index)) {
                Some(class) => class.push(index),
                None => classes.push(vec![index]),
            }
        }
        let classes = alike.into_values().flatten().filter(|class| class.len() > 1);
        Self { classes: classes.map(|class| class.into_iter().map(|index| twins[index].clone()).collect()).collect() }
    }

    /// The one state that stands for all that differ from `state` by swaps.
    pub fn representative(&self, mut state: Tuple) -> Tuple {
        let mut ranks = Vec::new();
        for class in &self.classes {
            ranks.extend(class.iter().map(|twin| twin.rank_of[state.get(twin.field) as usize]));
            ranks.sort_unstable();
            for (twin, rank) in class.iter().zip(ranks.drain(..)) {
                state.set(twin.field, twin.state_at[rank as usize]);
            }
        }
        state
    }

    /// How many different states the swaps make of a `representative`. For each class that is a multinomial coefficient.
    pub fn orbit_size(&self, representative: &Tuple) -> u64 {
        let mut size = 1.0_f64;
        for class in &self.classes {
            let (mut previous, mut alike) = (None, 0.0);
            for (copies, twin) in (1_u32..).zip(class) {
                let rank = twin.rank_of[representative.get(twin.field) as usize];
                alike = if previous.replace(rank) == Some(rank) { alike + 1.0 } else { 1.0 };
                size *= f64::from(copies) / alike;
            }
        }
        size.round() as u64
    }
}

impl Twin {
    fn ranked(field: Field, colours: &[u64]) -> Self {
        let mut state_at = Vec::from_iter(0..colours.len() as u32);
        sort_by_key(&mut state_at, |&state| colours[state as usize]);
        let mut rank_of = vec![0; colours.len()];
        state_at.iter().zip(0..).for_each(|(&state, rank)| rank_of[state as usize] = rank);
        Self { field, rank_of, state_at }
    }
}

fn mix(value: impl Hash) -> u64 {
    foldhash::quality::FixedState::default().hash_one(value)
}

/// One colour for a set of colours, whatever their order.
fn sum(colours: &[u64]) -> u64 {
    colours.iter().fold(0, |sum, &colour| sum.wrapping_add(colour))
}

struct Shape<'a> {
    automata: Vec<&'a Automaton>,
    /// For each component, the indices of its events in the alphabet.
    events: Vec<Vec<usize>>,
    alphabet: &'a Alphabet,
}

impl Shape<'_> {
    /// A colour for each state of each component. In each round, states and events take on the colours of their
    /// transitions.
    fn colours(&self) -> Vec<Vec<u64>> {
        let first = |automaton: &&Automaton| {
            let states = automaton.states.values();
            states.map(|state| mix((automaton.role as u8, state.initial, state.marked, state.forbidden))).collect()
        };
        let mut states: Vec<Vec<u64>> = self.automata.iter().map(first).collect();
        let mut events = Vec::from_iter(self.alphabet.events().map(|event| mix(self.alphabet.is_controllable(event))));
        let mut variety = 0;
        for _ in 0..MAX_ROUNDS {
            let mut next_events = Vec::from_iter(events.iter().map(mix));
            for ((automaton, handles), own) in self.automata.iter().zip(&self.events).zip(&mut states) {
                let mut next = Vec::from_iter(own.iter().map(mix));
                for transition in &automaton.transitions {
                    let source = transition.source as usize;
                    let target = transition.target as usize;
                    let event = handles[transition.event as usize];
                    let colour = mix((own[source], events[event], own[target]));
                    next[source] = next[source].wrapping_add(colour);
                    next[target] = next[target].wrapping_add(mix(colour));
                    next_events[event] = next_events[event].wrapping_add(colour);
                }
                *own = next;
            }
            events = next_events;
            let now = states.iter().flatten().chain(&events).collect::<HashSet<_>>().len();
            if std::mem::replace(&mut variety, now) == now {
                break;
            }
        }
        states
    }
}

/// What each event does to the components, without any names.
struct Effects<'a> {
    shape: &'a Shape<'a>,
    /// For each event: whether it is controllable, and each component that has it, with a number for what it does to
    /// that component's ranks.
    by_event: Vec<(bool, Vec<(usize, usize)>)>,
}

impl<'a> Effects<'a> {
    fn of(shape: &'a Shape, twins: &[Twin]) -> Self {
        let alphabet = shape.alphabet;
        let mut by_event = Vec::from_iter(alphabet.events().map(|event| (alphabet.is_controllable(event), Vec::new())));
        let mut numbered = IndexSet::new();
        for (index, (automaton, twin)) in shape.automata.iter().zip(twins).enumerate() {
            let mut columns = vec![Vec::new(); automaton.events.len()];
            for transition in &automaton.transitions {
                let ranks = [transition.source, transition.target].map(|state| twin.rank_of[state as usize]);
                columns[transition.event as usize].push(ranks);
            }
            for (mut column, &event) in columns.into_iter().zip(&shape.events[index]) {
                column.sort_unstable();
                by_event[event].1.push((index, numbered.insert_full(column).0));
            }
        }
        Self { shape, by_event }
    }

    /// Whether, for each event, there is one that does the same with these two components exchanged.
    fn allow_swapping(&self, one: usize, other: usize) -> bool {
        let touched: IndexSet<usize> =
            [one, other].iter().flat_map(|&index| &self.shape.events[index]).copied().collect();
        let effects = |[one_to, other_to]: [usize; 2]| {
            let moved = |&(index, column): &(usize, usize)| match index {
                _ if index == one => (one_to, column),
                _ if index == other => (other_to, column),
                _ => (index, column),
            };
            let mut effects = Vec::new();
            for (is_controllable, columns) in touched.iter().map(|&event| &self.by_event[event]) {
                let mut columns = Vec::from_iter(columns.iter().map(moved));
                columns.sort_unstable();
                effects.push((is_controllable, columns));
            }
            effects.sort_unstable();
            effects
        };
        effects([one, other]) == effects([other, one])
    }
}
