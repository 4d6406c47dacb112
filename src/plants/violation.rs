//! A broken rule, or a position with no way out, in words.

/// What has gone wrong, and what a picture of the plant should highlight.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Violation {
    /// What happens, as a clause with no capital or full stop.
    pub clause: String,
    /// The parts of the plant where it happens, numbered as for [`Plant::is_at_rest`](crate::Plant::is_at_rest).
    pub parts: Vec<usize>,
    /// The numbers of the things involved, in a plant that numbers what moves through it.
    pub involved: Vec<u32>,
    /// The name of the component that objects, in a plant that has components.
    pub component: Option<String>,
    /// The name by which a file or `--set` changes the rule, in a plant that has such rules.
    pub rule: Option<String>,
}

impl Violation {
    /// A violation with nothing to highlight.
    pub fn saying(clause: String) -> Self {
        Self { clause, ..Self::default() }
    }
}
