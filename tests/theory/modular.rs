//! Automata composed on the fly.

use std::collections::BTreeMap;

use llp_tower::automata::{Automaton, Modular, Role, Tuple};
use llp_tower::supervisor::{Attitude, Supervisor, Vlp};
use llp_tower::{Control, Limits, Plant, Position};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::toy::window;

/// By event and then by source, the target.
type Table = BTreeMap<String, Vec<Option<usize>>>;

fn machine(name: &str) -> Automaton {
    let (start, finish) = (format!("start {name}"), format!("finish {name}"));
    let machine = Automaton::new(name, Role::Plant).event(&start, Control::Controllable);
    machine.transition("idle", &start, "busy").transition("busy", &finish, "idle").initial("idle").marked("idle")
}

#[test]
fn components_come_and_go_during_a_run_and_no_stale_record_survives() {
    let mut plant = Modular::new([machine("A"), machine("B")]).unwrap();
    let mut vlp = Vlp::default();
    let mut enabled = |plant: &Modular, state: &Tuple| {
        let decision = vlp
            .decide(plant, &Position::at(state.clone()), Attitude::Optimistic, window(4), &Limits::default())
            .unwrap();
        decision.enabled.iter().map(|&event| plant.alphabet().name(event).to_owned()).collect::<Vec<_>>()
    };
    let state = Position::of_trace(&plant, &[plant.alphabet().find("start B").unwrap()]).unwrap().state().clone();
    assert_eq!(enabled(&plant, &state), ["start A", "finish B"]);

    let never = Automaton::new("never", Role::Spec).initial("0").marked("0").event("finish A", Control::Uncontrollable);
    let state = plant.add(never, &state).unwrap();
    assert_eq!(enabled(&plant, &state), ["finish B"]);

    let state = plant.remove("A", &state).unwrap();
    let state = plant.remove("never", &state).unwrap();
    let state = plant.add(machine("C"), &state).unwrap();
    assert_eq!(plant.describe(&state).collect::<Vec<_>>(), [("B", "busy"), ("C", "idle")]);
    assert_eq!(enabled(&plant, &state), ["finish B", "start C"]);

    assert!(plant.add(machine("C"), &state).unwrap_err().to_string().contains("already has"));
    assert!(plant.remove("A", &state).unwrap_err().to_string().contains("no component"));
}

#[test]
fn nondeterminism_and_a_missing_initial_state_are_refused_by_name() {
    let refusal = |automaton| Modular::new([automaton]).unwrap_err().to_string();
    assert_eq!(
        refusal(machine("M").transition("idle", "start M", "jammed")),
        "automaton `M`: it is nondeterministic: from state `idle`, event `start M` leads to both `busy` and `jammed`"
    );
    assert!(refusal(machine("M").initial("busy")).contains("both `idle` and `busy` are initial"));
    assert!(refusal(Automaton::new("M", Role::Plant).marked("0")).contains("no initial state"));
}

/// Up to 90 components and 140 events, so that states and event sets both spill past a word.
#[test]
fn random_products_step_like_the_definition() {
    let (mut breaches, mut steps) = (0, 0);
    for seed in 0..200 {
        let mut dice = ChaCha8Rng::seed_from_u64(seed);
        let count = *[2, 3, 90].choose(&mut dice).unwrap();
        let mut tables = Vec::new();
        let mut automata = Vec::new();
        for place in 0..count {
            let (role, size) = (if dice.random_bool(0.3) { Role::Spec } else { Role::Plant }, dice.random_range(1..6));
            let forbidden = dice.random_range(1..40);
            let mut automaton =
                Automaton::new(&format!("c{place}"), role).initial("0").forbidden(&forbidden.to_string());
            let mut table = Table::new();
            for _ in 0..3 {
                let targets = (0..size).map(|_| dice.random_bool(0.8).then(|| dice.random_range(0..size))).collect();
                table.insert(format!("e{}", dice.random_range(0..2 * count)), targets);
            }
            for (event, targets) in &table {
                automaton = automaton.event(event, Control::Controllable);
                for (source, target) in
                    targets.iter().enumerate().filter_map(|(source, target)| Some((source, (*target)?)))
                {
                    automaton = automaton.transition(&source.to_string(), event, &target.to_string());
                }
            }
            tables.push((role, forbidden, table));
            automata.push(automaton);
        }
        let plant = Modular::new(automata).unwrap();
        let (mut position, mut places) = (Position::start(&plant), vec![0; count]);
        for _ in 0..200 {
            let event = *plant.alphabet().events().collect::<Vec<_>>().choose(&mut dice).unwrap();
            let moved = |(&place, (_, _, table)): (&usize, &(_, _, Table))| {
                table.get(plant.alphabet().name(event)).map_or(Some(place), |targets| targets[place])
            };
            let targets: Vec<Option<usize>> = places.iter().zip(&tables).map(moved).collect();
            let is_active =
                targets.iter().zip(&tables).all(|(target, (role, ..))| target.is_some() || *role == Role::Spec);
            let is_legal = targets
                .iter()
                .zip(&tables)
                .all(|(target, (_, forbidden, _))| target.is_some_and(|target| target != *forbidden));
            let next = position.after(&plant, event);
            assert_eq!(next.as_ref().map(|next| plant.is_legal(next.state())), is_active.then_some(is_legal));
            breaches += u32::from(is_active && !is_legal);
            if let Some(next) = next.filter(|_| is_legal) {
                (position, places, steps) = (next, targets.into_iter().flatten().collect(), steps + 1);
                assert!(
                    plant
                        .describe(position.state())
                        .map(|(_, state)| state.parse::<usize>().unwrap())
                        .eq(places.iter().copied())
                );
            }
        }
    }
    assert!(breaches > 500 && steps > 5000, "{breaches} breaches, {steps} steps");
}
