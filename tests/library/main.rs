//! The library as a program uses it: problems made in code, typed settings, and runs.

#![allow(clippy::unwrap_used)]

mod code_plant;
mod large_plants;
mod models;
mod outcomes;

use llp_tower::problem::{Problem, Run};

/// The names of the moves that the supervisor disables now.
fn disabled(problem: &Problem, run: &mut Run) -> Vec<String> {
    use llp_tower::Plant;
    let alphabet = problem.plant().alphabet();
    run.decide().unwrap().disabled.iter().map(|&event| alphabet.name(event).to_owned()).collect()
}
