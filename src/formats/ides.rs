//! IDES `.xmd`.

use super::markup::{Element, Ids};
use super::{Fault, Import};
use crate::automata::automaton::{EventFlags, StateFlags, Transition};
use crate::automata::{Automaton, Role};
use crate::plant::{Control, Visibility};
use crate::text::excerpt;

pub fn read(root: &Element, stem: &str, import: &mut Import) -> Result<Automaton, Fault> {
    if root.name != "model" {
        return Err(root.fault("is not the root of an IDES 2.1 file, which is <model>"));
    }
    if let Some(other) = root.attribute("type").filter(|&kind| kind != "FSA") {
        return Err(root.fault(format!("has the type `{}`; only FSA is an automaton", excerpt(other))));
    }
    let data = root.child("data").ok_or_else(|| root.fault("has no <data>"))?;
    let has = |element: &Element, property| element.listed("properties", property).next().is_some();
    let name_of = |element: &Element| match element.child("name").map(Element::text).filter(|name| !name.is_empty()) {
        Some(name) => Ok(name),
        None => element.required("id").map(str::to_owned),
    };

    let mut automaton = Automaton::new(stem, Role::Plant);
    let (mut states, mut events) = (Ids::default(), Ids::default());
    for state in data.all("state") {
        let flags =
            StateFlags { initial: has(state, "initial"), marked: has(state, "marked"), ..StateFlags::default() };
        states.declare(state, "id", automaton.add_state(&name_of(state)?, flags))?;
    }
    for event in data.all("event") {
        let name = name_of(event)?;
        let flags = EventFlags {
            control: Some(Control::of(has(event, "controllable"))),
            visibility: Some(Visibility::of(has(event, "observable"))),
        };
        if automaton.events.contains_key(&name) {
            import.warn(format!(
                "two events are called `{}`; they are one event here, with the first's flags",
                excerpt(&name)
            ));
        }
        automaton.events.entry(name.clone()).or_insert(flags);
        events.declare(event, "id", automaton.event_place(&name))?;
    }
    for transition in data.all("transition") {
        if transition.attribute("event").is_none_or(str::is_empty) {
            return Err(transition.fault(format!("has no event: an empty-string move makes `{stem}` nondeterministic")));
        }
        let (source, target) = (states.resolve(transition, "source")?, states.resolve(transition, "target")?);
        automaton.transitions.insert(Transition { source, event: events.resolve(transition, "event")?, target });
    }
    for drawn in
        root.all("meta").filter(|meta| meta.attribute("tag") == Some("layout")).flat_map(|meta| meta.all("state"))
    {
        if let Ok(state) = states.resolve(drawn, "id") {
            automaton.states[state as usize].position = drawn.child("circle").and_then(|circle| circle.point("x", "y"));
        }
    }
    Ok(automaton)
}
