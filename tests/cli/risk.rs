//! Risk is that of the supervisor in charge.

use super::{answer, file, run};

#[test]
fn a_supervisor_that_has_not_detected_the_fault_keeps_its_own_risk() {
    // Only nine ticks without the fault avoid the breach, and each has an even chance.
    let risk = &answer("decide tests/faults/risk-intolerant.ron --risk")["risk"];
    assert!((risk["chance"].as_f64().unwrap() - (1.0 - 0.5_f64.powi(9))).abs() < 1e-12, "{risk}");
    assert!(risk["sample"].is_null());
}

#[test]
fn a_supervisor_that_never_allows_the_first_step_has_no_risk() {
    assert_eq!(answer("decide tests/faults/risk-rll.ron --risk")["risk"]["chance"], 0.0);
}

#[test]
fn too_many_futures_are_sampled_and_the_interval_holds_the_truth() {
    // On each tick one of five events comes, and one of them is a breach.
    let folder = tempfile::tempdir().unwrap();
    let text = r#"(algorithm: vlp_po, traffic: (uncontrollable: 1.0), automata: [(name: "G", forbidden: ["bad"],
        transitions: [("0", "a", "0"), ("0", "b", "0"), ("0", "c", "0"), ("0", "d", "0"), ("0", "e", "bad")])])"#;
    let line = format!("decide {} --risk", file(&folder, "five.ron", text));
    let sample = &answer(&line)["risk"]["sample"];
    let (low, high) = (sample["low"].as_f64().unwrap(), sample["high"].as_f64().unwrap());
    assert!((low..high).contains(&(1.0 - 0.8_f64.powi(10))) && high - low < 0.03, "{sample}");
    assert!(run(&line).out.contains("from 2,000 sampled runs"));
}

#[test]
fn values_that_are_planned_under_another_supervisor_say_so() {
    let sentence =
        |flags: &str| run(&format!("decide tests/faults/risk-rll.ron --dispatcher expected --values {flags}")).out;
    assert!(sentence("").contains("assume that `vlp, optimistic, N = 3` takes over"));
    assert!(!sentence("--algorithm vlp").contains("assume"));
}
