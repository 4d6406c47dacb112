use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::fate::Fate;
use super::futures::Futures;
use super::past_horizon::PastHorizon;
use super::whole_tree::{Frame, WholeTree, Zoom};
use crate::base::{Attitude, Event, Limits, Plant};
use crate::plants::world::{Situation, State, World};
use crate::scenario::{Request, bundled};
use crate::supervisors::lookahead::tree::Stages;
use crate::supervisors::{Oracle, Vlp};
use crate::testing::dice;

const PLANTS: [&str; 6] = ["modified", "amended", "original", "small-factory", "cat-and-mouse", "philosophers"];
static EVERYTHING: Zoom = Zoom { path: Vec::new(), only: Vec::new() };

fn frame(situation: &Situation, window: u16) -> Frame<'_> {
    Frame { situation, zoom: &EVERYTHING, line: &[], window, rows: 12, budget: u64::MAX, work: usize::MAX }
}

fn whole_tree(world: &World, frame: &Frame) -> WholeTree {
    WholeTree::of(&mut Oracle { plant: world, vlp: &mut Vlp::default(), limits: &Limits::default() }, frame).unwrap()
}

/// A random legal string of at most `length` events, and where it leads.
fn wander(world: &World, from: &Situation, length: u16, dice: &mut impl rand::Rng) -> (Vec<Event>, Situation) {
    let (mut events, mut situation) = (Vec::new(), from.clone());
    for _ in 0..length {
        let steps = world.listed_steps(situation.state());
        let legal: Vec<_> = steps.iter().filter(|(_, target)| world.is_legal(target)).collect();
        let Some(&&(event, _)) = legal.choose(dice) else { break };
        events.push(event);
        situation = situation.after(world, event).unwrap();
    }
    (events, situation)
}

/// Each leaf of the tree, with the states along it.
fn leaves(world: &World, state: &State, levels: u16) -> Vec<(Vec<Event>, Vec<State>)> {
    let steps = if levels == 0 { Vec::new() } else { world.listed_steps(state) };
    if steps.is_empty() {
        return vec![(Vec::new(), vec![state.clone()])];
    }
    let below = steps
        .iter()
        .flat_map(|(event, target)| leaves(world, target, levels - 1).into_iter().map(move |leaf| (*event, leaf)));
    below
        .map(|(event, (events, states))| ([vec![event], events].concat(), [vec![state.clone()], states].concat()))
        .collect()
}

#[test]
fn the_drawn_labels_are_those_of_algorithm_1() {
    let (mut whole, mut fanned, mut fates) = (0, 0, BTreeMap::new());
    for (seed, name) in (0..).zip(PLANTS.repeat(16)) {
        let (world, dice) = (&*bundled::scenario(name).setup.world, &mut dice(seed));
        let (_, situation) = wander(world, &Situation::start(world), dice.random_range(0..12), dice);
        let window = dice.random_range(1..=6);
        let (line, _) = wander(world, &situation, window, dice);
        let frame = Frame { line: &line, ..frame(&situation, window) };
        let drawn = whole_tree(world, &frame);
        let zoom = &Zoom::on(&drawn.nodes.choose(dice).unwrap().path);
        let zoomed = whole_tree(world, &Frame { zoom, ..frame });
        for attitude in Attitude::BOTH {
            let stages = Stages::compute(world, situation.state(), attitude, window, &Limits::default()).unwrap();
            let kept: BTreeMap<Vec<Event>, bool> = stages.tree.strings().zip(stages.supremal_closure).collect();
            for node in drawn.nodes.iter().chain(&zoomed.nodes).filter(|node| node.situation.is_some()) {
                assert_eq!(node.fate.is_kept_by(attitude), kept[&node.path], "{name}, seed {seed}");
                *fates.entry(node.fate).or_insert(0) += 1;
            }
            // Nothing is drawn after a breach.
            let is_legal = |string: &[Event]| world.is_legal(situation.along(world, string).pop().unwrap().state());
            if drawn.has_every_node {
                let shown = kept.keys().filter(|string| string.split_last().is_none_or(|(_, stem)| is_legal(stem)));
                assert_eq!(drawn.nodes.len(), shown.count(), "a small tree shows every node");
            }
        }
        *if drawn.has_every_node { &mut whole } else { &mut fanned } += 1;
    }
    assert!(whole > 20 && fanned > 20 && fates.len() == 3, "{whole}, {fanned}, {fates:?}");
}

#[test]
fn each_fan_counts_just_the_futures_of_the_whole_tree_that_no_node_below_it_does() {
    let (mut seen, mut gaps) = ([0.0; 4], 0);
    for (seed, name) in (0..).zip(PLANTS.repeat(10)) {
        let (world, dice) = (&*bundled::scenario(name).setup.world, &mut dice(seed));
        let (_, situation) = wander(world, &Situation::start(world), dice.random_range(0..12), dice);
        let window = dice.random_range(3..=6);
        let (line, _) = wander(world, &situation, dice.random_range(0..=window + 1), dice);
        let drawn =
            whole_tree(world, &Frame { line: &line, rows: dice.random_range(4..12), ..frame(&situation, window) });
        let mut expected = vec![([0.0; 4], false); drawn.nodes.len()];
        for (events, states) in leaves(world, situation.state(), window) {
            let deepest = drawn
                .nodes
                .iter()
                .rposition(|node| node.situation.is_some() && events.starts_with(&node.path))
                .unwrap();
            let owner = if deepest == 0 && !events.is_empty() { drawn.branch(events[0]).unwrap() } else { deepest };
            let node = &drawn.nodes[owner];
            if node.fan.is_none() {
                assert_eq!(node.path, events, "a future that is in no fan ends at a node");
                continue;
            }
            // A fan beside the line begins where the future leaves the line.
            let has_children = drawn.nodes.iter().any(|other| other.parent == Some(owner));
            let shared = events.iter().zip(&line).take_while(|(one, other)| one == other).count();
            let first = if has_children { shared + 1 } else { node.path.len() };
            let can_stop = |state: &State| {
                world.is_marked(state) && world.listed_steps(state).iter().all(|step| world.is_controllable(step.0))
            };
            let last = &states[events.len()];
            let kind = match () {
                () if !world.is_legal(last) => 0,
                () if events.len() < window.into() && !world.is_marked(last) => 1,
                () if states.iter().take(window.into()).skip(first).any(can_stop) => 2,
                () => 3,
            };
            expected[owner].0[kind] += 1.0;
            expected[owner].1 |= events.len() == usize::from(window);
            seen[kind] += 1.0;
        }
        for (node, expected) in drawn.nodes.iter().zip(expected) {
            let own = node.fan.as_ref().map(|fan| fan.futures).unwrap_or_default();
            assert_eq!(
                ([own.illegal, own.dead_ends, own.safe, own.pending], own.reach_the_horizon),
                expected,
                "{name}, seed {seed}"
            );
            assert!(!own.is_an_estimate);
            gaps += node.skipped;
        }
    }
    assert!(gaps > 0 && seen.iter().all(|&count| count > 0.0), "{gaps}, {seen:?}");
}

#[test]
fn a_count_past_its_budget_says_so_and_is_near_the_truth() {
    for (name, window) in [("modified", 16), ("amended", 14), ("transfer-line", 64)] {
        let world = &*bundled::scenario(name).setup.world;
        // A second method: every string of each length, by the state that it reaches.
        let (mut level, mut ended) = (hashbrown::HashMap::<State, f64>::from_iter([(world.start(), 1.0)]), 0.0);
        for _ in 0..window {
            for (state, strings) in Vec::from_iter(level.drain()) {
                let steps = world.listed_steps(&state);
                ended += if steps.is_empty() { strings } else { 0.0 };
                steps.into_iter().for_each(|(_, target)| *level.entry(target).or_insert(0.0) += strings);
            }
        }

        let truth: f64 = ended + level.values().sum::<f64>();
        let estimate = Futures::below(world, &[(world.start(), window)], 6_000, &Limits::default()).unwrap();
        assert!(estimate.is_an_estimate && estimate.short().starts_with('≈'), "{name}");
        assert!((0.5..2.0).contains(&(estimate.total() / truth)), "{name}: {} against {truth}", estimate.total());
    }
}

#[test]
fn a_count_beyond_any_float_keeps_its_digits() {
    let text = r#"(automata: [(name: "Coin", transitions: [("0", "heads", "0"), ("0", "tails", "0")])])"#;
    let world = &*crate::scenario::Problem::from_text("coin.ron", text).unwrap().setup.world;
    let futures = |levels| Futures::below(world, &[(world.start(), levels)], 100_000, &Limits::default()).unwrap();
    assert_eq!(futures(10).in_words(), "1,024 futures: 100% pending");
    assert_eq!(futures(2000).short(), "1.1×10⁶⁰²");
}

#[test]
fn a_vast_tree_has_few_nodes_and_says_where_its_budget_ran_out() {
    let world = &*bundled::scenario("amended").setup.world;
    let start = Situation::start(world);
    let (line, _) = wander(world, &start, 38, &mut dice(0));
    let frame = Frame { line: &line, work: 50_000, ..frame(&start, 38) };
    let drawn = whole_tree(world, &frame);
    assert!(drawn.is_labelled && drawn.in_the_fans().is_an_estimate && drawn.nodes.len() <= 13);
    let poor = whole_tree(world, &Frame { budget: 100, ..frame });
    assert!(!poor.is_labelled && poor.nodes[0].fate == Fate::NotWorkedOut);
}

#[test]
fn opening_fan_after_fan_reaches_every_first_event() {
    let request = Request { settings: vec!["cells=20".to_owned()], ..Request::named("transfer-line") };
    let world = &*request.open().unwrap().setup.world;
    let (start, mut open, mut reached) = (Situation::start(world), vec![Zoom::default()], Vec::new());
    while let Some(zoom) = open.pop() {
        for node in &whole_tree(world, &Frame { zoom: &zoom, rows: 5, work: 1_000, ..frame(&start, 6) }).nodes[1..] {
            match node.event() {
                Some(event) => reached.push(event),
                None => open.push(node.fan.clone().unwrap().opens),
            }
        }
    }
    let mut all = Vec::from_iter(world.listed_steps(start.state()).into_iter().map(|step| step.0));
    all.sort();
    reached.sort();
    assert!(all.len() == 22 && reached == all);
}

#[test]
fn the_move_that_loses_just_past_the_horizon_is_flagged_until_the_window_sees_it() {
    let world = &*bundled::scenario("modified").setup.world;
    let oracle = &mut Oracle { plant: world, vlp: &mut Vlp::default(), limits: &Limits::default() };
    let (_, situation) = world.read_trace("~rho4 rho4 mu nu alpha ~delta3 delta").unwrap();
    let [threat] = &PastHorizon::of(oracle, &situation, 3).unwrap().threats[..] else { panic!("one threat") };
    assert_eq!(
        (&*threat.caption(), &*world.write_names(&threat.line.events)),
        ("allowed now; loses at N = 4", "nu ~rho1 beta rho1")
    );
    assert_eq!(PastHorizon::of(oracle, &situation, 4).unwrap().threats, []);
}

#[test]
fn many_events_share_a_row_unless_they_fare_differently() {
    let buttons = String::from_iter((0..30).map(|i| format!("B{i}: Button();")));
    let lamps = String::from_iter((0..40).map(|i| format!("L{i}: Lamp();")));
    let text = format!(
        "plant def Button(): uncontrollable u; location Up: initial; marked; edge u goto Down; location Down: edge u goto Up; end
        plant def Lamp(): controllable c; location: initial; marked; edge c; end
        {buttons} {lamps} requirement invariant B3.Up; requirement {{L0.c, L9.c}} needs false;"
    );
    let world = crate::scenario::Problem::from_text("m.cif", &text).unwrap().setup.world;
    let steps = world.listed_steps(&world.start());
    let rows = super::first_rows::first_rows(&world, steps, |target| Ok(world.is_legal(target))).unwrap();
    let mut labels = Vec::from_iter(rows.iter().map(|row| row.label(&world, &Situation::start(&world)).words));
    labels.sort();
    assert_eq!(labels, ["2 illegal moves", "29 uncontrollable", "38 moves alike", "B3.u"]);
}
