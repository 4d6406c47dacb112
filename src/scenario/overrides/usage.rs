//! When a setting of the traffic or the dispatcher can have no effect. Each method gives the cause, if there is one.

use crate::plants::world::Stream;
use crate::sim::{Dispatcher, Setup, TrafficKind};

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

/// A use of a setup, under each of some dispatchers.
pub struct Usage<'a> {
    pub setup: &'a Setup,
    pub dispatchers: &'a [Dispatcher],
    pub purpose: Use,
}

pub type Cause = Option<&'static str>;

fn unless(holds: bool, cause: &'static str) -> Cause {
    (!holds).then_some(cause)
}

impl Usage<'_> {
    fn has(&self, wanted: &[Dispatcher]) -> bool {
        self.dispatchers.iter().any(|dispatcher| wanted.contains(dispatcher))
    }

    pub(super) fn ignores_all(&self) -> Cause {
        let cause = "a decision does not depend on it, and neither --values nor --risk is given";
        unless(self.purpose != Use::Nothing, cause)
    }

    pub(super) fn ignores_traffic(&self) -> Cause {
        let knows_chances = self.purpose != Use::Values || self.has(&[Dispatcher::Expected, Dispatcher::Optimum]);
        unless(knows_chances, "this dispatcher's values do not depend on the traffic's chances")
    }

    pub(super) fn ignores_chances(&self) -> Cause {
        let is_random = self.setup.traffic.kind == TrafficKind::Random;
        self.ignores_traffic().or(unless(is_random, "adversarial traffic does not go by chance"))
    }

    pub(super) fn ignores_stream(&self, stream: Stream) -> Cause {
        let cause = match stream {
            Stream::Uncontrollable => "the airspace has --arrivals and --departures",
            Stream::Arrivals | Stream::Departures => {
                "this plant has no arrivals or departures, and --rate sets its traffic"
            }
        };
        let lack = match stream {
            Stream::Uncontrollable => "this plant has no uncontrollable event",
            Stream::Arrivals => "no route of this airspace begins in the air",
            Stream::Departures => "no route of this airspace begins on the ground",
        };
        let world = &self.setup.world;
        unless(world.info().streams.contains(&stream), cause)
            .or(unless(world.has_stream(stream), lack))
            .or(self.ignores_chances())
    }

    pub(super) fn ignores_dice(&self) -> Cause {
        unless(self.purpose != Use::Values, "values need no dice")
    }

    pub(super) fn ignores_horizon(&self) -> Cause {
        let has_one = self.dispatchers.iter().any(|dispatcher| dispatcher.has_a_horizon());
        unless(has_one || matches!(self.purpose, Use::Risk | Use::Window), "this dispatcher has no horizon")
    }

    pub(super) fn ignores_learning(&self) -> Cause {
        unless(self.has(&[Dispatcher::Learning]), "the dispatcher is not `learning`")
    }

    pub(super) fn ignores_discount(&self) -> Cause {
        let discounts = self.has(&[Dispatcher::Expected, Dispatcher::Learning, Dispatcher::Optimum]);
        unless(discounts, "this dispatcher does not discount")
    }

    pub(super) fn ignores_rewards(&self) -> Cause {
        let plans = self.ignores_discount().is_none() || self.has(&[Dispatcher::WorstCase]);
        let adds_them_up = matches!(self.purpose, Use::Totals | Use::Window);
        unless(plans || adds_them_up, "this dispatcher does not plan for rewards")
    }
}
