//! All that the program needs to know about a kind of plant. Nothing here has a default, so a new kind can't leave
//! anything out. Its picture and its editor are the same again, in `gui/plants`.

use std::sync::Arc;

use super::state::{Label, OwnState, Situation};
use crate::base::{Event, Goal, Plant};
use crate::plants::airspace::Rules;
use crate::plants::airspace::roster::Roster;
use crate::plants::airspace::violations::Violation;
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::product::change::{Change, Timing};
use crate::plants::petri::PetriNet;

pub type StateOf<D> = <<D as Domain>::Plant as Plant>::State;

pub trait Domain: Sized {
    type Plant: Plant<State: OwnState>;

    const INFO: &'static KindInfo;

    fn plant(&self) -> &Self::Plant;

    // Words.

    /// An event wherever it happens, for a list of them all.
    fn title(&self, event: Event) -> String;
    fn label(&self, roster: &Roster, event: Event) -> Label;
    fn state_name(&self, state: &StateOf<Self>) -> String;
    /// What makes a state marked, as a clause.
    fn marking(&self) -> &'static str;
    /// What is still to be done in a marked state, as a clause.
    fn unfinished(&self, state: &StateOf<Self>) -> Option<String>;
    /// Why an event that is not active can't happen: who or what refuses, and the cause.
    fn refusal(&self, state: &StateOf<Self>, event: Event) -> Option<(String, String)>;
    /// The rule that `event` breaks, if it breaks one.
    fn breach(&self, state: &StateOf<Self>, roster: &Roster, event: Event) -> Option<Violation>;
    /// Why a legal state is past saving, where there is a better way to say that than to name the breach to come.
    fn trap(&self, state: &StateOf<Self>, roster: &Roster) -> Option<Violation>;
    /// Why every move is illegal, likewise.
    fn impasse(&self, state: &StateOf<Self>, roster: &Roster) -> Option<Violation>;
    /// What is allowed in this model, but seldom meant.
    fn warnings(&self) -> Vec<String>;

    /// What the paper says of this very problem.
    fn published(&self) -> &'static [Published];

    // Typed traces.

    fn split_events(&self, list: &str) -> Vec<String>;
    /// The event that is shown this way, though that is not its name.
    fn alias(&self, shown: &str) -> Option<Event>;
    /// Help with a word that is no event, if there is any better than the nearest name.
    fn hint(&self, token: &str) -> Option<&'static str>;
    /// What is wrong with a way of typing `event`.
    fn misspelling(&self, roster: &Roster, event: Event, token: &str) -> Option<String>;

    // Parts.

    /// How many parts are busy.
    fn load(&self, state: &StateOf<Self>) -> u8;
    /// A part that is away from rest, as people would name it.
    fn part_name(&self, roster: &Roster, part: usize) -> String;
    /// Keeps people's names for what moves through the plant.
    fn track(&self, roster: &mut Roster, event: Event);
    /// Such names for a state that the plant may be in, as near as can be to those of `actual`.
    fn roster_in(&self, state: &StateOf<Self>, actual: &Situation) -> Roster;

    // Traffic.

    fn stream(&self, event: Event) -> Stream;
    /// The chance of `event` on a tick, where the model itself gives one.
    fn own_chance(&self, state: &StateOf<Self>, event: Event) -> Option<f64>;
    /// What the model itself charges for an event that leads to a legal `state`.
    fn cost(&self, state: &StateOf<Self>) -> f64;
    /// The changes that can be made to the plant in `state`, on this tick.
    fn changes(&self, state: &StateOf<Self>, tick: u64) -> Vec<(Event, Timing)>;
    /// For the dispatcher's rule of thumb: the greatest goes first.
    fn urgency(&self, state: &StateOf<Self>, event: Event) -> u8;
    /// What a legal event adds to a run's totals.
    fn service(&self, state: &StateOf<Self>, event: Event) -> Service;

    // The model itself.

    fn source(&self) -> Source;
    /// The same plant with the flags that `flags` sets changed.
    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String>;
    /// For each rule, the other values to try when no supervisor exists, the nearest first.
    fn variations(&self) -> Vec<Vec<Variation<Self>>>;
    /// Its components as other tools would take them. `None` if it can only be written out flat.
    fn portable_components(&self) -> Option<Vec<Automaton>>;
}

/// What is the same for every plant of a kind.
pub struct KindInfo {
    /// Whoever sends the uncontrollable events.
    pub opponent: &'static str,
    /// One of those events.
    pub uncontrollable_event: &'static str,
    /// How the user sends one.
    pub invitation: &'static str,
    /// The same as a newcomer's first task: in passing, and in full.
    pub first_task: (&'static str, &'static str),
    /// What the orbital goal promises.
    pub finishing: &'static str,
    /// The name of the tab in which it is edited.
    pub editor: &'static str,
    /// What its load counts.
    pub load: &'static str,
    /// To be said wherever its least windows are.
    pub caveat: Option<&'static str>,
    /// Built-in problems to suggest when one of this kind can't start.
    pub alternatives: &'static [&'static str],
    pub symbols: Symbols,
    pub output: Output,
    /// In the order in which their dice are thrown.
    pub streams: &'static [Stream],
    /// The default budget for writing its states out.
    pub state_budget: u64,
    pub when_cornered: WhenCornered,
    pub after_an_edit: AfterAnEdit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// A letter or two, with words beside them.
    Short,
    Names,
}

/// What a run's throughput and delay count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Output {
    Flights,
    Actions,
}

/// Uncontrollable events that share a rate.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stream {
    Arrivals,
    Departures,
    Uncontrollable,
}

impl Stream {
    pub fn name(self) -> &'static str {
        match self {
            Self::Arrivals => "arrivals",
            Self::Departures => "departures",
            Self::Uncontrollable => "uncontrollable events",
        }
    }
}

/// What the fallback does when every move is illegal, and an uncontrollable event could still come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WhenCornered {
    Moves,
    Waits,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AfterAnEdit {
    /// The run goes on, with what was under way entered again.
    RunGoesOn,
    NewRun,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    Nothing,
    /// Somebody is let in, after waiting for this many actions.
    Admission {
        waited: u8,
    },
    Completion,
}

/// The same plant with one rule changed.
pub struct Variation<D> {
    /// As `--set` takes it.
    pub setting: String,
    pub plant: D,
}

/// One of the paper's own figures.
pub struct Published {
    /// That of the finding to set it beside.
    pub topic: &'static str,
    pub says: &'static str,
    /// If it is a window.
    pub window: Option<u16>,
}

/// A plant as a scenario states it.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Source {
    pub rules: Option<Rules>,
    pub automata: Vec<Arc<Automaton>>,
    pub net: Option<Arc<PetriNet>>,
    pub data: Data,
    /// On top of what the rules or the automata say.
    pub controllable: Vec<String>,
    pub uncontrollable: Vec<String>,
    pub unobservable: Vec<String>,
    pub goal: Goal,
    pub optional: Vec<String>,
    pub absent: Vec<String>,
    pub changes: Vec<Change>,
}
