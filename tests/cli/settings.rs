//! Flags outrank files, and nothing that was asked for is passed over in silence.

use serde_json::json;

use crate::{answer, call, run};

const OFFLINE: &str = "tests/faults/livelock-offline.ron";

#[test]
fn flags_outrank_an_offline_file() {
    assert_eq!(answer(&format!("decide {OFFLINE}"))["disabled"], json!(["a"]));
    for flags in ["--attitude optimistic --window 3", "--attitude optimistic", "--window 3", "--algorithm tree"] {
        assert_eq!(answer(&format!("decide {OFFLINE} {flags}"))["enabled"], json!(["a"]), "{flags}");
    }
    let lines = "{\"attitude\": \"optimistic\", \"window\": 3}\n{}\n";
    let answers = call(["decide", OFFLINE, "--attitude", "offline", "--batch", "-"], lines).answers();
    assert_eq!([&answers[0]["enabled"], &answers[1]["enabled"]], [&json!(["a"]), &json!([])]);
}

#[test]
fn flags_that_contradict_each_other_are_refused() {
    for flags in [
        "--attitude offline --window 3",
        "--attitude offline --algorithm tree",
        "--attitude offline --algorithm vlp-po",
        "--algorithm offline --attitude conservative",
        "--algorithm offline --window 3",
    ] {
        let outcome = run(&format!("decide small-factory {flags}"));
        assert!(outcome.code == Some(2) && outcome.err.contains("offline"), "{flags}: {}", outcome.err);
    }
}

#[test]
fn a_setting_that_the_supervisor_does_not_take_is_warned_of() {
    for (line, setting) in
        [("decide radar-gap --window 3", "window"), ("run small-factory --priority start1", "priority")]
    {
        let outcome = run(line);
        assert!(outcome.code == Some(0) && outcome.err.contains(&format!("takes no {setting}")), "{}", outcome.err);
    }
    assert_eq!(run("decide small-factory --attitude offline --window unbounded").err, "");
}

#[test]
fn a_replay_warns_of_a_move_that_this_supervisor_disables() {
    let outcome = run("run --replay tests/faults/overruled-run.ron");
    assert_eq!(outcome.code, Some(0));
    assert!(outcome.err.contains("at tick 0 the dispatcher took `a`, which this supervisor disables"));
}

#[test]
fn every_command_that_ignores_observation_says_so() {
    let folder = tempfile::tempdir().unwrap();
    let export = format!("export unseen-points --out {}", folder.path().display().to_string().replace(' ', "·"));
    let unseen = "tests/faults/unobservable.wmod";
    let commands = ["decide", "analyze", "run", "sweep --windows 1..2"].map(|command| format!("{command} {unseen}"));
    for line in commands.iter().chain([&export]) {
        assert!(run(line).err.contains("some events are unobservable"), "{line}");
    }
}

#[test]
fn a_sweep_varies_only_what_the_supervisor_uses() {
    for problem in ["radar-gap", OFFLINE] {
        let points = answer(&format!("sweep {problem} --seeds 1 --ticks 200"));
        assert_eq!(points.as_array().unwrap().len(), 1);
        assert_eq!((&points[0]["attitude"], &points[0]["window"]), (&json!(null), &json!(null)));
        assert_eq!(points[0]["flights"], answer(&format!("run {problem} --ticks 200"))["flights"]);
    }
    assert_eq!(answer("sweep radar-gap --algorithm vlp --windows 1..3 --ticks 10").as_array().unwrap().len(), 6);
}
