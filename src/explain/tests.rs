use std::collections::BTreeSet;
use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;

use super::advice::{self, Remedy};
use super::deciding_lines::{DecidingLines, Fold, Folding};
use super::{HORIZON, count, last_choice};
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Attitude, Cost, Ending, Limits, Plant, Position, plant};
use crate::plants::automata::{Automaton, Modular, Role};
use crate::plants::world::{Situation, World};
use crate::scenario::bundled;
use crate::sim::{Actor, Incident, Setup, Simulator, Step};
use crate::supervisors::{Oracle, Subject};
use crate::testing::{dice, random_automaton, record, setup, simulator_after, under};

fn with_oracle<T>(world: &World, work: impl FnOnce(&mut Oracle<World>) -> T) -> T {
    work(&mut Oracle { plant: world, vlp: &mut Default::default(), limits: &Limits::default() })
}

#[test]
fn every_explanation_is_a_sentence_whose_line_replays_on_the_plant() {
    let mut seen = BTreeSet::new();
    let random_world = |seed: u64| {
        let automata = [("P", Role::Plant), ("S", Role::Spec)]
            .map(|(name, role)| random_automaton(name, role, &["a", "u", "b", "c"], &mut dice(seed * 2 + role as u64)));
        Arc::new(World::from(Modular::new(automata).unwrap()))
    };
    let named = ["original", "amended", "modified", "radar-gap", "cat-and-mouse", "transfer-line"]
        .map(|name| bundled::scenario(name).setup.world);
    for (seed, world) in
        (0..).zip(named.into_iter().flat_map(|world| vec![world; 12]).chain((0..1500).map(random_world)))
    {
        let dice = &mut dice(seed);
        let window = dice.random_range(1..=if world.model().rules.is_some() { 16 } else { 6 });
        let mut setup =
            Setup { world: world.clone(), ..setup("modified", *Attitude::BOTH.choose(dice).unwrap(), window) };
        if window <= 6 && seed % 3 == 0 {
            setup = under(["vlp-s", "vlp-po"].choose(dice).unwrap(), &setup);
        }
        let (mut simulator, limits) = (Simulator::new(&setup), Limits::default());
        for _ in 0..30 {
            let mut explainer = simulator.explainer(&limits).unwrap();
            let (situation, decision) = (explainer.situation, explainer.decision);
            let mut explanations = Vec::from_iter(explainer.of_stoppage().unwrap());
            assert!(decision.error.is_none() || !explanations.is_empty());
            for &event in
                decision.enabled.iter().chain(&decision.disabled).filter(|&&event| world.is_controllable(event))
            {
                explanations.push(explainer.of(Subject::Event(event)).unwrap());
            }
            for explanation in explanations {
                let lines = explanation.line.iter().map(|line| (situation, line));
                for (from, line) in lines.chain(explanation.elsewhere.iter().map(|(from, line)| (from, line))) {
                    let end = from.along(&world, &line.events).swap_remove(line.events.len());
                    assert_eq!(world.is_legal(end.state()), line.ending != Ending::Illegal, "{explanation:?}");
                }
                let sentence = &explanation.sentence;
                assert!(sentence.ends_with('.') && !sentence.ends_with(" ."), "{sentence}");
                assert!(explanation.elsewhere.is_none() || !sentence.contains("an aircraft"), "{sentence}");
                seen.insert(explanation.reason.heading());
            }
            let steps = plant::steps(&*world, situation.state());
            let legal: Vec<_> = steps.iter().filter(|(_, target)| world.is_legal(target)).collect();
            let Some(&&(event, _)) = legal.choose(dice) else { break };
            simulator.take(Step::Event(event, Actor::User), &limits).unwrap();
        }
    }
    assert_eq!(seen.len(), 12, "every reason that a built-in supervisor can give should come up: {seen:?}");
}

#[test]
fn counts_are_exact_within_the_budget_and_lower_bounds_past_it() {
    let world = &*bundled::scenario("amended").setup.world;
    let whole =
        |levels, budget| count::count(world, (&world.start(), levels), &[], budget, &Limits::default()).unwrap().0;
    assert_eq!([3, 12].map(|levels| whole(levels, 300_000).to_string()), ["95", "12,164,188"]);
    assert!(!whole(12, 500).is_exact && (500..12_164_188).contains(&whole(12, 500).nodes));
    assert_eq!(whole(12, 300_000).short(), "1.2×10⁷");

    let outline = with_oracle(world, |oracle| {
        DecidingLines::of(oracle, &Situation::start(world), 6, &Folding::default()).unwrap()
    });
    let subtrees: Vec<_> =
        outline.nodes.iter().map(|node| (node.situation.state().clone(), outline.levels_below(node))).collect();
    let (_, counts) = count::count(world, (&world.start(), 6), &subtrees, 100_000, &Limits::default()).unwrap();
    for ((state, levels), count) in subtrees.into_iter().zip(counts) {
        let literal = truncation(&PostLanguage::of_state(world, state), levels.into(), &Limits::default()).unwrap();
        assert_eq!((count.nodes, count.is_exact), (literal.strings().len() as u128, true));
    }

    let tiny = &*bundled::scenario("small-factory").setup.world;
    let (vast, _) = count::count(tiny, (&tiny.start(), 2000), &[], 1000, &Limits::default()).unwrap();
    assert!(!vast.is_exact && vast.nodes > 1 << 126, "a count too large to hold must not wrap");
}

#[test]
fn an_outline_has_no_overlaps_and_true_labels_however_it_is_folded() {
    let world = &*bundled::scenario("amended").setup.world;
    let (_, root) = world.read_trace("~rho1 rho1 alpha ~rho4 rho4").unwrap();
    let (dice, mut folding) = (&mut dice(0), Folding { columns: Some(7), ..Folding::default() });
    with_oracle(world, |oracle| {
        for round in 0..40 {
            let outline = DecidingLines::of(oracle, &root, 38, &folding).unwrap();
            let cells: BTreeSet<_> = outline.nodes.iter().map(|node| (node.column, node.row)).collect();
            assert_eq!(cells.len(), outline.nodes.len());
            for node in &outline.nodes {
                assert_eq!(root.along(world, &node.path).last(), Some(&node.situation));
                assert_eq!(node.cost, oracle.cost(node.situation.state(), outline.levels_below(node)).unwrap());
                assert!(round > 0 || node.column <= 7);
            }
            assert!(round > 0 || outline.nodes[0].shown_children == plant::steps(world, root.state()).len());
            let node = outline.nodes[1..].choose(dice).unwrap();
            folding.folds.insert(node.path.clone(), if node.hidden_children > 0 { Fold::Open } else { Fold::Closed });
        }
    });
}

#[test]
fn algorithm_1s_stages_end_in_the_labels_on_the_tree() {
    let world = &*bundled::scenario("modified").setup.world;
    let (_, root) = world.read_trace("~rho4 rho4 mu nu alpha ~delta3 delta nu").unwrap();
    for attitude in Attitude::BOTH {
        let outline = with_oracle(world, |oracle| DecidingLines::staged(oracle, &root, 3, attitude).unwrap());
        for node in &outline.nodes {
            let is_parent_kept = node.parent.is_none_or(|parent| outline.nodes[parent].survival.unwrap().supremal);
            assert_eq!(node.survival.unwrap().supremal, is_parent_kept && attitude.accepts(node.cost));
        }
        assert!(
            outline
                .nodes
                .iter()
                .any(|node| node.survival.is_some_and(|survival| survival.attitude && !survival.supremal))
        );
    }
}

#[test]
fn the_blamed_choice_is_disabled_from_exactly_the_window_named() {
    let Setup { world, .. } = &setup("amended", Attitude::Optimistic, 6);
    let (history, _) = record(&setup("amended", Attitude::Optimistic, 6), &[], 3000);
    let errors: Vec<_> = history.incidents().iter().filter(|&&(_, kind)| kind == Incident::Error).collect();
    assert!(errors.len() >= 10);
    with_oracle(world, |oracle| {
        for &&(tick, _) in &errors {
            let events = history.trace_at(tick);
            let situations = Situation::start(world).along(world, &events);
            let states: Vec<_> = situations.iter().map(|situation| situation.state().clone()).collect();
            let blame = last_choice::last_choice(oracle, &states, &events, 6).unwrap().unwrap();
            let decide = |window| {
                let mut simulator =
                    simulator_after(&setup("amended", Attitude::Optimistic, window), &events[..blame.index]);
                simulator.decide(&Limits::default()).unwrap().clone()
            };
            let (seeing, blind) = (decide(blame.window.unwrap()), decide(blame.window.unwrap() - 1));
            assert!(
                seeing.error.is_none()
                    && seeing.disabled.contains(&events[blame.index])
                    && blind.enabled.contains(&events[blame.index])
            );
            assert!(
                states[blame.index + 1..].iter().all(|state| oracle.cost(state, HORIZON).unwrap() == Cost::Infinite)
            );
        }
    });
}

#[test]
fn advice_on_a_starting_error_is_computed_from_the_rules() {
    let advise = |name: &str, settings: &[&str], attitude, window| {
        let request = crate::scenario::request::Request {
            settings: settings.iter().map(ToString::to_string).collect(),
            ..crate::scenario::request::Request::named(name)
        };
        let world = request.open().unwrap().setup.world;
        let advice = with_oracle(&world, |oracle| {
            advice::for_an_error(oracle, &Position::start(&*world), attitude, window, &bundled::alternatives_to(&world))
                .unwrap()
        });
        advice.map(|advice| (advice.sentence, advice.remedy.unwrap()))
    };
    assert_eq!(
        advise("modified", &[], Attitude::Conservative, 5),
        Some(("Conservative needs N ≥ 11 here.".to_owned(), Remedy::Window(11)))
    );
    assert_eq!(advise("modified", &["max_aircraft=1"], Attitude::Conservative, 2).unwrap().1, Remedy::Window(3));
    assert_eq!(advise("modified", &[], Attitude::Conservative, 11), None);
    let (sentence, remedy) = advise("amended", &[], Attitude::Conservative, 5).unwrap();
    assert_eq!(
        (&*sentence, remedy),
        ("No N up to 64 works with this marking: open modified.", Remedy::Open { name: "modified", window: 11 })
    );
    assert_eq!(
        advise("original", &[], Attitude::Optimistic, 12).unwrap().1,
        Remedy::Open { name: "amended", window: 12 }
    );
}

#[test]
fn names_stay_text_in_dot_and_tikz() {
    let name = r#"x"];\N &lt; \input{y}%"#;
    let automaton = Automaton::new(name, Role::Plant).transition(name, name, name).initial(name);
    let world = World::from(Modular::new([automaton.clone()]).unwrap());
    let oracle = &mut Oracle { plant: &world, vlp: &mut Default::default(), limits: &Limits::default() };
    let outline = DecidingLines::of(oracle, &Situation::start(&world), 2, &Folding::default()).unwrap();
    let text = |write: &dyn Fn(&mut Vec<u8>) -> std::io::Result<()>| {
        let mut bytes = Vec::new();
        write(&mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    };
    for dot in [
        text(&|out| crate::formats::dot::automaton(&automaton, out)),
        text(&|out| crate::explain::deciding_lines_dot::write(&outline, out)),
    ] {
        assert!(dot.contains(r#""x\"];\\N &amp;lt; \\input{y}%""#) && !dot.contains(name), "{dot}");
    }
}
