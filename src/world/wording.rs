//! Events and breaches in words.

use super::{Situation, State, World};
use crate::atc::geometry::Move;
use crate::atc::notation;
use crate::atc::trouble::Trouble;
use crate::automata::names::readable;
use crate::plant::{Event, Plant};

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
    /// The number of the aircraft concerned.
    pub aircraft: Option<u32>,
}

impl Label {
    /// Plain words first, with the symbol beside them.
    pub fn full(&self) -> String {
        if self.words == self.symbol { self.words.clone() } else { format!("{} ({})", self.words, self.symbol) }
    }
}

impl World {
    pub fn label(&self, situation: &Situation, event: Event) -> Label {
        match self {
            Self::Airspace(_) => {
                let kind = Move::of(event);
                let aircraft = situation.roster.subject(kind).map(|aircraft| aircraft.number);
                let (words, clause) = notation::words(kind, &situation.roster);
                let latex = Some(notation::latex(kind, aircraft));
                Label { symbol: notation::symbol(kind, aircraft), words, clause, latex, aircraft }
            }
            Self::Automata { labels, .. } => {
                let name = &labels[event.index()];
                Label {
                    symbol: name.clone(),
                    words: name.clone(),
                    clause: format!("{name} happens"),
                    ..Label::default()
                }
            }
        }
    }

    /// The rule that `event` breaks in `situation`, if it breaks one.
    pub fn breach(&self, situation: &Situation, event: Event) -> Option<Trouble> {
        match (self, situation.state()) {
            (Self::Airspace(airspace), State::Sky(sky)) => airspace.breach(*sky, &situation.roster, Move::of(event)),
            (Self::Automata { plant, labels }, State::Tuple(tuple)) => {
                let (automaton, source, forbidden) = plant.objector(tuple, event)?;
                let (name, event) = (automaton.name(), &labels[event.index()]);
                let clause = match forbidden {
                    Some(target) => {
                        format!("“{name}” enters its forbidden state {}", readable(automaton.state_name(target)))
                    }
                    None => {
                        format!("“{name}” does not allow {event} in state {}", readable(automaton.state_name(source)))
                    }
                };
                Some(Trouble { clause, component: Some(name.to_owned()), ..Trouble::default() })
            }
            _ => None,
        }
    }

    /// The heart of what goes wrong along `line`, which ends in a breach.
    pub fn crux(&self, from: &Situation, line: &[Event]) -> Option<Trouble> {
        let (&last, before_last) = line.split_last()?;
        let situations = from.along(self, before_last);
        let cornered = situations.last()?;
        let in_the_airspace = || {
            let airspace = self.airspace().filter(|_| !before_last.is_empty())?;
            let mut lately = situations.iter().rev().take(3);
            lately
                .find_map(|situation| airspace.blocked_gate(situation.sky()?, &situation.roster))
                .or_else(|| airspace.impasse(cornered.sky()?, &cornered.roster))
        };
        in_the_airspace().or_else(|| self.breach(cornered, last))
    }

    /// Whoever sends the uncontrollable events.
    pub fn opponent(&self) -> &'static str {
        if self.airspace().is_some() { "the neighbours" } else { "uncontrollable events" }
    }

    /// The event with this name, or that is shown this way.
    pub fn find_event(&self, name: &str) -> Option<Event> {
        self.alphabet().find(name).or_else(|| match self {
            Self::Airspace(_) => self.alphabet().find(&notation::read(name).0),
            Self::Automata { labels, .. } => labels.iter().position(|label| label == name).map(Event::from_index),
        })
    }
}
