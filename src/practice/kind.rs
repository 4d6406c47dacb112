//! The kinds of question and game, and their names in files and links.

use serde::de::IntoDeserializer;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum ExerciseKind {
    Enabled,
    Stages,
    /// The least valid window of the whole plant.
    LeastWindow,
    /// The least window that decides one position as the offline supervisor does.
    LeastWindowHere,
    TraceToError,
    Neighbours,
    Supervisor,
}

impl ExerciseKind {
    pub const QUESTIONS: [Self; 5] =
        [Self::Enabled, Self::Stages, Self::LeastWindow, Self::LeastWindowHere, Self::TraceToError];
    pub const GAMES: [Self; 2] = [Self::Neighbours, Self::Supervisor];

    pub fn named(name: &str) -> Result<Self, serde::de::value::Error> {
        Self::deserialize(name.into_deserializer())
    }

    pub fn name(self) -> String {
        ron::to_string(&self).unwrap_or_default()
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Enabled => "Which moves are enabled?",
            Self::Stages => "Label the tree",
            Self::LeastWindow => "The least valid window",
            Self::LeastWindowHere => "The least window for this position",
            Self::TraceToError => "A trace to an error",
            Self::Neighbours => "Be the neighbours",
            Self::Supervisor => "Be the supervisor",
        }
    }

    /// Whether the user makes events happen in it. The other kinds stay at their position.
    pub fn is_played(self) -> bool {
        !matches!(self, Self::Enabled | Self::Stages)
    }

    pub fn is_a_game(self) -> bool {
        Self::GAMES.contains(&self)
    }
}
