//! A product of automata as a kind of plant.

use std::sync::Arc;

use super::domain::{
    AfterAnEdit, Domain, KindInfo, Output, Published, Service, Source, Stream, Symbols, Variation, WhenCornered,
};
use super::state::{Label, Situation};
use crate::base::{Event, Plant, budgets};
use crate::plants::airspace::roster::Roster;
use crate::plants::airspace::violations::Violation;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::flags::set_flags;
use crate::plants::automata::model::names::{self, readable};
use crate::plants::automata::model::review;
use crate::plants::automata::product::change::{self, Change, Timing};
use crate::plants::automata::product::portable::portable_components;
use crate::plants::automata::{Automaton, Modular, Tuple};

#[derive(Clone, Debug)]
pub struct Automata {
    plant: Modular,
    source: Source,
    /// How each event is shown.
    labels: Vec<String>,
    /// The event of each of the source's changes.
    changes: Vec<Event>,
}

impl Automata {
    pub fn new(plant: Modular) -> Self {
        let alphabet = plant.alphabet();
        let optional =
            alphabet.events().filter(|&event| alphabet.is_optional(event)).map(|event| alphabet.name(event).to_owned());
        let source = Source {
            automata: plant.automata().to_vec(),
            goal: plant.goal(),
            optional: optional.collect(),
            ..Source::default()
        };
        Self { labels: names::labels(alphabet), source, changes: Vec::new(), plant }
    }

    pub fn of(mut source: Source) -> Result<Self, String> {
        let automata = source.automata.drain(..).map(Arc::unwrap_or_clone).collect::<Vec<_>>();
        let unchanged = (!source.absent.is_empty() || !source.changes.is_empty()).then(|| automata.clone());
        let (mut plant, changes) = change::changing(automata, &source.data, &source.absent, &source.changes)?;
        plant.set_goal(source.goal);
        for event in source.optional.iter().filter_map(|name| plant.alphabet().find(name)).collect::<Vec<_>>() {
            plant.set_optional(event);
        }
        source.automata =
            unchanged.map_or_else(|| plant.automata().to_vec(), |own| own.into_iter().map(Arc::new).collect());
        Ok(Self { labels: names::labels(plant.alphabet()), source, changes, plant })
    }

    /// A new plant of these automata, after `edit`.
    pub fn edited(&self, edit: impl FnOnce(&mut [Automaton]) -> Result<(), String>) -> Result<Self, String> {
        let mut automata: Vec<Automaton> = self.source.automata.iter().map(|shared| (**shared).clone()).collect();
        edit(&mut automata)?;
        Self::of(Source { automata: automata.into_iter().map(Arc::new).collect(), ..self.source.clone() })
    }

    fn all_changes(&self) -> impl Iterator<Item = (Event, &Change)> {
        self.changes.iter().copied().zip(&self.source.changes)
    }
}

impl Domain for Automata {
    type Plant = Modular;

    const INFO: &'static KindInfo = &KindInfo {
        opponent: "uncontrollable events",
        uncontrollable_event: "uncontrollable event",
        invitation: "Click an uncontrollable event to make it happen.",
        first_task: ("Click an event", "Click an uncontrollable event to make it happen"),
        finishing: "every component comes to rest again and again",
        editor: "Model",
        load: "unmarked",
        caveat: None,
        alternatives: &[],
        symbols: Symbols::Names,
        output: Output::Actions,
        streams: &[Stream::Uncontrollable],
        state_budget: budgets::AUTOMATA_STATE_GRAPH,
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
        let label = Label::of_name(&self.labels[event.index()]);
        match self.all_changes().find(|&(own, _)| own == event) {
            Some((_, change)) => Label { words: change.in_words(), clause: change.in_words(), ..label },
            None => label,
        }
    }

    fn state_name(&self, tuple: &Tuple) -> String {
        self.plant.state_name(tuple)
    }

    fn marking(&self) -> &'static str {
        if self.plant.has_data() {
            "every component and variable is marked"
        } else {
            "every component is in a marked state"
        }
    }

    fn unfinished(&self, _: &Tuple) -> Option<String> {
        None
    }

    fn refusal(&self, tuple: &Tuple, event: Event) -> Option<(String, String)> {
        Some((self.title(event), self.plant.objection(tuple, event)?.1))
    }

    fn breach(&self, tuple: &Tuple, _: &Roster, event: Event) -> Option<Violation> {
        if let Some((component, clause)) = self.plant.objection(tuple, event) {
            return Some(Violation { clause, component, ..Violation::default() });
        }
        let (automaton, source, forbidden) = self.plant.objector(tuple, event)?;
        let (name, event) = (automaton.name(), &self.labels[event.index()]);
        let clause = match forbidden {
            Some(target) => format!("“{name}” enters its forbidden state {}", readable(automaton.state_name(target))),
            None => format!("“{name}” does not allow {event} in state {}", readable(automaton.state_name(source))),
        };
        Some(Violation { clause, component: Some(name.to_owned()), ..Violation::default() })
    }

    fn trap(&self, _: &Tuple, _: &Roster) -> Option<Violation> {
        None
    }

    fn impasse(&self, _: &Tuple, _: &Roster) -> Option<Violation> {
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
        let busy =
            self.plant.local_states(tuple).filter(|&(automaton, index)| !automaton.states[index as usize].marked);
        busy.count().try_into().unwrap_or(u8::MAX)
    }

    fn part_name(&self, _: &Roster, part: usize) -> String {
        format!("“{}”", self.plant.part_name(part))
    }

    fn track(&self, _: &mut Roster, _: Event) {}

    fn roster_in(&self, _: &Tuple, _: &Situation) -> Roster {
        Roster::default()
    }

    fn stream(&self, _: Event) -> Stream {
        Stream::Uncontrollable
    }

    fn own_chance(&self, tuple: &Tuple, event: Event) -> Option<f64> {
        self.plant.chance(tuple, event)
    }

    fn cost(&self, tuple: &Tuple) -> f64 {
        self.plant.cost(tuple)
    }

    fn changes(&self, tuple: &Tuple, tick: u64) -> Vec<(Event, Timing)> {
        let is_busy = |name: &String| {
            self.plant
                .local_states(tuple)
                .any(|(automaton, index)| automaton.name == *name && !automaton.states[index as usize].marked)
        };
        let can_be_made = |&(event, change): &(Event, &Change)| {
            self.plant.after_change(tuple, event).is_some() && !(change.only_at_rest && change.drop.iter().any(is_busy))
        };
        let timed = |(event, change): (Event, &Change)| Some((event, change.timing(tick, &self.source.changes)?));
        self.all_changes().filter(can_be_made).filter_map(timed).collect()
    }

    fn urgency(&self, _: &Tuple, _: Event) -> u8 {
        0
    }

    fn service(&self, _: &Tuple, _: Event) -> Service {
        Service::Nothing
    }

    fn source(&self) -> Source {
        self.source.clone()
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let name = self.plant.alphabet().name(event);
        let mut edited = self.edited(|automata| set_flags(automata, name, |own| own.overrule(flags)))?;
        let alphabet = edited.plant.alphabet();
        edited.source.optional.retain(|name| alphabet.find(name).is_some_and(|event| alphabet.is_optional(event)));
        Ok(edited)
    }

    fn variations(&self) -> Vec<Vec<Variation<Self>>> {
        Vec::new()
    }

    fn portable_components(&self) -> Option<Vec<Automaton>> {
        (!self.plant.has_data()).then(|| portable_components(&self.plant))
    }
}
