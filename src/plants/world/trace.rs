//! Traces as people type and read them.

use super::any_plant::{World, with_domain};
use super::domain::Domain;
use super::situation::Situation;
use crate::base::text::{excerpt, listed, suggestion};
use crate::base::{Event, Line, Plant, plant};
use crate::plants::automata::model::names;
use crate::plants::violation::Violation;

/// A trace that is not a legal string of the plant.
#[derive(Clone, Debug, thiserror::Error)]
#[error("event {position} of the trace, `{}`, {problem}", excerpt(.token))]
pub struct TraceError {
    position: usize,
    token: String,
    problem: String,
}

impl TraceError {
    /// Which event of the trace is wrong, counted from 1.
    pub fn position(&self) -> usize {
        self.position
    }
}

impl World {
    /// Splits a typed list of events.
    pub(crate) fn split_events(&self, list: &str) -> Vec<String> {
        with_domain!(self, domain => domain.split_events(list))
    }

    /// The events of a legal trace, and where they lead.
    pub(crate) fn read_trace(&self, text: &str) -> Result<(Vec<Event>, Situation), TraceError> {
        self.read_trace_from(Situation::start(self), text)
    }

    pub(crate) fn read_trace_from(
        &self,
        mut situation: Situation,
        text: &str,
    ) -> Result<(Vec<Event>, Situation), TraceError> {
        let mut events = Vec::new();
        for token in self.split_events(text) {
            // An outcome may stand for its move as well, so that `toss#2` means `toss toss#2`.
            let its_move =
                self.find_event(&token).filter(|event| event.outcome().is_some()).map(Event::without_outcome);
            let its_move = its_move.filter(|&event| self.is_controllable(event));
            if let Some((event, next)) = its_move.and_then(|event| Some((event, situation.after(self, event)?))) {
                events.push(event);
                situation = next;
            }
            let (event, next) = self.read_event(&situation, &token).map_err(|problem| TraceError {
                position: events.len() + 1,
                token,
                problem,
            })?;
            events.push(event);
            situation = next;
        }
        Ok((events, situation))
    }

    fn read_event(&self, situation: &Situation, token: &str) -> Result<(Event, Situation), String> {
        let (event, next) = self.read_active_event(situation, token)?;
        if !self.is_legal(next.state()) {
            return Err(match self.breach(situation, event) {
                Some(Violation { clause, rule: Some(rule), .. }) => format!("is illegal: {clause} ({rule})"),
                Some(Violation { clause, .. }) => format!("is illegal: {clause}"),
                None => "is illegal: the start is forbidden".to_owned(),
            });
        }
        Ok((event, next))
    }

    /// The event that `token` names and where it leads, legal or not. An error goes on from the token, as its predicate.
    pub(crate) fn read_active_event(&self, situation: &Situation, token: &str) -> Result<(Event, Situation), String> {
        let alphabet = self.alphabet();
        let instead = || {
            let mut active: Vec<Event> =
                plant::steps(self, situation.state()).into_iter().map(|(event, _)| event).collect();
            active.sort();
            let written = |&event: &Event| {
                let result = self.outcome_in_words(situation.state(), event).map(|words| format!(" ({words})"));
                names::quoted(&alphabet.name_in_trace(event)) + &result.unwrap_or_default()
            };
            format!("what could come there is {}", listed(active.iter().map(written), "or"))
        };
        let Some(event) = self.find_event(token) else {
            let hint = match with_domain!(self, domain => domain.hint(token)) {
                Some(hint) => format!(" ({hint})"),
                None => suggestion(token, alphabet.events().map(|event| alphabet.name(event))),
            };
            return Err(format!("is not an event of this plant{hint}; {}", instead()));
        };
        let Some(next) = situation.after(self, event) else {
            if situation.after(self, event.with_outcome(Some(1))).is_some() && event.outcome().is_none() {
                return Err(format!("needs one of its outcomes; {}", instead()));
            }
            let why = self.refusal(situation.state(), event).map(|(_, cause)| format!(" ({cause})"));
            return Err(format!("can't happen there{}; {}", why.unwrap_or_default(), instead()));
        };
        if let Some(problem) = with_domain!(self, domain => domain.misspelling(&situation.identities, event, token)) {
            return Err(problem);
        }
        Ok((event, next))
    }

    /// Writes `events` as they would happen after `from`, in the plant's own notation. [`read_trace`](Self::read_trace)
    /// reads it back.
    pub(crate) fn write_trace(&self, from: &Situation, events: &[Event]) -> String {
        let mut situation = Some(from.clone());
        let symbols = events.iter().map_while(|&event| {
            let before = situation.take()?;
            situation = before.after(self, event);
            Some(names::quoted(&self.label(&before, event).symbol))
        });
        symbols.collect::<Vec<_>>().join(" ")
    }

    /// Writes a line as a trace, with its loop in brackets under a star.
    pub(crate) fn write_line(&self, from: &Situation, line: &Line) -> String {
        let Some((stem, cycle)) = line.loop_from.and_then(|index| line.events.split_at_checked(index)) else {
            return self.write_trace(from, &line.events);
        };
        let there = from.along(self, stem).pop().unwrap_or_else(|| from.clone());
        format!("{} ({})*", self.write_trace(from, stem), self.write_trace(&there, cycle)).trim_start().to_owned()
    }

    /// `events` by their plain names.
    pub fn write_names(&self, events: &[Event]) -> String {
        self.alphabet().names(events).iter().map(|name| names::quoted(name)).collect::<Vec<_>>().join(" ")
    }
}
