//! Each promise that a sentence of `analyze` or `decide` makes is held to a run, on every kind of plant.

use std::collections::BTreeMap;

use llp_tower::problem::{Problem, Status};
use llp_tower::{Goal, Limits, Plant};

use super::random_problems::{Case, KINDS, Kind, cases};
use super::{answer, file, run};

/// The number that follows `words` in `sentence`.
fn after(words: &str, sentence: &str) -> Option<u32> {
    let (_, rest) = sentence.split_once(words)?;
    rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()
}

/// A case's file, what `analyze` says of it, and how often each promise has been met.
struct Trial<'a> {
    case: &'a Case,
    path: String,
    analysis: String,
    met: &'a mut BTreeMap<&'static str, Vec<Kind>>,
}

impl Trial<'_> {
    fn finding(&self, topic: &str) -> &str {
        self.analysis.lines().find(|line| line.starts_with(topic)).unwrap_or_default()
    }

    #[track_caller]
    fn holds(&mut self, promise: &'static str, is_kept: bool) {
        assert!(is_kept, "{promise}\n{}\n{}", self.analysis, self.case.text);
        self.met.entry(promise).or_default().push(self.case.kind);
    }

    fn under(&self, settings: &[(&str, &str)]) -> Problem {
        let mut problem = self.case.problem.clone();
        for (name, value) in [("dispatcher", "fair")].iter().chain(settings) {
            problem.set(name, value).unwrap();
        }
        problem
    }

    /// A valid window decides as the offline supervisor does, so it has no error and no breach.
    fn valid_windows(&mut self) {
        for (topic, attitude) in [("Optimistic", "optimistic"), ("Conservative", "conservative")] {
            let Some(window) = after("valid from N = ", self.finding(topic)) else { continue };
            let totals = |flags: &str| {
                let totals = answer(&format!("run {} --dispatcher urgent --ticks 200 {flags}", self.path));
                ["breaches", "run_time_errors", "moves_enabled", "actions"].map(|key| totals[key].clone())
            };
            let online = totals(&format!("--attitude {attitude} --window {window}"));
            let is_kept = online == totals("--attitude offline") && online[0] == 0;
            self.holds("valid from N", is_kept);
        }
    }

    /// Under the orbital goal, no rule is broken and no part stays away from rest.
    fn everything_finishes(&mut self) {
        let Some(window) = after("with N = ", self.finding("Answer")) else { return };
        let totals = |ticks: u32| {
            answer(&format!(
                "run {} --attitude optimistic --window {window} --dispatcher fair --ticks {ticks}",
                self.path
            ))
        };
        let long = totals(4000);
        self.holds("every part finishes", long["breaches"] == 0 && long["longest_wait"].as_u64().unwrap() < 500);
    }

    /// The first tick is a starting error at just those windows that are named.
    fn starting_errors(&mut self) {
        let finding = self.finding("Starting error").to_owned();
        let has_one = |attitude: &str, window: u32| {
            answer(&format!("decide {} --attitude {attitude} --window {window}", self.path))["error"] == true
        };
        let optimistic = after("optimistic from N = ", &finding).unwrap_or(u32::MAX);
        let otherwise = if finding.contains("at every N") { u32::MAX } else { 0 };
        let conservative = after("conservative below N = ", &finding).unwrap_or(otherwise);
        let is_kept = [1, 2, 4].into_iter().all(|window| {
            has_one("optimistic", window) == (window >= optimistic)
                && has_one("conservative", window) == (window < conservative)
        });
        self.holds("starting error", is_kept);
    }

    /// The advice on a conservative starting error is true of the analysis, and of a run.
    fn advice(&mut self) {
        let advice = run(&format!("decide {} --attitude conservative --window 1 --explain", self.path)).out;
        if advice.contains("No supervisor exists") {
            let is_kept = answer(&format!("analyze {}", self.path))["supervisor_states"] == 0;
            self.holds("no supervisor exists", is_kept);
        }
        if let Some(window) =
            after("Conservative needs N ≥ ", &advice).filter(|_| self.case.problem.plant().initial_states().len() == 1)
        {
            let is_in_error = |window: u32| {
                let problem = self.under(&[("attitude", "conservative"), ("window", &window.to_string())]);
                problem.run(&Limits::default()).unwrap().tick().unwrap().status == Status::StartingError
            };
            let is_kept = !is_in_error(window) && is_in_error(window - 1);
            self.holds("conservative needs N", is_kept);
        }
    }
}

#[test]
fn each_promise_holds_in_a_run() {
    let (folder, mut met) = (tempfile::tempdir().unwrap(), BTreeMap::new());
    // The promises are about plain lookahead, and a plant that changes is analysed only as it begins.
    let is_plain = |case: &Case| ["tree", "recursive", "vlp"].contains(&case.algorithm) && case.kind != Kind::Changes;
    for case in cases().filter(is_plain) {
        let path = file(&folder, "case.ron", &case.text);
        let mut trial = Trial { case: &case, analysis: run(&format!("analyze {path}")).out, path, met: &mut met };
        trial.valid_windows();
        trial.starting_errors();
        trial.advice();
        if case.problem.plant().goal() == Goal::Orbital {
            trial.everything_finishes();
        }
    }
    assert_eq!(met.len(), 5, "{met:?}");
    for kind in KINDS.into_iter().filter(|&kind| kind != Kind::Changes) {
        assert!(met["valid from N"].contains(&kind) && met["starting error"].contains(&kind), "{kind:?}");
    }
    assert!(met["every part finishes"].contains(&Kind::DrawnAirspace));
}
