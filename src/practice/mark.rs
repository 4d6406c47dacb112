//! What the engine says of an answer.

use crate::explain::findings::Exhibit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Right,
    Wrong,
    /// No answer was given, and the key was asked for.
    Shown,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub grade: Grade,
    pub sentence: String,
    /// What to play on the plant. For a wrong answer it is the counterexample.
    pub(crate) exhibit: Option<Exhibit>,
}

impl Grade {
    pub(super) fn of<T: PartialEq + ?Sized>(answer: Option<&T>, key: &T) -> Self {
        match answer {
            Some(answer) if answer == key => Self::Right,
            Some(_) => Self::Wrong,
            None => Self::Shown,
        }
    }
}
