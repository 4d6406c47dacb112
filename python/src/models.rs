//! The automata, variables and nets of `llp_tower/_models.py`, as a [`Model`].

use llp_tower::Control;
use llp_tower::automata::{Automaton, Role, Variable};
use llp_tower::problem::{Model, PetriNet};
use pyo3::prelude::*;

#[derive(FromPyObject)]
pub struct AutomatonParts {
    name: String,
    /// Each with its source, event, target, guard and actions.
    transitions: Vec<[String; 5]>,
    initial: Vec<String>,
    marked: Vec<String>,
    forbidden: Vec<String>,
    controllable: Vec<String>,
    uncontrollable: Vec<String>,
}

#[derive(FromPyObject)]
pub struct VariableParts {
    name: String,
    values: Values,
    initial: Option<String>,
    marked: Option<String>,
}

#[derive(FromPyObject)]
enum Values {
    Numbers { start: i64, stop: i64 },
    Symbols(Vec<String>),
}

type Arcs = Vec<(String, u32)>;

#[derive(FromPyObject)]
pub struct NetParts {
    /// Each with its tokens and its capacity.
    places: Vec<(String, u32, Option<u32>)>,
    /// Each with what it takes, what it gives, and its inhibitors.
    transitions: Vec<(String, Arcs, Arcs, Arcs)>,
}

#[derive(FromPyObject)]
pub struct ModelParts {
    plants: Vec<AutomatonParts>,
    specs: Vec<AutomatonParts>,
    variables: Vec<VariableParts>,
    net: Option<NetParts>,
}

impl ModelParts {
    /// It is `None` if there are no parts.
    pub fn build(self) -> Option<Model> {
        let plants = self.plants.into_iter().map(|parts| parts.build(Role::Plant));
        let automata = Vec::from_iter(plants.chain(self.specs.into_iter().map(|parts| parts.build(Role::Spec))));
        let model = match self.net {
            Some(net) => Model::of_net(net.build()),
            None if automata.is_empty() => return None,
            None => Model::of_automata(automata),
        };
        Some(self.variables.into_iter().map(VariableParts::build).fold(model, Model::variable))
    }
}

impl AutomatonParts {
    fn build(self, role: Role) -> Automaton {
        let mut automaton =
            self.initial.iter().fold(Automaton::new(&self.name, role), |so_far, state| so_far.initial(state));
        for [source, event, target, guard, actions] in &self.transitions {
            automaton = automaton.guarded_transition(source, event, target, guard, actions);
        }
        for (events, control) in
            [(&self.controllable, Control::Controllable), (&self.uncontrollable, Control::Uncontrollable)]
        {
            automaton = events.iter().fold(automaton, |so_far, event| so_far.event(event, control));
        }
        automaton = self.marked.iter().fold(automaton, |so_far, state| so_far.marked(state));
        self.forbidden.iter().fold(automaton, |so_far, state| so_far.forbidden(state))
    }
}

impl VariableParts {
    fn build(self) -> Variable {
        let variable = match &self.values {
            Values::Numbers { start, stop } => Variable::integer(&self.name, *start..=stop.saturating_sub(1)),
            Values::Symbols(names) => Variable::one_of(&self.name, &Vec::from_iter(names.iter().map(String::as_str))),
        };
        let variable = self.initial.iter().fold(variable, Variable::initial);
        self.marked.iter().fold(variable, |so_far, predicate| so_far.marked(predicate))
    }
}

impl NetParts {
    fn build(self) -> PetriNet {
        fn borrowed(arcs: &Arcs) -> Vec<(&str, u32)> {
            arcs.iter().map(|(place, weight)| (place.as_str(), *weight)).collect()
        }
        let net = self.places.iter().fold(PetriNet::default(), |net, (name, tokens, capacity)| match capacity {
            Some(capacity) => net.bounded_place(name, *tokens, *capacity),
            None => net.place(name, *tokens),
        });
        self.transitions.iter().fold(net, |net, (name, takes, gives, inhibitors)| {
            net.inhibited_transition(name, &borrowed(takes), &borrowed(gives), &borrowed(inhibitors))
        })
    }
}
