//! The exact answers about a problem's plant, from whichever engine suits it.

use super::by_diagrams;

use super::engines::{Effort, ExactSearch};
use super::measures::Measures;
use super::report::Report;
use super::whole_plant::analyze;

use crate::base::{Limits, Plant, SearchError};
use crate::plants::world::{OwnState, State, World, with_plant};
use crate::symbolic::Solution;

/// Whether the offline supervisor accepts a state, if that is known.
pub type Verdicts = Box<dyn Fn(&State) -> Option<bool> + Send>;

pub struct Exact {
    pub report: Report,
    /// They are found only if they are asked for, and only by the explicit search.
    pub measures: Option<Measures>,
    pub accepts: Verdicts,
}

impl Exact {
    /// With `budget`, unless `limits` has a budget of its own.
    pub fn of(world: &World, wants_measures: bool, budget: u64, limits: &Limits) -> Result<Self, SearchError> {
        let explicit = &mut |within: &Limits| {
            with_plant!(world, plant => {
                let analysis = analyze(plant, within)?;
                let measures = wants_measures.then(|| analysis.measures(plant, limits)).transpose()?;
                let (report, verdicts) = (analysis.report().clone(), analysis.into_verdicts());
                Ok(Self { report, measures, accepts: Box::new(move |state| verdicts(OwnState::within(state)?)) })
            })
        };
        let symbolic = &|solution: Solution, effort: &Effort| {
            let (report, verdicts, world) =
                (by_diagrams::report(world, &solution, effort)?, solution.verdicts(), world.clone());
            let accepts =
                Box::new(move |state: &State| if world.is_legal(state) { verdicts.of(state) } else { Some(false) });
            Ok(Self { report, measures: None, accepts })
        };
        let limits = &limits.or_budget(budget);
        let found = ExactSearch { world, state: None, beside: None, explicit, symbolic }.answer(limits)?;
        let is_small = found.report.unsettled.is_empty()
            && limits.budget.is_some_and(|budget| found.report.legal.states <= budget);
        if !wants_measures || found.measures.is_some() || !is_small {
            return Ok(found);
        }
        match explicit(limits) {
            Err(SearchError::OverBudget { .. }) => Ok(found),
            with_measures => with_measures,
        }
    }
}
