//! Lookahead with the short cuts that see through variables, against Algorithm 1 and against the same search without them.

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use crate::analysis::analyze;
use crate::base::{Alphabet, Attitude, Control, Event, Goal, Limits, Plant, Position, Window, plant};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::Variable;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Model, State, World};
use crate::supervisors::{Decision, Supervisor, Tree, Vlp};
use crate::testing::dice;

/// A plant with none of its short cuts.
struct Plain<'a>(&'a World);

impl Plant for Plain<'_> {
    type State = State;

    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn start(&self) -> State {
        self.0.start()
    }

    fn successors(&self, state: &State, visit: impl FnMut(Event, State)) {
        self.0.successors(state, visit);
    }

    fn is_legal(&self, state: &State) -> bool {
        self.0.is_legal(state)
    }

    fn is_marked(&self, state: &State) -> bool {
        self.0.is_marked(state)
    }

    fn goal(&self) -> Goal {
        self.0.goal()
    }
}

const COMPONENTS: usize = 5;

fn random_predicate(dice: &mut ChaCha8Rng) -> String {
    let atom = |dice: &mut ChaCha8Rng| match dice.random_range(0..3) {
        0 => format!("v{} != {}", dice.random_range(0..2), dice.random_range(1..4)),
        _ => format!("C{} != s{}", dice.random_range(0..COMPONENTS), dice.random_range(0..3)),
    };
    format!("{} | {}", atom(dice), atom(dice))
}

/// Each component has two uncontrollable events and a move of its own, and may share one of another's. The last is a specification.
fn random_model(dice: &mut ChaCha8Rng, has_cycles: bool) -> Model {
    const ACTIONS: [&str; 5] = ["v0 += 1", "v1 = (v1 + 1) % 4", "v0 = 0", "v1 = v0", "v0 -= 1"];
    let has_data = dice.random_bool(0.75);
    let random_event = |dice: &mut ChaCha8Rng| {
        format!("{}{}", ["u", "w", "c"].choose(dice).unwrap(), dice.random_range(0..COMPONENTS - 1))
    };
    let mut automata = Vec::new();
    for index in 0..COMPONENTS {
        let is_spec = index + 1 == COMPONENTS;
        let mut automaton = Automaton::new(&format!("C{index}"), if is_spec { Role::Spec } else { Role::Plant });
        automaton = automaton.initial("s0").marked("s0").marked("s1").marked("s2");
        automaton.states[1].marked = dice.random_bool(0.5);
        automaton.states[2].forbidden = dice.random_bool(0.05);
        let own = ["u", "w", "c"].map(|kind| if is_spec { random_event(dice) } else { format!("{kind}{index}") });
        for (position, event) in own.into_iter().chain(dice.random_bool(0.4).then(|| random_event(dice))).enumerate() {
            automaton = automaton.event(&event, Control::of(event.starts_with('c')));
            for source in (0..3).chain(dice.random_bool(0.1).then_some(0)) {
                let guard = match dice.random_range(0..30) {
                    0..4 if has_data => random_predicate(dice),
                    4 if has_data => "v1' != v1".to_owned(),
                    _ => String::new(),
                };
                let actions = if has_data && dice.random_bool(0.1) { ACTIONS.choose(dice).unwrap() } else { "" };
                let (from, to) = (format!("s{source}"), format!("s{}", dice.random_range(0..3)));
                let would_cycle = !has_cycles && !is_spec && position < 2 && to <= from;
                if !would_cycle && dice.random_bool(if is_spec || position == 3 || !has_cycles { 0.9 } else { 0.5 }) {
                    automaton = automaton.guarded_transition(&from, &event, &to, &guard, actions);
                }
            }
        }
        automata.push(automaton);
    }
    let mut model = Model::of_automata(automata);
    if dice.random_bool(0.2) {
        model = model.goal(Goal::Orbital).optional("u0").optional("w1");
    }
    if has_data {
        model = model.variable(Variable::integer("v0", 0..=3)).variable(Variable::integer("v1", 0..=3));
        model.data.forbidden.extend(dice.random_bool(0.2).then(|| format!("!({})", random_predicate(dice)).into()));
        for kind in [ConditionKind::Plant, ConditionKind::Requirement, ConditionKind::Range].repeat(2) {
            let events =
                Vec::from_iter((kind == ConditionKind::Range || dice.random_bool(0.6)).then(|| random_event(dice)));
            let condition = Condition { kind, events, holds: random_predicate(dice).into(), ..Condition::default() };
            model.data.conditions.extend(dice.random_bool(0.25).then_some(condition));
        }
    }
    model
}

fn verdicts(decision: Decision) -> (Vec<Event>, Vec<Event>, bool) {
    (decision.enabled, decision.disabled, decision.error.is_some())
}

/// Compares the decisions along a random trace, and shows `note` each state with its decision.
fn compare(world: &World, seed: u64, mut note: impl FnMut(&State, &Decision)) {
    let (dice, limits) = (&mut dice(seed), &Limits::default());
    // A small cap makes the records come and go too.
    let mut quick = Vlp::with_memory_cap(if seed.is_multiple_of(2) { 1 << 20 } else { 1 << 12 });
    let mut position = Position::start(world);
    for _ in 0..10 {
        let (attitude, n) = (Attitude::BOTH[usize::from(dice.random_bool(0.25))], dice.random_range(1..9));
        let window = Window::clamped(n);
        let ours = quick.decide(world, &position, attitude, window, limits).unwrap();
        let expected = match n {
            ..=3 => Tree.decide(&Plain(world), &position, attitude, window, limits),
            _ => Vlp::default().decide(&Plain(world), &position, attitude, window, limits),
        };
        note(position.state(), &ours);
        assert_eq!(verdicts(ours), verdicts(expected.unwrap()), "seed {seed}, {attitude}, N = {n}");
        let mut steps = plant::steps(world, position.state());
        steps.retain(|(_, target)| world.is_legal(target));
        let Some((event, _)) = steps.choose(dice) else { break };
        position = position.after(world, *event).unwrap();
    }
}

#[test]
fn projections_change_no_decision() {
    let (mut with_dangers, mut disabling, mut counted) = (0, 0, 0);
    for seed in 0..600 {
        let world = World::of(random_model(&mut dice(seed), true)).unwrap();
        compare(&world, seed, |state, decision| {
            let has_dangers = world.projections(state).dangers > 0;
            with_dangers += u32::from(has_dangers);
            disabling += u32::from(has_dangers && decision.error.is_none() && !decision.disabled.is_empty());
        });
        let fewest = world.fewest_unavoidable_states(&world.start());
        if fewest > 1 {
            counted += 1;
            assert!(
                fewest <= analyze(&Plain(&world), &Limits::default()).unwrap().report().legal.states,
                "seed {seed}"
            );
        }
    }
    assert!(with_dangers > 2_000 && disabling > 100 && counted > 20, "{with_dangers}, {disabling}, {counted}");
}

/// Whether the short cuts leave out any uncontrollable event in `state`.
fn drops_an_uncontrollable_event(world: &World, state: &State) -> bool {
    let mut all = plant::steps(world, state).iter().filter(|(event, _)| !world.is_controllable(*event)).count();
    world.deciding_successors(state, |event, _| all -= usize::from(!world.is_controllable(event)));
    all > 0
}

#[test]
fn trying_one_order_of_uncontrollable_events_changes_no_decision() {
    let mut thinned = 0;
    for seed in 0..900 {
        let model = random_model(&mut dice(seed), false);
        let (has_data, world) = (!model.data.is_plain(), World::of(model).unwrap());
        compare(&world, seed, |state, _| {
            thinned += u32::from(has_data && drops_an_uncontrollable_event(&world, state))
        });
    }
    assert!(thinned > 500, "{thinned}");
}

/// Counters that share nothing but their marking, and sometimes a requirement.
fn random_puzzle(dice: &mut ChaCha8Rng) -> Model {
    let mut model = Model::default();
    for index in 0..4 {
        let mut counter = Automaton::new(&format!("C{index}"), Role::Plant).initial("s").marked("s");
        for event in ["a", "b", "c"].map(|kind| format!("{kind}{index}")) {
            let from = dice.random_range(0..2);
            let to = if dice.random_bool(0.03) { 0 } else { dice.random_range(from + 1..4) };
            let (guard, action) = (format!("v{index} == {from}"), format!("v{index} = {to}"));
            counter =
                counter.event(&event, Control::Controllable).guarded_transition("s", &event, "s", &guard, &action);
        }
        model.automata.push(counter.into());
        model = model.variable(
            Variable::integer(&format!("v{index}"), 0..=3).marked(&format!("v{index} >= {}", dice.random_range(0..3))),
        );
    }
    for kind in [ConditionKind::Marked, ConditionKind::Marked, ConditionKind::Requirement] {
        let [one, other, sum] = [0..4, 0..4, 2..6].map(|range| dice.random_range(range));
        let condition = Condition { kind, holds: format!("v{one} + v{other} != {sum}").into(), ..Condition::default() };
        model.data.conditions.extend(dice.random_bool(0.7).then_some(condition));
    }
    model
}

#[test]
fn trying_one_cluster_of_moves_changes_no_decision() {
    let (mut thinned, mut disabling) = (0, 0);
    for seed in 0..600 {
        let world = World::of(random_puzzle(&mut dice(seed))).unwrap();
        compare(&world, seed, |state, decision| {
            let mut deciding = 0;
            world.deciding_successors(state, |_, _| deciding += 1);
            thinned += u32::from(deciding < plant::steps(&world, state).len());
            disabling += u32::from(decision.error.is_none() && !decision.disabled.is_empty());
        });
    }
    assert!(thinned > 1_000 && disabling > 100, "{thinned}, {disabling}");
}
