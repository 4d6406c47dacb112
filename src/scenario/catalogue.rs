//! The files of `scenarios/`, built into the binary.

macro_rules! bundle {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../scenarios/", $name, ".ron")))),*] };
}

/// The menu in which the window offers a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Front,
    Course,
    Paper,
    Gallery,
    /// No menu offers it, but its names and links still open.
    Retired,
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
        title: "The course",
        shelf: Shelf::Course,
        members: bundle![
            "lesson-supervisor",
            "lesson-tree",
            "lesson-algorithm",
            "lesson-window",
            "lesson-errors",
            "lesson-attitudes",
            "lesson-valid",
            "lesson-drawing",
        ],
    },
    Group {
        title: "The paper",
        shelf: Shelf::Paper,
        members: bundle![
            "paper",
            "paper-neighbours",
            "paper-aircraft",
            "paper-algorithms",
            "paper-case-1",
            "paper-case-2"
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
        title: "What the paper leaves open",
        shelf: Shelf::Gallery,
        members: bundle!["lesson-6", "lesson-orbital"],
    },
    Group {
        title: "Dispatchers that plan and learn",
        shelf: Shelf::Gallery,
        members: bundle!["lesson-best", "lesson-learning"],
    },
    Group {
        title: "Applications",
        shelf: Shelf::Gallery,
        members: bundle!["power-grid", "switching-circuit", "task-allocation", "monitor", "threads"],
    },
    Group {
        title: "Lessons that are no longer in the course",
        shelf: Shelf::Retired,
        members: bundle!["lesson-1", "lesson-2", "lesson-3", "lesson-4", "lesson-5", "lesson-7", "lesson-horizon"],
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
