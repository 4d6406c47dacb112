//! The sufficient windows of Theorems 9 to 12, and the premises that they rest on.

use std::fmt;

use serde::Serialize;

use super::report::Report;
use crate::base::Attitude;

/// Something that a theorem assumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Premise {
    /// Every legal state can reach a marked one. Only then is "no rule broken yet" the prefix closure of K.
    Trim,
    /// K equals its prefix closure.
    PrefixClosed,
    /// K↑ is not empty.
    SupervisorExists,
    /// The conservative attitude has no starting error at the window that the theorem gives.
    NoStartingError,
    /// K and K_mc have the same prefix closure.
    MarkedControllableCover,
    /// The theorem's measure has a value.
    MeasureDefined,
}

impl fmt::Display for Premise {
    /// Says that the premise fails.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Trim => "some legal states can't reach a marked one",
            Self::PrefixClosed => "K is not prefix-closed",
            Self::SupervisorExists => "K↑ is empty",
            Self::NoStartingError => "there is a starting error",
            Self::MarkedControllableCover => "not every string of K extends to one of K_mc",
            Self::MeasureDefined => "its measure has no value",
        })
    }
}

/// What one theorem says about this plant.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct TheoremBound {
    /// The theorem's number in the tutorial.
    pub theorem: u8,
    /// The attitude that the theorem is about.
    pub attitude: Attitude,
    /// A window that the theorem guarantees to be valid, if every premise holds.
    pub window: Option<u32>,
    /// The premises that do not hold.
    pub failed: Vec<Premise>,
}

pub(super) struct Facts {
    pub uncontrollable_in_plant: Option<u32>,
    pub uncontrollable_in_legal: Option<u32>,
    pub to_crossing: Option<u32>,
    pub to_marked_controllable: Option<u32>,
    pub is_trim: bool,
    pub is_prefix_closed: bool,
    pub stops_cover_closure: bool,
}

pub(super) fn of_theorems(facts: &Facts, report: &Report) -> Vec<TheoremBound> {
    let plus = |measure: Option<u32>, extra: u32| measure.map(|value| value + extra);
    let by_legal_runs = plus(facts.uncontrollable_in_legal, 2);
    let by_either_run = plus(facts.uncontrollable_in_plant, 1).into_iter().chain(by_legal_runs).min();
    let by_stops = plus(facts.to_marked_controllable, 1);

    let prefix_closed = (Premise::PrefixClosed, facts.is_prefix_closed);
    let exists = (Premise::SupervisorExists, report.supervisor.states > 0);
    let cover = (Premise::MarkedControllableCover, facts.stops_cover_closure);
    let starts_at = |window: Option<u32>| {
        let starts = report.conservative_starts_from.is_some_and(|from| window.is_none_or(|window| from <= window));
        (Premise::NoStartingError, starts)
    };
    let bound = |theorem, attitude, window: Option<u32>, premises: &[(Premise, bool)]| {
        let shared = [(Premise::MeasureDefined, window.is_some()), (Premise::Trim, facts.is_trim)];
        let failed: Vec<_> = premises.iter().chain(&shared).filter(|(_, holds)| !holds).map(|&(p, _)| p).collect();
        TheoremBound { theorem, attitude, window: window.filter(|_| failed.is_empty()), failed }
    };
    vec![
        // The tutorial leaves out that K↑ must not be empty: see `theorem_9_needs_a_supervisor_to_exist`.
        bound(9, Attitude::Optimistic, by_either_run, &[prefix_closed, exists]),
        bound(10, Attitude::Conservative, by_legal_runs, &[prefix_closed, starts_at(by_legal_runs)]),
        bound(11, Attitude::Optimistic, plus(facts.to_crossing, 1), &[exists]),
        bound(12, Attitude::Conservative, by_stops, &[cover, starts_at(by_stops)]),
    ]
}
