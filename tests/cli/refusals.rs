//! A refusal or a warning names the cause that the user can act on.

use super::{answer, file, run};

const CROSSED: &str = "tests/faults/crossed";

#[track_caller]
fn refusal(line: &str) -> String {
    let outcome = run(line);
    assert_eq!(outcome.code, Some(2), "{line}: {}", outcome.err);
    outcome.err
}

#[test]
fn a_number_that_does_not_fit_is_refused_with_its_range() {
    assert!(refusal(&format!("decide {CROSSED}/gap-256.ron")).contains("from 0 to 255, not 256"));
    let folder = tempfile::tempdir().unwrap();
    for (text, range) in [
        ("(rules: (exit_gap: -1))", "from 0 to 255, not -1"),
        (r#"(sizes: {"n": 70000})"#, "from 0 to 65,535, not 70000"),
        (r#"(net: (places: [(name: "p", tokens: 5000000000)]))"#, "to 4,294,967,295, not 5000000000"),
    ] {
        let said = refusal(&format!("decide {}", file(&folder, "wide.ron", text)));
        assert!(said.contains(range), "{said}");
    }
}

#[test]
fn a_constant_of_a_cif_model_is_said_not_to_be_settable() {
    assert!(refusal(&format!("analyze {CROSSED}/set-constant.cif --set LIMIT=3")).contains("CIF model can't be set"));
}

#[test]
fn a_rate_of_traffic_that_the_airspace_lacks_is_warned_of() {
    let warnings = |flag: &str| run(&format!("run {CROSSED}/no-departures.ron {flag} 0.9 --ticks 1")).err;
    assert!(warnings("--departures").contains("no route of this airspace begins on the ground"));
    assert_eq!(warnings("--arrivals"), "");
}

#[test]
fn a_link_gets_the_checks_that_flags_get() {
    assert!(refusal("run #amended?algorithm=offline&window=3 --ticks 1").contains("offline"));
    for (link, warning) in [("#amended?depth=3", "takes no depth"), ("#holding?rate=0.9", "ignored")] {
        let outcome = run(&format!("run {link} --ticks 1"));
        assert!(outcome.code == Some(0) && outcome.err.contains(warning), "{link}: {}", outcome.err);
    }
}

#[test]
fn a_file_that_is_no_text_is_named_for_what_it_is_without_its_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let picture = include_bytes!("../../assets/icon.png");
    for (bytes, kind) in
        [(&picture[..], "a PNG picture"), (b"PK\x03\x04\x14\0", "a zip archive"), (b"ab\x01\x02cd", "not text")]
    {
        let path = folder.path().join("dropped");
        std::fs::write(&path, bytes).unwrap();
        let said = refusal(&format!("decide {}", path.display()));
        assert!(said.contains(kind) && !said.contains("begins"), "{said}");
    }
}

#[test]
fn a_saved_run_that_is_cut_is_said_to_end_too_soon() {
    let (folder, whole) = (tempfile::tempdir().unwrap(), include_str!("../samples/run-v1.ron").trim_end());
    for length in (20..whole.len()).step_by(7).filter(|&length| whole.is_char_boundary(length)) {
        let said = refusal(&format!("decide {}", file(&folder, "cut.ron", &whole[..length])));
        assert!(said.contains("ends too soon"), "{length}: {said}");
    }
}

#[test]
fn a_sweep_is_not_refused_for_its_own_default_windows() {
    let rows = answer("sweep unknown-plant --seeds 1 --ticks 10");
    assert_eq!((&rows[0]["window"], rows.as_array().unwrap().len()), (&2.into(), 2 * 19));
    assert!(refusal("sweep unknown-plant --windows 1..3").contains("must be less than N"));
}

#[test]
fn a_tick_in_gridlock_counts_as_a_tick_held() {
    // After `go`, only `bad` can happen, and it is disabled: each action is followed by a tick in gridlock.
    let folder = tempfile::tempdir().unwrap();
    let plant =
        r#"(name: "M", marked: ["0", "1"], forbidden: ["2"], transitions: [("0", "go", "1"), ("1", "bad", "2")])"#;
    let problem = file(&folder, "stuck.ron", &format!(r#"(controllable: ["go", "bad"], automata: [{plant}])"#));
    let rows = answer(&format!("sweep {problem} --windows 2..2 --seeds 1 --ticks 100"));
    assert_eq!((&rows[0]["gridlocks"], &rows[0]["mean_delay"]), (&50.into(), &1.0.into()));
}
