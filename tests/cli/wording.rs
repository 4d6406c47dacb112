//! Sentences claim no more than is true.

use super::{answer, file, run};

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
        assert!(out.contains("enabled     shunt throw") && out.contains("Unseen, throw may have happened"), "{out}");
        assert!(!out.contains("now disabled") && !out.contains("outrank"), "{out}");
    }
}

#[test]
fn the_supervisor_is_checked_after_the_flags() {
    assert!(answer("decide uncertain-plant --algorithm vlp --goal orbital")["enabled"].is_array());
    let refused = run("decide uncertain-plant --window 3 --goal orbital");
    assert!(refused.code == Some(2) && refused.err.contains("`rll` can't be used"), "{}", refused.err);
}

#[test]
fn a_flag_with_no_effect_gets_a_warning_and_the_same_flag_with_one_does_not() {
    for (flag, idle, heeded) in [
        ("--arrivals 0.5", "run small-factory", "run amended"),
        ("--departures 0.5", "run amended --traffic adversarial", "run amended"),
        ("--rate 0.1", "run amended", "run small-factory"),
        ("--learning-rate 0.5", "run small-factory", "run small-factory --dispatcher learning"),
        ("--horizon 3", "run small-factory", "run small-factory --dispatcher expected"),
        ("--discount 0.5", "run small-factory --dispatcher worst-case", "run small-factory --dispatcher expected"),
        ("--rate 0.1", "decide small-factory", "decide small-factory --risk"),
        ("--strings start1", "analyze small-factory", "decide small-factory --algorithm gu"),
        ("--window 3", "analyze small-factory", "decide small-factory"),
    ] {
        let warnings = |command: &str| {
            run(&format!("{command} {flag} {}", if command.starts_with("run") { "--ticks 1" } else { "" })).err
        };
        assert!(warnings(idle).contains("ignore"), "{idle} {flag}: {}", warnings(idle));
        assert_eq!(warnings(heeded), "", "{heeded} {flag}");
    }
}

#[test]
fn a_refusal_gives_the_real_cause_and_counts_as_bad_input() {
    for (line, cause) in [
        ("sweep extension --windows 500..501", "error: `ell` can't be used: it needs a window of at most 500"),
        ("decide power-grid --algorithm rll --models chargers=2", "can't differ in a size"),
        ("run small-factory --dispatcher optimum --discount 1", "discount"),
    ] {
        let refused = run(line);
        assert!(refused.code == Some(2) && refused.err.contains(cause), "{line}: {}", refused.err);
    }
    assert!(!run("analyze fault").err.contains("vlp-po"));
}
