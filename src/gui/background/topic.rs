//! What is being explained. The reason, the tree, the plant and the strips all show the same topic.

use super::results::{MoveReason, Reasons};
use crate::base::{Ending, Event, Line};
use crate::explain::past_horizon::{PastHorizon, Threat};
use crate::explain::why::Explanation;
use crate::plants::world::{Situation, World};
use crate::supervisors::Reason;

#[derive(Clone, Copy)]
pub struct Topic<'a> {
    /// The move, unless it is the position itself that needs explaining.
    pub subject: Option<&'a MoveReason>,
    pub explanation: &'a Explanation,
    /// What goes wrong past the horizon after the move, if it is enabled and should not be.
    pub threat: Option<&'a Threat>,
    /// Whether the user has asked about the move.
    pub is_chosen: bool,
}

impl<'a> Topic<'a> {
    /// The move in `focus`, or else the position if it is in trouble, or else the move that tells the most.
    pub fn of(reasons: &'a Reasons, past_horizon: Option<&'a PastHorizon>, focus: Option<Event>) -> Option<Self> {
        let of_a_move = |subject: &'a MoveReason| Self {
            subject: Some(subject),
            explanation: &subject.explanation,
            threat: past_horizon.and_then(|past| past.threat_of(subject.event)).filter(|_| subject.is_enabled),
            is_chosen: focus == Some(subject.event),
        };
        let of_the_position = |explanation| Self { subject: None, explanation, threat: None, is_chosen: false };
        let moves = reasons.moves.iter().map(of_a_move);
        let dullness = |topic: &Self| match (topic.loss(), topic.threat) {
            (_, Some(threat)) => (1, threat.seen_from),
            (Some(line), None) if line.events.len() > 1 => (0, 0),
            _ => (if topic.subject.is_some_and(|subject| subject.is_enabled) { 3 } else { 2 }, 0),
        };
        (moves.clone().find(|topic| topic.is_chosen))
            .or_else(|| reasons.position.as_ref().map(of_the_position))
            .or_else(|| moves.min_by_key(dullness))
    }

    pub fn event(&self) -> Option<Event> {
        self.subject.map(|subject| subject.event)
    }

    /// The line that shows the most, which may go on past the horizon.
    pub fn line(&self) -> Option<&'a Line> {
        self.threat.map(|threat| &threat.line).or(self.explanation.line.as_ref()).filter(|line| !line.events.is_empty())
    }

    /// That line, if it ends in a breach or a dead end.
    pub fn loss(&self) -> Option<&'a Line> {
        self.line().filter(|line| matches!(line.ending, Ending::Illegal | Ending::DeadEnd))
    }

    pub fn question(&self) -> String {
        match self.subject {
            Some(own) => {
                format!("Why is “{}” {}?", own.label.words, if own.is_enabled { "enabled" } else { "disabled" })
            }
            None => "Why is no move enabled?".to_owned(),
        }
    }

    /// The sentence about what lies past the horizon, with a blank before it, or else nothing.
    pub fn warning(&self) -> String {
        let sentence = |threat: &Threat| format!(" Past the horizon it loses, as N = {} would show.", threat.seen_from);
        self.threat.map(sentence).unwrap_or_default()
    }

    /// The [`line`](Self::line) from `situation`, and how it ends.
    pub fn line_in_words(&self, world: &World, situation: &Situation) -> Option<String> {
        let line = self.line()?;
        let ending = match line.ending {
            // A line that a supervisor's own rule rejects may be legal in the plant, and is not open for all that.
            Ending::Pending if self.explanation.reason == Reason::OwnRule => "",
            Ending::Illegal => "  ⇒ breach",
            Ending::DeadEnd => "  ⇒ dead end",
            Ending::Blocking => "  ⇒ for ever",
            Ending::Pending => "  ⇒ still open",
            Ending::Safe => "  ⇒ can be stopped here",
        };
        Some(world.write_line(situation, line) + ending)
    }

    /// The events that the tree singles out. Nothing is singled out unasked while all is well.
    pub fn deciding_line(&self) -> &'a [Event] {
        if self.is_chosen { self.line() } else { self.loss() }.map_or(&[], |line| &line.events)
    }
}
