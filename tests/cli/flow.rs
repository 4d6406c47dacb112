//! Dispatchers, rewards, chances, and plants that change.

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::{answer, file, run};

const ORBITAL: &str = "amended --set max_aircraft=3 --goal orbital --window 12 --dispatcher fair";

/// A machine that works until it stops by itself, with `more` in its scenario.
fn machine(folder: &TempDir, more: &str) -> String {
    let automata = r#"[(name: "M", marked: ["idle"], transitions: [("idle", "go", "busy"), ("busy", "stop", "idle")]),
        (name: "Lamp", marked: ["off"], transitions: [("off", "blink", "off")])]"#;
    file(folder, "machine.ron", &format!(r#"(controllable: ["go", "blink"], {more} automata: {automata})"#))
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn under_the_orbital_goal_fair_keeps_everyone_moving() {
    let folder = TempDir::new().unwrap();
    let crowded =
        file(&folder, "c.ron", r#"(trace: "~rho3 rho3 ~rho4 rho4 ~delta1", traffic: (arrivals: 0, departures: 0))"#);
    for (problem, flights) in
        [(format!("{ORBITAL} --traffic adversarial"), 10_000.0), (ORBITAL.replace("amended", &crowded), 3.0)]
    {
        let tally = answer(&format!("run {problem} --ticks 100000"));
        for trouble in ["run_time_errors", "ticks_holding", "gridlocks", "breaches"] {
            assert_eq!(tally[trouble], 0, "{trouble} in {problem}");
        }
        assert!(number(&tally["longest_wait"]) <= 110.0 && number(&tally["flights"]) >= flights, "{tally}");
    }
}

#[test]
fn reward_and_longest_wait_add_up() {
    let folder = TempDir::new().unwrap();
    let problem =
        machine(&folder, r#"rewards: {"go": -1, "stop": 5, "blink": -9}, chances: {"stop": 1}, waiting_cost: 0.5,"#);
    let tally = answer(&format!("run {problem} --dispatcher expected --ticks 10"));
    assert_eq!([&tally["reward"], &tally["longest_wait"]], [&json!(5.0 * (5.0 - 1.0 - 0.5)), &json!(1)]);
    let tally = answer(&format!("run {problem} --dispatcher expected --ticks 10 --chance stop=0 --reward go=100"));
    assert_eq!([&tally["reward"], &tally["longest_wait"]], [&json!(100.0 - 9.0 * 9.5), &json!(9)]);
}

#[test]
fn bad_rewards_and_chances_are_refused_by_name() {
    let folder = TempDir::new().unwrap();
    for (field, words) in [
        (r#"rewards: {"go": "lots"}"#, "`go` needs a number"),
        (r#"rewards: {"go": NaN}"#, "`go` needs a number"),
        (r#"rewards: {"go": inf}"#, "`go` needs a number"),
        (r#"rewards: {"go": 1, "go": 2}"#, "`go` is given twice"),
        (r#"rewards: {"og": 1}"#, "`og`"),
        (r#"chances: {"stop": -0.1}"#, "`stop` needs a chance from 0 to 1"),
        (r#"chances: {"stop": NaN}"#, "`stop` needs a chance from 0 to 1"),
        (r#"chances: {"go": 0.5}"#, "`go` is controllable"),
        (r#"chances: {"halt": 0.5}"#, "`halt`"),
        ("discount: 1.5", "`discount`"),
        ("penalty: NaN", "`penalty`"),
        ("horizon: 0", "`horizon`"),
        ("learning_rate: 0", "`learning_rate`"),
        (r#"changes: [(add: ["Crane"], at: 3)]"#, "`Crane`"),
        (r#"changes: [(drop: ["M"], chance: -1)]"#, "change 1"),
    ] {
        let outcome = run(&format!("run {}", machine(&folder, &format!("{field},"))));
        assert!(
            outcome.code == Some(2) && outcome.err.contains(words) && outcome.err.contains("machine.ron"),
            "{field}: {}",
            outcome.err
        );
    }
    for (flag, words) in [("--reward eta=x", "`eta`"), ("--chance ~rho1=-1", "`~rho1`"), ("--reward zeta=1", "`zeta`")]
    {
        let outcome = run(&format!("run modified {flag}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(words), "{flag}: {}", outcome.err);
    }
}

#[test]
fn a_change_is_made_on_its_tick_and_is_saved_and_replayed() {
    let folder = TempDir::new().unwrap();
    let changes = r#"absent: ["M", "Lamp"], changes: [(add: ["Lamp"], at: 10), (drop: ["Lamp"], at: 30)],"#;
    let (problem, saved) = (machine(&folder, changes), folder.path().join("run.ron").display().to_string());
    for algorithm in ["vlp", "tree", "recursive", "vlp-s", "offline", "vlp-po"] {
        let tally = answer(&format!("run {problem} --algorithm {algorithm} --ticks 50 --record {saved}"));
        assert_eq!(tally["actions"], 19, "the lamp blinks on ticks 11 to 29 under {algorithm}");
        let replayed = run(&format!("run --replay {saved} --json"));
        assert_eq!((replayed.answers().remove(0), &*replayed.err), (tally, ""));
    }
    let tally = answer(&format!("run workshop --dispatcher learning --ticks 500 --record {saved}"));
    assert_eq!(answer(&format!("run --replay {saved}")), tally);
    assert!(std::fs::read_to_string(saved).unwrap().matches("Change(").count() > 20);
}

#[test]
fn the_probabilities_in_a_file_count_once_a_dispatcher_is_named() {
    let folder = TempDir::new().unwrap();
    let coin = file(&folder, "coin.fsm", "1\n\ns\t1\t2\nheads\ts\tuc\to\t0.9\ntails\ts\tuc\to\t0.1\n");
    let heads = |flags: &str| run(&format!("run --plant {coin} --reward heads=1 --ticks 4000 --json {flags}"));
    let (named, unnamed) = (heads("--dispatcher urgent"), heads(""));
    assert!((number(&named.answers()[0]["reward"]) - 3600.0).abs() < 100.0 && !named.err.contains("--dispatcher"));
    assert!((number(&unnamed.answers()[0]["reward"]) - 1000.0).abs() < 120.0 && unnamed.err.contains("--dispatcher"));
}

#[test]
fn expected_closes_in_on_the_optimum() {
    let value = |flags: &str| {
        let decision =
            answer(&format!("decide modified --set max_aircraft=2 --trace ~rho1·rho1 --values --discount 0.9 {flags}"));
        number(&decision["dispatcher"]["values"]["alpha"])
    };
    let optimum = value("--dispatcher optimum");
    let gaps = [4, 24, 25, 200].map(|h| (value(&format!("--dispatcher expected --horizon {h}")) - optimum).abs());
    assert!(gaps.is_sorted_by(|a, b| a > b) && gaps[2] > 0.8 * gaps[1] && gaps[3] < 1e-6, "{gaps:?}");
}

#[test]
fn a_sweep_sets_dispatchers_against_each_other() {
    let points = answer("sweep workshop --dispatchers expected,urgent --horizons 1,4 --seeds 1 --ticks 300");
    let described = |point: &Value| format!("{} {}", point["dispatcher"].as_str().unwrap(), point["horizon"]);
    assert_eq!(
        Vec::from_iter(points.as_array().unwrap().iter().map(described)),
        ["urgent null", "expected 1", "expected 4"]
    );
    let alone = answer("run workshop --horizon 4 --ticks 300");
    assert!((3.0 * number(&points[2]["reward"]) - number(&alone["reward"])).abs() < 1e-4);
}

#[test]
fn each_repair_gives_a_supervisor() {
    let problem =
        "amended --set max_aircraft=2 --set max_arrival_delay=0 --set exit_gap=12 --set max_departure_delay=0";
    let has_a_supervisor =
        |setting: &str| answer(&format!("analyze {problem} --set {setting}"))["supervisor_states"] != 0;
    let repairs = answer(&format!("analyze {problem} --repairs"))["repairs"]["working"].clone();
    assert!(!has_a_supervisor("max_aircraft=2"));
    assert!(repairs.as_array().unwrap().contains(&json!("max_departure_delay=1")), "{repairs}");
    assert!(repairs.as_array().unwrap().iter().all(|setting| has_a_supervisor(setting.as_str().unwrap())));
}
