//! A product of automata as a kind of plant.

use super::domain::Domain;
use super::kind_info::KindInfo;
use super::label::Label;
use super::model::Model;
use super::state::Identities;
use crate::base::Diagnostic;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::flags::set_flags;
use crate::plants::automata::model::names::{self, readable};
use crate::plants::automata::model::{review, supervisors};
use crate::plants::automata::product::change::{self, Change, Timing};
use crate::plants::automata::product::portable::{self, portable_components};
use crate::plants::automata::product::ranges;
use crate::plants::automata::{Automaton, Modular, Tuple};
use crate::plants::violation::Violation;

#[derive(Clone, Debug)]
pub struct Automata {
    plant: Modular,
    model: Model,
    /// How each event is shown.
    labels: Vec<String>,
    /// The event of each of the model's changes.
    changes: Vec<Event>,
}

impl Automata {
    pub fn new(plant: Modular) -> Self {
        let alphabet = plant.alphabet();
        let optional =
            alphabet.events().filter(|&event| alphabet.is_optional(event)).map(|event| alphabet.name(event).to_owned());
        // The plant's flags may have been overridden since its automata were written.
        let mut automata = plant.automata().to_vec();
        for event in alphabet.events() {
            _ = set_flags(&mut automata, alphabet.name(event), |own| *own = portable::flags_in(alphabet, event));
        }
        let model = Model { automata, goal: plant.goal(), optional: optional.collect(), ..Model::default() };
        Self { labels: names::labels(alphabet), model, changes: Vec::new(), plant }
    }

    pub fn of(mut model: Model) -> Result<Self, Diagnostic> {
        for (name, flags) in model.listed_flags() {
            set_flags(&mut model.automata, &name, |own| own.overrule(flags))?;
        }
        model.controllable.clear();
        model.uncontrollable.clear();
        model.unobservable.clear();
        ranges::make_leaving_illegal(&mut model.automata, &mut model.data);
        let automata = std::mem::take(&mut model.automata);
        let unchanged = (!model.absent.is_empty() || !model.changes.is_empty()).then(|| automata.clone());
        let data = supervisors::data_without(&model.data, &automata);
        let (mut plant, changes) = change::changing(automata, &data, &model.absent, &model.changes)?;
        plant.set_goal(model.goal);
        plant.start = model.chosen_start.unwrap_or(0);
        if plant.start >= plant.starts.len().max(1) {
            return Err(format!(
                "`chosen_start`: the plant has only {}",
                counted(plant.starts.len().max(1), "initial state")
            )
            .into());
        }
        for event in model.optional.iter().filter_map(|name| plant.alphabet().find(name)).collect::<Vec<_>>() {
            plant.set_optional(event);
        }
        model.automata = unchanged.unwrap_or_else(|| plant.automata().to_vec());
        Ok(Self { labels: names::labels(plant.alphabet()), model, changes, plant })
    }

    /// The same plant, starting in the initial state with this index.
    pub fn starting_at(&self, index: usize) -> Self {
        let model = Model { chosen_start: Some(index), ..self.model.clone() };
        Self { plant: self.plant.starting_at(index), model, labels: self.labels.clone(), changes: self.changes.clone() }
    }

    /// The same plant, starting in an initial state that it has not listed.
    pub fn starting_in(&self, state: Tuple) -> Self {
        Self { plant: self.plant.starting_in(state), ..self.clone() }
    }

    fn all_changes(&self) -> impl Iterator<Item = (Event, &Change)> {
        self.changes.iter().copied().zip(&self.model.changes)
    }
}

impl Domain for Automata {
    type Plant = Modular;

    const INFO: &'static KindInfo =
        &KindInfo { finishing: "every component comes to rest again and again", ..KindInfo::GENERAL };

    #[inline]
    fn plant(&self) -> &Modular {
        &self.plant
    }

    fn title(&self, event: Event) -> String {
        self.labels[event.index()].clone()
    }

    fn label(&self, _: &Identities, event: Event) -> Label {
        let label = Label::of_name(&self.labels[event.index()]);
        match self.all_changes().find(|&(own, _)| own == event) {
            Some((_, change)) => Label { words: change.in_words(), clause: change.in_words(), ..label },
            None => label,
        }
    }

    fn outcome_in_words(&self, tuple: &Tuple, outcome: Event) -> Option<String> {
        self.plant.outcome_in_words(tuple, outcome)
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

    fn refusal(&self, tuple: &Tuple, event: Event) -> Option<(String, String)> {
        Some((self.title(event), self.plant.objection(tuple, event)?.1))
    }

    fn breach(&self, tuple: &Tuple, _: &Identities, event: Event) -> Option<Violation> {
        if let Some((_, change)) = self.all_changes().find(|&(own, _)| own == event) {
            let clause = format!("{}, which puts the plant in a forbidden state", change.in_words());
            let is_a_breach = !self.plant.is_legal(&self.plant.after_change(tuple, event)?);
            return is_a_breach.then(|| Violation { clause, ..Violation::default() });
        }
        if let Some((component, clause)) = self.plant.objection(tuple, event) {
            return Some(Violation { clause, component, ..Violation::default() });
        }
        let (automaton, model, forbidden) = self.plant.objector(tuple, event)?;
        let (name, event) = (automaton.name(), &self.labels[event.index()]);
        let clause = match forbidden {
            Some(target) => format!("“{name}” enters its forbidden state {}", readable(automaton.state_name(target))),
            None => format!("“{name}” does not allow {event} in state {}", readable(automaton.state_name(model))),
        };
        Some(Violation { clause, component: Some(name.to_owned()), ..Violation::default() })
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        review::warnings(&self.plant)
    }

    fn split_events(&self, list: &str) -> Vec<String> {
        let alphabet = self.plant.alphabet();
        let known = alphabet.events().map(|event| alphabet.name(event));
        names::split(list, known.chain(self.labels.iter().map(String::as_str)))
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.labels.iter().position(|label| label == shown).map(Event::from_index)
    }

    fn load(&self, tuple: &Tuple) -> u8 {
        let busy =
            self.plant.local_states(tuple).filter(|&(automaton, index)| !automaton.states[index as usize].marked);
        busy.count().try_into().unwrap_or(u8::MAX)
    }

    fn part_name(&self, _: &Identities, part: usize) -> String {
        format!("“{}”", self.plant.part_name(part))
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
        let timed = |(event, change): (Event, &Change)| Some((event, change.timing(tick, &self.model.changes)?));
        self.all_changes().filter(can_be_made).filter_map(timed).collect()
    }

    fn model(&self) -> Model {
        self.model.clone()
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let mut model = self.model.clone();
        set_flags(&mut model.automata, self.plant.alphabet().name(event), |own| own.overrule(flags))?;
        Ok(Self::of(model)?)
    }

    fn portable_components(&self) -> Option<Vec<Automaton>> {
        (!self.plant.has_data() && self.plant.starts.is_empty()).then(|| portable_components(&self.plant))
    }
}
