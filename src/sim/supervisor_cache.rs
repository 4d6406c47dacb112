//! The supervisor in use, and those that were used before it, whose records may serve again.

use crate::base::{Plant, Revision};
use crate::plants::world::World;
use crate::supervisors::fork::{BoxedSupervisor, Fork};
use crate::supervisors::{ATTITUDE, Supervise, SupervisorConfig, SupervisorSettings, WINDOW};

pub struct SupervisorCache {
    /// At most one supervisor of each kind. The one in use is last.
    supervisors: Vec<(SupervisorConfig, BoxedSupervisor)>,
    revision: Revision,
    memory_cap: usize,
}

impl SupervisorCache {
    pub fn new(world: &World, supervision: &SupervisorConfig, memory_cap: usize) -> Self {
        Self::starting_with(supervision.build(world, memory_cap), world, supervision, memory_cap)
    }

    /// A cache in which `supervisor` takes the place of whatever `supervision` describes.
    pub fn starting_with(
        supervisor: BoxedSupervisor,
        world: &World,
        supervision: &SupervisorConfig,
        memory_cap: usize,
    ) -> Self {
        Self { supervisors: vec![(supervision.clone(), supervisor)], revision: world.revision(), memory_cap }
    }

    pub fn supervisor(&mut self) -> &mut dyn Fork {
        &mut *self.supervisors.last_mut().expect("the cache is never empty").1
    }

    /// Puts the supervisor that `supervision` describes in use, at the start of a new run.
    pub fn activate(&mut self, world: &World, supervision: &SupervisorConfig) {
        if std::mem::replace(&mut self.revision, world.revision()) != world.revision() {
            self.supervisors.clear();
        }
        let index = self.supervisors.iter().position(|(known, _)| known.kind() == supervision.kind());
        let kept = index.map(|index| self.supervisors.remove(index)).and_then(|(known, mut supervisor)| {
            (known == *supervision || retune(&mut *supervisor, &known, supervision)).then_some(supervisor)
        });
        let mut supervisor = kept.unwrap_or_else(|| supervision.build(world, self.memory_cap));
        supervisor.reset(world);
        self.supervisors.push((supervision.clone(), supervisor));
    }
}

/// Tries to give `supervisor`, which was built as `known` describes, the settings of `wanted`. Returns whether it
/// could.
fn retune(supervisor: &mut dyn Supervise<World>, known: &SupervisorConfig, wanted: &SupervisorConfig) -> bool {
    let settings = wanted.settings();
    let lookahead = SupervisorSettings::of_kind(wanted.kind())
        .and(&ATTITUDE, settings.get(&ATTITUDE).clone())
        .and(&WINDOW, settings.get(&WINDOW).clone());
    known.with(&lookahead) == *wanted && supervisor.retune(settings.attitude(), settings.window())
}
