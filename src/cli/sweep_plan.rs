//! From the flags of `sweep` to the runs that they ask for.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use super::console::Console;
use super::experiment_args::{self, SweepArgs};
use super::failure::Failure;
use super::run_args::unheeded_probabilities;
use crate::base::{Attitude, Window};
use crate::experiment::grid::{Grid, Variation};
use crate::experiment::plan::Plan;
use crate::experiment::sweep::Sweep;
use crate::scenario::overrides::usage::{Usage, Use};
use crate::supervisors::{ATTITUDE, WINDOW};

const USUAL_LARGEST_WINDOW: u16 = 20;

pub fn refusal_of_vary(cause: String) -> Failure {
    Failure::Input(format!("--vary: {cause}"))
}

/// The numbers in `listed`, in order, with those of any variation called `name`, which is taken out of `varied`.
fn numbers(
    listed: &[RangeInclusive<u16>],
    name: &str,
    parse: fn(&str) -> Result<RangeInclusive<u16>, String>,
    varied: &mut Vec<Variation>,
) -> Result<Vec<u16>, Failure> {
    let mut numbers = BTreeSet::from_iter(listed.iter().cloned().flatten());
    for value in varied.extract_if(.., |variation| variation.name == name).flat_map(|variation| variation.values) {
        numbers.extend(parse(&value).map_err(refusal_of_vary)?);
    }
    Ok(numbers.into_iter().collect())
}

pub fn planned(args: &SweepArgs, console: &Console) -> Result<Sweep, Failure> {
    let mut varied = args.grid.vary.clone();
    let mut windows = numbers(&args.windows, "window", experiment_args::windows, &mut varied)?;
    let horizons = numbers(&args.horizons, "horizon", experiment_args::horizons, &mut varied)?;
    let grid = Grid::of(varied).map_err(refusal_of_vary)?;
    let (has_listed_windows, is_of_dispatchers) =
        (!windows.is_empty(), !args.dispatchers.is_empty() || !horizons.is_empty());

    let mut settings = args.settings.clone();
    let choices = &mut settings.0.supervisor;
    if let Some(&first) = windows.first() {
        *choices = choices.clone().with_window(Window::clamped(first));
    } else if choices.settings.given(&WINDOW).is_some() && !is_of_dispatchers {
        let unbounded = || Failure::Input("a sweep needs bounded windows".to_owned());
        windows.push(choices.settings.window().events().ok_or_else(unbounded)?);
    }
    let mut problem = console.open(&args.problem.request_for(choices))?;
    if windows.is_empty() && !is_of_dispatchers {
        let smallest = problem.setup.supervision.with(choices).smallest_window();
        windows.extend(smallest..=USUAL_LARGEST_WINDOW.max(smallest));
    }
    if let Some(&first) = windows.first() {
        // The scenario's own window is never tried, so an unbounded one must not rule an algorithm out.
        problem.setup.supervision = problem.setup.supervision.at_window(first);
    }
    settings.apply_for_any_dispatcher(&mut problem, console)?;
    args.trace.iter().try_for_each(|trace| problem.set_trace(trace).map(drop))?;
    if let Some(first) = args.dispatchers.first() {
        problem.set("dispatcher", first.name())?;
    } else if is_of_dispatchers && !problem.setup.dispatching.dispatcher.has_a_horizon() {
        return Err(Failure::Input(
            "--horizons needs a dispatcher that has one, such as --dispatcher expected".to_owned(),
        ));
    }
    console.warn(unheeded_probabilities(&problem));
    if problem.has_guessed_start && problem.opening.is_empty() {
        console.warn(["each row chooses its start in that way, under its own supervisor"]);
    }

    let mut plan = Plan { grid, ..Plan::of(&problem.setup, args.seeds, args.ticks) };
    if !windows.is_empty() {
        plan.windows = windows.into_iter().map(Window::clamped).collect();
        if settings.0.supervisor.settings.given(&ATTITUDE).is_none() {
            plan.attitudes = Attitude::BOTH.to_vec();
        }
    }
    if !args.dispatchers.is_empty() {
        plan.dispatchers = Vec::from_iter(BTreeSet::from_iter(args.dispatchers.iter().copied()));
    }
    if !horizons.is_empty() {
        plan.horizons = horizons;
        if !plan.dispatchers.iter().any(|dispatcher| dispatcher.has_a_horizon()) {
            console.warn(["--horizons is ignored: none of these dispatchers has a horizon"]);
        }
    }
    if has_listed_windows && !problem.setup.supervision.kind().takes(&WINDOW) {
        console.warn(["--windows is ignored: this supervisor has no window"]);
    }
    let is_varied = !plan.grid.variations().is_empty();
    let sweep = Sweep::of(&problem, plan)
        .map_err(|cause| if is_varied { refusal_of_vary(cause) } else { Failure::Input(cause) })?;

    let varied = &sweep.variants[0].settings;
    settings.0.overlay(varied);
    let usage = Usage { setup: &problem.setup, dispatchers: &sweep.plan.dispatchers, purpose: Use::Totals };
    console.warn(settings.0.ignored(&usage));
    console.warn(problem.setup.supervision.unheeded(&varied.supervisor));
    Ok(sweep)
}
