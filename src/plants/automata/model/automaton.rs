//! One finite automaton, as data.

use indexmap::{IndexMap, IndexSet};
use serde::{Deserialize, Serialize};

use super::data::Clause;
use crate::base::text::excerpt;
use crate::base::{Alphabet, Control, Event, Visibility};
use crate::plants::expression::{Actions, Builder, Expression, Operator};
use crate::platform::pause_point;

/// What part an automaton plays in a problem.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// The automaton says what can happen.
    #[default]
    #[serde(alias = "Plant")]
    Plant,
    /// The automaton says what may happen: an event that the plants allow and it doesn't is illegal.
    #[serde(alias = "Spec")]
    Spec,
    /// The automaton is kept with the problem, and takes no part in it.
    #[serde(alias = "Ignored")]
    Ignored,
    /// The automaton is a supervisor that was saved with the problem. It takes no part unless it is asked for.
    /// [`import`](crate::formats::import()) and [`Problem::automata`](crate::problem::Problem::automata) give it as `Ignored`.
    #[serde(alias = "Supervisor")]
    Supervisor,
}

impl Role {
    pub(crate) fn takes_part(self) -> bool {
        matches!(self, Self::Plant | Self::Spec)
    }
}

/// What a file says about an event, where it says anything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct EventFlags {
    pub control: Option<Control>,
    pub visibility: Option<Visibility>,
}

impl EventFlags {
    /// Sets in `alphabet` the flags of `event` that these have.
    pub fn apply_to(self, alphabet: &mut Alphabet, event: Event) {
        if let Some(control) = self.control {
            alphabet.set_control(event, control);
        }
        if let Some(visibility) = self.visibility {
            alphabet.set_visibility(event, visibility);
        }
    }

    /// Takes each flag that `other` has, and keeps the rest.
    pub fn overrule(&mut self, other: Self) {
        self.control = other.control.or(self.control);
        self.visibility = other.visibility.or(self.visibility);
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct StateFlags {
    pub initial: bool,
    pub marked: bool,
    pub forbidden: bool,
    /// Where the file draws the state, with y downward.
    pub position: Option<[f32; 2]>,
}

/// A transition, by indices into the automaton's own lists of states and events.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Transition {
    pub source: u32,
    pub event: u32,
    pub target: u32,
}

/// A finite automaton. States and events come into being when they are first named.
///
/// It is checked when it joins a [`Modular`](crate::automata::Modular) plant.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automaton {
    pub(crate) name: String,
    pub(crate) role: Role,
    pub(crate) states: IndexMap<String, StateFlags>,
    pub(crate) events: IndexMap<String, EventFlags>,
    pub(crate) transitions: IndexSet<Transition>,
    /// The probabilities that the file gives to transitions, by source and event.
    pub(crate) chances: IndexMap<(u32, u32), f64>,
    /// The guards and actions of the transitions that have any. A transition has one clause for each edge that was
    /// drawn.
    pub(crate) clauses: IndexMap<Transition, Vec<Clause>>,
    /// Empty-string moves, by source and target. Only an automaton that is to be determinised has any.
    pub(crate) silent: Vec<(u32, u32)>,
}

impl Automaton {
    /// An automaton with no states yet.
    pub fn new(name: &str, role: Role) -> Self {
        Self { name: name.to_owned(), role, ..Self::default() }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The same automaton, playing `role`.
    #[must_use]
    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// The automaton as programs get it. They were written to test for `Ignored` alone.
    pub(crate) fn for_programs(self) -> Self {
        if self.role.takes_part() { self } else { self.with_role(Role::Ignored) }
    }

    /// Starts in `state`.
    #[must_use]
    pub fn initial(mut self, state: &str) -> Self {
        self.flags_of(state).initial = true;
        self
    }

    /// Marks `state`.
    #[must_use]
    pub fn marked(mut self, state: &str) -> Self {
        self.flags_of(state).marked = true;
        self
    }

    /// Makes it illegal to enter `state`.
    #[must_use]
    pub fn forbidden(mut self, state: &str) -> Self {
        self.flags_of(state).forbidden = true;
        self
    }

    /// Puts `event` in the alphabet, and says whether it can be disabled. An event of which no automaton says is
    /// uncontrollable.
    #[must_use]
    pub fn event(mut self, event: &str, control: Control) -> Self {
        let index = self.event_index(event);
        self.events[index as usize].control = Some(control);
        self
    }

    /// Adds a transition.
    #[must_use]
    pub fn transition(mut self, source: &str, event: &str, target: &str) -> Self {
        self.connect(source, event, target);
        self
    }

    /// Adds a transition that needs `guard` to hold and then does `actions`, such as `n < 3` and `n += 1; busy = 1`.
    /// Either may be empty. Variables are declared in a [`Model`](crate::problem::Model).
    #[must_use]
    pub fn guarded_transition(mut self, source: &str, event: &str, target: &str, guard: &str, actions: &str) -> Self {
        let transition = Transition {
            source: self.state_index(source),
            event: self.event_index(event),
            target: self.state_index(target),
        };
        self.add_edge(transition, Clause::new(guard.into(), actions.into()));
        self
    }

    pub(crate) fn connect(&mut self, source: &str, event: &str, target: &str) {
        let source = self.state_index(source);
        let event = self.event_index(event);
        let target = self.state_index(target);
        self.transitions.insert(Transition { source, event, target });
    }

    pub(crate) fn add_edge(&mut self, transition: Transition, clause: Clause) {
        pause_point();
        let is_new = self.transitions.insert(transition);
        if clause != Clause::default() || self.clauses.contains_key(&transition) {
            let unconditional = || if is_new { Vec::new() } else { vec![Clause::default()] };
            self.clauses.entry(transition).or_insert_with(unconditional).push(clause);
        }
    }

    /// Each transition with each of its clauses. One with no guard or actions has a single empty clause.
    pub(crate) fn edges(&self) -> impl Iterator<Item = (Transition, &Clause)> {
        static PLAIN: [Clause; 1] = [Clause::new(Expression::EMPTY, Actions::EMPTY)];
        let clauses = |transition| self.clauses.get(transition).map_or(&PLAIN[..], Vec::as_slice);
        self.transitions
            .iter()
            .flat_map(move |transition| clauses(transition).iter().map(|clause| (*transition, clause)))
    }

    /// The variables that its edges assign.
    pub(crate) fn assigned(&self) -> IndexSet<&str> {
        self.clauses
            .values()
            .flatten()
            .flat_map(|clause| clause.taken_apart().1)
            .map(|(variable, _)| variable)
            .collect()
    }

    /// Forgets the author's words for the edges, which an edit has made untrue.
    pub(crate) fn drop_quotes(&mut self) {
        self.clauses.values_mut().flatten().for_each(|clause| clause.quote = None);
    }

    /// The condition that the automaton is in `state`.
    pub(crate) fn is_in(&self, state: u32) -> Builder {
        match self.states.len() {
            1 => Builder::truth(true),
            _ => Builder::name(&self.name).with(Operator::Equal, Builder::name(self.state_name(state))),
        }
    }

    pub(crate) fn flags_of(&mut self, state: &str) -> &mut StateFlags {
        let index = self.state_index(state);
        &mut self.states[index as usize]
    }

    pub(crate) fn state_index(&mut self, state: &str) -> u32 {
        index_in(&mut self.states, state)
    }

    pub(crate) fn event_index(&mut self, event: &str) -> u32 {
        index_in(&mut self.events, event)
    }

    /// Adds a state that is distinct from every other, even if a file gives two the same name.
    pub(crate) fn add_state(&mut self, name: &str, flags: StateFlags) -> u32 {
        let mut name = name.to_owned();
        while self.states.contains_key(&name) {
            name = format!("{name}({})", self.states.len() + 1);
        }
        self.states.insert_full(name, flags).0 as u32
    }

    /// Whether some path leads from an initial state to a marked one, whatever the guards and the other components do.
    pub(crate) fn has_a_way_to_a_marked_state(&self) -> bool {
        let mut targets = vec![Vec::new(); self.states.len()];
        for transition in &self.transitions {
            targets[transition.source as usize].push(transition.target as usize);
        }
        let mut is_reached = Vec::from_iter(self.states.values().map(|state| state.initial));
        let mut open = Vec::from_iter((0..self.states.len()).filter(|&state| is_reached[state]));
        while let Some(state) = open.pop() {
            if self.states[state].marked {
                return true;
            }
            open.extend(targets[state].iter().filter(|&&target| !std::mem::replace(&mut is_reached[target], true)));
        }
        false
    }

    /// Makes every string illegal, even the empty one, by adding a start that is forbidden. That is what an automaton
    /// with no states means.
    pub(crate) fn forbid_everything(&mut self) {
        *self.flags_of("nothing") = StateFlags { initial: true, forbidden: true, ..StateFlags::default() };
    }

    pub(crate) fn chance(&self, source: u32, event: &str) -> Option<f64> {
        if self.chances.is_empty() {
            return None;
        }
        let event = self.events.get_index_of(event)?;
        self.chances.get(&(source, event as u32)).copied()
    }

    /// Gives a transition the probability that a file writes as `text`.
    pub(crate) fn set_chance(&mut self, source: u32, event: u32, text: &str) -> Result<(), String> {
        let chance = text.trim().replace(',', ".").parse().ok().filter(|chance| (0.0..=1.0).contains(chance));
        let refusal = || {
            format!(
                "the probability of `{}` must be a number from 0 to 1, not `{}`",
                excerpt(self.event_name(event)),
                excerpt(text)
            )
        };
        let chance = chance.ok_or_else(refusal)?;
        self.chances.insert((source, event), chance);
        Ok(())
    }

    pub(crate) fn state_name(&self, index: u32) -> &str {
        pause_point();
        self.states.get_index(index as usize).map_or("", |(name, _)| name)
    }

    pub(crate) fn event_name(&self, index: u32) -> &str {
        self.events.get_index(index as usize).map_or("", |(name, _)| name)
    }

    /// The source, event and target of each transition.
    pub(crate) fn named_transitions(&self) -> impl Iterator<Item = (&str, &str, &str)> {
        self.transitions
            .iter()
            .map(|t| (self.state_name(t.source), self.event_name(t.event), self.state_name(t.target)))
    }

    /// The names of the states that have a flag.
    pub(crate) fn states_where(&self, has: impl Fn(&StateFlags) -> bool) -> impl Iterator<Item = &str> {
        self.states.iter().filter(move |(_, flags)| has(flags)).map(|(name, _)| name.as_str())
    }

    /// For each pair of states with transitions between them, the events.
    pub(crate) fn arcs(&self) -> IndexMap<(u32, u32), Vec<u32>> {
        let mut arcs: IndexMap<_, Vec<_>> = IndexMap::new();
        for transition in &self.transitions {
            arcs.entry((transition.source, transition.target)).or_default().push(transition.event);
        }
        arcs
    }
}

fn index_in<T: Default>(map: &mut IndexMap<String, T>, name: &str) -> u32 {
    pause_point();
    map.get_index_of(name).unwrap_or_else(|| map.insert_full(name.to_owned(), T::default()).0) as u32
}
