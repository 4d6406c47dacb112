//! What `analyze --requirements` and `--repairs` add.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::json;

use super::console::Console;
use super::output::{count, names, object, write_finding};
use crate::base::text::{grouped, listed};
use crate::base::{Event, Limits, Monitor, SearchError};
use crate::explain::conflict::Conflict;
use crate::explain::repairs::{self, Repair};
use crate::explain::requirements::{self, Cost, Requirements, if_affordable};
use crate::plants::world::World;
use crate::scenario::Problem;

pub struct Diagnosis {
    requirements: Requirements,
    costs: Vec<Cost>,
    dead_events: Vec<Event>,
    pub conflict: Option<Conflict>,
}

impl Diagnosis {
    pub fn of(problem: &Problem, is_hopeless: bool, console: &Console, limits: &Limits) -> Result<Self, SearchError> {
        let (world, requirements) = (problem.plant(), problem.requirements());
        let (conflict, dead_events) = console.showing(&limits.monitor, None, || {
            let conflict =
                is_hopeless.then(|| if_affordable(Conflict::of(world, &requirements, limits))).transpose()?;
            Ok::<_, SearchError>((conflict, requirements::dead_events(world, limits)?))
        })?;
        let (kept, done) = (requirements.kept(), Monitor::default());
        let suspects = conflict.as_ref().map(|conflict| conflict.as_ref().map_or(&kept[..], |own| &own.names));
        let costs = console.showing(&done, Some(kept.len() as u64), || requirements.costs(suspects, limits, &done))?;
        if matches!(conflict, Some(None))
            || costs.iter().any(|cost| cost.states_without.is_none() || cost.is_redundant.is_none())
        {
            console.warn([
                "some figures about the requirements are over budget, and are left out; raise it with --budget",
            ]);
        }
        Ok(Self { requirements, costs, dead_events, conflict: conflict.flatten() })
    }

    /// Its keys, each with its value as JSON.
    pub fn json(&self, world: &World) -> [(&'static str, String); 3] {
        let each = self.costs.iter().map(|Cost { name, states_without, is_redundant }| {
            let first = [("name", json!(name).to_string()), ("states_without", count(states_without.as_ref()))];
            object(&first, &json!({ "redundant": is_redundant }))
        });
        [
            ("requirements", format!("[{}]", Vec::from_iter(each).join(","))),
            ("dead_events", json!(names(world, &self.dead_events)).to_string()),
            ("conflict", json!(self.conflict.as_ref().map(|conflict| &conflict.names)).to_string()),
        ]
    }

    pub fn write_text(&self, world: &World, out: &mut dyn Write) -> io::Result<()> {
        let dead = match self.dead_events.len() {
            0 => "none".to_owned(),
            _ if self.conflict.is_some() => "all, since there is no supervisor".to_owned(),
            _ => world.write_names(&self.dead_events),
        };
        write_finding(out, "Dead events", &dead)?;
        if self.costs.is_empty() {
            return write_finding(out, "Requirements", "none");
        }
        let states = |cost: &Cost| cost.states_without.as_ref().map_or("not known".to_owned(), grouped);
        let heading = "States without";
        let width = self.costs.iter().map(|cost| states(cost).len()).fold(heading.len(), usize::max);
        writeln!(out, "\n{heading:>width$}  Requirement")?;
        for cost in &self.costs {
            let own = self.requirements.all.iter().find(|own| own.name == cost.name && !own.text.is_empty());
            let text = own.map_or(String::new(), |own| format!(": {}", own.text));
            let redundant =
                if cost.is_redundant == Some(true) && self.conflict.is_none() { " (redundant)" } else { "" };
            writeln!(out, "{:>width$}  {}{redundant}{text}", states(cost), cost.name)?;
        }
        Ok(())
    }
}

#[derive(Default, Serialize)]
pub struct Repairs {
    #[serde(skip)]
    pub conflict: Option<Conflict>,
    without: Vec<String>,
    working: Vec<String>,
    unsettled: Vec<String>,
}

impl Repairs {
    pub fn of(problem: &Problem, console: &Console, limits: &Limits) -> Result<Self, SearchError> {
        let mut found = Self::default();
        let report = &mut |repair| match repair {
            Repair::Conflict(conflict) => found.conflict = Some(conflict),
            Repair::Without(name) => found.without.push(name),
            Repair::Works { setting } => found.working.push(setting),
            Repair::Unsettled { setting } => found.unsettled.push(setting),
        };
        console.showing(&limits.monitor, None, || {
            repairs::search(problem.plant(), &problem.requirements(), limits, report)
        })?;
        Ok(found)
    }

    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let is_plain = |name: &str| name.chars().all(|c| c.is_alphanumeric() || "_.:-".contains(c));
        let quoted =
            |name: &String| if is_plain(name) { name.clone() } else { format!("'{}'", name.replace('\'', r"'\''")) };
        let without = self.without.iter().map(|name| format!("--without {}", quoted(name)));
        let all = Vec::from_iter(self.working.iter().map(|setting| format!("--set {setting}")).chain(without));
        write_finding(
            out,
            "Would work",
            &if all.is_empty() { "no single change that was tried".to_owned() } else { listed(all, "or") },
        )?;
        if !self.unsettled.is_empty() {
            write_finding(
                out,
                "Not settled",
                &format!("{}, and any larger change to those rules", listed(&self.unsettled, "and")),
            )?;
        }
        Ok(())
    }
}
