//! The files of `scenarios/`, built into the binary.

macro_rules! bundle {
    ($($name:literal),* $(,)?) => { &[$(($name, include_str!(concat!("../../scenarios/", $name, ".ron")))),*] };
}

/// Each name with its text, in the order of the menus.
pub const ALL: &[(&str, &str)] = bundle![
    "busy",
    "original",
    "amended",
    "modified",
    "radar-gap",
    "small-factory",
    "cat-and-mouse",
    "transfer-line",
    "unseen-points",
    "workshop",
    "philosophers",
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
];

/// What the window opens on.
pub const DEFAULT: &str = "busy";

pub fn text(name: &str) -> Option<&'static str> {
    ALL.iter().find(|(known, _)| *known == name).map(|&(_, text)| text)
}
