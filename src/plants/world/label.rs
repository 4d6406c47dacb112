//! The ways in which an event is written for people.

/// One event in one situation, in each of the ways that it is shown.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Label {
    /// The event in a trace: `α₂`.
    pub symbol: String,
    /// The event on a button: `A2 to N`. For an automaton's event this is the symbol again.
    pub words: String,
    /// The event in a sentence: `A2 moves to N`.
    pub clause: String,
    /// The symbol for LaTeX's math mode, if the event is one of the paper's.
    pub latex: Option<String>,
    /// The number of the aircraft that the event is about, in an airspace.
    pub aircraft: Option<u32>,
}

impl Label {
    /// The label of an event that has only its name.
    pub fn of_name(name: &str) -> Self {
        Self { symbol: name.to_owned(), words: name.to_owned(), clause: format!("{name} happens"), ..Self::default() }
    }

    /// The label of one row that stands for several illegal moves.
    pub fn of_illegal_moves(count: usize) -> Self {
        Self::of_name(&format!("{count} illegal moves"))
    }

    /// Plain words first, with the symbol beside them.
    pub fn full(&self) -> String {
        if self.words == self.symbol { self.words.clone() } else { format!("{} ({})", self.words, self.symbol) }
    }
}
