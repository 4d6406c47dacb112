//! The modular window, and the estimate of a tree's size.

use super::toy::{Toy, world};
use crate::base::{Control, Limits, Plant, plant};
use crate::explain::count::count;
use crate::plants::automata::{Automaton, Role};
use crate::supervisors::registry::fact::Fact;
use crate::testing::dice;

/// `None` if there is no end to it.
fn longest_run<P: Plant>(plant: &P) -> Option<u32> {
    let mut states = indexmap::IndexSet::from([plant.start()]);
    for next in 0..16 {
        states
            .get_index(next)
            .cloned()
            .iter()
            .for_each(|state| plant.successors(state, |_, target| _ = states.insert(target)));
    }
    (0..20).find(|_| {
        let steps = states.iter().flat_map(|state| plant::steps(plant, state));
        states =
            steps.filter(|&(event, _)| !plant.alphabet().is_controllable(event)).map(|(_, target)| target).collect();
        states.is_empty()
    })
}

#[test]
fn a_product_s_longest_run_is_at_most_the_sum_of_its_plants() {
    let (mut bounded, mut less) = (0, 0);
    for seed in 0..1500 {
        let dice = &mut dice(seed);
        let [one, other] =
            ["P", "Q"].map(|name| Toy::random(dice, 4, [0.5, 0.2], false).automaton(name, Role::Plant, &[]));
        let apart = Automaton {
            events: other.events.iter().map(|(name, flags)| (name.to_uppercase(), *flags)).collect(),
            ..other.clone()
        };
        let [shared, disjoint] = [other, apart].map(|second| world([one.clone(), second]));
        let window = Fact::modular_window(&shared).unwrap().value;
        assert_eq!(window, longest_run(&disjoint).map(|run| run + 1), "seed {seed}");
        assert!(window.is_none_or(|window| longest_run(&shared).unwrap() < window));
        bounded += u32::from(window > Some(1));
        less += u32::from(window.is_some_and(|window| longest_run(&shared).unwrap() + 1 < window));
    }
    assert!(bounded > 200 && less > 100, "{bounded}, {less}");
    let machine = |i: u8| {
        let start = format!("start{i}");
        Automaton::new(&start, Role::Plant)
            .initial("0")
            .event(&start, Control::Controllable)
            .transition("0", &start, "1")
            .transition("1", &format!("finish{i}"), "0")
    };
    assert_eq!(Fact::modular_window(&world([1, 2, 3].map(machine))).unwrap().value, Some(4));
}

#[test]
fn the_estimate_of_a_tree_is_exact_at_constant_out_degree() {
    let plant = Toy::of(
        "0a1 0b2 0c3 1a4 1b5 1c6 2a7 2b8 2c0 3a0 3b0 3c0 4a0 4b0 4c0 5a0 5b0 5c0 6a0 6b0 6c0 7a0 7b0 7c0 8a0 8b0 8c0",
    )
    .world(&[]);
    let counted = |budget| count(&plant, (&plant.start(), 20), &[], budget, &Limits::default()).unwrap().0;
    assert_eq!((counted(100).nodes, counted(100).estimated()), (5_230_176_601, None));
    assert_eq!(counted(4).in_words(), "an estimated 5.2×10⁹ nodes");
}

#[test]
fn the_estimate_of_a_tree_that_grows_unevenly_is_only_a_power_of_ten() {
    // The levels hold 1, 1 and 3 nodes, and growth by 3 from the root on would give 5.2×10⁹.
    let plant = Toy::of("0a1 1a2 1b3 1c4 2a0 3a0 4a0").world(&[]);
    let (size, _) = count(&plant, (&plant.start(), 20), &[], 2, &Limits::default()).unwrap();
    assert_eq!(size.in_words(), "at least 5 nodes, and at a rough estimate 10¹⁰");
}
