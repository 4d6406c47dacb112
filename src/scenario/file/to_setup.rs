//! Between a scenario's raw form and its valid one, in both directions.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::sync::Arc;

use super::data::{Predicate, RawVariable, Term};
use super::scenario::{RawPage, RawScenario};
use crate::base::Plant;
use crate::plants::world::{Model, World};
use crate::scenario::lesson::Page;
use crate::scenario::problem::Problem;
use crate::scenario::request::Request;
use crate::scenario::starts;
use crate::sim::{DispatcherSettings, Rewards, Setup};
use crate::supervisors::{ATTITUDE, SupervisorConfig, SupervisorSettings, WINDOW};

impl RawScenario {
    /// The scenario's settings for `world`, with a supervisor that may not fit it.
    fn unchecked_setup(&self, world: Arc<World>) -> Result<Setup, String> {
        let mut choices = self.choices.clone();
        for (_, names) in choices.settings.lists_of_events() {
            *names = self.expanded(names, |name| world.alphabet().find(name).is_some());
        }
        let supervision =
            SupervisorConfig::default().with(&choices).with_events_of(&world).map_err(|error| error.to_string())?;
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
        let usual_rewards = Rewards::default();
        let usual = DispatcherSettings::default();
        let rewards = Rewards {
            by_event: by_event(&self.rewards),
            waiting_cost: self.waiting_cost.unwrap_or(usual_rewards.waiting_cost),
            penalty: self.penalty.unwrap_or(usual_rewards.penalty),
            discount: self.discount.unwrap_or(usual_rewards.discount),
        };
        let dispatching = DispatcherSettings {
            dispatcher: self.dispatcher.unwrap_or(usual.dispatcher),
            horizon: self.horizon.unwrap_or(usual.horizon),
            learning_rate: self.learning_rate.unwrap_or(usual.learning_rate),
        };
        Setup {
            chances: by_event(&self.chances),
            world,
            supervision,
            traffic: self.traffic,
            rewards,
            dispatching,
            seed: self.seed,
        }
        .checked()
        .map_err(|error| error.to_string())
    }

    pub fn setup(&self, world: Arc<World>) -> Result<Setup, String> {
        let setup = self.unchecked_setup(world)?;
        setup.supervision.clone().checked_against(&setup.world).map_err(|error| error.to_string())?;
        Ok(setup)
    }

    /// The problem for `world`, as `request` has made it.
    pub fn checked(&self, world: World, request: &Request) -> Result<Problem, String> {
        let world = Arc::new(starts::fitting_trace(world, &self.trace));
        let setup = if request.supervisor_follows { self.unchecked_setup(world) } else { self.setup(world) }?;
        let (opening, _) = setup.world.read_trace(&self.trace).map_err(|error| error.to_string())?;
        let (mut lesson, mut warnings) = (Vec::new(), Vec::new());
        for (number, page) in (1..).zip(&self.lesson) {
            match self.page(page, &setup) {
                Ok(page) => lesson.push(page),
                Err(cause) if request.changes_the_problem() || request.supervisor_follows => {
                    warnings.push(format!("lesson page {number} is left out: {cause}"));
                }
                Err(cause) => return Err(format!("lesson page {number}: {cause}")),
            }
        }
        let unfinished = self.unfinished.as_ref().map(|raw| raw.whole_model());
        let unfinished = unfinished.transpose().map_err(|cause| format!("`unfinished`: {cause}"))?;
        if unfinished.is_some() {
            warnings.push(
                "its drawing is unfinished, so the plant is the last one that worked; Edit goes on with it".to_owned(),
            );
        }
        Ok(Problem {
            about: self.about.clone(),
            opening,
            lesson,
            warnings,
            unfinished,
            ..Problem::of_setup(&self.title, setup)
        })
    }

    pub fn page(&self, page: &RawPage, base: &Setup) -> Result<Page, String> {
        let mut setup = Self {
            rules: page.rules.or(self.rules),
            goal: page.goal.unwrap_or(self.goal),
            traffic: page.traffic.unwrap_or(self.traffic),
            dispatcher: page.dispatcher.or(self.dispatcher),
            horizon: page.horizon.or(self.horizon),
            learning_rate: page.learning_rate.or(self.learning_rate),
            ..Self::settings_of(base)
        }
        .unchecked_setup_after(base)?;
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
        self.setup(self.unchecked_setup_after(earlier)?.world)
    }

    fn unchecked_setup_after(&self, earlier: &Setup) -> Result<Setup, String> {
        let changed = match earlier.world.model().rules {
            Some(_) => Some(self.own_world()?),
            None => (self.goal != earlier.world.goal()).then(|| earlier.world.with_goal(self.goal)).transpose()?,
        };
        self.unchecked_setup(
            changed.filter(|world| *world != *earlier.world).map_or_else(|| earlier.world.clone(), Arc::new),
        )
    }

    /// The fields that describe `setup`, without its layout, its automata or its net.
    pub fn settings_of(setup: &Setup) -> Self {
        let Model { rules, controllable, uncontrollable, unobservable, goal, .. } = setup.world.model();
        let kind = setup.supervision.kind();
        let settings = setup.supervision.settings();
        // These two are written even at their defaults, since people look for them.
        let choices = SupervisorSettings { kind: Some(kind), settings: settings.clone() }
            .and(&ATTITUDE, settings.get(&ATTITUDE).clone())
            .and(&WINDOW, settings.get(&WINDOW).clone());
        let rewards = &setup.rewards;
        let dispatching = setup.dispatching;
        let usual_rewards = Rewards::default();
        let usual = DispatcherSettings::default();
        Self {
            rules,
            controllable,
            uncontrollable,
            unobservable,
            goal,
            choices,
            traffic: setup.traffic,
            chances: setup.chances.clone(),
            rewards: rewards.by_event.clone(),
            waiting_cost: unless(usual_rewards.waiting_cost, rewards.waiting_cost),
            penalty: unless(usual_rewards.penalty, rewards.penalty),
            discount: unless(usual_rewards.discount, rewards.discount),
            dispatcher: unless(usual.dispatcher, dispatching.dispatcher),
            horizon: unless(usual.horizon, dispatching.horizon),
            learning_rate: unless(usual.learning_rate, dispatching.learning_rate),
            seed: setup.seed,
            ..Self::default()
        }
    }

    pub fn of(setup: &Setup) -> Self {
        Self::settings_of(setup).with_plant(setup.world.model())
    }

    /// A scenario of `model` alone, which need not be a plant.
    pub fn of_model(model: Model) -> Self {
        let Model { rules, controllable, uncontrollable, unobservable, goal, .. } = model.clone();
        Self { rules, controllable, uncontrollable, unobservable, goal, ..Self::default() }.with_plant(model)
    }

    /// These settings, with what [`settings_of`](Self::settings_of) leaves out of `model`.
    fn with_plant(self, model: Model) -> Self {
        let Model { layout, automata, net, data, optional, absent, changes, chosen_start, .. } = model;
        let mut raw = self;
        let own = Self::of_automata(&automata);
        raw.controllable.extend(own.controllable);
        raw.unobservable.extend(own.unobservable);
        let predicates = |texts: Vec<String>| texts.into_iter().map(Predicate::Text).collect();
        Self {
            constants: data.constants.iter().map(|(name, text)| (name.clone(), Term::of(text))).collect(),
            variables: data.variables.iter().map(RawVariable::of).collect(),
            marked: predicates(data.marked),
            forbidden: predicates(data.forbidden),
            conditions: data.conditions,
            cost: data.cost,
            start: data.start,
            chosen_start: chosen_start.and_then(|index| NonZeroUsize::new(index + 1)),
            airspace: layout.map(Arc::unwrap_or_clone),
            automata: own.automata,
            net: net.map(Arc::unwrap_or_clone),
            optional,
            absent,
            changes,
            ..raw
        }
    }
}

impl RawPage {
    /// `page`, as it differs from a scenario whose setup is `base`.
    pub fn of(page: &Page, base: &Setup) -> Self {
        let Setup { world, supervision, dispatching, .. } = &page.setup;
        let mut choices = SupervisorSettings::of_kind(supervision.kind());
        for &setting in supervision.kind().settings {
            let value = supervision.settings().get(setting);
            if value != base.supervision.settings().get(setting) {
                choices = choices.and(setting, value.clone());
            }
        }
        Self {
            caption: page.caption.clone(),
            try_this: page.try_this.clone(),
            goal: unless(base.world.goal(), world.goal()),
            rules: unless(base.world.model().rules, world.model().rules).flatten(),
            choices,
            traffic: unless(base.traffic, page.setup.traffic),
            dispatcher: unless(base.dispatching.dispatcher, dispatching.dispatcher),
            horizon: unless(base.dispatching.horizon, dispatching.horizon),
            learning_rate: unless(base.dispatching.learning_rate, dispatching.learning_rate),
            trace: Some(world.write_names(&page.opening)),
            ticks: page.ticks,
            focus: page.focus.map(|event| world.alphabet().name(event).to_owned()),
            shows: page.shows,
        }
    }
}

fn unless<T: PartialEq>(usual: T, value: T) -> Option<T> {
    (value != usual).then_some(value)
}
