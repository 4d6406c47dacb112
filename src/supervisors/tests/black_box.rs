//! The claims about `black-box`, against a brute force that keeps every future as a plain tree.

use std::collections::{BTreeMap, BTreeSet};

use rand::seq::IteratorRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::toy::{Asked, FORCED, MOVES, Set, Toy};
use crate::base::{Event, Limits, Plant};
use crate::scenario::{Problem, bundled};
use crate::sim::Status;
use crate::supervisors::decision::Subject;

/// A subtree as text: what each node is, and its children in brackets.
fn future(toy: &Toy, state: usize, levels: usize) -> String {
    if toy.bad[state] {
        return "bad".to_owned();
    }
    let children = toy
        .steps(state)
        .filter(|_| levels > 0)
        .map(|(event, target)| format!("{event}{}", future(toy, target, levels - 1)));
    format!("{}[{}]", toy.marked[state], String::from_iter(children))
}

fn least_depth(toy: &Toy) -> usize {
    let reached = toy.reach([0].into(), |_, _| true);
    let classes = |levels| BTreeSet::from_iter(reached.iter().map(|&state| future(toy, state, levels))).len();
    (0..).find(|&levels| classes(levels) == classes(toy.next.len())).unwrap()
}

fn accepts(toy: &Toy, state: usize, levels: usize, is_optimistic: bool) -> bool {
    let child = |(_, target)| accepts(toy, target, levels - 1, is_optimistic);
    let of = |events: std::ops::Range<usize>| toy.steps(state).filter(move |(event, _)| events.contains(event));
    match levels {
        _ if toy.bad[state] => false,
        0 => is_optimistic,
        _ if of(FORCED).next().is_some() => of(FORCED).all(child),
        _ => toy.marked[state] || of(MOVES).any(child),
    }
}

/// The moves that stay among the `kept` states. It is `None` for an error.
fn action(toy: &Toy, state: usize, kept: impl Fn(usize, bool) -> bool) -> Option<Set> {
    let moves = toy.steps(state).filter(|&(event, target)| MOVES.contains(&event) && kept(target, false));
    kept(state, true).then(|| moves.map(|(event, _)| event).collect())
}

/// For each future that has been seen, a state that has it, and whether its transitions have been seen too.
#[derive(Default)]
struct Graph(BTreeMap<String, (usize, bool)>);

impl Graph {
    fn see(&mut self, toy: &Toy, state: usize, levels: usize, depth: usize) {
        self.0.entry(future(toy, state, depth)).or_insert((state, false)).1 |= levels > depth || toy.bad[state];
        toy.steps(state).filter(|_| levels > depth).for_each(|(_, target)| self.see(toy, target, levels - 1, depth));
    }

    /// The plant as the graph has it. The depth is enough, so states with one future behave alike.
    fn as_a_toy(&self, toy: &Toy, depth: usize, is_optimistic: bool) -> Toy {
        let mut learnt = toy.clone();
        for state in
            (0..toy.next.len()).filter(|&state| !self.0.get(&future(toy, state, depth)).is_some_and(|known| known.1))
        {
            (learnt.next[state], learnt.marked[state]) = ([None; 5], true);
            learnt.bad[state] = !accepts(toy, state, depth, is_optimistic);
        }
        learnt
    }
}

#[test]
fn with_enough_depth_it_decides_as_defined_and_keeps_its_claims() {
    let (mut finished, mut caught_out) = (0, 0);
    for seed in 0..1500 {
        let (dice, limits) = (&mut ChaCha8Rng::seed_from_u64(seed), &Limits::default());
        let (toy, is_optimistic) = (Toy::random(dice, 5 + seed as usize % 3, [0.45, 0.22], true), seed % 2 == 0);
        let (world, depth) = (toy.world(&[]), least_depth(&toy));
        let window = depth + dice.random_range(1..=2);
        let attitude = if is_optimistic { "optimistic" } else { "conservative" };
        let asked = Asked::new(
            &world,
            "black-box",
            &[("attitude", attitude), ("window", &window.to_string()), ("depth", &depth.to_string())],
        );
        assert_eq!(asked.fact().value, Some(depth as u32), "{toy:?}");

        let (mut supervisor, supremal, mut graph) = (asked.supervisor(), toy.supremal(), Graph::default());
        let (mut state, mut was_sound, mut has_started) = (0, false, false);
        for _ in 0..30 {
            let before = graph.0.clone();
            graph.see(&toy, state, window, depth);
            let decision = supervisor.decide(&world, limits).unwrap();
            let moves = Set::from_iter(
                decision.enabled.iter().map(|event| event.index()).filter(|event| MOVES.contains(event)),
            );
            let own = decision.error.is_none().then_some(moves);
            let kept = graph.as_a_toy(&toy, depth, is_optimistic).supremal();
            assert_eq!(own, action(&toy, state, |state, _| kept.contains(&state)), "{toy:?}");
            assert!(!supervisor.notes(&world)[0].contains("contradiction"), "{toy:?}");

            let offline = action(&toy, state, |state, _| supremal.contains(&state));
            let plain = action(&toy, state, |state, is_root| {
                accepts(&toy, state, window - usize::from(!is_root), is_optimistic)
            });
            let [least, most] = if is_optimistic { [&offline, &plain] } else { [&plain, &offline] };
            let is_within = |small: &Option<Set>, large: &Option<Set>| {
                small.as_ref().is_none_or(|small| large.as_ref().is_some_and(|large| small.is_subset(large)))
            };
            assert!(is_within(least, &own) && is_within(&own, most), "{toy:?}");
            if graph.0.values().all(|known| known.1) {
                assert_eq!(own, offline, "{toy:?}");
                finished += 1;
            }
            if own.is_none() && was_sound {
                assert!(is_optimistic && graph.0 != before, "{toy:?}");
                caught_out += 1;
            }
            assert!(is_optimistic || !has_started || own.is_some(), "{toy:?}");
            (was_sound, has_started) = (own.is_some(), has_started || own.is_some());
            supervisor.evidence(&world, Subject::Position, limits).unwrap();

            let allowed = toy
                .steps(state)
                .filter(|(event, _)| own.as_ref().is_some_and(|own| FORCED.contains(event) || own.contains(event)));
            match allowed.choose(dice) {
                Some((event, target)) => {
                    supervisor.observe(&world, Event::from_index(event), limits).unwrap();
                    state = target;
                }
                None => {
                    supervisor.restart(&world);
                    (state, was_sound) = (0, false);
                }
            }
        }
    }
    assert!(finished > 5_000 && caught_out > 5, "{finished}, {caught_out}");
}

#[test]
fn too_little_depth_is_found_out_and_raised_and_is_warned_of() {
    // States 0 and 1 differ only in how far away the illegal state is.
    let world = Toy::of("0a1 1a2 2a9 2b0").world(&[]);
    let asked = Asked::new(&world, "black-box", &[("window", "4")]);
    assert!(asked.warns() && !Asked::new(&world, "black-box", &[("depth", "2")]).warns());
    assert_eq!(asked.fact().value, Some(2));
    // The window shows futures down to depth N − D = 2, which is short of the illegal state.
    assert_eq!(asked.told(&[]).1[0], "Learnt 3 states, with 1 on the frontier (D = 2, raised after a contradiction).");
    let short = Asked::new(&world, "black-box", &[("window", "2")]);
    // Back in state 0, the future that it shares with state 1 at D = 1 shows a second successor.
    assert!(short.told(&[0, 0, 1]).1[0].contains("plain lookahead decides"));
    assert_eq!((short.enabled(&[0]), short.enabled(&[0, 0])), (Set::from([0]), Set::from([1])));
}

#[test]
fn on_the_kiln_plain_lookahead_errs_for_ever_and_the_learner_stops() {
    let errors = |algorithm| {
        let mut problem = bundled::scenario("unknown-plant");
        problem.set("algorithm", algorithm).unwrap();
        let mut run = problem.run(&Limits::default()).unwrap();
        [60, 1000].map(|ticks| (0..ticks).filter(|_| run.tick().unwrap().status == Status::Breach).count())
    };
    assert!(errors("vlp")[1] > 50);
    assert_eq!(errors("black-box"), [2, 0]);
}

#[test]
fn the_learnt_crossing_is_what_learning_gives_and_its_sites_are_exact() {
    let mut problem = bundled::scenario("two-sites");
    [("algorithm", "black-box"), ("depth", "1")]
        .into_iter()
        .for_each(|(name, value)| problem.set(name, value).unwrap());
    let mut run = problem.run(&Limits::default()).unwrap();
    (0..200).for_each(|_| _ = run.tick().unwrap());
    let learnt: Problem = problem.of_what_was_learnt(run.learnt_model()).unwrap();
    let transitions = |problem: &Problem| {
        BTreeSet::from_iter(
            problem.automata()[0]
                .named_transitions()
                .map(|(source, event, target)| format!("{source} {event} {target}")),
        )
    };
    let shipped = bundled::scenario("learnt-sites");
    assert_eq!(transitions(&learnt), transitions(&shipped));
    assert!(shipped.setup.supervision.facts(shipped.plant(), &Limits::default()).unwrap()[0].holds);
}

#[test]
fn a_fault_is_detected_by_the_first_event_that_the_finished_automaton_cannot_make() {
    let problem = bundled::scenario("learnt-fault");
    let (world, limits) = (problem.plant(), &Limits::default());
    let mut supervisor = problem.setup.supervision.build(world, 1 << 16);
    let mut told = |names: &str| {
        names.split(' ').for_each(|name| supervisor.observe(world, world.event_named(name).unwrap(), limits).unwrap());
        let decision = supervisor.decide(world, limits).unwrap();
        (world.alphabet().names(&decision.disabled), supervisor.notes(world).concat())
    };
    assert_eq!(told("start stop start leak").1, "Learnt 2 states, with no frontier left (D = 1).");
    let (disabled, notes) = told("alarm");
    assert!(
        disabled == ["start"] && notes.ends_with("at event 5: the finished automaton could not make alarm."),
        "{notes}"
    );
}
