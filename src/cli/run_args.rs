//! The flags for the traffic and the dispatcher.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::console::Console;
use super::failure::Failure;
use crate::plants::world::Stream;
use crate::scenario::Problem;
use crate::sim::{Dispatcher, Rate, Setup, TrafficKind};

#[derive(Args)]
#[command(next_help_heading = "Traffic", about = None, long_about = None)]
pub struct TrafficArgs {
    /// Whether uncontrollable events come by chance, or are chosen to hurt
    #[arg(long, value_name = "KIND", value_parser = PossibleValuesParser::new(["random", "adversarial"]).try_map(|kind| kind.parse::<TrafficKind>()))]
    traffic: Option<TrafficKind>,
    /// The chance of an arrival on each tick
    #[arg(long, value_name = "P")]
    arrivals: Option<Rate>,
    /// The chance of a departure on each tick
    #[arg(long, value_name = "P")]
    departures: Option<Rate>,
    /// For automata, the chance of an uncontrollable event on each tick
    #[arg(long, value_name = "P")]
    rate: Option<Rate>,
    /// One uncontrollable event's own chance, on each tick on which it is active (repeatable)
    #[arg(long, value_name = "EVENT=P")]
    chance: Vec<String>,
    /// One seed gives one output
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
}

impl TrafficArgs {
    pub fn apply(&self, problem: &mut Problem) -> Result<(), Failure> {
        let setup = &mut problem.setup;
        let traffic = &mut setup.traffic;
        traffic.kind = self.traffic.unwrap_or(traffic.kind);
        traffic.arrivals = self.arrivals.unwrap_or(traffic.arrivals);
        traffic.departures = self.departures.unwrap_or(traffic.departures);
        traffic.uncontrollable = self.rate.unwrap_or(traffic.uncontrollable);
        setup.seed = self.seed.unwrap_or(setup.seed);
        Ok(self.chance.iter().try_for_each(|chance| problem.set("chance", chance))?)
    }
}

#[derive(Args)]
#[command(next_help_heading = "Dispatcher", about = None, long_about = None, allow_negative_numbers = true)]
pub struct DispatcherArgs {
    /// Who chooses among the enabled moves [default: the scenario's, which is usually urgent]
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = dispatchers())]
    dispatcher: Option<Dispatcher>,
    /// How far the dispatcher plans, and how far risk is reckoned [default: 10]
    #[arg(long, value_name = "H")]
    pub horizon: Option<u16>,
    /// The weight that `learning` gives to each new tick [default: 0.01]
    #[arg(long, value_name = "RATE")]
    learning_rate: Option<f64>,
    /// What an event earns (repeatable). With none given, each flight or action earns 1
    #[arg(long, value_name = "EVENT=R")]
    reward: Vec<String>,
    /// What each part that is away from rest costs on each tick [default: 0.02]
    #[arg(long, value_name = "COST")]
    waiting_cost: Option<f64>,
    /// What an error, a breach or a gridlock costs [default: 20]
    #[arg(long, value_name = "COST")]
    penalty: Option<f64>,
    /// What a reward is worth if it comes a tick later [default: 0.98]
    #[arg(long, value_name = "FACTOR")]
    discount: Option<f64>,
}

pub fn dispatchers() -> impl TypedValueParser<Value = Dispatcher> {
    let names = Dispatcher::ALL.map(|dispatcher| PossibleValue::new(dispatcher.name()).help(dispatcher.summary()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Dispatcher>())
}

impl DispatcherArgs {
    pub fn apply(&self, problem: &mut Problem) -> Result<(), Failure> {
        let figures = [
            ("horizon", self.horizon.map(f64::from)),
            ("learning-rate", self.learning_rate),
            ("waiting-cost", self.waiting_cost),
            ("penalty", self.penalty),
            ("discount", self.discount),
        ];
        let figures = figures.into_iter().filter_map(|(name, figure)| Some((name, figure?.to_string())));
        let dispatcher = self.dispatcher.map(|dispatcher| ("dispatcher", dispatcher.name().to_owned()));
        let rewards = self.reward.iter().map(|reward| ("reward", reward.clone()));
        Ok(figures.chain(dispatcher).chain(rewards).try_for_each(|(name, value)| problem.set(name, &value))?)
    }
}

/// What a command does with the traffic and the dispatcher.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// It gives a decision alone.
    Nothing,
    /// It gives the dispatcher's values.
    Values,
    /// It gives the risk, and perhaps the values.
    Risk,
    /// It plays ticks and adds up the reward.
    Totals,
    /// It opens the window, which plays ticks and shows the risk.
    Window,
}

/// A warning for each flag that can have no effect on `setup` under any of the `dispatchers`.
pub fn ignored_flags(
    (traffic, dispatching): (&TrafficArgs, &DispatcherArgs),
    setup: &Setup,
    dispatchers: &[Dispatcher],
    usage: Use,
) -> Vec<String> {
    let any = |wanted: &[Dispatcher]| dispatchers.iter().any(|dispatcher| wanted.contains(dispatcher));
    let unless = |holds: bool, cause: &'static str| (!holds).then_some(cause);
    let knows_chances = usage != Use::Values || any(&[Dispatcher::Expected, Dispatcher::Optimum]);
    let of_traffic = unless(knows_chances, "this dispatcher's values do not depend on the traffic's chances");
    let is_random = setup.traffic.kind == TrafficKind::Random;
    let of_chances = of_traffic.or(unless(is_random, "adversarial traffic does not go by chance"));
    let of_stream = |stream, cause| unless(setup.world.info().streams.contains(&stream), cause).or(of_chances);
    let not_the_airspace = "this plant has no arrivals or departures, and --rate sets its traffic";

    let discounts = any(&[Dispatcher::Expected, Dispatcher::Learning, Dispatcher::Optimum]);
    let plans = discounts || any(&[Dispatcher::WorstCase]);
    let of_rewards =
        unless(plans || matches!(usage, Use::Totals | Use::Window), "this dispatcher does not plan for rewards");
    let has_a_horizon = matches!(usage, Use::Risk | Use::Window) || dispatchers.iter().any(|each| each.has_a_horizon());
    let flags = [
        ("traffic", traffic.traffic.is_some(), of_traffic),
        ("arrivals", traffic.arrivals.is_some(), of_stream(Stream::Arrivals, not_the_airspace)),
        ("departures", traffic.departures.is_some(), of_stream(Stream::Departures, not_the_airspace)),
        (
            "rate",
            traffic.rate.is_some(),
            of_stream(Stream::Uncontrollable, "the airspace has --arrivals and --departures"),
        ),
        ("chance", !traffic.chance.is_empty(), of_chances),
        ("seed", traffic.seed.is_some(), unless(usage != Use::Values, "values need no dice")),
        ("dispatcher", dispatching.dispatcher.is_some(), None),
        ("horizon", dispatching.horizon.is_some(), unless(has_a_horizon, "this dispatcher has no horizon")),
        (
            "learning-rate",
            dispatching.learning_rate.is_some(),
            unless(any(&[Dispatcher::Learning]), "the dispatcher is not `learning`"),
        ),
        ("reward", !dispatching.reward.is_empty(), of_rewards),
        ("waiting-cost", dispatching.waiting_cost.is_some(), of_rewards),
        ("penalty", dispatching.penalty.is_some(), of_rewards),
        ("discount", dispatching.discount.is_some(), unless(discounts, "this dispatcher does not discount")),
    ];
    let unused =
        unless(usage != Use::Nothing, "a decision does not depend on it, and neither --values nor --risk is given");
    let warning = |(flag, is_given, cause): (&str, bool, Option<&str>)| {
        Some(format!("--{flag} is ignored: {}", unused.or(cause).filter(|_| is_given)?))
    };
    flags.into_iter().filter_map(warning).collect()
}

/// Applies the flags for the traffic and the dispatcher, and warns of those that can have no effect.
pub fn apply(
    flags: (&TrafficArgs, &DispatcherArgs),
    problem: &mut Problem,
    usage: Use,
    console: &Console,
) -> Result<(), Failure> {
    flags.0.apply(problem)?;
    flags.1.apply(problem)?;
    console.warn(ignored_flags(flags, &problem.setup, &[problem.setup.dispatching.dispatcher], usage));
    Ok(())
}

/// For the commands that play ticks.
pub fn unheeded_probabilities(problem: &Problem) -> Option<&'static str> {
    problem.setup.traffic.ignore_probabilities.then_some(
        "the probabilities in these files count only once a dispatcher is named: add --dispatcher urgent, or another",
    )
}
