//! Airspaces as a kind of plant. The paper's and a drawn one differ only in what [`AnyAirspace`] asks of them.

use super::domain::{Domain, Published, Service, Variation};
use super::kind_info::{AfterAnEdit, KindInfo, Output, Stream, Symbols, WhenCornered};
use super::label::Label;
use super::model::Model;
use super::state::{Identities, OwnState};
use crate::base::Diagnostic;
use crate::base::text::capitalised;
use crate::base::{Event, Goal, budgets};
use crate::plants::airspace::chart::{Move, Place};
use crate::plants::airspace::violations::{Moment, why_refused};
use crate::plants::airspace::{Charted, Marking, words};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::violation::Violation;

pub const AIRSPACE_INFO: KindInfo = KindInfo {
    opponent: "the neighbours",
    uncontrollable_event: "notification",
    invitation: "Click an open gate to add an aircraft.",
    first_task_in_brief: "Click a gate",
    first_task: "Click an open gate to send in an aircraft",
    finishing: "every aircraft finishes",
    editor: "Rules",
    load: "aircraft",
    caveat: None,
    alternatives: &[],
    symbols: Symbols::Names,
    output: Output::Flights,
    streams: &[Stream::Arrivals, Stream::Departures],
    state_budget: budgets::DRAWN_STATE_GRAPH,
    when_cornered: WhenCornered::Moves,
    after_an_edit: AfterAnEdit::NewRun,
};

/// The notation and the rules of one sort of airspace. Where a method has a namesake in [`Domain`], it stands for that.
pub trait AnyAirspace: Charted<State: OwnState> + Sized {
    const KIND: &'static KindInfo;

    /// An event as it stands in a trace, and for LaTeX if it is one of the paper's.
    fn symbols(&self, event: Event, aircraft: Option<u32>) -> (String, Option<String>);

    fn name_of(&self, state: &Self::State) -> String;

    /// A model with the rules or the layout, and nothing else.
    fn shape(&self) -> Model;

    fn flagged(&self, event: Event, flags: EventFlags) -> Self;

    /// Each rule with its other values, the nearest first.
    fn other_values(&self) -> Vec<(String, Vec<String>)>;

    /// The same airspace with one rule changed. Its events keep their flags.
    fn with_rule(&self, rule: &str, value: &str) -> Option<Self>;

    fn split_trace(&self, list: &str) -> Vec<String>;

    /// The plain name in a typed event, and the aircraft's number if that is typed too.
    fn read_symbol(&self, token: &str) -> (String, Option<u32>);

    fn papers_figures(&self) -> &'static [Published] {
        &[]
    }
}

fn moment<'a, A: Charted>(airspace: &'a A, state: &'a A::State, identities: &'a Identities) -> Moment<'a, A> {
    Moment { airspace, state, roster: identities.aircraft() }
}

impl<A: AnyAirspace> Domain for A {
    type Plant = Self;

    const INFO: &'static KindInfo = A::KIND;

    #[inline]
    fn plant(&self) -> &Self {
        self
    }

    fn title(&self, event: Event) -> String {
        let (symbol, name) = (self.symbols(event, None).0, self.alphabet().name(event));
        if A::KIND.symbols == Symbols::Short { format!("{symbol}   {name}") } else { symbol }
    }

    fn label(&self, identities: &Identities, event: Event) -> Label {
        let (chart, roster) = (self.chart(), identities.aircraft());
        let kind = chart.move_of(event);
        let aircraft = roster.subject(chart, kind).map(|aircraft| aircraft.number);
        let (symbol, latex) = self.symbols(event, aircraft);
        let (words, clause) = words::words(chart, kind, roster);
        Label { symbol, words, clause, latex, aircraft }
    }

    fn state_name(&self, state: &A::State) -> String {
        self.name_of(state)
    }

    fn state_in_words(&self, state: &A::State, identities: &Identities) -> String {
        let each = identities
            .aircraft()
            .aircraft
            .iter()
            .map(|aircraft| format!("{aircraft} {}", self.chart().title(aircraft.place)));
        match Vec::from_iter(each).join(", ") {
            _ if !self.is_legal(state) => "illegal".to_owned(),
            words if words.is_empty() => "empty".to_owned(),
            words => words,
        }
    }

    fn state_details(&self, state: &A::State, identities: &Identities) -> Vec<String> {
        let (chart, layout) = (self.chart(), &self.chart().layout);
        let bound = identities.aircraft().aircraft.iter();
        let bound = bound.map(|aircraft| format!("{aircraft} → {}", chart.title(Place::Exit(aircraft.exit))));
        let waits = self.all_waiting(state).map(|waiting| {
            format!("{} has waited {}", chart.title(Place::Entry(waiting.journey.entry)), waiting.delay)
        });
        let entries = (0..layout.entries.len()).map(|entry| (Place::Entry(entry), ""));
        let places = entries.chain((0..layout.exits.len()).map(|exit| (Place::Exit(exit), "exit to ")));
        let closed = places.map(|(place, prefix)| match self.countdown(state, place) {
            0 => format!("{prefix}{} open", chart.title(place)),
            actions => format!("{prefix}{} closed for {actions}", chart.title(place)),
        });
        bound.chain(waits).chain(closed).collect()
    }

    fn marking(&self) -> &'static str {
        match (self.goal(), self.chart().layout.marking) {
            (Goal::Nonblocking, Marking::Served) => "nobody is waiting",
            _ => "the airspace is empty",
        }
    }

    fn unfinished(&self, state: &A::State) -> Option<String> {
        match self.aircraft(state) {
            0 => None,
            1 => Some("1 aircraft is still in the air".to_owned()),
            aircraft => Some(format!("{aircraft} aircraft are still in the air")),
        }
    }

    fn refusal(&self, state: &A::State, event: Event) -> Option<(String, String)> {
        let Move::Announce(journey) = self.chart().move_of(event) else { return None };
        Some((capitalised(self.chart().title(Place::Entry(journey.entry))), why_refused(self, state, journey.entry)?))
    }

    fn breach(&self, state: &A::State, identities: &Identities, event: Event) -> Option<Violation> {
        moment(self, state, identities).rule_broken(self.chart().move_of(event))
    }

    fn trap(&self, state: &A::State, identities: &Identities) -> Option<Violation> {
        moment(self, state, identities).blocked_gate()
    }

    fn impasse(&self, state: &A::State, identities: &Identities) -> Option<Violation> {
        moment(self, state, identities).no_legal_action()
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.chart().layout.unused_places().into_iter().map(|unused| unused.clause.into()).collect()
    }

    fn published(&self) -> &'static [Published] {
        self.papers_figures()
    }

    fn split_events(&self, list: &str) -> Vec<String> {
        self.split_trace(list)
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.alphabet().find(&self.read_symbol(shown).0)
    }

    fn meanings(&self, token: &str) -> Vec<Event> {
        let gates = if self.read_symbol(token).0 == "~delta" { &["~delta1", "~delta3"][..] } else { &[] };
        gates.iter().filter_map(|name| self.alphabet().find(name)).collect()
    }

    fn misspelling(&self, identities: &Identities, event: Event, token: &str) -> Option<String> {
        let typed = self.read_symbol(token).1?;
        let actual = identities.aircraft().subject(self.chart(), self.chart().move_of(event))?.number;
        let name = self.alphabet().name(event);
        (typed != actual).then(|| {
            format!("names aircraft {typed}, but there it is aircraft {actual} that has this event: {name}_{actual}")
        })
    }

    fn load(&self, state: &A::State) -> u8 {
        self.aircraft(state)
    }

    fn part_name(&self, identities: &Identities, part: usize) -> String {
        let mut aircraft = identities.aircraft().aircraft.iter().copied();
        words::name(aircraft.find(|aircraft| self.chart().part(aircraft.place) == Some(part)))
    }

    fn identities_after(&self, before: &Identities, event: Event) -> Identities {
        let mut roster = before.aircraft().clone();
        roster.apply(self.chart(), self.chart().move_of(event));
        Identities::Aircraft(roster)
    }

    fn identities_in(&self, state: &A::State, actual: &Identities) -> Identities {
        Identities::Aircraft(actual.aircraft().moved_to(self, state))
    }

    fn stream(&self, event: Event) -> Stream {
        match self.chart().move_of(event) {
            Move::Announce(journey) if self.chart().is_a_runway[journey.entry] => Stream::Departures,
            _ => Stream::Arrivals,
        }
    }

    fn urgency(&self, state: &A::State, event: Event) -> u8 {
        let chart = self.chart();
        let (from, to) = match chart.move_of(event) {
            Move::Step { from, to } => (from, to),
            Move::Announce(_) => return 1,
            Move::Hold => return 0,
        };
        match (from, to) {
            (Place::Entry(entry), _) if !chart.is_a_runway[entry] => 4,
            (Place::Entry(entry), _) => {
                let is_overdue =
                    self.waiting_at(state, entry).is_some_and(|waiting| waiting.delay >= chart.wait_at(entry) / 2);
                if is_overdue { 3 } else { 1 }
            }
            (Place::Cell(cell), Place::Cell(_)) => {
                // A longer way round, such as a holding pattern, is taken only when nothing else is enabled.
                let onward = self.bound_for(state, cell).map_or(&[][..], |exit| chart.onward(from, exit));
                u8::from(!onward.iter().any(|step| step.to == to && step.remaining > onward[0].remaining))
            }
            _ => 2,
        }
    }

    fn service(&self, state: &A::State, event: Event) -> Service {
        match self.chart().move_of(event) {
            Move::Step { to: Place::Exit(_), .. } => Service::Completion,
            Move::Step { from: Place::Entry(entry), .. } => self
                .waiting_at(state, entry)
                .map_or(Service::Nothing, |waiting| Service::Admission { waited: waiting.delay }),
            _ => Service::Nothing,
        }
    }

    fn model(&self) -> Model {
        let alphabet = self.alphabet();
        let is_a_notification = |event| matches!(self.chart().move_of(event), Move::Announce(_));
        Model {
            goal: self.goal(),
            controllable: alphabet.names_where(|event| alphabet.is_controllable(event) && is_a_notification(event)),
            uncontrollable: alphabet.names_where(|event| !alphabet.is_controllable(event) && !is_a_notification(event)),
            unobservable: alphabet.names_where(|event| !alphabet.is_observable(event)),
            ..self.shape()
        }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        Ok(self.flagged(event, flags))
    }

    fn variations(&self) -> Vec<Vec<Variation<Self>>> {
        let matters = |(rule, _): &(String, _)| self.goal() == Goal::Nonblocking || rule != "marking";
        let vary = |rule: &str, value: &str| {
            Some(Variation { setting: format!("{rule}={value}"), plant: self.with_rule(rule, value)? })
        };
        let rules = self.other_values().into_iter().filter(matters);
        rules.map(|(rule, values)| values.iter().filter_map(|value| vary(&rule, value)).collect()).collect()
    }
}
