//! A decision that a script holds, and can ask more about later.

use std::sync::Arc;

use super::call::{Call, Refusal};
use super::opened::Opened;
use crate::base::{Event, Limits, Plant};
use crate::cli::answer::Why;
use crate::cli::args::ExtraArgs;
use crate::cli::questions::Question;
use crate::plants::world::World;
use crate::sim::{Run, Simulator, Status};
use crate::supervisors::fork::Shared;
use crate::supervisors::{Decision, Subject};

/// What the supervisor says at one position.
pub struct Verdict {
    /// The decision itself.
    pub decision: Decision,
    /// How things stand.
    pub status: Status,
}

/// A verdict, with the way back to its position.
pub struct Decided {
    /// What was decided.
    pub verdict: Verdict,
    pub(super) opened: Arc<Opened>,
    /// The events since the plant's start, if they are known and settle the decision.
    pub(super) trace: Option<Vec<Event>>,
    /// The run that decided, and the count of its ticks then.
    pub(super) run: Option<(Shared<Run>, u64)>,
}

impl Verdict {
    pub(super) fn of(simulator: &mut Simulator, limits: &Limits) -> Result<Self, Refusal> {
        let decision = simulator.decide(limits)?.clone();
        Ok(Self { status: Status::of(&simulator.setup().world, simulator.situation().state(), &decision), decision })
    }
}

impl Opened {
    /// The decision after `trace`, or else after the problem's own.
    pub fn decide(self: &Arc<Self>, trace: Option<&str>, call: &Call) -> Result<Decided, Refusal> {
        let trace = match trace {
            Some(text) => self.problem.plant().read_trace(text)?.0,
            None => self.problem.opening.clone(),
        };
        let verdict = self.after(&trace, call, Verdict::of)?;
        Ok(Decided { verdict, opened: self.clone(), trace: Some(trace), run: None })
    }

    /// Asks a simulator that stands after `trace`. It is taken out meanwhile, so another thread makes one of its own, and
    /// none is kept that a panic has left in the middle of a change.
    fn after<T>(
        &self,
        trace: &[Event],
        call: &Call,
        ask: impl FnOnce(&mut Simulator, &Limits) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        let (setup, limits) = (&self.problem.setup, &call.limits(self.budget));
        let kept = self.simulator.lock().take();
        let mut simulator = kept.unwrap_or_else(|| Simulator::new(setup));
        let answer =
            simulator.begin(setup, trace, limits).map_err(Refusal::from).and_then(|()| ask(&mut simulator, limits));
        *self.simulator.lock() = Some(simulator);
        answer
    }
}

impl Decided {
    /// The plant that it is about.
    pub fn plant(&self) -> &World {
        self.opened.problem.plant()
    }

    /// As JSON, why the move `event` is enabled or disabled, or with none why the position is accepted or not.
    pub fn why(&self, event: Option<&str>, call: &Call) -> Result<String, Refusal> {
        let world = self.plant();
        let event = event.map(|name| world.event_named(name).map_err(Refusal::Input)).transpose()?;
        if let Some(event) = event.filter(|event| !self.verdict.decision.moves(world.alphabet()).contains(event)) {
            let cause = if world.is_controllable(event) {
                "can't happen here"
            } else {
                "is uncontrollable, so it is never disabled"
            };
            return Err(Refusal::Input(format!("`{}` {cause}", world.alphabet().name(event))));
        }
        self.there(call, |simulator, limits| {
            let mut explainer = simulator.explainer(limits)?;
            let stoppage = if event.is_none() { explainer.of_stoppage()? } else { None };
            let explanation =
                stoppage.map_or_else(|| explainer.of(event.map_or(Subject::Position, Subject::Event)), Ok)?;
            Ok(serde_json::json!(Why::new(world, explainer.situation, event, explanation)).to_string())
        })
    }

    /// What `decide --json` prints, with each of `--explain`, `--values`, `--risk` and `--count` that is true.
    pub fn report(&self, [explain, values, risk, count]: [bool; 4], call: &Call) -> Result<String, Refusal> {
        let extras = ExtraArgs { explain, values, risk, count, timings: false };
        let work = self.verdict.decision.work;
        self.there(call, |simulator, limits| {
            let mut answer = Question { simulator, extras, limits }.answer()?;
            // Deciding again has found the records of the first time.
            (answer.examined, answer.reused) = (work.examined, work.reused);
            Ok(serde_json::json!(answer).to_string())
        })
    }

    /// The plant and its two trees as SVG. There are none if the way here is not known.
    #[cfg(feature = "gui")]
    pub fn pictures(&self, call: &Call) -> Result<Vec<String>, Refusal> {
        use crate::formats::image::ImageFormat;
        use crate::gui::print::{self, Order};
        use crate::gui::state::subject::Subject;
        use crate::scenario::Problem;
        let Some(opening) = self.trace.clone() else { return Ok(Vec::new()) };
        let problem = Problem { opening, ..self.opened.problem.clone() };
        let as_svg = |subject| {
            let mut svg = Vec::new();
            print::write(
                &Order::of(problem.clone(), subject).draw(&call.limits(self.opened.budget))?,
                ImageFormat::Svg,
                &mut svg,
            )?;
            Ok(String::from_utf8_lossy(&svg).into_owned())
        };
        [Subject::Plant, Subject::Tree].into_iter().map(as_svg).collect()
    }

    fn there<T>(
        &self,
        call: &Call,
        ask: impl FnOnce(&mut Simulator, &Limits) -> Result<T, Refusal>,
    ) -> Result<T, Refusal> {
        if let Some((run, ticks)) = &self.run {
            let mut run = run.lock();
            if run.tally().ticks == *ticks {
                return ask(&mut run.simulator, &call.limits(self.opened.budget));
            }
        }
        let moved_on =
            || Refusal::Input("the run has moved on since this decision; ask before its next tick".to_owned());
        self.opened.after(self.trace.as_ref().ok_or_else(moved_on)?, call, ask)
    }
}
