//! The flags for the supervisor, the traffic and the dispatcher, made from the settings' declarations.

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgAction, ArgGroup, ArgMatches, Args, Command, FromArgMatches};

use super::console::Console;
use super::failure::Failure;
use super::problem_args::SupervisorArgs;
use crate::scenario::overrides::usage::{Usage, Use};
use crate::scenario::overrides::{Figure, RUN_SETTINGS, RunSetting, Slot};
use crate::scenario::{Overrides, Problem};
use crate::sim::Dispatcher;

const GROUP: &str = "SettingArgs";

/// Each flag outranks the scenario's own setting.
#[derive(Clone, Default)]
pub struct SettingArgs(pub Overrides);

impl SettingArgs {
    /// Lays the flags over the problem's settings, and warns of those that can have no effect.
    pub fn apply(&self, problem: &mut Problem, purpose: Use, console: &Console) -> Result<(), Failure> {
        self.apply_for_any_dispatcher(problem, console)?;
        let setup = &problem.setup;
        console.warn(self.0.ignored(&Usage { setup, dispatchers: &[setup.dispatching.dispatcher], purpose }));
        Ok(())
    }

    /// As [`apply`](Self::apply), with only the warnings about the supervisor.
    pub fn apply_for_any_dispatcher(&self, problem: &mut Problem, console: &Console) -> Result<(), Failure> {
        problem.apply(&self.0)?;
        console.warn(problem.setup.supervision.warnings(&self.0.supervisor, problem.plant()));
        let guess = problem.choose_start();
        console.warn(guess.clone());
        // The window shows the problem's warnings too.
        problem.warnings.extend(guess);
        Ok(())
    }
}

pub fn dispatchers() -> PossibleValuesParser {
    Dispatcher::ALL.map(|dispatcher| PossibleValue::new(dispatcher.name()).help(dispatcher.summary())).into()
}

fn flag(setting: &'static RunSetting) -> Option<Arg> {
    let declared = setting.flag.as_ref()?;
    let flag = Arg::new(setting.name).long(setting.name).value_name(declared.value_name).help(declared.help);
    let flag = flag.help_heading(declared.heading).group(GROUP);
    let parse = move |text: String| setting.slot.parse(setting.name, &text);
    let one_of = |words: PossibleValuesParser| flag.clone().ignore_case(true).value_parser(words.try_map(parse));
    Some(match setting.slot {
        Slot::Kind(_) => one_of(["random", "adversarial"].into()),
        Slot::Dispatcher(_) => one_of(dispatchers()),
        slot => flag
            .action(if matches!(slot, Slot::ByEvent(_)) { ArgAction::Append } else { ArgAction::Set })
            .value_parser(move |text: &str| parse(text.to_owned())),
    })
}

impl Args for SettingArgs {
    fn augment_args(command: Command) -> Command {
        let command = SupervisorArgs::augment_args(command).allow_negative_numbers(true);
        command.group(ArgGroup::new(GROUP).multiple(true)).args(RUN_SETTINGS.iter().filter_map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut overrides = Overrides::from(SupervisorArgs::from_arg_matches(matches)?.0);
        for setting in RUN_SETTINGS.iter().filter(|setting| setting.flag.is_some()) {
            let typed = matches.get_many::<Figure>(setting.name).into_iter().flatten();
            typed.for_each(|figure| overrides.add_figure(setting, figure.clone()));
        }
        Ok(Self(overrides))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|parsed| *self = parsed)
    }
}

/// For the commands that play ticks.
pub fn unheeded_probabilities(problem: &Problem) -> Option<&'static str> {
    problem.setup.traffic.ignore_probabilities.then_some(
        "the probabilities in these files count only once a dispatcher is named: add --dispatcher urgent, or another",
    )
}
