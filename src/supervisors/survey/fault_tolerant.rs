//! Detect a fault, and then switch supervisor, after Dai, Karimoddini and Lin.
//!
//! The nominal supervisor is VLP-PO on the plant without its faults. A specification that has the fault as an event can
//! ask for something else after it.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::diagnosis::{Diagnosis, FAULTS, Healthy};
use crate::base::graph::StateTable;
use crate::base::reach::BreadthFirst;
use crate::base::text::counted;
use crate::base::{Event, Limits, Plant, Revision, SearchError, Unit, budgets, plant};
use crate::plants::world::{State, World};
use crate::supervisors::decision::{ControlError, Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::observation::descriptors::{PRIORITY, VLP_PO};
use crate::supervisors::observation::safety::{Action, Safety};
use crate::supervisors::observation::vlp_po::VlpPo;
use crate::supervisors::picture::{Estimate, EstimatePicture, Picture};
use crate::supervisors::registry::descriptor::{BuildContext, Built, Descriptor, Family};
use crate::supervisors::registry::fact::Fact;
use crate::supervisors::supervise::Supervise;

pub static FAULT_TOLERANT: Descriptor = Descriptor {
    identifier: "fault_tolerant",
    title: "Unseen faults",
    family: Family::UnseenEvents,
    summary: "After Dai, Karimoddini and Lin: supervises as if nothing could fail, until it is sure of a fault",
    settings: &[&FAULTS, &PRIORITY],
    build,
    facts,
    analysed: &[&FAULTS, &PRIORITY],
    ..VLP_PO
};

fn facts(context: &BuildContext, limits: &Limits) -> Result<Vec<Fact>, SearchError> {
    let plant = Healthy::of(context).map_err(SearchError::BadModel)?;
    let world = context.world;
    let key = "fault_tolerant";
    let topic = "Fault-tolerant";
    let mut numbers = StateTable::default();
    let mut meter = limits.meter(budgets::OBSERVER_CHECK, Unit::States);
    // A node is a diagnosis with its states numbered, so that the order of finding them makes no difference.
    let node_of = |diagnosis: &Diagnosis, numbers: &mut StateTable<State>| {
        let mut numbered = |states: &IndexSet<State>| {
            states.iter().map(|state| numbers.insert(state.clone())).collect::<Result<BTreeSet<_>, _>>()
        };
        Ok::<_, SearchError>([numbered(&diagnosis.healthy)?, numbered(&diagnosis.faulty)?])
    };
    let mut search = BreadthFirst::from([node_of(&plant.first(), &mut numbers)?]);
    while let Some(node) = search.next() {
        meter.examine()?;
        let [healthy, faulty] = node.map(|ids| ids.into_iter().map(|id| numbers.state(id).clone()).collect());
        let entered = Diagnosis { healthy, faulty };
        let failing = |clause| Ok(vec![Fact::failing(key, topic, world, &search.way_here().1, clause)]);
        if entered.healthy.is_empty() {
            if !Safety::new(world, limits).are_all_safe(entered.faulty)? {
                return failing("as it is observed, the fault is detected too late to keep the rules");
            }
        } else {
            let (decision, reach) = plant.decide(&entered, limits)?;
            if reach.healthy.iter().chain(&reach.faulty).any(|state| !world.is_legal(state)) {
                return failing("as it is observed, a rule may have been broken with no fault detected");
            }
            let steps = reach.healthy.iter().chain(&reach.faulty).flat_map(|state| plant::steps(world, state));
            let is_seen = |&event: &Event| decision.enables(event) && world.alphabet().is_observable(event);
            for event in BTreeSet::from_iter(steps.map(|(event, _)| event).filter(is_seen)) {
                let after = plant.after(&reach, event, &decision.enabled);
                search.add(event, node_of(&after, &mut numbers)?);
            }
        }
    }
    Ok(vec![Fact::holding(
        key,
        topic,
        "yes: no rule is broken before a fault is detected, and none need be afterwards",
    )])
}

#[derive(Clone)]
struct FaultTolerant {
    plant: Healthy,
    entered: Diagnosis,
    /// The true state, which only picks examples.
    actual: Option<State>,
    /// The nominal decision since the last observation, and where the plant may get to under it.
    in_force: Option<(Decision, Diagnosis)>,
    /// The revision of the plant that `in_force` was worked out for.
    revision: Revision,
    observations: usize,
    /// The supervisor from detection on, and the number of the observation that brought that.
    recovery: Option<(VlpPo<World>, usize)>,
}

fn build(context: &BuildContext) -> Built {
    let plant = Healthy::of(context)?;
    Ok(Box::new(FaultTolerant {
        entered: plant.first(),
        actual: Some(plant.start()),
        revision: plant.revision(),
        plant,
        in_force: None,
        observations: 0,
        recovery: None,
    }))
}

impl FaultTolerant {
    fn in_force(&mut self, limits: &Limits) -> Result<&(Decision, Diagnosis), SearchError> {
        if std::mem::replace(&mut self.revision, self.plant.revision()) != self.plant.revision() {
            self.in_force = None;
        }
        let in_force = self.in_force.take().map_or_else(|| self.plant.decide(&self.entered, limits), Ok)?;
        Ok(self.in_force.insert(in_force))
    }
}

impl Supervise<World> for FaultTolerant {
    fn reset(&mut self, world: &World) {
        self.entered = self.plant.first();
        self.actual = Some(world.start());
        self.in_force = None;
        self.observations = 0;
        self.recovery = None;
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        if let Some((recovery, _)) = &mut self.recovery {
            return recovery.observe(world, event, limits);
        }
        let (decision, reach) = self.in_force(limits)?.clone();
        self.actual = self.actual.take().and_then(|state| plant::target(world, &state, event));
        let is_seen = world.alphabet().is_observable(event);
        if !is_seen && decision.enables(event) {
            return Ok(());
        }
        self.entered = self.plant.after(&reach, event, &decision.enabled);
        self.in_force = None;
        if is_seen {
            self.observations += 1;
        } else {
            self.entered.healthy.extend(reach.healthy);
            self.entered.faulty.extend(reach.faulty);
        }
        if self.entered.healthy.is_empty() {
            let recovery =
                VlpPo::new(world, &self.plant.priority).knowing(self.entered.faulty.clone(), self.actual.clone());
            self.recovery = Some((recovery, self.observations));
        }
        Ok(())
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        if let Some((recovery, _)) = &mut self.recovery {
            return recovery.decide(world, limits);
        }
        let is_start = self.observations == 0;
        let decision = self.in_force(limits)?.0.clone();
        Ok(Decision { error: decision.error.map(|_| ControlError::on(is_start)), ..decision })
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        if let Some((recovery, _)) = &mut self.recovery {
            return recovery.evidence(world, subject, limits);
        }
        let is_accepted = self.in_force(limits)?.0.accepts(subject);
        let mut nominal = self.plant.nominal(&self.entered, self.actual.clone());
        let decision = nominal.decide(&self.plant, limits)?;
        let by_rule = |remark| Ok(Evidence::new(Reason::OwnRule).with_remark(remark));
        match subject {
            _ if decision.accepts(subject) => by_rule("no rule can be broken, provided that no fault has happened"),
            _ if is_accepted => by_rule("a fault must have happened, but no rule can be broken after this move"),
            Subject::Event(event) if decision.error.is_none() && !decision.disabled.contains(&event) => {
                by_rule("a fault must have happened, and a rule can then be broken in a state that the plant may be in")
            }
            _ => nominal.evidence(&self.plant, subject, limits),
        }
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        if let Some((recovery, _)) = &mut self.recovery {
            return recovery.picture(world, limits);
        }
        let (decision, reach) = self.in_force(limits)?.clone();
        let nominal = self.plant.nominal(&self.entered, None).decide(&self.plant, limits)?;
        let (alphabet, moves) = (world.alphabet(), decision.moves(world.alphabet()));
        let [nominal_action, action] = [&nominal, &decision].map(|decision| Action::of(alphabet, &decision.enabled));
        let healthy = Safety::new(&self.plant, limits).estimate(
            "With no fault",
            &reach.healthy,
            &moves,
            Some(&nominal_action),
        )?;
        // A faulty state is heeded only for a move that no healthy one has, and then only for what that move does.
        let (mut safety, mut rows) = (Safety::new(world, limits), Vec::new());
        for state in &reach.faulty {
            rows.push((state.clone(), safety.fates_of_active(state, &moves, Some(&action))?));
        }
        let mut faulty = Estimate::cautious("After a fault", moves.len(), rows);
        let heeded = nominal.moves(alphabet);
        faulty
            .votes
            .iter_mut()
            .zip(&moves)
            .filter(|(_, event)| heeded.contains(event))
            .for_each(|(vote, _)| *vote = None);
        let caption = "Until it is sure of a fault it decides as if there were none. The faulty states vote only on moves that no healthy state has.";
        Ok(Some(Picture::Estimates(EstimatePicture::new(caption, moves, vec![healthy, faulty]))))
    }

    fn estimate(&self) -> Option<Vec<State>> {
        let known = self.in_force.as_ref().map_or(&self.entered, |(_, reach)| reach);
        match &self.recovery {
            Some((recovery, _)) => Some(recovery.estimate().cloned().collect()),
            None => Some(known.healthy.union(&known.faulty).cloned().collect()),
        }
    }

    fn notes(&self, _: &World) -> Vec<String> {
        let known = self.in_force.as_ref().map_or(&self.entered, |(_, reach)| reach);
        vec![match &self.recovery {
            Some((_, observation)) => {
                format!("A fault was detected at observation {observation}, and VLP-PO has been in charge since.")
            }
            None => format!(
                "No fault detected: {} without one, and {} with one.",
                counted(known.healthy.len(), "possible state"),
                known.faulty.len()
            ),
        }]
    }
}
