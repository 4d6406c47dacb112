//! `guards`: the offline supervisor as one condition for each controllable event.

use std::io::Write;

use serde_json::{Value, json};

use super::args::GuardsArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::write_json;
use crate::analysis::guards;
use crate::base::Plant;
use crate::supervisors::{SupervisorConfig, SupervisorSettings};
use crate::symbolic::Basis;

pub fn guards(args: &GuardsArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let problem = console.open(&args.problem.request())?;
    let (world, limits) = (problem.plant(), &console.limits(&args.budget));
    console.warn(SupervisorConfig::unheeded_offline(world));
    console.warn(problem.setup.supervision.unheeded_by_analysis(&SupervisorSettings::default(), false));
    let found = console.showing(&limits.monitor, None, || guards::of(world, Basis::PlantsAndRequirements, limits))?;
    console
        .warn((found.initial.text() == "false").then_some("there is no supervisor, so no initial state is accepted"));
    let named = || found.by_event.iter().map(|(event, guard)| (world.alphabet().name(*event), guard.text()));
    if args.json {
        return Ok(write_json(out, &json!({ "guards": Value::from_iter(named()), "initial": found.initial }))?);
    }
    let rows = || named().chain([("(initial)", found.initial.text())]);
    let width = rows().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
    Ok(rows().try_for_each(|(name, guard)| writeln!(out, "{name:<width$}  {guard}"))?)
}
