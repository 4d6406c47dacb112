//! Plants with several initial states.

use super::{answer, run};

#[test]
fn a_row_of_a_sweep_is_the_run_with_its_settings() {
    let problem = "tests/faults/crossed/sweep-start.ron --ticks 200";
    let rows = answer(&format!("sweep {problem} --windows 1..4 --seeds 1"));
    for row in rows.as_array().unwrap() {
        let alone = answer(&format!(
            "run {problem} --window {} --attitude {}",
            row["window"],
            row["attitude"].as_str().unwrap()
        ));
        for key in ["breaches", "run_time_errors", "starting_errors"] {
            assert_eq!(row[key], alone[key], "{key} in {row}");
        }
    }
    assert_eq!((&rows[3]["window"], &rows[3]["breaches"]), (&4.into(), &0.into()));
}

#[test]
fn one_lost_start_does_not_mean_that_there_is_no_supervisor() {
    let said =
        run("decide tests/faults/crossed/no-supervisor-said.ron --window 1 --attitude conservative --explain").out;
    assert!(said.contains("No supervisor can save this start") && !said.contains("No supervisor exists"), "{said}");
}

#[test]
fn a_trace_picks_a_start_from_which_it_is_legal() {
    let answered = answer("decide tests/faults/crossed/trace-picks-start.ron --trace close");
    assert_eq!(answered["enabled"], serde_json::json!(["open"]));
    assert!(answered["notes"][0].as_str().unwrap().contains("another initial state"), "{answered}");
}
