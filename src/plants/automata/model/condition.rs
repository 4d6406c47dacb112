//! A condition on the whole plant that belongs to no one automaton, as CIF's invariants do.

use serde::{Deserialize, Serialize};

use crate::base::text::excerpt;
use crate::plants::expression::Expression;

/// What a condition restricts. With no events it is about states, and otherwise about where those events happen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum ConditionKind {
    /// Where it is false, the state or the event is illegal.
    #[default]
    Requirement,
    /// Where it is false, the state does not exist or the event can't happen.
    Plant,
    /// As a requirement on events, but one that no plant's condition can save from being broken.
    Range,
    /// Every initial state meets it.
    Initial,
    /// Every marked state meets it.
    Marked,
    /// It belongs to a saved supervisor, which refuses the state or the event where it is false. It takes no part unless
    /// it is asked for.
    Supervisor,
}

/// It also stands in a RON file as it is.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Condition {
    pub kind: ConditionKind,
    /// What its author calls it, or where it was written.
    #[serde(skip_serializing_if = "String::is_empty")]
    pub name: String,
    /// The automaton that it was written in.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub component: Option<String>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<String>,
    pub holds: Expression,
    /// Its author's own words, if those are in another language than `holds`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub quote: Option<String>,
    /// The file and the line of one that has no name, such as `lock.cif:12`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub place: Option<String>,
}

impl Condition {
    /// Whether it only says again what the guards of its specification do, so that a reason can quote them.
    pub fn repeats_its_automaton(&self) -> bool {
        self.kind == ConditionKind::Requirement && self.component.as_ref() == Some(&self.name)
    }

    /// The condition as the subject of a sentence, such as ``the requirement R1 (`start needs Buffer.Empty`)``.
    pub fn in_words(&self) -> String {
        const LONGEST_QUOTE: usize = 240;
        let kind = match self.kind {
            ConditionKind::Requirement => "the requirement",
            ConditionKind::Plant => "the plant's invariant",
            ConditionKind::Range => "the range of",
            ConditionKind::Initial => "the initial condition",
            ConditionKind::Marked => "the marking",
            ConditionKind::Supervisor => "the supervisor's invariant",
        };
        let whole = self.quote.as_deref().unwrap_or(&self.holds);
        let cut = whole.chars().nth(LONGEST_QUOTE).map(|_| '…');
        let quote = String::from_iter(whole.chars().take(LONGEST_QUOTE).chain(cut));
        if self.name.is_empty() {
            format!("{kind} `{quote}`")
        } else {
            format!("{kind} {} (`{quote}`)", excerpt(&self.name))
        }
    }
}
