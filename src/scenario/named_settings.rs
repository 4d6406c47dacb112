//! One setting of a run, by the name of its flag.

use std::str::FromStr;

use crate::base::Plant;
use crate::base::text::{excerpt, listed};
use crate::plants::world::Stream;
use crate::sim::Setup;
use crate::supervisors::{SettingError, SupervisorSettings, all_settings, named};

/// The settings of the traffic and the dispatcher. The supervisors declare their own.
const NAMES: [&str; 14] = [
    "algorithm",
    "traffic",
    "arrivals",
    "departures",
    "rate",
    "chance",
    "seed",
    "dispatcher",
    "horizon",
    "learning-rate",
    "reward",
    "waiting-cost",
    "penalty",
    "discount",
];

pub fn is_of_the_supervisor(name: &str) -> bool {
    name == "algorithm" || !NAMES.contains(&name)
}

pub fn with_setting(mut setup: Setup, name: &str, value: &str) -> Result<Setup, SettingError> {
    let declared = all_settings();
    let choices = match declared.iter().find(|setting| setting.name == name) {
        Some(setting) => SupervisorSettings::default().and(setting, setting.parse(value)?),
        None if name == "algorithm" => SupervisorSettings::of_kind(named(value)?),
        None => return set(&mut setup, name, value).and_then(|()| setup.checked()),
    };
    Ok(Setup { supervision: setup.supervision.with_typed(&choices, &setup.world)?, ..setup })
}

fn set(setup: &mut Setup, name: &str, value: &str) -> Result<(), SettingError> {
    match name {
        "traffic" => setup.traffic.kind = value.parse()?,
        "arrivals" => setup.traffic.set_rate(Stream::Arrivals, value.parse()?),
        "departures" => setup.traffic.set_rate(Stream::Departures, value.parse()?),
        "rate" => setup.traffic.set_rate(Stream::Uncontrollable, value.parse()?),
        "seed" => setup.seed = parse(name, value, "a whole number")?,
        "dispatcher" => {
            setup.dispatching.dispatcher = value.parse()?;
            setup.traffic.ignore_probabilities = false;
        }
        "horizon" => setup.dispatching.horizon = parse(name, value, "a whole number from 1 to 1000")?,
        "learning-rate" => setup.dispatching.learning_rate = parse(name, value, "a number")?,
        "waiting-cost" => setup.rewards.waiting_cost = parse(name, value, "a number")?,
        "penalty" => setup.rewards.penalty = parse(name, value, "a number")?,
        "discount" => setup.rewards.discount = parse(name, value, "a number")?,
        "chance" | "reward" => {
            let (typed, figure) = value
                .rsplit_once('=')
                .ok_or_else(|| SettingError(format!("write a {name} as EVENT=NUMBER, not `{}`", excerpt(value))))?;
            let event =
                setup.world.event_named(typed.trim()).map_err(|cause| SettingError(format!("`{name}`: {cause}")))?;
            let figures = if name == "chance" { &mut setup.chances } else { &mut setup.rewards.by_event };
            figures.insert(setup.world.alphabet().name(event).to_owned(), parse(typed, figure, "a number")?);
        }
        _ => {
            let declared = all_settings().into_iter().map(|setting| setting.name);
            return Err(SettingError(format!(
                "there is no setting `{}`; they are {}",
                excerpt(name),
                listed(NAMES.into_iter().chain(declared), "and")
            )));
        }
    }
    Ok(())
}

fn parse<T: FromStr>(name: &str, value: &str, what: &str) -> Result<T, SettingError> {
    value
        .trim()
        .parse()
        .map_err(|_| SettingError(format!("`{}` needs {what}, not `{}`", excerpt(name), excerpt(value))))
}
