//! A plant from what a scenario states.

use super::any_plant::{AnyPlant, World};
use super::automata::Automata;
use super::domain::Domain;
use super::model::Model;
use super::state::{OwnState, State};
use crate::base::Diagnostic;
use crate::base::{Alphabet, Event, Goal, Plant};
use crate::plants::airspace::{Airspace, Drawn, Layout};
use crate::plants::automata::{Modular, Tuple};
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
    pub(crate) fn of(model: Model) -> Result<Self, Diagnostic> {
        let optional = model.optional.clone();
        model.check_its_kind()?;
        let world =
            if model.automata.is_empty() { Self::without_automata(&model)? } else { Automata::of(model)?.into() };
        for name in &optional {
            if world.is_controllable(world.event_named(name).map_err(|cause| format!("`optional`: {cause}"))?) {
                return Err(format!(
                    "`optional`: `{name}` is controllable, and only an uncontrollable event can be optional"
                )
                .into());
            }
        }
        Ok(world)
    }

    fn without_automata(model: &Model) -> Result<Self, String> {
        let mut world = match &model.net {
            Some(structure) => Self::from(Net::new(structure, &model.data, model.goal)?),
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

    /// The same plant, starting in the one of its initial states that has this index.
    pub(crate) fn starting_at(&self, index: usize) -> Self {
        match &self.0 {
            AnyPlant::Automata(automata) if automata.plant().starts.len() > 1 => automata.starting_at(index).into(),
            _ => self.clone(),
        }
    }

    /// The same plant, with one more of its initial states at the end of its list, and starting there.
    pub(crate) fn starting_in(&self, state: &State) -> Self {
        match &self.0 {
            AnyPlant::Automata(automata) => automata.starting_in(Tuple::of(state).clone()).into(),
            _ => self.clone(),
        }
    }

    /// The same plant starting in `state`, and the index of that among the initial states if it is one that is listed.
    pub(crate) fn starting_from(&self, state: &State) -> (Self, Option<usize>) {
        let index = self.initial_states().iter().position(|own| own == state);
        (index.map_or_else(|| self.starting_in(state), |index| self.starting_at(index)), index)
    }

    /// What sets the initial state with this index apart from the others.
    pub(crate) fn start_in_words(&self, index: usize) -> String {
        if let AnyPlant::Automata(automata) = &self.0 { automata.plant().start_in_words(index) } else { String::new() }
    }

    pub(crate) fn with_goal(&self, goal: Goal) -> Result<Self, String> {
        Ok(Self::of(Model { goal, ..self.model() })?)
    }
}
