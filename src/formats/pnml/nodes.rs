//! The places, transitions and arcs of a PNML net, wherever its pages and subprocesses put them, and their names.

use hashbrown::{HashMap, HashSet};

use crate::base::text::excerpt;
use crate::formats::error::ParseError;
use crate::formats::import::Import;
use crate::formats::markup::Element;

const ARCS: [&str; 5] = ["arc", "inputArc", "outputArc", "inhibitorArc", "transportArc"];

/// A place or a transition, by its index among its own kind.
#[derive(Clone, Copy)]
pub enum Node {
    Place(usize),
    Transition(usize),
}

/// The elements of a net, gathered from all its pages.
#[derive(Default)]
pub struct Elements<'a> {
    pub places: Vec<&'a Element>,
    pub transitions: Vec<&'a Element>,
    pub arcs: Vec<&'a Element>,
    pub references: Vec<&'a Element>,
    /// Everything else that stands directly in a net or a page.
    pub others: Vec<&'a Element>,
}

impl<'a> Elements<'a> {
    pub fn of(net: &'a Element) -> Self {
        let mut elements = Self::default();
        let mut subprocesses = HashSet::new();
        elements.gather(net, &mut subprocesses);

        // WoPeD draws a subprocess as one transition, with its net on a page of the same id. That net replaces the transition.
        let is_replaced = |element: &Element, key| element.attribute(key).is_some_and(|id| subprocesses.contains(id));
        elements.transitions.retain(|transition| !is_replaced(transition, "id"));
        elements.arcs.retain(|arc| !is_replaced(arc, "source") && !is_replaced(arc, "target"));
        elements
    }

    fn gather(&mut self, page: &'a Element, subprocesses: &mut HashSet<&'a str>) {
        let (pages, contents): (Vec<_>, Vec<_>) =
            page.children().partition(|child| ["page", "net"].contains(&&*child.name));
        // A subprocess repeats the places by which it is entered and left, under the ids that they have outside it.
        let outside: HashSet<_> = match page.name.as_str() {
            "net" => self.places.iter().filter_map(|place| place.attribute("id")).collect(),
            _ => HashSet::new(),
        };
        for child in contents {
            match child.name.as_str() {
                "place" if child.attribute("id").is_some_and(|id| outside.contains(id)) => {}
                "place" => self.places.push(child),
                "transition" => self.transitions.push(child),
                name if ARCS.contains(&name) => self.arcs.push(child),
                name if name.starts_with("reference") => self.references.push(child),
                _ => self.others.push(child),
            }
        }
        for inner in pages {
            subprocesses.extend(inner.attribute("id").filter(|_| inner.name == "page" && inner.child("net").is_some()));
            self.gather(inner, subprocesses);
        }
    }

    /// Each node by its id. A reference's id stands for the node that it names.
    pub fn by_id(&self) -> Result<HashMap<&'a str, Node>, ParseError> {
        const MAX_HOPS: usize = 64;
        let mut nodes = HashMap::new();
        let places = self.places.iter().zip((0..).map(Node::Place));
        for (element, node) in places.chain(self.transitions.iter().zip((0..).map(Node::Transition))) {
            let id = element.required("id")?;
            if nodes.insert(id, node).is_some() {
                return Err(element.error(format!("repeats the id `{}`", excerpt(id))));
            }
        }
        // A reference may name another reference, so each round resolves those whose target is known by then.
        let mut waiting = self.references.clone();
        for _ in 0..MAX_HOPS {
            for reference in std::mem::take(&mut waiting) {
                match reference.attribute("ref").and_then(|id| nodes.get(id).copied()) {
                    Some(node) => _ = nodes.insert(reference.required("id")?, node),
                    None => waiting.push(reference),
                }
            }
        }
        waiting.first().map_or(Ok(nodes), |reference| Err(reference.error("refers to no place or transition")))
    }
}

/// A property of an element, however the dialect writes it.
pub fn property(element: &Element, name: &str) -> Option<String> {
    let written = |label: &Element| {
        let inner = label.child("text").or_else(|| label.child("value")).map(Element::text);
        inner.or_else(|| Some(label.attribute("value")?.to_owned())).unwrap_or_else(|| label.text())
    };
    let found = element.child(name).map(written).or_else(|| Some(element.attribute(name)?.trim().to_owned()));
    found.filter(|text| !text.is_empty())
}

/// The name that each of `elements` goes by, and its id if that may be used for it as well.
///
/// Names come first, since they are what the user sees in the drawing. A node whose name is missing or shared goes by its
/// id. An id that is another node's name is never used as it stands.
pub fn names(elements: &[&Element], import: &mut Import) -> Result<Vec<(String, Option<String>)>, ParseError> {
    let name_of = |element| property(element, "name").map(|name| Vec::from_iter(name.split_whitespace()).join(" "));
    let drawn = Vec::from_iter(elements.iter().map(|element| name_of(element)));
    let mut uses = HashMap::<&str, u32>::new();
    drawn.iter().flatten().for_each(|name| *uses.entry(name).or_default() += 1);
    let ids = elements.iter().map(|element| element.required("id")).collect::<Result<Vec<_>, _>>()?;

    let mut settled = Vec::new();
    for (name, &id) in drawn.iter().zip(&ids) {
        let id_is_free = !uses.contains_key(id);
        settled.push(match name {
            Some(name) if name == id => (name.clone(), None),
            Some(name) if uses[name.as_str()] == 1 => (name.clone(), id_is_free.then(|| id.to_owned())),
            _ if id_is_free => (id.to_owned(), None),
            _ => {
                let mut spare = format!("id_{id}");
                while uses.contains_key(spare.as_str()) || ids.contains(&spare.as_str()) {
                    spare.push('_');
                }
                let (id, shown) = (excerpt(id), excerpt(&spare));
                import.warn(format!(
                    "`{id}` is the name of one node and the id of another, which is called `{shown}` here"
                ));
                (spare, None)
            }
        });
    }
    Ok(settled)
}
