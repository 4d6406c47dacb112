//! `sweep`: many simulations, as a table.

use std::io::Write;

use super::args::SweepArgs;
use super::failure::Failure;
use super::output::write_json;
use super::problem_args::{SupervisorArgs, open};
use super::progress;
use crate::limits::Monitor;
use crate::sim::sweep::Sweep;
use crate::sim::table;
use crate::supervision::{ATTITUDE, WINDOW};
use crate::supervisor::{Attitude, Window};

pub fn sweep(args: &SweepArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut choices = args.supervisor.0.clone();
    let windows = match (&args.windows, choices.settings.given(&WINDOW)) {
        (Some(windows), _) => {
            choices = choices.and_window(Window::clamped(*windows.start()));
            windows.clone()
        }
        (None, Some(_)) => {
            let unbounded = || Failure::Input("a sweep needs bounded windows".to_owned());
            choices.settings.window().events().map(|n| n..=n).ok_or_else(unbounded)?
        }
        (None, None) => 1..=20,
    };
    let attitudes = match choices.settings.given(&ATTITUDE) {
        Some(_) => vec![choices.settings.attitude()],
        None => Attitude::BOTH.to_vec(),
    };
    let mut problem = open(&args.problem.request())?;
    // The scenario's own window is never tried, so an unbounded one must not rule an algorithm out.
    let supervision = &mut problem.scenario.setup.supervision;
    *supervision = supervision.at_window(*windows.start());
    SupervisorArgs(choices).apply(&mut problem)?;
    let (mut setup, opening) = (problem.scenario.setup, problem.scenario.opening);
    args.traffic.apply(&mut setup);
    let sweep = Sweep { setup, opening, attitudes, windows, seeds: args.seeds, ticks: args.ticks };
    let done = Monitor::default();
    let points = progress::showing(&done, Some(sweep.setups().len() as u64), || {
        sweep.run(&args.budget.limits(), |_| _ = done.advance(1))
    })?;
    Ok(if args.json { write_json(out, &points) } else { table::sweep_csv(&points, out) }?)
}
