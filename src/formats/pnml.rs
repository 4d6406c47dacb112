//! Place/transition nets in PNML, and in the dialects of PIPE, TAPAAL, ProM, ePNK, WoPeD and TINA.

use std::collections::BTreeSet;

use hashbrown::HashMap;

use super::error::ParseError;
use super::import::Import;
use super::markup::Element;
use crate::base::text::{excerpt, listed};
use crate::plants::petri::{MAX_TOKENS, PetriNet, Place, Transition};

const ARCS: [&str; 5] = ["arc", "inputArc", "outputArc", "inhibitorArc", "transportArc"];
/// What only a coloured net has.
const HIGH_LEVEL: [&str; 4] = ["hlinitialMarking", "hlinscription", "colorexpression", "condition"];

#[derive(Clone, Copy)]
enum Node {
    Place(usize),
    Transition(usize),
}

struct Reader<'a> {
    import: &'a mut Import,
    /// PIPE's kinds of token, of which a plain net uses one.
    colours: BTreeSet<String>,
}

pub fn read(root: &Element, import: &mut Import) -> Result<PetriNet, ParseError> {
    let net = match Vec::from_iter(root.all("net").filter(|net| net.attribute("active") != Some("false")))[..] {
        [only] => only,
        ref all => return Err(root.error(format!("holds {} nets, and a problem needs exactly one", all.len()))),
    };
    let mut parts = Vec::new();
    gather(net, &mut parts);
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let coloured = parts.iter().find(|part| part.children().any(|child| HIGH_LEVEL.contains(&child.name.as_str())));
    if let Some(element) =
        coloured.or(["symmetric", "highlevel", "hlpn"].iter().any(|word| kind.contains(word)).then_some(&net))
    {
        return Err(element.error("is of a coloured (high-level) net; unfold it into a place/transition net"));
    }
    if net.child("finalmarkings").is_some_and(|markings| markings.child("marking").is_some()) {
        import.warn("its final marking is not used; the option `marked` says what is marked".to_owned());
    }
    let of_kind = |name: &'static str| Vec::from_iter(parts.iter().copied().filter(move |part| part.name == name));
    let (places, transitions) = (of_kind("place"), of_kind("transition"));
    let mut reader = Reader { import, colours: BTreeSet::new() };
    let mut structure = PetriNet::default();
    for (element, (name, id)) in places.iter().zip(names(&places)?) {
        structure.places.push(Place { name, id, ..reader.place(element)? });
    }
    for (element, (name, id)) in transitions.iter().zip(names(&transitions)?) {
        reader.note_timing(element);
        structure.transitions.push(Transition {
            name,
            id,
            at: position(element),
            label: property(element, "label"),
            ..Transition::default()
        });
    }
    let nodes = nodes(&places, &transitions, &parts)?;
    for arc in parts.iter().filter(|part| ARCS.contains(&part.name.as_str())) {
        reader.arc(arc, &nodes, &mut structure)?;
    }
    Ok(structure)
}

/// Everything on every page.
fn gather<'a>(page: &'a Element, parts: &mut Vec<&'a Element>) {
    for child in page.children() {
        if child.name == "page" { gather(child, parts) } else { parts.push(child) }
    }
}

/// A property, however the dialect writes it.
fn property(element: &Element, name: &str) -> Option<String> {
    let written = |label: &Element| {
        let inner = label.child("text").or_else(|| label.child("value")).map(Element::text);
        inner.or_else(|| Some(label.attribute("value")?.to_owned())).unwrap_or_else(|| label.text())
    };
    let found = element.child(name).map(written).or_else(|| Some(element.attribute(name)?.trim().to_owned()));
    found.filter(|text| !text.is_empty())
}

fn position(element: &Element) -> Option<(f32, f32)> {
    let drawn = element.listed("graphics", "position").next().and_then(|position| position.point("x", "y"));
    drawn.or_else(|| element.point("positionX", "positionY")).map(Into::into)
}

/// Each one's name, and its id if that differs. One whose name is not its own alone goes by its id.
fn names(elements: &[&Element]) -> Result<Vec<(String, Option<String>)>, ParseError> {
    let (mut uses, mut pairs) = (HashMap::<String, u32>::new(), Vec::new());
    for element in elements {
        let id = element.required("id")?.to_owned();
        let name = property(element, "name")
            .map(|name| Vec::from_iter(name.split_whitespace()).join(" "))
            .filter(|name| *name != id);
        name.iter().chain([&id]).for_each(|word| *uses.entry_ref(word).or_default() += 1);
        pairs.push((name, id));
    }
    let settle = |(name, id): (Option<String>, String)| match name.filter(|name| uses[name] == 1) {
        Some(name) => (name, Some(id)),
        None => (id, None),
    };
    Ok(pairs.into_iter().map(settle).collect())
}

/// By id, with each reference standing for what it names.
fn nodes<'a>(
    places: &[&'a Element],
    transitions: &[&'a Element],
    parts: &[&'a Element],
) -> Result<HashMap<&'a str, Node>, ParseError> {
    const MAX_HOPS: usize = 64;
    let mut nodes = HashMap::new();
    for (element, node) in
        places.iter().zip((0..).map(Node::Place)).chain(transitions.iter().zip((0..).map(Node::Transition)))
    {
        if nodes.insert(element.required("id")?, node).is_some() {
            return Err(element.error(format!("repeats the id `{}`", excerpt(element.required("id")?))));
        }
    }
    let mut waiting = Vec::from_iter(parts.iter().filter(|part| part.name.starts_with("reference")));
    for _ in 0..MAX_HOPS {
        let mut resolve = |reference: &'a Element| {
            let node = *nodes.get(reference.attribute("ref")?)?;
            nodes.insert(reference.attribute("id")?, node);
            Some(())
        };
        waiting.retain(|reference| resolve(reference).is_none());
    }
    waiting.first().map_or(Ok(nodes), |reference| Err(reference.error("refers to no place or transition")))
}

impl Reader<'_> {
    /// `3`, or PIPE's `Default,3`.
    fn count(&mut self, element: &Element, text: &str) -> Result<u32, ParseError> {
        let refusal = || element.error(format!("has `{}` where a whole number up to 10⁹ should be", excerpt(text)));
        let number = |word: &str| word.trim().parse().ok().filter(|&count| count <= MAX_TOKENS).ok_or_else(refusal);
        if !text.contains(',') {
            return number(text);
        }
        let mut total = 0;
        for pair in Vec::from_iter(text.split(',')).chunks(2) {
            let &[colour, count] = pair else { return Err(refusal()) };
            if number(count)? > 0 {
                self.colours.insert(excerpt(colour.trim()));
                total = number(count)?;
            }
        }
        if self.colours.len() > 1 {
            return Err(element.error(format!("is of a coloured net, with {} tokens", listed(&self.colours, "and"))));
        }
        Ok(total)
    }

    fn place(&mut self, element: &Element) -> Result<Place, ParseError> {
        if element.attribute("invariant").is_some_and(|invariant| !invariant.contains("inf")) {
            self.import.warn("timing is dropped".to_owned());
        }
        let mut count = |name| property(element, name).map(|text| self.count(element, &text)).transpose();
        let tokens = count("initialMarking")?.unwrap_or(0);
        let capacity = count("capacity")?.filter(|&most| most > 0);
        Ok(Place { tokens, capacity, at: position(element), ..Place::default() })
    }

    fn note_timing(&mut self, transition: &Element) {
        let is_true = |name| property(transition, name).as_deref() == Some("true");
        if is_true("timed") || is_true("urgent") || transition.child("delay").is_some() {
            self.import.warn("timing is dropped, so immediate transitions do not go before timed ones".to_owned());
        }
        if property(transition, "priority").is_some_and(|priority| priority != "0" && priority != "1") {
            self.import.warn("priorities are dropped".to_owned());
        }
    }

    fn arc(&mut self, arc: &Element, nodes: &HashMap<&str, Node>, structure: &mut PetriNet) -> Result<(), ParseError> {
        let end = |key| {
            let id = arc.required(key)?;
            nodes
                .get(id)
                .copied()
                .ok_or_else(|| arc.error(format!("has the {key} `{}`, which is not declared", excerpt(id))))
        };
        let (place, transition, is_input) = match (end("source")?, end("target")?) {
            (Node::Place(place), Node::Transition(transition)) => (place, transition, true),
            (Node::Transition(transition), Node::Place(place)) => (place, transition, false),
            _ => return Err(arc.error("must join a place and a transition")),
        };
        let mut inscription = property(arc, "inscription");
        if inscription
            .take_if(|text| text.starts_with(['[', '(']))
            .is_some_and(|interval| !interval.starts_with("[0,inf)"))
        {
            self.import.warn("timing is dropped".to_owned());
        }
        let weight = property(arc, "weight").or(inscription).map_or(Ok(1), |text| self.count(arc, &text))?;
        let kind = property(arc, "type").or_else(|| property(arc, "arctype")).unwrap_or_else(|| arc.name.clone());
        let name = &structure.places[place].name;
        let Transition { takes, gives, inhibitors, .. } = &mut structure.transitions[transition];
        let sides = match (kind.to_lowercase().as_str(), is_input) {
            ("arc" | "inputarc" | "normal" | "regular" | "timed" | "transport", true) => vec![takes],
            ("arc" | "outputarc" | "normal" | "regular" | "timed" | "transport", false) => vec![gives],
            ("read" | "test", _) => vec![takes, gives],
            ("inhibitor" | "inhibition" | "inhibitorarc" | "tapninhibitor", true) => {
                let least = inhibitors.entry(name.clone()).or_insert(weight);
                *least = weight.min(*least);
                Vec::new()
            }
            _ => {
                return Err(arc.error(format!(
                    "is of the kind `{}`; only plain, read and inhibitor arcs can be used",
                    excerpt(&kind)
                )));
            }
        };
        for side in sides {
            let total = side.entry(name.clone()).or_default();
            *total = total.checked_add(weight).ok_or_else(|| arc.error("makes a weight too large"))?;
        }
        Ok(())
    }
}
