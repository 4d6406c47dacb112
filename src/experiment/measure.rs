//! What is measured of a run.

use std::str::FromStr;

use serde_json::{Value, json};

use super::interval::rounded;
use crate::base::text::{counted, excerpt, listed};
use crate::plants::world::Output;
use crate::sim::{Incident, Tally};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Measure {
    Flights,
    RunTimeErrors,
    Breaches,
    Gridlocks,
    ShareInError,
    Throughput,
    MeanDelay,
    ShareEnabled,
    Reward,
    LongestWait,
    ForbiddenStrings,
    StartingErrors,
}

use Measure::*;

impl Measure {
    /// In the order of a sweep's columns.
    pub const ALL: [Self; 12] = [
        Flights,
        RunTimeErrors,
        Breaches,
        Gridlocks,
        ShareInError,
        Throughput,
        MeanDelay,
        ShareEnabled,
        Reward,
        LongestWait,
        ForbiddenStrings,
        StartingErrors,
    ];

    /// What a table or a plot shows unless it is asked for something else.
    pub const USUAL: [Self; 4] = [RunTimeErrors, Breaches, Gridlocks, Throughput];

    /// Its column.
    pub fn name(self) -> &'static str {
        match self {
            Flights => "flights",
            RunTimeErrors => "run_time_errors",
            Breaches => "breaches",
            Gridlocks => "gridlocks",
            ShareInError => "share_in_error",
            Throughput => "throughput",
            MeanDelay => "mean_delay",
            ShareEnabled => "share_enabled",
            Reward => "reward",
            LongestWait => "longest_wait",
            ForbiddenStrings => "forbidden_strings",
            StartingErrors => "starting_errors",
        }
    }

    pub fn title(self, output: Output) -> &'static str {
        match (self, output) {
            (Flights, _) => "Flights",
            (RunTimeErrors, _) => "Run-time errors",
            (Breaches, _) => "Breaches",
            (Gridlocks, _) => "Gridlocks",
            (ShareInError, _) => "Share of ticks in error",
            (Throughput, Output::Flights) => "Flights per 100 ticks",
            (Throughput, Output::Actions) => "Actions per 100 ticks",
            (MeanDelay, Output::Flights) => "Mean delay, in actions",
            (MeanDelay, Output::Actions) => "Ticks held per action",
            (ShareEnabled, _) => "Share of moves enabled",
            (Reward, _) => "Reward per 100 ticks",
            (LongestWait, _) => "Longest wait, in events",
            (ForbiddenStrings, _) => "Forbidden strings",
            (StartingErrors, _) => "Starting errors",
        }
    }

    /// Its title, with the length of a run if it is a count.
    pub fn title_for(self, output: Output, ticks: u64) -> String {
        let title = self.title(output);
        if self.is_a_total() { format!("{title} in {}", counted(ticks, "tick")) } else { title.to_owned() }
    }

    fn is_a_total(self) -> bool {
        matches!(self, Flights | RunTimeErrors | Breaches | Gridlocks | ForbiddenStrings | StartingErrors)
    }

    /// The incident that it counts, if it counts one.
    pub fn incident(self) -> Option<Incident> {
        match self {
            RunTimeErrors | StartingErrors | ShareInError => Some(Incident::Error),
            Breaches => Some(Incident::Breach),
            Gridlocks => Some(Incident::Gridlock),
            _ => None,
        }
    }

    /// Whether its value says anything about `run`. The mean delay of nobody is written as 0, which is no score.
    pub fn applies_to(self, run: &Tally, output: Output) -> bool {
        self != MeanDelay || 0 < if output == Output::Flights { run.admissions } else { run.actions }
    }

    /// Its value over `runs` taken together.
    pub fn of(self, runs: &[Tally], output: Output) -> f64 {
        let total = |count: fn(&Tally) -> u64| runs.iter().map(count).sum::<u64>() as f64;
        let ratio = |part: f64, whole: f64| rounded(part / whole.max(1.0), 6);
        let ticks = total(|run| run.ticks);
        match (self, output) {
            (Flights, _) => total(|run| run.flights),
            (RunTimeErrors, _) => total(|run| run.run_time_errors),
            (Breaches, _) => total(|run| run.breaches),
            (Gridlocks, _) => total(|run| run.gridlocks),
            (ShareInError, _) => ratio(total(|run| run.ticks_in_error), ticks),
            (Throughput, Output::Flights) => ratio(100.0 * total(|run| run.flights), ticks),
            (Throughput, Output::Actions) => ratio(100.0 * total(|run| run.actions), ticks),
            (MeanDelay, Output::Flights) => ratio(total(|run| run.total_delay), total(|run| run.admissions)),
            (MeanDelay, Output::Actions) => {
                ratio(total(|run| run.ticks_holding + run.ticks_in_gridlock), total(|run| run.actions))
            }
            (ShareEnabled, _) => ratio(total(|run| run.moves_enabled), total(|run| run.moves_active)),
            (Reward, _) => ratio(100.0 * runs.iter().map(|run| run.reward).sum::<f64>(), ticks),
            (LongestWait, _) => runs.iter().map(|run| run.longest_wait).max().unwrap_or(0).into(),
            (ForbiddenStrings, _) => total(|run| run.forbidden_strings),
            (StartingErrors, _) => total(|run| run.starting_errors),
        }
    }

    /// That value, as a whole number if it always is one.
    pub fn cell(self, runs: &[Tally], output: Output) -> Value {
        let value = self.of(runs, output);
        if self.is_a_total() || self == LongestWait { json!(value as u64) } else { json!(value) }
    }
}

impl FromStr for Measure {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let name = text.trim().replace('-', "_").to_lowercase();
        let known = || listed(Self::ALL.map(Self::name), "and");
        let found = Self::ALL.into_iter().find(|measure| measure.name() == name);
        found.ok_or_else(|| format!("there is no measure `{}`; they are {}", excerpt(text), known()))
    }
}
