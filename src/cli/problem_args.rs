//! The flags that name a problem, and its supervisor.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches, ValueEnum};

use crate::base::Goal;
use crate::scenario::{Request, SpecAlphabet};
use crate::supervisors::{ALL, Descriptor, SupervisorSettings, Value, all_settings, named};

#[derive(Args, Clone)]
#[command(next_help_heading = "Problem", about = None, long_about = None)]
pub struct ProblemArgs {
    /// A built-in name (see `llp-tower list`), a .ron scenario or saved run, or a .cif, .xml, .wmod or .pnml file
    #[arg(value_name = "PROBLEM")]
    pub problem: Option<PathBuf>,
    /// A plant automaton: .gen, .fsm, .xmd, .xml, .wmod, .ads, .cif, .pnml or .ron (repeatable)
    #[arg(long = "plant", value_name = "FILE")]
    plants: Vec<PathBuf>,
    /// A specification automaton (repeatable)
    #[arg(long = "spec", value_name = "FILE")]
    specs: Vec<PathBuf>,
    /// Change a rule of the airspace, or a size of the scenario (repeatable)
    #[arg(long = "set", value_name = "RULE=VALUE")]
    settings: Vec<String>,
    /// Events that can be disabled, on top of the files' flags
    #[arg(long, value_name = "E,E")]
    controllable: Vec<String>,
    /// Events that can't be disabled, likewise
    #[arg(long, value_name = "E,E")]
    uncontrollable: Vec<String>,
    /// Events that can't be seen, on top of the files' flags
    #[arg(long, value_name = "E,E")]
    unobservable: Vec<String>,
    /// What the supervisor must achieve [default: the scenario's, which is usually nonblocking]
    #[arg(long, value_enum, ignore_case = true)]
    goal: Option<Aim>,
    /// Uncontrollable events that may never come, for the orbital goal
    #[arg(long, value_name = "E,E")]
    optional: Vec<String>,
    /// What a specification says about an event that it never mentions
    #[arg(long, value_enum, default_value = "own", value_name = "WHICH")]
    spec_alphabet: Unmentioned,
    /// What a marked state must meet, such as "buffer == 0" (repeatable: any one will do)
    #[arg(long, value_name = "PREDICATE", allow_hyphen_values = true)]
    marked: Vec<String>,
    /// What makes a state illegal, such as "p1 + 2 * p2 > 3" (repeatable)
    #[arg(long = "forbid", alias = "forbidden", value_name = "PREDICATE", allow_hyphen_values = true)]
    forbidden: Vec<String>,
    /// Where to start, if there are several initial states, such as "coin == heads"
    #[arg(long, value_name = "PREDICATE", allow_hyphen_values = true)]
    start: Option<String>,
    /// Count every state as marked, so that only safety matters
    #[arg(long)]
    mark_all: bool,
    /// Hide which outcome an event has, by the subset construction on each nondeterministic automaton
    #[arg(long, alias = "determinize")]
    determinise: bool,
    /// A supervisor, for `verify` to check (repeatable)
    #[arg(long = "supervisor", value_name = "FILE")]
    supervisors: Vec<PathBuf>,
    /// Leave out a requirement, by a name that `analyze --requirements` gives (repeatable)
    #[arg(long, value_name = "NAME", allow_hyphen_values = true)]
    without: Vec<String>,
    /// Take the problem's supervisors as specifications, where they would be left out
    #[arg(long)]
    with_supervisors: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Aim {
    /// A marked state can always be reached
    Nonblocking,
    /// Every part comes to rest again and again, even if optional events never come
    Orbital,
}

#[derive(Clone, Copy, ValueEnum)]
enum Unmentioned {
    /// It is free
    Own,
    /// It is forbidden
    Plant,
}

impl ProblemArgs {
    /// The request for a problem whose supervisor `choices` will change.
    pub fn request_for(&self, choices: &SupervisorSettings) -> Request {
        Request { supervisor_follows: *choices != SupervisorSettings::default(), ..self.request() }
    }
    pub fn request(&self) -> Request {
        let Self {
            problem,
            plants,
            specs,
            settings,
            controllable,
            unobservable,
            goal,
            optional,
            spec_alphabet,
            uncontrollable,
            marked,
            forbidden,
            start,
            mark_all,
            determinise,
            with_supervisors,
            supervisors,
            without,
        } = self.clone();
        let goal = goal.map(|aim| match aim {
            Aim::Nonblocking => Goal::Nonblocking,
            Aim::Orbital => Goal::Orbital,
        });
        let spec_alphabet = match spec_alphabet {
            Unmentioned::Own => SpecAlphabet::Own,
            Unmentioned::Plant => SpecAlphabet::Plant,
        };
        Request {
            problem,
            plants,
            specs,
            settings,
            controllable,
            unobservable,
            goal,
            optional,
            spec_alphabet,
            uncontrollable,
            marked,
            forbidden,
            start,
            mark_all,
            determinise,
            with_supervisors,
            supervisors,
            without,
            ..Request::default()
        }
    }
}

/// `--algorithm`, and a flag for each setting that a supervisor declares. Each outranks the scenario's own.
#[derive(Clone, Default)]
pub struct SupervisorArgs(pub SupervisorSettings);

impl Args for SupervisorArgs {
    fn augment_args(command: Command) -> Command {
        let kinds = ALL.iter().map(|kind| PossibleValue::new(kind.name()).alias(kind.identifier).help(kind.summary));
        let algorithm = Arg::new("algorithm")
            .value_name("NAME")
            .help("The supervisor [default: the scenario's, which is usually vlp]")
            .ignore_case(true)
            .value_parser(PossibleValuesParser::new(kinds).try_map(|name| named(&name)));
        let settings = all_settings().into_iter().map(|setting| {
            let takers = ALL.iter().filter(|kind| kind.takes(setting)).map(|kind| kind.name());
            let help =
                format!("{} [for {}; default: the scenario's]", setting.help, takers.collect::<Vec<_>>().join(", "));
            let flag = Arg::new(setting.name).help(help).value_parser(|text: &str| setting.parse(text));
            match setting.default {
                Value::Attitude(_) => {
                    let stances = PossibleValuesParser::new(["optimistic", "conservative", "offline"]);
                    flag.value_name("A")
                        .ignore_case(true)
                        .hide_possible_values(true)
                        .value_parser(stances.try_map(|text| setting.parse(&text)))
                }
                Value::Window(_) => flag.value_name("N"),
                Value::Order(_) => flag.value_name("E,E").action(ArgAction::Append),
                Value::Lines(_) => flag.value_name("TEXT").action(ArgAction::Append).allow_hyphen_values(true),
                Value::Count(_) => flag.value_name("K"),
                Value::Levels(_) => flag.value_name("D"),
                Value::Word(..) => flag.value_name("WORD"),
            }
        });
        let flags = std::iter::once(algorithm).chain(settings).map(|flag| {
            let name = flag.get_id().as_str().replace('_', "-");
            flag.long(name).help_heading("Supervisor").group("SupervisorArgs")
        });
        command.group(ArgGroup::new("SupervisorArgs").multiple(true)).args(flags)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SupervisorArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut choices = SupervisorSettings {
            kind: matches.get_one::<&Descriptor>("algorithm").copied(),
            ..SupervisorSettings::default()
        };
        for setting in all_settings() {
            let typed = matches.get_many::<Value>(setting.name).into_iter().flatten();
            typed.for_each(|value| choices.settings.add(setting, value.clone()));
        }
        Ok(Self(choices))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

/// `export` runs no supervisor, but an earlier release let it take `--priority`, so it still does.
#[derive(Args)]
#[command(about = None, long_about = None)]
pub struct NoSupervisor {
    #[arg(long, hide = true)]
    priority: Vec<String>,
}

impl NoSupervisor {
    pub fn warning(&self) -> Option<&'static str> {
        (!self.priority.is_empty())
            .then_some("the offline supervisor has no order of priority, so --priority is ignored")
    }
}
