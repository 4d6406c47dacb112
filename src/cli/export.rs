//! `export`: a problem and its offline supervisor, for other tools.

use std::io::Write;

use super::args::ExportArgs;
use super::failure::Failure;
use super::output::warn;
use super::problem_args::open;
use super::progress;
use crate::scenario::export::files::{Export, Shape};
use crate::supervisors::SupervisorConfig;

pub fn export(args: &ExportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = open(&args.problem.request())?;
    warn(problem.choose_start());
    warn(SupervisorConfig::unheeded_offline(problem.plant()));
    warn(args.unused.warning());
    let limits = args.budget.limits();
    let shape = if args.flat { Shape::Flat } else { Shape::AsGiven };
    let export = progress::showing(&limits.monitor, None, || Export::of(&problem, args.format, shape, &limits))?;
    let mut warnings = Vec::new();
    let files = export.write(&args.out, &args.problem.request().files(), &mut warnings)?;
    warn(warnings);
    Ok(files.iter().try_for_each(|file| writeln!(out, "{}", file.display()))?)
}
