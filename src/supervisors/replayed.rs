//! Lets a library user's supervisor be forked, though it can't be copied.

use std::sync::MutexGuard;

use super::decision::{Decision, Subject};
use super::evidence::Evidence;
use super::fork::Shared;
use super::picture::Picture;
use super::supervise::Supervise;
use crate::base::{Event, Limits, Revision, SearchError};
use crate::plants::automata::Automaton;
use crate::plants::world::{State, World};

/// One trace of a supervisor that its forks share. If another fork has used the supervisor since, it is started afresh
/// and told this trace again.
pub struct Replayed<S> {
    shared: Shared<InUse<S>>,
    /// The events since the plant last started.
    trace: Vec<Event>,
    /// Identifies `trace`: a fork has the same version until either of the two moves on.
    version: Revision,
}

struct InUse<S> {
    supervisor: S,
    /// The version of the trace that the supervisor has been told.
    version: Revision,
}

impl<S> Clone for Replayed<S> {
    fn clone(&self) -> Self {
        Self { shared: self.shared.clone(), trace: self.trace.clone(), version: self.version }
    }
}

impl<S: Supervise<World>> Replayed<S> {
    pub fn new(supervisor: S) -> Self {
        let version = Revision::fresh();
        Self { shared: Shared::new(InUse { supervisor, version }), trace: Vec::new(), version }
    }

    /// The supervisor, standing after this fork's trace.
    fn caught_up(&self, world: &World, limits: &Limits) -> Result<MutexGuard<'_, InUse<S>>, SearchError> {
        let mut shared = self.shared.lock();
        if shared.version != self.version {
            shared.version = Revision::fresh();
            shared.supervisor.restart(world);
            self.trace.iter().try_for_each(|&event| shared.supervisor.observe(world, event, limits))?;
            shared.version = self.version;
        }
        Ok(shared)
    }

    /// The supervisor, with this fork's decision as its latest, which is the one that it explains.
    fn having_decided(&self, world: &World, limits: &Limits) -> Result<MutexGuard<'_, InUse<S>>, SearchError> {
        let was_replayed = self.shared.lock().version != self.version;
        let mut shared = self.caught_up(world, limits)?;
        if was_replayed {
            shared.supervisor.decide(world, limits)?;
        }
        Ok(shared)
    }

    /// Takes note that the supervisor has been told all of `trace`, which has just changed.
    fn revise(&mut self) {
        self.version = Revision::fresh();
        self.shared.lock().version = self.version;
    }
}

impl<S: Supervise<World>> Supervise<World> for Replayed<S> {
    fn reset(&mut self, world: &World) {
        self.shared.lock().supervisor.reset(world);
        self.trace.clear();
        self.revise();
    }

    fn restart(&mut self, world: &World) {
        self.shared.lock().supervisor.restart(world);
        self.trace.clear();
        self.revise();
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        self.caught_up(world, limits)?.supervisor.observe(world, event, limits)?;
        self.trace.push(event);
        self.revise();
        Ok(())
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        self.caught_up(world, limits)?.supervisor.decide(world, limits)
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        self.having_decided(world, limits)?.supervisor.evidence(world, subject, limits)
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        self.having_decided(world, limits)?.supervisor.picture(world, limits)
    }

    fn learnt_model(&self) -> Option<Automaton> {
        self.shared.lock().supervisor.learnt_model()
    }
}
