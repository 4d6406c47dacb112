//! What sets the paper's airspace and a drawn one apart.

use std::sync::Arc;

use super::airspace::{AIRSPACE_INFO, AnyAirspace};
use super::domain::Published;
use super::kind_info::{AfterAnEdit, KindInfo, Symbols};
use super::model::Model;
use crate::base::{Event, Goal, Plant, budgets};
use crate::plants::airspace::paper::geometry::Move;
use crate::plants::airspace::paper::latex_input;
use crate::plants::airspace::paper::notation;
use crate::plants::airspace::{Airspace, Charted, Drawn, Occupancy, Rules, Sky};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::names;

impl AnyAirspace for Airspace {
    const KIND: &'static KindInfo = &KindInfo {
        caveat: Some(
            "These figures hold for this reading of the airspace, which settles what the paper leaves open. \
             A small change to one rule can move them a long way.",
        ),
        alternatives: &["amended", "modified"],
        symbols: Symbols::Short,
        state_budget: budgets::STATE_GRAPH,
        after_an_edit: AfterAnEdit::RunGoesOn,
        ..AIRSPACE_INFO
    };

    fn symbols(&self, event: Event, aircraft: Option<u32>) -> (String, Option<String>) {
        (notation::symbol(Move::of(event), aircraft), Some(notation::latex(Move::of(event), aircraft)))
    }

    fn name_of(&self, sky: &Sky) -> String {
        sky.to_string()
    }

    fn shape(&self) -> Model {
        Model { rules: Some(self.rules()), ..Model::default() }
    }

    fn flagged(&self, event: Event, flags: EventFlags) -> Self {
        let mut airspace = self.clone();
        flags.control.into_iter().for_each(|control| airspace.set_control(event, control));
        flags.visibility.into_iter().for_each(|visibility| airspace.set_visibility(event, visibility));
        airspace
    }

    fn other_values(&self) -> Vec<(String, Vec<String>)> {
        self.rules().other_values()
    }

    fn with_rule(&self, rule: &str, value: &str) -> Option<Self> {
        let mut rules = self.rules();
        rules.set(rule, value).ok().map(|()| self.with_rules(rules))
    }

    fn split_trace(&self, list: &str) -> Vec<String> {
        if list.contains('\\') {
            return latex_input::events(list);
        }
        notation::tokens(list).into_iter().map(str::to_owned).collect()
    }

    fn read_symbol(&self, token: &str) -> (String, Option<u32>) {
        notation::read(token)
    }

    fn papers_figures(&self) -> &'static [Published] {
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
}

impl AnyAirspace for Drawn {
    const KIND: &'static KindInfo =
        &KindInfo { invitation: "Click an open entry to add an aircraft.", ..AIRSPACE_INFO };

    fn symbols(&self, event: Event, _: Option<u32>) -> (String, Option<String>) {
        (self.alphabet().name(event).to_owned(), None)
    }

    fn name_of(&self, state: &Occupancy) -> String {
        Drawn::state_name(self, state)
    }

    fn shape(&self) -> Model {
        Model { layout: Some(Arc::new(self.chart().layout.clone())), ..Model::default() }
    }

    fn flagged(&self, event: Event, flags: EventFlags) -> Self {
        let mut airspace = self.clone();
        flags.apply_to(airspace.alphabet_mut(), event);
        airspace
    }

    fn other_values(&self) -> Vec<(String, Vec<String>)> {
        self.chart().layout.other_values()
    }

    fn with_rule(&self, rule: &str, value: &str) -> Option<Self> {
        let mut layout = self.chart().layout.clone();
        layout.set(rule, value).ok()?;
        let mut airspace = Self::new(layout, self.goal()).ok()?;
        airspace.alphabet_mut().take_flags_from(self.alphabet());
        Some(airspace)
    }

    fn split_trace(&self, list: &str) -> Vec<String> {
        names::split(list, self.alphabet().events().map(|event| self.alphabet().name(event)))
    }

    fn read_symbol(&self, token: &str) -> (String, Option<u32>) {
        (token.to_owned(), None)
    }
}
