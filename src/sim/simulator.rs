//! Keeps a supervisor, the traffic and a dispatcher in step with a run.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::dispatchers::appraisal::Appraisal;
use super::dispatchers::estimates::Beliefs;
use super::dispatchers::planner::Planner;
use super::history::History;
use super::risk;
use super::setup::Setup;
use super::snapshot::Moment;
use super::status::Status;
use super::step::{Actor, Step};
use super::supervisor_cache::Post;
use super::tick::{Crew, Turn};
use crate::base::{Event, Limits, Plant, SearchError};
use crate::explain::why::Case;
use crate::plants::world::{Situation, State, World};
use crate::supervisors::{Decision, Memory, Oracle, Supervise, Vlp};

const MEMORY_CAP: usize = 40 << 20;
/// A run revisits few states, so with half the records it loses little, and its memory soon stops growing.
const LONG_RUN_MEMORY_CAP: usize = MEMORY_CAP / 2;

/// A supervisor, the traffic and a dispatcher, at one tick of a run.
pub struct Tower {
    setup: Setup,
    situation: Situation,
    tick: usize,
    post: Post,
    /// The supervisor's answer at this tick. It is asked only once, since one that learns would learn twice.
    decided: Option<Decision>,
    /// The past that it has been through, when it was last sent to a [`Moment`] that has one.
    followed: Option<History>,
    /// For everyone but the supervisor, so that its work counters are its own.
    foresight: Vlp<World>,
    planner: Option<Planner>,
    beliefs: Beliefs,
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
        self.decision.enabled.contains(&event)
    }
}

impl Tower {
    pub fn new(setup: &Setup) -> Self {
        Self::staffed(setup, Post::new(&setup.world, &setup.supervision, MEMORY_CAP), MEMORY_CAP)
    }

    /// With `supervisor`, if there is one, in place of the setup's.
    pub fn for_a_long_run(setup: &Setup, supervisor: Option<Box<dyn Supervise<World>>>) -> Self {
        let Setup { world, supervision, .. } = setup;
        let supervisor = supervisor.unwrap_or_else(|| supervision.build(world, LONG_RUN_MEMORY_CAP));
        Self::staffed(setup, Post::held_by(supervisor, world, supervision, LONG_RUN_MEMORY_CAP), LONG_RUN_MEMORY_CAP)
    }

    fn staffed(setup: &Setup, post: Post, memory_cap: usize) -> Self {
        let (situation, foresight) = (Situation::start(&setup.world), Vlp::with_memory_cap(memory_cap));
        Self {
            setup: setup.clone(),
            situation,
            tick: 0,
            post,
            decided: None,
            followed: None,
            foresight,
            planner: None,
            beliefs: Beliefs::default(),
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
        self.post.appoint(&setup.world, &setup.supervision);
        (self.setup, self.situation) = (setup.clone(), Situation::start(&setup.world));
        (self.tick, self.decided, self.followed, self.beliefs) = (0, None, None, Beliefs::default());
        trace.iter().try_for_each(|&event| self.take(Step::Event(event, Actor::Opening), limits))
    }

    /// Takes up the settings that `history` has at `tick`, where the tower already stands. A new supervisor is told
    /// the trace, and knows nothing else of the run.
    pub fn keep_up(&mut self, history: &History, tick: usize, limits: &Limits) -> Result<(), SearchError> {
        let setup = history.setup_at(tick);
        if !self.setup.is_supervised_as(setup) {
            self.begin(setup, &history.trace_at(tick), limits)?;
        }
        (self.setup, self.tick) = (setup.clone(), tick);
        Ok(())
    }

    /// Stands where a run left alone would stand at `moment`, knowing what it would know.
    pub fn go_to(&mut self, moment: &Moment, limits: &Limits) -> Result<(), SearchError> {
        let Some(past) = &moment.past else {
            if !self.setup.is_supervised_as(&moment.setup) || self.situation != moment.situation {
                self.begin(&moment.setup, &[], limits)?;
                let has_jumped = self.post.supervisor().jump_to(&moment.situation.position);
                assert!(has_jumped, "a supervisor with no memory must be able to jump");
            }
            (self.setup, self.situation, self.tick) = (moment.setup.clone(), moment.situation.clone(), moment.tick);
            self.beliefs.clone_from(&moment.beliefs);
            return Ok(());
        };
        let (learns, since) = (moment.setup.supervision.memory() == Memory::Run, past.supervised_alike_since());
        let followed = self.followed.take().filter(|followed| followed.len() >= since && past.carries_on(followed));
        let from = match followed {
            Some(followed) if self.setup.is_supervised_as(&moment.setup) => followed.len(),
            _ => {
                let from = if learns { since } else { past.len() };
                self.begin(&moment.setup, &past.trace_at(from), limits)?;
                from
            }
        };
        for entry in &past.entries()[from..] {
            if learns && !matches!(entry.step, Step::Event(_, Actor::Opening)) {
                self.decide(limits)?;
            }
            self.take(entry.step, limits)?;
        }
        (self.setup, self.tick, self.followed) = (moment.setup.clone(), moment.tick, Some(past.clone()));
        self.beliefs.clone_from(&moment.beliefs);
        Ok(())
    }

    pub fn decide(&mut self, limits: &Limits) -> Result<&Decision, SearchError> {
        let decision = match self.decided.take() {
            Some(decision) => decision,
            None => self.post.supervisor().decide(&self.setup.world, limits)?,
        };
        Ok(self.decided.insert(decision))
    }

    /// The present decision, set out to be explained.
    pub fn case<'a>(&'a mut self, limits: &'a Limits) -> Result<Case<'a>, SearchError> {
        self.decide(limits)?;
        let decision = self.decided.as_ref().expect("it has just decided");
        let (world, situation) = (&*self.setup.world, &self.situation);
        Ok(Case { world, situation, decision, supervisor: self.post.supervisor(), limits })
    }

    /// Where the supervisor thinks that the plant may be, if it can't be sure.
    pub fn estimate(&mut self) -> Option<Vec<State>> {
        self.post.supervisor().estimate()
    }

    pub fn notes(&mut self) -> Vec<String> {
        self.post.supervisor().notes(&self.setup.world)
    }

    pub fn oracle<'a>(&'a mut self, plant: &'a World, limits: &'a Limits) -> Oracle<'a, World> {
        Oracle { plant, vlp: &mut self.foresight, limits }
    }

    pub fn outlook(&mut self, limits: &Limits) -> Result<Outlook, SearchError> {
        // Each tick has its own dice, so a run that is rewound and left alone repeats itself.
        let mut dice = ChaCha8Rng::seed_from_u64(self.setup.seed);
        dice.set_stream(self.tick as u64);
        let (mut crew, situation, decision, tick) = self.convene(limits)?;
        let turn = Turn::new(&crew.setup.world, situation, decision, tick);
        let (next, moves) = (turn.play(&mut crew, &mut dice)?, turn.moves.iter().map(|&(event, _)| event).collect());
        crew.setup.world.check()?;
        Ok(Outlook { decision: decision.clone(), status: turn.status, moves, next })
    }

    pub fn appraise(&mut self, limits: &Limits) -> Result<Appraisal, SearchError> {
        let (mut crew, situation, decision, tick) = self.convene(limits)?;
        Turn::new(&crew.setup.world, situation, decision, tick).appraise(&mut crew)
    }

    /// The chance of a breach within H ticks.
    pub fn risk(&mut self, limits: &Limits) -> Result<f64, SearchError> {
        let (mut crew, situation, decision, tick) = self.convene(limits)?;
        risk::of_a_breach(&mut crew, situation, decision, tick)
    }

    fn convene<'a>(
        &'a mut self,
        limits: &'a Limits,
    ) -> Result<(Crew<'a>, &'a Situation, &'a Decision, usize), SearchError> {
        self.decide(limits)?;
        let oracle = Oracle { plant: &*self.setup.world, vlp: &mut self.foresight, limits };
        let crew = Crew { setup: &self.setup, beliefs: &self.beliefs, oracle, planner: &mut self.planner };
        Ok((crew, &self.situation, self.decided.as_ref().expect("it has just decided"), self.tick))
    }

    pub fn take(&mut self, step: Step, limits: &Limits) -> Result<(), SearchError> {
        let world = &*self.setup.world;
        let next = step.applied_to(world, &self.situation).ok_or(SearchError::NotActive)?;
        match step {
            Step::Event(event, _) => self.post.supervisor().observe(world, event, limits)?,
            Step::Clear => self.post.supervisor().restart(world),
            Step::Idle => {}
        }
        self.beliefs.learn(&self.setup, self.situation.state(), step);
        (self.situation, self.tick, self.decided) = (next, self.tick + 1, None);
        Ok(())
    }
}
