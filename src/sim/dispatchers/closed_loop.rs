//! The plant under its supervisor, written out as far as a dispatcher has looked.
//!
//! It may hold millions of states, which have few shapes between them. So a state costs only its shape's number and
//! its targets'.

use indexmap::IndexMap;

use super::settings::Dispatcher;
use crate::base::graph::StateTable;
use crate::base::{Event, Limits, Plant, Position, SearchError, Unit, budgets, plant};
use crate::plants::world::{State, World};
use crate::sim::setup::Setup;
use crate::sim::status::Status;
use crate::sim::traffic;
use crate::sim::traffic_settings::TrafficKind;
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::observation::safety;
use crate::supervisors::{Basis, Decision, Memory, Oracle, SupervisorConfig, SupervisorSettings, VLP};

const UNKNOWN: u32 = u32::MAX;

pub type NodeId = u32;

/// All that the chances and rewards in a state depend on. Many states share one shape.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Shape {
    pub status: Status,
    /// How many parts are away from rest.
    pub away: u16,
    /// The uncontrollable events, and then the enabled moves. An incident has no edges, since it ends a future.
    pub edges: Vec<Edge>,
    /// How many of the edges are uncontrollable.
    pub uncontrollable: usize,
    adversary_sends: Option<Event>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub event: Event,
    pub is_legal: bool,
    pub cost_bits: u64,
    own_chance_bits: Option<u64>,
}

impl Shape {
    pub fn is_incident(&self) -> bool {
        self.status.incident(None).is_some()
    }
}

#[derive(Clone, Copy)]
struct Node {
    shape: u32,
    first_target: u32,
}

pub struct ClosedLoop {
    setup: Setup,
    /// A supervisor that goes by the state alone. `None` stands for safety with every event seen.
    supervisor: Option<BoxedSupervisor>,
    states: StateTable<State>,
    nodes: Vec<Node>,
    /// Each shape, with one of the states that have it.
    shapes: IndexMap<Shape, NodeId, hashbrown::DefaultHashBuilder>,
    targets: Vec<NodeId>,
    /// How many states may be added, and how many there were when that was allowed.
    allowance: (u64, usize),
}

fn heeds_the_adversary(setup: &Setup) -> bool {
    setup.traffic.kind == TrafficKind::Adversarial
        && matches!(setup.dispatching.dispatcher, Dispatcher::Expected | Dispatcher::Optimum)
}

/// The supervisor that plans are made under. One that depends on its past, or that builds whole trees, is replaced by
/// its nearest relative. `None` stands for safety with every event seen.
fn planned_under(supervision: &SupervisorConfig) -> Option<SupervisorConfig> {
    match (supervision.kind().basis, supervision.memory()) {
        (Basis::Estimate, _) => None,
        (Basis::Tree | Basis::StateGraph | Basis::Own, Memory::State) => Some(supervision.clone()),
        _ => Some(supervision.with(&SupervisorSettings::of_kind(&VLP))),
    }
}

/// The supervisor that plans are made under, in words, if its answers can differ from those of the one in charge.
pub fn stand_in(setup: &Setup, has_own_supervisor: bool) -> Option<String> {
    let words = |relative: SupervisorConfig| format!("`{relative}`");
    (has_own_supervisor || setup.supervision.memory() != Memory::State)
        .then(|| planned_under(&setup.supervision).map_or("a safe supervisor that sees every event".to_owned(), words))
}

impl ClosedLoop {
    pub fn new(setup: &Setup) -> Self {
        let supervisor =
            planned_under(&setup.supervision).map(|config| config.build(&setup.world, budgets::RECORD_BYTES));
        let (states, nodes, shapes, targets, allowance) = Default::default();
        Self { setup: setup.clone(), supervisor, states, nodes, shapes, targets, allowance }
    }

    pub fn holds_for(&self, setup: &Setup) -> bool {
        self.setup.is_supervised_as(setup) && heeds_the_adversary(&self.setup) == heeds_the_adversary(setup)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn bytes(&self) -> usize {
        const INDEX: usize = 20;
        let per_state = size_of::<State>() + self.setup.world.heap_bytes_per_state() + size_of::<Node>() + INDEX;
        let widest = self.shapes.last().map_or(0, |(shape, _)| size_of_val(&*shape.edges));
        self.len() * per_state + size_of_val(&*self.targets) + self.shapes.len() * 2 * (size_of::<Shape>() + widest)
    }

    pub fn allow(&mut self, more_states: u64) {
        self.allowance = (more_states, self.len());
    }

    pub fn clear(&mut self) {
        self.states = Default::default();
        self.nodes = Default::default();
        self.shapes = Default::default();
        self.targets = Default::default();
        self.allowance = Default::default();
    }

    pub fn state(&self, id: NodeId) -> &State {
        self.states.state(id as usize)
    }

    pub fn id(&mut self, state: State) -> Result<NodeId, SearchError> {
        let id = self.states.insert(state)?;
        self.nodes.resize(self.states.len(), Node { shape: UNKNOWN, first_target: UNKNOWN });
        Ok(id as NodeId)
    }

    /// The shape with this number, and a state that has it.
    pub fn shape(&self, number: usize) -> (&Shape, &State) {
        let (shape, &example) = self.shapes.get_index(number).expect("a shape's number");
        (shape, self.state(example))
    }

    #[inline]
    pub fn shape_number(&mut self, id: NodeId, oracle: &mut Oracle<World>) -> Result<usize, SearchError> {
        match self.nodes[id as usize].shape {
            UNKNOWN => self.examine(id, oracle),
            number => Ok(number as usize),
        }
    }

    /// Where the edge with this index in the node's shape leads. The shape must have been asked for already.
    #[inline]
    pub fn target(&mut self, id: NodeId, edge: usize) -> Result<NodeId, SearchError> {
        if self.nodes[id as usize].first_target == UNKNOWN {
            self.expand(id)?;
        }
        Ok(self.targets[self.nodes[id as usize].first_target as usize + edge])
    }

    pub fn decide(&mut self, state: &State, limits: &Limits) -> Result<Decision, SearchError> {
        let world = &*self.setup.world;
        let Some(supervisor) = &mut self.supervisor else { return safety::in_full_view(world, state, limits) };
        supervisor.jump_to(&Position::at(state.clone()));
        supervisor.decide(world, limits)
    }

    #[inline(never)]
    fn examine(&mut self, id: NodeId, oracle: &mut Oracle<World>) -> Result<usize, SearchError> {
        let (budget, before) = self.allowance;
        if (self.len() - before) as u64 > budget {
            return Err(SearchError::OverBudget { budget, unit: Unit::States });
        }
        oracle.limits.monitor.advance(1)?;
        let (world, state) = (oracle.plant, self.state(id).clone());
        let mut shape =
            Shape { status: Status::Breach, away: 0, edges: Vec::new(), uncontrollable: 0, adversary_sends: None };
        if world.is_legal(&state) {
            let decision = self.decide(&state, oracle.limits)?;
            let mut steps = plant::steps(world, &state);
            shape.status = Status::among(&steps, world, &state, &decision);
            shape.away = (0..world.parts()).filter(|&part| !world.is_at_rest(&state, part)).count() as u16;
            steps.retain(|(event, _)| !shape.is_incident() && decision.enables(*event));
            steps.sort_by_key(|&(event, _)| world.is_controllable(event));
            shape.uncontrollable = steps.partition_point(|&(event, _)| !world.is_controllable(event));
            if heeds_the_adversary(&self.setup) {
                shape.adversary_sends = traffic::most_hurtful(&self.setup, &steps[..shape.uncontrollable], oracle)?;
            }
            let edge = |(event, target): &(Event, State)| Edge {
                event: *event,
                is_legal: world.is_legal(target),
                cost_bits: world.cost(target).to_bits(),
                own_chance_bits: world.own_chance(&state, *event).map(f64::to_bits),
            };
            shape.edges = steps.iter().map(edge).collect();
        }
        let entry = self.shapes.entry(shape);
        let number = entry.index();
        entry.or_insert(id);
        self.nodes[id as usize].shape = number as u32;
        Ok(number)
    }

    /// Numbers the targets of a node. It is put off until needed, since most nodes lie at the edge of what has been
    /// looked at.
    #[inline(never)]
    fn expand(&mut self, id: NodeId) -> Result<(), SearchError> {
        let (shape, _) = self.shape(self.nodes[id as usize].shape as usize);
        let mut steps = plant::steps(&*self.setup.world, self.state(id));
        let mut take = |edge: &Edge| Some(steps.swap_remove(steps.iter().position(|step| step.0 == edge.event)?).1);
        let mut targets: Vec<State> = shape.edges.iter().filter_map(&mut take).collect();
        let first = self.targets.len();
        self.targets.try_reserve(targets.len())?;
        self.states.insert_all(&mut targets, |_, target| self.targets.push(target as NodeId))?;
        self.nodes.resize(self.states.len(), Node { shape: UNKNOWN, first_target: UNKNOWN });
        self.nodes[id as usize].first_target = first.try_into().map_err(|_| SearchError::OutOfMemory)?;
        Ok(())
    }
}
