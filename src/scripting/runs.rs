//! A run that a script plays.

use std::path::Path;
use std::sync::Arc;

use super::call::{Call, Refusal};
use super::decisions::{Decided, Verdict};
use super::opened::Opened;
use crate::base::{Event, Monitor, Plant, SearchError};
use crate::cli::run_args::unheeded_probabilities;
use crate::formats::disk;
use crate::plants::world::State;
use crate::sim::{Actor, Run, Status, Step, Tick};
use crate::supervisors::Memory;
use crate::supervisors::fork::Shared;

/// The longest trace that is kept for decisions to go back to, so that a long run stays in bounded memory.
const LONGEST_TRACE: usize = 10_000;

/// A run, with the way to where it stands.
pub struct Playing {
    opened: Arc<Opened>,
    run: Shared<Run>,
    /// The events since the plant last started, unless there are too many or the supervisor knows more than they say.
    trace: Option<Vec<Event>>,
}

/// What one tick did.
pub struct Played {
    /// How things stood before it.
    pub status: Status,
    /// The event by its name in a trace, and who made it happen.
    pub event: Option<(String, Actor)>,
    /// Whether the plant went back to its start.
    pub has_cleared: bool,
}

impl Playing {
    /// A run that stands after the problem's trace. One that `is_recorded` can be saved.
    pub fn new(opened: Arc<Opened>, is_recorded: bool, call: &Call) -> Result<Self, Refusal> {
        let (problem, limits) = (&opened.problem, &call.limits(opened.budget));
        call.console(None).warn(unheeded_probabilities(problem));
        let run = if is_recorded { problem.record(limits) } else { problem.run(limits) }?;
        let trace = (problem.setup.supervision.memory() != Memory::Run).then(|| problem.opening.clone());
        Ok(Self { run: Shared::new(run), trace, opened })
    }

    /// Plays one tick.
    pub fn tick(&mut self, call: &Call) -> Result<Played, Refusal> {
        let tick = self.advance(call, Run::tick)?;
        Ok(self.played(&tick))
    }

    /// Plays so many ticks.
    pub fn play(&mut self, ticks: u64, call: &Call) -> Result<(), Refusal> {
        let done = Monitor::default();
        let each = |_| self.advance(call, Run::tick).and_then(|_| done.advance(1));
        Ok(call.console(None).showing(&done, Some(ticks), || (0..ticks).try_for_each(each))?)
    }

    /// Makes the event with this name happen on this tick, even if it is disabled.
    pub fn fire(&mut self, name: &str, call: &Call) -> Result<Played, Refusal> {
        let world = self.opened.problem.plant();
        let situation = self.run.lock().simulator.situation().clone();
        if !world.is_legal(situation.state()) {
            return Err(Refusal::Input("a rule has been broken, so only a tick can follow".to_owned()));
        }
        let (event, _) =
            world.read_active_event(&situation, name).map_err(|cause| Refusal::Input(format!("`{name}` {cause}")))?;
        let tick = self.advance(call, |run| run.fire(event))?;
        Ok(self.played(&tick))
    }

    /// The supervisor's decision now.
    pub fn decide(&self, call: &Call) -> Result<Decided, Refusal> {
        let mut run = self.run.lock();
        Ok(Decided {
            verdict: Verdict::of(&mut run.simulator, &call.limits(self.opened.budget))?,
            opened: self.opened.clone(),
            trace: self.trace.clone(),
            run: Some((self.run.clone(), run.tally().ticks)),
        })
    }

    /// The plant's state, and its name.
    pub fn state(&self) -> (State, String) {
        let run = self.run.lock();
        (run.state().clone(), self.opened.problem.plant().state_name(run.state()))
    }

    /// The totals so far, as JSON.
    pub fn totals(&self) -> String {
        serde_json::json!(self.run.lock().tally()).to_string()
    }

    /// Writes a run that is recorded.
    pub fn save(&self, path: &Path) -> Result<(), Refusal> {
        Ok(self.opened.problem.save(&self.run.lock(), path)?)
    }

    /// Writes the automaton that the supervisor has learnt, as a scenario.
    pub fn save_learnt(&self, path: &Path, call: &Call) -> Result<(), Refusal> {
        let problem = &self.opened.problem;
        let learnt = self.run.lock().simulator.learnt_model(&call.limits(self.opened.budget));
        let learnt = problem.of_what_was_learnt(learnt).map_err(Refusal::Input)?;
        disk::check_destination(path, &problem.files())?;
        Ok(disk::write(path, |out| crate::scenario::write(&learnt, out))?)
    }

    fn advance(
        &mut self,
        call: &Call,
        step: impl FnOnce(&mut Run) -> Result<Tick, SearchError>,
    ) -> Result<Tick, SearchError> {
        let mut run = self.run.lock();
        run.limits = call.limits(self.opened.budget);
        let tick = step(&mut run)?;
        match tick.step {
            Step::Event(event, _) => self.trace.iter_mut().for_each(|trace| trace.push(event)),
            Step::Clear if self.opened.problem.setup.supervision.memory() != Memory::Run => {
                self.trace = Some(Vec::new())
            }
            Step::Clear | Step::Idle => {}
        }
        self.trace.take_if(|trace| trace.len() > LONGEST_TRACE);
        Ok(tick)
    }

    fn played(&self, tick: &Tick) -> Played {
        let alphabet = self.opened.problem.plant().alphabet();
        let event = match tick.step {
            Step::Event(event, actor) => Some((alphabet.name_in_trace(event).into_owned(), actor)),
            Step::Idle | Step::Clear => None,
        };
        Played { status: tick.status, event, has_cleared: tick.step == Step::Clear }
    }
}
