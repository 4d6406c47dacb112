//! The synchronous product, one state at a time.

use std::sync::{Arc, OnceLock};

use super::component::{Cause, Choices, MAX_COMPONENTS, ModelError, tabulate};
use super::event_index::EventIndex;
use super::extension::Extension;
use super::part::Part;
use super::store::Store;
use super::tuple::{Field, Layout, Tuple};
use crate::base::Diagnostic;
use crate::base::alphabet::MAX_EVENTS;
use crate::base::sorting::sort_by_key;
use crate::base::{Alphabet, Control, Event, Goal, Plant, Revision, Visibility};
use crate::plants::automata::model::automaton::{Automaton, Role};
use crate::plants::automata::model::data::Data;
use crate::plants::automata::model::flags;
use crate::plants::automata::reductions::confluence::Confluence;
use crate::plants::automata::reductions::heuristic::Heuristic;
use crate::plants::automata::reductions::independent_events::IndependentEvents;
use crate::plants::automata::reductions::independent_moves::IndependentMoves;
use crate::plants::automata::reductions::projections::Projections;
use crate::plants::automata::reductions::symmetry::Symmetry;
use crate::plants::expression::Formula;

/// Plant and specification automata that synchronise on shared event names. The product is never multiplied out.
///
/// An event is active when every plant that has it allows it. It is illegal if a specification that has it does not,
/// or if it enters a forbidden state. A state is marked when every component's is.
#[derive(Clone, Debug)]
pub struct Modular {
    automata: Vec<Arc<Automaton>>,
    pub(crate) alphabet: Alphabet,
    pub(crate) goal: Goal,
    /// The events that add or drop components, each with the states that it puts them in.
    pub(crate) changes: Vec<(Event, Vec<Jump>)>,
    pub(crate) revision: Revision,
    pub(crate) layout: Layout,
    /// A bit that is set for good once a rule is broken. The specifications' fields are then zero, and the plants go
    /// on.
    pub(crate) broken: Field,
    /// A mask of the fields that survive a broken rule: the plants' and the variables'.
    pub(crate) plant_bits: Tuple,
    /// The automata that are not ignored.
    pub(crate) components: Vec<Component>,
    /// For each event, the components that have it, plants first. It is empty for an event whose components have all
    /// gone.
    pub(crate) parts: Vec<Vec<Part>>,
    pub(crate) extension: Option<Extension>,
    /// The initial states, and the index of the one in which runs begin. With no list there is just one.
    pub(crate) starts: Arc<[Tuple]>,
    pub(crate) start: usize,
    /// Whether there are too many to list, so that `starts` has only the first.
    pub(crate) has_unlisted_starts: bool,
    /// Whether its conditions leave none, so that `starts` has an illegal state in their place.
    pub(crate) has_no_start: bool,
    /// What an initial state must meet, besides each component's and each variable's own initial values.
    pub(crate) start_conditions: Arc<[Formula]>,
    /// A mask of the bits in which the initial states differ, once it has been needed.
    pub(crate) differing_starts: OnceLock<Tuple>,
    /// An index of the events worth trying, if the alphabet is too large to try in full in every state.
    pub(crate) event_index: Option<EventIndex>,
    /// This reduction and the next five are worked out when first needed, and dropped when anything changes.
    pub(crate) independent_events: OnceLock<IndependentEvents>,
    pub(crate) independent_moves: OnceLock<IndependentMoves>,
    pub(crate) heuristic: OnceLock<Heuristic>,
    pub(crate) confluence: OnceLock<Confluence>,
    pub(crate) symmetry: OnceLock<Symmetry>,
    pub(crate) projections: OnceLock<Projections>,
}

#[derive(Clone, Debug)]
pub(crate) struct Component {
    pub automaton: Arc<Automaton>,
    pub field: Field,
    pub initial: Vec<u32>,
    pub marked: Vec<bool>,
    /// For each state, whether it is forbidden. It is empty if none is.
    forbidden: Vec<bool>,
}

/// What a change does to one component: its field, its state for being absent, and the state that it is put in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Jump {
    pub field: Field,
    pub absent: u32,
    pub to: u32,
}

impl Modular {
    /// Composes `automata`. Where they differ about an event's flags, plants outrank specifications.
    ///
    /// # Errors
    /// When one is nondeterministic or has no initial state, two share a name, or there are more than 5,000.
    pub fn new(automata: impl IntoIterator<Item = Automaton>) -> Result<Self, ModelError> {
        Self::extending(Alphabet::default(), automata.into_iter().map(Arc::new).collect(), Choices::Refused)
    }

    /// With variables and predicates, and whatever guards, actions and choices the automata have.
    pub(crate) fn with_data(automata: Vec<Arc<Automaton>>, data: &Data) -> Result<Self, Diagnostic> {
        let needs_edges = |automaton: &Arc<Automaton>| {
            automaton.role.takes_part() && (!automaton.clauses.is_empty() || automaton.has_two_targets())
        };
        let is_extended = !data.is_plain() || automata.iter().any(needs_edges);
        let mut plant =
            Self::extending(Alphabet::default(), automata, Choices::Allowed).map_err(|error| error.to_string())?;
        if is_extended {
            let components: Vec<_> =
                plant.components.iter().map(|component| (&*component.automaton, component.field)).collect();
            plant.extension = Some(Extension::new(data, &plant.alphabet, &components, &mut plant.layout)?);
            plant.plant_bits = plant.fields_of_plants();
        }
        match plant.extension.as_ref().map(|own| (own.store.clone(), own.conditions.initial.clone())) {
            Some((store, conditions)) => plant.find_starts(&store, &conditions)?,
            None if data.start.is_some() || plant.components.iter().any(|component| component.initial.len() > 1) => {
                plant.find_starts(&Store::new(data, &plant.with_fields(), &mut plant.layout.clone())?.0, &[])?;
            }
            None => {}
        }
        Ok(plant)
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
        self.revise();
    }

    /// Overrides whether `event` is seen.
    pub fn set_visibility(&mut self, event: Event, visibility: Visibility) {
        self.alphabet.set_visibility(event, visibility);
        self.revise();
    }

    /// Says that `event` may never come.
    pub fn set_optional(&mut self, event: Event) {
        self.alphabet.set_optional(event);
        self.revise();
    }

    /// Sets the goal. Under the orbital goal the parts are the components, each at rest when marked.
    pub fn set_goal(&mut self, goal: Goal) {
        self.goal = goal;
        self.revise();
    }

    /// Adds an event called `name` that no supervisor foresees. Each of `jumps` has a component's name, its state for
    /// being absent, and the state to put it in. A component that is already absent, or already present, stays as it
    /// is.
    pub(crate) fn add_change(&mut self, name: &str, jumps: &[(&str, u32, u32)]) -> Event {
        let event = self.alphabet.add(name, Control::Uncontrollable);
        let jump = |&(name, absent, to): &(&str, u32, u32)| {
            let component = self.components.iter().find(|component| component.automaton.name == name)?;
            Some(Jump { field: component.field, absent, to })
        };
        self.changes.push((event, jumps.iter().filter_map(jump).collect()));
        self.parts.resize(self.alphabet.events().len(), Vec::new());
        self.revise();
        event
    }

    /// The same plant, starting in the initial state with this index.
    pub(crate) fn starting_at(&self, index: usize) -> Self {
        Self { start: index, revision: Revision::fresh(), ..self.clone() }
    }

    /// The same plant, with `state` added to its list of initial states, and starting there.
    pub(crate) fn starting_in(&self, state: Tuple) -> Self {
        let starts = self.starts.iter().cloned().chain([state]).collect();
        Self { starts, differing_starts: OnceLock::new(), ..self.starting_at(self.starts.len()) }
    }

    /// Whether the edges leave room for an event to have several outcomes. Their guards may still rule that out.
    pub(crate) fn may_choose(&self) -> bool {
        self.extension.as_ref().is_some_and(|extension| extension.under_way.is_some())
    }

    pub(crate) fn has_data(&self) -> bool {
        self.extension.is_some()
    }

    pub(crate) fn automata(&self) -> &[Arc<Automaton>] {
        &self.automata
    }

    fn extending(mut alphabet: Alphabet, automata: Vec<Arc<Automaton>>, choices: Choices) -> Result<Self, ModelError> {
        if let Some(extra) = automata.get(MAX_COMPONENTS) {
            return Err(Cause::TooManyComponents.of(&extra.name));
        }
        for (name, verdict) in flags::event_flags(&automata) {
            // Room is left for the events of changes.
            if alphabet.events().len() >= MAX_EVENTS / 2 {
                return Err(Cause::TooManyEvents.of(&verdict.first_seen_in.name));
            }
            if alphabet.find(name).is_none() {
                let event = alphabet.add(name, verdict.control.value);
                alphabet.set_visibility(event, verdict.visibility.value);
            }
        }
        let mut layout = Layout::default();
        let broken = layout.field(2);
        let mut components = Vec::new();
        let mut parts = vec![Vec::new(); alphabet.events().len()];
        for (index, automaton) in automata.iter().enumerate() {
            if automata[..index].iter().any(|earlier| earlier.name == automaton.name) {
                return Err(Cause::NameTaken.of(&automaton.name));
            }
            if !automaton.role.takes_part() {
                continue;
            }
            let (initial, columns) = tabulate(automaton, choices)?;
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
        parts.iter_mut().for_each(|parts: &mut Vec<Part>| sort_by_key(parts, |part| part.is_spec));
        let plant_bits = layout.zeros();
        let plant = Self {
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
            extension: None,
            starts: Arc::new([]),
            start: 0,
            has_unlisted_starts: false,
            has_no_start: false,
            start_conditions: Arc::new([]),
            event_index: None,
            independent_events: OnceLock::new(),
            independent_moves: OnceLock::new(),
            heuristic: OnceLock::new(),
            confluence: OnceLock::new(),
            symmetry: OnceLock::new(),
            projections: OnceLock::new(),
            differing_starts: OnceLock::new(),
        };
        let is_large = plant.parts.len() > 64 && plant.parts.len() > 3 * plant.components.len();
        let event_index = is_large.then(|| EventIndex::of(&plant.with_fields(), &plant.alphabet));
        Ok(Self { plant_bits: plant.fields_of_plants(), event_index, ..plant })
    }

    pub(crate) fn with_fields(&self) -> Vec<(&Automaton, Field)> {
        self.components.iter().map(|component| (&*component.automaton, component.field)).collect()
    }

    fn revise(&mut self) {
        self.revision = Revision::fresh();
        self.independent_events = Default::default();
        self.independent_moves = Default::default();
        self.heuristic = Default::default();
        self.confluence = Default::default();
        self.symmetry = Default::default();
        self.projections = Default::default();
    }

    /// A mask of the fields of the plants and of the variables.
    fn fields_of_plants(&self) -> Tuple {
        let plants = self.components.iter().filter(|component| component.automaton.role == Role::Plant);
        let variables = self.extension.iter().flat_map(|extension| extension.store.variables());
        let under_way = self.extension.as_ref().and_then(|extension| extension.under_way);
        let mut bits = self.layout.zeros();
        plants
            .map(|plant| plant.field)
            .chain(variables.map(|cell| cell.field))
            .chain(under_way)
            .for_each(|field| bits.fill(field));
        bits
    }

    fn change_to(&mut self, automata: Vec<Arc<Automaton>>, state: &Tuple) -> Result<Tuple, ModelError> {
        let changed = Self::extending(self.alphabet.clone(), automata, Choices::Refused)?;
        let mut carried = changed.judged(changed.first_values(|component| {
            let same = self.components.iter().find(|old| Arc::ptr_eq(&old.automaton, &component.automaton));
            same.map_or(component.initial[0], |old| state.get(old.field))
        }));
        if !self.is_legal(state) {
            changed.break_rule(&mut carried);
        }
        *self = Self { goal: self.goal, ..changed };
        Ok(carried)
    }

    /// The state in which each component is where `index_of` says, and each variable has its first initial value.
    pub(crate) fn first_values(&self, index_of: impl Fn(&Component) -> u32) -> Tuple {
        let mut state = self.layout.zeros();
        for component in &self.components {
            state.set(component.field, index_of(component));
        }
        for store in self.extension.iter().map(|extension| &extension.store) {
            store.cells.iter().zip(&store.initial).for_each(|(cell, values)| state.set(cell.field, values[0]));
        }
        state
    }

    /// `state`, with a rule broken if it is forbidden.
    pub(crate) fn judged(&self, mut state: Tuple) -> Tuple {
        if self.is_forbidden(&state) {
            self.break_rule(&mut state);
        }
        state
    }

    /// Whether a component is in a forbidden state, or a forbidden predicate holds.
    fn is_forbidden(&self, state: &Tuple) -> bool {
        self.components.iter().any(|component| component.forbids(state.get(component.field)))
            || self.extension.as_ref().is_some_and(|extension| extension.forbids(state))
    }
}

impl Component {
    pub(crate) fn forbids(&self, state: u32) -> bool {
        self.forbidden.get(state as usize) == Some(&true)
    }
}
