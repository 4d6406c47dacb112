//! The few requirements that leave no supervisor together.

use super::findings::{self, Exhibit, Finding};
use super::requirements::{Requirements, has_a_supervisor, if_affordable, losing_line_at_a_glance};
use crate::analysis::exact::Exact;
use crate::base::text::listed;
use crate::base::{Attitude, Limits, Plant, SearchError};
use crate::plants::world::{Situation, World};

#[derive(Clone)]
pub struct Conflict {
    /// None of these can be spared. There are none if the plant alone has no supervisor.
    pub names: Vec<String>,
    /// The same in words, with the line that forces it.
    pub finding: Finding,
}

impl Conflict {
    /// The problem, whose plant is `world`, must have no supervisor.
    pub fn of(world: &World, requirements: &Requirements, limits: &Limits) -> Result<Self, SearchError> {
        let all = requirements.kept();
        let with_only = |kept: &[String]| {
            requirements.without(&Vec::from_iter(all.iter().filter(|&own| !kept.contains(own)).cloned()))
        };
        let mut names = Vec::new();
        if !all.is_empty() && has_a_supervisor(&with_only(&[])?, limits)? {
            names = fewest(&[], &all, &|kept| Ok(!has_a_supervisor(&with_only(kept)?, limits)?))?;
        }
        let own = with_only(&names)?;
        let line = match own.has_rules().then(|| losing_line_at_a_glance(&own, limits)).transpose()?.flatten() {
            None => if_affordable(Exact::of(&own, false, own.info().state_budget, limits))?
                .and_then(|exact| exact.report.why_empty),
            line => line,
        };
        let own = &own.starting_at(0);
        let mut text = in_words(world, requirements, &names);
        if let Some(line) = &line {
            text += &format!(
                ". With best play on both sides, {}",
                findings::losing_line(own, &Situation::start(own), line)
            );
        }
        // Leaving a specification out can change the events' handles, but not their names.
        let in_the_problem = |event| world.find_event(&own.alphabet().name_in_trace(event));
        let events = line.and_then(|line| line.unrolled().into_iter().map(in_the_problem).collect::<Option<Vec<_>>>());
        let exhibit = events.map(|line| Exhibit {
            start: 0,
            trace: Vec::new(),
            focus: None,
            attitude: Attitude::Optimistic,
            window: None,
            line,
        });
        Ok(Self { names, finding: Finding { topic: "Conflict".to_owned(), text, exhibit } })
    }
}

/// Some of the `candidates` that are `hopeless` together with `kept`, and of which none can be spared. All of them together
/// must be hopeless, and `kept` alone must not. This is Junker's QuickXplain, which halves the candidates.
fn fewest(
    kept: &[String],
    candidates: &[String],
    hopeless: &dyn Fn(&[String]) -> Result<bool, SearchError>,
) -> Result<Vec<String>, SearchError> {
    if candidates.len() <= 1 {
        return Ok(candidates.to_vec());
    }
    let needed = |beside: &[String], among: &[String]| {
        let kept = [kept, beside].concat();
        if !beside.is_empty() && hopeless(&kept)? { Ok(Vec::new()) } else { fewest(&kept, among, hopeless) }
    };
    let (earlier, later) = candidates.split_at(candidates.len() / 2);
    let of_the_later = needed(earlier, later)?;
    Ok([needed(&of_the_later, earlier)?, of_the_later].concat())
}

fn in_words(world: &World, requirements: &Requirements, names: &[String]) -> String {
    let each = requirements.all.iter().filter(|own| names.contains(&own.name)).map(|own| match own.text.as_str() {
        "" => format!("“{}”", own.name),
        text => format!("“{}” ({text})", own.name),
    });
    let (each, apart) =
        (listed(each, "and"), if world.has_rules() { " while each cell holds one aircraft" } else { "" });
    match names.len() {
        0 => format!("none, since the plant has no supervisor{apart}, even with no requirement"),
        1 => format!("no supervisor can keep {each}{apart}, even with no other requirement"),
        _ => format!("no supervisor can keep {each} together{apart}, though one can keep any fewer of them"),
    }
}
