//! Sentences claim no more than is true.

use super::{file, run};

#[test]
fn a_breach_is_said_to_be_forced_only_if_no_move_leads_to_a_dead_end_instead() {
    for supervisor in ["", "--attitude offline"] {
        let mixed = run(&format!("decide tests/faults/breach-or-dead-end.ron --explain {supervisor}")).out;
        assert!(mixed.contains("a breach or a dead end can be forced"), "{mixed}");
    }
    let folder = tempfile::tempdir().unwrap();
    let text = std::fs::read_to_string("tests/faults/breach-or-dead-end.ron").unwrap();
    for (from, to, claim) in
        [("\"stuck\"", "\"2\"", "a breach"), ("(\"2\", \"u\", \"bad\")", "(\"9\", \"u\", \"bad\")", "a dead end")]
    {
        let pure = run(&format!("decide {} --explain", file(&folder, "pure.ron", &text.replace(from, to)))).out;
        assert!(pure.contains(&format!(", {claim} can be forced within")), "{pure}");
    }
}

#[test]
fn an_enabled_event_is_not_called_disabled_and_a_later_one_does_not_outrank() {
    for algorithm in ["heymann-lin", "ushio"] {
        let out = run(&format!("decide unseen-points --algorithm {algorithm} --explain")).out;
        assert!(out.contains("enabled     throw") && out.contains("Unseen, throw may have happened"), "{out}");
        assert!(!out.contains("now disabled") && !out.contains("outrank"), "{out}");
    }
}
