//! Everything about a run that a user can set.

use std::collections::BTreeMap;
use std::sync::{Arc, LazyLock};

use super::dispatchers::settings::DispatcherSettings;
use super::rewards::Rewards;
use super::traffic_settings::Traffic;
use crate::base::Plant;
use crate::plants::airspace::{Airspace, Rules};
use crate::plants::world::World;
use crate::supervisors::{SettingError, SupervisorConfig};

#[derive(Clone, Debug, PartialEq)]
pub struct Setup {
    pub world: Arc<World>,
    pub supervision: SupervisorConfig,
    pub traffic: Traffic,
    /// The uncontrollable events that have a chance of their own, on each tick on which they are active.
    pub chances: BTreeMap<String, f64>,
    pub rewards: Rewards,
    pub dispatching: DispatcherSettings,
    pub seed: u64,
}

impl Setup {
    /// The default settings, for `world`.
    pub fn of(world: impl Into<Arc<World>>) -> Self {
        Self {
            world: world.into(),
            supervision: SupervisorConfig::default(),
            traffic: Traffic::default(),
            chances: BTreeMap::new(),
            rewards: Rewards::default(),
            dispatching: DispatcherSettings::default(),
            seed: 0,
        }
    }

    /// The default settings, for the paper's airspace.
    pub fn usual() -> Self {
        static USUAL: LazyLock<Setup> = LazyLock::new(|| Setup::of(World::from(Airspace::new(Rules::default()))));
        USUAL.clone()
    }

    /// Whether one supervisor can carry on from this setup to `other`. It keeps states of the plant that it was built
    /// for, so an equal plant that was built anew will not do.
    pub fn is_supervised_as(&self, other: &Self) -> bool {
        self.supervision == other.supervision && self.world.revision() == other.world.revision()
    }

    /// Checks that every figure is in range, and gives every event its own name in place of any alias.
    pub fn checked(mut self) -> Result<Self, SettingError> {
        self.check_events().map_err(SettingError)?;
        self.rewards.check()?;
        self.dispatching.check()?;
        Ok(self)
    }

    fn check_events(&mut self) -> Result<(), String> {
        let world = &self.world;
        for (field, figures) in [("rewards", &mut self.rewards.by_event), ("chances", &mut self.chances)] {
            for (name, figure) in std::mem::take(figures) {
                let event = world.event_named(&name).map_err(|cause| format!("`{field}`: {cause}"))?;
                if figures.insert(world.alphabet().name(event).to_owned(), figure).is_some() {
                    return Err(format!("`{field}`: `{name}` is given twice"));
                }
            }
        }
        for (name, chance) in &self.chances {
            if !(0.0..=1.0).contains(chance) {
                return Err(format!("`chances`: `{name}` needs a chance from 0 to 1, not {chance}"));
            }
            if world.is_controllable(world.event_named(name)?) {
                return Err(format!("`chances`: `{name}` is controllable, so it does not come by chance"));
            }
        }
        Ok(())
    }
}
