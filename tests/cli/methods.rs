//! Methods do what they are for.

use super::{answer, file, run};

fn reward(line: &str) -> f64 {
    answer(&format!("run {line}"))["reward"].as_f64().unwrap()
}

#[test]
fn learning_finds_a_reward_that_lies_behind_moves_that_earn_nothing() {
    // `b c` earns 100 in two ticks, less 0.02 for one tick of waiting.
    assert!(reward("tests/faults/never-tries.ron") >= 0.8 * 49_990.0);

    // Here `b` must be made again, though it is known to earn nothing, before the last of three moves can be tried.
    let folder = tempfile::tempdir().unwrap();
    let text = r#"(controllable: ["a", "b", "c", "d", "e"], rewards: {"a": 1, "e": 100}, dispatcher: learning,
        automata: [(name: "G", marked: ["0"], transitions: [
            ("0", "a", "0"), ("0", "b", "1"), ("1", "c", "0"), ("1", "d", "0"), ("1", "e", "0")])])"#;
    let problem = file(&folder, "deeper.ron", text);
    for seed in 0..4 {
        assert!(reward(&format!("{problem} --seed {seed}")) >= 0.8 * 49_990.0, "seed {seed}");
    }
}

#[test]
fn learning_tries_a_move_that_lies_beyond_its_horizon() {
    let folder = tempfile::tempdir().unwrap();
    let saved = folder.path().join("run.ron");
    run(&format!("run workshop --dispatcher learning --ticks 300 --record {}", saved.display()));
    assert!(std::fs::read_to_string(saved).unwrap().contains("Dispatcher(\"lift\")"));
}

#[test]
fn a_move_that_only_a_faulty_plant_can_make_is_enabled_just_if_it_is_safe() {
    assert_eq!(answer("run tests/faults/fault-gridlock.ron")["gridlocks"], 0);

    let folder = tempfile::tempdir().unwrap();
    let text = r#"(controllable: ["c", "d", "h"], unobservable: ["f", "h"], algorithm: fault_tolerant,
        automata: [(name: "G", forbidden: ["bad"], transitions: [
            ("0", "f", "1"), ("1", "c", "0"), ("1", "d", "2"), ("2", "u", "bad"), ("1", "h", "3"), ("3", "c", "bad")])])"#;
    let decision = answer(&format!("decide {}", file(&folder, "three.ron", text)));
    assert_eq!(decision["disabled"], serde_json::json!(["d", "h"]));
}
