//! Between a scenario's raw form and its valid one, in both directions.

use std::borrow::Borrow;
use std::collections::BTreeMap;
use std::sync::Arc;

use indexmap::IndexSet;

use super::raw::{RawPage, RawScenario};
use super::raw_automaton::{RawAutomaton, filled_in, with_sizes};
use super::{Page, Scenario};
use crate::automata::automaton::EventFlags;
use crate::automata::change::Change;
use crate::automata::flags::set_flags;
use crate::automata::{Automaton, MOST_COMPONENTS, Role, flags};
use crate::plant::{Control, Plant, Visibility};
use crate::sim::{Dispatching, Setup, Stakes};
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
        let known: IndexSet<String> = automata.iter().flat_map(|automaton| automaton.events.keys().cloned()).collect();
        let mut flag = |field: &str, names: &[String], change: fn(&mut EventFlags)| {
            let names = self.expanded(names, |name| known.contains(name));
            names
                .iter()
                .try_for_each(|name| set_flags(&mut automata, name, change))
                .map_err(|cause| format!("`{field}`: {cause}"))
        };
        flag("controllable", &self.controllable, |flags| flags.control = Some(Control::Controllable))?;
        flag("unobservable", &self.unobservable, |flags| flags.visibility = Some(Visibility::Unobservable))?;
        Ok(automata)
    }

    /// The airspace if there are no `automata`.
    pub fn world(&self, automata: Vec<Automaton>) -> Result<World, String> {
        // The automata carry their own flags by now.
        let flags = |names: &[String]| if automata.is_empty() { names.to_vec() } else { Vec::new() };
        let events = || automata.iter().flat_map(|automaton| automaton.events.keys());
        let components =
            |names: &[String]| self.expanded(names, |name| automata.iter().any(|other| other.name == name));
        let change =
            |change: &Change| Change { add: components(&change.add), drop: components(&change.drop), ..change.clone() };
        World::of(Source {
            rules: self.rules,
            controllable: flags(&self.controllable),
            unobservable: flags(&self.unobservable),
            goal: self.goal,
            optional: self.expanded(&self.optional, |name| events().any(|event| event == name)),
            absent: components(&self.absent),
            changes: self.changes.iter().map(change).collect(),
            automata: automata.into_iter().map(Arc::new).collect(),
        })
    }

    /// `names` with the sizes filled in. One with `{i}` stands for every copy that `exists`; if there is none it is left
    /// as it is, to be refused.
    pub fn expanded(&self, names: &[String], exists: impl Fn(&str) -> bool) -> Vec<String> {
        let most_copies = self.sizes.values().copied().max().unwrap_or(0).min(MOST_COMPONENTS as u16);
        let expand = |name: &String| {
            let sized = with_sizes(name, &self.sizes);
            let copies = (1..=most_copies).map(|i| filled_in(&sized, i)).filter(|copy| *copy != sized && exists(copy));
            match copies.collect::<Vec<_>>() {
                copies if !copies.is_empty() => copies,
                _ if exists(&sized) => vec![sized],
                _ => vec![name.clone()],
            }
        };
        names.iter().flat_map(expand).collect()
    }

    pub fn setup(&self, world: Arc<World>) -> Result<Setup, String> {
        let supervision =
            Supervision::default().with(&self.choices).checked_against(&world).map_err(|error| error.to_string())?;
        let by_event = |figures: &BTreeMap<String, f64>| {
            let events =
                |name: &String| self.expanded(std::slice::from_ref(name), |name| world.alphabet().find(name).is_some());
            // A figure for one copy outranks that for all of them.
            let (general, special): (Vec<_>, Vec<_>) = figures.iter().partition(|(name, _)| name.contains("{i"));
            general
                .into_iter()
                .chain(special)
                .flat_map(|(name, &figure)| events(name).into_iter().map(move |event| (event, figure)))
                .collect()
        };
        let (usual_stakes, usual) = (Stakes::default(), Dispatching::default());
        let stakes = Stakes {
            rewards: by_event(&self.rewards),
            waiting_cost: self.waiting_cost.unwrap_or(usual_stakes.waiting_cost),
            penalty: self.penalty.unwrap_or(usual_stakes.penalty),
            discount: self.discount.unwrap_or(usual_stakes.discount),
        };
        let dispatching = Dispatching {
            dispatcher: self.dispatcher.unwrap_or(usual.dispatcher),
            horizon: self.horizon.unwrap_or(usual.horizon),
            learning_rate: self.learning_rate.unwrap_or(usual.learning_rate),
        };
        Setup {
            chances: by_event(&self.chances),
            world,
            supervision,
            traffic: self.traffic,
            stakes,
            dispatching,
            seed: self.seed,
        }
        .checked()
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
        let mut setup = Self {
            rules: page.rules.or(self.rules),
            goal: page.goal.unwrap_or(self.goal),
            traffic: page.traffic.unwrap_or(self.traffic),
            dispatcher: page.dispatcher.or(self.dispatcher),
            horizon: page.horizon.or(self.horizon),
            learning_rate: page.learning_rate.or(self.learning_rate),
            ..Self::settings_of(base)
        }
        .setup_after(base)?;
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
            ticks: page.ticks,
        })
    }

    /// Reads settings that follow `earlier`. Automata carry over, and an airspace may change.
    pub fn setup_after(&self, earlier: &Setup) -> Result<Setup, String> {
        let changed = match earlier.world.source().rules {
            Some(_) => Some(self.world(Vec::new())?),
            None => (self.goal != earlier.world.goal()).then(|| earlier.world.with_goal(self.goal)).transpose()?,
        };
        self.setup(changed.filter(|world| *world != *earlier.world).map_or_else(|| earlier.world.clone(), Arc::new))
    }

    /// All of `setup` but its automata.
    pub fn settings_of(setup: &Setup) -> Self {
        let Source { rules, controllable, unobservable, goal, .. } = setup.world.source();
        let (kind, settings) = (setup.supervision.kind(), setup.supervision.settings());
        // These two are written even at their defaults, since people look for them.
        let choices = Choices { kind: Some(kind), settings: settings.clone() }
            .and(&ATTITUDE, settings.get(&ATTITUDE).clone())
            .and(&WINDOW, settings.get(&WINDOW).clone());
        let (stakes, dispatching, usual_stakes, usual) =
            (&setup.stakes, setup.dispatching, Stakes::default(), Dispatching::default());
        Self {
            rules,
            controllable,
            unobservable,
            goal,
            choices,
            traffic: setup.traffic,
            chances: setup.chances.clone(),
            rewards: stakes.rewards.clone(),
            waiting_cost: unless(usual_stakes.waiting_cost, stakes.waiting_cost),
            penalty: unless(usual_stakes.penalty, stakes.penalty),
            discount: unless(usual_stakes.discount, stakes.discount),
            dispatcher: unless(usual.dispatcher, dispatching.dispatcher),
            horizon: unless(usual.horizon, dispatching.horizon),
            learning_rate: unless(usual.learning_rate, dispatching.learning_rate),
            seed: setup.seed,
            ..Self::default()
        }
    }

    pub fn of(setup: &Setup) -> Self {
        let Source { automata, optional, absent, changes, .. } = setup.world.source();
        let (mut raw, own) = (Self::settings_of(setup), Self::of_automata(&automata));
        raw.controllable.extend(own.controllable);
        raw.unobservable.extend(own.unobservable);
        Self { automata: own.automata, optional, absent, changes, ..raw }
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

fn unless<T: PartialEq>(usual: T, value: T) -> Option<T> {
    (value != usual).then_some(value)
}
