//! IDES `.xmd`, and Nadzoru `.xml`, which grew out of it.

use super::error::ParseError;
use super::import::Import;
use super::markup::{Element, Ids};
use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::{Automaton, Role};

pub fn read(root: &Element, stem: &str, import: &mut Import) -> Result<Automaton, ParseError> {
    if let Some(other) = root.attribute("type").filter(|&kind| kind != "FSA") {
        return Err(root.error(format!("has the type `{}`; only FSA is an automaton", excerpt(other))));
    }
    let data = root.child("data").ok_or_else(|| root.error("has no <data>"))?;
    // IDES has child elements where Nadzoru has attributes.
    let has =
        |element: &Element, property| element.flag(property, element.listed("properties", property).next().is_some());
    let name_of = |element: &Element| {
        let name = element.child("name").map(Element::text).or_else(|| Some(element.attribute("name")?.to_owned()));
        name.filter(|name| !name.is_empty()).map_or_else(|| element.required("id").map(str::to_owned), Ok)
    };

    report_unknown(data, import);
    let mut automaton = Automaton::new(stem, Role::Plant);
    let (mut states, mut events) = (Ids::default(), Ids::default());
    for state in data.all("state") {
        let flags = StateFlags {
            initial: has(state, "initial")?,
            marked: has(state, "marked")?,
            position: state.point("x", "y"),
            ..StateFlags::default()
        };
        states.declare(state, "id", import.add_state(&mut automaton, &name_of(state)?, flags))?;
    }
    for event in data.all("event") {
        let name = name_of(event)?;
        let flags = EventFlags {
            control: Some(Control::of(has(event, "controllable")?)),
            visibility: Some(Visibility::of(has(event, "observable")?)),
        };
        if automaton.events.contains_key(&name) {
            import.warn(format!(
                "two events are called `{}`; they are one event here, with the first's flags",
                excerpt(&name)
            ));
        }
        automaton.events.entry(name.clone()).or_insert(flags);
        events.declare(event, "id", automaton.event_index(&name))?;
    }
    for transition in data.all("transition") {
        let source = states.resolve(transition, "source")?;
        let target = states.resolve(transition, "target")?;
        if transition.attribute("event").is_none_or(str::is_empty) {
            import.allow_silence(stem, |cause| transition.error(format!("has no event: {cause}")))?;
            automaton.silent.push((source, target));
            continue;
        }
        let event = events.resolve(transition, "event")?;
        if let Some(probability) = transition.attribute("prob").or(transition.attribute("probability")) {
            automaton.set_chance(source, event, probability).map_err(|cause| ParseError::at(transition.line, cause))?;
        }
        automaton.transitions.insert(Transition { source, event, target });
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

/// Warns of whatever in `data` is neither used nor known to be harmless.
fn report_unknown(data: &Element, import: &mut Import) {
    const FLAGS: [&str; 4] = ["initial", "marked", "controllable", "observable"];
    const OTHERS: [&str; 10] =
        ["id", "name", "properties", "x", "y", "source", "target", "event", "prob", "probability"];
    // Nadzoru's drawing: a state's radius, and how an arc bends.
    const DRAWING: [&str; 2] = ["r", "factor"];
    import.warn_of_unknown(data, &["state", "event", "transition"]);
    for element in data.children() {
        import.warn_of_unknown(element, &[&FLAGS[..], &OTHERS, &DRAWING].concat());
        let properties = element.all("properties").flat_map(Element::children);
        for property in properties.filter(|property| !FLAGS.contains(&property.name.as_str())) {
            import.warn_of_dropping(&format!("the property <{}>", excerpt(&property.name)));
        }
    }
}
