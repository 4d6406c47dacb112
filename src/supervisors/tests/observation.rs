//! Partial observation, several sites, and faults.

use std::collections::BTreeSet;

use rand::RngExt;

use super::toy::{Asked, FORCED, Language, MOVES, Set, Toy, spelt, string};
use crate::testing::dice;

fn onward(toy: &Toy, states: &Set, event: usize) -> Set {
    states.iter().filter_map(|&state| toy.next[state][event]).collect()
}

/// The supremal controllable and normal sublanguage: the strings whose observations never leave an unsafe state possible.
fn normal(toy: &Toy, unseen: &[usize]) -> Language {
    let closed = |states: Set| toy.reach(states, |event, _| unseen.contains(&event));
    let possible = |trace: &[usize]| {
        trace
            .iter()
            .filter(|event| !unseen.contains(event))
            .fold(closed([0].into()), |states, &event| closed(onward(toy, &states, event)))
    };
    let is_sound = |states: Set| {
        let (mut seen, mut open) = (BTreeSet::new(), vec![states]);
        while let Some(states) = open.pop() {
            if seen.insert(states.clone()) {
                open.extend(
                    FORCED.filter(|event| !unseen.contains(event)).map(|event| closed(onward(toy, &states, event))),
                );
            }
        }
        seen.iter().flatten().all(|&state| !toy.bad[state])
    };
    let language =
        toy.language(4, |trace| (0..5).filter(|&event| is_sound(possible(&[trace, &[event]].concat()))).collect());
    if is_sound(possible(&[])) { language } else { Language::new() }
}

#[test]
fn the_observers_are_safe_and_contain_the_normal_sublanguage() {
    let (mut started, mut larger, mut last_fails) = (0, 0, 0);
    for seed in 0..2500 {
        let dice = &mut dice(seed);
        let (toy, unseen) =
            (Toy::random(dice, 5, [0.5, 0.15], true), [&[0][..], &[0, 3], &[0, 1]][dice.random_range(0..3)]);
        if !toy.is_safe(0) {
            continue;
        }
        let (model, normal) = (toy.world(unseen), normal(&toy, unseen));
        let [plain, maximal] = ["heymann-lin", "ushio"].map(|kind| Asked::new(&model, kind, &[]));
        let [first, last] = ["a b c", "c b a"].map(|order| Asked::new(&model, "vlp-po", &[("priority", order)]));
        let languages = [&plain, &maximal, &first].map(|asked| asked.language(&toy, 4));
        for language in &languages {
            assert!(
                normal.is_subset(language) && language.iter().all(|trace| !toy.bad[toy.after(trace).unwrap()]),
                "seed {seed}"
            );
        }
        let closure = toy.reach([0].into(), |event, target| unseen.contains(&event) && toy.is_safe(target));
        let by_definition = Set::from_iter(
            (0..5).filter(|&event| onward(&toy, &closure, event).iter().all(|&target| toy.is_safe(target))),
        );
        let active = Set::from_iter(toy.steps(0).map(|(event, _)| event));
        assert_eq!(&plain.enabled(&[]) & &active, &by_definition & &active);
        assert!(plain.enabled(&[]).is_subset(&maximal.enabled(&[])));
        let is_safe = |action: &Set| {
            let reach = toy.reach([0].into(), |event, _| unseen.contains(&event) && action.contains(&event));
            action.iter().flat_map(|&event| onward(&toy, &reach, event)).all(|state| toy.is_safe(state))
        };
        let action = &(&maximal.enabled(&[]) | &by_definition) | &FORCED.collect();
        assert!(
            is_safe(&action) && (&active - &action).iter().all(|&event| !is_safe(&(&action | &[event].into()))),
            "seed {seed}"
        );
        if seed % 10 == 0 {
            assert!(["2", "3", "7"].iter().all(|agents| Asked::new(&model, "vlp-po", &[("agents", agents)]).language(&toy, 4) == languages[2]));
        }
        started += u32::from(normal.len() > 1);
        larger += u32::from(languages[1] != languages[0]);
        last_fails += u32::from(!normal.is_subset(&last.language(&toy, 4)));
    }
    assert!(started > 500 && larger > 10 && last_fails > 0, "{started}, {larger}, {last_fails}");
}

#[test]
fn heymann_lin_disables_both_where_one_alone_is_safe() {
    let model = Toy::of("0b1 1b9 1a9 0a2").world(&[1]);
    assert_eq!(
        ["heymann-lin", "ushio"].map(|kind| Asked::new(&model, kind, &[]).enabled(&[])),
        [[].into(), [0].into()]
    );
}

#[test]
fn a_larger_action_now_can_mean_a_smaller_one_later() {
    // Ushio adds the unobservable `b`, and after `u` must then allow for state 4, where `c` breaks a rule.
    let toy = Toy::of("0a1 1a9 1b9 0b2 0u3 2u4 3c5 4c9");
    let model = toy.world(&[0, 1]);
    let [plain, maximal] = ["heymann-lin", "ushio"].map(|kind| Asked::new(&model, kind, &[]).language(&toy, 2));
    assert_eq!([&plain, &maximal].map(|language| language.contains(&string("b"))), [false, true]);
    assert_eq!([&plain, &maximal].map(|language| language.contains(&string("uc"))), [true, false]);
}

#[test]
fn permissive_sites_achieve_the_supremal_just_when_it_is_co_observable() {
    let mut outcomes = [0; 2];
    for seed in 0..1200 {
        let dice = &mut dice(seed);
        let toy = Toy::random(dice, 4, [0.5, 0.2], true);
        let (kept, model) = (toy.supremal(), toy.world(&[]));
        if !kept.contains(&0) {
            continue;
        }
        let sees = [(); 2].map(|()| Set::from_iter((0..5).filter(|_| dice.random_bool(0.5))));
        let controls: [Set; 2] = [[0, 1].into(), [1, 2].into()];
        let sites = [0, 1]
            .map(|i| format!("{i}: sees {}; controls {}", spelt(sees[i].clone()), spelt(controls[i].clone())))
            .join("\n");
        let [cautious, permissive] = ["cautious", "permissive"]
            .map(|voting| Asked::new(&model, "decentralised", &[("sites", &sites), ("voting", voting)]));
        let staying = |state: usize| {
            Set::from_iter(toy.steps(state).filter(|(_, target)| kept.contains(target)).map(|(event, _)| event))
        };
        let supremal = toy.language(4, |trace| staying(toy.after(trace).unwrap()));
        assert!(cautious.language(&toy, 4).is_subset(&supremal));
        assert_eq!(Asked::new(&model, "decentralised", &[]).language(&toy, 4), supremal);

        // Triples of strings of K↑, the second and third of which look like the first to their sites.
        let (mut triples, mut open) = (BTreeSet::new(), vec![[0; 3]]);
        while let Some(triple) = open.pop() {
            for event in (0..5).filter(|_| !triples.contains(&triple)) {
                let moved = |movers: [bool; 3]| {
                    let each = [0, 1, 2].map(|i| {
                        if movers[i] {
                            toy.next[triple[i]][event].filter(|target| kept.contains(target))
                        } else {
                            Some(triple[i])
                        }
                    });
                    Some([each[0]?, each[1]?, each[2]?])
                };
                let [one, two] = [0, 1].map(|site| sees[site].contains(&event));
                open.extend(
                    [[true, one, two], [false, !one, false], [false, false, !two]].into_iter().filter_map(moved),
                );
            }
            triples.insert(triple);
        }
        let is_confused = |triple: &[usize; 3], event: usize| {
            toy.next[triple[0]][event].is_some_and(|target| !kept.contains(&target))
                && (0..2).all(|site| !controls[site].contains(&event) || staying(triple[site + 1]).contains(&event))
        };
        let (is_co_observable, fact) = (
            !triples.iter().any(|triple| MOVES.into_iter().any(|event| is_confused(triple, event))),
            permissive.fact(),
        );
        assert_eq!(fact.holds, is_co_observable, "seed {seed}");
        match fact.witness.map(|witness| string(&witness.replace(' ', ""))) {
            Some(trace) => assert_ne!(permissive.enabled(&trace), staying(toy.after(&trace).unwrap())),
            None => assert_eq!(permissive.language(&toy, 4), supremal),
        }
        outcomes[usize::from(is_co_observable)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 40), "{outcomes:?}");
    let model = Toy::of("0a1 1c9 0b2 2c3").world(&[]);
    let asked = |voting| {
        Asked::new(
            &model,
            "decentralised",
            &[("sites", "1: sees a; controls all\n2: sees; controls c"), ("voting", voting)],
        )
    };
    let lowered = [("permissive", "a"), ("permissive", "b"), ("cautious", "b")]
        .map(|(voting, trace)| asked(voting).enabled(&string(trace)).contains(&2));
    assert_eq!(lowered, [false, true, false]);
}

#[test]
fn a_tolerant_plant_never_breaks_a_rule_and_there_is_no_false_alarm() {
    const FAULT: usize = 3;
    let (mut outcomes, mut alarms) = ([0; 2], 0);
    for seed in 0..800 {
        let toy = Toy::random(&mut dice(seed), 4, [0.35, 0.3], true);
        let model = toy.world(&[FAULT]);
        let asked = Asked::new(&model, "fault-tolerant", &[("faults", "u")]);
        // One string for each way that things can stand, which is enough to reach every breach.
        let mut seen = BTreeSet::new();
        let language = toy.language(12, |trace| {
            let ends = |has_fault: bool| {
                let step = |pairs: BTreeSet<(usize, bool)>, event: Option<usize>| {
                    let moved = Vec::from_iter(pairs.into_iter().filter_map(|(state, faulty)| {
                        Some((event.map_or(Some(state), |event| toy.next[state][event])?, faulty))
                    }));
                    let failed = toy
                        .reach(onward(&toy, &moved.iter().map(|pair| pair.0).collect(), FAULT), |event, _| {
                            event == FAULT
                        });
                    moved.into_iter().chain(failed.into_iter().map(|state| (state, true))).collect()
                };
                let pairs = trace
                    .iter()
                    .filter(|&&event| event != FAULT)
                    .fold(step([(0, false)].into(), None), |pairs, &event| step(pairs, Some(event)));
                Set::from_iter(pairs.into_iter().filter(|pair| pair.1 == has_fault).map(|pair| pair.0))
            };
            let is_detected = asked.told(trace).1[0].contains("was detected");
            assert!(is_detected == ends(false).is_empty() && (!is_detected || trace.contains(&FAULT)), "seed {seed}");
            alarms += u32::from(is_detected);
            let is_new =
                seen.insert((toy.after(trace), ends(false), ends(true), trace.last() == Some(&FAULT), trace.len()));
            if is_new { asked.enabled(trace) } else { Set::new() }
        });
        let is_safe = language.iter().all(|trace| !toy.bad[toy.after(trace).unwrap()]);
        assert_eq!(asked.fact().holds, is_safe, "seed {seed}");
        outcomes[usize::from(is_safe)] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 100) && alarms > 100, "{outcomes:?}, {alarms}");
    let [controllable, not] = ["0u1 1v2 2c9", "0u1 1v2 2v9"]
        .map(|edges| Asked::new(&Toy::of(edges).world(&[FAULT]), "fault-tolerant", &[]).fact());
    assert!(controllable.holds && !not.holds && not.witness.as_deref() == Some("v"));
}
