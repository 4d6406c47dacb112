//! An airspace as a file or a drawing has it: by name, and not yet checked.

use std::fmt;
use std::marker::PhantomData;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::in_range::{InRange, in_range};

/// A square of the grid: a column, and a row counted downward.
pub type Square = (i16, i16);

/// Which states of the airspace are marked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Marking {
    /// No aircraft is airborne or waiting.
    #[default]
    #[serde(alias = "Empty")]
    Empty,
    /// No aircraft is waiting.
    #[serde(alias = "Served")]
    Served,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename = "Airspace", default, deny_unknown_fields)]
pub struct Layout {
    #[serde(serialize_with = "write_map", deserialize_with = "read_map")]
    pub cells: Vec<(String, Square)>,
    pub entries: Vec<Entry>,
    pub exits: Vec<Exit>,
    /// Each queue, with how many actions an aircraft may wait in it.
    #[serde(serialize_with = "write_map", deserialize_with = "read_map")]
    pub queues: Vec<(String, u8)>,
    /// Each route is an entry, one or more cells, and an exit.
    pub routes: Vec<Vec<String>>,
    #[serde(deserialize_with = "in_range")]
    pub max_aircraft: Option<u8>,
    pub marking: Marking,
    pub hold: bool,
    /// The waits and the exits' gaps that are left out, by their rules' names. A scenario says so in its `without`.
    #[serde(skip)]
    pub waived: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Entry {
    pub name: String,
    #[serde(deserialize_with = "in_range")]
    pub at: Square,
    pub queue: String,
    #[serde(default, deserialize_with = "in_range")]
    pub gap: u8,
    /// If it is left out, the name decides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub on_the_ground: Option<bool>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Exit {
    pub name: String,
    #[serde(deserialize_with = "in_range")]
    pub at: Square,
    #[serde(default, deserialize_with = "in_range")]
    pub gap: u8,
    /// If it is left out, the name decides.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub on_the_ground: Option<bool>,
}

impl Entry {
    /// Whether aircraft take off from it.
    pub fn is_on_the_ground(&self) -> bool {
        self.on_the_ground.unwrap_or_else(|| is_named_as_ground(&self.name))
    }
}

impl Exit {
    /// Whether aircraft land on it.
    pub fn is_on_the_ground(&self) -> bool {
        self.on_the_ground.unwrap_or_else(|| is_named_as_ground(&self.name))
    }
}

/// Whether an entry or an exit with this name is on the ground, if its file does not say.
pub fn is_named_as_ground(name: &str) -> bool {
    let name = name.to_lowercase();
    name.contains("runway") || name.contains("field")
}

impl Layout {
    pub fn cell(&self, name: &str) -> Option<usize> {
        self.cells.iter().position(|(own, _)| own == name)
    }

    pub fn entry(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name == name)
    }

    pub fn exit(&self, name: &str) -> Option<usize> {
        self.exits.iter().position(|exit| exit.name == name)
    }

    pub fn queue(&self, name: &str) -> Option<usize> {
        self.queues.iter().position(|(own, _)| own == name)
    }

    pub fn cell_at(&self, square: Square) -> Option<usize> {
        self.cells.iter().position(|&(_, at)| at == square)
    }

    pub fn entry_at(&self, square: Square) -> Option<usize> {
        self.entries.iter().position(|entry| entry.at == square)
    }

    pub fn exit_at(&self, square: Square) -> Option<usize> {
        self.exits.iter().position(|exit| exit.at == square)
    }

    /// The cells, then the entries, then the exits, each with its square.
    pub fn places(&self) -> impl Iterator<Item = (&str, Square)> {
        let cells = self.cells.iter().map(|(name, at)| (name.as_str(), *at));
        let entries = self.entries.iter().map(|entry| (entry.name.as_str(), entry.at));
        cells.chain(entries).chain(self.exits.iter().map(|exit| (exit.name.as_str(), exit.at)))
    }

    /// The names of the events that the routes give, some of them more than once. The layout need not be finished.
    pub fn event_names(&self) -> impl Iterator<Item = String> {
        let journey = |route: &Vec<String>| Some(format!("~{}>{}", route.first()?, route[1..].last()?));
        let steps = self.routes.iter().flat_map(|route| route.windows(2)).map(|step| step.join(">"));
        self.routes.iter().filter_map(journey).chain(steps).chain(self.hold.then(|| "hold".to_owned()))
    }

    /// The squares along a route, as far as its names are known. An entry and an exit may share a name.
    pub fn squares_of(&self, route: &[String]) -> Vec<Square> {
        let square = |(index, name): (usize, &String)| {
            let exit = self.exit(name).filter(|_| index > 0).map(|exit| self.exits[exit].at);
            exit.or_else(|| self.places().find(|(own, _)| own == name).map(|(_, at)| at))
        };
        route.iter().enumerate().filter_map(square).collect()
    }
}

fn write_map<S: Serializer, T: Serialize>(pairs: &[(String, T)], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_map(pairs.iter().map(|(name, value)| (name, value)))
}

/// Keeps a map's order, and keeps a repeated name so that it can be refused.
fn read_map<'de, D: Deserializer<'de>, T: InRange>(deserializer: D) -> Result<Vec<(String, T)>, D::Error> {
    struct Pairs<T>(PhantomData<T>);

    impl<'de, T: InRange> Visitor<'de> for Pairs<T> {
        type Value = Vec<(String, T)>;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str("names in quotes with their values, between braces")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let narrowed = |(name, wide)| Ok((name, T::narrowed(wide).map_err(A::Error::custom)?));
            std::iter::from_fn(|| map.next_entry().transpose()).map(|entry| entry.and_then(narrowed)).collect()
        }
    }

    deserializer.deserialize_map(Pairs(PhantomData))
}
