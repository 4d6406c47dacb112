//! A plant as its author describes it.

use std::sync::Arc;

use super::component::Component;
use super::event_lists::{EventLists, Events, Names};
use super::sizes::Sizes;
use crate::base::text::listed;
use crate::base::{Goal, Plant};
use crate::plants::airspace::{Airspace, Charted, Layout, Rules};
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::data::Data;
use crate::plants::automata::product::change::Change;
use crate::plants::code::SharedPlant;
use crate::plants::petri::PetriNet;
use crate::plants::world::{Model, World};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Description {
    pub kind: Kind,
    pub goal: Goal,
    pub events: EventLists,
    pub sizes: Sizes,
    /// The requirements that are left out, by name.
    pub without: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    /// The paper's airspace.
    Paper(Rules),
    Airspace(Arc<Layout>),
    Automata(Automata),
    Net(Arc<PetriNet>, Data),
    Code(SharedPlant),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Automata {
    pub components: Vec<Component>,
    pub data: Data,
    /// The components that are not part of the plant at its start.
    pub absent: Vec<String>,
    pub changes: Vec<Change>,
    /// The index of the initial state in which runs begin.
    pub chosen_start: Option<usize>,
}

impl Default for Kind {
    fn default() -> Self {
        Self::Automata(Automata::default())
    }
}

impl Kind {
    pub fn in_words(&self) -> &'static str {
        match self {
            Self::Paper(_) => "the airspace",
            Self::Airspace(_) => "a drawn airspace",
            Self::Automata(_) => "automata",
            Self::Net(..) => "a net",
            Self::Code(_) => "a plant given as code",
        }
    }
}

impl Automata {
    /// Every list that names components.
    pub fn lists_of_components(&mut self) -> impl Iterator<Item = &mut Vec<String>> {
        self.changes.iter_mut().flat_map(|change| [&mut change.add, &mut change.drop]).chain([&mut self.absent])
    }
}

impl Description {
    /// The description of a model that was imported or built in code. One with no plant at all is of automata.
    pub fn of_model(mut model: Model) -> Result<Self, String> {
        let (has_no_plant, without) = (model.kinds().is_empty(), model.take_waived());
        if !has_no_plant {
            model.check_its_kind()?;
        }
        let Model { rules, layout, automata, net, code, data, absent, changes, chosen_start, .. } = model;
        let own = EventLists {
            controllable: model.controllable.into_iter().collect(),
            uncontrollable: model.uncontrollable.into_iter().collect(),
            unobservable: model.unobservable.into_iter().collect(),
            optional: model.optional.into_iter().collect(),
        };
        let (mut events, sizes) = (EventLists::of_automata(&automata), Sizes::default());
        events.overlay(&own, Events { sizes: &sizes, known: &Names::new() });
        let kind = match (rules, layout, net, code) {
            (Some(rules), ..) => Kind::Paper(rules),
            (_, Some(layout), ..) => Kind::Airspace(layout),
            (_, _, Some(net), _) => Kind::Net(net, data),
            (.., Some(code)) => Kind::Code(code),
            _ => {
                let components = automata.into_iter().map(Component::from).collect();
                Kind::Automata(Automata { components, data, absent, changes, chosen_start })
            }
        };
        Ok(Self { kind, goal: model.goal, events, sizes, without })
    }

    pub fn of_world(world: &World) -> Self {
        Self::of_model(world.model()).expect("a plant that has been built is of one kind")
    }

    pub fn automata(&self) -> Option<&Automata> {
        if let Kind::Automata(automata) = &self.kind { Some(automata) } else { None }
    }

    pub fn components(&self) -> &[Component] {
        self.automata().map_or(&[], |automata| &automata.components)
    }

    pub fn components_mut(&mut self) -> &mut [Component] {
        if let Kind::Automata(automata) = &mut self.kind { &mut automata.components } else { &mut [] }
    }

    pub fn data(&self) -> Option<&Data> {
        if let Kind::Automata(Automata { data, .. }) | Kind::Net(_, data) = &self.kind { Some(data) } else { None }
    }

    /// The variables and predicates, or why this kind of plant has none.
    pub fn data_mut(&mut self) -> Result<&mut Data, String> {
        match &mut self.kind {
            Kind::Automata(Automata { data, .. }) | Kind::Net(_, data) => Ok(data),
            other => Err(Model::why_it_has_no_data(matches!(other, Kind::Code(_)))),
        }
    }

    /// The layout, if it is an airspace. The paper's has one too.
    pub fn layout(&self) -> Option<Arc<Layout>> {
        match &self.kind {
            Kind::Paper(rules) => Some(Arc::new(Airspace::new(*rules).chart().layout.clone())),
            Kind::Airspace(layout) => Some(layout.clone()),
            Kind::Automata(_) | Kind::Net(..) | Kind::Code(_) => None,
        }
    }

    /// The name of each copy of each component, with that component's index.
    pub fn component_names(&self) -> Vec<(usize, String)> {
        let copies = self.components().iter().enumerate().flat_map(|(index, own)| {
            own.fillings(&self.sizes).into_iter().map(move |fill| (index, fill.name(&own.automaton.name)))
        });
        copies.collect()
    }

    /// The names that expressions can use: those of the constants, and of each copy of each component and variable.
    pub fn thing_names(&self) -> Vec<String> {
        let mut names = Vec::from_iter(self.component_names().into_iter().map(|(_, name)| name));
        names.extend(self.data().into_iter().flat_map(|data| data.constants.keys().cloned()));
        for variable in self.data().into_iter().flat_map(|data| &data.variables) {
            let copies = self.sizes.copies(variable.each.as_deref()).unwrap_or_default();
            names.extend(copies.into_iter().map(|fill| fill.name(&variable.name)));
        }
        names
    }

    /// The names of the events, with their placeholders filled in. The plant need not be finished.
    pub fn event_names(&self) -> Names {
        match &self.kind {
            Kind::Paper(rules) => Airspace::new(*rules).alphabet().names_where(|_| true).into_iter().collect(),
            Kind::Airspace(layout) => layout.event_names().collect(),
            Kind::Net(net, _) => net.transitions.iter().map(|transition| transition.name.clone()).collect(),
            Kind::Code(plant) => plant.0.alphabet().names_where(|_| true).into_iter().collect(),
            Kind::Automata(automata) => {
                let mut names = Names::new();
                for component in &automata.components {
                    for fill in component.fillings(&self.sizes) {
                        names.extend(component.automaton.events.keys().map(|name| fill.name(name)));
                    }
                }
                names
            }
        }
    }

    /// The flags of the event that `name` stands for, or of the first of its copies.
    pub fn flags_of(&self, name: &str) -> EventFlags {
        if self.sizes.0.is_empty() {
            return self.events.flags_of(name);
        }
        let known = self.event_names();
        let events = Events { sizes: &self.sizes, known: &known };
        self.events.expanded(events).flags_of(&events.named(name)[0])
    }

    /// Changes a rule, a constant or a size. Returns `false` if automata or a net have none of that name.
    pub fn set(&mut self, name: &str, value: &str) -> Result<bool, String> {
        match &mut self.kind {
            Kind::Paper(rules) => rules.set(name, value).map_err(|error| error.to_string())?,
            Kind::Airspace(layout) => Arc::make_mut(layout).set(name, value)?,
            Kind::Automata(Automata { data, .. }) | Kind::Net(_, data) if data.constants.contains_key(name) => {
                data.constants.insert(name.to_owned(), value.into());
            }
            _ => {
                let Some(size) = self.sizes.0.get_mut(name) else { return Ok(false) };
                let count = value.parse().ok().filter(|&count| count > 0);
                *size = count.ok_or_else(|| format!("a size is a whole number from 1 to {}", u16::MAX))?;
            }
        }
        Ok(true)
    }

    /// Whether the author has given this name to a size or a constant.
    pub fn has_size(&self, name: &str) -> bool {
        self.sizes.0.contains_key(name) || self.data().is_some_and(|data| data.constants.contains_key(name))
    }

    /// Each rule or size, with a few values near the one that it has.
    pub fn nearby_sizes(&self) -> Vec<(String, Vec<String>)> {
        let rules = match &self.kind {
            Kind::Paper(rules) => rules.other_values(),
            Kind::Airspace(layout) => layout.other_values(),
            Kind::Automata(_) | Kind::Net(..) | Kind::Code(_) => Vec::new(),
        };
        let nearest = |(name, values): (String, Vec<String>)| (name, values.into_iter().take(2).rev().collect());
        let and_larger = |(name, &size): (&String, &u16)| {
            (name.clone(), [size, size.saturating_add(1)].map(|size| size.to_string()).into())
        };
        rules
            .into_iter()
            .filter(|(_, values)| values.len() > 1)
            .map(nearest)
            .chain(self.sizes.0.iter().map(and_larger))
            .collect()
    }

    /// Why none of `plants` could [`set`](Self::set) a name.
    pub fn no_such_size<'a>(plants: impl Iterator<Item = &'a Self>) -> String {
        let own =
            |plant: &'a Self| plant.sizes.0.keys().chain(plant.data().into_iter().flat_map(|own| own.constants.keys()));
        match Vec::from_iter(plants.flat_map(own)) {
            names if names.is_empty() => "this problem has nothing that can be set".to_owned(),
            names => format!("this problem has no such size; it has {}", listed(names, "and")),
        }
    }

    /// Takes from `world` what a run may have changed without an edit: its start, its goal and the paper's rules.
    pub fn follow(&mut self, world: &World) {
        let model = world.model();
        self.goal = model.goal;
        match &mut self.kind {
            Kind::Automata(automata) => automata.chosen_start = model.chosen_start,
            Kind::Paper(_) => *self = Self { sizes: self.sizes.clone(), ..Self::of_world(world) },
            Kind::Airspace(_) | Kind::Net(..) | Kind::Code(_) => {}
        }
    }
}
