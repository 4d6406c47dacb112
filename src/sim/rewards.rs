//! What a run earns and loses.

use std::collections::BTreeMap;

use crate::base::{Event, Plant};
use crate::plants::world::{Output, Service, State, World};
use crate::supervisors::SettingError;

/// Beyond this, sums of rewards would lose their precision.
const LARGEST_AMOUNT: f64 = 1e12;

/// What a run earns and loses. The planning dispatchers try to make the most of it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Rewards {
    /// What each event earns, by name. If this is empty, each flight or action earns 1.
    pub by_event: BTreeMap<String, f64>,
    /// What a tick costs, for each part that is away from rest.
    pub waiting_cost: f64,
    /// What an error, a breach or a gridlock costs.
    pub penalty: f64,
    /// What a reward of 1 is worth if it comes a tick later.
    pub discount: f64,
}

impl Default for Rewards {
    fn default() -> Self {
        Self { by_event: BTreeMap::new(), waiting_cost: 0.02, penalty: 20.0, discount: 0.98 }
    }
}

impl Rewards {
    /// Makes `event` earn `amount`. Once any event has a reward, the others earn nothing.
    #[must_use]
    pub fn with_reward(mut self, event: &str, amount: f64) -> Self {
        self.by_event.insert(event.to_owned(), amount);
        self
    }

    /// What `event` earns in `state`, provided that it breaks no rule.
    pub(crate) fn reward(&self, world: &World, state: &State, event: Event) -> f64 {
        let Some(event) = world.alphabet().occurrence(event) else { return 0.0 };
        if !self.by_event.is_empty() {
            return self.by_event.get(world.alphabet().name(event)).copied().unwrap_or(0.0);
        }
        f64::from(match world.info().output {
            Output::Flights => world.service(state, event) == Service::Completion,
            Output::Actions => world.is_controllable(event),
        })
    }

    pub(crate) fn check(&self) -> Result<(), SettingError> {
        let refuse = |cause| Err(SettingError(cause));
        if let Some((name, reward)) =
            self.by_event.iter().find(|(_, reward)| reward.is_nan() || reward.abs() > LARGEST_AMOUNT)
        {
            return refuse(format!("`rewards`: `{name}` needs a number of at most 10¹² either way, not {reward}"));
        }
        for (name, amount) in [("waiting_cost", self.waiting_cost), ("penalty", self.penalty)] {
            if !(0.0..=LARGEST_AMOUNT).contains(&amount) {
                return refuse(format!("`{name}` is a number from 0 to 10¹², not {amount}"));
            }
        }
        if !(0.0..=1.0).contains(&self.discount) {
            return refuse(format!("`discount` is from 0 to 1, not {}", self.discount));
        }
        Ok(())
    }
}
