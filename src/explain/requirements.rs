//! What each requirement costs, and which events they leave no room for.

use hashbrown::HashSet;

use super::HORIZON;
use crate::analysis::WideCount;
use crate::analysis::exact::Exact;
use crate::analysis::outline::{self, Outline};
use crate::base::{Attitude, Event, Limits, Line, Monitor, Plant, Position, SearchError, Window, budgets, plant};
use crate::plants::world::requirements::Requirement;
use crate::plants::world::{Model, World};
use crate::supervisors::{Oracle, Supervisor, Vlp, VlpS};

/// A model with every requirement that its author wrote.
pub struct Requirements {
    model: Model,
    pub all: Vec<Requirement>,
    /// The names of those that the problem leaves out.
    pub left_out: Vec<String>,
}

/// What leaving one requirement out would do. A figure is `None` if it is over budget.
#[derive(Clone)]
pub struct Cost {
    pub name: String,
    /// The size of the supervisor.
    pub states_without: Option<WideCount>,
    /// Whether the same strings would be allowed and marked.
    pub is_redundant: Option<bool>,
}

/// `found`, with `None` for what is over budget.
pub fn if_affordable<T>(found: Result<T, SearchError>) -> Result<Option<T>, SearchError> {
    match found {
        Err(error) if error.is_for_lack_of_room() => Ok(None),
        found => found.map(Some),
    }
}

impl Requirements {
    pub fn of(model: Model, left_out: Vec<String>) -> Self {
        Self { all: model.requirements(), model: Model { chosen_start: None, ..model }, left_out }
    }

    /// The names of those that are in force.
    pub fn kept(&self) -> Vec<String> {
        self.all.iter().filter(|own| !self.left_out.contains(&own.name)).map(|own| own.name.clone()).collect()
    }

    /// The model with those that are in force.
    pub fn model(&self) -> Model {
        self.model.clone().without(&self.left_out)
    }

    /// The plant without these `names` as well.
    pub fn without(&self, names: &[String]) -> Result<World, SearchError> {
        built(self.model.clone().without(&[&self.left_out, names].concat()))
    }

    /// The cost of each requirement that is in force. `conflict` has some that leave no supervisor by themselves, if there
    /// is none. `done` counts the requirements.
    pub fn costs(
        &self,
        conflict: Option<&[String]>,
        limits: &Limits,
        done: &Monitor,
    ) -> Result<Vec<Cost>, SearchError> {
        let world = &self.without(&[])?;
        let measure: Box<Measure> = match conflict {
            Some(conflict) => Box::new(move |name| self.where_there_is_none(name, conflict, limits)),
            None if world.has_rules() => {
                let with_all = if_affordable(Exact::of(world, false, world.info().state_budget, limits))?;
                Box::new(move |name| self.of_a_rule(name, world, with_all.as_ref(), limits))
            }
            None => {
                let with_all = if_affordable(Outline::of(world, limits))?;
                Box::new(move |name| {
                    with_all.as_ref().map_or(Ok((None, None)), |with_all| self.of_data(name, with_all, limits))
                })
            }
        };
        let cost = |name: String| {
            let (states_without, is_redundant) = measure(&name)?;
            done.advance(1).map(|()| Cost { name, states_without, is_redundant })
        };
        self.kept().into_iter().map(cost).collect()
    }

    fn where_there_is_none(&self, name: &String, conflict: &[String], limits: &Limits) -> Result<Figures, SearchError> {
        let world = conflict.contains(name).then(|| self.without(std::slice::from_ref(name))).transpose()?;
        let exists = world.as_ref().map_or(Ok(Some(false)), |world| if_affordable(has_a_supervisor(world, limits)))?;
        let states = match world.filter(|_| exists == Some(true)) {
            Some(world) => if_affordable(Outline::of(&world, limits))?.map(|outline| outline.size.states),
            None => exists.map(|_| WideCount::default()),
        };
        Ok((states, exists.map(|exists| !exists)))
    }

    /// An automaton that still follows the plant leaves the states as they are, so the two supervisors can be compared.
    fn of_data(&self, name: &String, with_all: &Outline, limits: &Limits) -> Result<Figures, SearchError> {
        let without = self.without(std::slice::from_ref(name))?;
        let outline = if_affordable(Outline::of(&without, limits))?;
        let is_an_automaton = self.model.automata.iter().any(|automaton| automaton.name == *name);
        let comparable = if is_an_automaton {
            let watching = built(self.model.clone().watching(Some(name), &self.left_out))?;
            if_affordable(Outline::of(&watching, limits))?
        } else {
            outline.clone()
        };
        Ok((outline.map(|outline| outline.size.states), comparable.map(|outline| outline == *with_all)))
    }

    /// An airspace counts no delay that has no limit, so its states differ, and the two supervisors are followed side by side.
    fn of_a_rule(
        &self,
        name: &String,
        world: &World,
        with_all: Option<&Exact>,
        limits: &Limits,
    ) -> Result<Figures, SearchError> {
        let Some(with_all) = with_all else { return Ok((None, None)) };
        let freer = &self.without(std::slice::from_ref(name))?;
        let Some(without) = if_affordable(Exact::of(freer, false, world.info().state_budget, limits))? else {
            return Ok((None, None));
        };
        let states = Some(without.report.wide.supervisor.states.clone());
        let (mut seen, mut open) = (HashSet::<_>::from([world.start()]), vec![(world.start(), freer.start())]);
        while let Some((state, freer_state)) = open.pop() {
            limits.monitor.check()?;
            let own = plant::steps(world, &state);
            for (event, freer_next) in
                plant::steps(freer, &freer_state).into_iter().filter(|(_, next)| (without.accepts)(next) == Some(true))
            {
                match own.iter().find(|(own, next)| *own == event && (with_all.accepts)(next) == Some(true)) {
                    Some((_, next)) => open.extend(seen.insert(next.clone()).then(|| (next.clone(), freer_next))),
                    None => return Ok((states, Some(false))),
                }
            }
        }
        Ok((states, Some(true)))
    }
}

type Measure<'a> = dyn Fn(&String) -> Result<Figures, SearchError> + 'a;

/// The two figures of a [`Cost`].
type Figures = (Option<WideCount>, Option<bool>);

fn built(model: Model) -> Result<World, SearchError> {
    World::of(model).map_err(|cause| SearchError::BadModel(cause.to_string()))
}

/// An airspace has one start, and is settled far sooner from there on demand than as a whole.
pub fn has_a_supervisor(world: &World, limits: &Limits) -> Result<bool, SearchError> {
    if !world.has_rules() {
        return Ok(!Outline::of(world, limits)?.is_empty());
    }
    if losing_line_at_a_glance(world, limits)?.is_some() {
        return Ok(false);
    }
    let (start, limits) = (Position::at(world.start()), limits.or_budget(world.info().state_budget));
    Ok(VlpS::default().decide(world, &start, Attitude::Optimistic, Window::UNBOUNDED, &limits)?.error.is_none())
}

/// How the start is lost, if a little lookahead shows that it is.
pub fn losing_line_at_a_glance<P: Plant>(plant: &P, limits: &Limits) -> Result<Option<Line>, SearchError> {
    let limits = &limits.clone().with_budget(budgets::REPAIR_QUICK_CHECK);
    let (oracle, start) = (&mut Oracle { plant, vlp: &mut Vlp::default(), limits }, &plant.start());
    let line =
        oracle.lost_at(start, HORIZON).and_then(|depth| depth.map(|depth| oracle.line(start, depth)).transpose());
    Ok(if_affordable(line)?.flatten())
}

/// The events that never happen under the offline supervisor. A change to the plant is no event of its own.
pub fn dead_events(world: &World, limits: &Limits) -> Result<Vec<Event>, SearchError> {
    let (live, alphabet) = (outline::live_events(world, limits)?, world.alphabet());
    let changes = Vec::from_iter(world.model().changes.iter().filter_map(|change| alphabet.find(&change.name())));
    Ok(alphabet.events().filter(|event| !live.contains(event) && !changes.contains(event)).collect())
}
