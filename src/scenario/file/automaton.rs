//! An automaton as it stands in a RON file.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::data::RawTransition;
use crate::base::text::{excerpt, grouped, suggestion};
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};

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

/// `template` for copy number `i`.
pub fn filled_in(template: &str, i: u16) -> String {
    let i = u32::from(i);
    template
        .replace("{i}", &i.to_string())
        .replace("{i-1}", &(i - 1).to_string())
        .replace("{i+1}", &(i + 1).to_string())
}

/// `template` with `{cells}` standing for the size called `cells`.
pub fn with_sizes(template: &str, sizes: &BTreeMap<String, u16>) -> String {
    sizes
        .iter()
        .fold(template.to_owned(), |name, (size, value)| name.replace(&format!("{{{size}}}"), &value.to_string()))
}

impl RawAutomaton {
    pub fn of(automaton: &Automaton) -> Self {
        let having = |has: fn(&StateFlags) -> bool| automaton.states_where(has).map(str::to_owned).collect::<Vec<_>>();
        let edge = |(t, clause): (Transition, &Clause)| {
            let names = [automaton.state_name(t.source), automaton.event_name(t.event), automaton.state_name(t.target)];
            RawTransition(names.map(str::to_owned), clause.clone())
        };
        let position = |(name, flags): (&String, &StateFlags)| Some((name.clone(), flags.position?.into()));
        Self {
            name: automaton.name.clone(),
            role: automaton.role,
            each: None,
            states: having(|_| true),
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

    /// Appends this automaton, or each of its copies.
    pub fn expand(&self, sizes: &BTreeMap<String, u16>, automata: &mut Vec<Automaton>) -> Result<(), String> {
        let context = |cause: String| format!("automaton `{}`: {cause}", excerpt(&self.name));
        let sized = |name: &str| with_sizes(name, sizes);
        let Some(size) = &self.each else {
            return self.build(sized).map(|automaton| automata.push(automaton)).map_err(context);
        };
        let copies = *sizes
            .get(size)
            .ok_or_else(|| context(format!("`{}` is not one of the scenario's `sizes`", excerpt(size))))?;
        if automata.len() + usize::from(copies) > MAX_COMPONENTS {
            return Err(context(format!("a plant may have at most {} components", grouped(MAX_COMPONENTS))));
        }
        for i in 1..=copies {
            automata.push(self.build(|name| filled_in(&sized(name), i)).map_err(context)?);
        }
        Ok(())
    }

    fn build(&self, fill: impl Fn(&str) -> String) -> Result<Automaton, String> {
        if self.name.is_empty() {
            return Err("it needs a `name`".to_owned());
        }
        let mut automaton = Automaton::new(&fill(&self.name), self.role);
        self.states.iter().for_each(|state| _ = automaton.state_index(&fill(state)));
        self.events.iter().for_each(|event| _ = automaton.event_index(&fill(event)));
        for RawTransition([source, event, target], Clause { guard, actions }) in &self.transitions {
            let source = automaton.state_index(&fill(source));
            let event = automaton.event_index(&fill(event));
            let transition = Transition { source, event, target: automaton.state_index(&fill(target)) };
            automaton.add_edge(transition, Clause { guard: fill(guard), actions: fill(actions) });
        }
        for (state, event, chance) in &self.chances {
            let indices = automaton.states.get_index_of(&fill(state)).zip(automaton.events.get_index_of(&fill(event)));
            let unknown =
                || format!("`chances` names `{}` in `{}`, which it does not have", excerpt(event), excerpt(state));
            let (state, event) = indices.ok_or_else(unknown)?;
            automaton.set_chance(state as u32, event as u32, &chance.to_string())?;
        }
        let initial = match &self.initial {
            None => &[],
            Some(Initial::One(state)) => std::slice::from_ref(state),
            Some(Initial::Several(states)) => &states[..],
        };
        if automaton.states.is_empty() {
            initial.iter().for_each(|state| _ = automaton.state_index(&fill(state)));
        }
        for (index, flags) in automaton.states.values_mut().enumerate() {
            flags.initial = index == 0 && self.initial.is_none();
            flags.marked = self.marked.is_none();
        }
        let mut set = |field: &str, state: &str, change: &dyn Fn(&mut StateFlags)| {
            let state = fill(state);
            automaton.states.get_mut(&state).map(change).ok_or_else(|| {
                let near = suggestion(&state, automaton.states.keys().map(String::as_str));
                format!("`{field}` names `{}`, which is not one of its states{near}", excerpt(&state))
            })
        };
        initial.iter().try_for_each(|state| set("initial", state, &|flags| flags.initial = true))?;
        self.marked.iter().flatten().try_for_each(|state| set("marked", state, &|flags| flags.marked = true))?;
        self.forbidden.iter().try_for_each(|state| set("forbidden", state, &|flags| flags.forbidden = true))?;
        for (state, &(x, y)) in &self.layout {
            set("layout", state, &|flags| flags.position = (x.abs() < 1e7 && y.abs() < 1e7).then_some([x, y]))?;
        }
        Ok(automaton)
    }
}
