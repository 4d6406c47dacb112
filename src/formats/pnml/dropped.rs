//! Reports whatever in a PNML file is neither used nor known to be harmless.

use std::collections::BTreeSet;

use super::nodes::{Elements, property};
use crate::base::text::excerpt;
use crate::formats::import::Import;
use crate::formats::markup::Element;

/// The children and attributes of a node or an arc that are used, or that only say how it is drawn.
#[rustfmt::skip]
const KNOWN: &[&str] = &[
    "id", "ref", "name", "label", "graphics", "toolspecific", "initialMarking", "finalMarking", "capacity", "inscription",
    "weight", "type", "arctype", "source", "target", "transition", "player", "timed", "urgent", "delay", "priority",
    "invariant", "rate", "infiniteServer", "orientation", "tagged", "arcpath", "angle", "displayName", "positionX",
    "positionY", "nameOffsetX", "nameOffsetY", "markingOffsetX", "markingOffsetY", "transportID",
];
/// What may stand beside the nodes and means nothing to the net's behaviour, or is used.
const KNOWN_IN_A_PAGE: &[&str] =
    &["name", "graphics", "toolspecific", "labels", "token", "finalmarkings", "stateGroup"];
/// Tools whose own data describes the net, or its drawing, without changing what it does.
const HARMLESS_TOOLS: &[&str] = &["nupn", "org.pnml.tool", "ProM"];
/// The parts of WoPeD's own data that do not change what a net does. Its operators are also written out as plain nodes.
#[rustfmt::skip]
const KNOWN_OF_WOPED: &[&str] = &[
    "bounds", "scale", "treeWidth", "treeWidthRight", "treeHeightOverview", "treePanelVisible", "overviewPanelVisible",
    "verticalLayout", "orientation", "timeUnit", "operator", "operatorType", "displayProbabilityOn",
    "displayProbabilityPosition", "trigger", "time", "probability", "subprocess",
];

pub fn report(elements: &Elements, import: &mut Import) {
    for element in elements.places.iter().chain(&elements.transitions).chain(&elements.arcs) {
        import.warn_of_unknown(element, KNOWN);
        element.all("toolspecific").for_each(|data| tool_data(data, import));
    }
    for other in &elements.others {
        if other.name == "toolspecific" {
            tool_data(other, import);
        } else if !KNOWN_IN_A_PAGE.contains(&other.name.as_str()) && !other.is_empty() {
            import.warn_of_dropping(&format!("<{}>", excerpt(&other.name)));
        }
    }
    timing_and_priorities(elements, import);
}

fn timing_and_priorities(elements: &Elements, import: &mut Import) {
    let is_limited =
        |place: &&Element| place.attribute("invariant").is_some_and(|invariant| !invariant.contains("inf"));
    if elements.places.iter().any(is_limited) {
        import.warn("timing is dropped".to_owned());
    }
    let is_true = |transition: &Element, name: &str| property(transition, name).as_deref() == Some("true");
    let is_timed = |each: &&Element| is_true(each, "timed") || is_true(each, "urgent") || each.child("delay").is_some();
    if elements.transitions.iter().any(is_timed) {
        import.warn("timing is dropped, so immediate transitions do not go before timed ones".to_owned());
    }
    let priorities = BTreeSet::from_iter(elements.transitions.iter().map(|each| property(each, "priority")));
    if priorities.len() > 1 {
        import.warn("priorities are dropped".to_owned());
    }
}

fn tool_data(data: &Element, import: &mut Import) {
    let tool = data.attribute("tool").unwrap_or_default();
    let differs = |name, usual: &[&str]| property(data, name).is_some_and(|value| !usual.contains(&value.as_str()));
    match tool {
        "ProM" if data.attribute("activity") == Some("$invisible$") => {
            import.warn("ProM's invisible transitions are taken as ordinary ones".to_owned());
        }
        "WoPeD" => {
            for child in data.children().filter(|child| !KNOWN_OF_WOPED.contains(&&*child.name) && !child.is_empty()) {
                import.warn_of_dropping(&format!("WoPeD's <{}>", excerpt(&child.name)));
            }
            if differs("time", &["0"]) || differs("probability", &["1.0", "0.0"]) || data.child("trigger").is_some() {
                import.warn_of_dropping("WoPeD's timing, probability or trigger");
            }
            if differs("subprocess", &["false"]) {
                import.warn("a subprocess has no page of its own, so it is taken as one transition".to_owned());
            }
        }
        "StochasticPetriNet" => import.warn("timing and priorities are dropped".to_owned()),
        _ if HARMLESS_TOOLS.contains(&tool) || (data.items.is_empty() && data.attributes.len() <= 2) => {}
        _ => import.warn_of_dropping(&format!("the data of the tool `{}`", excerpt(tool))),
    }
}
