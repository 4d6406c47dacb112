//! From a PNML file's elements to a net, with its final markings and its uncontrollable transitions.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;

use super::dropped;
use super::nodes::{self, Elements, Node, property};
use crate::base::text::{excerpt, listed};
use crate::formats::error::ParseError;
use crate::formats::import::Import;
use crate::formats::markup::Element;
use crate::plants::petri::{MAX_TOKENS, PetriNet, Place, Transition};

/// Elements that only a coloured net has.
const HIGH_LEVEL: [&str; 6] =
    ["hlinitialMarking", "hlinscription", "colorexpression", "condition", "binding", "valueTokens"];

struct Reader<'a> {
    import: &'a mut Import,
    nodes: HashMap<&'a str, Node>,
    net: PetriNet,
    /// PIPE's kinds of token, of which a plain net uses one.
    colours: BTreeSet<String>,
}

pub fn read(root: &Element, import: &mut Import) -> Result<PetriNet, ParseError> {
    let net = only_net(root)?;
    refuse_colours(net)?;
    let elements = Elements::of(net);
    if elements.places.is_empty() {
        return Err(net.error("has no places"));
    }
    dropped::report(&elements, import);

    let place_names = nodes::names(&elements.places, import)?;
    let transition_names = nodes::names(&elements.transitions, import)?;
    let mut reader = Reader { import, nodes: elements.by_id()?, net: PetriNet::default(), colours: BTreeSet::new() };
    for (element, (name, id)) in elements.places.iter().zip(place_names) {
        let place = Place { name, id, ..reader.place(element)? };
        reader.net.places.push(place);
    }
    for (element, (name, id)) in elements.transitions.iter().zip(transition_names) {
        // In TAPAAL's games, player 0 is the controller and player 1 the environment.
        if property(element, "player").is_some_and(|player| player != "0") {
            reader.import.uncontrollable.push(name.clone());
        }
        let label = property(element, "label");
        reader.net.transitions.push(Transition { name, id, at: position(element), label, ..Transition::default() });
    }
    elements.arcs.iter().try_for_each(|arc| reader.arc(arc))?;
    reader.final_markings(&elements)?;
    Ok(reader.net)
}

/// The net may stand in the root or, in older PNML, in a module.
fn only_net(root: &Element) -> Result<&Element, ParseError> {
    let nets = root.all("net").chain(root.listed("module", "net"));
    match Vec::from_iter(nets.filter(|net| net.attribute("active") != Some("false")))[..] {
        [only] => Ok(only),
        ref all => Err(root.error(format!("holds {} nets, and a problem needs exactly one", all.len()))),
    }
}

fn refuse_colours(net: &Element) -> Result<(), ParseError> {
    fn coloured(element: &Element) -> Option<&Element> {
        let is_coloured = element.children().any(|child| HIGH_LEVEL.contains(&child.name.as_str()));
        if is_coloured { Some(element) } else { element.children().find_map(coloured) }
    }
    let kind = net.attribute("type").unwrap_or_default().to_lowercase();
    let says_so = ["symmetric", "highlevel", "hlpn"].iter().any(|word| kind.contains(word));
    match coloured(net).or(says_so.then_some(net)) {
        Some(element) => Err(element.error("is of a coloured (high-level) net; unfold it into a place/transition net")),
        None => Ok(()),
    }
}

fn position(element: &Element) -> Option<(f32, f32)> {
    let drawn = element.listed("graphics", "position").next().and_then(|position| position.point("x", "y"));
    drawn.or_else(|| element.point("positionX", "positionY")).map(Into::into)
}

impl Reader<'_> {
    /// Reads a number of tokens: `3`, or PIPE's `Default,3`.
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

    fn count_in(&mut self, element: &Element, name: &str) -> Result<Option<u32>, ParseError> {
        property(element, name).map(|text| self.count(element, &text)).transpose()
    }

    fn place(&mut self, element: &Element) -> Result<Place, ParseError> {
        let tokens = self.count_in(element, "initialMarking")?.unwrap_or(0);
        let capacity = self.count_in(element, "capacity")?.filter(|&most| most > 0);
        Ok(Place { tokens, capacity, at: position(element), ..Place::default() })
    }

    /// The node that the attribute `key` of `element` names.
    fn node(&self, element: &Element, key: &str) -> Result<Node, ParseError> {
        let id = element.required(key)?;
        let undeclared = || element.error(format!("has the {key} `{}`, which is not declared", excerpt(id)));
        self.nodes.get(id).copied().ok_or_else(undeclared)
    }

    fn arc(&mut self, arc: &Element) -> Result<(), ParseError> {
        let mut inscription = property(arc, "inscription");
        let interval = inscription.take_if(|text| text.starts_with(['[', '(']));
        if interval.is_some_and(|interval| !interval.starts_with("[0,inf)")) {
            self.import.warn("timing is dropped".to_owned());
        }
        let weight = property(arc, "weight").or(inscription).map_or(Ok(1), |text| self.count(arc, &text))?;
        let ends = (self.node(arc, "source")?, self.node(arc, "target")?);
        let through = arc.attribute("transition").map(|_| self.node(arc, "transition")).transpose()?;
        match (ends, through) {
            ((Node::Place(place), Node::Transition(transition)), _) => {
                self.connect(arc, place, transition, true, weight)
            }
            ((Node::Transition(transition), Node::Place(place)), _) => {
                self.connect(arc, place, transition, false, weight)
            }
            // TAPAAL's transport arc carries tokens from one place to another, through a transition.
            ((Node::Place(from), Node::Place(to)), Some(Node::Transition(transition))) => {
                self.connect(arc, from, transition, true, weight)?;
                self.connect(arc, to, transition, false, weight)
            }
            _ => Err(arc.error("must join a place and a transition")),
        }
    }

    fn connect(
        &mut self,
        arc: &Element,
        place: usize,
        transition: usize,
        is_input: bool,
        weight: u32,
    ) -> Result<(), ParseError> {
        let kind = property(arc, "type").or_else(|| property(arc, "arctype")).unwrap_or_else(|| arc.name.clone());
        let name = &self.net.places[place].name;
        let Transition { takes, gives, inhibitors, .. } = &mut self.net.transitions[transition];
        let sides = match kind.to_lowercase().as_str() {
            "arc" | "inputarc" | "outputarc" | "normal" | "regular" | "timed" | "transport" | "transportarc" => {
                vec![if is_input { takes } else { gives }]
            }
            "read" | "test" => vec![takes, gives],
            "inhibitor" | "inhibition" | "inhibitorarc" | "tapninhibitor" => {
                if !is_input {
                    return Err(
                        arc.error("is an inhibitor arc from a transition; one must run from a place to a transition")
                    );
                }
                // PIPE writes a weight of 0 on an arc that tests for an empty place.
                let weight = weight.max(1);
                let least = inhibitors.entry(name.clone()).or_insert(weight);
                *least = weight.min(*least);
                Vec::new()
            }
            _ => {
                let kind = excerpt(&kind);
                return Err(
                    arc.error(format!("is of the kind `{kind}`; only plain, read and inhibitor arcs can be used"))
                );
            }
        };
        for side in sides {
            let total = side.entry(name.clone()).or_default();
            *total = total.checked_add(weight).ok_or_else(|| arc.error("makes a weight too large"))?;
        }
        Ok(())
    }

    /// Marks each final marking: those that ProM lists, and the one that other tools write in the places.
    fn final_markings(&mut self, elements: &Elements) -> Result<(), ParseError> {
        let mut markings = Vec::new();
        for marking in
            elements.others.iter().filter(|other| other.name == "finalmarkings").flat_map(|list| list.all("marking"))
        {
            let mut tokens = BTreeMap::new();
            for entry in marking.all("place") {
                let Node::Place(place) = self.node(entry, "idref")? else {
                    return Err(entry.error("names a transition"));
                };
                let count = self.count_in(entry, "text")?.unwrap_or(1);
                tokens.insert(self.net.places[place].name.clone(), count);
            }
            markings.push(tokens);
        }
        let mut in_places = BTreeMap::new();
        for (index, place) in elements.places.iter().enumerate() {
            if let Some(count) = self.count_in(place, "finalMarking")? {
                in_places.insert(self.net.places[index].name.clone(), count);
            }
        }
        markings.extend(Some(in_places).filter(|tokens| !tokens.is_empty()));

        let stated = markings.len();
        markings.retain(|tokens| tokens.values().any(|&count| count > 0));
        if markings.len() < stated {
            self.import
                .warn("a final marking with no token is not used, since tools write that for having none".to_owned());
        }
        for tokens in BTreeSet::from_iter(markings) {
            self.import.data.marked.push(self.net.predicate_for(&tokens).map_err(ParseError::new)?);
        }
        Ok(())
    }
}
