//! The synchronous product, one state at a time.

use std::sync::Arc;

use super::component::{Cause, Column, MOST_COMPONENTS, ModelError, tabulate};
use super::flags;
use super::tuple::{Field, Layout, Tuple};
use super::{Automaton, Role};
use crate::plant::{Alphabet, Control, Event, Goal, Plant, Revision, Visibility};

/// Plant and specification automata that synchronise on shared event names. The product is never multiplied out.
///
/// An event is active when every plant that has it allows it. It is illegal if a specification that has it does not,
/// or if it enters a forbidden state. A state is marked when every component's is.
#[derive(Clone, Debug)]
pub struct Modular {
    automata: Vec<Arc<Automaton>>,
    alphabet: Alphabet,
    goal: Goal,
    /// Events that put components in given states, whatever they were in. Each component has a state for being absent.
    changes: Vec<(Event, Vec<Jump>)>,
    revision: Revision,
    layout: Layout,
    /// Set for good once a rule is broken. The specifications' fields are then zero, and the plants go on.
    broken: Field,
    plant_bits: Tuple,
    /// One for each automaton that is not ignored.
    components: Vec<Component>,
    /// By event: the components that have it, plants first. Empty for an event whose components have all gone.
    parts: Vec<Vec<Part>>,
}

#[derive(Clone, Debug)]
struct Component {
    automaton: Arc<Automaton>,
    field: Field,
    initial: u32,
    marked: Vec<bool>,
    /// Empty if no state is.
    forbidden: Vec<bool>,
}

#[derive(Clone, Copy, Debug)]
struct Jump {
    field: Field,
    absent: u32,
    to: u32,
}

#[derive(Clone, Debug)]
struct Part {
    component: usize,
    field: Field,
    is_spec: bool,
    has_forbidden: bool,
    column: Column,
}

impl Modular {
    /// Composes `automata`. Where they differ about an event's flags, plants outrank specifications.
    ///
    /// # Errors
    /// When one is nondeterministic or has no initial state, two share a name, or there are more than 1,000.
    pub fn new(automata: impl IntoIterator<Item = Automaton>) -> Result<Self, ModelError> {
        Self::extending(Alphabet::default(), automata.into_iter().map(Arc::new).collect())
    }

    /// Adds a component during a run, in its initial state, and returns what `state` has become.
    /// Events that the plant already has keep their handles and flags.
    ///
    /// # Errors
    /// As [`new`](Self::new). The plant is then unchanged.
    pub fn add(&mut self, automaton: Automaton, state: &Tuple) -> Result<Tuple, ModelError> {
        self.change_to(self.automata.iter().cloned().chain([Arc::new(automaton)]).collect(), state)
    }

    /// Drops the component called `name` during a run, and returns what `state` has become.
    ///
    /// # Errors
    /// When there is none.
    pub fn remove(&mut self, name: &str, state: &Tuple) -> Result<Tuple, ModelError> {
        let others: Vec<_> = self.automata.iter().filter(|automaton| automaton.name != name).cloned().collect();
        if others.len() == self.automata.len() {
            return Err(Cause::NoSuchComponent.of(name));
        }
        self.change_to(others, state)
    }

    /// Overrides whether `event` can be disabled.
    pub fn set_control(&mut self, event: Event, control: Control) {
        self.alphabet.set_control(event, control);
        self.revision = Revision::fresh();
    }

    /// Overrides whether `event` is seen.
    pub fn set_visibility(&mut self, event: Event, visibility: Visibility) {
        self.alphabet.set_visibility(event, visibility);
        self.revision = Revision::fresh();
    }

    /// Says that `event` may never come.
    pub fn set_optional(&mut self, event: Event) {
        self.alphabet.set_optional(event);
        self.revision = Revision::fresh();
    }

    /// Under the orbital goal its parts are its components, each at rest when marked.
    pub fn set_goal(&mut self, goal: Goal) {
        (self.goal, self.revision) = (goal, Revision::fresh());
    }

    /// Adds an event called `name` that no supervisor foresees. Each of `jumps` names a component, the state in which it
    /// is absent, and where it is put if it is on the other side of that.
    pub(crate) fn add_change(&mut self, name: &str, jumps: &[(&str, u32, u32)]) -> Event {
        let event = self.alphabet.add(name, Control::Uncontrollable);
        let jump = |&(name, absent, to): &(&str, u32, u32)| {
            let component = self.components.iter().find(|component| component.automaton.name == name)?;
            Some(Jump { field: component.field, absent, to })
        };
        self.changes.push((event, jumps.iter().filter_map(jump).collect()));
        self.parts.resize(self.alphabet.events().len(), Vec::new());
        self.revision = Revision::fresh();
        event
    }

    /// Whether that state of `automaton` is the one in which it has left the plant.
    pub(crate) fn is_absent(&self, automaton: &Automaton, state: u32) -> bool {
        let own = self.components.iter().find(|component| component.automaton.name == automaton.name);
        let mut jumps = self.changes.iter().flat_map(|(_, jumps)| jumps);
        own.is_some_and(|own| jumps.any(|jump| jump.field == own.field && jump.absent == state))
    }

    /// The component that is the part with this number.
    pub(crate) fn component(&self, part: usize) -> &Automaton {
        &self.components[part].automaton
    }

    /// The chance that the automata's own transitions give to `event`, multiplied if there are several.
    pub(crate) fn chance(&self, state: &Tuple, event: Event) -> Option<f64> {
        let given = self.parts[event.index()].iter().filter_map(|part| {
            self.components[part.component].automaton.chance(state.get(part.field), self.alphabet.name(event))
        });
        given.reduce(|product, chance| product * chance)
    }

    /// Each component's name with the name of its state. Once a rule is broken, the plants' only.
    pub fn describe(&self, state: &Tuple) -> impl Iterator<Item = (&str, &str)> {
        self.places(state).map(|(automaton, place)| (automaton.name(), automaton.state_name(place)))
    }

    pub(crate) fn state_name(&self, state: &Tuple) -> String {
        self.describe(state).map(|(_, state)| state).collect::<Vec<_>>().join("|")
    }

    pub(crate) fn automata(&self) -> &[Arc<Automaton>] {
        &self.automata
    }

    pub(crate) fn places(&self, state: &Tuple) -> impl Iterator<Item = (&Automaton, u32)> {
        let known = |component: &&Component| self.is_legal(state) || component.automaton.role == Role::Plant;
        self.components.iter().filter(known).map(|component| (&*component.automaton, state.get(component.field)))
    }

    /// The state that `automaton`, which must be one of this plant's own, is in.
    pub(crate) fn place_of(&self, state: &Tuple, automaton: &Automaton) -> Option<u32> {
        self.places(state).find(|(other, _)| std::ptr::eq(*other, automaton)).map(|(_, place)| place)
    }

    /// Whether `event` would move `automaton` to another state, or be refused by it.
    pub(crate) fn is_touched(&self, automaton: &Automaton, state: &Tuple, event: Event) -> bool {
        self.parts[event.index()].iter().any(|part| {
            let source = state.get(part.field);
            std::ptr::eq(&*self.components[part.component].automaton, automaton)
                && part.column.target(source) != Some(source)
        })
    }

    /// The component that makes `event` illegal in `state`, the state that it is in, and the forbidden state that it
    /// would enter if that is the reason.
    pub(crate) fn objector(&self, state: &Tuple, event: Event) -> Option<(&Automaton, u32, Option<u32>)> {
        self.parts[event.index()].iter().find_map(|part| {
            let (component, source) = (&self.components[part.component], state.get(part.field));
            let target = part.column.target(source);
            target.is_none_or(|target| component.forbids(target)).then_some((&*component.automaton, source, target))
        })
    }

    fn extending(mut alphabet: Alphabet, automata: Vec<Arc<Automaton>>) -> Result<Self, ModelError> {
        if let Some(extra) = automata.get(MOST_COMPONENTS) {
            return Err(Cause::TooManyComponents.of(&extra.name));
        }
        for (name, verdict) in flags::event_flags(&automata) {
            if alphabet.find(name).is_none() {
                let event = alphabet.add(name, verdict.control.value);
                alphabet.set_visibility(event, verdict.visibility.value);
            }
        }
        let mut layout = Layout::default();
        let broken = layout.field(2);
        let mut components = Vec::new();
        let mut parts = vec![Vec::new(); alphabet.events().len()];
        for (place, automaton) in automata.iter().enumerate() {
            if automata[..place].iter().any(|earlier| earlier.name == automaton.name) {
                return Err(Cause::NameTaken.of(&automaton.name));
            }
            if automaton.role == Role::Ignored {
                continue;
            }
            let (initial, columns) = tabulate(automaton)?;
            let field = layout.field(automaton.states.len());
            let states = automaton.states.values();
            let has_forbidden = states.clone().any(|state| state.forbidden);
            let is_spec = automaton.role == Role::Spec;
            for (event, column) in automaton.events.keys().filter_map(|name| alphabet.find(name)).zip(columns) {
                parts[event.index()].push(Part { component: components.len(), field, is_spec, has_forbidden, column });
            }
            let marked = states.clone().map(|state| state.marked).collect();
            let forbidden = states.filter(|_| has_forbidden).map(|state| state.forbidden).collect();
            components.push(Component { automaton: automaton.clone(), field, initial, marked, forbidden });
        }
        parts.iter_mut().for_each(|parts: &mut Vec<Part>| parts.sort_by_key(|part| part.is_spec));
        let mut plant_bits = layout.zeros();
        for plant in components.iter().filter(|component| component.automaton.role == Role::Plant) {
            plant_bits.fill(plant.field);
        }
        Ok(Self {
            automata,
            alphabet,
            goal: Goal::Nonblocking,
            changes: Vec::new(),
            revision: Revision::fresh(),
            layout,
            broken,
            plant_bits,
            components,
            parts,
        })
    }

    fn change_to(&mut self, automata: Vec<Arc<Automaton>>, state: &Tuple) -> Result<Tuple, ModelError> {
        let changed = Self::extending(self.alphabet.clone(), automata)?;
        let mut carried = changed.assemble(|component| {
            let same = self.components.iter().find(|old| Arc::ptr_eq(&old.automaton, &component.automaton));
            same.map_or(component.initial, |old| state.get(old.field))
        });
        if !self.is_legal(state) {
            changed.break_rule(&mut carried);
        }
        *self = Self { goal: self.goal, ..changed };
        Ok(carried)
    }

    fn assemble(&self, place_of: impl Fn(&Component) -> u32) -> Tuple {
        let mut state = self.layout.zeros();
        for component in &self.components {
            state.set(component.field, place_of(component));
        }
        if self.components.iter().any(|component| component.forbids(state.get(component.field))) {
            self.break_rule(&mut state);
        }
        state
    }

    /// `None` if a plant blocks the event that these are the `parts` of.
    #[inline]
    fn step(&self, state: &Tuple, parts: &[Part]) -> Option<Tuple> {
        let mut next = state.clone();
        let mut legal = self.is_legal(state);
        for part in parts {
            match part.column.target(state.get(part.field)) {
                Some(target) => {
                    next.set(part.field, target);
                    legal &= !(part.has_forbidden && self.components[part.component].forbids(target));
                }
                None if part.is_spec => legal = false,
                None => return None,
            }
        }
        if !legal {
            self.break_rule(&mut next);
        }
        Some(next)
    }

    #[inline]
    fn break_rule(&self, state: &mut Tuple) {
        state.keep_only(&self.plant_bits);
        state.set(self.broken, 1);
    }
}

impl Component {
    fn forbids(&self, state: u32) -> bool {
        self.forbidden.get(state as usize) == Some(&true)
    }
}

impl Plant for Modular {
    type State = Tuple;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Tuple {
        self.assemble(|component| component.initial)
    }

    fn successors(&self, state: &Tuple, mut visit: impl FnMut(Event, Tuple)) {
        for (chunk, events) in self.parts.chunks(64).enumerate() {
            // Most events are ruled out by their first plant. Asking that with no branch saves a misprediction each.
            let passes = |part: &Part| part.is_spec | part.column.target(state.get(part.field)).is_some();
            let mut candidates =
                events.iter().rfold(0_u64, |bits, parts| bits << 1 | u64::from(parts.first().is_some_and(passes)));
            while candidates != 0 {
                let place = candidates.trailing_zeros() as usize;
                candidates &= candidates - 1;
                if let Some(next) = self.step(state, &events[place]) {
                    visit(Event::from_index(chunk * 64 + place), next);
                }
            }
        }
    }

    #[inline]
    fn is_legal(&self, state: &Tuple) -> bool {
        state.get(self.broken) == 0
    }

    fn is_marked(&self, state: &Tuple) -> bool {
        self.components.iter().all(|component| component.marked[state.get(component.field) as usize])
    }

    #[inline]
    fn goal(&self) -> Goal {
        self.goal
    }

    fn parts(&self) -> usize {
        self.components.len()
    }

    fn is_at_rest(&self, state: &Tuple, part: usize) -> bool {
        self.components[part].marked[state.get(self.components[part].field) as usize]
    }

    fn after_change(&self, state: &Tuple, event: Event) -> Option<Tuple> {
        let (_, jumps) = self.changes.iter().find(|(change, _)| *change == event).filter(|_| self.is_legal(state))?;
        let mut next = state.clone();
        for jump in jumps.iter().filter(|jump| (state.get(jump.field) == jump.absent) != (jump.to == jump.absent)) {
            next.set(jump.field, jump.to);
        }
        (next != *state).then_some(next)
    }

    fn revision(&self) -> Revision {
        self.revision
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.layout.heap_bytes()
    }
}
