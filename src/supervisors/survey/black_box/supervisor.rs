//! Follows a run: shows the learner each window, and decides by K↑ of what it has learnt.

use std::sync::Arc;

use super::learner::Learnt;
use super::trees::{Tree, Trees};
use super::viewer::Viewer;
use crate::base::graph::refute;
use crate::base::text::{counted, grouped};
use crate::base::{
    Attitude, Cost, Ending, Event, Limits, Line, Plant, Position, Revision, SearchError, Unit, Window, Work, budgets,
    plant,
};
use crate::plants::automata::Automaton;
use crate::plants::world::{State, World};
use crate::supervisors::decision::{ControlError, Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::fork::Shared;
use crate::supervisors::offline::vlp_s::VlpS;
use crate::supervisors::picture::{Beyond, GraphPicture, MAX_NODES, Picture, PictureNode};
use crate::supervisors::supervise::Supervise;

/// What a supervisor and its forks can share, since it only saves time.
struct Records {
    viewer: Viewer<State>,
    trees: Trees,
    /// The revision of the plant that the viewer has looked at.
    revision: Revision,
    /// K↑ of the automaton that was asked about last.
    offline: VlpS<Learnt>,
}

#[derive(Clone)]
pub struct BlackBox {
    attitude: Attitude,
    window: u16,
    faults: Vec<Event>,
    records: Shared<Records>,
    /// Where the plant is. Only the viewer is given it.
    position: Position<State>,
    /// The D at which a new run begins.
    first_depth: u16,
    learnt: Arc<Learnt>,
    /// The learnt state that the plant is in, and its window unless the automaton is being trusted instead. It is
    /// `None` until the learner has been shown the present.
    here: Option<(usize, Option<Tree>)>,
    /// The learnt state in which the plant starts.
    start: Option<usize>,
    record: Record,
}

/// What has happened in the run, for the notes.
#[derive(Clone, Copy, Default)]
struct Record {
    events: u64,
    was_in_error: bool,
    errors: u64,
    last_error_at: u64,
    contradictions: u64,
    /// The event that the finished automaton could not make, and its number in the run.
    detection: Option<(Event, u64)>,
}

impl BlackBox {
    /// `depth` must be less than `window`.
    pub fn new(world: &World, attitude: Attitude, window: u16, depth: u16, faults: Vec<Event>) -> Self {
        let viewer = Viewer::hiding(faults.clone());
        let records = Records { viewer, trees: Trees::default(), revision: world.revision(), offline: VlpS::default() };
        Self {
            attitude,
            window,
            faults,
            records: Shared::new(records),
            position: Position::start(world),
            first_depth: depth,
            learnt: Arc::new(Learnt::new(depth, attitude, world.alphabet().clone())),
            here: None,
            start: None,
            record: Record::default(),
        }
    }

    /// Shows the learner the present window, unless that has been done. Returns the learnt state, and the work.
    fn look(&mut self, world: &World, limits: &Limits) -> Result<(usize, Work), SearchError> {
        if let Some((state, _)) = self.here {
            return Ok((state, Work::default()));
        }
        let mut meter = limits.meter(budgets::SURVEY_DECISION, Unit::States);
        let Records { viewer, trees, revision, .. } = &mut *self.records.lock();
        if trees.len() as u64 > budgets::LEARNT_TREES {
            return Err(SearchError::OverBudget { budget: budgets::LEARNT_TREES, unit: Unit::Nodes });
        }
        if std::mem::replace(revision, world.revision()) != world.revision()
            || viewer.len() as u64 > budgets::SURVEY_DECISION
        {
            viewer.forget();
        }
        let window = viewer.window(world, self.position.state(), self.window, trees, &mut meter)?;
        world.check()?;
        let state = loop {
            // A window that teaches nothing must not copy an automaton that is shared with a fork.
            match self
                .learnt
                .recognise(window, trees)
                .map_or_else(|| Arc::make_mut(&mut self.learnt).learn(window, trees), Ok)
            {
                Ok(state) => break state,
                Err(_) => {
                    (self.learnt, self.start) = (Arc::new(self.learnt.deeper()), None);
                    self.record.contradictions += 1;
                }
            }
        };
        self.here = Some((state, Some(window)));
        self.start = self.position.is_start().then_some(state).or(self.start);
        Ok((state, meter.work()))
    }

    /// Whether D has been raised to N, at which no window shows a transition. Plain lookahead then decides.
    fn has_given_up(&self) -> bool {
        self.learnt.depth == self.window
    }

    /// The decision in a learnt state, by K↑ of the automaton.
    fn in_the_automaton(&self, state: usize, limits: &Limits) -> Result<Decision, SearchError> {
        let offline = &mut self.records.lock().offline;
        offline.decide_on_same_plant(
            &self.learnt,
            &Position::at(state),
            Attitude::Optimistic,
            Window::UNBOUNDED,
            limits,
        )
    }

    /// The decision, over the events that the learner knows of.
    fn verdicts(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        let (state, work) = self.look(world, limits)?;
        let Some((_, Some(window))) = self.here.filter(|_| self.has_given_up()) else {
            return Ok(Decision { work, ..self.in_the_automaton(state, limits)? });
        };
        let trees = &self.records.lock().trees;
        let (children, accepts) = (&trees.root(window).children, |tree| self.attitude.accepts(trees.cost(tree)));
        let allows = |event| accepts(window) && children.iter().any(|&(own, child)| own == event && accepts(child));
        let decision = Decision::new(world.alphabet(), children.iter().map(|&(event, _)| event), allows);
        Ok(Decision { work, error: (!accepts(window)).then_some(ControlError::RunTime), ..decision })
    }

    fn learnt_graph(&self, root: usize, limits: &Limits) -> Result<(GraphPicture, Vec<usize>), SearchError> {
        let (learnt, mut order) = (&*self.learnt, Vec::new());
        let caption = "The automaton that it has learnt from its windows. It decides by K↑ of this.";
        let picture = GraphPicture::explore(caption, root, |&state, _| {
            order.push(state);
            let is_on_the_frontier = learnt.is_on_the_frontier(state);
            let is_accepted = self.in_the_automaton(state, limits)?.error.is_none();
            let node = PictureNode {
                name: learnt.name(state),
                note: if is_on_the_frontier { "frontier" } else { "" }.to_owned(),
                is_accepted,
                is_illegal: !is_on_the_frontier && !learnt.is_legal(&state),
                is_marked: !is_on_the_frontier && learnt.is_marked(&state),
                beyond: if is_on_the_frontier { Beyond::Unknown } else { Beyond::Nothing },
            };
            Ok((node, plant::steps(learnt, &state)))
        })?;
        Ok((picture, order))
    }
}

impl Supervise<World> for BlackBox {
    fn reset(&mut self, world: &World) {
        self.learnt = Arc::new(Learnt::new(self.first_depth, self.attitude, world.alphabet().clone()));
        (self.start, self.record) = (None, Record::default());
        self.restart(world);
    }

    fn restart(&mut self, world: &World) {
        (self.position, self.here) = (Position::start(world), None);
        self.record.was_in_error = false;
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        let (state, _) = self.look(world, limits)?;
        self.position.advance(world, event)?;
        self.record.events += 1;
        // Where faults can happen, a finished automaton is trusted until an event comes that it can't make.
        let is_trusted =
            !self.faults.is_empty() && self.learnt.frontier() == 0 && world.is_legal(self.position.state());
        let is_a_fault = self.faults.contains(&event.without_outcome());
        let next = if is_a_fault { Some(state) } else { plant::target(&*self.learnt, &state, event) };
        self.here = next.filter(|_| is_trusted).map(|state| (state, None));
        if is_trusted && next.is_none() {
            self.record.detection = Some((event, self.record.events));
        }
        Ok(())
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        let known = self.verdicts(world, limits)?;
        let is_in_error = known.error.is_some();
        if !std::mem::replace(&mut self.record.was_in_error, is_in_error) && is_in_error {
            self.record.errors += 1;
            self.record.last_error_at = self.record.events;
        }
        // The plant's own active events are listed, so that one which the learner does not know of counts as disabled.
        let active = plant::steps(world, self.position.state()).into_iter().map(|(event, _)| event);
        let error = is_in_error.then(|| ControlError::on(self.position.is_start()));
        Ok(Decision {
            error,
            work: known.work,
            ..Decision::new(world.alphabet(), active, |event| known.enables(event))
        })
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let (known, (state, _)) = (self.verdicts(world, limits)?, self.look(world, limits)?);
        let by_rule = |remark: &str| Evidence::new(Reason::OwnRule).with_remark(remark);
        let (learnt, first) = (&*self.learnt, subject.event());
        if first.is_some() && known.error.is_some() {
            return Ok(Evidence::new(Reason::PositionInError));
        }
        if self.has_given_up() {
            let verdict = if known.accepts(subject) { "accepts" } else { "refuses" };
            return Ok(by_rule(&format!("plain lookahead {verdict} it, and no depth below N has fitted this plant")));
        }
        if known.accepts(subject) {
            return Ok(by_rule(match (learnt.frontier(), self.attitude) {
                (1.., Attitude::Optimistic) => {
                    "the learnt automaton stays within its K↑, with its frontier taken on trust"
                }
                _ => "the learnt automaton stays within its K↑",
            }));
        }
        let Ok(target) = Position::at(state).state_after(learnt, first) else {
            return Ok(by_rule("the learnt automaton has no such move here"));
        };
        self.in_the_automaton(target, limits)?;
        let offline = &self.records.lock().offline;
        let is_lost = |state: &usize| offline.known_cost(learnt, state) == Cost::Infinite;
        let Some(line) = refute(learnt, &target, is_lost, budgets::OFFLINE_LINE, limits)?.map(|line| line.after(first))
        else {
            return Ok(by_rule("the learnt automaton leaves its K↑"));
        };
        let end = line.events.iter().try_fold(state, |at, &event| plant::target(learnt, &at, event));
        let remark = match line.ending {
            _ if end.is_some_and(|end| learnt.is_on_the_frontier(end)) => {
                "the learnt automaton can be forced to its frontier, at a state that this attitude does not accept"
            }
            Ending::Illegal => "the learnt automaton can be forced into an illegal state",
            _ => "the learnt automaton can reach no marked state safely",
        };
        // The line can be played only if the plant itself has it, and it ends as the plant says.
        let there = line.events.iter().try_fold(self.position.clone(), |at, &event| at.after(world, event));
        let ending = there.map(|at| if world.is_legal(at.state()) { Ending::Pending } else { Ending::Illegal });
        Ok(Evidence { line: ending.map(|ending| Line::new(line.events, ending)), ..by_rule(remark) })
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        let (state, _) = self.look(world, limits)?;
        if self.has_given_up() {
            return Ok(None);
        }
        // A small automaton is drawn from its start, so that it stays put as it grows.
        let (whole, order) =
            self.learnt_graph(self.start.filter(|_| self.learnt.len() <= MAX_NODES).unwrap_or(state), limits)?;
        Ok(Some(Picture::Graph(match order.iter().position(|&own| own == state) {
            Some(index) if whole.nodes[index].beyond != Beyond::NotDrawn => GraphPicture { now: index, ..whole },
            _ => self.learnt_graph(state, limits)?.0,
        })))
    }

    fn learnt_model(&self) -> Option<Automaton> {
        let Self { learnt, start, .. } = self;
        (learnt.len() > 0 && !self.has_given_up()).then(|| learnt.automaton(start.unwrap_or(0)))
    }

    fn notes(&self, world: &World) -> Vec<String> {
        let Self { learnt, record, .. } = self;
        let raised = if record.contradictions > 0 { ", raised after a contradiction" } else { "" };
        let size = match (self.has_given_up(), learnt.frontier()) {
            (true, _) => "Every depth below N has met a contradiction, so plain lookahead decides.".to_owned(),
            (_, 0) => format!(
                "Learnt {}, with no frontier left (D = {}{raised}).",
                counted(learnt.len(), "state"),
                learnt.depth
            ),
            (_, open) => format!(
                "Learnt {}, with {} on the frontier (D = {}{raised}).",
                counted(learnt.len(), "state"),
                grouped(open),
                learnt.depth
            ),
        };
        let since = counted(record.events - record.last_error_at, "event");
        let errors = (record.errors > 0)
            .then(|| format!("{} so far, and no new one in the last {since}.", counted(record.errors, "error")));
        let detection = record.detection.map(|(event, number)| {
            format!(
                "A fault was detected at event {number}: the finished automaton could not make {}.",
                world.title(event)
            )
        });
        [size].into_iter().chain(errors).chain(detection).collect()
    }
}
