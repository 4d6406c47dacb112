//! Between a scenario's raw form and its valid one, in both directions.

use std::borrow::Borrow;
use std::sync::Arc;

use indexmap::IndexSet;

use super::raw::{RawPage, RawScenario};
use super::raw_automaton::{RawAutomaton, filled_in};
use super::{Page, Scenario};
use crate::atc::Airspace;
use crate::automata::automaton::EventFlags;
use crate::automata::flags::set_flags;
use crate::automata::{Automaton, Modular, Role, flags};
use crate::plant::{Control, Visibility};
use crate::sim::Setup;
use crate::supervision::{ATTITUDE, Choices, Supervision, WINDOW};
use crate::world::{Source, World};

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
            return Modular::new(automata).map(World::from).map_err(|error| error.to_string());
        }
        let mut airspace = Airspace::new(self.rules.unwrap_or_default());
        let names = World::from(airspace.clone());
        for name in &self.controllable {
            airspace.set_control(names.event_named(name)?, Control::Controllable);
        }
        for name in &self.unobservable {
            airspace.set_visibility(names.event_named(name)?, Visibility::Unobservable);
        }
        Ok(airspace.into())
    }

    pub fn setup(&self, world: Arc<World>) -> Result<Setup, String> {
        let supervision =
            Supervision::default().with(&self.choices).checked_against(&world).map_err(|error| error.to_string())?;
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
        let mut setup = Self { rules: page.rules.or(self.rules), ..Self::settings_of(base) }.setup_after(base)?;
        setup.supervision =
            base.supervision.with(&page.choices).checked_against(&setup.world).map_err(|error| error.to_string())?;
        let (opening, _) =
            setup.world.read_trace(page.trace.as_ref().unwrap_or(&self.trace)).map_err(|error| error.to_string())?;
        let focus = page.focus.as_ref().map(|name| setup.world.event_named(name)).transpose()?;
        Ok(Page {
            caption: page.caption.clone(),
            try_this: page.try_this.clone(),
            setup,
            opening,
            focus,
            shows: page.shows,
        })
    }

    /// Reads settings that follow `earlier`. Automata carry over, and an airspace may change.
    pub fn setup_after(&self, earlier: &Setup) -> Result<Setup, String> {
        let changed = earlier.world.source().rules.map(|_| self.world(Vec::new())).transpose()?;
        self.setup(changed.filter(|world| *world != *earlier.world).map_or_else(|| earlier.world.clone(), Arc::new))
    }

    /// All of `setup` but its automata.
    pub fn settings_of(setup: &Setup) -> Self {
        let Source { rules, automata: _, controllable, unobservable } = setup.world.source();
        let (kind, settings) = (setup.supervision.kind(), setup.supervision.settings());
        // These two are written even at their defaults, since people look for them.
        let choices = Choices { kind: Some(kind), settings: settings.clone() }
            .and(&ATTITUDE, settings.get(&ATTITUDE).clone())
            .and(&WINDOW, settings.get(&WINDOW).clone());
        Self { rules, controllable, unobservable, choices, traffic: setup.traffic, seed: setup.seed, ..Self::default() }
    }

    pub fn of(setup: &Setup) -> Self {
        let (mut raw, own) = (Self::settings_of(setup), Self::of_automata(&setup.world.source().automata));
        raw.controllable.extend(own.controllable);
        raw.unobservable.extend(own.unobservable);
        Self { automata: own.automata, ..raw }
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
            if control == Control::Controllable {
                controllable.insert(name.to_owned());
            }
            if visibility == Visibility::Unobservable {
                unobservable.insert(name.to_owned());
            }
        }
        Self {
            controllable: controllable.into_iter().collect(),
            unobservable: unobservable.into_iter().collect(),
            automata: automata.iter().map(|automaton| RawAutomaton::of(automaton.borrow())).collect(),
            ..Self::default()
        }
    }
}
