//! `export`: a problem and its offline supervisor, for other tools.

use std::io::Write;

use super::args::ExportArgs;
use super::console::Console;
use super::failure::Failure;
use crate::scenario::export::files::{Export, Shape, Target};
use crate::supervisors::SupervisorConfig;

pub fn export(args: &ExportArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = console.open(&args.problem.request())?;
    if !args.guards {
        console.warn(problem.choose_start());
    }
    console.warn(SupervisorConfig::unheeded_offline(problem.plant()));
    console.warn(args.unused.warning());
    let limits = console.limits(&args.budget);
    let shape = match (args.guards, args.flat) {
        (true, _) if args.format != Target::Cif => {
            return Err(Failure::Input("--guards needs --format cif".to_owned()));
        }
        (true, _) => Shape::Guarded,
        (_, true) => Shape::Flat,
        _ => Shape::AsGiven,
    };
    let export = console.showing(&limits.monitor, None, || Export::of(&problem, args.format, shape, &limits))?;
    let mut warnings = Vec::new();
    let files = export.write(&args.out, &problem.files(), &mut warnings)?;
    console.warn(warnings);
    Ok(files.iter().try_for_each(|file| writeln!(out, "{}", file.display()))?)
}
