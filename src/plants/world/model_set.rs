//! Several models that the plant might be, run side by side as one plant.

use std::sync::Arc;

use super::any_plant::World;
use super::state::State;
use crate::base::text::{excerpt, suggestion};
use crate::base::{Alphabet, Event, Plant, SearchError};
use crate::plants::automata::{Automaton, Role};

impl World {
    /// This plant with `changes` made, which are separated by semicolons. Each is `RULE=VALUE`, `CONSTANT=VALUE`, or
    /// `COMPONENT=OTHER`, where the other is an automaton that is left out.
    pub(crate) fn varied(&self, changes: &str) -> Result<Self, String> {
        let mut model = self.model();
        for change in changes.split(';') {
            let (name, value) =
                change.split_once('=').ok_or_else(|| format!("write `{}` as NAME=VALUE", excerpt(change)))?;
            let (name, value) = (name.trim(), value.trim());
            if let Some(rules) = &mut model.rules {
                rules.set(name, value).map_err(|error| error.to_string())?;
            } else if let Some(layout) = &mut model.layout {
                Arc::make_mut(layout).set(name, value)?;
            } else if let Some(constant) = model.data.constants.get_mut(name) {
                *constant = value.into();
            } else {
                let index = |wanted: &str| {
                    let names = || model.automata.iter().map(|automaton| automaton.name());
                    names().position(|own| own == wanted).ok_or_else(|| {
                        format!("`{}` is not an automaton{}", excerpt(wanted), suggestion(wanted, names()))
                    })
                };
                let unknown = |cause| {
                    format!("{cause}, nor a constant; models share their events, so they can't differ in a size")
                };
                let (old, new) = (index(name).map_err(unknown)?, index(value)?);
                let role = model.automata[old].role;
                model.automata[new] = Arc::new(Automaton::clone(&model.automata[new]).with_role(role));
                model.automata[old] = Arc::new(Automaton::clone(&model.automata[old]).with_role(Role::Ignored));
            }
        }
        Ok(Self::of(model)?)
    }
}

/// Several models, each of which drops out when the trace leaves its language. An event is active, or illegal, if it is
/// so in any live model, and a state is marked if it is in them all.
#[derive(Clone)]
pub struct Models {
    /// Each model, with the first model's handle for each of its own events.
    models: Vec<(World, Vec<Event>)>,
}

/// The state of each model. It is `None` for a model that has dropped out.
pub type Live = Vec<Option<State>>;

impl Models {
    /// Fails if a model has an event that the first does not.
    pub fn new(worlds: Vec<World>) -> Result<Self, String> {
        let first = worlds[0].clone();
        let translated = |world: World| {
            let names = world.alphabet();
            let events = names.events().map(|event| first.event_named(names.name(event))).collect::<Result<_, _>>()?;
            Ok((world, events))
        };
        Ok(Self { models: worlds.into_iter().map(translated).collect::<Result<_, String>>()? })
    }

    /// The live models, by number.
    pub fn each<'a>(&'a self, live: &'a Live) -> impl Iterator<Item = (usize, &'a World, &'a State)> {
        self.models
            .iter()
            .zip(live)
            .enumerate()
            .filter_map(|(number, ((world, _), state))| Some((number, world, state.as_ref()?)))
    }
}

impl Plant for Models {
    type State = Live;

    fn alphabet(&self) -> &Alphabet {
        self.models[0].0.alphabet()
    }

    fn start(&self) -> Live {
        self.models.iter().map(|(world, _)| Some(world.start())).collect()
    }

    fn successors(&self, live: &Live, mut visit: impl FnMut(Event, Live)) {
        let mut steps: Vec<(Event, Live)> = Vec::new();
        for (number, world, state) in self.each(live) {
            world.successors(state, |own, target| {
                let event = self.models[number].1[own.index()].with_outcome(own.outcome());
                let index = steps.iter().position(|&(other, _)| other == event).unwrap_or(steps.len());
                steps.resize_with(steps.len().max(index + 1), || (event, vec![None; live.len()]));
                steps[index].1[number] = Some(target);
            });
        }
        steps.into_iter().for_each(|(event, live)| visit(event, live));
    }

    fn after_change(&self, live: &Live, event: Event) -> Option<Live> {
        let changed = |((world, events), state): (&(World, Vec<Event>), &Option<State>)| {
            world.after_change(state.as_ref()?, Event::from_index(events.iter().position(|&own| own == event)?))
        };
        Some(Vec::from_iter(self.models.iter().zip(live).map(changed))).filter(|live| live.iter().any(Option::is_some))
    }

    fn is_legal(&self, live: &Live) -> bool {
        self.each(live).all(|(_, world, state)| world.is_legal(state))
    }

    fn is_marked(&self, live: &Live) -> bool {
        self.each(live).all(|(_, world, state)| world.is_marked(state))
    }

    fn check(&self) -> Result<(), SearchError> {
        self.models.iter().try_for_each(|(world, _)| world.check())
    }
}
