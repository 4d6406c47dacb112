//! The command line's grammar.

use std::path::PathBuf;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};

use super::budget_args::BudgetArgs;
use super::experiment_args::{GridArgs, SweepArgs};
use super::problem_args::{NoSupervisor, ProblemArgs, SupervisorArgs};
use super::run_args::SettingArgs;
use crate::scenario::export::files::Target;

const EXAMPLES: &str = "\
Examples:
  llp-tower                                   open the window
  llp-tower lesson-supervisor                 open it at the start of the course
  llp-tower decide amended --trace \"~rho1 rho1 alpha ~rho4 rho4 mu\" --window 38 --explain
  llp-tower run amended --window 6 --ticks 10000 --json
  llp-tower analyze modified --set max_aircraft=3
  llp-tower sweep modified --windows 1..20 > sweep.csv
  llp-tower analyze --plant m1.gen --plant m2.gen --spec buffer.gen --controllable start1,start2

Exit status: 0 if the question was answered (a run-time error is an answer), 2 for bad usage or input, 130 if interrupted, 1 otherwise.";

/// Limited-lookahead supervisory control that you can see and play with. With no command, opens the window.
#[derive(Parser)]
#[command(name = "llp-tower", version, after_help = EXAMPLES, args_conflicts_with_subcommands = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Begin after these events [default: the scenario's]
    #[arg(long, value_name = "EVENTS", allow_hyphen_values = true)]
    pub trace: Option<String>,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub settings: SettingArgs,
}

impl Cli {
    /// The files that the problem is read from.
    pub fn files(&self) -> Vec<PathBuf> {
        match &self.command {
            Some(Command::Run(RunArgs { replay: Some(path), .. })) => vec![path.clone()],
            Some(
                Command::Decide(DecideArgs { problem, .. })
                | Command::Run(RunArgs { problem, .. })
                | Command::Analyze(AnalyzeArgs { problem, .. })
                | Command::Verify(VerifyArgs { problem, .. })
                | Command::Guards(GuardsArgs { problem, .. })
                | Command::Sweep(SweepArgs { problem, .. })
                | Command::Figure(FigureArgs { problem, .. })
                | Command::Export(ExportArgs { problem, .. }),
            ) => problem.request().files(),
            None | Some(Command::List | Command::Completions { .. }) => self.problem.request().files(),
        }
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Say which events are enabled after a trace
    #[command(after_help = "Examples:
  llp-tower decide amended --trace \"~rho1 rho1 alpha ~rho4 rho4 mu\" --explain
  echo '{\"trace\": \"~rho1 rho1\", \"attitude\": \"optimistic\", \"window\": 12}' | llp-tower decide amended --batch -")]
    Decide(DecideArgs),
    /// Simulate, and count flights and incidents
    #[command(after_help = "Examples:
  llp-tower run amended --window 38 --ticks 100000 --json
  llp-tower run amended --traffic adversarial --record run.ron
  llp-tower run --replay run.ron")]
    Run(RunArgs),
    /// Find the offline supervisor, and each attitude's least valid window
    #[command(after_help = "Examples:
  llp-tower analyze modified --set max_aircraft=3 --measures
  llp-tower analyze modified --set max_aircraft=3 --vary exit_gap=3..7 --table latex")]
    Analyze(AnalyzeArgs),
    /// Check that a supervisor is safe, controllable, nonblocking and maximal
    #[command(after_help = "Examples:
  llp-tower verify cell.cif --supervisor mine.cif --strict
  llp-tower verify small-factory")]
    Verify(VerifyArgs),
    /// Give the offline supervisor as one condition for each controllable event
    #[command(after_help = "Example:\n  llp-tower guards small-factory")]
    Guards(GuardsArgs),
    /// Simulate over a range of windows, or of dispatchers, rules or loads, as CSV, a table or a plot
    #[command(after_help = "Examples:
  llp-tower sweep modified --windows 1..20 --seeds 8 --ticks 2000
  llp-tower sweep modified --windows 1..8 --vary arrivals=0.1,0.2 --intervals --table latex --plot errors.tex
  llp-tower sweep modified --dispatchers urgent,expected,optimum --horizons 1..12")]
    Sweep(SweepArgs),
    /// Draw a position for print, as SVG, PNG or TikZ, with no display
    #[command(after_help = "Examples:
  llp-tower figure modified --trace \"~rho4 rho4 mu nu alpha ~delta3 delta\" --window 4 --show tree --out tree.tex
  llp-tower figure small-factory --show plant --out plant.png")]
    Figure(FigureArgs),
    /// Write a problem and its offline supervisor for other tools
    #[command(after_help = "Example:\n  llp-tower export amended --set max_aircraft=2 --format gen --out airspace")]
    Export(ExportArgs),
    /// List the built-in scenarios and lessons
    List,
    /// Print a shell's completion script
    #[command(after_help = "Example:\n  source <(llp-tower completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// What an answer holds besides the decision.
#[derive(Args, Clone, Copy, Default)]
#[command(about = None, long_about = None)]
pub struct ExtraArgs {
    /// Say why each disabled move is disabled, with the line that forces it
    #[arg(long)]
    pub explain: bool,
    /// Say what the dispatcher makes of each enabled move
    #[arg(long)]
    pub values: bool,
    /// Say how likely a breach is within H ticks. With --explain, an error says so anyway
    #[arg(long)]
    pub risk: bool,
    /// Count the nodes of the lookahead tree
    #[arg(long)]
    pub count: bool,
    /// Add how long the decision took
    #[arg(long)]
    pub timings: bool,
}

#[derive(Args)]
pub struct DecideArgs {
    /// The events so far, such as "~rho1 rho1 alpha" or "ρ̃¹₁ ρ¹₁ α₁" [default: the scenario's]
    #[arg(long, value_name = "EVENTS", allow_hyphen_values = true)]
    pub trace: Option<String>,
    /// Answer one JSON question a line, from a file or from standard input
    #[arg(long, value_name = "FILE|-", conflicts_with = "trace")]
    pub batch: Option<PathBuf>,
    #[command(flatten)]
    pub extras: ExtraArgs,
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub settings: SettingArgs,
}

#[derive(Args)]
pub struct RunArgs {
    /// How long to run
    #[arg(long, value_name = "T", default_value_t = 1000)]
    pub ticks: u64,
    /// Save the run, for the window or for --replay
    #[arg(long, value_name = "FILE")]
    pub record: Option<PathBuf>,
    /// With black-box, save the automaton that it has learnt by the end, as a scenario
    #[arg(long, value_name = "FILE")]
    pub save_learnt: Option<PathBuf>,
    /// Go through a saved run again, asking the supervisor afresh
    #[arg(long, value_name = "FILE", conflicts_with_all = ["ticks", "record", "save_learnt", "timings", "ProblemArgs", "SupervisorArgs", "SettingArgs"])]
    pub replay: Option<PathBuf>,
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    /// Add how long the decisions took
    #[arg(long)]
    pub timings: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub settings: SettingArgs,
}

#[derive(Args)]
pub struct AnalyzeArgs {
    /// Also find K↓, the paper's measures, and what Theorems 9 to 12 conclude from them
    #[arg(long)]
    pub measures: bool,
    /// Also say what each requirement costs, which events never happen, and which requirements conflict
    #[arg(long)]
    pub requirements: bool,
    /// If there is no supervisor, search for a requirement to leave out, or a rule of the airspace to change, that gives one
    #[arg(long)]
    pub repairs: bool,
    /// Find only the offline supervisor's size, which for automata does not need every legal state
    #[arg(long, conflicts_with_all = ["measures", "repairs", "requirements"])]
    pub supervisor_only: bool,
    #[command(flatten)]
    pub grid: GridArgs,
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub supervisor: SupervisorArgs,
}

#[derive(Args)]
pub struct VerifyArgs {
    /// Exit with 1 unless the closed loop is safe, controllable and nonblocking
    #[arg(long)]
    pub strict: bool,
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
}

#[derive(Args)]
pub struct GuardsArgs {
    /// Answer in JSON
    #[arg(long)]
    pub json: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
}

#[derive(Args)]
pub struct FigureArgs {
    /// What to draw
    #[arg(long, value_enum, ignore_case = true, default_value = "tree")]
    pub show: Show,
    /// The file to write: .svg, .png, or .tex for pdflatex
    #[arg(long, value_name = "FILE")]
    pub out: PathBuf,
    /// The events so far [default: the scenario's]
    #[arg(long, value_name = "EVENTS", allow_hyphen_values = true)]
    pub trace: Option<String>,
    /// The move whose deciding line is drawn [default: the one that tells the most]
    #[arg(long, value_name = "EVENT", allow_hyphen_values = true)]
    pub explain: Option<String>,
    /// Light for print, or dark for slides
    #[arg(long, value_enum, ignore_case = true, default_value = "light")]
    pub theme: Theme,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub supervisor: SupervisorArgs,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Show {
    /// The scope, the automata or the net
    #[value(alias = "scope")]
    Plant,
    /// The lookahead tree, as each attitude judges it
    Tree,
    /// The five stages of Algorithm 1
    #[value(name = "algorithm-1")]
    Algorithm1,
    /// The picture of a supervisor that is not plain lookahead
    Reasoning,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Theme {
    Light,
    Dark,
}

#[derive(Args)]
pub struct ExportArgs {
    /// The format to write: libFAUDES's, UMDES's, Graphviz's, our own, TCT's or ESCET's
    #[arg(long, ignore_case = true, default_value = "gen", value_parser = formats())]
    pub format: Target,
    /// The folder to write into, which is made if need be
    #[arg(long, value_name = "FOLDER")]
    pub out: PathBuf,
    /// Write one plant and one specification instead of the components or the scenario
    #[arg(long)]
    pub flat: bool,
    /// With --format cif, keep the model as it is, and write the supervisor as a guard for each controllable event
    #[arg(long, conflicts_with = "flat")]
    pub guards: bool,
    #[command(flatten)]
    pub budget: BudgetArgs,
    #[command(flatten)]
    pub problem: ProblemArgs,
    #[command(flatten)]
    pub unused: NoSupervisor,
}

fn formats() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(Target::ALL.map(|(_, name)| name)).try_map(|name| {
        let known = Target::ALL.into_iter().find(|(_, known)| known.eq_ignore_ascii_case(&name));
        known.map(|(target, _)| target).ok_or("no such format")
    })
}
