//! Algorithms 4 and 5: costs on the state graph instead of the tree, so that cycles are recognised.

use crate::base::graph::{
    Graph, Objective, OnDemand, Predecessors, Race, Reached, SettleDepths, StateId, StateTable, Supremal,
};
use crate::base::{
    Attitude, Cost, Event, Goal, Limits, Meter, Plant, Position, Revision, SearchError, Unit, Window, budgets, plant,
};
use crate::supervisors::decision::Decision;
use crate::supervisors::supervisor::Supervisor;

/// Variable lookahead with state information.
///
/// With a window N it expands the states within N events, and the attitude judges those on the edge. With
/// [`Window::UNBOUNDED`] there is no edge, and it is the offline supervisor. It then explores only until the position and
/// its moves are settled, and if that takes long it writes out all that is reachable beside it. It may expand 20,000,000
/// states by default.
///
/// It keeps every cost that held under both attitudes, since that is the offline cost. So a bounded `VlpS` learns:
/// its later answers can be nearer to K↑ than a new one's would be.
pub struct VlpS<P: Plant> {
    revision: Revision,
    known: StateTable<P::State>,
    /// By number in `known`. Undecided is as good as absent.
    costs: Vec<Cost>,
    /// What unbounded searches have found on demand.
    on_demand: Option<OnDemand<P::State>>,
    /// How large the whole graph has been seen to be, so that later searches need not find that out again.
    foreseen_transitions: u64,
    max_states: usize,
}

/// The steps that one decision may take on demand before anything is written out. They take some ten milliseconds, and
/// are enough for most decisions.
const FREE_EFFORT: u64 = 200_000;

impl<P: Plant> Default for VlpS<P> {
    fn default() -> Self {
        Self {
            revision: Revision::default(),
            known: StateTable::default(),
            costs: Vec::new(),
            on_demand: None,
            foreseen_transitions: 0,
            max_states: budgets::ON_DEMAND_STATES,
        }
    }
}

impl<P: Plant> VlpS<P> {
    /// Drops what it has explored on demand whenever a decision begins with more than so many states. That costs time,
    /// and never changes an answer.
    pub fn with_max_states(states: usize) -> Self {
        Self { max_states: states, ..Self::default() }
    }

    /// The same as [`with_max_states`](Self::with_max_states).
    #[deprecated(note = "use `with_max_states`: this counts states, where every other `with_memory_cap` counts bytes")]
    pub fn with_memory_cap(states: usize) -> Self {
        Self::with_max_states(states)
    }

    /// A search that knows the costs which this one has settled within its windows.
    pub(super) fn copy_of_costs(&self) -> Self {
        Self {
            known: self.known.clone(),
            costs: self.costs.clone(),
            revision: self.revision,
            ..Self::with_max_states(self.max_states)
        }
    }

    pub(crate) fn known_cost(&self, plant: &P, state: &P::State) -> Cost {
        if !plant.is_legal(state) {
            return Cost::Infinite;
        }
        let on_demand = |on_demand: &OnDemand<P::State>| {
            if plant.is_doomed(state) { Some(false) } else { on_demand.verdict(plant, state) }
        };
        match self.on_demand.as_ref().and_then(on_demand) {
            Some(true) => Cost::Zero,
            Some(false) => Cost::Infinite,
            None => self.known.find(state).map_or(Cost::Undecided, |id| self.costs[id]),
        }
    }

    /// Settles `root` and, if that is won, its `children`: on demand, or from the whole graph if that is quicker.
    fn settle_exactly(
        &mut self,
        plant: &P,
        root: &P::State,
        children: &[(Event, P::State)],
        meter: &mut Meter,
        limits: &Limits,
    ) -> Result<(), SearchError> {
        let search = self.on_demand.get_or_insert_default();
        if search.len() > self.max_states {
            *search = OnDemand::default();
        }
        let (known, costs) = (&self.known, &self.costs);
        let expand = |state: &P::State, at: Reached| {
            at.id == 0 || (plant.is_legal(state) && known.find(state).is_none_or(|id| costs[id] == Cost::Undecided))
        };
        let mut race = Race::new(search, vec![root.clone()], FREE_EFFORT, limits);
        race.foreseen_transitions = self.foreseen_transitions;
        let mut verdict = race.settle(search, plant, root, expand, meter)?;
        let children = if verdict == Some(true) { children } else { &[] };
        for (_, child) in children {
            if verdict.is_some() {
                verdict = race.settle(search, plant, child, expand, meter)?;
            }
        }
        let explored = verdict.is_none().then(|| race.finish(plant, expand)).transpose()?;
        self.foreseen_transitions = race.foreseen_transitions;
        meter.work.examined += race.meter.work.examined;
        explored.map_or(Ok(()), |explored| self.solve(plant, explored, meter, limits))
    }

    /// Expands the states within the window.
    fn expand(
        &mut self,
        plant: &P,
        root: &P::State,
        window: Window,
        meter: &mut Meter,
        limits: &Limits,
    ) -> Result<(), SearchError> {
        let radius = window.events().map_or(usize::MAX, usize::from);
        let explored = Graph::explore(
            plant,
            [root.clone()],
            |state, at| at.id == 0 || (at.distance < radius && self.known_cost(plant, state) == Cost::Undecided),
            meter,
        )?;
        self.solve(plant, explored, meter, limits)
    }

    /// Algorithm 5. The costs that it settles go into `known`.
    fn solve(
        &mut self,
        plant: &P,
        (graph, table): (Graph, StateTable<P::State>),
        meter: &mut Meter,
        limits: &Limits,
    ) -> Result<(), SearchError> {
        let edge_cost = |id: StateId| self.known_cost(plant, table.state(id));
        let edge = || graph.states().filter(|&id| graph.flags[id].is_legal() && !graph.flags[id].is_expanded());
        let pending = edge().filter(|&id| edge_cost(id) == Cost::Undecided).count();
        meter.work.reused += (edge().count() - pending) as u64;

        let predecessors = Predecessors::of(&graph)?;
        let objective = Objective::of(plant, &graph, &table)?;
        let kept_by = |attitude: Attitude| {
            let losing = SettleDepths::losing(&graph, &predecessors, &|id| attitude.accepts(edge_cost(id)))?;
            Supremal::of(&graph, &predecessors, &losing, &objective, &limits.monitor).map(|supremal| supremal.kept)
        };
        let possible = kept_by(Attitude::Optimistic)?;
        let certain = if pending == 0 { possible.clone() } else { kept_by(Attitude::Conservative)? };
        let costs = possible.into_iter().zip(certain).map(|verdicts| match verdicts {
            (false, _) => Cost::Infinite,
            (true, false) => Cost::Undecided,
            (true, true) => Cost::Zero,
        });

        if self.costs.is_empty() {
            self.known = table;
            self.costs = costs.collect();
            return Ok(());
        }
        for (id, cost) in costs.enumerate().filter(|&(_, cost)| cost != Cost::Undecided) {
            let index = self.known.insert(table.state(id).clone())?;
            self.costs.resize(self.known.len(), cost);
            self.costs[index] = cost;
        }
        Ok(())
    }
}

impl<P: Plant> Supervisor<P> for VlpS<P> {
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        if plant.revision().is_anonymous() {
            *self = Self::with_max_states(self.max_states);
        }
        self.decide_on_same_plant(plant, position, attitude, window, limits)
    }
}

impl<P: Plant> VlpS<P> {
    /// Algorithm 4, for a caller that knows that it has given no other plant.
    pub(crate) fn decide_on_same_plant(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        let mut meter = limits.meter(budgets::STATE_GRAPH, Unit::States);
        if self.revision != plant.revision() || self.costs.len() as u64 > meter.budget() {
            *self = Self { revision: plant.revision(), ..Self::with_max_states(self.max_states) };
        }
        let root = position.state();
        let children = plant::steps(plant, root);
        let is_known = |state| self.known_cost(plant, state) != Cost::Undecided;
        if self.known_cost(plant, root) == Cost::Infinite
            || (is_known(root) && children.iter().all(|(_, child)| is_known(child)))
        {
            meter.work.reused = 1 + children.len() as u64;
        } else if window == Window::UNBOUNDED && plant.goal() == Goal::Nonblocking {
            self.settle_exactly(plant, root, &children, &mut meter, limits)?;
        } else {
            self.expand(plant, root, window, &mut meter, limits)?;
        }
        let accepts = |state: &P::State| attitude.accepts(self.known_cost(plant, state));
        let decision = Decision::from_verdicts(plant, position, accepts(root), |_, child| Ok(accepts(child)))?;
        Ok(Decision { work: meter.work, ..decision })
    }
}
