//! Automata that choose, against a fixed point that knows nothing of how outcomes are represented.

use std::collections::BTreeSet;

use llp_tower::automata::{Automaton, Role};
use llp_tower::problem::{Algorithm, Model, Problem, SupervisorSettings};
use llp_tower::{Control, Limits};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

const STATES: u32 = 7;
const FORBIDDEN: u32 = STATES - 1;

/// Transitions on the moves `a` and `b`, and on the uncontrollable `u`. The even states are marked.
type Transitions = BTreeSet<(u32, char, u32)>;

/// The transitions that remain among the `kept` states: a move counts only if all of its targets are kept.
fn allowed(all: &Transitions, kept: &BTreeSet<u32>) -> Transitions {
    let stays = |source, event| all.iter().all(|&(s, e, target)| (s, e) != (source, event) || kept.contains(&target));
    all.iter().copied().filter(|&(source, event, _)| kept.contains(&source) && stays(source, event)).collect()
}

/// `states`, and all that they lead to along `arcs`.
fn closure(mut states: BTreeSet<u32>, arcs: &[(u32, u32)]) -> BTreeSet<u32> {
    for _ in 0..STATES {
        states.extend(Vec::from_iter(arcs.iter().filter(|(from, _)| states.contains(from)).map(|&(_, to)| to)));
    }
    states
}

fn supremal(all: &Transitions) -> BTreeSet<u32> {
    let mut kept = BTreeSet::from_iter(0..FORBIDDEN);
    for _ in 0..STATES {
        let allowed = allowed(all, &kept);
        let backward = Vec::from_iter(allowed.iter().map(|&(source, _, target)| (target, source)));
        let live = closure(kept.iter().copied().filter(|state| state % 2 == 0).collect(), &backward);
        let escapes = |state| all.iter().any(|step| (step.0, step.1) == (state, 'u') && !allowed.contains(step));
        kept.retain(|&state| live.contains(&state) && !escapes(state));
    }
    kept
}

#[test]
fn the_supervisor_of_a_plant_that_chooses_is_the_supremal_one() {
    let (limits, mut with_a_supervisor) = (&Limits::default(), 0);
    for seed in 0..400 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let mut transition = || {
            (dice.random_range(0..FORBIDDEN), ['a', 'b', 'u'][dice.random_range(0..3)], dice.random_range(0..STATES))
        };
        let all = Transitions::from_iter((0..16).map(|_| transition()));
        let mut automaton =
            Automaton::new("G", Role::Plant).initial("0").initial("1").forbidden(&FORBIDDEN.to_string());
        automaton = automaton
            .marked("0")
            .marked("2")
            .marked("4")
            .event("a", Control::Controllable)
            .event("b", Control::Controllable);
        for (source, event, target) in &all {
            automaton = automaton.transition(&source.to_string(), &event.to_string(), &target.to_string());
        }
        let mut problem = Problem::from_model(Model::of_automata([automaton])).unwrap();

        let kept = supremal(&all);
        let (allowed, starts) = (allowed(&all, &kept), &kept & &BTreeSet::from([0, 1]));
        let forward = Vec::from_iter(allowed.iter().map(|&(source, _, target)| (source, target)));
        let reached = closure(starts.clone(), &forward);
        let used = Vec::from_iter(allowed.iter().filter(|step| reached.contains(&step.0)));
        // Each move with several outcomes adds a state, and the transition into it.
        let by_event = used.chunk_by(|one, other| (one.0, one.1) == (other.0, other.1));
        let between = by_event.filter(|outcomes| outcomes.len() > 1 && outcomes[0].1 != 'u').count();
        let report = problem.analyze(limits).unwrap();
        let found = [report.safe_starts, report.supervisor.states as usize, report.supervisor.transitions as usize];
        assert_eq!(found, [starts.len(), reached.len() + between, used.len() + between], "seed {seed}");

        let Some(&start) = starts.first() else { continue };
        with_a_supervisor += 1;
        problem.set_supervisor(&SupervisorSettings::new(Algorithm::Offline)).unwrap();
        let mut run = problem.run(limits).unwrap();
        assert_eq!(problem.plant().state_name(run.state()), start.to_string(), "seed {seed}");
        let expected =
            BTreeSet::from_iter(allowed.iter().filter(|step| step.0 == start).map(|step| step.1.to_string()));
        let enabled = problem.plant().write_names(&run.decide().unwrap().enabled);
        assert_eq!(BTreeSet::from_iter(enabled.split_whitespace().map(str::to_owned)), expected, "seed {seed}");
    }
    assert!(with_a_supervisor > 150);
}
