//! What must hold whichever supervisor, kind of plant, goal and dispatcher meet.

use std::collections::BTreeMap;

use llp_tower::analysis::Ending;
use llp_tower::problem::{Request, Run, State, Status, Step, Target, World};
use llp_tower::supervisor::Subject;
use llp_tower::{Event, Goal, Limits, Plant};
use tempfile::TempDir;

use super::random_problems::{Case, HORIZON, Kind, cases, link_to, steps};
use super::{file, run};

/// Whether a breach comes within so many `events` whichever moves are made, straight from the definition.
fn is_breach_forced(world: &World, state: &State, events: usize) -> bool {
    if !world.is_legal(state) || events == 0 {
        return !world.is_legal(state);
    }
    let alphabet = world.alphabet();
    let (moves, others): (Vec<_>, Vec<_>) =
        steps(world, state).into_iter().partition(|step| alphabet.is_controllable(step.0));
    let is_certain = |step: &(Event, State)| world.goal() == Goal::Nonblocking || !alphabet.is_optional(step.0);
    let must_move = !others.iter().any(is_certain) && !world.is_marked(state) && !moves.is_empty();
    let loses = |(_, target): &(Event, State)| is_breach_forced(world, target, events - 1);
    others.iter().any(loses) || (must_move && moves.iter().all(loses))
}

/// Checks the reason for each verdict that `run` gives now, and returns how many claims of a forced breach it met.
fn check_sentences(world: &World, run: &mut Run, text: &str) -> u32 {
    let (state, decision) = (run.state().clone(), run.decide().unwrap().clone());
    let active = steps(world, &state).into_iter().filter(|&(event, _)| world.alphabet().is_controllable(event));
    let mut claims = 0;
    for (subject, target) in
        active.map(|(event, target)| (Subject::Event(event), target)).chain([(Subject::Position, state.clone())])
    {
        let why = run.why(subject).unwrap();
        let context = format!("{}\n{text}", why.sentence);
        if let Some(line) = &why.line {
            let follow = |at: State, event: &Event| {
                steps(world, &at).into_iter().find(|step| step.0 == *event).map(|step| step.1)
            };
            let end = line.events.iter().try_fold(state.clone(), follow).unwrap_or_else(|| panic!("{context}"));
            assert_eq!(!world.is_legal(&end), line.ending == Ending::Illegal, "{context}");
            assert!(line.ending != Ending::DeadEnd || !world.is_marked(&end), "{context}");
        }
        let is_about_another = why.sentence.contains("is not accepted") || why.sentence.contains("may ");
        for claim in [", a breach can be forced within ", " can force a breach within "] {
            if let Some((_, rest)) = why.sentence.split_once(claim).filter(|_| !is_about_another) {
                let events = rest.split(' ').next().unwrap().parse().unwrap();
                assert!(events > 12 || is_breach_forced(world, &target, events), "{context}");
                claims += 1;
            }
        }
        if why.sentence.contains("outrank") {
            assert!(decision.enabled.iter().any(|&event| world.alphabet().is_controllable(event)), "{context}");
        }
    }
    claims
}

#[test]
fn every_picture_marks_the_first_moves_as_its_supervisor_decides() {
    let mut marks: BTreeMap<&str, [u32; 2]> = BTreeMap::new();
    for Case { algorithm, text, problem, .. } in cases() {
        let (world, limits) = (problem.plant(), Limits::default());
        let (mut run, mut unasked) = (problem.run(&limits).unwrap(), problem.run(&limits).unwrap());
        for _ in 0..12 {
            let decision = run.decide().unwrap().clone();
            let moves = steps(world, run.state())
                .into_iter()
                .map(|step| step.0)
                .filter(|&event| world.alphabet().is_controllable(event));
            let Some(picture) = run.picture().unwrap() else {
                // Plain lookahead's picture is the whole tree, which has tests of its own. The learner can fall back to it.
                assert!(["tree", "recursive", "vlp", "black_box"].contains(&algorithm), "{text}");
                break;
            };
            for event in moves.filter(|_| world.is_legal(run.state())) {
                assert_eq!(picture.enables(event), Some(decision.enables(event)), "{text}\n{picture:?}");
                marks.entry(algorithm).or_default()[usize::from(decision.enables(event))] += 1;
            }
            assert_eq!(play(&mut run, 1), play(&mut unasked, 1), "{text}");
        }
    }
    assert!(marks.len() == 11 && marks.values().flatten().all(|&count| count > 0), "{marks:?}");
}

fn play(run: &mut Run, ticks: usize) -> Vec<(Status, Step)> {
    (0..ticks).map(|_| run.tick().map(|tick| (tick.status, tick.step)).unwrap()).collect()
}

#[test]
fn a_run_replays_from_a_file_and_a_link_reads_back_from_an_export_and_is_truly_explained() {
    let (folder, limits) = (TempDir::new().unwrap(), &Limits::default());
    let (mut met, mut claims) = (BTreeMap::<_, u32>::new(), 0);
    for Case { kind, algorithm, text, problem } in cases() {
        *met.entry((kind, algorithm)).or_default() += 1;
        let mut run = problem.record(limits).unwrap();
        let mut ticks = Vec::new();
        for _ in 0..12 {
            if problem.plant().is_legal(run.state()) {
                claims += check_sentences(problem.plant(), &mut run, &text);
            }
            ticks.extend(play(&mut run, 1));
        }

        let saved = folder.path().join("run.ron");
        problem.save(&run, &saved).unwrap();
        let totals =
            |tally: &llp_tower::problem::Tally| (tally.breaches, tally.actions, tally.forbidden_strings, tally.reward);
        for request in [Request::named(&saved), Request::named(link_to(&std::fs::read(&saved).unwrap()))] {
            let replay = request.open().unwrap().replay(limits).unwrap().unwrap();
            assert_eq!((replay.first_difference, totals(&replay.tally)), (None, totals(run.tally())), "{text}");
        }

        let (files, _) = problem.export(Target::Ron, folder.path(), &Limits::default().with_budget(300)).unwrap();
        let read_back = Request::named(&files[0]).open().unwrap();
        assert_eq!(play(&mut read_back.run(limits).unwrap(), 12), ticks, "{text}");
    }
    // Only `ell`, `decentralised` and `fault_tolerant` refuse whole kinds of plant.
    assert!(met.len() >= 100 && claims > 200, "{} pairs, {claims} claims", met.len());
}

#[test]
fn risk_agrees_with_the_frequency_over_runs() {
    const RUNS: u32 = 150;
    let (limits, mut uncertain) = (&Limits::default(), 0);
    for Case { text, mut problem, .. } in cases().filter(|case| case.kind != Kind::Airspace).step_by(2) {
        let risk = problem.run(limits).unwrap().assess_risk().unwrap();
        let runs = if risk.chance > 0.0 && risk.chance < 1.0 { RUNS } else { 10 };
        let mut breaches = 0;
        for seed in 0..runs {
            problem.set_seed(seed.into());
            let mut run = problem.run(limits).unwrap();
            play(&mut run, HORIZON);
            breaches += u32::from(run.tally().breaches > 0);
        }
        let (mean, variance) = (risk.chance * f64::from(runs), risk.chance * (1.0 - risk.chance) * f64::from(runs));
        let slack = if runs == RUNS { 4.0 * variance.sqrt() + 2.0 } else { 0.0 };
        assert!((f64::from(breaches) - mean).abs() <= slack, "{breaches} of {runs}, against {risk:?}\n{text}");
        uncertain += u32::from(runs == RUNS);
    }
    assert!(uncertain > 60, "{uncertain}");
}

#[test]
fn a_flag_that_is_said_to_be_ignored_has_no_effect_and_any_other_can_have_one() {
    #[rustfmt::skip]
    const FLAGS: [&str; 12] = [
        "--arrivals 0.1", "--departures 0.9", "--rate 0.9", "--traffic adversarial", "--horizon 1", "--learning-rate 1",
        "--discount 0.01", "--penalty 0", "--waiting-cost 5", "--window 5", "--attitude conservative", "--seed 7777",
    ];
    let folder = TempDir::new().unwrap();
    // For each flag, how often it was warned of, and how often it changed the totals.
    let mut counts = BTreeMap::<_, [u32; 2]>::new();
    for Case { algorithm, text, .. } in cases().step_by(5) {
        let line = format!("run {} --ticks 40 --json", file(&folder, "case.ron", &text));
        let plain = run(&line).out;
        // An attitude or a window turns `offline` into another supervisor.
        for flag in FLAGS
            .iter()
            .filter(|flag| algorithm != "offline" || !["--window 5", "--attitude conservative"].contains(flag))
        {
            let flagged = run(&format!("{line} {flag}"));
            assert_eq!(flagged.code, Some(0), "{flag}: {}\n{text}", flagged.err);
            let (is_ignored, has_an_effect) =
                (flagged.err.contains("ignored") && !flagged.err.contains("except"), flagged.out != plain);
            assert!(!(is_ignored && has_an_effect), "{flag}: {}\n{text}", flagged.err);
            let [warned, effective] = counts.entry(*flag).or_default();
            *warned += u32::from(is_ignored);
            *effective += u32::from(has_an_effect);
        }
    }
    for (flag, [warned, effective]) in counts {
        let is_always_heeded =
            ["--traffic", "--penalty", "--waiting-cost", "--seed"].iter().any(|name| flag.starts_with(name));
        assert!(effective > 0 && (warned == 0) == is_always_heeded, "{flag}: {warned} warnings, {effective} effects");
    }
}
