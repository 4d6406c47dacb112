//! A plant from what a scenario states.

use super::any_plant::{AnyPlant, World};
use super::automata::Automata;
use super::domain::Domain;
use super::model::Model;
use crate::base::{Alphabet, Event, Goal, Plant};
use crate::plants::airspace::{Airspace, Drawn, Layout};
use crate::plants::automata::Modular;
use crate::plants::code::{CodePlant, SharedPlant};
use crate::plants::petri::Net;

impl World {
    /// Any plant. One of our own kinds keeps its picture, its words and its components.
    pub(crate) fn of_plant(plant: impl Plant<State: Send + Sync + 'static> + Send + Sync + 'static) -> Self {
        let any: &dyn std::any::Any = &plant;
        if let Some(world) = any.downcast_ref::<Self>() {
            world.clone()
        } else if let Some(airspace) = any.downcast_ref::<Airspace>() {
            airspace.clone().into()
        } else if let Some(product) = any.downcast_ref::<Modular>() {
            product.clone().into()
        } else {
            CodePlant::new(SharedPlant::new(plant)).into()
        }
    }

    /// Builds the plant that `model` describes. That is the airspace if it describes no other.
    pub(crate) fn of(model: Model) -> Result<Self, String> {
        let optional = model.optional.clone();
        let kinds = [
            ("the airspace", model.rules.is_some()),
            ("a drawn airspace", model.layout.is_some()),
            ("automata", !model.automata.is_empty()),
            ("a net", model.net.is_some()),
            ("a plant given as code", model.code.is_some()),
        ];
        if let [one, other, ..] = Vec::from_iter(kinds.into_iter().filter(|kind| kind.1).map(|kind| kind.0))[..] {
            return Err(format!(
                "{one} and {other} can't be mixed: give `rules`, `airspace`, automata or a net, but only one"
            ));
        }
        let world = if !model.automata.is_empty() {
            Automata::of(model)?.into()
        } else if !model.absent.is_empty() || !model.changes.is_empty() {
            return Err("only automata can come and go".to_owned());
        } else if !model.data.conditions.is_empty() {
            return Err("only automata can have `conditions`".to_owned());
        } else if model.data.start.is_some() || model.chosen_start.is_some() {
            return Err("only automata can have several initial states, so there is no start to choose".to_owned());
        } else {
            Self::without_automata(&model)?
        };
        for name in &optional {
            if world.is_controllable(world.event_named(name).map_err(|cause| format!("`optional`: {cause}"))?) {
                return Err(format!(
                    "`optional`: `{name}` is controllable, and only an uncontrollable event can be optional"
                ));
            }
        }
        Ok(world)
    }

    fn without_automata(model: &Model) -> Result<Self, String> {
        let mut world = match &model.net {
            Some(structure) => Self::from(Net::new(structure, &model.data, model.goal)?),
            None if !model.data.is_plain() => {
                let instead = if model.code.is_some() {
                    "a plant given as code has its methods"
                } else {
                    "the airspace has its rules"
                };
                return Err(format!("variables and predicates are for automata and nets; {instead}"));
            }
            None if let Some(plant) = &model.code => {
                CodePlant::new(plant.clone()).edited(model.goal, Alphabet::clear_visibility_and_optional).into()
            }
            None if let Some(layout) = &model.layout => Drawn::new(Layout::clone(layout), model.goal)?.into(),
            None => {
                let mut airspace = Airspace::new(model.rules.unwrap_or_default());
                airspace.set_goal(model.goal);
                Self::from(airspace)
            }
        };
        for (name, flags) in model.listed_flags() {
            world = world.with_flags(world.event_named(&name)?, flags)?;
        }
        let optional: Vec<Event> = model.optional.iter().filter_map(|name| world.find_event(name)).collect();
        let set_optional = |alphabet: &mut Alphabet| optional.iter().for_each(|&event| alphabet.set_optional(event));
        match &mut world.0 {
            AnyPlant::Net(net) => set_optional(net.alphabet_mut()),
            AnyPlant::Code(plant) => *plant = plant.edited(model.goal, set_optional),
            AnyPlant::Airspace(_) | AnyPlant::Drawn(_) | AnyPlant::Automata(_) => {}
        }
        Ok(world)
    }

    pub(crate) fn with_optional(&self, event: Event, is_optional: bool) -> Result<Self, String> {
        let (mut model, name) = (self.model(), self.alphabet().name(event));
        model.optional.retain(|other| other != name);
        if is_optional {
            model.optional.push(name.to_owned());
        }
        Self::of(model)
    }

    /// The same plant, starting in the one of its initial states that has this index.
    pub(crate) fn starting_at(&self, index: usize) -> Self {
        match &self.0 {
            AnyPlant::Automata(automata) if automata.plant().starts.len() > 1 => automata.starting_at(index).into(),
            _ => self.clone(),
        }
    }

    /// What sets the initial state with this index apart from the others.
    pub(crate) fn start_in_words(&self, index: usize) -> String {
        if let AnyPlant::Automata(automata) = &self.0 { automata.plant().start_in_words(index) } else { String::new() }
    }

    pub(crate) fn with_goal(&self, goal: Goal) -> Result<Self, String> {
        Self::of(Model { goal, ..self.model() })
    }
}
