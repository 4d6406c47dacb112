//! `sweep`: many simulations, as a table.

use std::collections::BTreeSet;
use std::io::Write;

use super::args::SweepArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::write_json;
use super::run_args::unheeded_probabilities;
use crate::base::{Attitude, Monitor, Window};
use crate::scenario::overrides::usage::{Usage, Use};
use crate::sim::sweep::{Start, Sweep};
use crate::sim::sweep_csv;
use crate::supervisors::{ATTITUDE, SupervisorSettings, WINDOW};

const USUAL_LARGEST_WINDOW: u16 = 20;

pub fn sweep(args: &SweepArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let (sweep, done) = (planned(args, console)?, Monitor::default());
    let points = console.showing(&done, Some(sweep.setups().len() as u64), || {
        sweep.run(&console.limits(&args.budget), |_| _ = done.advance(1))
    })?;
    Ok(if args.json { write_json(out, &points) } else { sweep_csv::sweep_csv(&points, out) }?)
}

fn planned(args: &SweepArgs, console: &Console) -> Result<Sweep, Failure> {
    let mut choices = args.settings.0.supervisor.clone();
    let is_of_dispatchers = !args.dispatchers.is_empty() || !args.horizons.is_empty();
    let given_windows = match (&args.windows, choices.settings.given(&WINDOW)) {
        (Some(windows), _) => {
            choices = choices.with_window(Window::clamped(*windows.start()));
            Some(windows.clone())
        }
        _ if is_of_dispatchers => None,
        (None, Some(_)) => {
            let unbounded = || Failure::Input("a sweep needs bounded windows".to_owned());
            Some(choices.settings.window().events().map(|n| n..=n).ok_or_else(unbounded)?)
        }
        (None, None) => None,
    };
    let has_an_attitude = choices.settings.given(&ATTITUDE).is_some();
    let mut problem = console.open(&args.problem.request_for(&choices))?;
    let smallest = problem.setup.supervision.with(&choices).smallest_window();
    let windows = given_windows.or((!is_of_dispatchers).then(|| smallest..=USUAL_LARGEST_WINDOW.max(smallest)));
    if let Some(windows) = &windows {
        // The scenario's own window is never tried, so an unbounded one must not rule an algorithm out.
        let supervision = &mut problem.setup.supervision;
        *supervision = supervision.at_window(*windows.start());
    }
    let mut settings = args.settings.clone();
    settings.0.supervisor = choices;
    settings.apply_for_any_dispatcher(&mut problem, console)?;
    if let Some(first) = args.dispatchers.first() {
        problem.set("dispatcher", first.name())?;
    } else if is_of_dispatchers && !problem.setup.dispatching.dispatcher.has_a_horizon() {
        return Err(Failure::Input(
            "--horizons needs a dispatcher that has one, such as --dispatcher expected".to_owned(),
        ));
    }
    console.warn(unheeded_probabilities(&problem));

    let mut sweep = Sweep::of(&problem.setup, &problem.opening, args.seeds, args.ticks);
    if problem.has_guessed_start && problem.opening.is_empty() {
        sweep.start = Start::FirstAccepted;
        console.warn(["each row chooses its start in that way, under its own supervisor"]);
    }
    if let Some(windows) = windows {
        sweep.windows = windows.map(Window::clamped).collect();
        if !has_an_attitude {
            sweep.attitudes = Attitude::BOTH.to_vec();
        }
    }
    if !args.dispatchers.is_empty() {
        sweep.dispatchers = Vec::from_iter(BTreeSet::from_iter(args.dispatchers.iter().copied()));
    }
    if !args.horizons.is_empty() {
        sweep.horizons = Vec::from_iter(BTreeSet::from_iter(args.horizons.iter().cloned().flatten()));
    }
    console.warn(settings.0.ignored(&Usage {
        setup: &problem.setup,
        dispatchers: &sweep.dispatchers,
        purpose: Use::Totals,
    }));
    if !args.horizons.is_empty() && !sweep.dispatchers.iter().any(|dispatcher| dispatcher.has_a_horizon()) {
        console.warn(["--horizons is ignored: none of these dispatchers has a horizon"]);
    }
    if args.windows.is_some() && !problem.setup.supervision.kind().takes(&WINDOW) {
        console.warn(["--windows is ignored: this supervisor has no window"]);
    }
    if let Some(&widest) = sweep.windows.last() {
        let widest = SupervisorSettings::of_kind(problem.setup.supervision.kind()).with_window(widest);
        problem.setup.supervision.with(&widest).checked_against(problem.plant())?;
    }
    Ok(sweep)
}
