//! A Petri net as a kind of plant.

use super::domain::Domain;
use super::kind_info::KindInfo;
use super::label::Label;
use super::model::Model;
use super::state::Identities;
use crate::base::Diagnostic;
use crate::base::{Event, Plant, budgets, plant};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::petri::{Net, Tokens};
use crate::plants::violation::Violation;

impl Domain for Net {
    type Plant = Self;

    const INFO: &'static KindInfo = &KindInfo {
        opponent: "uncontrollable transitions",
        uncontrollable_event: "uncontrollable transition",
        invitation: "Click an uncontrollable transition to fire it.",
        first_task_in_brief: "Click a transition",
        first_task: "Click a transition to see why it is enabled",
        finishing: "every place comes back to rest again and again",
        load: "changed",
        state_budget: budgets::NET_STATE_GRAPH,
        ..KindInfo::GENERAL
    };

    #[inline]
    fn plant(&self) -> &Self {
        self
    }

    fn label(&self, _: &Identities, event: Event) -> Label {
        let name = self.alphabet().name(event);
        Label { clause: format!("{name} fires"), ..Label::of_name(name) }
    }

    fn state_name(&self, tokens: &Tokens) -> String {
        let held = self
            .occupied(tokens)
            .into_iter()
            .map(|(place, count)| format!("{}={count}", self.structure.places[place].name));
        format!("[{}]", held.collect::<Vec<_>>().join(","))
    }

    fn marking(&self) -> &'static str {
        if self.rests_as_it_began() {
            "the net is back in its initial marking"
        } else {
            "the net is in a marked marking"
        }
    }

    fn refusal(&self, tokens: &Tokens, event: Event) -> Option<(String, String)> {
        Some((self.title(event), self.hindrance(tokens, event)?))
    }

    fn breach(&self, tokens: &Tokens, _: &Identities, event: Event) -> Option<Violation> {
        self.violation(&plant::target(self, tokens, event)?).map(Violation::saying)
    }

    fn warnings(&self) -> Vec<Diagnostic> {
        self.review()
    }

    fn alias(&self, shown: &str) -> Option<Event> {
        self.structure
            .transitions
            .iter()
            .position(|transition| transition.id.as_deref() == Some(shown))
            .map(Event::from_index)
    }

    fn part_name(&self, _: &Identities, part: usize) -> String {
        if self.rests_as_it_began() {
            format!("“{}”", self.structure.places[part].name)
        } else {
            "the net".to_owned()
        }
    }

    fn model(&self) -> Model {
        Model { net: Some(self.structure.clone()), data: self.data.clone(), ..Model::with_flags_of(self) }
    }

    fn with_flags(&self, event: Event, flags: EventFlags) -> Result<Self, String> {
        let mut net = self.clone();
        flags.apply_to(net.alphabet_mut(), event);
        Ok(net)
    }
}
