//! A run in which an agent from outside is the dispatcher, and the supervisor is its shield.

use super::dispatchers::settings::Dispatcher;
use super::run::Run;
use super::setup::Setup;
use super::simulator::Outlook;
use super::status::Status;
use super::step::{Actor, Step};
use crate::base::{Event, Limits, Plant, SearchError};
use crate::plants::world::State;
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::unsupervised::Unsupervised;

/// Traffic that never pauses would keep the agent waiting for ever. After so many ticks it is asked anyway, and can only wait.
const MOST_TICKS_BETWEEN_CHOICES: usize = 100;

/// Whether the problem's supervisor is in charge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shield {
    /// The agent may make only the moves that are enabled.
    On,
    /// The agent may make any move that is active, and there are no errors.
    Off,
}

pub struct Episode {
    run: Run,
    setup: Setup,
    opening: Vec<Event>,
    shield: Shield,
    /// The controllable events, in the order of the agent's actions. One more action follows them, which is to wait.
    moves: Vec<Event>,
    /// The moves that the agent may make now.
    allowed: Vec<Event>,
    /// What happens if the agent waits.
    on_waiting: Step,
    is_over: bool,
    /// The state that the agent sees.
    state: State,
}

/// What came of one action, up to the agent's next choice.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Feedback {
    /// The rewards of the ticks, less their costs and penalties.
    pub reward: f64,
    /// Whether there has been a breach, or nothing more can happen.
    pub is_over: bool,
    /// Whether a rule was broken.
    pub has_breach: bool,
    /// Whether the supervisor was in error at any time.
    pub has_error: bool,
    /// Whether the action was not allowed, so that the agent waited instead.
    pub was_refused: bool,
}

impl Episode {
    /// An episode that has yet to [`begin`](Self::begin).
    pub fn new(setup: &Setup, opening: &[Event], shield: Shield, limits: &Limits) -> Result<Self, SearchError> {
        let mut setup = setup.clone();
        // The simulator's own dispatcher is overridden on every tick, so the cheapest will do.
        setup.dispatching.dispatcher = Dispatcher::Urgent;
        let alphabet = setup.world.alphabet();
        Ok(Self {
            run: fresh_run(&setup, opening, shield, limits)?,
            moves: alphabet.events().filter(|&event| alphabet.is_controllable(event)).collect(),
            allowed: Vec::new(),
            on_waiting: Step::Idle,
            is_over: true,
            state: setup.world.start(),
            opening: opening.to_vec(),
            shield,
            setup,
        })
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn moves(&self) -> &[Event] {
        &self.moves
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    /// For each action, whether the agent may take it now. It may always wait.
    pub fn mask(&self) -> impl Iterator<Item = bool> {
        self.moves.iter().map(|event| self.allowed.contains(event)).chain([true])
    }

    /// Starts afresh, and plays up to the agent's first choice.
    pub fn begin(&mut self, seed: u64, limits: &Limits) -> Result<Feedback, SearchError> {
        self.setup.seed = seed;
        self.run.limits = limits.clone();
        match self.shield {
            Shield::On => self.run.begin_again(&self.setup, &self.opening)?,
            Shield::Off => self.run = fresh_run(&self.setup, &self.opening, self.shield, limits)?,
        }
        self.is_over = false;
        self.play(None)
    }

    /// Makes the move with the index `action`, or waits if there is none. Once the episode is over, nothing happens.
    pub fn act(&mut self, action: usize, limits: &Limits) -> Result<Feedback, SearchError> {
        self.run.limits = limits.clone();
        let wanted = self.moves.get(action).copied();
        let made = wanted.filter(|event| self.allowed.contains(event));
        let step = made.map_or(self.on_waiting, |event| Step::Event(event, Actor::Dispatcher));
        Ok(Feedback { was_refused: made != wanted, ..self.play(Some(step))? })
    }

    /// Takes the `first` step, and then every step that is not the dispatcher's.
    fn play(&mut self, first: Option<Step>) -> Result<Feedback, SearchError> {
        // A difference of two long sums would depend, in its last digits, on the episodes before.
        self.run.tally.reward = 0.0;
        let mut feedback = Feedback::default();
        self.allowed.clear();
        self.on_waiting = Step::Idle;
        if let Some(step) = first.filter(|_| !self.is_over) {
            feedback.has_error = self.run.take(step)?.is_error();
        }
        for ticks in 0..=MOST_TICKS_BETWEEN_CHOICES {
            if self.is_over {
                break;
            }
            let outlook = self.run.simulator.outlook(&self.run.limits)?;
            self.state = self.run.state().clone();
            feedback.has_error |= outlook.status.is_error();
            match outlook.next {
                Step::Clear => {
                    // The tick that clears the plant is taken too, since a gridlock is paid for on it.
                    self.run.take(Step::Clear)?;
                    feedback.has_breach = outlook.status == Status::Breach;
                    self.is_over = true;
                }
                _ if outlook.status == Status::Breach => (feedback.has_breach, self.is_over) = (true, true),
                Step::Event(_, Actor::Traffic | Actor::Change) if ticks == MOST_TICKS_BETWEEN_CHOICES => {
                    self.on_waiting = outlook.next;
                }
                Step::Event(_, Actor::Traffic | Actor::Change) => _ = self.run.take(outlook.next)?,
                _ => {
                    self.offer(&outlook);
                    break;
                }
            }
        }
        Ok(Feedback { reward: self.run.tally.reward, is_over: self.is_over, ..feedback })
    }

    /// In an error the supervisor enables nothing, and the fallback moves as it does in any run.
    fn offer(&mut self, outlook: &Outlook) {
        self.allowed.extend(outlook.moves.iter().filter(|&&event| outlook.enables(event)));
        self.on_waiting = if outlook.status.is_error() { outlook.next } else { Step::Idle };
    }
}

fn fresh_run(setup: &Setup, opening: &[Event], shield: Shield, limits: &Limits) -> Result<Run, SearchError> {
    let none = || Box::new(Unsupervised(setup.world.start())) as BoxedSupervisor;
    Run::new(setup, opening, (shield == Shield::Off).then(none), limits)
}
