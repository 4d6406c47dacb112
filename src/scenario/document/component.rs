//! An automaton of a document, which may stand for several copies.

use std::sync::Arc;

use super::sizes::{Filling, Sizes};
use crate::base::text::{excerpt, suggestion};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::model::data::Clause;

#[derive(Clone, Debug)]
pub struct Component {
    /// The size that says how many copies there are.
    pub each: Option<String>,
    /// Its names may hold placeholders. Its events' flags count for nothing: the document's lists say what they are.
    pub automaton: Arc<Automaton>,
    /// Those of its states that are only another spelling of one, as `{n}` may be of `3`.
    pub spellings: Vec<String>,
}

impl From<Arc<Automaton>> for Component {
    fn from(automaton: Arc<Automaton>) -> Self {
        Self { each: None, automaton, spellings: Vec::new() }
    }
}

impl PartialEq for Component {
    fn eq(&self, other: &Self) -> bool {
        let (one, two) = (&*self.automaton, &*other.automaton);
        let is_alike = || {
            (&one.name, one.role, &one.transitions, &one.clauses, &one.chances)
                == (&two.name, two.role, &two.transitions, &two.clauses, &two.chances)
                && one.states.iter().eq(&two.states)
                && one.events.keys().eq(two.events.keys())
        };
        self.each == other.each && (Arc::ptr_eq(&self.automaton, &other.automaton) || is_alike())
    }
}

impl Component {
    pub fn edited(&mut self) -> &mut Automaton {
        Arc::make_mut(&mut self.automaton)
    }

    /// The filling of each copy. There is none if `each` names no size, which resolving reports.
    pub fn fillings<'a>(&self, sizes: &'a Sizes) -> Vec<Filling<'a>> {
        sizes.copies(self.each.as_deref()).unwrap_or_default()
    }

    /// One copy, with its placeholders filled in.
    pub fn copy(&self, fill: Filling) -> Result<Arc<Automaton>, String> {
        let template = &*self.automaton;
        if fill.changes_nothing() {
            return Ok(self.automaton.clone());
        }
        let mut copy = Automaton::new(&fill.name(&template.name), template.role);
        let own = template.states.keys().filter(|name| !self.spellings.contains(name));
        own.for_each(|name| _ = copy.state_index(&fill.name(name)));
        let mut states = Vec::new();
        for (written, flags) in &template.states {
            let name = fill.name(written);
            let Some((index, _, own)) = copy.states.get_full_mut(&name) else {
                let near = suggestion(&name, copy.states.keys().map(String::as_str));
                return Err(format!("it names `{}`, which is not one of its states{near}", excerpt(&name)));
            };
            *own = StateFlags {
                initial: own.initial || flags.initial,
                marked: own.marked || flags.marked,
                forbidden: own.forbidden || flags.forbidden,
                position: flags.position.or(own.position),
            };
            states.push(index as u32);
        }
        let events = Vec::from_iter(template.events.keys().map(|name| copy.event_index(&fill.name(name))));
        let (state, event) = (|index: u32| states[index as usize], |index: u32| events[index as usize]);
        for (own, Clause { guard, actions, .. }) in template.edges() {
            let transition =
                Transition { source: state(own.source), event: event(own.event), target: state(own.target) };
            copy.add_edge(transition, Clause::new(fill.expression(guard), fill.expression(actions)));
        }
        copy.chances.extend(template.chances.iter().map(|(&(from, by), &chance)| ((state(from), event(by)), chance)));
        Ok(Arc::new(copy))
    }
}
