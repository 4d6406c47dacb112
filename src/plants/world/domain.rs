//! What the simulator and the explanations need from a kind of plant, beyond [`Plant`]. The defaults suit a plant whose
//! events have only their names. The window's counterpart is `PlantView`.

use super::kind_info::{KindInfo, Stream};
use super::label::Label;
use super::model::Model;
use super::state::{Identities, OwnState};
use crate::base::Diagnostic;
use crate::base::{Event, Plant};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::names;
use crate::plants::automata::product::change::Timing;
use crate::plants::violation::Violation;

pub type StateOf<D> = <<D as Domain>::Plant as Plant>::State;

pub trait Domain: Sized {
    type Plant: Plant<State: OwnState>;

    const INFO: &'static KindInfo;

    fn plant(&self) -> &Self::Plant;

    /// A name for `state` that no other legal state has.
    fn state_name(&self, state: &StateOf<Self>) -> String;

    /// What makes a state marked, as a clause.
    fn marking(&self) -> &'static str;

    /// The rule that `event` breaks in `state`, if it breaks one.
    fn breach(&self, state: &StateOf<Self>, identities: &Identities, event: Event) -> Option<Violation>;

    /// What sentences call a part that is away from rest.
    fn part_name(&self, identities: &Identities, part: usize) -> String;

    /// The description from which this plant can be built again.
    fn model(&self) -> Model;

    /// The same plant, with those flags of `event` that `flags` has.
    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String>;

    // Words.

    /// How `event` is shown in a list of all the events, where there is no state to go by.
    fn title(&self, event: Event) -> String {
        self.plant().alphabet().name(event).to_owned()
    }

    /// How `event` is shown where it happens.
    fn label(&self, _identities: &Identities, event: Event) -> Label {
        Label::of_name(&self.title(event))
    }

    /// What sets an `outcome` apart from the others that its event has in `state`.
    fn outcome_in_words(&self, _state: &StateOf<Self>, _outcome: Event) -> Option<String> {
        None
    }

    /// A state for people to read. Two states may have the same words.
    fn state_in_words(&self, state: &StateOf<Self>, _identities: &Identities) -> String {
        self.state_name(state)
    }

    /// What `state_in_words` leaves out, as phrases.
    fn state_details(&self, _state: &StateOf<Self>, _identities: &Identities) -> Vec<String> {
        Vec::new()
    }

    /// What is still to be done in a marked state, as a clause.
    fn unfinished(&self, _state: &StateOf<Self>) -> Option<String> {
        None
    }

    /// Why an event that is not active can't happen: who or what refuses, and the cause.
    fn refusal(&self, _state: &StateOf<Self>, _event: Event) -> Option<(String, String)> {
        None
    }

    /// Why a legal state is already lost, if that says more than naming the breach to come.
    fn trap(&self, _state: &StateOf<Self>, _identities: &Identities) -> Option<Violation> {
        None
    }

    /// Why every move is illegal, if that says more than naming the rule that one move breaks.
    fn impasse(&self, _state: &StateOf<Self>, _identities: &Identities) -> Option<Violation> {
        None
    }

    /// What is allowed in this model, but seldom meant.
    fn warnings(&self) -> Vec<Diagnostic> {
        Vec::new()
    }

    /// The paper's own figures, if this is one of the paper's problems.
    fn published(&self) -> &'static [Published] {
        &[]
    }

    // Traces that people type.

    /// Splits a typed list into the names of events.
    fn split_events(&self, list: &str) -> Vec<String> {
        let alphabet = self.plant().alphabet();
        names::split(list, alphabet.events().map(|event| alphabet.name(event)))
    }

    /// The event that is shown as `shown`, though that is not its name.
    fn alias(&self, _shown: &str) -> Option<Event> {
        None
    }

    /// The events that a word may stand for when it names no single one.
    fn meanings(&self, _token: &str) -> Vec<Event> {
        Vec::new()
    }

    /// What is wrong with typing `event` as `token`, such as the wrong aircraft's number.
    fn misspelling(&self, _identities: &Identities, _event: Event, _token: &str) -> Option<String> {
        None
    }

    // Parts, and the things that move through them.

    /// How many parts are busy.
    fn load(&self, state: &StateOf<Self>) -> u8 {
        let plant = self.plant();
        let is_busy = |&part: &usize| plant.is_legal(state) && !plant.is_at_rest(state, part);
        (0..plant.parts()).filter(is_busy).count().try_into().unwrap_or(u8::MAX)
    }

    /// Which thing is which after `event`.
    fn identities_after(&self, _before: &Identities, _event: Event) -> Identities {
        Identities::None
    }

    /// Which thing would be which if the plant were in `state`, kept as near as can be to the `actual` identities.
    fn identities_in(&self, _state: &StateOf<Self>, _actual: &Identities) -> Identities {
        Identities::None
    }

    // Traffic and dispatching.

    /// The kind of traffic whose rate applies to an uncontrollable `event`.
    fn stream(&self, _event: Event) -> Stream {
        Stream::Uncontrollable
    }

    /// The chance of `event` on a tick, where the model itself gives one.
    fn own_chance(&self, _state: &StateOf<Self>, _event: Event) -> Option<f64> {
        None
    }

    /// What the model itself charges for an event that leads to a legal `state`.
    fn cost(&self, state: &StateOf<Self>) -> f64 {
        self.plant().running_cost(state)
    }

    /// The changes that can be made to the plant in `state`, on this tick.
    fn changes(&self, _state: &StateOf<Self>, _tick: u64) -> Vec<(Event, Timing)> {
        Vec::new()
    }

    /// How urgent a move is to the dispatcher's rule of thumb. The most urgent goes first.
    fn urgency(&self, _state: &StateOf<Self>, _event: Event) -> u8 {
        0
    }

    /// What a legal event adds to a run's totals.
    fn service(&self, _state: &StateOf<Self>, _event: Event) -> Service {
        Service::Nothing
    }

    // Other plants made from this one.

    /// For each rule, the other values to try when no supervisor exists, the nearest first.
    fn variations(&self) -> Vec<Vec<Variation<Self>>> {
        Vec::new()
    }

    /// The plant's components as other tools would take them. `None` if it can only be exported as one automaton.
    fn portable_components(&self) -> Option<Vec<Automaton>> {
        None
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Nothing,
    /// Something is let into the plant, after waiting for this many actions.
    Admission {
        waited: u8,
    },
    Completion,
}

/// The same plant with one rule changed.
pub struct Variation<D> {
    /// The change, as `RULE=VALUE`.
    pub setting: String,
    pub plant: D,
}

/// One of the paper's own figures.
pub struct Published {
    /// The topic of the finding that this figure is shown beside.
    pub topic: &'static str,
    pub says: &'static str,
    /// The figure as a number, if it is a window.
    pub window: Option<u16>,
}
