//! The flags of experiments: what is varied, and how the rows are written.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};

use super::budget_args::BudgetArgs;
use super::problem_args::ProblemArgs;
use super::run_args::{SettingArgs, dispatchers};
use crate::base::Window;
use crate::experiment::grid::Variation;
use crate::experiment::measure::Measure;
use crate::experiment::table::Markup;
use crate::sim::{Dispatcher, DispatcherSettings};

/// What `sweep` and `analyze` share.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct GridArgs {
    /// Try each value of a rule, a size or a setting, such as exit_gap=3..7 or arrivals=0.1,0.2 (repeatable, up to 1,000 combinations)
    #[arg(long, value_name = "NAME=A,B|NAME=FROM..TO")]
    pub vary: Vec<Variation>,
    /// Answer with a table that can be pasted
    #[arg(long, value_name = "MARKUP", ignore_case = true, value_parser = markups(), conflicts_with = "json")]
    pub table: Option<Markup>,
}

#[derive(Args)]
pub struct SweepArgs {
    /// The windows to try, such as 1..20 or 2,4,38 [default: from the smallest that the supervisor takes, to 20]
    #[arg(long, value_name = "FROM..TO|N,N", value_delimiter = ',', value_parser = windows, conflicts_with = "window")]
    pub windows: Vec<RangeInclusive<u16>>,
    /// The dispatchers to set against each other. The supervisor is then not swept, unless --windows is given
    #[arg(long, value_name = "NAME,NAME", value_delimiter = ',', ignore_case = true, value_parser = dispatchers().try_map(|name| name.parse::<Dispatcher>()), hide_possible_values = true, conflicts_with = "dispatcher")]
    pub dispatchers: Vec<Dispatcher>,
    /// The horizons to try, likewise, such as 1..12 or 2,4,10,200
    #[arg(long, value_name = "FROM..TO|H,H", value_delimiter = ',', value_parser = horizons, conflicts_with = "horizon")]
    pub horizons: Vec<RangeInclusive<u16>>,
    #[command(flatten)]
    pub grid: GridArgs,
    /// How many seeds, counting up from --seed
    #[arg(long, value_name = "COUNT", default_value_t = 8, value_parser = clap::value_parser!(u64).range(1..))]
    pub seeds: u64,
    /// The length of each run
    #[arg(long, value_name = "T", default_value_t = 1000)]
    pub ticks: u64,
    /// Begin each run after these events [default: the scenario's]
    #[arg(long, value_name = "EVENTS", allow_hyphen_values = true)]
    pub trace: Option<String>,
    /// Give a row for each seed
    #[arg(long)]
    pub per_seed: bool,
    /// Add each measure's mean over the seeds, and its 95% interval
    #[arg(long)]
    pub intervals: bool,
    /// Also plot the means with their intervals, as .svg, .png, or .tex for pgfplots
    #[arg(long, value_name = "FILE")]
    pub plot: Option<PathBuf>,
    /// The columns to plot, and to put in a table [default: run_time_errors,breaches,gridlocks,throughput]
    #[arg(long, value_name = "X,X", value_delimiter = ',')]
    pub measure: Vec<Measure>,
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    /// Answer in CSV, which is the default
    #[arg(long, conflicts_with_all = ["json", "table"])]
    pub csv: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub settings: SettingArgs,
}

fn markups() -> impl TypedValueParser<Value = Markup> {
    PossibleValuesParser::new(["latex", "markdown"])
        .map(|name| if name.eq_ignore_ascii_case("latex") { Markup::Latex } else { Markup::Markdown })
}

pub fn windows(text: &str) -> Result<RangeInclusive<u16>, String> {
    let (from, to) = text.split_once("..").or_else(|| text.split_once('-')).unwrap_or((text, text));
    let bounded = |end: &str| end.trim_start_matches('=').parse::<Window>().ok()?.events();
    let range = bounded(from).zip(bounded(to)).map(|(from, to)| from..=to).filter(|range| !range.is_empty());
    range.ok_or_else(|| format!("write a range of windows from 1 to {}, such as 1..20", Window::MAX))
}

pub fn horizons(text: &str) -> Result<RangeInclusive<u16>, String> {
    let (from, to) = text.split_once("..").unwrap_or((text, text));
    let horizon = |end: &str| {
        end.trim().trim_start_matches('=').parse().ok().filter(|h| DispatcherSettings::HORIZONS.contains(h))
    };
    let range = horizon(from).zip(horizon(to)).map(|(from, to)| from..=to).filter(|range| !range.is_empty());
    range.ok_or_else(|| {
        format!("write horizons from 1 to {}, such as 1..12 or 2,4,10", DispatcherSettings::HORIZONS.end())
    })
}
