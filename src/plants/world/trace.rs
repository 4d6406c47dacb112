//! Traces as people type and read them.

use super::any_plant::{World, with_domain};
use super::domain::Domain;
use super::situation::Situation;
use crate::base::text::{counted, excerpt, listed, suggestion};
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

/// A trace that may end by breaking a rule.
pub struct ReadTrace {
    /// The events before any that does, and where they lead.
    pub legal: Vec<Event>,
    pub situation: Situation,
    pub breach: Option<Breach>,
}

pub struct Breach {
    pub event: Event,
    /// How many events the text has after it.
    pub unread: usize,
    error: TraceError,
}

impl Breach {
    /// What the window says of the trace, as a clause.
    pub fn news(&self) -> String {
        let rest = match self.unread {
            0 => String::new(),
            unread => format!(". A run ends there, so the {} after it can't be played", counted(unread, "event")),
        };
        format!("{}{rest}", self.error)
    }
}

/// One way to read the tokens so far as legal events.
struct Reading {
    events: Vec<Event>,
    situation: Situation,
}

/// What one more token makes of the readings: those that go on, the first that breaks a rule, and the first that fails.
#[derive(Default)]
struct Onward {
    readings: Vec<Reading>,
    breach: Option<ReadTrace>,
    refusal: Option<TraceError>,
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

    pub(crate) fn read_trace_from(&self, from: Situation, text: &str) -> Result<(Vec<Event>, Situation), TraceError> {
        let read = self.read_trace_through_a_breach(from, text)?;
        read.breach.map_or(Ok((read.legal, read.situation)), |breach| Err(breach.error))
    }

    /// Reads `text` up to and including its first event that breaks a rule. Where a name may stand for several events, it
    /// is read as the first of those with which the trace goes furthest.
    pub(crate) fn read_trace_through_a_breach(&self, from: Situation, text: &str) -> Result<ReadTrace, TraceError> {
        let tokens = self.split_events(text);
        let mut readings = vec![Reading { events: Vec::new(), situation: from }];
        for (index, token) in tokens.iter().enumerate() {
            let mut onward = Onward::default();
            for reading in readings {
                self.read_on(reading, token, tokens.len() - index - 1, &mut onward);
            }
            readings = match onward {
                Onward { readings, .. } if !readings.is_empty() => readings,
                Onward { breach: Some(breach), .. } => return Ok(breach),
                Onward { refusal, .. } => return Err(refusal.expect("each meaning is legal, illegal or refused")),
            };
        }
        let Reading { events, situation } = readings.swap_remove(0);
        Ok(ReadTrace { legal: events, situation, breach: None })
    }

    /// Adds to `onward` what each meaning of `token` makes of `reading`. The text has `unread` more tokens.
    fn read_on(&self, reading: Reading, token: &str, unread: usize, onward: &mut Onward) {
        let Reading { mut events, situation } = self.after_the_implied_move(reading, token);
        let (position, meanings) = (events.len() + 1, self.meanings(token));
        let error = |problem| TraceError { position, token: token.to_owned(), problem };
        for (index, &meaning) in meanings.iter().enumerate() {
            // The last meaning takes the events uncopied, so that a long trace is read in linear time.
            let mut events = if index + 1 == meanings.len() { std::mem::take(&mut events) } else { events.clone() };
            match self.read_active_event_as(meaning, &situation, token) {
                Ok((event, next)) if !self.is_legal(next.state()) => {
                    let breach = Some(Breach { event, unread, error: error(self.illegality(&situation, event)) });
                    onward.breach.get_or_insert(ReadTrace { legal: events, situation: situation.clone(), breach });
                }
                Ok((event, next)) if onward.readings.iter().all(|other| other.situation.state() != next.state()) => {
                    events.push(event);
                    onward.readings.push(Reading { events, situation: next });
                }
                Ok(_) => {}
                Err(problem) => _ = onward.refusal.get_or_insert(error(problem)),
            }
        }
    }

    /// An outcome may stand for its move as well, so that `toss#2` means `toss toss#2`.
    fn after_the_implied_move(&self, mut reading: Reading, token: &str) -> Reading {
        let its_move = self.find_event(token).filter(|event| event.outcome().is_some()).map(Event::without_outcome);
        if let Some(event) = its_move.filter(|&event| self.is_controllable(event))
            && let Some(next) = reading.situation.after(self, event)
        {
            reading.events.push(event);
            reading.situation = next;
        }
        reading
    }

    /// The events that `token` may stand for. One that stands for none has the one meaning `None`.
    fn meanings(&self, token: &str) -> Vec<Option<Event>> {
        let own = self.find_event(token);
        let others = if own.is_none() { with_domain!(self, domain => domain.meanings(token)) } else { Vec::new() };
        if others.is_empty() { vec![own] } else { others.into_iter().map(Some).collect() }
    }

    /// Why `event` is illegal, as a predicate.
    fn illegality(&self, situation: &Situation, event: Event) -> String {
        match self.breach(situation, event) {
            Some(Violation { clause, rule: Some(rule), .. }) => format!("is illegal: {clause} ({rule})"),
            Some(Violation { clause, .. }) => format!("is illegal: {clause}"),
            None => "is illegal: the start is forbidden".to_owned(),
        }
    }

    /// The event that `token` names and where it leads, legal or not. An error goes on from the token, as its predicate.
    pub(crate) fn read_active_event(&self, situation: &Situation, token: &str) -> Result<(Event, Situation), String> {
        self.read_active_event_as(self.meanings(token)[0], situation, token)
    }

    fn read_active_event_as(
        &self,
        meaning: Option<Event>,
        situation: &Situation,
        token: &str,
    ) -> Result<(Event, Situation), String> {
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
        let Some(event) = meaning else {
            let hint = suggestion(token, alphabet.events().map(|event| alphabet.name(event)));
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
