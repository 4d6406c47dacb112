//! `sweep` and `analyze` as experiments.

use serde_json::{Value, json};

use super::{answer, file, run};

fn rows(line: &str) -> Vec<Value> {
    answer(line).as_array().unwrap().clone()
}

#[test]
fn each_seed_s_row_has_the_counts_of_that_run() {
    let cases = [
        ("modified", "--windows 2,4", "exit_gap", "3..4", "--set exit_gap="),
        ("modified", "--windows 3", "arrivals", "0.1,0.3", "--arrivals "),
        ("transfer-line", "--windows 1..2", "cells", "1,3", "--set cells="),
        ("merge", "--windows 2", "max_aircraft", "2,none", "--set max_aircraft="),
        ("unknown-plant", "--windows 4", "rate", "0.3", "--rate "),
        ("small-factory --dispatcher learning", "--windows 1", "learning_rate", "0.5", "--learning-rate "),
        ("tests/faults/crossed/sweep-start.ron", "--windows 1..3", "rate", "0.9", "--rate "),
    ];
    for (problem, windows, name, values, flag) in cases {
        let rows = rows(&format!(
            "sweep {problem} {windows} --vary {name}={values} --per-seed --seed 5 --seeds 3 --ticks 150"
        ));
        assert_eq!(Vec::from_iter(rows[..3].iter().map(|row| &row["seed"])), [5, 6, 7]);
        for row in rows {
            let attitude = row["attitude"].as_str().map(|own| format!("--attitude {own}")).unwrap_or_default();
            let value = row[name].to_string().replace('"', "");
            let own = answer(&format!(
                "run {problem} {flag}{value} {attitude} --window {} --seed {} --ticks 150",
                row["window"], row["seed"]
            ));
            for key in
                ["ticks", "flights", "run_time_errors", "starting_errors", "breaches", "gridlocks", "longest_wait"]
            {
                assert_eq!(row[key], own[key], "{problem}: {key} in {row}");
            }
        }
    }
}

#[test]
fn totals_and_intervals_are_those_of_the_seeds() {
    let sweep = "sweep modified --window 3 --attitude optimistic --ticks 300";
    let (seeds, total) =
        (rows(&format!("{sweep} --seeds 3 --per-seed")), rows(&format!("{sweep} --seeds 3 --intervals")));
    let of_seeds = |key: &str| Vec::from_iter(seeds.iter().map(|row| row[key].as_f64().unwrap()));
    assert_eq!(total[0]["flights"].as_f64(), Some(of_seeds("flights").iter().sum()));
    for key in ["run_time_errors", "throughput", "mean_delay", "longest_wait"] {
        let mean = of_seeds(key).iter().sum::<f64>() / 3.0;
        let variance = of_seeds(key).iter().map(|value| (value - mean).powi(2)).sum::<f64>() / 2.0;
        let margin = 4.302_652_73 * (variance / 3.0).sqrt();
        for (end, expected) in [("mean", mean), ("low", mean - margin), ("high", mean + margin)] {
            assert!((total[0][format!("{key}_{end}")].as_f64().unwrap() - expected).abs() < 2e-6, "{key}_{end}");
        }
    }
    let alone = &rows(&format!("{sweep} --seeds 1 --intervals"))[0];
    assert_eq!((&alone["flights_low"], &alone["flights_high"]), (&Value::Null, &Value::Null));
    assert_eq!(alone["flights_mean"].as_f64(), seeds[0]["flights"].as_f64());
}

#[test]
fn new_columns_come_after_the_old_and_a_row_does_not_depend_on_the_others() {
    let csv =
        run("sweep modified --windows 1..3 --vary arrivals=0.1,0.2 --vary hold=false,true --seeds 2 --ticks 60").out;
    let old = "attitude,window,ticks,flights,run_time_errors,breaches,gridlocks,share_in_error,throughput,mean_delay,\
               share_enabled,reward,longest_wait,dispatcher,horizon,forbidden_strings,starting_errors";
    assert_eq!(csv.lines().next().unwrap(), format!("{old},supervisor,arrivals,hold"));
    assert_eq!(csv.lines().count(), 1 + 2 * 2 * 2 * 3);
    let alone = run(
        "sweep modified --vary window=2 --attitude conservative --arrivals 0.2 --set hold=true --seeds 2 --ticks 60",
    )
    .out;
    assert!(csv.contains(&format!("{},0.2,true\n", alone.lines().nth(1).unwrap())), "{alone}");
    assert_eq!(rows("sweep small-factory --attitude offline --ticks 5")[0]["supervisor"], "offline");
}

#[test]
fn a_bad_grid_is_refused_before_anything_runs() {
    for (flags, cause) in [
        ("--vary exit_gap=1..99999999999999", "limit of 1,000"),
        ("--vary exit_gap=1..40 --vary arrival_gap=1..40", "1,600 combinations"),
        ("--vary exit_gap=1..200 --windows 1..1000", "400,000 rows"),
        ("--vary exit_gap=3,256", "exit_gap = 256"),
        ("--vary arrivals=0.1,7", "arrivals = 7"),
        ("--vary arrivals=0.1..0.3", "whole numbers"),
        ("--vary exit_gaps=3", "did you mean `exit_gap`"),
        ("--vary exit_gap=3 --vary exit_gap=4", "varied twice"),
        ("--vary exit_gap=3,", "missing"),
        ("--vary seed=1,2", "its own lists"),
        ("--plot a.pdf", ".svg, .png or .tex"),
        ("--plot a.tex --vary exit_gap=1..13", "26 lines"),
        ("--plot a.tex --measure errors", "run_time_errors"),
    ] {
        let outcome = run(&format!("sweep modified --ticks 100000000 {flags}"));
        assert!(
            outcome.code == Some(2) && outcome.err.contains(cause) && outcome.out.is_empty(),
            "{flags}: {}",
            outcome.err
        );
    }
}

#[test]
fn a_sweep_that_runs_out_of_budget_leaves_its_finished_rows() {
    let outcome =
        run("sweep modified --algorithm tree --windows 1,30 --attitude optimistic --budget 3000 --ticks 5 --json");
    assert!(outcome.code == Some(1) && outcome.err.contains("--budget"), "{}", outcome.err);
    let sweep = "sweep modified --algorithm tree --window 1 --attitude optimistic --ticks 5";
    assert_eq!(serde_json::from_str::<Value>(&outcome.out).unwrap(), answer(sweep));
    let outcome =
        run("sweep modified --algorithm tree --windows 1..6 --vary max_aircraft=0,5 --budget 500 --seeds 1 --ticks 5");
    assert!(
        outcome.code == Some(1) && outcome.out.lines().filter(|line| line.ends_with(",tree,0")).count() >= 6,
        "{}",
        outcome.out
    );
}

#[cfg(unix)]
#[test]
fn an_interrupted_sweep_leaves_its_finished_rows() {
    use std::io::{BufRead, BufReader};
    let line = "sweep modified --windows 1..1000 --attitude optimistic --seeds 1 --ticks 20000";
    let mut child = super::command(line.split(' ')).spawn().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    let mut rows = Vec::from_iter(lines.by_ref().take(2));
    assert!(
        std::process::Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap().success()
    );
    rows.extend(lines);
    let outcome = child.wait_with_output().unwrap();
    let error = String::from_utf8(outcome.stderr).unwrap();
    assert!(
        outcome.status.code() == Some(130) && error.contains(&format!("interrupted, with {} row", rows.len() - 1)),
        "{error}"
    );
    assert!(rows.iter().all(|row| row.split(',').count() == 18) && rows[1].starts_with("optimistic,1,20000,"));
}

#[test]
fn the_surprises_are_explained_only_where_they_are_there() {
    let table = |flags: &str| run(&format!("sweep {flags} --seeds 4 --table markdown --intervals")).out;
    let modified = table("modified --windows 1..6 --attitude optimistic");
    assert!(
        modified.contains("errors peak at N = 3")
            && modified.contains("even the exact supervisor")
            && modified.contains("clears the sky")
    );
    let amended = table("amended --windows 38..40 --attitude optimistic");
    assert!(
        amended.contains("| optimistic |") && !amended.contains("peak") && !amended.contains("A gridlock"),
        "{amended}"
    );
    let exact = "modified --attitude offline --arrivals 0.3";
    assert!(answer(&format!("run {exact} --ticks 3000"))["gridlocks"].as_u64().unwrap() > 0);
    assert!(table(exact).contains("even the exact supervisor"));
}

#[test]
fn a_varied_analysis_is_the_list_of_the_single_ones() {
    let all = rows("analyze modified --set max_aircraft=2 --vary exit_gap=3..5");
    for (gap, mut row) in (3..=5).zip(all) {
        assert_eq!(row.as_object_mut().unwrap().remove("exit_gap"), Some(json!(gap)));
        assert_eq!(row, answer(&format!("analyze modified --set max_aircraft=2 --set exit_gap={gap}")));
    }
    let mixed = "analyze modified --vary max_aircraft=1,5,0 --budget 5000";
    assert_eq!(Vec::from_iter(rows(mixed).iter().map(|row| row["over_budget"] == json!([]))), [true, false, true]);
    let table = run(&format!("{mixed} --table markdown"));
    assert!(
        table.out.lines().nth(3).unwrap().contains("over budget") && table.err.contains("max_aircraft = 5"),
        "{}",
        table.out
    );
}

#[test]
fn names_stay_text_in_tables_and_in_csv() {
    let folder = tempfile::tempdir().unwrap();
    let text =
        include_str!("../../scenarios/small-factory.ron").replacen("title: \"", r#"title: "a|b <i> \n\\input{x} "#, 1);
    let sweep = format!("sweep {} --window 1 --ticks 5 --vary reward.start1=-1,2", file(&folder, "odd.ron", &text));
    let latex = run(&format!("{sweep} --table latex")).out;
    assert!(latex.lines().filter(|line| line.contains(r"\input")).all(|line| line.starts_with('%')), "{latex}");
    assert!(latex.contains(r"run\_time\_errors") && latex.contains(r"\begin{tabular}{rlrrrrr}"), "{latex}");
    assert!(run(&format!("{sweep} --table markdown")).out.contains(r"a\|b \<i\>  \\input{x}"));
    assert!(run(&sweep).out.contains(",vlp,-1\n"));
}
