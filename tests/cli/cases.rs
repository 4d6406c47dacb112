//! Answers from an independent solver, in `tests/cases`.

use serde_json::Value;

use crate::call;

fn rows(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(format!("{}/tests/cases/{name}.jsonl", env!("CARGO_MANIFEST_DIR"))).unwrap();
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

fn strings(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|item| item.as_str().unwrap()).collect()
}

fn decisions_match(name: &str, algorithm: &str, largest_window: u64) {
    let rows = rows(name);
    let cases: Vec<_> =
        rows[1..].iter().filter(|case| case["window"].as_u64().unwrap_or(0) <= largest_window).collect();
    let args = [&["decide", "--batch", "-", "--algorithm", algorithm], &strings(&rows[0]["args"])[..]].concat();
    let answers = call(args, cases.iter().map(|case| format!("{case}\n")).collect::<String>()).answers();
    assert!(answers.len() == cases.len() && cases.len() > 20);
    for (case, answer) in cases.into_iter().zip(&answers) {
        let mut enabled = strings(&answer["enabled"]);
        enabled.sort_unstable();
        assert_eq!((&answer["error"], enabled), (&case["error"], strings(&case["enabled"])), "{algorithm} on {case}");
    }
}

#[test]
fn every_tree_algorithm_gives_the_known_decisions() {
    for name in [
        "decide-original",
        "decide-amended",
        "decide-modified",
        "decide-hold",
        "orbital-decide-three",
        "orbital-decide-hover",
    ] {
        for (algorithm, largest_window) in [("vlp", u64::MAX), ("tree", 7), ("recursive", 7)] {
            decisions_match(name, algorithm, largest_window);
        }
    }
}

#[test]
fn the_offline_attitude_gives_the_known_decisions() {
    decisions_match("offline-hold", "vlp", u64::MAX);
}

#[test]
fn the_smaller_airspaces_have_the_known_analyses() {
    let cases: Vec<_> = rows("analyze-airspace")
        .into_iter()
        .filter(|case| case["expect"]["legal_states"].as_u64() < Some(1_000_000))
        .chain(
            rows("orbital-analyze").into_iter().filter(|case| case["expect"]["supervisor_states"].as_u64() > Some(0)),
        )
        .collect();
    assert!(cases.len() >= 7);
    for case in cases {
        let answer = &call([&["analyze", "--json"], &strings(&case["args"])[..]].concat(), "").answers()[0];
        case["expect"]
            .as_object()
            .unwrap()
            .iter()
            .for_each(|(key, expected)| assert_eq!(&answer[key], expected, "{case}"));
    }
}
