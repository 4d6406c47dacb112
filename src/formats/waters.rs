//! Supremica's Waters modules, `.wmod`, when they use no templates. Whatever is not known to be harmless is refused.

use hashbrown::HashMap;

use super::error::ParseError;
use super::import::Import;
use super::markup::{Element, Ids};
use super::waters_data::{self, ACCEPTING, FORBIDDEN};
use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};

#[rustfmt::skip]
const PLAIN: [&str; 13] = [
    "EventDeclList", "EventDecl", "ComponentList", "SimpleComponent", "Graph", "NodeList", "SimpleNode", "EventList",
    "EdgeList", "Edge", "LabelBlock", "SimpleIdentifier", "ConstantAliasList",
];

/// Each declared event's flags, by name. A proposition has none.
type Declarations<'a> = HashMap<&'a str, Option<EventFlags>>;

pub fn read(root: &Element, import: &mut Import) -> Result<Vec<Automaton>, ParseError> {
    // Components first, so that the refusal can name one.
    for component in root.all("ComponentList").flat_map(Element::children) {
        // A loop's name is only its index.
        let name = component.attribute("Name").filter(|_| !component.name.starts_with("Foreach"));
        let name = name.map_or("the module".to_owned(), |name| format!("`{}`", excerpt(name)));
        if component.attribute("Kind") != Some("SUPERVISOR") {
            refuse_extensions(component, &name)?;
        }
    }
    root.children()
        .filter(|part| part.name != "ComponentList")
        .try_for_each(|part| refuse_extensions(part, "the module"))?;

    waters_data::read(root, import)?;
    let mut declarations = Declarations::new();
    for event in root.listed("EventDeclList", "EventDecl") {
        let control = match event.required("Kind")? {
            "CONTROLLABLE" => Some(Control::Controllable),
            "UNCONTROLLABLE" => Some(Control::Uncontrollable),
            "PROPOSITION" => None,
            other => return Err(event.error(format!("has the unknown kind `{}`", excerpt(other)))),
        };
        let visibility = Some(Visibility::of(event.flag("Observable", true)?));
        declarations.insert(event.required("Name")?, control.map(|_| EventFlags { control, visibility }));
    }
    let mut automata = Vec::new();
    for component in root.listed("ComponentList", "SimpleComponent") {
        let name = component.required("Name")?;
        let kind = component.required("Kind")?;
        let role = import
            .role(name, kind)
            .ok_or_else(|| component.error(format!("has the unknown kind `{}`", excerpt(kind))))?;
        if role.takes_part() || refuse_extensions(component, name).is_ok() {
            let graph = component.child("Graph").ok_or_else(|| component.error("has no <Graph>"))?;
            automata.push(automaton(Automaton::new(name, role), graph, &declarations, import)?);
        }
    }
    super::waters_aliases::write_out(&mut import.data, &mut automata);
    Ok(automata)
}

fn refuse_extensions(element: &Element, owner: &str) -> Result<(), ParseError> {
    let name = element.name.as_str();
    // What is inside these is checked as it is read.
    let is_data = ["GuardActionBlock", "VariableComponent", "ConstantAlias"].contains(&name)
        && (name == "GuardActionBlock" || element.attribute("Name").is_some());
    if name.ends_with("Geometry") || ["Comment", "AttributeMap"].contains(&name) || is_data {
        return Ok(());
    }
    if PLAIN.contains(&name) {
        return element.children().try_for_each(|child| refuse_extensions(child, owner));
    }
    let construct = match name {
        "ForeachComponent" | "Foreach" | "Instance" | "IndexedIdentifier" | "QualifiedIdentifier" => "templates",
        _ => "a construct",
    };
    let advice = "In Supremica, flatten the module into automata and export those as .xml";
    Err(ParseError::at(
        element.line,
        format!("{owner} uses {construct} (<{}>), which can't be read. {advice}", excerpt(name)),
    ))
}

fn automaton(
    mut automaton: Automaton,
    graph: &Element,
    declarations: &Declarations,
    import: &mut Import,
) -> Result<Automaton, ParseError> {
    let event_index = |automaton: &mut Automaton, label: &Element| {
        let name = label.required("Name")?;
        let declared = declarations
            .get(name)
            .ok_or_else(|| label.error(format!("names `{}`, which is not declared", excerpt(name))))?;
        Ok::<_, ParseError>(declared.map(|flags| automaton.events.insert_full(name.to_owned(), flags).0 as u32))
    };
    let mut mentions_marking = false;
    for blocked in graph.listed("LabelBlock", "SimpleIdentifier") {
        if blocked.attribute("Name") == Some(ACCEPTING) {
            mentions_marking = true;
        } else {
            event_index(&mut automaton, blocked)?;
        }
    }
    let mut states = Ids::default();
    for node in graph.listed("NodeList", "SimpleNode") {
        let position = node.listed("PointGeometry", "Point").next().and_then(|point| point.point("X", "Y"));
        let mut flags = StateFlags { initial: node.flag("Initial", false)?, position, ..StateFlags::default() };
        for proposition in node.listed("EventList", "SimpleIdentifier") {
            match proposition.required("Name")? {
                ACCEPTING => flags.marked = true,
                FORBIDDEN => flags.forbidden = true,
                other => import
                    .warn(format!("the proposition `{}` is dropped; only {ACCEPTING} marks a state", excerpt(other))),
            }
        }
        mentions_marking |= flags.marked;
        states.declare(node, "Name", automaton.add_state(node.required("Name")?, flags))?;
    }
    automaton.states.values_mut().for_each(|state| state.marked |= !mentions_marking);
    for edge in graph.listed("EdgeList", "Edge") {
        let source = states.resolve(edge, "Source")?;
        let target = states.resolve(edge, "Target")?;
        let clause = waters_data::clause(edge)?;
        let mut labels = edge.listed("LabelBlock", "SimpleIdentifier").peekable();
        if labels.peek().is_none() {
            return Err(edge.error(format!("in `{}` has no event", excerpt(&automaton.name))));
        }
        for label in labels {
            let event = event_index(&mut automaton, label)?
                .ok_or_else(|| label.error("on an edge is a proposition, not an event"))?;
            automaton.add_edge(Transition { source, event, target }, clause.clone());
        }
    }
    Ok(automaton)
}
