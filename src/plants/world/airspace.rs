//! The airspace as a kind of plant.

use super::domain::{Domain, Published, Service, Variation};
use super::kind_info::{AfterAnEdit, KindInfo, Output, Stream, Symbols, WhenCornered};
use super::label::Label;
use super::model::Model;
use super::state::Identities;
use crate::base::text::capitalised;
use crate::base::{Event, Goal, Plant, budgets};
use crate::plants::airspace::geometry::Move;
use crate::plants::airspace::{Airspace, Marking, Rules, Sky, notation};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::violation::Violation;

impl Domain for Airspace {
    type Plant = Self;

    const INFO: &'static KindInfo = &KindInfo {
        opponent: "the neighbours",
        uncontrollable_event: "notification",
        invitation: "Click an open gate or the runway to add an aircraft.",
        first_task_in_brief: "Click a gate",
        first_task: "Click an open gate to send in an aircraft",
        finishing: "every aircraft finishes",
        editor: "Rules",
        load: "aircraft",
        caveat: Some(
            "These figures hold for this reading of the airspace, which settles what the paper leaves open. \
             A small change to one rule can move them a long way.",
        ),
        alternatives: &["amended", "modified"],
        symbols: Symbols::Short,
        output: Output::Flights,
        streams: &[Stream::Arrivals, Stream::Departures],
        state_budget: budgets::STATE_GRAPH,
        when_cornered: WhenCornered::Moves,
        after_an_edit: AfterAnEdit::RunGoesOn,
    };

    #[inline]
    fn plant(&self) -> &Self {
        self
    }

    fn title(&self, event: Event) -> String {
        format!("{}   {}", notation::symbol(Move::of(event), None), self.alphabet().name(event))
    }

    fn label(&self, identities: &Identities, event: Event) -> Label {
        let roster = identities.aircraft();
        let kind = Move::of(event);
        let aircraft = roster.subject(kind).map(|aircraft| aircraft.number);
        let (words, clause) = notation::words(kind, roster);
        Label { symbol: notation::symbol(kind, aircraft), words, clause, latex: Some(notation::latex(kind, aircraft)) }
    }

    fn state_name(&self, sky: &Sky) -> String {
        sky.to_string()
    }

    fn marking(&self) -> &'static str {
        match self.rules().marking {
            _ if self.goal() == Goal::Orbital => "the airspace is empty",
            Marking::Empty => "the airspace is empty",
            Marking::Served => "nobody is waiting",
        }
    }

    fn unfinished(&self, sky: &Sky) -> Option<String> {
        match sky.aircraft() {
            0 => None,
            1 => Some("1 aircraft is still in the air".to_owned()),
            aircraft => Some(format!("{aircraft} aircraft are still in the air")),
        }
    }

    fn refusal(&self, sky: &Sky, event: Event) -> Option<(String, String)> {
        let way_in = match Move::of(event) {
            Move::AnnounceArrival(gate) => capitalised(&gate.to_string()),
            _ => "Runway".to_owned(),
        };
        Some((way_in, self.why_refused(*sky, Move::of(event))?))
    }

    fn breach(&self, sky: &Sky, identities: &Identities, event: Event) -> Option<Violation> {
        let roster = identities.aircraft();
        self.rule_broken(*sky, roster, Move::of(event))
    }

    fn trap(&self, sky: &Sky, identities: &Identities) -> Option<Violation> {
        let roster = identities.aircraft();
        self.blocked_gate(*sky, roster)
    }

    fn impasse(&self, sky: &Sky, identities: &Identities) -> Option<Violation> {
        let roster = identities.aircraft();
        self.no_legal_action(*sky, roster)
    }

    fn published(&self) -> &'static [Published] {
        match self.rules() {
            _ if self.goal() != Goal::Nonblocking || self.alphabet() != Self::new(self.rules()).alphabet() => &[],
            Rules::ORIGINAL => &[Published { topic: "K↑", says: "empty", window: None }],
            Rules::AMENDED => &[
                Published { topic: "Legal", says: "about 10⁷ states", window: None },
                Published { topic: "Optimistic", says: "N = 29, by hand", window: Some(29) },
                Published { topic: "Conservative", says: "no valid window", window: None },
                Published { topic: "N_mcfc", says: "28, with nobody landing", window: None },
                Published { topic: "N_mcmc", says: "undefined", window: None },
            ],
            Rules::MODIFIED => &[
                Published { topic: "Conservative", says: "N = 33 is enough", window: Some(33) },
                Published { topic: "N_mcmc", says: "32, with nobody landing", window: None },
            ],
            _ => &[],
        }
    }

    fn split_events(&self, list: &str) -> Vec<String> {
        notation::tokens(list).into_iter().map(str::to_owned).collect()
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.alphabet().find(&notation::read(shown).0)
    }

    fn hint(&self, token: &str) -> Option<&'static str> {
        (notation::read(token).0 == "~delta").then_some("a departure names its gate")
    }

    fn misspelling(&self, identities: &Identities, event: Event, token: &str) -> Option<String> {
        let roster = identities.aircraft();
        let typed = notation::read(token).1?;
        let actual = roster.subject(Move::of(event))?.number;
        let name = self.alphabet().name(event);
        (typed != actual).then(|| {
            format!("names aircraft {typed}, but there it is aircraft {actual} that has this event: {name}_{actual}")
        })
    }

    fn load(&self, sky: &Sky) -> u8 {
        sky.aircraft()
    }

    fn part_name(&self, identities: &Identities, part: usize) -> String {
        let roster = identities.aircraft();
        let occupant = roster.aircraft.iter().find(|aircraft| aircraft.place.part() == part);
        occupant.map_or_else(|| "an aircraft".to_owned(), ToString::to_string)
    }

    fn identities_after(&self, before: &Identities, event: Event) -> Identities {
        let mut roster = before.aircraft().clone();
        roster.apply(Move::of(event));
        Identities::Aircraft(roster)
    }

    fn identities_in(&self, sky: &Sky, actual: &Identities) -> Identities {
        Identities::Aircraft(actual.aircraft().moved_to(*sky))
    }

    fn stream(&self, event: Event) -> Stream {
        if matches!(Move::of(event), Move::AnnounceDeparture(_)) { Stream::Departures } else { Stream::Arrivals }
    }

    fn urgency(&self, sky: &Sky, event: Event) -> u8 {
        let is_overdue = sky.departure().is_some_and(|(_, delay)| delay >= self.rules().max_departure_delay / 2);
        match Move::of(event) {
            Move::Enter(_) => 4,
            Move::TakeOff if is_overdue => 3,
            Move::Land | Move::Leave(_) => 2,
            Move::Hold => 0,
            _ => 1,
        }
    }

    fn service(&self, sky: &Sky, event: Event) -> Service {
        let waited = match Move::of(event) {
            Move::Land | Move::Leave(_) => return Service::Completion,
            Move::Enter(_) => sky.arrival().map(|(_, delay)| delay),
            Move::TakeOff => sky.departure().map(|(_, delay)| delay),
            _ => None,
        };
        waited.map_or(Service::Nothing, |waited| Service::Admission { waited })
    }

    fn model(&self) -> Model {
        let alphabet = self.alphabet();
        Model {
            rules: Some(self.rules()),
            goal: self.goal(),
            controllable: alphabet
                .names_where(|event| alphabet.is_controllable(event) && Move::of(event).is_notification()),
            uncontrollable: alphabet
                .names_where(|event| !alphabet.is_controllable(event) && !Move::of(event).is_notification()),
            unobservable: alphabet.names_where(|event| !alphabet.is_observable(event)),
            ..Model::default()
        }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let mut airspace = self.clone();
        if let Some(control) = flags.control {
            airspace.set_control(event, control);
        }
        if let Some(visibility) = flags.visibility {
            airspace.set_visibility(event, visibility);
        }
        Ok(airspace)
    }

    fn variations(&self) -> Vec<Vec<Variation<Self>>> {
        let vary = |(setting, rules)| Variation { setting, plant: self.with_rules(rules) };
        let matters =
            |(setting, _): &(String, Rules)| self.goal() == Goal::Nonblocking || !setting.starts_with("marking");
        self.rules()
            .neighbours()
            .into_iter()
            .map(|values| values.into_iter().filter(matters).map(vary).collect())
            .collect()
    }
}
