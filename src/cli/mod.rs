//! Arguments in, text or JSON out.

mod analyses;
mod analyze;
pub mod answer;
pub mod args;
mod batch;
pub mod budget_args;
pub mod console;
mod decide;
mod experiment_args;
mod export;
pub mod failure;
#[cfg(feature = "gui")]
mod figure;
mod guards;
mod output;
pub mod problem_args;
pub mod questions;
mod requirements;
mod run;
pub mod run_args;
mod sweep;
mod sweep_plan;
mod verify;

use std::ffi::OsString;
use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::scenario::overrides::usage::Use;
use crate::scenario::{Request, bundled, catalogue};
use args::{Cli, Command};
use console::Console;
use failure::Failure;
use output::{Printable, tell};

/// Runs the program on its own arguments.
pub fn main() -> ExitCode {
    #[cfg(feature = "gui")]
    if !crate::platform::HOST.has_a_command_line {
        return bundled::scenario(catalogue::DEFAULT).show().map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS);
    }
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// Runs the program on `arguments`, of which the first is its name, and returns its exit status.
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    let cli = Cli::parse_from(arguments);
    match dispatch(&cli, &Console::default(), &mut Printable(io::stdout()))
        .map_err(|failure| failure.blaming(&cli.files()))
    {
        Ok(()) => 0,
        Err(Failure::Output(error)) if error.kind() == io::ErrorKind::BrokenPipe => 0,
        Err(failure) => {
            tell("error", &failure);
            match failure {
                Failure::Input(_) => 2,
                // A shell takes this status as Ctrl-C, and stops the script that has called us.
                Failure::Interrupted(_) => 130,
                _ => 1,
            }
        }
    }
}

pub fn dispatch(cli: &Cli, console: &Console, out: &mut (dyn Write + Send)) -> Result<(), Failure> {
    match &cli.command {
        None => window(cli, console),
        Some(Command::Decide(args)) => decide::decide(args, console, out),
        Some(Command::Run(args)) => run::run(args, console, out),
        Some(Command::Sweep(args)) => sweep::sweep(args, console, out),
        Some(Command::Analyze(args)) if !args.grid.vary.is_empty() || args.grid.table.is_some() => {
            analyses::analyses(args, console, out)
        }
        Some(Command::Analyze(args)) => analyze::analyze(args, console, out).map_err(|failure| failure.of_search(true)),
        Some(Command::Verify(args)) => verify::verify(args, console, out),
        Some(Command::Guards(args)) => guards::guards(args, console, out),
        #[cfg(feature = "gui")]
        Some(Command::Figure(args)) => figure::figure(args, console),
        #[cfg(not(feature = "gui"))]
        Some(Command::Figure(_)) => {
            Err(Failure::Other("can't draw: this build leaves out the `gui` feature".to_owned()))
        }
        Some(Command::Export(args)) => export::export(args, console, out),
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
            let scenario = bundled::scenario(name).document;
            writeln!(out, "{name:<19}{}", if scenario.about.is_empty() { &scenario.title } else { &scenario.about })?;
        }
    }
    Ok(())
}

fn window(cli: &Cli, console: &Console) -> Result<(), Failure> {
    const WITHOUT_A_WINDOW: &str =
        "The command line needs no display: try `llp-tower run amended`, or see `llp-tower --help`.";
    let mut request = Request {
        marks_faults: true,
        verifies: !cli.problem.request().supervisors.is_empty(),
        ..cli.problem.request_for(&cli.settings.0.supervisor)
    };
    if request.names_nothing() {
        request.problem = Some(catalogue::DEFAULT.into());
    }
    let mut opened = console.open(&request)?;
    opened.bookmark.is_lesson_closed |= cli.trace.is_some();
    opened.open_its_lesson();
    cli.settings.apply(&mut opened, Use::Window, console)?;
    if let Some(trace) = &cli.trace {
        if opened.history.is_some() {
            return Err(Failure::Input("--trace: a saved run has its own".to_owned()));
        }
        opened.show_trace(trace)?;
        opened.bookmark.is_paused = true;
    }
    #[cfg(feature = "gui")]
    let outcome = opened.show_as_the_program();
    #[cfg(not(feature = "gui"))]
    let outcome = Err::<(), _>("can't open the window: this build leaves out the `gui` feature");
    outcome.map_err(|cause| Failure::Other(format!("{cause}.\n{WITHOUT_A_WINDOW}")))
}
