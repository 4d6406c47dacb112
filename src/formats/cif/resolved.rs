//! A CIF automaton with its events looked up: its alphabet, what it monitors, and its edges by event and source.

use indexmap::{IndexMap, IndexSet};

use super::evaluate::Evaluator;
use super::scopes::{Entry, Found, ScopeId};
use super::syntax::{Component, Edge, Item, Mistake, Name, Use};
use crate::base::Control;
use crate::base::text::{excerpt, grouped};
use crate::plants::automata::Role;
use crate::plants::expression::Builder;

/// The most edges in all, counting one for each event on it and in each instance.
const MAX_EDGES: usize = 2_000_000;

/// One event of one edge, in one automaton.
pub struct Written<'a> {
    pub source: usize,
    pub event: String,
    pub name: &'a Name,
    pub how: &'a Use,
    pub edge: &'a Edge,
    pub guard: Builder,
}

/// One automaton, with its edges' names looked up.
pub struct Resolved<'a> {
    pub scope: ScopeId,
    pub role: Role,
    pub locations: usize,
    pub alphabet: IndexMap<String, Control>,
    pub monitored: IndexSet<String>,
    /// By event and source.
    pub edges: IndexMap<(String, usize), Vec<Written<'a>>>,
}

impl<'a> Evaluator<'a> {
    /// The full name of the event that `name` means, and whether it is controllable.
    pub fn event(&self, name: &Name, scope: ScopeId) -> Result<(String, Control), Mistake> {
        match self.scopes.find(name, scope)? {
            Found { entry: Entry::Event(Some(control), _), scope, name } => {
                Ok((self.scopes.path(scope, name), control))
            }
            Found { entry: Entry::Event(None, _), .. } => Err((
                name.span,
                format!("the event `{}` must be declared controllable or uncontrollable", excerpt(&name.text)),
            )),
            _ => Err((name.span, format!("`{}` is not an event", excerpt(&name.text)))),
        }
    }
}

impl<'a> Resolved<'a> {
    pub fn of(
        evaluator: &Evaluator<'a>,
        scope: ScopeId,
        component: &'a Component,
        count: &mut usize,
    ) -> Result<Self, Mistake> {
        let (mut stated, mut monitors) = (None, None);
        for item in &component.items {
            match item {
                Item::Alphabet(names) => stated = Some(names),
                Item::Monitor(names) => monitors = Some(names),
                _ => {}
            }
        }
        let listed = stated.into_iter().flatten().map(|name| evaluator.event(name, scope));
        let mut alphabet: IndexMap<String, Control> = listed.collect::<Result<_, _>>()?;
        let not_in_it =
            |name: &Name| (name.span, format!("`{}` is not in this automaton's alphabet", excerpt(&name.text)));
        let (mut edges, mut channels) = (IndexMap::<_, Vec<_>>::new(), IndexSet::new());
        for (source, location) in component.locations.iter().enumerate() {
            for edge in &location.edges {
                let guard = evaluator.all(&edge.guards, scope.into())?;
                *count += edge.events.len() * (1 + guard.size() / 100);
                if *count > MAX_EDGES {
                    return Err((edge.span, format!("a model may have at most {} edges", grouped(MAX_EDGES))));
                }
                for (name, how) in &edge.events {
                    let (event, control) = evaluator.event(name, scope)?;
                    match how {
                        Use::Synchronises if stated.is_some() && !alphabet.contains_key(&event) => {
                            return Err(not_in_it(name));
                        }
                        Use::Synchronises => {}
                        Use::Sends(_) | Use::Receives => _ = channels.insert(event.clone()),
                    }
                    alphabet.insert(event.clone(), control);
                    let written = Written { source, event: event.clone(), name, how, edge, guard: guard.clone() };
                    edges.entry((event, source)).or_default().push(written);
                }
            }
        }
        let can_monitor = |event: &String| alphabet.contains_key(event) && !channels.contains(event);
        let named = |name| Some(evaluator.event(name, scope)?.0).filter(can_monitor).ok_or_else(|| not_in_it(name));
        let monitored = match monitors {
            Some(names) if names.is_empty() => alphabet.keys().filter(|event| can_monitor(event)).cloned().collect(),
            names => names.into_iter().flatten().map(named).collect::<Result<_, Mistake>>()?,
        };
        let (role, locations) = (component.role.unwrap_or_default(), component.locations.len());
        Ok(Self { scope, role, locations, alphabet, monitored, edges })
    }

    pub fn with_event<'s>(&'s self, event: &'s str) -> impl Iterator<Item = &'s Written<'a>> {
        self.edges.values().filter(move |alike| alike[0].event == event).flatten()
    }
}
