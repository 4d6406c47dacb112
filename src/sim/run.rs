//! A run with no user: ticks one after another, in constant memory unless it is recorded.

use std::time::{Duration, Instant};

use super::{Actor, History, Setup, Status, Step, Tally, Tower};
use crate::limits::{Limits, SearchError};
use crate::plant::Event;
use crate::world::Situation;

pub struct Run<'a> {
    setup: &'a Setup,
    tower: &'a mut Tower,
    limits: &'a Limits,
    situation: Situation,
    tick: u64,
}

/// What one tick did.
pub struct Ticked {
    pub status: Status,
    pub step: Step,
    pub deciding_took: Duration,
}

impl<'a> Run<'a> {
    /// After `opening`, which must be a trace of the plant.
    pub fn new(
        setup: &'a Setup,
        opening: &[Event],
        tower: &'a mut Tower,
        limits: &'a Limits,
    ) -> Result<Self, SearchError> {
        tower.supervisors.forget_the_run();
        let mut run = Self { setup, tower, limits, situation: Situation::start(&setup.world), tick: 0 };
        opening.iter().try_for_each(|&event| run.take(Step::Event(event, Actor::Opening)))?;
        Ok(run)
    }

    pub fn tick(&mut self, tally: &mut Tally) -> Result<Ticked, SearchError> {
        self.limits.monitor.check()?;
        let Setup { world, supervision, .. } = self.setup;
        let began = Instant::now();
        let decision = self.tower.supervisors.decide(world, supervision, &self.situation.position, self.limits)?;
        let deciding_took = began.elapsed();
        let outlook = self.tower.act_on(decision, self.setup, &self.situation, self.tick, self.limits)?;
        tally.add(world, &self.situation, &outlook.decision, outlook.next);
        self.take(outlook.next)?;
        Ok(Ticked { status: outlook.status, step: outlook.next, deciding_took })
    }

    fn take(&mut self, step: Step) -> Result<(), SearchError> {
        let Setup { world, supervision, .. } = self.setup;
        if step == Step::Clear {
            self.tower.supervisors.restart();
        }
        self.tower.supervisors.observe(world, supervision, step.event().as_slice(), self.limits)?;
        self.situation = step.applied_to(world, &self.situation).expect("the tower picks active events");
        self.tick += 1;
        Ok(())
    }
}

/// Asks the supervisor again at every played tick of `history`. Returns the totals, and the first tick whose status
/// is not the recorded one.
pub fn replay(history: &History, limits: &Limits) -> Result<(Tally, Option<usize>), SearchError> {
    let mut supervisors = Tower::for_a_long_run().supervisors;
    let mut tally = Tally::default();
    let mut first_difference = None;
    let mut situation = history.situation_at(0);
    for (tick, entry) in history.entries().iter().enumerate() {
        let Setup { world, supervision, .. } = history.setup_at(tick);
        if history.setup_changes_at(tick) {
            supervisors.restart();
            supervisors.observe(world, supervision, &history.trace_at(tick), limits)?;
        }
        if !matches!(entry.step, Step::Event(_, Actor::Opening)) {
            let decision = supervisors.decide(world, supervision, &situation.position, limits)?;
            let status = Status::of(world, situation.state(), &decision);
            first_difference =
                first_difference.or(entry.status.is_some_and(|recorded| recorded != status).then_some(tick));
            tally.add(world, &situation, &decision, entry.step);
        }
        if entry.step == Step::Clear {
            supervisors.restart();
        }
        supervisors.observe(world, supervision, entry.step.event().as_slice(), limits)?;
        situation = entry.step.applied_to(world, &situation).expect("a history holds active events");
    }
    Ok((tally, first_difference))
}
