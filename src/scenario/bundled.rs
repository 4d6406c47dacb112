//! The built-in scenarios, opened.

use std::sync::Arc;

use super::problem::Problem;
use super::request::Request;
use crate::plants::world::World;

/// The built-in scenario called `name`, which must be in one of the [`GROUPS`].
pub fn scenario(name: &str) -> Problem {
    Request::named(name).open().expect("every bundled scenario is tested to load")
}

/// The problems to suggest when `world` has a starting error at every window.
pub fn alternatives_to(world: &World) -> Vec<(&'static str, Arc<World>)> {
    let names = world.info().alternatives.iter().copied();
    names.map(|name| (name, scenario(name).setup.world)).filter(|(_, other)| **other != *world).collect()
}
