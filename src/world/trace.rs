//! Traces as people type and read them.

use super::{Situation, World};
use crate::atc::geometry::Move;
use crate::atc::notation;
use crate::automata::names;
use crate::plant::{self, Event, Plant};
use crate::text::{excerpt, listed, suggestion};

/// A trace that is not a legal string of the plant.
#[derive(Clone, Debug, thiserror::Error)]
#[error("event {position} of the trace, `{}`, {problem}", excerpt(.token))]
pub struct TraceError {
    position: usize,
    token: String,
    problem: String,
}

impl World {
    /// Splits a typed list of events.
    pub fn split_events(&self, list: &str) -> Vec<String> {
        match self {
            Self::Airspace(_) => notation::tokens(list).into_iter().map(str::to_owned).collect(),
            Self::Automata { plant, labels } => {
                let alphabet = plant.alphabet();
                names::split(
                    list,
                    alphabet.events().map(|event| alphabet.name(event)).chain(labels.iter().map(String::as_str)),
                )
            }
        }
    }

    /// The events of a legal trace, and where they lead.
    pub fn read_trace(&self, text: &str) -> Result<(Vec<Event>, Situation), TraceError> {
        let mut situation = Situation::start(self);
        let mut events = Vec::new();
        for token in self.split_events(text) {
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
        let alphabet = self.alphabet();
        let instead = || {
            let mut active: Vec<Event> =
                plant::steps(self, situation.state()).into_iter().map(|(event, _)| event).collect();
            active.sort();
            format!("what could come there is {}", listed(alphabet.names(&active).into_iter().map(names::quoted), "or"))
        };
        let Some(event) = self.find_event(token) else {
            let hint = match self {
                Self::Airspace(_) if notation::read(token).0 == "~delta" => " (a departure names its gate)".to_owned(),
                _ => suggestion(token, alphabet.events().map(|event| alphabet.name(event))),
            };
            return Err(format!("is not an event of this plant{hint}; {}", instead()));
        };
        let Some(next) = situation.after(self, event) else {
            let refusal =
                self.airspace().zip(situation.sky()).and_then(|(plant, sky)| plant.why_refused(sky, Move::of(event)));
            return Err(format!(
                "can't happen there{}; {}",
                refusal.map(|why| format!(" ({why})")).unwrap_or_default(),
                instead()
            ));
        };
        if let (Self::Airspace(_), Some(typed)) = (self, notation::read(token).1)
            && let Some(actual) = self.label(situation, event).aircraft.filter(|&actual| actual != typed)
        {
            let name = alphabet.name(event);
            return Err(format!(
                "names aircraft {typed}, but there it is aircraft {actual} that has this event: {name}_{actual}"
            ));
        }
        if !self.is_legal(next.state()) {
            let rule =
                self.breach(situation, event).map_or("the start is forbidden".to_owned(), |trouble| trouble.clause);
            return Err(format!("is illegal: {rule}"));
        }
        Ok((event, next))
    }

    /// `events` from `from`, in the paper's notation, in a form that [`read_trace`](Self::read_trace) reads back.
    pub fn write_trace(&self, from: &Situation, events: &[Event]) -> String {
        let mut situation = Some(from.clone());
        let symbols = events.iter().map_while(|&event| {
            let before = situation.take()?;
            situation = before.after(self, event);
            Some(names::quoted(&self.label(&before, event).symbol))
        });
        symbols.collect::<Vec<_>>().join(" ")
    }

    /// `events` by their plain names.
    pub fn write_names(&self, events: &[Event]) -> String {
        self.alphabet().names(events).into_iter().map(names::quoted).collect::<Vec<_>>().join(" ")
    }
}
