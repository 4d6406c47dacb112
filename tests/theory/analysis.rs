//! Whole-plant answers against brute force.

use std::collections::BTreeSet;

use llp_tower::analysis::{Ending, Measure, Size, analyze};
use llp_tower::supervisor::Attitude;
use llp_tower::{Limits, Position, SearchError};

use crate::brute::{self, Longest};
use crate::toy::{ATTITUDES, Toy, toys};

/// No cost of a toy changes beyond this.
const FAR_ENOUGH: u32 = 10;

fn is_valid(toy: &Toy, attitude: Attitude, n: u32) -> bool {
    let decisions = toy.policy(attitude, n);
    decisions[0].error.is_none() && brute::equals_supremal(toy, &brute::enabled(&decisions))
}

fn size(toy: &Toy, states: &BTreeSet<usize>, counts: impl Fn(usize, llp_tower::Event, usize) -> bool) -> (u64, u64) {
    let transitions = states
        .iter()
        .map(|&state| toy.edges[state].iter().filter(|&&(event, target)| counts(state, event, target)).count());
    (states.len() as u64, transitions.sum::<usize>() as u64)
}

fn pair(size: Size) -> (u64, u64) {
    (size.states, size.transitions)
}

#[test]
fn sizes_and_the_supremal_sublanguage_match_brute_force() {
    let mut endings = BTreeSet::new();
    for (toy, _) in toys(4000) {
        let analysis = analyze(&toy, &Limits::default()).unwrap();
        let (report, kept) = (analysis.report(), brute::supremal(&toy));
        for (found, set) in [(report.legal, &toy.legal), (report.supervisor, &kept)] {
            let states = brute::reachable(&toy, set[0].then_some(0), |_, _, target| set[target]);
            assert_eq!(pair(found), size(&toy, &states, |_, _, target| set[target]), "{toy:?}");
            assert!(states.iter().all(|&state| analysis.accepts(&state) == Some(kept[state])));
        }
        assert_eq!(report.why_empty.is_none(), kept[0]);
        if let Some(line) = &report.why_empty {
            let end = *Position::of_trace(&toy, &line.events).unwrap().state();
            let is_so = match line.ending {
                Ending::Illegal => !toy.legal[end],
                Ending::DeadEnd => toy.edges[end].is_empty() && !toy.marked[end],
                _ => line.ending == Ending::Blocking && toy.legal[end] && !kept[end],
            };
            assert!(is_so, "{line:?} on {toy:?}");
            endings.insert(format!("{:?}", line.ending));
        }
    }
    assert_eq!(endings.len(), 3);
}

#[test]
fn the_least_window_is_valid_and_one_less_is_not() {
    let (mut with_witness, mut never) = (0, 0);
    for (toy, _) in toys(3000) {
        let report = analyze(&toy, &Limits::default()).unwrap().report().clone();
        let offline = brute::staying_in(&toy, &brute::supremal(&toy));
        for attitude in ATTITUDES {
            let least = report.least_window(attitude);
            assert_eq!(
                least.window(),
                (1..=FAR_ENOUGH).find(|&n| is_valid(&toy, attitude, n)),
                "{attitude} on {toy:?}"
            );
            let Some(witness) = least.witness() else { continue };
            let too_short = toy.policy(attitude, least.window().map_or(FAR_ENOUGH, |n| n - 1));
            let mut state = 0;
            for &event in &witness.trace {
                assert!(too_short[state].enabled.contains(&event) && offline[state].contains(&event));
                state = *Position::at(state).after(&toy, event).unwrap().state();
            }
            match witness.event {
                Some(event) => assert_ne!(too_short[state].enabled.contains(&event), offline[state].contains(&event)),
                None => assert!(too_short[0].error.is_some()),
            }
            *(if least.window().is_some() { &mut with_witness } else { &mut never }) += 1;
        }
        let first = |attitude, test: &dyn Fn(Vec<_>) -> bool| (1..=FAR_ENOUGH).find(|&n| test(toy.policy(attitude, n)));
        assert_eq!(
            report.optimistic_starting_error_from,
            first(Attitude::Optimistic, &|policy| policy[0].error.is_some())
        );
        assert_eq!(report.conservative_starts_from, first(Attitude::Conservative, &|policy| policy[0].error.is_none()));
        let has_the_language = |policy: Vec<_>| brute::equals_supremal(&toy, &brute::enabled(&policy));
        assert_eq!(report.conservative_language_from, first(Attitude::Conservative, &has_the_language));
    }
    assert!(with_witness > 300 && never > 300, "{with_witness} with a witness, {never} never valid");
}

/// By Definition 6 alone N = 1 would do. We also ask for no starting error, and report both.
#[test]
fn a_starting_error_that_disables_nothing_still_counts_against_validity() {
    let toy = Toy::of(&[(0, "u", 1)], &[1], &[]);
    let report = analyze(&toy, &Limits::default()).unwrap().report().clone();
    assert_eq!(
        (report.conservative_language_from, report.least_window(Attitude::Conservative).window()),
        (Some(1), Some(2))
    );
}

#[test]
fn measures_match_their_definitions_and_every_bound_given_is_valid() {
    let mut bounds_given = [0; 4];
    for (place, (toy, _)) in toys(6000).enumerate() {
        let toy = [|toy| toy, Toy::trimmed, Toy::prefix_closed][place % 3](toy);
        let measures = analyze(&toy, &Limits::default()).unwrap().measures(&toy, &Limits::default()).unwrap();
        let plain = |measure: &Measure| match measure {
            Measure::Defined(length) => Longest::Is(*length),
            Measure::Unbounded { trace, cycle, .. } => {
                let ends = [trace.clone(), [&trace[..], cycle].concat()]
                    .map(|trace| *Position::of_trace(&toy, &trace).unwrap().state());
                assert!(!cycle.is_empty() && ends[0] == ends[1]);
                Longest::Unbounded
            }
            _ => Longest::NoString,
        };
        let found = [
            &measures.uncontrollable_in_plant,
            &measures.uncontrollable_in_legal,
            &measures.to_crossing,
            &measures.to_marked_controllable,
        ];
        let expected = brute::measures(&toy);
        assert_eq!(found.map(plain), [expected.n_u_l, expected.n_u_k, expected.n_mcfc, expected.n_mcmc], "{toy:?}");

        let closure = brute::closure(&toy);
        let is_in_infimal = |_, event, target: usize| closure[target] || !toy.controllable(event);
        let states = brute::reachable(&toy, closure[0].then_some(0), is_in_infimal);
        assert_eq!(measures.infimal.map(pair), Some(size(&toy, &states, is_in_infimal)), "{toy:?}");

        for (given, bound) in bounds_given.iter_mut().zip(&measures.bounds) {
            assert_eq!(bound.window.is_some(), bound.failed.is_empty());
            assert!(bound.window.is_none_or(|n| is_valid(&toy, bound.attitude, n)), "{bound:?} on {toy:?}");
            *given += u32::from(bound.window.is_some());
        }
    }
    assert!(bounds_given.iter().all(|&given| given > 50), "{bounds_given:?}");
}

#[test]
fn analysis_refuses_past_its_budget() {
    let chain: Vec<_> = (0..100).map(|state| (state, "a", state + 1)).collect();
    let toy = Toy::of(&chain, &[100], &[]);
    assert!(matches!(
        analyze(&toy, &Limits::default().with_budget(100)),
        Err(SearchError::OverBudget { budget: 100, .. })
    ));
    assert_eq!(analyze(&toy, &Limits::default().with_budget(101)).unwrap().report().supervisor.states, 101);
}
