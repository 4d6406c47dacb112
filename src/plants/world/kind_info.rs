//! The words and conventions that every plant of one kind shares.

use crate::base::budgets;

/// What is the same for every plant of a kind.
pub struct KindInfo {
    /// What sentences call whoever sends the uncontrollable events.
    pub opponent: &'static str,
    /// What sentences call one uncontrollable event.
    pub uncontrollable_event: &'static str,
    /// The sentence that tells the user how to send an uncontrollable event.
    pub invitation: &'static str,
    /// The first thing that a newcomer is prompted to try.
    pub first_task: &'static str,
    /// The first task in a few words, for when it is done.
    pub first_task_in_brief: &'static str,
    /// What the orbital goal promises, as a clause.
    pub finishing: &'static str,
    /// The name of the tab in which the plant is edited.
    pub editor: &'static str,
    /// The timeline's label for the number of busy parts.
    pub load: &'static str,
    /// A warning to show beside the least valid windows.
    pub caveat: Option<&'static str>,
    /// Built-in problems to suggest when one of this kind can't start.
    pub alternatives: &'static [&'static str],
    pub symbols: Symbols,
    pub output: Output,
    /// The kinds of traffic, in the order in which their dice are thrown.
    pub streams: &'static [Stream],
    /// The default budget for writing out the plant's states.
    pub state_budget: u64,
    pub when_cornered: WhenCornered,
    pub after_an_edit: AfterAnEdit,
}

impl KindInfo {
    /// What suits a plant of which nothing special is known.
    pub const GENERAL: Self = Self {
        opponent: "uncontrollable events",
        uncontrollable_event: "uncontrollable event",
        invitation: "Click an uncontrollable event to make it happen.",
        first_task: "Click an uncontrollable event to make it happen",
        first_task_in_brief: "Click an event",
        finishing: "every part comes to rest again and again",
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
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbols {
    /// Events are a letter or two, with words beside them.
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
    /// The run goes on, and the events that were under way are entered again.
    RunGoesOn,
    NewRun,
}
