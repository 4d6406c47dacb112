//! Events, states and breaches in words, whatever the kind of plant.

use super::any_plant::{World, with_domain};
use super::domain::{Domain, Published};
use super::label::Label;
use super::situation::Situation;
use super::state::{OwnState, State};
use crate::base::Diagnostic;
use crate::base::text::{excerpt, suggestion};
use crate::base::{Event, Plant};
use crate::plants::violation::Violation;

impl World {
    pub(crate) fn title(&self, event: Event) -> String {
        with_domain!(self, domain => domain.title(event))
    }

    pub(crate) fn label(&self, situation: &Situation, event: Event) -> Label {
        let label = with_domain!(self, domain => domain.label(&situation.identities, event.without_outcome()));
        if event.outcome().is_none() {
            return label;
        }
        let alphabet = self.alphabet();
        let symbol = format!("{}{}", label.symbol, &alphabet.name_in_trace(event)[alphabet.name(event).len()..]);
        let Some(result) = self.outcome_in_words(situation.state(), event) else { return Label::of_name(&symbol) };
        Label {
            symbol,
            words: format!("{} → {result}", label.words),
            clause: format!("{} ends with {result}", label.words),
            ..Label::default()
        }
    }

    pub(crate) fn outcome_in_words(&self, state: &State, outcome: Event) -> Option<String> {
        with_domain!(self, domain => domain.outcome_in_words(OwnState::of(state), outcome))
    }

    /// A name for `state` that no other legal state has.
    pub fn state_name(&self, state: &State) -> String {
        with_domain!(self, domain => domain.state_name(OwnState::of(state)))
    }

    pub(crate) fn state_in_words(&self, situation: &Situation) -> String {
        with_domain!(self, domain => domain.state_in_words(OwnState::of(situation.state()), &situation.identities))
    }

    pub(crate) fn state_details(&self, situation: &Situation) -> Vec<String> {
        with_domain!(self, domain => domain.state_details(OwnState::of(situation.state()), &situation.identities))
    }

    pub(crate) fn part_name(&self, situation: &Situation, part: usize) -> String {
        with_domain!(self, domain => domain.part_name(&situation.identities, part))
    }

    pub(crate) fn marking(&self) -> &'static str {
        with_domain!(self, domain => domain.marking())
    }

    pub(crate) fn unfinished(&self, state: &State) -> Option<String> {
        with_domain!(self, domain => domain.unfinished(OwnState::of(state)))
    }

    pub(crate) fn refusal(&self, state: &State, event: Event) -> Option<(String, String)> {
        with_domain!(self, domain => domain.refusal(OwnState::of(state), event))
    }

    pub(crate) fn breach(&self, situation: &Situation, event: Event) -> Option<Violation> {
        with_domain!(self, domain => domain.breach(OwnState::of(situation.state()), &situation.identities, event))
    }

    pub(crate) fn trap(&self, situation: &Situation) -> Option<Violation> {
        with_domain!(self, domain => domain.trap(OwnState::of(situation.state()), &situation.identities))
    }

    /// The heart of what goes wrong along `line`, which ends in a breach. A trap near the end says more than the breach
    /// itself.
    pub(crate) fn root_cause(&self, from: &Situation, line: &[Event]) -> Option<Violation> {
        let (&last, before_last) = line.split_last()?;
        let situations = from.along(self, before_last);
        let cornered = situations.last()?;
        if before_last.is_empty() {
            return self.breach(cornered, last);
        }
        (situations.iter().rev().take(3).find_map(|situation| self.trap(situation)))
            .or_else(
                || with_domain!(self, domain => domain.impasse(OwnState::of(cornered.state()), &cornered.identities)),
            )
            .or_else(|| self.breach(cornered, last))
    }

    pub(crate) fn published(&self) -> &'static [Published] {
        with_domain!(self, domain => domain.published())
    }

    pub(crate) fn warnings(&self) -> Vec<Diagnostic> {
        with_domain!(self, domain => domain.warnings())
    }

    /// The event with this name, or that is shown this way. A name such as `toss#2` gives one of an event's outcomes.
    pub fn find_event(&self, name: &str) -> Option<Event> {
        let find = |name: &str| self.alphabet().find(name).or_else(|| with_domain!(self, domain => domain.alias(name)));
        find(name).or_else(|| self.alphabet().find_outcome(name, find))
    }

    /// The event with this name, for a setting that is about it whatever its outcome. An unknown name is an error that
    /// suggests the nearest one.
    pub(crate) fn event_named(&self, name: &str) -> Result<Event, String> {
        let alphabet = self.alphabet();
        let known = alphabet.events().map(|event| alphabet.name(event));
        self.find_event(name)
            .filter(|event| event.outcome().is_none())
            .ok_or_else(|| format!("`{}` is not an event of this plant{}", excerpt(name), suggestion(name, known)))
    }
}
