//! The short cuts for large plants change no answer.

use llp_tower::analysis::analyze;
use llp_tower::automata::{Automaton, Modular, Role, Tuple};
use llp_tower::supervisor::{Attitude, Supervisor, Tree, Vlp, VlpS, Window};
use llp_tower::{Alphabet, Event, Limits, Plant, Position};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::products::{Oddity, copies, race, random};
use crate::toy::{ATTITUDES, gist, window};

/// The same plant with none of its short cuts.
struct Unguided<'a>(&'a Modular);

impl Plant for Unguided<'_> {
    type State = Tuple;

    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn start(&self) -> Tuple {
        self.0.start()
    }

    fn successors(&self, state: &Tuple, visit: impl FnMut(Event, Tuple)) {
        self.0.successors(state, visit);
    }

    fn is_legal(&self, state: &Tuple) -> bool {
        self.0.is_legal(state)
    }

    fn is_marked(&self, state: &Tuple) -> bool {
        self.0.is_marked(state)
    }
}

fn steps(plant: &Modular, state: &Tuple) -> Vec<(Event, Tuple)> {
    let mut steps = Vec::new();
    plant.successors(state, |event, target| steps.push((event, target)));
    steps
}

fn legal_states(plant: &Modular) -> Vec<Tuple> {
    let (mut states, mut next) = (indexmap::IndexSet::from([plant.start()]), 0);
    while let Some(state) = states.get_index(next) {
        states
            .extend(steps(plant, state).into_iter().map(|(_, target)| target).filter(|target| plant.is_legal(target)));
        next += 1;
    }
    states.into_iter().collect()
}

/// Returns how many of the states of `plants` were lost, and how many won.
fn hold_on_demand_against_in_full(seeds: u64, mut plants: impl FnMut(&mut ChaCha8Rng) -> Modular) -> [u32; 2] {
    let (limits, mut verdicts) = (&Limits::default(), [0; 2]);
    for seed in 0..seeds {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let plant = plants(dice);
        let (full, mut states) = (analyze(&Unguided(&plant), limits).unwrap(), legal_states(&plant));
        let is_won = |state: &Tuple| full.accepts(state) == Some(true);
        states.shuffle(dice);
        let cap = [0, 5, 1_000_000][seed as usize % 3];
        let (mut guided, mut blind) = (VlpS::with_max_states(cap), VlpS::with_max_states(cap));
        for state in states {
            let is_enabled = |(event, target): &(Event, Tuple)| {
                !plant.alphabet().is_controllable(*event) || (is_won(&state) && is_won(target))
            };
            let expected = (
                steps(&plant, &state).into_iter().filter(is_enabled).map(|(event, _)| event).collect(),
                !is_won(&state),
            );
            verdicts[usize::from(is_won(&state))] += 1;
            let (position, attitude) = (&Position::at(state), Attitude::Optimistic);
            assert_eq!(
                gist(&guided.decide(&plant, position, attitude, Window::UNBOUNDED, limits).unwrap()),
                expected,
                "seed {seed}"
            );
            assert_eq!(
                gist(&blind.decide(&Unguided(&plant), position, attitude, Window::UNBOUNDED, limits).unwrap()),
                expected,
                "seed {seed}"
            );
        }
    }
    verdicts
}

#[test]
fn on_demand_equals_in_full_in_any_order_with_any_memory_guided_or_not() {
    let verdicts = hold_on_demand_against_in_full(700, |dice| random(dice, 0));
    assert!(verdicts.iter().all(|&count| count > 3000), "{verdicts:?}");
}

#[test]
fn copies_and_near_copies_get_the_answers_of_the_full_search() {
    use Oddity::{Control, Forbidding, Marking, Target, Treatment};
    for oddity in [Oddity::None, Marking, Forbidding, Control, Target, Treatment] {
        let mut merged = 0;
        let verdicts = hold_on_demand_against_in_full(80, |dice| {
            let plant = copies(dice, oddity);
            merged += legal_states(&plant).into_iter().filter(|s| plant.representative(s) != *s).count();
            plant
        });
        assert!(merged > 300 && verdicts.iter().all(|&count| count > 200), "{merged}, {verdicts:?}");
    }
}

#[test]
fn following_only_the_events_that_may_come_first_changes_no_answer() {
    let mut narrowed = 0;
    let verdicts = hold_on_demand_against_in_full(4000, |dice| {
        let plant = race(dice);
        for state in legal_states(&plant) {
            let mut forced = Vec::from_iter(steps(&plant, &state).into_iter().map(|(event, _)| event));
            forced.retain(|&event| !plant.alphabet().is_controllable(event));
            let all = forced.len();
            plant.keep_earliest(&state, &mut forced);
            narrowed += u32::from(forced.len() < all);
        }
        plant
    });
    assert!(narrowed > 3000 && verdicts.iter().all(|&count| count > 5000), "{narrowed}, {verdicts:?}");
}

#[test]
fn a_race_is_lost_if_either_order_ends_unmarked() {
    for (good, bad) in [("u", "v"), ("v", "u")] {
        let once = |event| Automaton::new(event, Role::Plant).initial("0").transition("0", event, "1").marked("1");
        let last = Automaton::new("last", Role::Spec).initial("bad").marked("good");
        let last = ["good", "bad"]
            .into_iter()
            .fold(last, |last, source| last.transition(source, good, "good").transition(source, bad, "bad"));
        let plant = Modular::new([once("u"), once("v"), last]).unwrap();
        let (start, limits) = (&Position::start(&plant), &Limits::default());
        let decision = VlpS::default().decide(&plant, start, Attitude::Optimistic, Window::UNBOUNDED, limits).unwrap();
        assert!(decision.error.is_some(), "{bad} may come last");
    }
}

#[test]
fn twelve_copies_of_a_machine_cost_no_more_states_than_there_are_ways_to_count_them() {
    let machine = |place: usize| {
        let [start, fail, mend] = ["start", "fail", "mend"].map(|kind| format!("{kind}{place}"));
        let machine = Automaton::new(&place.to_string(), Role::Plant).initial("idle").marked("idle");
        machine.transition("idle", &start, "busy").transition("busy", &fail, "down").transition("down", &mend, "idle")
    };
    let plant = Modular::new((0..12).map(machine)).unwrap();
    let (start, limits) = (&Position::start(&plant), &Limits::default());
    let decision = VlpS::default().decide(&plant, start, Attitude::Optimistic, Window::UNBOUNDED, limits).unwrap();
    // Nothing is controllable, so all 3^12 states matter. Twelve things fall into three heaps in 14 * 13 / 2 ways.
    assert_eq!((decision.error, decision.work.examined), (None, 91));
}

#[test]
fn leaving_out_orders_that_can_not_matter_changes_no_cost() {
    let (limits, mut thinned) = (&Limits::default(), 0);
    for seed in 0..400 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let plant = random(dice, 0);
        let (mut quick, mut plain) = (Vlp::default(), Vlp::default());
        for state in legal_states(&plant) {
            let mut kept = 0;
            plant.deciding_successors(&state, |_, _| kept += 1);
            thinned += u32::from(
                kept < steps(&plant, &state)
                    .iter()
                    .filter(|(event, _)| !plant.alphabet().is_controllable(*event))
                    .count(),
            );
            for levels in [(); 3].map(|()| dice.random_range(1..12)) {
                assert_eq!(
                    quick.cost(&plant, &state, levels, limits),
                    plain.cost(&Unguided(&plant), &state, levels, limits),
                    "seed {seed}"
                );
            }
            let (position, attitude, n) =
                (&Position::at(state), ATTITUDES[dice.random_range(0..2)], window(dice.random_range(1..4)));
            let literal = Tree::default().decide(&plant, position, attitude, n, limits).unwrap();
            assert_eq!(gist(&quick.decide(&plant, position, attitude, n, limits).unwrap()), gist(&literal));
        }
    }
    assert!(thinned > 1000, "{thinned}");
}

#[test]
fn a_large_alphabet_has_the_same_active_events() {
    for seed in 0..200 {
        let [small, large] = [0, 80].map(|padding| random(&mut ChaCha8Rng::seed_from_u64(seed), padding));
        let named = |plant: &Modular, state: &Tuple| {
            Vec::from_iter(
                steps(plant, state)
                    .into_iter()
                    .map(|(event, target)| (plant.alphabet().name(event).to_owned(), target)),
            )
        };
        legal_states(&small).iter().for_each(|state| assert_eq!(named(&small, state), named(&large, state)));
    }
}
