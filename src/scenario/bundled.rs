//! The files of `scenarios/`, built into the binary.

use std::sync::Arc;

use super::{Request, Scenario};
use crate::world::World;

macro_rules! bundle {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../scenarios/", $name, ".ron")))),*] };
}

/// Each name with its text, in the order of the menus.
pub const ALL: &[(&str, &str)] = bundle![
    "original",
    "amended",
    "modified",
    "radar-gap",
    "small-factory",
    "cat-and-mouse",
    "transfer-line",
    "unseen-points",
    "lesson-1",
    "lesson-2",
    "lesson-3",
    "lesson-4",
    "lesson-5",
    "lesson-6",
    "lesson-7",
];

pub const DEFAULT: &str = "modified";

pub fn text(name: &str) -> Option<&'static str> {
    ALL.iter().find(|(known, _)| *known == name).map(|&(_, text)| text)
}

/// `name` must be one of [`ALL`].
pub fn scenario(name: &str) -> Scenario {
    Request::named(name).open().expect("every bundled scenario is tested to load").scenario
}

/// The problems to suggest when `world` has a starting error at every window.
pub fn alternatives_to(world: &World) -> Vec<(&'static str, Arc<World>)> {
    let names = ["amended", "modified"].into_iter().filter(|_| world.airspace().is_some());
    names.map(|name| (name, scenario(name).setup.world)).filter(|(_, other)| **other != *world).collect()
}
