//! Whatever goes wrong in a run shows in its totals.

use super::{answer, file, run};

#[test]
fn a_breach_counts_once_even_on_the_last_tick() {
    // Every other tick breaks the rule, and the ticks between start afresh.
    for (ticks, breaches) in [(1, 1), (2, 1), (3, 2), (10, 5)] {
        let totals = answer(&format!("run tests/faults/last-tick.ron --ticks {ticks}"));
        assert_eq!(totals["breaches"], breaches, "{ticks} ticks");
    }
}

#[test]
fn a_change_into_an_illegal_state_is_a_breach() {
    let folder = tempfile::tempdir().unwrap();
    let own_state = r#"(absent: ["Robot"], changes: [(add: ["Robot"], at: 1)], automata: [
        (name: "Clock", transitions: [("0", "tick", "0")]),
        (name: "Robot", forbidden: ["idle"], transitions: [("idle", "go", "busy")])])"#;
    for problem in ["tests/faults/change-into-forbidden.ron", &file(&folder, "own.ron", own_state)] {
        let refused = run(&format!("decide {problem} --trace +Robot"));
        assert_eq!(refused.code, Some(2));
        assert!(refused.err.contains("is illegal: Robot joins, which puts"), "{}", refused.err);
        assert_eq!(answer(&format!("run {problem} --ticks 2"))["breaches"], 1);
    }
}

#[test]
fn forbidden_strings_are_counted_under_any_supervisor() {
    assert_eq!(answer("run monitor --window 1 --ticks 300")["forbidden_strings"], 11);
    assert!(run("run monitor --window 1 --ticks 300").out.contains("11  forbidden strings"));
    assert_eq!(answer("run monitor --ticks 300")["forbidden_strings"], 0);

    // Ten `u` in a row hold `u u u` eight times.
    let folder = tempfile::tempdir().unwrap();
    let text = r#"(strings: ["u u u"], traffic: (uncontrollable: 1.0),
        automata: [(name: "G", transitions: [("0", "u", "0")])])"#;
    let saved = folder.path().join("run.ron").display().to_string();
    let played = answer(&format!("run {} --ticks 10 --record {saved}", file(&folder, "loop.ron", text)));
    assert_eq!(played["forbidden_strings"], 8);
    assert_eq!(answer(&format!("run --replay {saved}"))["forbidden_strings"], 8);
}

#[test]
fn a_cornered_fallback_waits_while_an_uncontrollable_event_can_come() {
    let totals = answer("run tests/faults/cornered.ron --ticks 20");
    assert_eq!([&totals["ticks_in_error"], &totals["fallback_actions"], &totals["breaches"]], [20, 0, 0]);
}
