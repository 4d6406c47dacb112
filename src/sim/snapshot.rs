//! One tick of a recorded run, with all that a simulator needs in order to go there.

use super::dispatchers::estimates::Estimates;
use super::history::History;
use super::setup::Setup;
use crate::plants::world::Situation;
use crate::supervisors::{Memory, SupervisorConfig};

/// One tick of a recorded run, perhaps under other settings.
pub struct Snapshot {
    pub setup: Setup,
    pub situation: Situation,
    pub tick: usize,
    /// All that came before. It is `None` if the supervisor needs only the present state.
    pub(super) past: Option<History>,
    pub(super) estimates: Estimates,
}

impl Snapshot {
    pub fn of(history: &History, tick: usize, setup: &Setup) -> Self {
        let past = (setup.supervision.memory() != Memory::State).then(|| {
            let mut past = history.clone();
            past.truncate(tick);
            past.change_setup(setup.clone());
            past
        });
        let (situation, estimates) = history.standing_at(tick);
        Self { setup: setup.clone(), situation, tick, past, estimates }
    }

    /// The snapshot for asking the same supervisor about an earlier `tick`, at which things stood as in `situation`.
    pub fn earlier(&self, tick: usize, situation: &Situation) -> Self {
        match &self.past {
            Some(past) => Self::of(past, tick, &self.setup),
            None => Self {
                setup: self.setup.clone(),
                situation: situation.clone(),
                tick,
                past: None,
                estimates: self.estimates.clone(),
            },
        }
    }

    /// The same snapshot under other settings of the same kind of supervisor.
    pub fn under(&self, supervision: SupervisorConfig) -> Self {
        let setup = Setup { supervision, ..self.setup.clone() };
        match &self.past {
            Some(past) => Self::of(past, self.tick, &setup),
            None => Self {
                setup,
                situation: self.situation.clone(),
                tick: self.tick,
                past: None,
                estimates: self.estimates.clone(),
            },
        }
    }
}
