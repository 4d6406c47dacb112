//! What the learning dispatcher has found out, by exponential averaging.

use std::collections::BTreeMap;

use super::settings::Dispatcher;
use crate::base::{Event, Plant, plant};
use crate::plants::world::{State, Stream, World};
use crate::sim::setup::Setup;
use crate::sim::step::{Actor, Step};
use crate::sim::traffic;
use crate::sim::traffic_settings::TrafficKind;

/// Uncontrollable events whose chance is estimated together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Channel {
    Stream(Stream),
    /// An event that has a chance of its own.
    Event(Event),
}

impl Channel {
    fn of(setup: &Setup, state: &State, event: Event) -> Self {
        traffic::own_chance(setup, state, event)
            .map_or(Self::Stream(setup.world.stream(event)), |_| Self::Event(event.without_outcome()))
    }

    pub fn name(self, world: &World) -> String {
        match self {
            Self::Stream(stream) => stream.name().to_owned(),
            Self::Event(event) => world.title(event),
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Estimates {
    /// For each channel, the chance that one of its events comes on a tick on which one can. Each begins at 0.
    chances: BTreeMap<Channel, f64>,
    /// The reward of each event that has been seen.
    rewards: BTreeMap<Event, f64>,
}

/// One channel's estimate on one tick.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Reading {
    pub channel: Channel,
    pub estimate: f64,
    /// The true chance. Adversarial traffic has none.
    pub truth: Option<f64>,
}

impl Estimates {
    /// Takes in a tick that takes `step` from `state`, if `setup` has the learning dispatcher.
    pub fn learn(&mut self, setup: &Setup, state: &State, step: Step) {
        if setup.dispatching.dispatcher != Dispatcher::Learning
            || matches!(step, Step::Clear | Step::Event(_, Actor::Opening | Actor::Change))
        {
            return;
        }
        let (world, rate) = (&*setup.world, setup.dispatching.learning_rate);
        let mut came: BTreeMap<Channel, bool> = BTreeMap::new();
        for (event, target) in plant::steps(world, state) {
            let happens = step.event() == Some(event);
            if !world.is_controllable(event.without_outcome()) {
                *came.entry(Channel::of(setup, state, event)).or_default() |= happens;
            }
            if happens && world.is_legal(&target) {
                // An event earns the same whenever it breaks no rule.
                self.rewards.insert(event, setup.rewards.reward(world, state, event));
            } else if happens {
                // An event that breaks a rule says nothing of its reward, but it has now been tried.
                self.rewards.entry(event).or_default();
            }
        }
        for (channel, came) in came {
            let estimate = self.chances.entry(channel).or_default();
            *estimate += rate * (f64::from(came) - *estimate);
        }
    }

    /// The estimated chance of each of the `possible` events. The events of one channel share its estimate equally.
    pub fn chances(&self, setup: &Setup, state: &State, possible: &[Event]) -> Vec<f64> {
        traffic::by_outcome(&setup.world, possible, |events| {
            let channels: Vec<Channel> = events.iter().map(|&event| Channel::of(setup, state, event)).collect();
            let share =
                |channel| self.estimate(channel) / channels.iter().filter(|&&other| other == channel).count() as f64;
            let shares = events.iter().zip(&channels).map(|(&event, &channel)| (event, share(channel))).collect();
            traffic::at_most_certain(shares).into_iter().map(|(_, chance)| chance).collect()
        })
    }

    pub fn has_seen(&self, event: Event) -> bool {
        self.rewards.contains_key(&event)
    }

    /// What `event` is taken to earn. A move that has never been made is hoped to earn more than a whole horizon of the
    /// best known event, so that plans lead to it even by way of moves that earn nothing.
    pub fn reward(&self, setup: &Setup, event: Event) -> f64 {
        match self.rewards.get(&event) {
            Some(&known) => known,
            None if setup.world.is_controllable(event) => {
                let largest = self.rewards.values().map(|reward| reward.abs()).fold(0.0, f64::max);
                f64::from(setup.dispatching.horizon + 1) * if largest > 0.0 { largest } else { 1.0 }
            }
            None => 0.0,
        }
    }

    /// The estimate and the truth for each channel that has an active event in `state`.
    pub fn readings(&self, setup: &Setup, state: &State) -> Vec<Reading> {
        let active = plant::steps(&*setup.world, state).into_iter().map(|(event, _)| event);
        let possible: Vec<Event> =
            active.filter(|event| !setup.world.is_controllable(event.without_outcome())).collect();
        let mut truths: BTreeMap<Channel, f64> = BTreeMap::new();
        for (&event, chance) in possible.iter().zip(traffic::random_chances(setup, state, &possible)) {
            *truths.entry(Channel::of(setup, state, event)).or_default() += chance;
        }
        let is_random = setup.traffic.kind == TrafficKind::Random;
        let reading =
            |(channel, truth)| Reading { channel, estimate: self.estimate(channel), truth: is_random.then_some(truth) };
        truths.into_iter().map(reading).collect()
    }

    fn estimate(&self, channel: Channel) -> f64 {
        self.chances.get(&channel).copied().unwrap_or(0.0)
    }
}
