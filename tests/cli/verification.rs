//! `verify`: each verdict, and each witness.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::product::{EVENTS, Machine, Product, Tuple};
use super::{answer, file, run};

const PROPERTIES: [&str; 4] = ["safe", "controllable", "nonblocking", "maximal"];

pub fn verdicts(report: &Value) -> [bool; 4] {
    PROPERTIES.map(|property| report[property]["holds"].as_bool().unwrap())
}

#[test]
fn each_kind_of_wrong_supervisor_fails_its_own_property() {
    for (name, failing, states) in [
        ("right", "", 3),
        ("guards", "", 9),
        ("unsafe", "safe", 4),
        ("uncontrollable", "controllable", 4),
        ("blocking", "nonblocking", 6),
        ("too-strict", "maximal", 3),
    ] {
        let command = format!("verify tests/faults/cif/verify-{name}.cif");
        let report = answer(&command);
        assert_eq!(
            (verdicts(&report), &report["closed_loop_states"]),
            (PROPERTIES.map(|own| own != failing), &json!(states)),
            "{name}"
        );
        let strict = run(&format!("{command} --strict"));
        assert_eq!(
            (strict.code, strict.err.contains("left out")),
            (Some(i32::from(!["", "maximal"].contains(&failing))), false),
            "{name}"
        );
    }
    let report = answer("verify tests/faults/reports/unsafe-supervisor.wmod");
    assert_eq!(report["safe"]["witness"], json!({ "trace": "enter_a", "event": "enter_b" }));
    assert!(report["safe"]["sentence"].as_str().unwrap().contains("Zone"));
}

#[test]
fn elsewhere_a_supervisor_is_left_out_unless_it_is_asked_for() {
    let model = "tests/faults/cif/verify-blocking.cif";
    assert!(run(&format!("analyze {model}")).err.contains("`Pan` is a supervisor, and is left out"));
    let folder = TempDir::new().unwrap();
    let counter =
        "plant P: controllable up; disc int[0..5] n; location: initial; marked; edge up when n < 5 do n := n + 1; end";
    for supervisor in [
        "supervisor invariant P.up needs P.n < 2;",
        "supervisor invariant P.n <= 2;",
        "supervisor S: disc int[0..2] seen; disc bool any_value in any; location: initial not any_value; marked; edge P.up when seen < 2 do seen := seen + 1; end",
    ] {
        let model = file(&folder, "m.cif", &format!("{counter} {supervisor}"));
        assert_eq!(answer(&format!("analyze {model}"))["supervisor_states"], 6, "{supervisor}");
        assert_eq!(answer(&format!("analyze {model} --with-supervisors"))["supervisor_states"], 3, "{supervisor}");
        let report = answer(&format!("verify {model}"));
        assert_eq!(
            (verdicts(&report), &report["closed_loop_states"]),
            ([true, true, true, false], &json!(3)),
            "{supervisor}"
        );
        assert_eq!(report["maximal"]["witness"]["trace"], "P.up P.up", "{supervisor}");
    }
}

/// Whether a property fails in a state of the closed loop, with this event if one is at fault.
type Fault<'a> = &'a dyn Fn(&Tuple, Option<usize>) -> bool;

#[test]
fn every_verdict_and_witness_is_that_of_a_brute_force() {
    let (folder, mut failures) = (TempDir::new().unwrap(), [0; 4]);
    for seed in 0..300 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let roles = [("P1", "plant"), ("P2", "plant"), ("R", "spec"), ("S1", "supervisor"), ("S2", "supervisor")];
        let count = dice.random_range(3..=5);
        let all = Product(roles[..count].iter().map(|(name, role)| Machine::random(dice, name, role)).collect());
        let (problem, judge) =
            (all.only(|own| own.role != "supervisor"), if count == 3 { "spec" } else { "supervisor" });
        let (kept, closed_loop) = (problem.supervised(), all.reach(&all.start(), &|_| true));
        let is_kept = |state: &Tuple| kept.contains(&state[..3]);
        let is_refused = |state: &Tuple, event| all.allows("plant", state, event) && !all.allows(judge, state, event);
        let faults: [Fault; 4] = [
            &|state, event| {
                event.is_some_and(|event| {
                    all.allows("plant", state, event)
                        && all.allows(judge, state, event)
                        && !all.allows("spec", state, event)
                })
            },
            &|state, event| event.is_some_and(|event| event >= 3 && is_refused(state, event)),
            &|state, event| event.is_none() && !all.reach(state, &|_| true).keys().any(|own| all.is_marked(own)),
            &|state, event| {
                event.is_some_and(|event| {
                    is_refused(state, event)
                        && problem.step(&state[..3].to_vec(), event).is_some_and(|next| is_kept(&next))
                })
            },
        ];
        let (text, shared) = (all.ron(), all.reach(&all.start(), &is_kept));
        for engine in ["auto", "symbolic"] {
            let report = answer(&format!("verify {} --engine {engine}", file(&folder, "m.ron", &text)));
            assert_eq!(report["closed_loop_states"], closed_loop.len(), "{text}");
            for (index, (property, fault)) in PROPERTIES.into_iter().zip(faults).enumerate() {
                let states = if property == "maximal" { &shared } else { &closed_loop };
                let faulty =
                    states.iter().filter(|(state, _)| (0..5).map(Some).chain([None]).any(|event| fault(state, event)));
                let (nearest, witness) = (faulty.map(|(_, &distance)| distance).min(), &report[property]["witness"]);
                assert_eq!(report[property]["holds"], nearest.is_none(), "{property}, {engine}: {text}");
                let Some(nearest) = nearest else { continue };
                let event = |name: &str| EVENTS.iter().position(|&own| own == name).unwrap();
                let events =
                    |key: &str| Vec::from_iter(witness[key].as_str().unwrap_or("").split_whitespace().map(event));
                let along = |from: &Tuple, key| {
                    events(key).into_iter().fold(from.clone(), |state, event| all.step(&state, event).unwrap())
                };
                let end = along(&all.start(), "trace");
                assert!(events("trace").len() == nearest && states.contains_key(&end), "{property}, {engine}: {text}");
                assert!(fault(&end, witness["event"].as_str().map(event)), "{property}, {engine}: {text}");
                if let Some(name) = witness["supervisor"].as_str() {
                    let index = all.0.iter().position(|own| own.name == name && own.role == judge).unwrap();
                    assert_eq!(
                        all.0[index].step(end[index], event(witness["event"].as_str().unwrap())),
                        None,
                        "{text}"
                    );
                }
                if property == "nonblocking" {
                    let last = along(&end, "then");
                    let is_a_dead_end = (0..5).all(|event| all.step(&last, event).is_none());
                    assert!(along(&last, "loop") == last && is_a_dead_end == events("loop").is_empty(), "{text}");
                }
                failures[index] += 1;
            }
        }
    }
    assert!(failures.iter().all(|count| (40..560).contains(count)), "{failures:?}");
}

#[test]
fn an_exported_supervisor_passes_for_every_kind_of_plant() {
    let folder = TempDir::new().unwrap();
    let coin = r#"(controllable: ["toss"], automata: [(name: "Coin", marked: ["hand"], transitions:
        [("hand", "toss", "heads"), ("hand", "toss", "tails"), ("heads", "pick", "hand"), ("tails", "pick", "hand")])])"#;
    let net = r#"(uncontrollable: ["finish"], forbidden: ["done > 1"], net: (places: [(name: "idle", tokens: 3), (name: "busy"), (name: "done")],
        transitions: [(name: "start", takes: {"idle": 1}, gives: {"busy": 1}), (name: "finish", takes: {"busy": 1}, gives: {"done": 1}),
        (name: "clear", takes: {"done": 1}, gives: {"idle": 1})]))"#;
    let problems = [
        "small-factory".to_owned(),
        "amended --set max_aircraft=2".to_owned(),
        file(&folder, "coin.ron", coin),
        file(&folder, "net.ron", net),
    ];
    for (index, problem) in problems.iter().enumerate() {
        let states = &answer(&format!("analyze {problem}"))["supervisor_states"];
        // libFAUDES's format respells the name of an outcome.
        for format in ["gen", "ron"].into_iter().filter(|&format| format == "ron" || !problem.contains("coin")) {
            let out = folder.path().join(format!("{index}{format}")).display().to_string();
            assert_eq!(run(&format!("export {problem} --format {format} --out {out}")).code, Some(0));
            let report = answer(&format!("verify {problem} --supervisor {out}/supervisor.{format}"));
            assert_eq!((verdicts(&report), &report["closed_loop_states"]), ([true; 4], states), "{problem} {format}");
        }
    }
    // With no supervisor, nothing stops a second job from starting.
    assert_eq!(answer(&format!("verify {}", problems[3]))["safe"]["witness"]["event"], "finish");
}

#[test]
fn a_supervisor_that_is_empty_or_has_an_unknown_event_is_refused() {
    let folder = TempDir::new().unwrap();
    let empty = run(&format!("verify tests/samples/airlock.cif --supervisor {}", file(&folder, "empty.cif", "")));
    assert!(empty.code == Some(2) && empty.err.contains("empty.cif: there is no automaton"), "{}", empty.err);
    let supervisor = file(&folder, "s.ron", r#"(automata: [(name: "S", transitions: [("0", "strat1", "0")])])"#);
    let outcome = run(&format!("verify small-factory --supervisor {supervisor}"));
    assert!(outcome.code == Some(2) && outcome.err.contains("`strat1` is not an event"), "{}", outcome.err);
    assert!(
        run(&format!("analyze small-factory --supervisor {supervisor}")).err.contains("--supervisor is for `verify`")
    );
}
