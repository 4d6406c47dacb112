//! An automaton as it stands in a RON file.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data::RawTransition;
use crate::base::text::{excerpt, suggestion};
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::{Automaton, Role};
use crate::scenario::document::Component;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[serde(rename = "Automaton", default, deny_unknown_fields)]
pub struct RawAutomaton {
    name: String,
    role: Role,
    /// The name of one of the scenario's sizes. There is a copy of the automaton for each `i` from 1 to that size, with
    /// `{i}`, `{i-1}` and `{i+1}` filled in wherever a name has them.
    #[serde(skip_serializing_if = "Option::is_none")]
    each: Option<String>,
    /// The states. This list and the next are needed only for what no transition has, or to fix the order.
    states: Vec<String>,
    events: Vec<String>,
    /// The first state, if left out.
    #[serde(skip_serializing_if = "Option::is_none")]
    initial: Option<Initial>,
    /// The marked states. If the list is left out, every state is marked.
    marked: Option<Vec<String>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    forbidden: Vec<String>,
    transitions: Vec<RawTransition>,
    /// A state, an uncontrollable event, and its chance on a tick there.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chances: Vec<(String, String, f64)>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    layout: BTreeMap<String, (f32, f32)>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged, expecting = "`initial` is the name of a state, or a list of such names")]
enum Initial {
    One(String),
    Several(Vec<String>),
}

impl RawAutomaton {
    pub fn of(Component { each, automaton, spellings }: &Component) -> Self {
        let having = |has: fn(&StateFlags) -> bool| automaton.states_where(has).map(str::to_owned).collect::<Vec<_>>();
        let edge = |(t, clause): (Transition, &Clause)| {
            let names = [automaton.state_name(t.source), automaton.event_name(t.event), automaton.state_name(t.target)];
            RawTransition(names.map(str::to_owned), clause.clone())
        };
        let position = |(name, flags): (&String, &StateFlags)| Some((name.clone(), flags.position?.into()));
        Self {
            name: automaton.name.clone(),
            role: automaton.role,
            each: each.clone(),
            states: automaton.states.keys().filter(|name| !spellings.contains(name)).cloned().collect(),
            events: automaton.events.keys().cloned().collect(),
            initial: match having(|state| state.initial) {
                states if states.len() > 1 || (states.is_empty() && !automaton.states.is_empty()) => {
                    Some(Initial::Several(states))
                }
                states => states.into_iter().next().map(Initial::One),
            },
            marked: Some(having(|state| state.marked)),
            forbidden: having(|state| state.forbidden),
            transitions: automaton.edges().map(edge).collect(),
            chances: (automaton.chances.iter())
                .map(|(&(state, event), &chance)| {
                    (automaton.state_name(state).to_owned(), automaton.event_name(event).to_owned(), chance)
                })
                .collect(),
            layout: automaton.states.iter().filter_map(position).collect(),
        }
    }

    /// Where there are sizes, a list may spell a state otherwise than the transitions do.
    pub fn component(self, has_sizes: bool) -> Result<Component, String> {
        let name = excerpt(&self.name);
        self.build(has_sizes).map_err(|cause| format!("automaton `{name}`: {cause}"))
    }

    fn build(self, has_sizes: bool) -> Result<Component, String> {
        if self.name.is_empty() {
            return Err("it needs a `name`".to_owned());
        }
        let mut automaton = Automaton::new(&self.name, self.role);
        self.states.iter().for_each(|state| _ = automaton.state_index(state));
        self.events.iter().for_each(|event| _ = automaton.event_index(event));
        for RawTransition([source, event, target], clause) in self.transitions {
            let (source, event) = (automaton.state_index(&source), automaton.event_index(&event));
            let target = automaton.state_index(&target);
            automaton.add_edge(Transition { source, event, target }, clause);
        }
        let initial = match &self.initial {
            None => &[],
            Some(Initial::One(state)) => std::slice::from_ref(state),
            Some(Initial::Several(states)) => &states[..],
        };
        if automaton.states.is_empty() {
            initial.iter().for_each(|state| _ = automaton.state_index(state));
        }
        for (index, flags) in automaton.states.values_mut().enumerate() {
            flags.initial = index == 0 && self.initial.is_none();
            flags.marked = self.marked.is_none();
        }
        let own_states = automaton.states.len();
        let has_placeholders = automaton.states.keys().any(|name| name.contains('{'));
        let state = |automaton: &mut Automaton, field: &str, name: &str| {
            if automaton.states.contains_key(name) || (has_sizes && (has_placeholders || name.contains('{'))) {
                return Ok(automaton.state_index(name));
            }
            let near = suggestion(name, automaton.states.keys().map(String::as_str));
            Err(format!("`{field}` names `{}`, which is not one of its states{near}", excerpt(name)))
        };
        for (source, event, chance) in &self.chances {
            let unknown =
                || format!("`chances` names `{}` in `{}`, which it does not have", excerpt(event), excerpt(source));
            let event = automaton.events.get_index_of(event).ok_or_else(unknown)?;
            let source = state(&mut automaton, "chances", source).map_err(|_| unknown())?;
            automaton.set_chance(source, event as u32, &chance.to_string())?;
        }
        let mut set = |field: &str, name: &str, change: &dyn Fn(&mut StateFlags)| {
            state(&mut automaton, field, name).map(|index| change(&mut automaton.states[index as usize]))
        };
        initial.iter().try_for_each(|state| set("initial", state, &|flags| flags.initial = true))?;
        self.marked.iter().flatten().try_for_each(|state| set("marked", state, &|flags| flags.marked = true))?;
        self.forbidden.iter().try_for_each(|state| set("forbidden", state, &|flags| flags.forbidden = true))?;
        for (state, &(x, y)) in &self.layout {
            set("layout", state, &|flags| flags.position = (x.abs() < 1e7 && y.abs() < 1e7).then_some([x, y]))?;
        }
        let spellings = automaton.states.keys().skip(own_states).cloned().collect();
        Ok(Component { each: self.each, automaton: Arc::new(automaton), spellings })
    }
}
