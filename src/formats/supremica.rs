//! Supremica `.xml`.

use super::error::ParseError;
use super::import::Import;
use super::markup::{Element, Ids};
use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};

pub fn read(root: &Element, import: &mut Import) -> Result<Vec<Automaton>, ParseError> {
    root.all("Automaton").map(|element| automaton(element, import)).collect()
}

fn automaton(element: &Element, import: &mut Import) -> Result<Automaton, ParseError> {
    let name = element.required("name")?;
    let kind = element.required("type")?;
    let no_role =
        || element.error(format!("`{}` has the type `{}`, not Plant or Specification", excerpt(name), excerpt(kind)));
    let mut automaton = Automaton::new(name, import.role(name, kind).ok_or_else(no_role)?);
    for other in
        element.children().filter(|child| !["Events", "States", "Transitions", "Layout"].contains(&child.name.as_str()))
    {
        import.warn(format!("<{}> in `{}` is dropped", excerpt(&other.name), excerpt(name)));
    }

    let (mut states, mut events) = (Ids::default(), Ids::default());
    for event in element.listed("Events", "Event") {
        import.warn_of_unknown(event, &["id", "label", "controllable", "observable", "prioritized"]);
        let label = event.attribute("label").map_or_else(|| event.required("id"), Ok)?;
        if !event.flag("prioritized", true)? {
            let (label, name) = (excerpt(label), excerpt(name));
            return Err(event
                .error(format!("`{label}` of `{name}` is not prioritized; only full synchronisation is supported")));
        }
        let index = automaton.event_index(label);
        automaton.events[index as usize] = EventFlags {
            control: Some(Control::of(event.flag("controllable", true)?)),
            visibility: Some(Visibility::of(event.flag("observable", true)?)),
        };
        events.declare(event, "id", index)?;
    }
    for state in element.listed("States", "State") {
        import.warn_of_unknown(state, &["id", "name", "initial", "accepting", "forbidden", "cost", "x", "y"]);
        let flags = StateFlags {
            initial: state.flag("initial", false)?,
            marked: state.flag("accepting", false)?,
            forbidden: state.flag("forbidden", false)?,
            position: None,
        };
        if state.attribute("cost").is_some() {
            import.warn("timing (state costs) is dropped".to_owned());
        }
        let state_name = state.attribute("name").map_or_else(|| state.required("id"), Ok)?;
        states.declare(state, "id", import.add_state(&mut automaton, state_name, flags))?;
    }
    for transition in element.listed("Transitions", "Transition") {
        let source = states.resolve(transition, "source")?;
        let target = states.resolve(transition, "dest")?;
        import.warn_of_unknown(transition, &["source", "dest", "event", "probability"]);
        let event = events.resolve(transition, "event")?;
        automaton.transitions.insert(Transition { source, event, target });
        if let Some(probability) = transition.attribute("probability") {
            automaton.set_chance(source, event, probability).map_err(|cause| ParseError::at(transition.line, cause))?;
        }
    }
    Ok(automaton)
}
