//! The analysis of a whole plant, from start to finish.

use super::measures::{self, Measures};
use super::report::Report;
use super::solved::{Solved, size_of_part};
use super::wide::WideCounts;
use super::windows;
use crate::base::graph::SettleDepths;
use crate::base::{Attitude, Limits, Plant, SearchError, Unit};
use crate::plants::automata::product::starts::MAX_STARTS;

/// A plant's legal states with K↑ marked on them.
pub struct Analysis<S> {
    solved: Solved<S>,
    report: Report,
}

/// Explores every legal state of `plant`, and finds K↑ and each attitude's least valid window.
///
/// # Errors
/// When there are more states than the budget (20,000,000 by default) or ten times as many transitions, or the
/// search is cancelled.
pub fn analyze<P: Plant>(plant: &P, limits: &Limits) -> Result<Analysis<P::State>, SearchError> {
    let starts = all_starts(plant)?;
    let (solved, winning) = Solved::alongside(plant, starts, limits, SettleDepths::winning)?;
    let graph = &solved.graph;
    limits.monitor.check()?;
    let needs = windows::Needs::of(&solved, &winning);
    let lost_at: Option<Vec<u32>> = graph.roots().map(|root| solved.losing.get(root)).collect();
    let counts = WideCounts {
        starts: (graph.roots().len() as u64).into(),
        safe_starts: (solved.safe_starts().count() as u64).into(),
        legal: size_of_part(graph, |state| graph.flags[state].is_legal()).into(),
        supervisor: size_of_part(graph, |state| solved.supervised[state]).into(),
    };
    let report = Report {
        least_error_free_window: needs.error_free_window()?,
        why_empty: solved.why_empty(plant),
        is_idle: has_moves(plant) && solved.never_moves(),
        optimistic_starting_error_from: lost_at.map(|depths| depths.into_iter().fold(1, u32::max)),
        conservative_starts_from: graph.roots().filter_map(|root| winning.get(root)).min(),
        conservative_language_from: needs.conservative_language(),
        most_events_to_rest: solved.most_events_to_rest(),
        optimistic: needs.least_window(plant, Attitude::Optimistic)?,
        conservative: needs.least_window(plant, Attitude::Conservative)?,
        ..Report::counting(counts)
    };
    Ok(Analysis { solved, report })
}

pub(super) fn has_moves(plant: &impl Plant) -> bool {
    plant.alphabet().events().any(|event| plant.alphabet().is_controllable(event))
}

/// The initial states, unless there are too many to list.
pub(super) fn all_starts<P: Plant>(plant: &P) -> Result<Vec<P::State>, SearchError> {
    if plant.has_unlisted_starts() {
        return Err(SearchError::OverBudget { budget: MAX_STARTS as u64, unit: Unit::States });
    }
    Ok(plant.initial_states())
}

impl<S: Clone + Eq + std::hash::Hash> Analysis<S> {
    /// What the analysis found.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// Whether the offline supervisor accepts `state`. `None` unless a legal string, or one event more, leads there.
    pub fn accepts(&self, state: &S) -> Option<bool> {
        self.solved.table.find(state).map(|id| self.solved.supremal.kept[id])
    }

    /// Keeps only what [`accepts`](Self::accepts) needs, which is a third of the memory.
    pub(crate) fn into_verdicts(self) -> impl Fn(&S) -> Option<bool> {
        let (table, kept) = (self.solved.table, self.solved.supremal.kept);
        move |state| table.find(state).map(|id| kept[id])
    }

    /// The paper's measures and the bounds that its theorems draw from them. `plant` must be the one analysed.
    ///
    /// # Errors
    /// When the plant has several initial states, the search is cancelled, or memory runs out.
    pub fn measures(&self, plant: &impl Plant<State = S>, limits: &Limits) -> Result<Measures, SearchError> {
        if self.report.starts > 1 {
            return Err(SearchError::BadModel("the paper's measures are for one initial state".to_owned()));
        }
        measures::measure(plant, &self.solved, &self.report, limits)
    }
}
