//! A Petri net as a kind of plant.

use super::automata::Automata;
use super::domain::{Domain, KindInfo, Published, Service, Source, Stream, Variation};
use super::state::{Label, Situation};
use crate::base::{Event, Plant, budgets, plant};
use crate::plants::airspace::roster::Roster;
use crate::plants::airspace::violations::Violation;
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::names;
use crate::plants::automata::product::change::Timing;
use crate::plants::petri::{Net, Tokens};

impl Domain for Net {
    type Plant = Self;

    const INFO: &'static KindInfo = &KindInfo {
        opponent: "uncontrollable transitions",
        uncontrollable_event: "uncontrollable transition",
        invitation: "Click an uncontrollable transition to fire it.",
        first_task: ("Click a transition", "Click a transition to see why it is enabled"),
        finishing: "every place comes back to rest again and again",
        load: "changed",
        state_budget: budgets::NET_STATE_GRAPH,
        ..*Automata::INFO
    };

    #[inline]
    fn plant(&self) -> &Self {
        self
    }

    fn title(&self, event: Event) -> String {
        self.alphabet().name(event).to_owned()
    }

    fn label(&self, _: &Roster, event: Event) -> Label {
        let name = self.alphabet().name(event);
        Label { clause: format!("{name} fires"), ..Label::of_name(name) }
    }

    fn state_name(&self, tokens: &Tokens) -> String {
        let held = self.structure.places.iter().zip(&tokens.0).filter(|&(_, &count)| count > 0);
        format!("[{}]", held.map(|(place, count)| format!("{}={count}", place.name)).collect::<Vec<_>>().join(","))
    }

    fn marking(&self) -> &'static str {
        if self.rests_as_it_began() {
            "the net is back in its initial marking"
        } else {
            "the net is in a marked marking"
        }
    }

    fn unfinished(&self, _: &Tokens) -> Option<String> {
        None
    }

    fn refusal(&self, tokens: &Tokens, event: Event) -> Option<(String, String)> {
        Some((self.title(event), self.hindrance(tokens, event)?))
    }

    fn breach(&self, tokens: &Tokens, _: &Roster, event: Event) -> Option<Violation> {
        Some(Violation { clause: self.violation(&plant::target(self, tokens, event)?)?, ..Violation::default() })
    }

    fn trap(&self, _: &Tokens, _: &Roster) -> Option<Violation> {
        None
    }

    fn impasse(&self, _: &Tokens, _: &Roster) -> Option<Violation> {
        None
    }

    fn warnings(&self) -> Vec<String> {
        Vec::from_iter(self.violation(&self.start()).map(|clause| format!("the initial marking is illegal: {clause}")))
    }

    fn published(&self) -> &'static [Published] {
        &[]
    }

    fn split_events(&self, list: &str) -> Vec<String> {
        names::split(list, self.structure.transitions.iter().map(|transition| transition.name.as_str()))
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.structure
            .transitions
            .iter()
            .position(|transition| transition.id.as_deref() == Some(shown))
            .map(Event::from_index)
    }

    fn hint(&self, _: &str) -> Option<&'static str> {
        None
    }

    fn misspelling(&self, _: &Roster, _: Event, _: &str) -> Option<String> {
        None
    }

    fn load(&self, tokens: &Tokens) -> u8 {
        (0..self.parts()).filter(|&part| !self.is_at_rest(tokens, part)).count().try_into().unwrap_or(u8::MAX)
    }

    fn part_name(&self, _: &Roster, part: usize) -> String {
        if self.rests_as_it_began() {
            format!("“{}”", self.structure.places[part].name)
        } else {
            "the net".to_owned()
        }
    }

    fn track(&self, _: &mut Roster, _: Event) {}

    fn roster_in(&self, _: &Tokens, _: &Situation) -> Roster {
        Roster::default()
    }

    fn stream(&self, _: Event) -> Stream {
        Stream::Uncontrollable
    }

    fn own_chance(&self, _: &Tokens, _: Event) -> Option<f64> {
        None
    }

    fn cost(&self, _: &Tokens) -> f64 {
        0.0
    }

    fn changes(&self, _: &Tokens, _: u64) -> Vec<(Event, Timing)> {
        Vec::new()
    }

    fn urgency(&self, _: &Tokens, _: Event) -> u8 {
        0
    }

    fn service(&self, _: &Tokens, _: Event) -> Service {
        Service::Nothing
    }

    fn source(&self) -> Source {
        let alphabet = self.alphabet();
        Source {
            net: Some(self.structure.clone()),
            data: self.data.clone(),
            goal: self.goal(),
            uncontrollable: alphabet.names_where(|event| !alphabet.is_controllable(event)),
            unobservable: alphabet.names_where(|event| !alphabet.is_observable(event)),
            optional: alphabet.names_where(|event| alphabet.is_optional(event)),
            ..Source::default()
        }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let mut net = self.clone();
        flags.control.into_iter().for_each(|control| net.alphabet_mut().set_control(event, control));
        flags.visibility.into_iter().for_each(|visibility| net.alphabet_mut().set_visibility(event, visibility));
        Ok(net)
    }

    fn variations(&self) -> Vec<Vec<Variation<Self>>> {
        Vec::new()
    }

    fn portable_components(&self) -> Option<Vec<Automaton>> {
        None
    }
}
