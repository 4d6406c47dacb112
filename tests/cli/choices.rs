//! Plants that choose an outcome, or a start.

use serde_json::json;
use tempfile::TempDir;

use super::{answer, file, run, supervisor_size};

const COIN: &str = r#"(controllable: ["toss", "gamble", "pick"], rewards: {"toss": 1}, automata: [
    (name: "Coin", marked: ["hand"], forbidden: ["drain"], transitions: [
        ("hand", "toss", "heads"), ("hand", "toss", "tails"), ("hand", "gamble", "heads"), ("hand", "gamble", "drain"),
        ("heads", "pick", "hand"), ("tails", "pick", "hand")])])"#;

const DOORS: &str = r#"(controllable: ["go"], variables: [(name: "n", range: (0, 9), initial: "n < 2")], automata: [
    (name: "Door", initial: ["trap", "hall"], marked: ["hall"], forbidden: ["pit"], transitions: [
        ("trap", "fall", "pit"), ("hall", "go", "room"), ("room", "back", "hall")])])"#;

#[test]
fn a_primed_variable_is_fixed_by_another_component_or_else_chosen_by_the_plant() {
    assert_eq!(supervisor_size("tests/faults/primed-bound.wmod"), [3, 2]);
    assert_eq!(supervisor_size("tests/faults/choice-of-value.wmod"), [4, 6]);
    let decision = answer("decide tests/faults/choice-of-value.wmod");
    assert_eq!(decision["enabled"], json!(["sense"]));
    assert_eq!(
        decision["outcomes"],
        json!([{"name": "sense#1", "result": "x = 0"}, {"name": "sense#2", "result": "x = 1"}])
    );
    let vague = run("decide tests/faults/choice-of-value.wmod --trace sense");
    assert!(vague.code == Some(2) && vague.err.contains("sense#2 (x = 1)"), "{}", vague.err);
}

#[test]
fn a_specification_can_not_choose_for_the_plant() {
    let folder = TempDir::new().unwrap();
    let text = r#"(variables: [(name: "x", range: (0, 3))], automata: [
        (name: "P", transitions: [("s", "u", "s", "x' >= 1")]), (name: "S", role: spec, transitions: [("s", "u", "s", "x' <= 2")])])"#;
    let problem = file(&folder, "m.ron", text);
    assert_eq!(supervisor_size(&problem), [0, 0]);
    let out = run(&format!("decide {problem} --explain")).out;
    assert!(out.contains("the guard `x' <= 2` of “S” is false") && out.contains("line: u#3"), "{out}");
}

#[test]
fn a_move_is_enabled_only_if_every_outcome_is_accepted() {
    let folder = TempDir::new().unwrap();
    let coin = file(&folder, "coin.ron", COIN);
    for algorithm in [
        "tree --window 4",
        "recursive --window 4",
        "vlp",
        "vlp-s",
        "offline",
        "vlp-po",
        "heymann-lin",
        "ushio",
        "rll",
        "gu",
        "decentralised",
    ] {
        let decision = answer(&format!("decide {coin} --algorithm {algorithm}"));
        assert_eq!(
            (&decision["enabled"], &decision["disabled"]),
            (&json!(["toss"]), &json!(["gamble"])),
            "{algorithm}"
        );
    }
    let why = &answer(&format!("decide {coin} --explain"))["explanations"][0];
    assert_eq!(why["line"], json!(["gamble", "gamble#2"]));
    assert!(why["sentence"].as_str().unwrap().contains("enters its forbidden state drain"), "{why}");
    for trace in ["toss·toss#2", "toss#2"] {
        assert_eq!(answer(&format!("decide {coin} --trace {trace}"))["enabled"], json!(["pick"]));
    }
}

#[test]
fn traffic_draws_the_outcomes_evenly_and_a_saved_run_keeps_them() {
    let folder = TempDir::new().unwrap();
    let saved = folder.path().join("run.ron").display().to_string();
    // A round is a toss, its outcome and a pick, whatever the rate. It earns 1, and waits for one tick.
    let totals = answer(&format!("run {} --rate 0 --ticks 3000 --record {saved}", file(&folder, "coin.ron", COIN)));
    assert_eq!((&totals["actions"], &totals["reward"]), (&json!(2000), &json!(980.0)));
    assert!((440..560).contains(&std::fs::read_to_string(&saved).unwrap().matches("toss#2").count()));
    let replayed = run(&format!("run --replay {saved} --json"));
    assert_eq!((replayed.answers().remove(0), &*replayed.err), (totals, ""));
}

#[test]
fn determinising_hides_the_outcome() {
    let folder = TempDir::new().unwrap();
    let text = r#"(controllable: ["l", "r"], automata: [(name: "G", marked: ["0"], forbidden: ["bad"], transitions: [
        ("0", "u", "1"), ("0", "u", "2"), ("1", "l", "0"), ("1", "r", "bad"), ("2", "r", "0"), ("2", "l", "bad")])])"#;
    let problem = file(&folder, "m.ron", text);
    assert_eq!(supervisor_size(&problem), [3, 4]);
    assert_eq!(supervisor_size(&format!("{problem} --determinise")), [0, 0]);
    // Other tools get each outcome as an event.
    let out = folder.path().display();
    assert!(run(&format!("export {problem} --out {out}")).err.contains("each outcome"));
    assert_eq!(supervisor_size(&format!("--plant {out}/plant.gen --spec {out}/spec.gen")), [3, 4]);
}

#[test]
fn an_analysis_begins_from_every_start_and_a_run_from_the_first_that_is_accepted() {
    let folder = TempDir::new().unwrap();
    let doors = file(&folder, "doors.ron", DOORS);
    let report = answer(&format!("analyze {doors}"));
    assert_eq!([&report["starts"], &report["safe_starts"], &report["legal_states"]], [4, 2, 6]);
    assert_eq!(supervisor_size(&doors), [4, 4]);
    assert_eq!(answer(&format!("analyze {doors} --supervisor-only"))["supervisor_states"], 4);
    assert_eq!(supervisor_size(&format!("{doors} --start n==1")), [2, 2]);

    for flags in ["", "--algorithm vlp-po"] {
        let guessed = run(&format!("decide {doors} {flags}"));
        assert!(
            guessed.err.contains("4 initial states") && guessed.err.contains("Door in hall, n = 0"),
            "{}",
            guessed.err
        );
    }
    let picked = run(&format!("decide {doors} --start n==1&Door==trap --json"));
    assert_eq!((&picked.answers()[0]["status"], &*picked.err), (&json!("starting_error"), ""));
    assert!(run(&format!("decide {doors} --start n==5")).err.contains("no initial state meets `n==5`"));

    let saved = folder.path().join("run.ron").display().to_string();
    let totals = answer(&format!("run {doors} --ticks 50 --record {saved}"));
    assert_eq!((answer(&format!("run --replay {saved}")), &totals["breaches"]), (totals.clone(), &json!(0)));
}

#[test]
fn too_many_outcomes_are_refused_with_the_limit_and_any_number_of_starts_opens() {
    let folder = TempDir::new().unwrap();
    let wide = |high: u32| {
        let text = format!(
            r#"(variables: [(name: "x", range: (0, {high}))], automata: [(name: "P", transitions: [("s", "u", "s", "x' >= 0")])])"#
        );
        run(&format!("decide {} --window 1", file(&folder, "m.ron", &text)))
    };
    assert_eq!(wide(3999).code, Some(0));
    assert!(
        wide(4000)
            .err
            .contains("m.ron: at the start, on the event `u`, there are too many outcomes: the limit is 4,000")
    );

    let text = r#"(sizes: {"n": 40}, automata: [(name: "B{i}", each: "n", initial: ["lo", "hi"])])"#;
    let bits = file(&folder, "bits.ron", text);
    assert_eq!(answer(&format!("analyze {bits}"))["starts"], 1_u64 << 40);
    assert_eq!(answer(&format!("decide {bits}"))["error"], false);
    let pinned = Vec::from_iter((3..=40).rev().map(|i| format!("B{i}==hi"))).join("&");
    assert_eq!(answer(&format!("analyze {bits} --start {pinned}"))["starts"], 4);
}
