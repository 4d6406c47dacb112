//! The built-in scenarios, opened.

use std::sync::{Arc, LazyLock};

use super::catalogue::{GROUPS, Group};
use super::file::record::Record;
use super::file::ron_text;
use super::problem::Problem;
use super::request::Request;
use crate::plants::world::World;

/// What a menu says about a built-in scenario.
pub struct Entry {
    pub name: &'static str,
    pub title: String,
    pub about: String,
    pub group: &'static Group,
}

/// Every built-in scenario, in the order of the menus. No plant is built for it, so that the first frame is quick.
pub static INDEX: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |group, &(name, text): &(&'static str, &str)| {
        let Record { title, about, .. } = ron_text::parse(text).expect("every bundled scenario is tested to load");
        Entry { name, title, about, group }
    };
    GROUPS.iter().flat_map(|group| group.members.iter().map(move |member| entry(group, member))).collect()
});

/// The built-in scenario called `name`, which must be in one of the [`GROUPS`].
pub fn scenario(name: &str) -> Problem {
    Request::named(name).open().expect("every bundled scenario is tested to load")
}

/// The problems to suggest when `world` has a starting error at every window.
pub fn alternatives_to(world: &World) -> Vec<(&'static str, Arc<World>)> {
    let names = world.info().alternatives.iter().copied();
    names.map(|name| (name, scenario(name).setup.world)).filter(|(_, other)| **other != *world).collect()
}
