//! The files of `scenarios/`, built into the binary.

macro_rules! bundle {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../scenarios/", $name, ".ron")))),*] };
}

/// The menu in which the window offers a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Front,
    Lessons,
    Gallery,
}

pub struct Group {
    pub title: &'static str,
    pub shelf: Shelf,
    /// Each scenario's name, with its text.
    pub members: &'static [(&'static str, &'static str)],
}

/// The built-in scenarios, in the order of the menus.
pub const GROUPS: &[Group] = &[
    Group { title: "The airspace", shelf: Shelf::Front, members: bundle!["busy", "original", "amended", "modified"] },
    Group {
        title: "Other airspaces",
        shelf: Shelf::Front,
        members: bundle!["merge", "head-on", "holding", "metroplex"],
    },
    Group {
        title: "Automata and nets",
        shelf: Shelf::Front,
        members: bundle!["small-factory", "cat-and-mouse", "transfer-line", "philosophers"],
    },
    Group {
        title: "Lessons",
        shelf: Shelf::Lessons,
        members: bundle![
            "lesson-supervisor",
            "lesson-tree",
            "lesson-window",
            "lesson-attitudes",
            "lesson-errors",
            "lesson-1",
            "lesson-2",
            "lesson-3",
            "lesson-4",
            "lesson-5",
            "lesson-6",
            "lesson-7",
            "lesson-orbital",
            "lesson-best",
            "lesson-horizon",
            "lesson-learning",
            "lesson-drawing",
        ],
    },
    Group {
        title: "Other kinds of lookahead",
        shelf: Shelf::Gallery,
        members: bundle!["extension", "uncertain-plant", "unsure-tower", "workshop"],
    },
    Group {
        title: "Partial observation",
        shelf: Shelf::Gallery,
        members: bundle!["radar-gap", "unseen-points", "robots"],
    },
    Group {
        title: "Several sites, and faults",
        shelf: Shelf::Gallery,
        members: bundle!["two-sites", "two-towers", "fault"],
    },
    Group {
        title: "A plant that nobody knows",
        shelf: Shelf::Gallery,
        members: bundle!["unknown-plant", "learnt-sites", "learnt-fault"],
    },
    Group {
        title: "Applications",
        shelf: Shelf::Gallery,
        members: bundle!["power-grid", "switching-circuit", "task-allocation", "monitor", "threads"],
    },
];

/// What the window opens on.
pub const DEFAULT: &str = "busy";

pub fn all() -> impl Iterator<Item = (&'static str, &'static str)> {
    GROUPS.iter().flat_map(|group| group.members).copied()
}

pub fn text(name: &str) -> Option<&'static str> {
    all().find(|(known, _)| *known == name).map(|(_, text)| text)
}
