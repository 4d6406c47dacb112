//! What can be known of a fault, under the supervisor of the plant without it.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use crate::base::{Alphabet, Event, Limits, Plant, Revision, SearchError, plant};
use crate::plants::world::{State, World};
use crate::supervisors::decision::Decision;
use crate::supervisors::observation::descriptors::PRIORITY;
use crate::supervisors::observation::safety::{Action, Safety, active_in};
use crate::supervisors::observation::vlp_po::VlpPo;
use crate::supervisors::registry::descriptor::BuildContext;
use crate::supervisors::registry::setting::{Setting, Value};

pub static FAULTS: Setting = Setting {
    name: "faults",
    help: "The faults, which are unobservable and uncontrollable events. With none given, fault-tolerant takes all such events",
    default: Value::Lines(Vec::new()),
};

/// The plant as it would be with no faults.
#[derive(Clone)]
pub struct Healthy {
    world: World,
    faults: Vec<Event>,
    pub priority: Vec<Event>,
}

impl Plant for Healthy {
    type State = State;

    fn alphabet(&self) -> &Alphabet {
        self.world.alphabet()
    }

    fn start(&self) -> State {
        self.world.start()
    }

    fn successors(&self, state: &State, mut visit: impl FnMut(Event, State)) {
        self.world.successors(state, |event, target| {
            if !self.faults.contains(&event.without_outcome()) {
                visit(event, target);
            }
        });
    }

    fn is_legal(&self, state: &State) -> bool {
        self.world.is_legal(state)
    }

    fn is_marked(&self, state: &State) -> bool {
        self.world.is_marked(state)
    }

    fn revision(&self) -> Revision {
        self.world.revision()
    }

    fn check(&self) -> Result<(), SearchError> {
        self.world.check()
    }
}

/// The states that the plant may be in if no fault has happened, and those if one has.
#[derive(Clone, Default)]
pub struct Diagnosis {
    pub healthy: IndexSet<State>,
    pub faulty: IndexSet<State>,
}

fn can_be_a_fault(alphabet: &Alphabet, event: Event) -> bool {
    !alphabet.is_controllable(event) && !alphabet.is_observable(event)
}

/// The faults that the settings name.
pub fn named_faults(context: &BuildContext) -> Result<Vec<Event>, String> {
    let alphabet = context.world.alphabet();
    let faults =
        context.lines(&FAULTS).map(|line| context.events_in(&FAULTS, line)).collect::<Result<Vec<_>, _>>()?.concat();
    match faults.iter().find(|&&event| !can_be_a_fault(alphabet, event)) {
        Some(&event) => Err(format!("`faults`: `{}` must be unobservable and uncontrollable", alphabet.name(event))),
        None => Ok(faults),
    }
}

impl Healthy {
    pub fn of(context: &BuildContext) -> Result<Self, String> {
        let (world, alphabet) = (context.world, context.world.alphabet());
        let mut faults = named_faults(context)?;
        if faults.is_empty() {
            faults = alphabet.events().filter(|&event| can_be_a_fault(alphabet, event)).collect();
        }
        if faults.is_empty() {
            return Err("this plant has no event that is unobservable and uncontrollable, so no fault".to_owned());
        }
        Ok(Self { world: world.clone(), faults, priority: context.events(&PRIORITY) })
    }

    pub fn first(&self) -> Diagnosis {
        Diagnosis { healthy: IndexSet::from([self.start()]), faulty: IndexSet::new() }
    }

    pub fn nominal(&self, entered: &Diagnosis, actual: Option<State>) -> VlpPo<Self> {
        VlpPo::new(self, &self.priority).knowing(entered.healthy.clone(), actual)
    }

    /// The nominal action just after an observation, and where the plant may get to under it unseen.
    pub fn decide(&self, entered: &Diagnosis, limits: &Limits) -> Result<(Decision, Diagnosis), SearchError> {
        let (world, mut nominal) = (&self.world, self.nominal(entered, None));
        let decision = nominal.decide(self, limits)?;
        let healthy: IndexSet<State> = nominal.estimate().cloned().collect();
        let steps = healthy.iter().flat_map(|state| plant::steps(world, state));
        let failing =
            steps.filter(|(event, _)| self.faults.contains(&event.without_outcome())).map(|(_, target)| target);
        let mut action = Action::of(world.alphabet(), &decision.enabled);
        let mut safety = Safety::new(world, limits);
        let mut faulty = safety.unseen_reach(entered.faulty.iter().cloned().chain(failing).collect(), &action)?;
        if decision.error.is_none() {
            self.enable_faulty_moves(&decision, &mut action, &mut faulty, &mut safety)?;
        }
        let active = active_in(world, healthy.iter().chain(&faulty));
        let whole =
            Decision::new(world.alphabet(), world.alphabet().events().filter(|event| active[event.index()]), |event| {
                action.enables(event)
            });
        Ok((Decision { error: decision.error, work: decision.work, ..whole }, Diagnosis { healthy, faulty }))
    }

    /// Adds to `action` each move that only a faulty plant can make, if it is safe, and widens `faulty` to match.
    /// Refusing such moves could stop a plant that has no illegal state at all.
    fn enable_faulty_moves(
        &self,
        nominal: &Decision,
        action: &mut Action,
        faulty: &mut IndexSet<State>,
        safety: &mut Safety<World>,
    ) -> Result<(), SearchError> {
        let (world, alphabet) = (&self.world, self.alphabet());
        let mut waiting: IndexSet<Event> = self.priority.iter().copied().chain(alphabet.events()).collect();
        waiting.retain(|event| !action.enables(*event) && !nominal.disabled.contains(event));
        loop {
            let active = active_in(world, &*faulty);
            let Some(&event) = waiting.iter().find(|event| active[event.index()]) else { return Ok(()) };
            waiting.shift_remove(&event);
            action.set(event, true);
            let targets = IndexSet::from_iter(faulty.iter().filter_map(|state| plant::target(world, state, event)));
            let is_safe = match alphabet.is_observable(event) {
                true => safety.are_all_safe(targets)?,
                false => safety.breach(targets, action)?.is_none(),
            };
            action.set(event, is_safe);
            *faulty = safety.unseen_reach(std::mem::take(faulty), action)?;
        }
    }

    pub fn after(&self, reach: &Diagnosis, event: Event, enabled: &[Event]) -> Diagnosis {
        let alphabet = self.alphabet();
        let alike = enabled
            .iter()
            .copied()
            .filter(|&other| alphabet.is_observable(other) && alphabet.label(other) == alphabet.label(event));
        let suspects = BTreeSet::from_iter(alike.chain([event]));
        let onward = |states: &IndexSet<State>| {
            states
                .iter()
                .flat_map(|state| suspects.iter().filter_map(|&event| plant::target(&self.world, state, event)))
                .collect()
        };
        Diagnosis { healthy: onward(&reach.healthy), faulty: onward(&reach.faulty) }
    }
}
