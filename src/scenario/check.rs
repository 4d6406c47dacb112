//! Between a scenario's raw form and its valid one, in both directions.

use std::borrow::Borrow;
use std::sync::Arc;

use indexmap::IndexSet;

use super::raw::{RawPage, RawScenario, RawWindow};
use super::raw_automaton::{RawAutomaton, filled_in};
use super::{Page, Scenario};
use crate::atc::Airspace;
use crate::atc::geometry::Move;
use crate::automata::automaton::EventFlags;
use crate::automata::{Automaton, Modular, Role, flags};
use crate::plant::{Control, Event, Plant, Visibility};
use crate::sim::{Setup, Stance, Supervision};
use crate::supervisor::{Attitude, Window};
use crate::text::{excerpt, suggestion};
use crate::world::World;

const DEFAULT_WINDOW: u16 = 12;

/// Sets flags in every automaton that has the event, so that they agree.
pub fn set_flags(automata: &mut [Automaton], event: &str, change: impl Fn(&mut EventFlags)) -> Result<(), String> {
    let holders = automata.iter_mut().filter_map(|automaton| automaton.events.get_mut(event));
    if holders.map(change).count() > 0 {
        return Ok(());
    }
    let known = automata.iter().flat_map(|automaton| automaton.events.keys().map(String::as_str));
    Err(format!("`{}` is not an event of any automaton{}", excerpt(event), suggestion(event, known)))
}

pub fn event_named(world: &World, name: &str) -> Result<Event, String> {
    let alphabet = world.alphabet();
    let known = alphabet.events().map(|event| alphabet.name(event));
    world
        .find_event(name)
        .ok_or_else(|| format!("`{}` is not an event of this plant{}", excerpt(name), suggestion(name, known)))
}

impl RawScenario {
    /// The automata, with copies made and the scenario's flags set on them.
    pub fn built_automata(&self) -> Result<Vec<Automaton>, String> {
        let mut automata = Vec::new();
        self.automata.iter().try_for_each(|raw| raw.expand(&self.sizes, &mut automata))?;
        if automata.is_empty() {
            return Ok(automata);
        }
        let most_copies = self.sizes.values().copied().max().unwrap_or(0).min(automata.len() as u16);
        let mut flag = |field: &str, names: &[String], change: fn(&mut EventFlags)| {
            names.iter().try_for_each(|name| {
                // A name with `{i}` stands for every copy that exists.
                let copies = (1..=most_copies).map(|i| filled_in(name, i)).filter(|copy| copy != name);
                let found = copies.filter(|copy| set_flags(&mut automata, copy, change).is_ok()).count();
                if found > 0 {
                    Ok(())
                } else {
                    set_flags(&mut automata, name, change).map_err(|cause| format!("`{field}`: {cause}"))
                }
            })
        };
        flag("controllable", &self.controllable, |flags| flags.control = Some(Control::Controllable))?;
        flag("unobservable", &self.unobservable, |flags| flags.visibility = Some(Visibility::Unobservable))?;
        Ok(automata)
    }

    /// The airspace if there are no `automata`.
    pub fn world(&self, automata: Vec<Automaton>) -> Result<World, String> {
        if !automata.is_empty() {
            if self.rules.is_some() {
                return Err("the airspace and automata can't be mixed: give `rules` or automata, not both".to_owned());
            }
            return Modular::new(automata).map(World::of_automata).map_err(|error| error.to_string());
        }
        let mut airspace = Airspace::new(self.rules.unwrap_or_default());
        let names = World::Airspace(airspace.clone());
        for name in &self.controllable {
            airspace.set_control(event_named(&names, name)?, Control::Controllable);
        }
        for name in &self.unobservable {
            airspace.set_visibility(event_named(&names, name)?, Visibility::Unobservable);
        }
        Ok(World::Airspace(airspace))
    }

    pub fn setup(&self, world: Arc<World>) -> Result<Setup, String> {
        let priority = self.priority.iter().map(|name| event_named(&world, name)).collect::<Result<_, _>>()?;
        let window = self.window.map_or(Window::clamped(DEFAULT_WINDOW), |raw| raw.0);
        let mut supervision =
            Supervision { algorithm: self.algorithm, attitude: Attitude::Optimistic, window, priority };
        supervision.take_stance(self.attitude);
        Ok(Setup { world, supervision, traffic: self.traffic, seed: self.seed })
    }

    pub fn checked(&self, world: World) -> Result<Scenario, String> {
        let setup = self.setup(Arc::new(world))?;
        let (opening, _) = setup.world.read_trace(&self.trace).map_err(|error| error.to_string())?;
        let page = |(number, page): (u32, &RawPage)| {
            self.page(page, &setup).map_err(|cause| format!("lesson page {number}: {cause}"))
        };
        let lesson = (1..).zip(&self.lesson).map(page).collect::<Result<_, _>>()?;
        Ok(Scenario { title: self.title.clone(), about: self.about.clone(), setup, opening, lesson })
    }

    fn page(&self, page: &RawPage, base: &Setup) -> Result<Page, String> {
        let own = Self {
            rules: page.rules.or(self.rules),
            attitude: page.attitude.unwrap_or(self.attitude),
            window: page.window.or(self.window),
            ..Self::settings_of(base)
        };
        let setup = own.setup_after(base)?;
        let (opening, _) =
            setup.world.read_trace(page.trace.as_ref().unwrap_or(&self.trace)).map_err(|error| error.to_string())?;
        let focus = page.focus.as_ref().map(|name| event_named(&setup.world, name)).transpose()?;
        Ok(Page { caption: page.caption.clone(), try_this: page.try_this.clone(), setup, opening, focus })
    }

    /// Reads settings that follow `earlier`. Automata carry over, and an airspace may change.
    pub fn setup_after(&self, earlier: &Setup) -> Result<Setup, String> {
        let changed = earlier.world.airspace().map(|_| self.world(Vec::new())).transpose()?;
        self.setup(changed.filter(|world| *world != *earlier.world).map_or_else(|| earlier.world.clone(), Arc::new))
    }

    /// All of `setup` but its automata.
    pub fn settings_of(setup: &Setup) -> Self {
        let (world, supervision) = (&setup.world, &setup.supervision);
        let alphabet = world.alphabet();
        let of_the_airspace = |has: &dyn Fn(Event) -> bool| {
            let events = alphabet.events().filter(|&event| world.airspace().is_some() && has(event));
            events.map(|event| alphabet.name(event).to_owned()).collect()
        };
        Self {
            rules: world.airspace().map(Airspace::rules),
            controllable: of_the_airspace(&|event| {
                alphabet.is_controllable(event) && Move::of(event).is_notification()
            }),
            unobservable: of_the_airspace(&|event| !alphabet.is_observable(event)),
            priority: alphabet.names(&supervision.priority).into_iter().map(str::to_owned).collect(),
            algorithm: supervision.algorithm,
            attitude: Stance::from(supervision.attitude),
            window: Some(RawWindow(supervision.window)),
            traffic: setup.traffic,
            seed: setup.seed,
            ..Self::default()
        }
    }

    pub fn of(setup: &Setup) -> Self {
        let Some(plant) = setup.world.modular() else { return Self::settings_of(setup) };
        let Self { automata, controllable, unobservable, .. } = Self::of_automata(plant.automata());
        Self { automata, controllable, unobservable, ..Self::settings_of(setup) }
    }

    pub fn of_automata(automata: &[impl Borrow<Automaton>]) -> Self {
        let verdicts = flags::event_flags(automata);
        let settled = verdicts.iter().map(|(&name, verdict)| (name, verdict.control.value, verdict.visibility.value));
        // Kept too, in case that automaton is given a role later.
        let only_ignored = (automata.iter().map(Borrow::borrow).filter(|automaton| automaton.role == Role::Ignored))
            .flat_map(|automaton| &automaton.events)
            .filter(|(name, _)| !verdicts.contains_key(name.as_str()))
            .map(|(name, flags)| {
                (
                    name.as_str(),
                    flags.control.unwrap_or(Control::Uncontrollable),
                    flags.visibility.unwrap_or(Visibility::Observable),
                )
            });
        let (mut controllable, mut unobservable) = (IndexSet::new(), IndexSet::new());
        for (name, control, visibility) in settled.chain(only_ignored) {
            controllable.extend((control == Control::Controllable).then(|| name.to_owned()));
            unobservable.extend((visibility == Visibility::Unobservable).then(|| name.to_owned()));
        }
        Self {
            controllable: controllable.into_iter().collect(),
            unobservable: unobservable.into_iter().collect(),
            automata: automata.iter().map(|automaton| RawAutomaton::of(automaton.borrow())).collect(),
            ..Self::default()
        }
    }
}
