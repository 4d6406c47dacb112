//! The flags for the traffic and the dispatcher.

use clap::Args;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::failure::Failure;
use crate::scenario::Problem;
use crate::sim::{Dispatcher, Rate, TrafficKind};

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

/// For the commands that play ticks.
pub fn unheeded_probabilities(problem: &Problem) -> Option<&'static str> {
    problem.setup.traffic.ignore_probabilities.then_some(
        "the probabilities in these files count only once a dispatcher is named: add --dispatcher urgent, or another",
    )
}
