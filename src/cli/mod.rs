//! Arguments in, text or JSON out.

mod analyze;
mod answer;
mod args;
mod batch;
mod decide;
mod export;
mod failure;
mod output;
mod problem_args;
mod progress;
mod questions;
mod run;
mod run_args;
mod sweep;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::scenario::{bundled, catalogue};
use args::{Cli, Command};
use failure::Failure;
use output::tell;

/// Runs the program on its own arguments.
pub fn main() -> ExitCode {
    #[cfg(feature = "gui")]
    if crate::platform::IS_A_PAGE {
        return bundled::scenario(catalogue::DEFAULT).show().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    let cli = Cli::parse();
    match dispatch(&cli, &mut io::stdout()).map_err(|failure| failure.blaming(&cli.files())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell("error", &failure);
            ExitCode::from(if matches!(failure, Failure::Input(_)) { 2 } else { 1 })
        }
    }
}

fn dispatch(cli: &Cli, out: &mut dyn Write) -> Result<(), Failure> {
    match &cli.command {
        None => window(cli),
        Some(Command::Decide(args)) => decide::decide(args, out),
        Some(Command::Run(args)) => run::run(args, out),
        Some(Command::Sweep(args)) => sweep::sweep(args, out),
        Some(Command::Analyze(args)) => analyze::analyze(args, out),
        Some(Command::Export(args)) => export::export(args, out),
        Some(Command::List) => Ok(list(out)?),
        Some(Command::Completions { shell }) => {
            // The generator panics if its writer fails.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "llp-tower", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn list(out: &mut dyn Write) -> io::Result<()> {
    for (index, group) in catalogue::GROUPS.iter().enumerate() {
        writeln!(out, "{}# {}", if index > 0 { "\n" } else { "" }, group.title)?;
        for &(name, _) in group.members {
            let scenario = bundled::scenario(name);
            writeln!(out, "{name:<19}{}", if scenario.about.is_empty() { scenario.title } else { scenario.about })?;
        }
    }
    Ok(())
}

fn window(cli: &Cli) -> Result<(), Failure> {
    const WITHOUT_A_WINDOW: &str =
        "The command line needs no display: try `llp-tower run amended`, or see `llp-tower --help`.";
    let mut request = cli.problem.request_for(&cli.supervisor);
    if request.names_nothing() {
        request.problem = Some(catalogue::DEFAULT.into());
    }
    let mut opened = problem_args::open(&request)?;
    cli.supervisor.apply(&mut opened)?;
    run_args::apply((&cli.traffic, &cli.dispatcher), &mut opened, run_args::Use::Window)?;
    if let Some(trace) = &cli.trace {
        if opened.history.is_some() {
            return Err(Failure::Input("--trace: a saved run has its own".to_owned()));
        }
        opened.set_trace(trace)?;
        opened.lesson.clear();
    }
    #[cfg(feature = "gui")]
    let outcome = opened.show();
    #[cfg(not(feature = "gui"))]
    let outcome = Err::<(), _>("can't open the window: this build leaves out the `gui` feature");
    outcome.map_err(|cause| Failure::Other(format!("{cause}.\n{WITHOUT_A_WINDOW}")))
}
