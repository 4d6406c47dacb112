//! The keys of the questions and the games, against the naive definitions: on every built-in page, and on random plants.

use std::collections::{BTreeSet, VecDeque};
use std::sync::Arc;

use llp_tower::internal::practice::neighbours::{Level, next_moves};
use llp_tower::internal::practice::{
    self, ExerciseKind, Grade, Instance, Stage, another, enabled, least_window, shift, stages, to_an_error,
};
use llp_tower::problem::Problem;
use llp_tower::supervisor::{Attitude, Cost};
use llp_tower::{Event, Limits, Plant};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::brute;
use crate::toy::{ATTITUDES, Toy, toys};

/// The plant around the instance's position, which is state 0.
fn toy_of(instance: &Instance, depth: usize) -> Toy {
    let world = &*instance.world;
    let state = instance.trace.iter().fold(world.start(), |state, &event| {
        let mut next = None;
        world.successors(&state, |own, target| next = next.take().or((own == event).then_some(target)));
        next.unwrap()
    });
    Toy::around(world, state, depth).0
}

fn after(toy: &Toy, events: &[Event]) -> usize {
    events.iter().fold(0, |state, event| toy.edges[state].iter().find(|(own, _)| own == event).unwrap().1)
}

/// The enabled moves, or `None` for an error.
fn decision(toy: &Toy, state: usize, attitude: Attitude, n: u16) -> Option<BTreeSet<Event>> {
    let is_enabled =
        |&&(event, to): &&(Event, usize)| toy.controllable(event) && attitude.accepts(brute::cost(toy, to, n - 1));
    let moves = || toy.edges[state].iter().filter(is_enabled).map(|&(event, _)| event).collect();
    attitude.accepts(brute::cost(toy, state, n)).then(moves)
}

/// The fewest events to an error, where `choose` says which of a state's enabled moves may be made.
fn fewest_events(
    toy: &Toy,
    attitude: Attitude,
    n: u16,
    choose: &dyn Fn(usize, Vec<Event>) -> Vec<Event>,
) -> Option<usize> {
    let (mut seen, mut queue) = (BTreeSet::from([0]), VecDeque::from([(0, 0)]));
    while let Some((state, events)) = queue.pop_front() {
        let Some(enabled) = decision(toy, state, attitude, n) else { return Some(events) };
        let moves = choose(state, enabled.into_iter().collect());
        let onward = toy.edges[state].iter().filter(|(event, _)| !toy.controllable(*event) || moves.contains(event));
        queue.extend(onward.filter(|&&(_, to)| seen.insert(to)).map(|&(_, to)| (to, events + 1)));
    }
    None
}

fn check_moves(instance: &Instance) {
    let toy = toy_of(instance, instance.window.into());
    let (key, limits) = (decision(&toy, 0, instance.attitude, instance.window).unwrap_or_default(), &Limits::default());
    assert_eq!(enabled::key(instance, limits).unwrap(), key);
    assert_eq!(enabled::mark(instance, Some(&key), limits).unwrap().grade, Grade::Right);
    for &(event, _) in toy.edges[0].iter().filter(|(event, _)| toy.controllable(*event)) {
        let wrong = &key ^ &BTreeSet::from([event]);
        assert_eq!(enabled::mark(instance, Some(&wrong), limits).unwrap().grade, Grade::Wrong);
    }
}

fn check_stages(instance: &Instance) {
    let Some(tree) = stages::Tree::of(instance, &Limits::default()).unwrap() else { return };
    let (attitude, n, strings) = (instance.attitude, tree.instance.window, tree.strings());
    let toy = toy_of(instance, n.into());
    let is_accepted = |string: &[Event]| {
        let (state, is_full) = (after(&toy, string), string.len() == usize::from(n));
        toy.legal[state] && if is_full { attitude == Attitude::Optimistic } else { toy.marked[state] }
    };
    let by_attitude = |string: &[Event]| strings.iter().any(|other| other.starts_with(string) && is_accepted(other));
    let is_supremal = |string: &[Event]| {
        (0..=string.len())
            .all(|length| attitude.accepts(brute::cost(&toy, after(&toy, &string[..length]), n - length as u16)))
    };
    let those =
        |test: &dyn Fn(&[Event]) -> bool| BTreeSet::from_iter((0..strings.len()).filter(|&index| test(strings[index])));
    let keys = [
        those(&|string| !string.is_empty() && !toy.legal[after(&toy, string)]),
        those(&|string| !by_attitude(string)),
        those(&|string| by_attitude(string) && !is_supremal(string)),
        those(&|string| matches!(string, [event] if toy.controllable(*event)) && is_supremal(string)),
    ];
    for (stage, key) in Stage::ALL.into_iter().skip(1).zip(keys) {
        assert_eq!(tree.key(stage), key, "{stage:?}");
        for index in (0..strings.len()).filter(|&index| tree.asks_about(stage, index)) {
            let wrong = &key ^ &BTreeSet::from([index]);
            assert_eq!(tree.mark(stage, Some(&wrong), &Limits::default()).unwrap().grade, Grade::Wrong);
        }
    }
}

/// The largest window that the naive search tries. No small plant needs more.
const ENOUGH: u16 = 9;

fn check_least_window(instance: &Instance) {
    let (toy, attitude) = (Toy::around(&*instance.world, instance.world.start(), usize::MAX).0, instance.attitude);
    let is_valid = |&n: &u16| {
        let allowed = |state: usize| {
            let moves = decision(&toy, state, attitude, n).unwrap_or_default();
            Vec::from_iter(
                toy.edges[state]
                    .iter()
                    .map(|&(own, _)| own)
                    .filter(|own| !toy.controllable(*own) || moves.contains(own)),
            )
        };
        decision(&toy, 0, attitude, n).is_some() && brute::equals_supremal(&toy, &toy.states().map(allowed).collect())
    };
    // K↑ is found by trying every set of states, which is spared where the start is plainly lost.
    let least =
        if brute::cost(&toy, 0, 12) == Cost::Infinite { None } else { (1..=ENOUGH).find(is_valid).map(u32::from) };
    let key = least_window::Key::of_the_plant(instance, &Limits::default()).unwrap();
    assert_eq!((key.window, key.mark(Some(least)).grade), (least, Grade::Right));
    assert_eq!(key.mark(Some(Some(least.unwrap_or(0) + 1))).grade, Grade::Wrong);
}

fn check_least_window_here(instance: &Instance) {
    let toy = toy_of(instance, ENOUGH.into());
    let offline = match toy.edges.len() {
        ..12 => {
            let kept = brute::supremal(&toy);
            let moves = toy.edges[0].iter().filter(|&&(event, to)| toy.controllable(event) && kept[to]);
            kept[0].then(|| moves.map(|&(event, _)| event).collect())
        }
        // An airspace is too large for the naive K↑, so the longest look stands in for it.
        _ => decision(&toy, 0, instance.attitude, ENOUGH),
    };
    let least = (1..=ENOUGH).find(|&n| decision(&toy, 0, instance.attitude, n) == offline).map(u32::from);
    assert_eq!(least_window::Key::of_the_position(instance, &Limits::default()).unwrap().window, least);
}

fn check_trace(instance: &Instance) {
    let (attitude, n, limits) = (instance.attitude, instance.window, &Limits::default());
    let key = to_an_error::key(instance, limits).unwrap();
    let toy = toy_of(instance, key.as_ref().map_or(usize::MAX, |key| key.len() + usize::from(n)));
    assert_eq!(key.as_ref().map(Vec::len), fewest_events(&toy, attitude, n, &|_, moves| moves));
    let grade = |answer| to_an_error::mark(instance, Some(answer), limits).unwrap().grade;
    assert_eq!(grade(key.as_deref()), Grade::Right);
    match key.as_deref() {
        Some(whole @ [prefix @ .., _]) => {
            assert_eq!([grade(None), grade(Some(prefix))], [Grade::Wrong; 2]);
            assert_eq!(decision(&toy, after(&toy, whole), attitude, n), None);
        }
        Some([]) => assert_eq!(grade(None), Grade::Wrong),
        None => assert_eq!(grade(Some(&[])), Grade::Wrong),
    }
}

/// Returns the window of each level.
fn check_levels(instance: &Instance) -> Vec<u16> {
    let (world, limits) = (&instance.world, &Limits::default());
    let (toy, states) = Toy::around(&**world, world.start(), usize::MAX);
    let par = |n| {
        let choose = |state: usize, moves: Vec<Event>| next_moves(world, &states[state], moves);
        fewest_events(&toy, Attitude::Optimistic, n, &choose)
    };
    let (mut level, mut windows) = (Level::first_from(world, instance.window, &[], limits).unwrap(), Vec::new());
    loop {
        windows.push(level.window);
        match &level.solution {
            Ok(way) => {
                assert_eq!(Some(way.len()), par(level.window));
                assert_eq!(decision(&toy, after(&toy, way), Attitude::Optimistic, level.window), None);
                level = Level::first_from(world, level.window + 1, way, limits).unwrap();
            }
            Err(why) => {
                assert_eq!(par(level.window), why.contains("starting error").then_some(0), "{why}");
                assert!(windows.is_sorted_by(|one, next| one < next));
                return windows;
            }
        }
    }
}

fn check(kind: ExerciseKind, instance: &Instance) {
    match kind {
        ExerciseKind::Enabled => check_moves(instance),
        ExerciseKind::Stages => check_stages(instance),
        ExerciseKind::LeastWindow => check_least_window(instance),
        ExerciseKind::LeastWindowHere => check_least_window_here(instance),
        ExerciseKind::TraceToError => check_trace(instance),
        ExerciseKind::Neighbours => _ = check_levels(instance),
        ExerciseKind::Supervisor => {}
    }
}

#[test]
fn every_built_in_question_and_level_has_the_naive_key() {
    let all = practice::bundled();
    for (link, kind, instance) in &all {
        println!("{link}");
        check(*kind, instance);
    }
    for kind in ExerciseKind::QUESTIONS.into_iter().chain(ExerciseKind::GAMES) {
        assert!(all.iter().any(|(_, own, _)| *own == kind), "no page asks {kind:?}");
    }
}

#[test]
fn another_question_is_new_repeats_from_its_seed_and_has_the_naive_key() {
    for (link, kind, instance) in practice::bundled().into_iter().filter(|(_, kind, _)| !kind.is_a_game()) {
        let like = |seed| another::like(kind, &instance, seed, &Limits::default()).unwrap().expect(&link);
        let (kind, new) = like(1);
        assert!(new != instance && like(1).1 == new, "{link}");
        // The naive search can't settle an arbitrary position of an airspace.
        if kind != ExerciseKind::LeastWindowHere || toy_of(&new, 4).edges.len() < 12 {
            check(kind, &new);
        }
    }
}

fn instance_of(toy: &Toy, attitude: Attitude, window: u16) -> Instance {
    Instance { world: Arc::new(Problem::new(toy.clone()).plant().clone()), trace: Vec::new(), attitude, window }
}

#[test]
fn on_random_plants_every_key_is_the_naive_one() {
    let mut games_with_levels = 0;
    for (toy, mut dice) in toys(600) {
        for attitude in ATTITUDES {
            let instance = instance_of(&toy, attitude, dice.random_range(1..=3));
            ExerciseKind::QUESTIONS.into_iter().for_each(|kind| check(kind, &instance));
        }
        games_with_levels += usize::from(check_levels(&instance_of(&toy, Attitude::Optimistic, 1)).len() > 1);
    }
    assert!(games_with_levels > 20, "{games_with_levels}");
}

#[test]
fn a_review_names_the_first_move_that_lost_and_the_window_that_sees_it() {
    let mut slips = 0;
    for (toy, mut dice) in toys(1500) {
        let (mut states, mut events) = (vec![0], Vec::new());
        while let Some(&(event, to)) = toy.edges[states[events.len()]].choose(&mut dice).filter(|_| events.len() < 8) {
            states.push(to);
            events.push(event);
            if !toy.legal[to] {
                break;
            }
        }
        let lost_at = |state| (0..=ENOUGH).find(|&levels| brute::cost(&toy, state, levels) == Cost::Infinite);
        let first = states.iter().enumerate().find_map(|(played, &state)| Some((played, lost_at(state)?)));
        let expected = first.filter(|&(played, _)| played > 0).map(|(played, levels)| (played - 1, levels + 1));
        let review = shift::review(&instance_of(&toy, Attitude::Optimistic, 1), &events, &Limits::default()).unwrap();
        assert_eq!(review.slip.map(|slip| (slip.index, slip.window)), expected, "{toy:?} {events:?}");
        slips += usize::from(expected.is_some());
    }
    assert!(slips > 100, "{slips}");
}
