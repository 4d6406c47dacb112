//! What keeps a drawing from being a plant, and where in the drawing it is.

use crate::base::text::excerpt;
use crate::plants::airspace::layout::Square;
use crate::plants::automata::model::data::{Data, Variable};
use crate::plants::automata::product::store::Store;
use crate::plants::automata::product::tuple::Layout;
use crate::plants::expression::Scope;
use crate::plants::world::Model;
use crate::scenario::document::Description;

/// A part of a drawing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Spot {
    #[default]
    Whole,
    Square(Square),
    Component(usize),
    State {
        component: usize,
        state: usize,
    },
    /// An edge, by its index among [`Edge::all_of`](super::Edge::all_of) its component.
    Edge {
        component: usize,
        edge: usize,
    },
    Variable(usize),
}

impl Spot {
    pub fn component(self) -> Option<usize> {
        match self {
            Self::Component(component) | Self::State { component, .. } | Self::Edge { component, .. } => {
                Some(component)
            }
            Self::Whole | Self::Square(_) | Self::Variable(_) => None,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub spot: Spot,
    pub clause: String,
}

/// The faults of a plant that was refused for `cause`. If none can be placed, the cause is a fault of the whole.
pub fn of(plant: &Description, cause: &str) -> Vec<Fault> {
    let faults = match plant.model() {
        Err(_) => Vec::new(),
        Ok(Model { layout: Some(layout), .. }) => {
            let placed = layout.faults().into_iter();
            placed
                .map(|fault| Fault { spot: fault.at.map_or(Spot::Whole, Spot::Square), clause: fault.clause })
                .collect()
        }
        Ok(model) => in_the_drawing(of_automata(&model), plant),
    };
    if faults.is_empty() { vec![Fault { spot: Spot::Whole, clause: cause.to_owned() }] } else { faults }
}

/// Moves each fault from its copy to what the copy is made from, where the first copy speaks for all.
fn in_the_drawing(faults: Vec<Fault>, plant: &Description) -> Vec<Fault> {
    let components = plant.component_names();
    let copies = |(index, own): (usize, &Variable)| {
        vec![index; plant.sizes.copies(own.each.as_deref()).map_or(0, |all| all.len())]
    };
    let variables =
        Vec::from_iter(plant.data().into_iter().flat_map(|data| &data.variables).enumerate().flat_map(copies));
    let mut placed: Vec<Fault> = Vec::new();
    for Fault { spot, clause } in faults {
        let spot = match spot {
            Spot::Component(copy) => Spot::Component(components[copy].0),
            Spot::Edge { component, edge } => Spot::Edge { component: components[component].0, edge },
            Spot::Variable(copy) => variables.get(copy).map_or(Spot::Whole, |&index| Spot::Variable(index)),
            other => other,
        };
        placed.extend(placed.iter().all(|other| other.spot != spot).then_some(Fault { spot, clause }));
    }
    placed
}

fn of_automata(model: &Model) -> Vec<Fault> {
    let mut faults = Vec::new();
    let variables = &model.data.variables;
    let scope = scope_with(model, variables);
    if let Err(cause) = &scope {
        // The longest run of variables that has no fault ends just before the first that has one.
        let counts = Vec::from_iter(1..=variables.len());
        let first = counts.partition_point(|&count| scope_with(model, &variables[..count]).is_ok());
        faults.push(Fault {
            spot: if variables.is_empty() { Spot::Whole } else { Spot::Variable(first) },
            clause: cause.clone(),
        });
    }
    for (component, automaton) in model.automata.iter().enumerate().filter(|(_, automaton)| automaton.role.takes_part())
    {
        let name = excerpt(automaton.name());
        if automaton.states.values().all(|state| !state.initial) {
            let lack = if automaton.states.is_empty() { "state yet" } else { "initial state" };
            faults.push(Fault { spot: Spot::Component(component), clause: format!("`{name}` has no {lack}") });
        }
        for (edge, (transition, clause)) in automaton.edges().enumerate() {
            if let Ok(Err(cause)) = scope.as_ref().map(|scope| scope.edge(&clause.guard, &clause.actions)) {
                let event = excerpt(automaton.event_name(transition.event));
                faults.push(Fault {
                    spot: Spot::Edge { component, edge },
                    clause: format!("`{event}` in `{name}`: {cause}"),
                });
            }
        }
    }
    faults
}

/// The names that a guard may use, if the model had only these variables.
fn scope_with(model: &Model, variables: &[Variable]) -> Result<Scope, String> {
    let data = Data { constants: model.data.constants.clone(), variables: variables.to_vec(), ..Data::default() };
    let mut layout = Layout::default();
    let taking_part = model.automata.iter().filter(|automaton| automaton.role.takes_part());
    let components =
        Vec::from_iter(taking_part.map(|automaton| (&**automaton, layout.field(automaton.states.len().max(1)))));
    Store::new(&data, &components, &mut layout).map(|(_, scope)| scope)
}
