//! The algorithms against one another.

use llp_tower::supervisor::{Attitude, ControlError, Cost, Recursive, Supervisor, Tree, Vlp, VlpS, Window};
use llp_tower::{Limits, Monitor, Position, SearchError};
use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::brute;
use crate::toy::{ATTITUDES, Toy, gist, toys, window};

/// One supervisor serves every plant, so stale records would show too.
fn vlp_equals_tree(mut vlp: Vlp<Toy>, plants: u64) {
    for (toy, mut dice) in toys(plants) {
        for _ in 0..16 {
            let (state, n) = (dice.random_range(toy.states()), dice.random_range(1..=6));
            let attitude = *ATTITUDES.choose(&mut dice).unwrap();
            let (fast, literal) = (
                toy.decide(&mut vlp, state, attitude, window(n)),
                toy.decide(&mut Tree::default(), state, attitude, window(n)),
            );
            assert_eq!(
                (gist(&fast), fast.disabled),
                (gist(&literal), literal.disabled),
                "{toy:?} {state} {attitude} {n}"
            );
            let levels = dice.random_range(0..=7);
            assert_eq!(
                vlp.cost(&toy, &state, levels, &Limits::default()).unwrap(),
                brute::cost(&toy, state, levels),
                "{toy:?}"
            );
        }
    }
}

#[test]
fn vlp_equals_tree_with_records_reused_across_states_windows_and_attitudes() {
    vlp_equals_tree(Vlp::default(), 2000);
}

#[test]
fn eviction_changes_no_answer() {
    vlp_equals_tree(Vlp::with_memory_cap(1), 600);
    let ring: Vec<_> = (0..50).map(|state| (state, "a", (state + 1) % 50)).collect();
    let (toy, mut vlp) = (Toy::of(&ring, &[], &[]), Vlp::with_memory_cap(1));
    toy.decide(&mut vlp, 0, Attitude::Optimistic, window(40));
    assert!(vlp.records() <= 4, "the cap must bite, or the test above shows nothing");
}

#[test]
fn recursive_equals_tree_along_whole_runs() {
    let mut recursive = Recursive::default();
    let (mut examined, mut reused) = (0, 0);
    for (toy, mut dice) in toys(1500) {
        let (mut state, mut attitude, mut n) = (0, Attitude::Optimistic, 3);
        for _ in 0..20 {
            if dice.random_bool(0.15) {
                (attitude, n) = (*ATTITUDES.choose(&mut dice).unwrap(), dice.random_range(1..=5));
            }
            let decision = toy.decide(&mut recursive, state, attitude, window(n));
            assert_eq!(
                gist(&decision),
                gist(&toy.decide(&mut Tree::default(), state, attitude, window(n))),
                "{toy:?} {state} {attitude} {n}"
            );
            (examined, reused) = (examined + decision.work.examined, reused + decision.work.reused);
            state = toy.edges[state]
                .choose(&mut dice)
                .filter(|&&(_, target)| toy.legal[target])
                .map_or(0, |&(_, target)| target);
        }
    }
    assert!(reused * 10 > examined, "the last tree and the early exits should save work: {reused} of {examined}");
}

#[test]
fn an_all_zero_layer_does_not_hide_an_earlier_illegal_node() {
    let toy = Toy::of(&[(0, "a", 1), (1, "u", 2), (1, "b", 3), (3, "b", 3)], &[0, 1, 3], &[2]);
    assert_eq!(toy.decide(&mut Recursive::default(), 0, Attitude::Optimistic, window(5)).disabled, [toy.event("a")]);
}

#[test]
fn vlp_s_lies_between_llp_and_the_offline_supervisor() {
    let mut strictly = [0; 4];
    for (toy, mut dice) in toys(3000) {
        let kept = brute::supremal(&toy);
        let offline = brute::staying_in(&toy, &kept);
        let (mut llp, mut learning, mut unbounded) = (Vlp::default(), VlpS::default(), VlpS::default());
        for _ in 0..6 {
            let (state, n) = (dice.random_range(toy.states()), window(dice.random_range(1..=3)));
            let exact = (offline[state].clone(), !kept[state]);
            for attitude in ATTITUDES {
                assert_eq!(gist(&toy.decide(&mut unbounded, state, attitude, Window::UNBOUNDED)), exact, "{toy:?}");
            }
            for vlp_s in [&mut VlpS::default(), &mut learning] {
                let chain = [
                    gist(&toy.decide(&mut llp, state, Attitude::Conservative, n)),
                    gist(&toy.decide(vlp_s, state, Attitude::Conservative, n)),
                    exact.clone(),
                    gist(&toy.decide(vlp_s, state, Attitude::Optimistic, n)),
                    gist(&toy.decide(&mut llp, state, Attitude::Optimistic, n)),
                ];
                for (link, pair) in chain.windows(2).enumerate() {
                    assert!(
                        pair[0].0.iter().all(|event| pair[1].0.contains(event)) && pair[0].1 >= pair[1].1,
                        "{toy:?} {chain:?}"
                    );
                    strictly[link] += u32::from(pair[0] != pair[1]);
                }
            }
        }
    }
    assert!(strictly.iter().all(|&count| count > 100), "each inclusion should sometimes be strict: {strictly:?}");
}

#[test]
fn vlp_s_recognises_a_livelock_and_reuses_its_costs() {
    let toy = Toy::of(&[(0, "a", 1), (1, "b", 1)], &[0], &[]);
    assert_eq!(toy.decide(&mut Vlp::default(), 0, Attitude::Optimistic, window(500)).enabled, [toy.event("a")]);
    let mut vlp_s = VlpS::default();
    assert_eq!(toy.decide(&mut vlp_s, 0, Attitude::Optimistic, window(2)).enabled, []);
    assert_eq!(toy.decide(&mut vlp_s, 0, Attitude::Optimistic, window(2)).work.examined, 0);
}

#[test]
fn an_unbounded_window_is_exact_or_says_that_it_is_undecided() {
    let (mut settled, mut undecided) = (0, 0);
    for (toy, _) in toys(600) {
        let kept = brute::supremal(&toy);
        for attitude in ATTITUDES {
            let limits = Limits::default().with_budget(2000);
            let decision =
                Vlp::default().decide(&toy, &Position::start(&toy), attitude, Window::UNBOUNDED, &limits).unwrap();
            if let Some(reached) = decision.undecided_at {
                assert_eq!(gist(&decision), gist(&toy.decide(&mut Vlp::default(), 0, attitude, reached)));
                undecided += 1;
            } else {
                assert_eq!(gist(&decision), (brute::staying_in(&toy, &kept)[0].clone(), !kept[0]), "{toy:?}");
                settled += 1;
            }
        }
    }
    assert!(settled > 100 && undecided > 100, "{settled} settled, {undecided} undecided");
}

#[test]
fn only_the_empty_trace_has_a_starting_error() {
    let toy = Toy::of(&[(0, "a", 0), (0, "u", 1)], &[0], &[1]);
    let error = |position| {
        Vlp::default().decide(&toy, &position, Attitude::Optimistic, window(1), &Limits::default()).unwrap().error
    };
    assert_eq!(error(Position::start(&toy)), Some(ControlError::Starting));
    assert_eq!(error(Position::of_trace(&toy, &[toy.event("a")]).unwrap()), Some(ControlError::RunTime));
}

#[test]
fn a_refused_or_cancelled_search_leaves_the_supervisor_usable() {
    let toy = Toy::of(&[(0, "a", 0), (0, "b", 0), (0, "c", 0)], &[], &[]);
    let (start, deepest) = (Position::start(&toy), window(Window::MAX.into()));
    let refusal =
        Tree::default().decide(&toy, &start, Attitude::Optimistic, window(30), &Limits::default().with_budget(1000));
    assert_eq!(refusal.unwrap_err().to_string(), "the answer needs more than the budget of 1,000 tree nodes");

    let (mut vlp, monitor) = (Vlp::default(), Monitor::default());
    monitor.cancel();
    assert_eq!(
        vlp.decide(&toy, &start, Attitude::Optimistic, deepest, &Limits::default().with_monitor(monitor)),
        Err(SearchError::Cancelled)
    );
    assert_eq!(vlp.cost(&toy, &0, Window::MAX, &Limits::default()), Ok(Cost::Undecided));
}
