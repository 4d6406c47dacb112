use std::collections::BTreeMap;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::past_horizon::PastHorizon;
use super::whole_tree::{Fate, Frame, WholeTree};
use crate::base::{Attitude, Event, Limits, Plant};
use crate::plants::world::{Situation, World};
use crate::scenario::{Request, bundled};
use crate::supervisors::lookahead::tree::Stages;
use crate::supervisors::{Oracle, Vlp};
use crate::testing::dice;

fn whole_tree(world: &World, situation: &Situation, zoom: &[Event], window: u16, budget: u64) -> WholeTree {
    let oracle = &mut Oracle { plant: world, vlp: &mut Vlp::default(), limits: &Limits::default() };
    WholeTree::of(oracle, &Frame { situation, zoom, window, rows: 400, budget }).unwrap()
}

#[test]
fn the_drawn_labels_are_those_of_algorithm_1() {
    let (mut whole, mut aggregated, mut fates) = (0, 0, BTreeMap::new());
    for (seed, name) in (0..).zip(["modified", "amended", "original", "small-factory", "cat-and-mouse"].repeat(16)) {
        let (world, dice) = (&*bundled::scenario(name).setup.world, &mut dice(seed));
        let mut situation = Situation::start(world);
        for _ in 0..dice.random_range(0..12) {
            let steps = world.listed_steps(situation.state());
            let legal: Vec<_> = steps.iter().filter(|(_, target)| world.is_legal(target)).collect();
            situation = legal.choose(dice).map_or(situation.clone(), |step| situation.after(world, step.0).unwrap());
        }
        let window = dice.random_range(1..=6);
        let drawn = whole_tree(world, &situation, &[], window, u64::MAX);
        let zoom = drawn.path_to(dice.random_range(0..drawn.nodes.len().min(30)));
        let zoomed = whole_tree(world, &situation, &zoom, window, u64::MAX);
        for attitude in Attitude::BOTH {
            let stages = Stages::compute(world, situation.state(), attitude, window, &Limits::default()).unwrap();
            let kept: BTreeMap<Vec<Event>, bool> = stages.tree.strings().zip(stages.supremal_closure).collect();
            for (whole_tree, id) in
                [&drawn, &zoomed].into_iter().flat_map(|c| (0..c.nodes.len()).map(move |id| (c, id)))
            {
                assert_eq!(
                    whole_tree.nodes[id].fate.is_kept_by(attitude),
                    kept[&whole_tree.path_to(id)],
                    "{name}, seed {seed}"
                );
                *fates.entry(whole_tree.nodes[id].fate).or_insert(0) += 1;
            }
            // A strand is kept no deeper than some string of the tree is.
            for strand in &drawn.strands {
                let stem = drawn.path_to(strand.below);
                for &(_, depth) in strand.stretches.iter().filter(|(fate, _)| fate.is_kept_by(attitude)) {
                    let below = kept.range(stem.clone()..).take_while(|(string, _)| string.starts_with(&stem));
                    assert!(below.into_iter().any(|(string, &is_kept)| is_kept && string.len() == usize::from(depth)));
                }
            }
            let folded: usize = drawn.headings.iter().map(|heading| heading.events - 1).sum();
            // Nothing is drawn after a breach.
            let is_legal = |string: &[Event]| world.is_legal(situation.along(world, string).pop().unwrap().state());
            if kept.len() <= 1500 {
                let shown = kept.keys().filter(|string| string.split_last().is_none_or(|(_, stem)| is_legal(stem)));
                assert_eq!(drawn.nodes.len() + folded, shown.count(), "a small tree shows every node");
                whole += 1;
            }
        }
        aggregated += u32::from(!drawn.strands.is_empty());
    }
    assert!(whole > 40 && aggregated > 5 && fates.len() == 3, "{whole}, {aggregated}, {fates:?}");
}

#[test]
fn a_vast_tree_is_aggregated_to_the_pixel_and_says_where_its_budget_ran_out() {
    let world = &*bundled::scenario("amended").setup.world;
    let (start, rich) = (Situation::start(world), 10_000_000);
    let drawn = whole_tree(world, &start, &[], 38, rich);
    assert!(drawn.is_complete && drawn.nodes.len() + drawn.strands.len() < 4000);
    let leaves = drawn
        .nodes
        .iter()
        .enumerate()
        .filter(|&(id, node)| node.children.is_empty() && drawn.strands.iter().all(|s| s.below != id));
    let spans = leaves.map(|(_, node)| &node.span).chain(drawn.strands.iter().map(|strand| &strand.span));
    assert!((spans.map(|span| span.end - span.start).sum::<f32>() - 1.0).abs() < 1e-3, "the rows tile the breadth");
    assert!(drawn.strands.iter().any(|strand| strand.stretches == [(Fate::KeptOnTrust, 38)]));

    let poor = whole_tree(world, &start, &[], 38, 100);
    assert!(!poor.is_complete && poor.nodes[0].fate == Fate::NotWorkedOut);
}

#[test]
fn moves_that_are_illegal_at_once_share_one_row() {
    let request = Request { settings: vec!["cells=20".to_owned()], ..Request::named("transfer-line") };
    let world = &*request.open().unwrap().setup.world;
    let drawn = whole_tree(world, &Situation::start(world), &[], 6, u64::MAX);
    assert_eq!(drawn.headings.iter().map(|heading| heading.events).collect::<Vec<_>>(), [1, 21]);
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
