//! The whole analysis of a plant, as the command line, the window and the library all make it.

use super::blocking_plant;
use super::findings::{self, Finding};
use crate::analysis::exact::{Exact, Verdicts};
use crate::analysis::{Measures, Report};
use crate::base::{Goal, Limits, Plant, SearchError};
use crate::plants::world::World;
use crate::supervisors::{Fact, SupervisorConfig};

/// What a study has besides the report.
#[derive(Clone, Copy, Default)]
pub struct Extras<'a> {
    /// Whether to find the paper's measures, if the plant [has any](why_no_measures).
    pub measures: bool,
    /// The supervisor whose own facts are wanted.
    pub facts_of: Option<&'a SupervisorConfig>,
}

pub struct Study {
    pub report: Report,
    /// The cause, if K↑ would be empty with no requirements too.
    pub plant_blocks: Option<String>,
    pub measures: Option<Measures>,
    /// The facts that could be found.
    pub facts: Vec<Fact>,
    /// Why the supervisor's own facts are not among them.
    pub facts_failure: Option<SearchError>,
    pub accepts: Verdicts,
}

/// Why the paper's measures and theorems do not apply to `world`, if they don't.
pub fn why_no_measures(world: &World) -> Option<&'static str> {
    if world.initial_states().len() > 1 {
        Some("are for one initial state, so they are left out; --start picks one")
    } else {
        (world.goal() != Goal::Nonblocking).then_some("are about its own goal, so they are left out")
    }
}

impl Study {
    /// With `budget`, unless `limits` has a budget of its own.
    pub fn of(world: &World, extras: Extras, budget: u64, limits: &Limits) -> Result<Self, SearchError> {
        let wants_measures = extras.measures && why_no_measures(world).is_none();
        let Exact { report, measures, accepts } = Exact::of(world, wants_measures, budget, limits)?;
        let plant_blocks = if report.why_empty.is_some() { blocking_plant::cause(world, limits)? } else { None };
        let mut facts = Vec::from_iter(extras.facts_of.and_then(|_| Fact::modular_window(world)));
        let own = extras.facts_of.map(|supervision| supervision.facts(world, limits).map(|own| facts.extend(own)));
        Ok(Self { report, plant_blocks, measures, facts, facts_failure: own.and_then(Result::err), accepts })
    }

    /// All of it in words.
    pub fn findings(&self, world: &World) -> Vec<Finding> {
        let of_measures =
            self.measures.iter().flat_map(|measures| findings::of_measures(world, &self.report, measures));
        let of_fact =
            |fact: &Fact| Finding { topic: fact.topic.to_owned(), text: fact.sentence.clone(), exhibit: None };
        let of_report = findings::of_report(world, &self.report, self.plant_blocks.as_deref()).into_iter();
        of_report.chain(of_measures).chain(self.facts.iter().map(of_fact)).collect()
    }
}
