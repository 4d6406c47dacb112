//! Keeps a supervisor, the traffic and a dispatcher in step with a run.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::dispatchers::appraisal::Appraisal;
use super::dispatchers::closed_loop;
use super::dispatchers::estimates::Estimates;
use super::dispatchers::planner::Planner;
use super::dispatchers::settings::Dispatcher;
use super::history::History;
use super::risk::{self, Future, Risk};
use super::setup::Setup;
use super::snapshot::Snapshot;
use super::status::Status;
use super::step::{Actor, Step};
use super::supervisor_cache::SupervisorCache;
use super::tally::Tally;
use super::tick::{DispatchContext, TickOptions};
use crate::base::{Event, Limits, Plant, Revision, SearchError, budgets};
use crate::explain::why::Explainer;
use crate::plants::automata::Automaton;
use crate::plants::world::{Situation, State, World};
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::picture::Picture;
use crate::supervisors::survey::strings::Strings;
use crate::supervisors::{Decision, Memory, Oracle, Vlp};

/// A supervisor, the traffic and a dispatcher, at one tick of a run.
pub struct Simulator {
    setup: Setup,
    situation: Situation,
    tick: usize,
    supervisors: SupervisorCache,
    /// Whether a library user's supervisor is in charge, in place of the setup's.
    has_own_supervisor: bool,
    /// The supervisor's answer at this tick. It is asked only once, since a supervisor that learns would learn twice.
    decided: Option<Decision>,
    /// The past that the supervisor was taken through, when it was last sent to a [`Snapshot`] that has one.
    followed: Option<History>,
    /// Records for everyone but the supervisor, so that its work counters are its own.
    shared_records: Vlp<World>,
    /// The plant's revision when the supervisor was last asked.
    revision: Revision,
    planner: Option<Planner>,
    estimates: Estimates,
    /// The problem's forbidden strings, which are counted whichever supervisor is in charge.
    strings: Strings,
    /// The longest end of the trace that begins a forbidden string or is one.
    recent: Vec<Event>,
}

/// What the supervisor says about a situation, and what the next tick will do unless the user does something.
#[derive(Clone, Debug)]
pub struct Outlook {
    pub decision: Decision,
    pub status: Status,
    /// The active controllable events, in the plant's order.
    pub moves: Vec<Event>,
    pub next: Step,
}

impl Outlook {
    pub fn enables(&self, event: Event) -> bool {
        self.decision.enables(event)
    }
}

impl Simulator {
    pub fn new(setup: &Setup) -> Self {
        Self::with_cache(
            setup,
            SupervisorCache::new(&setup.world, &setup.supervision, budgets::RECORD_BYTES),
            budgets::RECORD_BYTES,
        )
    }

    /// A simulator that keeps fewer records. `supervisor`, if there is one, takes the place of the setup's.
    pub fn for_a_long_run(setup: &Setup, supervisor: Option<BoxedSupervisor>) -> Self {
        let Setup { world, supervision, .. } = setup;
        let (has_own_supervisor, cap) = (supervisor.is_some(), budgets::LONG_RUN_RECORD_BYTES);
        let supervisor = supervisor.unwrap_or_else(|| supervision.build(world, cap));
        let supervisors = SupervisorCache::starting_with(supervisor, world, supervision, cap);
        Self { has_own_supervisor, ..Self::with_cache(setup, supervisors, cap) }
    }

    fn with_cache(setup: &Setup, supervisors: SupervisorCache, memory_cap: usize) -> Self {
        let situation = Situation::start(&setup.world);
        let shared_records = Vlp::with_memory_cap(memory_cap);
        Self {
            setup: setup.clone(),
            situation,
            tick: 0,
            supervisors,
            has_own_supervisor: false,
            decided: None,
            followed: None,
            shared_records,
            revision: setup.world.revision(),
            planner: None,
            estimates: Estimates::default(),
            strings: Strings::default(),
            recent: Vec::new(),
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn situation(&self) -> &Situation {
        &self.situation
    }

    /// Begins a new run under `setup`, with `trace` entered.
    pub fn begin(&mut self, setup: &Setup, trace: &[Event], limits: &Limits) -> Result<(), SearchError> {
        self.supervisors.activate(&setup.world, &setup.supervision);
        self.setup = setup.clone();
        self.situation = Situation::start(&setup.world);
        self.tick = 0;
        self.decided = None;
        self.followed = None;
        self.estimates = Estimates::default();
        // Strings that name no event of this plant can't occur.
        self.strings = Strings::of(&setup.world, setup.supervision.settings()).unwrap_or_default();
        self.recent.clear();
        trace.iter().try_for_each(|&event| self.take(Step::Event(event, Actor::Opening), limits))
    }

    /// Takes up the settings that `history` has at `tick`, where the simulator already stands. A new supervisor is told
    /// the trace, and knows nothing else of the run.
    pub fn keep_up(&mut self, history: &History, tick: usize, limits: &Limits) -> Result<(), SearchError> {
        let setup = history.setup_at(tick);
        if !self.setup.is_supervised_as(setup) {
            self.begin(setup, &history.trace_at(tick), limits)?;
        }
        self.setup = setup.clone();
        self.tick = tick;
        Ok(())
    }

    /// Moves to `snapshot`, and knows what a run that had got there by itself would know.
    pub fn go_to(&mut self, snapshot: &Snapshot, limits: &Limits) -> Result<(), SearchError> {
        let Some(past) = &snapshot.past else {
            if !self.setup.is_supervised_as(&snapshot.setup) || self.situation != snapshot.situation {
                self.begin(&snapshot.setup, &[], limits)?;
                let has_jumped = self.supervisors.supervisor().jump_to(&snapshot.situation.position);
                assert!(has_jumped, "a supervisor with no memory must be able to jump");
            }
            self.setup = snapshot.setup.clone();
            self.situation = snapshot.situation.clone();
            self.tick = snapshot.tick;
            self.estimates.clone_from(&snapshot.estimates);
            return Ok(());
        };
        let learns = snapshot.setup.supervision.memory() == Memory::Run;
        let since = past.supervised_alike_since();
        let followed = self.followed.take().filter(|followed| followed.len() >= since && past.carries_on(followed));
        let from = match followed {
            Some(followed) if self.setup.is_supervised_as(&snapshot.setup) => followed.len(),
            _ => {
                let from = if learns { since } else { past.len() };
                self.begin(&snapshot.setup, &past.trace_at(from), limits)?;
                from
            }
        };
        for entry in &past.entries()[from..] {
            if learns && !matches!(entry.step, Step::Event(_, Actor::Opening)) {
                self.decide(limits)?;
            }
            self.take(entry.step, limits)?;
        }
        self.setup = snapshot.setup.clone();
        self.tick = snapshot.tick;
        self.followed = Some(past.clone());
        self.estimates.clone_from(&snapshot.estimates);
        Ok(())
    }

    /// Adds to `tally` the tick that is about to take `step`, and returns how things stand before it.
    pub fn count(&mut self, tally: &mut Tally, step: Step, limits: &Limits) -> Result<Status, SearchError> {
        self.decide(limits)?;
        let alphabet = self.setup.world.alphabet();
        let event = step.event().and_then(|step| alphabet.occurrence(step));
        let recent = event.map_or(Vec::new(), |event| self.strings.after(alphabet, &self.recent, event));
        tally.forbidden_strings += u64::from(self.strings.met_by(&recent).is_some());
        Ok(tally.add(&self.setup, &self.situation, self.decided.as_ref().expect("it has just decided"), step))
    }

    pub fn decide(&mut self, limits: &Limits) -> Result<&Decision, SearchError> {
        // A plant given as code can change at any time, and what was worked out before that no longer holds.
        let revision = self.setup.world.revision();
        if std::mem::replace(&mut self.revision, revision) != revision {
            self.decided = None;
            self.planner = None;
        }
        let decision = match self.decided.take() {
            Some(decision) => decision,
            None => self.supervisors.supervisor().decide(&self.setup.world, limits)?,
        };
        Ok(self.decided.insert(decision))
    }

    /// The present decision, set out to be explained.
    pub fn explainer<'a>(&'a mut self, limits: &'a Limits) -> Result<Explainer<'a>, SearchError> {
        self.decide(limits)?;
        let decision = self.decided.as_ref().expect("it has just decided");
        let (world, situation) = (&*self.setup.world, &self.situation);
        Ok(Explainer { world, situation, decision, supervisor: self.supervisors.supervisor(), limits })
    }

    /// Where the supervisor thinks that the plant may be, if it can't be sure.
    pub fn estimate(&mut self) -> Option<Vec<State>> {
        self.supervisors.supervisor().estimate()
    }

    pub fn picture(&mut self, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        self.decide(limits)?;
        self.supervisors.supervisor().picture(&self.setup.world, limits)
    }

    pub fn learnt_model(&mut self, limits: &Limits) -> Result<Option<Automaton>, SearchError> {
        self.decide(limits)?;
        Ok(self.supervisors.supervisor().learnt_model())
    }

    pub fn notes(&mut self) -> Vec<String> {
        self.supervisors.supervisor().notes(&self.setup.world)
    }

    pub fn oracle<'a>(&'a mut self, plant: &'a World, limits: &'a Limits) -> Oracle<'a, World> {
        Oracle { plant, vlp: &mut self.shared_records, limits }
    }

    pub fn outlook(&mut self, limits: &Limits) -> Result<Outlook, SearchError> {
        // Each tick has its own dice, so a run that is rewound and left alone repeats itself.
        let mut dice = ChaCha8Rng::seed_from_u64(self.setup.seed);
        dice.set_stream(self.tick as u64);
        let (mut context, situation, decision, tick) = self.dispatch_context(limits)?;
        let options = TickOptions::new(&context.setup.world, situation, decision, tick);
        let next = options.play(&mut context, &mut dice)?;
        let moves = options.moves.iter().map(|&(event, _)| event).collect();
        context.setup.world.check()?;
        Ok(Outlook { decision: decision.clone(), status: options.status, moves, next })
    }

    pub fn appraise(&mut self, limits: &Limits) -> Result<Appraisal, SearchError> {
        let plans = self.setup.dispatching.dispatcher != Dispatcher::Urgent;
        let stand_in = closed_loop::stand_in(&self.setup, self.has_own_supervisor).filter(|_| plans);
        let (mut context, situation, decision, tick) = self.dispatch_context(limits)?;
        let appraisal = TickOptions::new(&context.setup.world, situation, decision, tick).appraise(&mut context)?;
        Ok(Appraisal { stand_in, ..appraisal })
    }

    /// The chance of a breach within H ticks.
    pub fn risk(&mut self, limits: &Limits) -> Result<Risk, SearchError> {
        let decision = Some(self.decide(limits)?.clone());
        let supervisor = self.supervisors.supervisor().fork();
        let now = Future { situation: self.situation.clone(), estimates: self.estimates.clone(), supervisor, decision };
        let (mut context, .., tick) = self.dispatch_context(limits)?;
        risk::of_a_breach(&mut context, &now, tick)
    }

    fn dispatch_context<'a>(
        &'a mut self,
        limits: &'a Limits,
    ) -> Result<(DispatchContext<'a>, &'a Situation, &'a Decision, usize), SearchError> {
        self.decide(limits)?;
        let oracle = Oracle { plant: &*self.setup.world, vlp: &mut self.shared_records, limits };
        let context =
            DispatchContext { setup: &self.setup, estimates: &self.estimates, oracle, planner: &mut self.planner };
        Ok((context, &self.situation, self.decided.as_ref().expect("it has just decided"), self.tick))
    }

    pub fn take(&mut self, step: Step, limits: &Limits) -> Result<(), SearchError> {
        let world = &*self.setup.world;
        let next = step.applied_to(world, &self.situation).ok_or(SearchError::NotActive)?;
        step.tell(self.supervisors.supervisor(), world, limits)?;
        match step {
            Step::Event(event, _) => self.recent = self.strings.after(world.alphabet(), &self.recent, event),
            Step::Clear => self.recent.clear(),
            Step::Idle => {}
        }
        self.estimates.learn(&self.setup, self.situation.state(), step);
        self.situation = next;
        self.tick += 1;
        self.decided = None;
        Ok(())
    }
}
