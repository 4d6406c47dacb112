//! A product of automata as a kind of plant.

use super::domain::{AfterAnEdit, Domain, Output, Published, Service, Source, Stream, Symbols, Traits, WhenCornered};
use super::state::{Label, Situation};
use crate::atc::roster::Roster;
use crate::atc::trouble::Trouble;
use crate::automata::automaton::EventFlags;
use crate::automata::flags::set_flags;
use crate::automata::flatten::portable_components;
use crate::automata::names::{self, readable};
use crate::automata::{Automaton, Modular, Tuple, review};
use crate::graph::STATE_BUDGET;
use crate::plant::{Event, Plant};

#[derive(Clone, Debug)]
pub struct Automata {
    plant: Modular,
    /// How each event is shown.
    labels: Vec<String>,
}

impl Automata {
    pub fn new(plant: Modular) -> Self {
        Self { labels: names::labels(plant.alphabet()), plant }
    }

    /// A new plant of these automata, after `change`.
    pub fn edited(&self, change: impl FnOnce(&mut [Automaton]) -> Result<(), String>) -> Result<Self, String> {
        let mut automata: Vec<Automaton> = self.plant.automata().iter().map(|shared| (**shared).clone()).collect();
        change(&mut automata)?;
        Modular::new(automata).map(Self::new).map_err(|error| error.to_string())
    }
}

impl Domain for Automata {
    type Plant = Modular;

    const TRAITS: &'static Traits = &Traits {
        opponent: "uncontrollable events",
        news: "uncontrollable event",
        invitation: "Click an uncontrollable event to make it happen.",
        first_task: ("Click an event", "Click an uncontrollable event to make it happen"),
        editor: "Model",
        load: "unmarked",
        caveat: None,
        alternatives: &[],
        symbols: Symbols::Names,
        output: Output::Actions,
        streams: &[Stream::Uncontrollable],
        // Their states are larger than the airspace's and have more transitions, so a refusal would be slow.
        state_budget: STATE_BUDGET / 5,
        when_cornered: WhenCornered::Waits,
        after_an_edit: AfterAnEdit::NewRun,
    };

    #[inline]
    fn plant(&self) -> &Modular {
        &self.plant
    }

    fn title(&self, event: Event) -> String {
        self.labels[event.index()].clone()
    }

    fn label(&self, _: &Roster, event: Event) -> Label {
        Label::of_name(&self.labels[event.index()])
    }

    fn state_name(&self, tuple: &Tuple) -> String {
        self.plant.state_name(tuple)
    }

    fn marking(&self) -> &'static str {
        "every component is in a marked state"
    }

    fn unfinished(&self, _: &Tuple) -> Option<String> {
        None
    }

    fn refusal(&self, _: &Tuple, _: Event) -> Option<(String, String)> {
        None
    }

    fn breach(&self, tuple: &Tuple, _: &Roster, event: Event) -> Option<Trouble> {
        let (automaton, source, forbidden) = self.plant.objector(tuple, event)?;
        let (name, event) = (automaton.name(), &self.labels[event.index()]);
        let clause = match forbidden {
            Some(target) => format!("“{name}” enters its forbidden state {}", readable(automaton.state_name(target))),
            None => format!("“{name}” does not allow {event} in state {}", readable(automaton.state_name(source))),
        };
        Some(Trouble { clause, component: Some(name.to_owned()), ..Trouble::default() })
    }

    fn trap(&self, _: &Tuple, _: &Roster) -> Option<Trouble> {
        None
    }

    fn impasse(&self, _: &Tuple, _: &Roster) -> Option<Trouble> {
        None
    }

    fn warnings(&self) -> Vec<String> {
        review::warnings(&self.plant)
    }

    fn published(&self) -> &'static [Published] {
        &[]
    }

    fn split_events(&self, list: &str) -> Vec<String> {
        let alphabet = self.plant.alphabet();
        let known = alphabet.events().map(|event| alphabet.name(event));
        names::split(list, known.chain(self.labels.iter().map(String::as_str)))
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.labels.iter().position(|label| label == shown).map(Event::from_index)
    }

    fn hint(&self, _: &str) -> Option<&'static str> {
        None
    }

    fn misspelling(&self, _: &Roster, _: Event, _: &str) -> Option<String> {
        None
    }

    fn load(&self, tuple: &Tuple) -> u8 {
        let busy = self.plant.places(tuple).filter(|&(automaton, place)| !automaton.states[place as usize].marked);
        busy.count().try_into().unwrap_or(u8::MAX)
    }

    fn track(&self, _: &mut Roster, _: Event) {}

    fn roster_in(&self, _: &Tuple, _: &Situation) -> Roster {
        Roster::default()
    }

    fn stream(&self, _: Event) -> Stream {
        Stream::Uncontrollable
    }

    fn urgency(&self, _: &Tuple, _: Event) -> u8 {
        0
    }

    fn service(&self, _: &Tuple, _: Event) -> Service {
        Service::Nothing
    }

    fn source(&self) -> Source {
        Source { automata: self.plant.automata().to_vec(), ..Source::default() }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let name = self.plant.alphabet().name(event);
        self.edited(|automata| set_flags(automata, name, |own| own.overrule(flags)))
    }

    fn portable_components(&self) -> Option<Vec<Automaton>> {
        Some(portable_components(&self.plant))
    }
}
