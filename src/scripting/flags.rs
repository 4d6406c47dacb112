//! The flags that a script gives as keywords.

use clap::{ArgAction, Args, CommandFactory, Parser};

use crate::base::sorting::sort_by_key;
use crate::cli::args::Cli;
use crate::cli::budget_args::BudgetArgs;
use crate::cli::failure::Failure;
use crate::cli::problem_args::ProblemArgs;
use crate::cli::run_args::SettingArgs;

/// The flags that can change once a problem is open.
#[derive(Args)]
pub struct Changeable {
    #[arg(long, allow_hyphen_values = true)]
    pub trace: Option<String>,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub overrides: SettingArgs,
}

#[derive(Parser)]
#[command(disable_help_flag = true)]
pub struct Change {
    #[command(flatten)]
    pub settings: Changeable,
}

#[derive(Parser)]
#[command(disable_help_flag = true)]
pub struct Opening {
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub settings: Changeable,
}

/// A flag of the command line, by its name with underscores.
pub struct Keyword {
    /// Its name.
    pub name: String,
    /// Whether it changes the plant, so that it must be given when the problem is opened.
    pub is_of_the_plant: bool,
    /// Whether it is a switch, which takes no value.
    pub is_a_switch: bool,
    /// Whether it may be given several times.
    pub is_repeatable: bool,
}

/// The keywords of a `command`, or with none those of opening a problem.
pub fn keywords(command: Option<&str>) -> Vec<Keyword> {
    let (cli, opening) = (Cli::command(), Opening::command());
    let of_the_plant = ProblemArgs::augment_args(clap::Command::new("plant"));
    let command = command.and_then(|name| cli.find_subcommand(name)).unwrap_or(&opening);
    let of_flag = |flag: &clap::Arg| {
        let names = flag.get_long().into_iter().chain(flag.get_all_aliases().unwrap_or_default());
        Vec::from_iter(names.map(|name| Keyword {
            name: name.replace('-', "_"),
            is_of_the_plant: of_the_plant.get_arguments().any(|other| other.get_id() == flag.get_id()),
            is_a_switch: matches!(flag.get_action(), ArgAction::SetTrue),
            is_repeatable: matches!(flag.get_action(), ArgAction::Append),
        }))
    };
    command.get_arguments().flat_map(of_flag).collect()
}

pub fn parsed<P: Parser>(arguments: &[std::ffi::OsString]) -> Result<P, Failure> {
    P::try_parse_from(std::iter::once("llp-tower".into()).chain(arguments.iter().cloned())).map_err(|error| {
        let text = error.to_string();
        let cause = text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default();
        Failure::Input(cause.split_whitespace().collect::<Vec<_>>().join(" "))
    })
}

/// `message`, with each flag that it names written as a keyword.
pub fn in_keywords(message: &str) -> String {
    let mut message = message.to_owned();
    if message.contains("--") {
        let mut names = Vec::from_iter(
            [None, Some("decide"), Some("analyze"), Some("sweep"), Some("figure"), Some("export")]
                .map(keywords)
                .into_iter()
                .flatten(),
        );
        sort_by_key(&mut names, |keyword| std::cmp::Reverse(keyword.name.len()));
        for Keyword { name, .. } in names {
            message = message.replace(&format!("--{}", name.replace('_', "-")), &format!("`{name}`"));
        }
    }
    message
}
