//! Flags, keys, messages and exit codes.

use std::io::{BufRead, BufReader, Write};

use serde_json::{Value, json};

use crate::{answer, call, command, run};

#[test]
fn a_valid_window_has_no_incident_and_a_short_one_has_errors() {
    let valid = answer("run amended --window 38 --ticks 100000");
    assert_eq!(
        ["ticks", "run_time_errors", "breaches", "gridlocks"].map(|key| valid[key].as_u64().unwrap()),
        [100_000, 0, 0, 0]
    );
    assert!(valid["flights"].as_u64() > Some(10_000));
    assert!(answer("run amended --window 6 --ticks 10000")["run_time_errors"].as_u64() > Some(0));
}

#[test]
fn a_recorded_run_replays_to_the_same_summary() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.ron").display().to_string().replace(' ', "·");
    let recorded = answer(&format!("run amended --traffic adversarial --seed 7 --record {path}"));
    assert!(recorded["breaches"].as_u64() > Some(0));
    assert_eq!(answer(&format!("run --replay {path}")), recorded);
    assert_eq!(answer("run amended --traffic adversarial --seed 7"), recorded);
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let cross = "~rho3·rho3·kappa·lambda·mu·nu·~rho3·alpha·rho3·kappa·lambda·mu·nu·~rho3·beta·rho3·kappa·lambda·mu·alpha·~rho3·rho3·gamma·kappa";
    for (line, expected) in [
        (
            "decide amended --trace ~rho1·beta",
            "event 2 of the trace, `beta`, can't happen there; what could come there is rho1, ~delta1 or ~delta3",
        ),
        ("decide amended --trace ~rho1·rho1·alhpa", "did you mean `alpha`?"),
        ("decide amended --trace ~rho1·rho1·~rho1", "closed for 4 more actions"),
        (
            "decide amended --trace ~rho1·~delta1·delta·nu",
            "is illegal: A1 waits more than 1 action (max_arrival_delay)",
        ),
        (
            &format!("decide amended --trace {cross}·lambda·~rho4·nu·rho4"),
            "event 28 of the trace, `rho4`, is illegal: A5 and A4 occupy the same cell, a collision at SW",
        ),
        (
            &format!("decide modified --trace {cross}·nu_3·beta_2·lambda_4·mu_4·alpha_3·~rho3_5·nu_3"),
            "event 31 of the trace, `nu_3`, names aircraft 3",
        ),
        ("decide amended --set exit_gap=300", "from 0 to 255"),
        ("decide amended --set exitgap=3", "did you mean `exit_gap`?"),
        ("decide amended --window 10001", "from 1 to 10000"),
        ("decide amended --attitude offline --window 3", "takes no window"),
        ("decide amended --algorithm tree --window unbounded", "needs a bounded window"),
        ("decide amendd", "did you mean `amended`?"),
        ("analyze --plant missing.gen", "missing.gen: "),
        ("analyze small-factory --controllable strat1", "did you mean `start1`?"),
        ("analyze", "name a problem"),
    ] {
        let outcome = run(line);
        assert!(
            outcome.code == Some(2) && outcome.out.is_empty() && outcome.err.contains(expected),
            "{line}: {}",
            outcome.err
        );
    }
}

#[test]
fn a_budget_refusal_exits_with_1_and_names_the_flag() {
    for line in ["decide amended --algorithm tree --window 38", "analyze transfer-line --set cells=20 --budget 5000"] {
        let outcome = run(line);
        assert!(outcome.code == Some(1) && outcome.err.contains("--budget"), "{}", outcome.err);
    }
    assert_eq!(answer("decide transfer-line --set cells=20 --window 20")["enabled"], json!(["feed"]));
    assert_eq!(answer("decide amended --window unbounded --budget 5000")["undecided"], true);
}

#[test]
fn a_batch_answers_each_line_at_once_and_goes_on_after_a_bad_one() {
    let mut child = command(["decide", "amended", "--batch", "-"]).spawn().unwrap();
    let (mut questions, mut answers) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    let mut ask = |line: &[u8]| {
        questions.write_all(&[line, b"\r\n"].concat()).unwrap();
        serde_json::from_str::<Value>(&answers.next().unwrap().unwrap()).unwrap()
    };
    let good = r#"{"trace": "ρ̃¹₁ rho1_1", "attitude": "optimistic", "window": 12}"#;
    let first = ask(format!("\u{feff}{good}").as_bytes());
    assert_eq!((&first["error"], &first["enabled"][0]), (&json!(false), &json!("alpha")));
    for bad in [
        &b"{"[..],
        b"[]",
        b"\xff\xfe?",
        br#"{"windw": 3}"#,
        br#"{"window": -1}"#,
        br#"{"trace": "eta"}"#,
        br#"{"attitude": "bold"}"#,
    ] {
        assert!(ask(bad)["invalid"].is_string());
    }
    assert_eq!(ask(good.replace("12", "12.0").replace("opt", " OPT").as_bytes())["enabled"], first["enabled"]);
    drop(questions);
    assert!(child.wait().unwrap().success());

    let utf16: Vec<u8> = format!("\u{feff}{good}\r\n").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(call(["decide", "amended", "--batch", "-"], utf16).answers(), [first]);
}

#[test]
fn explain_prints_the_sentence_and_the_line() {
    let line = "decide amended --trace ~rho4·rho4·mu·nu·alpha·~delta3·delta --window 4 --explain";
    let why = &answer(line)["explanations"][0];
    assert_eq!(
        (&why["event"], &why["reason"], &why["line"]),
        (&json!("nu"), &json!("provably_loses"), &json!(["nu", "~rho1", "beta", "rho1"]))
    );
    assert!(run(line).out.contains(why["sentence"].as_str().unwrap()));
    assert_eq!(answer("decide amended --window 12 --count")["tree"], json!({"nodes": "12164188", "exact": true}));
}

#[test]
fn priority_decides_between_maximal_control_actions() {
    assert_eq!(answer("decide unseen-points")["disabled"], json!(["throw"]));
    assert_eq!(answer("decide unseen-points --priority throw")["disabled"], json!(["depart"]));
    assert!(run("decide amended --algorithm vlp-po --unobservable beta").out.contains("ignores marking"));
}

#[test]
fn a_sweep_gives_the_same_figures_as_csv_and_as_json() {
    let line = "sweep modified --windows 10..11 --seeds 2 --ticks 300";
    let (csv, json) = (run(line).out, answer(line));
    let rows: Vec<Vec<&str>> = csv.lines().map(|row| row.split(',').collect()).collect();
    assert_eq!(rows.len(), 1 + 4);
    for (row, point) in rows[1..].iter().zip(json.as_array().unwrap()) {
        rows[0]
            .iter()
            .zip(row)
            .for_each(|(key, cell)| assert_eq!(point[key].to_string().trim_matches('"').replace("null", ""), *cell));
    }
}

#[test]
fn measures_come_on_request() {
    let measures = &answer("analyze modified --set max_aircraft=2 --measures")["measures"];
    assert_eq!((&measures["n_u_l"]["value"], &measures["n_mcmc"]["why"]), (&json!(2), &json!("cycle")));
    assert!(run("analyze modified --set max_aircraft=2").out.contains("this reading"));
}

#[test]
fn a_closed_pipe_is_no_failure() {
    let mut child = command(["decide", "amended", "--batch", "-"]).spawn().unwrap();
    drop(child.stdout.take());
    child.stdin.take().unwrap().write_all(b"{}\n{}\n").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn help_version_and_completions() {
    assert!(run("--help").out.contains("Examples:"));
    assert_eq!(run("--version").out.trim(), concat!("llp-tower ", env!("CARGO_PKG_VERSION")));
    assert!(run("completions bash").out.contains("--attitude"));
    assert!(run("list").out.contains("cat-and-mouse"));
}

#[test]
#[cfg(target_os = "linux")]
fn with_no_display_it_points_to_the_command_line() {
    let output =
        command([]).env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET").output().unwrap();
    assert!(
        output.status.code() == Some(1) && String::from_utf8_lossy(&output.stderr).contains("llp-tower run amended")
    );
}
