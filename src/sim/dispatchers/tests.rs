//! The dispatchers' figures against their definitions, worked out here with nothing shared or remembered.

use std::collections::BTreeMap;
use std::sync::Arc;

use rand::RngExt;

use super::settings::{Dispatcher, DispatcherSettings};
use crate::base::{Attitude, Event, Goal, Limits, Plant, Position, plant};
use crate::plants::automata::{Modular, Role};
use crate::plants::world::{Situation, State, World};
use crate::sim::history::History;
use crate::sim::rewards::Rewards;
use crate::sim::run::Run;
use crate::sim::setup::Setup;
use crate::sim::simulator::Simulator;
use crate::sim::snapshot::Snapshot;
use crate::sim::status::Status;
use crate::sim::step::{Actor, Step};
use crate::sim::traffic_settings::TrafficKind;
use crate::supervisors::{Supervisor, Tree};
use crate::testing::{dice, random_automaton, record, setup, simulator_after};

/// The second and the fifth are uncontrollable.
const EVENTS: [&str; 6] = ["a", "u", "b", "c", "v", "d"];

fn random_setup(seed: u64, dispatcher: Dispatcher) -> Setup {
    let dice = &mut dice(seed);
    let roles = [("P", Role::Plant), ("Q", Role::Plant), ("S", Role::Spec)];
    let automata = roles.iter().take(2 + seed as usize % 2).enumerate().map(|(index, &(name, role))| {
        // The second plant has the first three events in common with the first.
        random_automaton(name, role, &EVENTS[..if index == 0 { 6 } else { 3 }], dice)
    });
    let mut world = World::from(Modular::new(automata.collect::<Vec<_>>()).unwrap());
    if world.find_event("u").is_some() && dice.random_bool(0.6) {
        world = World::of(world.model().optional("u")).unwrap();
    }
    let world = world.with_goal(if dice.random_bool(0.5) { Goal::Orbital } else { Goal::Nonblocking }).unwrap();
    let mut figures = |names: &[&str], range: std::ops::Range<f64>| -> BTreeMap<String, f64> {
        let known = names.iter().filter(|name| world.alphabet().find(name).is_some());
        known.map(|&name| (name.to_owned(), dice.random_range(range.clone()))).collect()
    };
    let (chances, rewards) = (figures(&["u", "v"], 0.0..0.45), figures(&EVENTS, -2.0..3.0));
    let rewards = Rewards { by_event: rewards, waiting_cost: 0.3, penalty: 7.0, discount: 0.8 };
    let dispatching = DispatcherSettings { dispatcher, horizon: dice.random_range(1..=4), learning_rate: 0.2 };
    let attitude = Attitude::BOTH[usize::from(dice.random_bool(0.25))];
    let supervised = setup("small-factory", attitude, dice.random_range(1..=4));
    Setup { world: Arc::new(world), chances, rewards, dispatching, seed, ..supervised }
}

struct Brute<'a> {
    setup: &'a Setup,
    chances: BTreeMap<String, f64>,
    rewards: BTreeMap<String, f64>,
}

/// The uncontrollable events and the enabled moves.
type Open = [Vec<(Event, State)>; 2];

impl<'a> Brute<'a> {
    fn of(setup: &'a Setup) -> Self {
        Self { setup, chances: setup.chances.clone(), rewards: setup.rewards.by_event.clone() }
    }

    /// `None` at a breach, an error or a gridlock.
    fn open(&self, state: &State) -> Option<Open> {
        let (world, settings) = (&*self.setup.world, self.setup.supervision.settings());
        let position = Position::at(state.clone());
        let decision = world.is_legal(state).then(|| {
            Tree::default()
                .decide(world, &position, settings.attitude(), settings.window(), &Limits::default())
                .unwrap()
        })?;
        let steps = plant::steps(world, state);
        let enabled = steps.iter().filter(|(event, _)| decision.enabled.contains(event)).cloned();
        let (moves, uncontrollable): (Vec<_>, Vec<_>) = enabled.partition(|&(event, _)| world.is_controllable(event));
        let is_gridlock = !steps.is_empty() && moves.is_empty() && uncontrollable.is_empty();
        (decision.error.is_none() && !is_gridlock).then_some([uncontrollable, moves])
    }

    fn reward(&self, (event, target): &(Event, State)) -> f64 {
        let world = &self.setup.world;
        if world.is_legal(target) { self.rewards[world.alphabet().name(*event)] } else { 0.0 }
    }

    fn cost(&self, state: &State) -> f64 {
        0.3 * (0..self.setup.world.parts()).filter(|&part| !self.setup.world.is_at_rest(state, part)).count() as f64
    }

    fn one_tick(&self, state: &State, [uncontrollable, moves]: &Open, later: &dyn Fn(&State) -> f64) -> f64 {
        let world = &self.setup.world;
        let chance =
            |(event, _): &(Event, State)| self.chances.get(world.alphabet().name(*event)).copied().unwrap_or(0.0);
        let total = uncontrollable.iter().map(chance).sum::<f64>();
        let worth = |step: &(Event, State)| self.reward(step) + 0.8 * later(&step.1);
        let idle = || 0.8 * later(&if uncontrollable.is_empty() { world.start() } else { state.clone() });
        let quiet = moves.iter().map(worth).reduce(f64::max).unwrap_or_else(idle);
        let sent: f64 = uncontrollable.iter().map(|step| chance(step) / total.max(1.0) * worth(step)).sum();
        sent + (1.0 - total).max(0.0) * quiet - self.cost(state)
    }

    fn expected(&self, state: &State, left: u16) -> f64 {
        match self.open(state) {
            None => -7.0,
            Some(_) if left == 0 => 0.0,
            Some(open) => self.one_tick(state, &open, &|next| self.expected(next, left - 1)),
        }
    }

    fn guaranteed(&self, state: &State, left: u16) -> f64 {
        let Some([uncontrollable, moves]) = self.open(state) else { return -7.0 };
        if left == 0 {
            return 0.0;
        }
        let worth = |step: &(Event, State)| self.reward(step) + self.guaranteed(&step.1, left - 1);
        let best = moves.iter().map(worth).reduce(f64::max);
        uncontrollable.iter().map(worth).chain(best).reduce(f64::min).unwrap_or(0.0) - self.cost(state)
    }

    /// After 150 ticks, which at this discount is as good as for ever.
    fn limit(&self, state: &State) -> f64 {
        let mut states = indexmap::IndexMap::from([state.clone(), self.setup.world.start()].map(|s| (s, None)));
        let mut next = 0;
        while let Some((state, _)) = states.get_index(next) {
            let open = self.open(state);
            open.iter().flatten().flatten().for_each(|(_, target)| _ = states.entry(target.clone()).or_default());
            (states[next], next) = (open, next + 1);
        }
        (0..150).fold(vec![0.0; states.len()], |values: Vec<f64>, _| {
            let later = |state: &State| values[states.get_index_of(state).unwrap()];
            states
                .iter()
                .map(|(state, open)| open.as_ref().map_or(-7.0, |open| self.one_tick(state, open, &later)))
                .collect()
        })[0]
    }

    fn rank(&self, state: &State, part: usize, most: u16) -> Option<u16> {
        let ([uncontrollable, moves], world) = (self.open(state)?, &self.setup.world);
        if world.is_at_rest(state, part) {
            return Some(0);
        }
        let below = |(_, target): &(Event, State)| self.rank(target, part, most.checked_sub(1)?);
        let mut ranks: Vec<_> = uncontrollable.iter().map(below).collect();
        if uncontrollable.iter().all(|&(event, _)| world.alphabet().is_optional(event)) {
            ranks.push(moves.iter().filter_map(below).min());
        }
        Some(1 + ranks.into_iter().collect::<Option<Vec<_>>>()?.into_iter().max()?)
    }
}

/// Compares each enabled move's value with `expected`, at every tick of a short run on each of many plants.
fn holds_on_random_plants(
    dispatcher: Dispatcher,
    expected: impl Fn(&History, &Situation, &(Event, State)) -> Option<f64>,
) {
    let (mut compared, mut choices) = (0, 0);
    for seed in 0..300 {
        let setup = random_setup(seed, dispatcher);
        let mut run = Run::new(&setup, &[], None, &Limits::default()).unwrap();
        run.recording = Some(History::new(setup.clone()));
        for _ in 0..8 {
            let (appraisal, history) = (run.appraise().unwrap(), run.recording.clone().unwrap());
            let situation = history.situation_at(history.len());
            for appraised in &appraisal.moves {
                let step = (appraised.event, plant::target(&*setup.world, situation.state(), appraised.event).unwrap());
                let Some(value) = expected(&history, &situation, &step) else { continue };
                assert!(
                    value == appraised.value || (value - appraised.value).abs() < 1e-7,
                    "seed {seed}: {value}, {appraisal:?}"
                );
                compared += 1;
            }
            let sign = if dispatcher == Dispatcher::Fair { -1.0 } else { 1.0 };
            if let Step::Event(event, Actor::Dispatcher) = run.tick().unwrap().step {
                let taken = appraisal.moves.iter().find(|appraised| appraised.event == event).unwrap();
                assert!(
                    appraisal.is_a_trial
                        || appraisal.moves.iter().all(|other| sign * other.value <= sign * taken.value + 1e-7)
                );
                choices += u32::from(appraisal.moves.iter().any(|other| other.value != taken.value));
            }
        }
    }
    assert!(compared > 300 && choices > 30, "{compared} values, {choices} real choices");
}

#[test]
fn expected_values_match_brute_force() {
    holds_on_random_plants(Dispatcher::Expected, |history, _, step| {
        let brute = Brute::of(history.setup_at(0));
        Some(brute.reward(step) + 0.8 * brute.expected(&step.1, brute.setup.dispatching.horizon - 1))
    });
}

#[test]
fn worst_case_values_match_brute_force() {
    holds_on_random_plants(Dispatcher::WorstCase, |history, _, step| {
        let brute = Brute::of(history.setup_at(0));
        Some(brute.reward(step) + brute.guaranteed(&step.1, brute.setup.dispatching.horizon - 1))
    });
}

#[test]
fn the_optimum_is_the_limit_of_expected_values() {
    holds_on_random_plants(Dispatcher::Optimum, |history, _, step| {
        let brute = Brute::of(history.setup_at(0));
        Some(brute.reward(step) + 0.8 * brute.limit(&step.1))
    });
}

#[test]
fn learnt_values_are_the_expected_ones_under_what_the_run_has_shown() {
    holds_on_random_plants(Dispatcher::Learning, |history, _, step| {
        let setup = history.setup_at(0);
        let (world, mut chances, mut seen) = (&*setup.world, BTreeMap::new(), BTreeMap::new());
        for (tick, entry) in history.entries().iter().enumerate().filter(|(_, entry)| entry.step != Step::Clear) {
            for (event, target) in plant::steps(world, history.situation_at(tick).state()) {
                let (name, happens) = (world.alphabet().name(event).to_owned(), entry.step.event() == Some(event));
                if happens && world.is_legal(&target) {
                    seen.insert(name.clone(), setup.rewards.by_event[&name]);
                } else if happens {
                    seen.entry(name.clone()).or_insert(0.0);
                }
                let chance: &mut f64 = chances.entry(name).or_default();
                *chance = 0.8 * *chance + if happens { 0.2 } else { 0.0 };
            }
        }
        let largest = seen.values().map(|reward| reward.abs()).filter(|&reward| reward > 0.0).reduce(f64::max);
        let hope = f64::from(setup.dispatching.horizon + 1) * largest.unwrap_or(1.0);
        let guess = |name: &str| seen.get(name).copied().unwrap_or(if name == "u" || name == "v" { 0.0 } else { hope });
        let brute = Brute { setup, chances, rewards: EVENTS.map(|name| (name.to_owned(), guess(name))).into() };
        Some(brute.reward(step) + 0.8 * brute.expected(&step.1, setup.dispatching.horizon - 1))
    });
}

#[test]
fn fair_ranks_match_brute_force() {
    holds_on_random_plants(Dispatcher::Fair, |history, situation, step| {
        let brute = Brute::of(history.setup_at(0));
        let (most, [_, moves]) = (brute.setup.supervision.depth()? - 1, brute.open(situation.state())?);
        let can_be_served = |part: &usize| moves.iter().any(|(_, target)| brute.rank(target, *part, most).is_some());
        let part = situation.waits.0.iter().map(|&(part, _)| part).find(can_be_served)?;
        Some(brute.rank(&step.1, part, most).map_or(f64::INFINITY, |rank| f64::from(rank + 1)))
    });
}

/// The share of `runs` in which a rule is broken within H ticks.
fn share_of_breaches(setup: &Setup, opening: &[Event], runs: u32) -> f64 {
    let mut run = Run::new(setup, opening, None, &Limits::default()).unwrap();
    let breaches = (0..runs).filter(|&seed| {
        run.begin_again(&Setup { seed: seed.into(), ..setup.clone() }, opening).unwrap();
        (0..=setup.dispatching.horizon).any(|_| run.tick().unwrap().status == Status::Breach)
    });
    breaches.count() as f64 / f64::from(runs)
}

#[test]
fn risk_is_the_share_of_runs_that_breach() {
    let dispatchers = [Dispatcher::Urgent, Dispatcher::Fair, Dispatcher::WorstCase, Dispatcher::Expected];
    let random = (0..240).map(|seed| (random_setup(2 * seed + 1, dispatchers[seed as usize % 4]), Vec::new()));
    let airspaces = [TrafficKind::Random, TrafficKind::Adversarial].map(|kind| {
        let mut setup = setup("busy", Attitude::Optimistic, 3);
        (setup.traffic.kind, setup.dispatching.horizon) = (kind, 6);
        let opening = setup.world.read_trace("~rho4 rho4 mu nu alpha ~delta3 delta").unwrap().0;
        (setup, opening)
    });
    let mut uncertain = 0;
    for (setup, opening) in random.chain(airspaces) {
        let risk = simulator_after(&setup, &opening).risk(&Limits::default()).unwrap().chance;
        let runs = if risk == 0.0 { 50 } else { 2000 };
        let tolerance = 4.5 * (risk * (1.0 - risk) / f64::from(runs)).sqrt() + 1e-9;
        let share = share_of_breaches(&setup, &opening, runs);
        assert!((share - risk).abs() <= tolerance, "seed {}: {risk} reckoned, {share} seen", setup.seed);
        uncertain += u32::from(risk > 0.05 && risk < 0.95);
    }
    assert!(uncertain > 20, "{uncertain}");
}

#[test]
fn a_rewind_restores_what_the_learner_knew() {
    let mut setup = setup("modified", Attitude::Optimistic, 12);
    setup.dispatching = DispatcherSettings { dispatcher: Dispatcher::Learning, horizon: 3, learning_rate: 0.05 };
    let (history, mut simulator) = (record(&setup, &[], 600).0, Simulator::new(&setup));
    for tick in [599, 300, 256, 17, 450] {
        simulator.go_to(&Snapshot::of(&history, tick, &setup), &Limits::default()).unwrap();
        let mut left_alone = Run::new(&setup, &[], None, &Limits::default()).unwrap();
        (0..tick).for_each(|_| _ = left_alone.tick().unwrap());
        assert_eq!(simulator.appraise(&Limits::default()), left_alone.appraise());
        let mut rewound = history.clone();
        rewound.truncate(tick);
        assert!(rewound == record(&setup, &[], tick).0);
    }
}
