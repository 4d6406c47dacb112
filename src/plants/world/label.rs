//! The ways in which an event is written for people.

/// One event in one situation, in each of the ways that it is shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// `α₂`.
    pub symbol: String,
    /// `A2 to N`. For an automaton's event, the symbol again.
    pub words: String,
    /// `A2 moves to N`.
    pub clause: String,
    /// For math mode, if the event is one of the paper's.
    pub latex: Option<String>,
}

impl Label {
    /// For an event that has only its name.
    pub fn of_name(name: &str) -> Self {
        Self { symbol: name.to_owned(), words: name.to_owned(), clause: format!("{name} happens"), latex: None }
    }

    /// For one row that stands for several moves.
    pub fn of_illegal_moves(count: usize) -> Self {
        Self::of_name(&format!("{count} illegal moves"))
    }

    /// Plain words first, with the symbol beside them.
    pub fn full(&self) -> String {
        if self.words == self.symbol { self.words.clone() } else { format!("{} ({})", self.words, self.symbol) }
    }
}
