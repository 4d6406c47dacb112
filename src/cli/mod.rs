//! Arguments in, text or JSON out.

mod analyze;
mod args;
mod batch;
mod decide;
mod progress;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::formats::FileError;
use crate::limits::SearchError;
use crate::plant::Plant;
use crate::scenario::export::Export;
use crate::scenario::{LoadError, Opened, Request, bundled};
use crate::sim::{Algorithm, Setup, Supervision};
use args::{Cli, Command, ExportArgs, SupervisorArgs};

#[derive(Debug, thiserror::Error)]
enum Failure {
    #[error("{0}")]
    Input(String),
    #[error("{0}{advice}", advice = if matches!(.0, SearchError::OverBudget { .. }) { "; raise it with --budget" } else { "" })]
    Search(#[from] SearchError),
    #[error("can't write the answer: {0}")]
    Output(#[from] io::Error),
    #[error("{0}")]
    Other(String),
}

impl From<LoadError> for Failure {
    fn from(error: LoadError) -> Self {
        Self::Input(error.to_string())
    }
}

/// Only a file being written fails on its own: one being read fails as a [`LoadError`].
impl From<FileError> for Failure {
    fn from(error: FileError) -> Self {
        Self::Other(error.to_string())
    }
}

/// Runs the program on its own arguments.
pub fn main() -> ExitCode {
    match dispatch(Cli::parse(), &mut io::stdout()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            tell("error", &failure);
            ExitCode::from(if matches!(failure, Failure::Input(_)) { 2 } else { 1 })
        }
    }
}

/// Unlike `eprintln!`, this survives a closed pipe.
fn tell(kind: &str, message: &dyn std::fmt::Display) {
    _ = writeln!(io::stderr(), "{kind}: {message}");
}

fn open(request: &Request) -> Result<Opened, Failure> {
    let opened = request.open()?;
    opened.warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(opened)
}

/// The scenario's supervisor with the flags applied.
fn supervision_for(setup: &Setup, flags: SupervisorArgs) -> Result<Supervision, Failure> {
    let supervision = flags.applied_to(&setup.supervision).map_err(Failure::Input)?;
    let alphabet = setup.world.alphabet();
    if supervision.algorithm != Algorithm::VlpPo && alphabet.events().any(|event| !alphabet.is_observable(event)) {
        tell("warning", &"some events are unobservable, but only --algorithm vlp-po heeds that");
    }
    Ok(supervision)
}

fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(value)?)
}

fn dispatch(cli: Cli, out: &mut dyn Write) -> Result<(), Failure> {
    match cli.command {
        None => window(cli),
        Some(Command::Decide(args)) => decide::decide(&args, out),
        Some(Command::Run(args)) => run::run(&args, out),
        Some(Command::Sweep(args)) => run::sweep(&args, out),
        Some(Command::Analyze(args)) => analyze::analyze(&args, out),
        Some(Command::Export(args)) => export(&args, out),
        Some(Command::List) => Ok(bundled::ALL.iter().try_for_each(|&(name, _)| {
            let scenario = bundled::scenario(name);
            writeln!(out, "{name:<15}{}", if scenario.lesson.is_empty() { scenario.about } else { scenario.title })
        })?),
        Some(Command::Completions { shell }) => {
            // The generator panics if its writer fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "llp-tower", &mut script);
            Ok(out.write_all(&script)?)
        }
    }
}

fn export(args: &ExportArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let world = open(&args.problem)?.scenario.setup.world;
    let limits = args.budget.limits();
    let export = progress::showing(&limits.monitor, None, || Export::of(&world, args.flat, &limits))?;
    let mut warnings = Vec::new();
    if export.supervisor.states.is_empty() {
        warnings.push("K↑ is empty, so the supervisor has no states".to_owned());
    }
    let files = export.write(args.format, &args.out, &mut warnings)?;
    warnings.iter().for_each(|warning| tell("warning", warning));
    Ok(files.iter().try_for_each(|file| writeln!(out, "{}", file.display()))?)
}

fn window(mut cli: Cli) -> Result<(), Failure> {
    const WITHOUT_A_WINDOW: &str =
        "The command line needs no display: try `llp-tower run amended`, or see `llp-tower --help`.";
    if cli.problem.names_nothing() {
        cli.problem.problem = Some(bundled::DEFAULT.into());
    }
    let mut opened = open(&cli.problem)?;
    opened.scenario.setup.supervision = supervision_for(&opened.scenario.setup, cli.supervisor)?;
    #[cfg(feature = "gui")]
    let outcome = crate::gui::open(opened);
    #[cfg(not(feature = "gui"))]
    let outcome = Err::<(), _>("this build leaves out the `gui` feature");
    outcome.map_err(|cause| Failure::Other(format!("can't open the window: {cause}.\n{WITHOUT_A_WINDOW}")))
}
