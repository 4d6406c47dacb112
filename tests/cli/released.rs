//! What a released version answered must stay the answer.

use serde_json::Value;

use crate::call;

/// The expected totals were printed by the first released version.
#[test]
fn a_seed_gives_the_run_that_it_gave() {
    for line in include_str!("../cases/released-runs.jsonl").lines() {
        let case: Value = serde_json::from_str(line).unwrap();
        let args = case["args"].as_array().unwrap().iter().map(|arg| arg.as_str().unwrap());
        let totals = call(["run", "--json"].into_iter().chain(args), "").answers().remove(0);
        for (key, expected) in case["expect"].as_object().unwrap() {
            assert_eq!(&totals[key], expected, "{key} of {}", case["args"]);
        }
    }
}
