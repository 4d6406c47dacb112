//! The supervisor on duty, and those that have been relieved, whose records may serve again.

use crate::base::{Plant, Revision};
use crate::plants::world::World;
use crate::supervisors::{ATTITUDE, Choices, Supervise, Supervision, WINDOW};

pub struct Post {
    /// At most one of each kind. The one on duty is last.
    staff: Vec<(Supervision, Box<dyn Supervise<World>>)>,
    revision: Revision,
    memory_cap: usize,
}

impl Post {
    pub fn new(world: &World, supervision: &Supervision, memory_cap: usize) -> Self {
        Self::held_by(supervision.build(world, memory_cap), world, supervision, memory_cap)
    }

    /// With `supervisor` standing in for whatever `supervision` describes.
    pub fn held_by(
        supervisor: Box<dyn Supervise<World>>,
        world: &World,
        supervision: &Supervision,
        memory_cap: usize,
    ) -> Self {
        Self { staff: vec![(supervision.clone(), supervisor)], revision: world.revision(), memory_cap }
    }

    pub fn supervisor(&mut self) -> &mut dyn Supervise<World> {
        &mut *self.staff.last_mut().expect("somebody is always on duty").1
    }

    /// Puts the supervisor that `supervision` describes on duty, at the start of a new run.
    pub fn appoint(&mut self, world: &World, supervision: &Supervision) {
        if std::mem::replace(&mut self.revision, world.revision()) != world.revision() {
            self.staff.clear();
        }
        let place = self.staff.iter().position(|(known, _)| known.kind() == supervision.kind());
        let kept = place.map(|place| self.staff.remove(place)).and_then(|(known, mut supervisor)| {
            (known == *supervision || retune(&mut *supervisor, &known, supervision)).then_some(supervisor)
        });
        let mut supervisor = kept.unwrap_or_else(|| supervision.build(world, self.memory_cap));
        supervisor.reset(world);
        self.staff.push((supervision.clone(), supervisor));
    }
}

/// Returns whether `supervisor`, built as `known` describes, is now as `wanted` does.
fn retune(supervisor: &mut dyn Supervise<World>, known: &Supervision, wanted: &Supervision) -> bool {
    let settings = wanted.settings();
    let lookahead = Choices::of_kind(wanted.kind())
        .and(&ATTITUDE, settings.get(&ATTITUDE).clone())
        .and(&WINDOW, settings.get(&WINDOW).clone());
    known.with(&lookahead) == *wanted && supervisor.retune(settings.attitude(), settings.window())
}
