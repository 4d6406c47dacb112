//! The built-in scenarios, opened.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use super::catalogue::{GROUPS, Group, Shelf};
use super::file::record::Record;
use super::file::ron_text;
use super::lesson::Page;
use super::problem::Problem;
use super::request::Request;
use crate::plants::world::World;
use crate::practice::{ExerciseKind, Instance};

/// What a menu says about a built-in scenario.
pub struct Entry {
    pub name: &'static str,
    pub title: String,
    pub about: String,
    pub group: &'static Group,
    pub pages: Vec<PageEntry>,
}

pub struct PageEntry {
    pub title: String,
    pub ask: Option<ExerciseKind>,
}

/// Every built-in scenario, in the order of the menus. No plant is built for it, so that the first frame is quick.
pub static INDEX: LazyLock<Vec<Entry>> = LazyLock::new(|| {
    let entry = |group, &(name, text): &(&'static str, &str)| {
        let Record { title, about, lesson, .. } =
            ron_text::parse(text).expect("every bundled scenario is tested to load");
        let pages = lesson.into_iter().map(|page| PageEntry { title: page.title, ask: page.ask }).collect();
        Entry { name, title, about, group, pages }
    };
    GROUPS.iter().flat_map(|group| group.members.iter().map(move |member| entry(group, member))).collect()
});

pub fn on_shelf(shelf: Shelf) -> impl Iterator<Item = &'static Entry> {
    INDEX.iter().filter(move |entry| entry.group.shelf == shelf)
}

pub fn groups(shelf: Shelf) -> impl Iterator<Item = &'static [Entry]> {
    INDEX
        .chunk_by(|one, other| one.group.title == other.group.title)
        .filter(move |entries| entries[0].group.shelf == shelf)
}

/// The name and the link of each of the paper's items of this `kind`, in the order of their numbers. A page's title lists
/// the items that it is about, as in `Example 4, Figure 5: Uncontrollable illegality`.
pub fn items_of_the_paper(kind: &str) -> Vec<(String, String)> {
    let mut found = BTreeMap::new();
    for entry in on_shelf(Shelf::Paper) {
        for (page, PageEntry { title, .. }) in (1..).zip(&entry.pages) {
            let (items, name) = title.split_once(':').unwrap_or_default();
            for number in items.split(", ").filter_map(|item| item.strip_prefix(kind)?.trim().parse::<u8>().ok()) {
                found.insert(number, (format!("{kind} {number}:{name}"), format!("#{}?page={page}", entry.name)));
            }
        }
    }
    found.into_values().collect()
}

/// Every question and game on a built-in page, with that page's link.
pub fn exercises() -> Vec<(String, ExerciseKind, Instance)> {
    let asking = INDEX.iter().filter(|entry| entry.pages.iter().any(|page| page.ask.is_some()));
    let pages = asking.flat_map(|entry| scenario(entry.name).lesson.into_iter().map(|page| (entry.name, page)));
    let exercise = |(name, page): (&str, Page)| {
        let (link, kind) = (format!("#{name}?page={}", page.index + 1), page.ask?);
        Some((link, kind, Instance::of(kind, &page.setup, &page.opening, None)))
    };
    pages.filter_map(exercise).collect()
}

/// The built-in scenario called `name`, which must be in one of the [`GROUPS`].
pub fn scenario(name: &str) -> Problem {
    Request::named(name).open().expect("every bundled scenario is tested to load")
}

/// The problems to suggest when `world` has a starting error at every window.
pub fn alternatives_to(world: &World) -> Vec<(&'static str, Arc<World>)> {
    let names = world.info().alternatives.iter().copied();
    names.map(|name| (name, scenario(name).setup.world)).filter(|(_, other)| **other != *world).collect()
}
