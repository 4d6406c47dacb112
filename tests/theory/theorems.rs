//! Theorems 1 to 12 on trim problems. Each test counts the cases in which its premises held, so none passes emptily.

use llp_tower::supervisor::Attitude::{self, Conservative, Optimistic};

use crate::brute::{self, Policy, equals_supremal, is_sublanguage};
use crate::toy::{Toy, toys};

const PLANTS: u64 = 3000;
const WINDOWS: std::ops::RangeInclusive<u32> = 1..=5;

fn policy(toy: &Toy, attitude: Attitude, n: u32) -> Policy {
    brute::enabled(&toy.policy(attitude, n))
}

fn errs_in_closed_loop(toy: &Toy, attitude: Attitude, n: u32) -> bool {
    let decisions = toy.policy(attitude, n);
    brute::closed_loop(toy, &brute::enabled(&decisions)).iter().any(|&state| decisions[state].error.is_some())
}

fn starts(toy: &Toy, n: u32) -> bool {
    toy.policy(Conservative, n)[0].error.is_none()
}

/// `conclusion` is `None` where the premises fail.
fn holds(shape: fn(Toy) -> Toy, conclusion: impl Fn(&Toy, u32) -> Option<bool>) {
    let mut premises_held = 0;
    for toy in toys(PLANTS).map(|(toy, _)| shape(toy)).filter(|toy| toy.legal[0]) {
        for n in WINDOWS {
            let verdict = conclusion(&toy, n);
            assert_ne!(verdict, Some(false), "N = {n} on {toy:?}");
            premises_held += u32::from(verdict.is_some());
        }
    }
    assert!(premises_held >= 300, "the premises held only {premises_held} times");
}

#[test]
fn theorem_1_the_optimistic_language_lies_between_supremal_and_infimal() {
    holds(Toy::trimmed, |toy, n| {
        let (optimistic, kept) = (policy(toy, Optimistic, n), brute::supremal(toy));
        let above = !kept[0] || is_sublanguage(toy, &brute::staying_in(toy, &kept), &optimistic);
        Some(above && is_sublanguage(toy, &optimistic, &brute::staying_in(toy, &brute::closure(toy))))
    });
}

#[test]
fn theorem_2_the_optimistic_language_shrinks_as_n_grows() {
    holds(Toy::trimmed, |toy, n| {
        Some(is_sublanguage(toy, &policy(toy, Optimistic, n + 1), &policy(toy, Optimistic, n)))
    });
}

#[test]
fn theorem_3_a_valid_optimistic_supervisor_has_no_run_time_error() {
    holds(Toy::trimmed, |toy, n| {
        equals_supremal(toy, &policy(toy, Optimistic, n)).then(|| !errs_in_closed_loop(toy, Optimistic, n))
    });
}

#[test]
fn theorem_4_the_conservative_language_is_within_the_supremal_just_when_that_is_not_empty() {
    holds(Toy::trimmed, |toy, n| {
        let kept = brute::supremal(toy);
        Some(kept[0] == brute::closed_loop(toy, &policy(toy, Conservative, n)).iter().all(|&state| kept[state]))
    });
}

#[test]
fn theorem_5_the_conservative_language_grows_with_n() {
    holds(Toy::trimmed, |toy, n| {
        Some(is_sublanguage(toy, &policy(toy, Conservative, n), &policy(toy, Conservative, n + 1)))
    });
}

#[test]
fn theorem_6_a_conservative_supervisor_that_starts_never_errs() {
    holds(Toy::trimmed, |toy, n| starts(toy, n).then(|| !errs_in_closed_loop(toy, Conservative, n)));
}

#[test]
fn theorem_7_any_conservative_action_is_within_any_optimistic_one() {
    holds(Toy::trimmed, |toy, n| {
        let optimistic = policy(toy, Optimistic, n);
        let is_within = |m| {
            policy(toy, Conservative, m).iter().zip(&optimistic).all(|(few, many)| few.iter().all(|e| many.contains(e)))
        };
        Some(WINDOWS.into_iter().all(is_within))
    });
}

#[test]
fn theorem_8_any_conservative_language_is_within_any_optimistic_one() {
    holds(Toy::trimmed, |toy, n| {
        Some(
            WINDOWS
                .into_iter()
                .all(|m| is_sublanguage(toy, &policy(toy, Conservative, m), &policy(toy, Optimistic, n))),
        )
    });
}

#[test]
fn theorem_9_prefix_closed_optimistic() {
    for bound in [|m: brute::Measures| m.n_u_l.plus(1), |m: brute::Measures| m.n_u_k.plus(2)] {
        holds(Toy::prefix_closed, |toy, n| {
            (brute::supremal(toy)[0] && n >= bound(brute::measures(toy))?)
                .then(|| equals_supremal(toy, &policy(toy, Optimistic, n)))
        });
    }
}

/// As the tutorial words it, Theorem 9 fails here: K = {ε} is prefix-closed and N_u(L) = 1, but K↑ is empty.
#[test]
fn theorem_9_needs_a_supervisor_to_exist() {
    let toy = Toy::of(&[(0, "u", 1)], &[0], &[1]);
    assert_eq!(brute::measures(&toy).n_u_l.plus(1), Some(2));
    assert!(!equals_supremal(&toy, &policy(&toy, Optimistic, 2)));
}

#[test]
fn theorem_10_prefix_closed_conservative() {
    holds(Toy::prefix_closed, |toy, n| {
        (starts(toy, n) && n >= brute::measures(toy).n_u_k.plus(2)?)
            .then(|| equals_supremal(toy, &policy(toy, Conservative, n)))
    });
}

#[test]
fn theorem_11_general_optimistic() {
    holds(Toy::trimmed, |toy, n| {
        (brute::supremal(toy)[0] && n >= brute::measures(toy).n_mcfc.plus(1)?)
            .then(|| equals_supremal(toy, &policy(toy, Optimistic, n)))
    });
}

#[test]
fn theorem_12_general_conservative() {
    holds(Toy::trimmed, |toy, n| {
        let reaches_haven = brute::coreachable(toy, &toy.legal, |state| brute::is_haven(toy, state));
        let is_covered =
            brute::reachable(toy, [0], |_, _, target| toy.legal[target]).iter().all(|&state| reaches_haven[state]);
        (is_covered && starts(toy, n) && n >= brute::measures(toy).n_mcmc.plus(1)?)
            .then(|| equals_supremal(toy, &policy(toy, Conservative, n)))
    });
}
