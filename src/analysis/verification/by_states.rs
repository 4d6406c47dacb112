//! Verifies state by state. The supervisors are plain automata that follow the events, so the plant may be of any kind.

use hashbrown::{HashMap, HashSet};

use super::outcome::{Counterexample, Verification, onward};
use crate::analysis::exact::Exact;
use crate::analysis::whole_plant::all_starts;
use crate::base::graph::{Graph, Predecessors, StateId, StateTable};
use crate::base::{Alphabet, Engine, Event, Limits, Plant, SearchError, Unit, budgets, plant};
use crate::plants::automata::Automaton;
use crate::plants::world::{State, World};

/// The plant's state, and each supervisor's.
type Pair = (State, Box<[u32]>);

struct Follower<'a> {
    automaton: &'a Automaton,
    events: HashSet<Event>,
    targets: HashMap<(u32, Event), u32>,
}

struct Joint<'a> {
    world: &'a World,
    followers: Vec<Follower<'a>>,
}

impl<'a> Follower<'a> {
    fn of(automaton: &'a Automaton, world: &World) -> Self {
        let events = Vec::from_iter(automaton.events.keys().filter_map(|name| world.find_event(name)));
        let allowed = automaton.transitions.iter().filter(|own| !automaton.states[own.target as usize].forbidden);
        let targets = allowed.map(|own| ((own.source, events[own.event as usize]), own.target)).collect();
        Self { automaton, events: events.into_iter().collect(), targets }
    }

    fn start(&self) -> Option<u32> {
        self.automaton.states.values().position(|state| state.initial && !state.forbidden).map(|index| index as u32)
    }
}

impl Joint<'_> {
    /// The supervisors' states after `step`, or the name of one that refuses it.
    fn follow(&self, states: &[u32], step: Event) -> Result<Box<[u32]>, &str> {
        let each = self.followers.iter().zip(states).map(|(follower, &state)| {
            let mut events = [step].into_iter().chain(self.alphabet().occurrence(step));
            match events.find(|event| follower.events.contains(event)) {
                Some(event) => follower.targets.get(&(state, event)).copied().ok_or(follower.automaton.name()),
                None => Ok(state),
            }
        });
        each.collect()
    }

    /// The first event that the plant allows, `matters` and a supervisor refuses, with that supervisor.
    fn refusal(&self, (state, own): &Pair, matters: &dyn Fn(Event, &State) -> bool) -> Option<Fault> {
        let mut steps = plant::steps(self.world, state).into_iter().filter(|(event, next)| matters(*event, next));
        steps.find_map(|(event, _)| Some((Some(event), Some(self.follow(own, event).err()?.to_owned()))))
    }
}

impl Plant for Joint<'_> {
    type State = Pair;

    fn alphabet(&self) -> &Alphabet {
        self.world.alphabet()
    }

    fn start(&self) -> Pair {
        (self.world.start(), self.followers.iter().map(|follower| follower.start().unwrap_or(0)).collect())
    }

    fn successors(&self, (state, own): &Pair, mut visit: impl FnMut(Event, Pair)) {
        for (event, next) in plant::steps(self.world, state) {
            self.follow(own, event).into_iter().for_each(|own| visit(event, (next.clone(), own)));
        }
    }

    fn is_legal(&self, (state, _): &Pair) -> bool {
        self.world.is_legal(state)
    }

    fn is_marked(&self, (state, own): &Pair) -> bool {
        let is_marked = |(follower, &own): (&Follower, &u32)| follower.automaton.states[own as usize].marked;
        self.world.is_marked(state) && self.followers.iter().zip(own).all(is_marked)
    }

    fn check(&self) -> Result<(), SearchError> {
        self.world.check()
    }
}

/// What is wrong in a state: the event, and the supervisor that refuses it.
type Fault = (Option<Event>, Option<String>);

/// What the closed loop reaches through the states that `includes` accepts.
struct Reach<'a> {
    joint: &'a Joint<'a>,
    graph: Graph,
    table: StateTable<Pair>,
}

impl<'a> Reach<'a> {
    fn of(
        joint: &'a Joint,
        starts: &[Pair],
        includes: &dyn Fn(&State) -> bool,
        limits: &Limits,
    ) -> Result<Self, SearchError> {
        let meter = &mut limits.meter(budgets::STATE_GRAPH, Unit::States);
        let (graph, table) = Graph::explore(joint, starts.to_vec(), |(state, _), _| includes(state), meter)?;
        Ok(Self { joint, graph, table })
    }

    /// The way to the nearest state that has a `fault`, and that state.
    fn nearest(
        &self,
        fault: &dyn Fn(StateId, &Pair) -> Option<Fault>,
    ) -> Result<Option<(Counterexample, &Pair)>, SearchError> {
        let Self { joint, graph, table } = self;
        let mut included = graph.states().filter(|&id| graph.flags[id].is_expanded());
        let Some((id, (event, refuser))) = included.find_map(|id| Some((id, fault(id, table.state(id))?))) else {
            return Ok(None);
        };
        let walk = (!graph.roots().contains(&id))
            .then(|| graph.shortest_walk(&Vec::from_iter(graph.roots()), &|_| true, &|own| own == id));
        let walk = walk.transpose()?.flatten().unwrap_or_default();
        let (start, _) = table.state(walk.first().map_or(id, |hop| hop.source)).clone();
        let trace = Graph::events_along(*joint, table, &walk);
        Ok(Some((Counterexample { start, trace, event, refuser, onward: None }, table.state(id))))
    }
}

pub(super) fn verify(world: &World, supervisors: &[Automaton], limits: &Limits) -> Result<Verification, SearchError> {
    let offline =
        Exact::of(world, false, budgets::STATE_GRAPH, &Limits { engine: Engine::Explicit, ..limits.clone() })?;
    let is_kept = |state: &State| (offline.accepts)(state) == Some(true);
    let joint =
        &Joint { world, followers: supervisors.iter().map(|automaton| Follower::of(automaton, world)).collect() };
    // A plant whose conditions leave no initial state has one that is illegal in its place.
    let plant_starts =
        if world.product().is_some_and(|product| product.has_no_start) { Vec::new() } else { all_starts(world)? };
    let own: Option<Box<[u32]>> = joint.followers.iter().map(Follower::start).collect();
    let starts = Vec::from_iter(plant_starts.iter().filter_map(|state| Some((state.clone(), own.clone()?))));
    let at_a_start = |start: &State| Counterexample {
        start: start.clone(),
        trace: Vec::new(),
        event: None,
        refuser: None,
        onward: None,
    };
    let without_its_end = |found: Option<(Counterexample, &Pair)>| found.map(|(counterexample, _)| counterexample);

    let legal = Reach::of(joint, &starts, &|state| world.is_legal(state), limits)?;
    let flags = &legal.graph.flags;
    let illegal = match starts.iter().find(|start| !joint.is_legal(start)) {
        Some((start, _)) => Some(at_a_start(start)),
        None => without_its_end(legal.nearest(&|id, pair| {
            let index = legal.graph.edges(id).iter().position(|edge| !flags[edge.target()].is_legal())?;
            Some((Some(plant::steps(joint, pair)[index].0), None))
        })?),
    };
    let uncontrollable =
        without_its_end(legal.nearest(&|_, pair| joint.refusal(pair, &|event, _| !world.is_controllable(event)))?);
    let live =
        Predecessors::of(&legal.graph)?.reaching(|id| flags[id].is_legal() && flags[id].is_marked(), |_| true)?;
    let blocking = legal.nearest(&|id, _| (!live[id]).then_some((None, None)))?;
    let blocking =
        blocking.map(|(counterexample, end)| Counterexample { onward: onward(joint, end.clone()), ..counterexample });
    let states = flags.iter().filter(|flags| flags.is_legal()).count() as u64;
    drop(legal);

    let restrictive = match own {
        None => plant_starts.iter().find(|start| is_kept(start)).map(at_a_start),
        Some(_) => {
            let shared = Reach::of(joint, &starts, &is_kept, limits)?;
            without_its_end(shared.nearest(&|_, pair| joint.refusal(pair, &|_, next| is_kept(next)))?)
        }
    };
    Ok(Verification { states: states.into(), counterexamples: [illegal, uncontrollable, blocking, restrictive] })
}
