//! The short cuts for large plants change no answer.

use llp_tower::analysis::analyze;
use llp_tower::automata::{Automaton, Modular, Role, Tuple};
use llp_tower::supervisor::{Attitude, Supervisor, Tree, Vlp, VlpS, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Position};
use rand::seq::SliceRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::toy::{ATTITUDES, gist, window};

/// Each component has some events of its own, and some of its neighbour's. With `padding` the alphabet is large.
fn random(dice: &mut ChaCha8Rng, padding: usize) -> Modular {
    let component = |place: usize| {
        let (is_spec, states) = (place == 3, dice.random_range(2..=4));
        let mut automaton =
            Automaton::new(&place.to_string(), if is_spec { Role::Spec } else { Role::Plant }).initial("0").marked("0");
        let neighbour = (place + dice.random_range(1..3)) % 3;
        let own = [format!("a{place}"), format!("b{place}"), format!("u{place}")].into_iter().filter(|_| !is_spec);
        let borrowed = [
            format!("a{neighbour}"),
            format!("{}{neighbour}", if is_spec || dice.random_bool(0.2) { "u" } else { "b" }),
        ];
        for (event, source) in
            own.chain(borrowed).flat_map(|event| (0..states).map(move |source| (event.clone(), source)))
        {
            let is_move = !event.starts_with('u');
            automaton = automaton.event(&event, if is_move { Control::Controllable } else { Control::Uncontrollable });
            let target = if is_move || is_spec || source == 0 {
                dice.random_range(0..states)
            } else {
                dice.random_range(0..source)
            };
            if dice.random_bool(if is_spec {
                0.85
            } else if is_move || source > 0 {
                0.6
            } else {
                0.1
            }) {
                automaton = automaton.transition(&source.to_string(), &event, &target.to_string());
            }
        }
        automaton = (0..padding)
            .fold(automaton, |automaton, unused| automaton.event(&format!("x{unused}"), Control::Controllable));
        match dice.random_range(0..6) {
            0 => automaton.forbidden("3"),
            1 | 2 => automaton.marked("1"),
            _ => automaton,
        }
    };
    Modular::new((0..4).map(component)).unwrap()
}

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
        let (mut guided, mut blind) = (VlpS::with_memory_cap(cap), VlpS::with_memory_cap(cap));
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

/// What sets the first of three copies apart.
#[derive(Clone, Copy, PartialEq)]
enum Oddity {
    None,
    Marking,
    Forbidding,
    Control,
    Target,
    /// The specification that they share treats it differently.
    Treatment,
}

/// Three copies under one specification. Each lists its transitions in its own order, and so numbers its states.
fn copies(dice: &mut ChaCha8Rng, oddity: Oddity) -> Modular {
    let mut random_edges = |states: usize, share: f64| {
        let pairs = (0..states).flat_map(|source| ["a", "b", "u"].map(|kind| (source, kind)));
        let drawn = pairs.map(|(source, kind)| (source, kind, dice.random_range(0..states), dice.random_bool(share)));
        Vec::from_iter(drawn.filter(|edge| edge.3).map(|(source, kind, target, _)| (source, kind, target)))
    };
    let (mut edges, shared, odd_shared) = (random_edges(4, 0.55), random_edges(2, 0.9), random_edges(2, 0.9));
    let mut spec = Automaton::new("spec", Role::Spec).initial("0").marked("0");
    let mut automata = Vec::new();
    for place in 0..3 {
        let has = |this: Oddity| place == 0 && oddity == this;
        let mut copy = Automaton::new(&place.to_string(), Role::Plant);
        for kind in ["a", "b", "u"] {
            let is_move = kind == "a" || (kind == "b" && !has(Oddity::Control));
            let control = if is_move { Control::Controllable } else { Control::Uncontrollable };
            copy = copy.event(&format!("{kind}{place}"), control);
        }
        edges.shuffle(dice);
        for (order, &(source, kind, target)) in edges.iter().enumerate() {
            let target = if order == 0 && has(Oddity::Target) { (target + 1) % 4 } else { target };
            copy = copy.transition(&source.to_string(), &format!("{kind}{place}"), &target.to_string());
        }
        for &(source, kind, target) in if has(Oddity::Treatment) { &odd_shared } else { &shared } {
            spec = spec.transition(&source.to_string(), &format!("{kind}{place}"), &target.to_string());
        }
        copy = copy.initial("0").marked("0").marked(if has(Oddity::Marking) { "2" } else { "1" });
        automata.push(if has(Oddity::Forbidding) { copy.forbidden("3") } else { copy });
    }
    Modular::new(automata.into_iter().chain([spec])).unwrap()
}

#[test]
fn copies_and_near_copies_get_the_answers_of_the_full_search() {
    use Oddity::{Control, Forbidding, Marking, Target, Treatment};
    for oddity in [Oddity::None, Marking, Forbidding, Control, Target, Treatment] {
        let mut merged = 0;
        let verdicts = hold_on_demand_against_in_full(80, |dice| {
            let plant = copies(dice, oddity);
            merged += legal_states(&plant).into_iter().filter(|s| plant.representative(s.clone()) != *s).count();
            plant
        });
        assert!(merged > 300 && verdicts.iter().all(|&count| count > 200), "{merged}, {verdicts:?}");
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
