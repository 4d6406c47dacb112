//! Extension instead of truncation, after Kumar, Cheung and Marcus. The specification is known everywhere and the plant
//! only within the window, beyond which it may do anything.

use super::and_or_search::{AndOrSearch, Node, each_of};
use crate::base::reach::BreadthFirst;
use crate::base::text::{excerpt, listed};
use crate::base::{Ending, Event, Limits, Line, Plant, Position, SearchError, budgets, plant, recurrence};
use crate::plants::automata::{Automaton, Modular, Role, Tuple};
use crate::plants::world::{AnyPlant, Domain, OwnState, State, World};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::fork::{BoxedSupervisor, Fork};
use crate::supervisors::picture::{Beyond, Picture, PictureNode};
use crate::supervisors::registry::descriptor::{BuildContext, Built, Descriptor, Family, Memory};
use crate::supervisors::registry::setting::WINDOW;
use crate::supervisors::supervise::Supervise;

pub static ELL: Descriptor = Descriptor {
    identifier: "ell",
    title: "Extension",
    family: Family::UncertainModel,
    summary: "After Kumar, Cheung and Marcus: beyond the window the plant may do anything, and the specification is known",
    settings: &[&WINDOW],
    memory: |_| Memory::State,
    build,
    warning,
    ..Descriptor::DEFAULTS
};

struct Ell {
    view: View,
    search: AndOrSearch<State>,
    position: Position<State>,
}

struct View {
    plant: Modular,
    /// For each specification, in order, which of its states are in W.
    invariant_states: Vec<Vec<bool>>,
}

fn automata_of(world: &World) -> Result<&Modular, String> {
    let AnyPlant::Automata(automata) = &world.0 else {
        return Err("this plant has no separate specification, so it would gain nothing".to_owned());
    };
    let plant = automata.plant();
    let is_mixed =
        |automaton: &Automaton| automaton.role == Role::Plant && automaton.states.values().any(|state| state.forbidden);
    if plant.has_data() || plant.automata().iter().any(|automaton| is_mixed(automaton)) {
        return Err(
            "it needs the specification apart from the plant: no variables, predicates, choices of outcome or forbidden plant states"
                .to_owned(),
        );
    }
    Ok(plant)
}

fn build(context: &BuildContext) -> Built {
    let plant = automata_of(context.world)?.clone();
    let specs = plant.automata().iter().filter(|automaton| automaton.role == Role::Spec);
    let invariant_states = specs.map(|spec| invariant_states(spec, &plant)).collect();
    Ok(Box::new(Ell {
        view: View { plant, invariant_states },
        search: AndOrSearch::new(context)?,
        position: Position::start(context.world),
    }))
}

/// W: the largest set of marked states in which every uncontrollable event is allowed and stays in the set. A product's
/// W is the product of its components'.
fn invariant_states(spec: &Automaton, plant: &Modular) -> Vec<bool> {
    let alphabet = plant.alphabet();
    let is_forced = Vec::from_iter(
        spec.events.keys().map(|name| alphabet.find(name).is_some_and(|event| !alphabet.is_controllable(event))),
    );
    let (mut allowed, mut sources) = (vec![0; spec.states.len()], vec![Vec::new(); spec.states.len()]);
    for transition in spec.transitions.iter().filter(|transition| is_forced[transition.event as usize]) {
        allowed[transition.source as usize] += 1;
        sources[transition.target as usize].push(transition.source as usize);
    }
    let forced = is_forced.iter().filter(|&&is_forced| is_forced).count();
    let mut kept = Vec::from_iter(
        spec.states.values().zip(allowed).map(|(state, allowed)| state.marked && !state.forbidden && allowed == forced),
    );
    let mut dropped = Vec::from_iter((0..kept.len()).filter(|&state| !kept[state]));
    while let Some(state) = dropped.pop() {
        for &source in &sources[state] {
            if kept[source] {
                kept[source] = false;
                dropped.push(source);
            }
        }
    }
    kept
}

fn is_marked_as(plant: &Modular, state: &Tuple, role: Role) -> bool {
    plant
        .local_states(state)
        .all(|(automaton, index)| automaton.role != role || automaton.states[index as usize].marked)
}

fn warning(context: &BuildContext) -> Option<String> {
    let plant = automata_of(context.world).ok()?;
    let mut search = BreadthFirst::from([plant.start()]);
    for _ in 0..budgets::ELL_MARKING_CHECK {
        let state = search.next()?;
        if plant.is_legal(&state) {
            if is_marked_as(plant, &state, Role::Spec) && !is_marked_as(plant, &state, Role::Plant) {
                let name = excerpt(&plant.state_name(&state));
                return Some(format!(
                    "in {name} the specification is marked and the plant is not, so `ell` may block or meet an error"
                ));
            }
            plant.successors(&state, |event, target| search.add(event, target));
        }
    }
    None
}

impl View {
    fn outside_w(&self, state: &State) -> Vec<String> {
        let specs = self.plant.local_states(Tuple::of(state)).filter(|(automaton, _)| automaton.role == Role::Spec);
        let outside = specs
            .zip(&self.invariant_states)
            .filter(|((_, index), invariant_states)| !invariant_states[*index as usize]);
        outside.map(|((spec, index), _)| format!("“{}” in {}", spec.name(), spec.state_name(index))).collect()
    }

    fn is_marked_apart(&self, state: &State) -> bool {
        is_marked_as(&self.plant, Tuple::of(state), Role::Plant)
            && !is_marked_as(&self.plant, Tuple::of(state), Role::Spec)
    }

    fn node(&self, world: &World, state: &State, levels: u16) -> Node<State> {
        if !world.is_legal(state) || self.is_marked_apart(state) {
            return Node::Settled(false);
        }
        if levels == 0 {
            return Node::Settled(self.outside_w(state).is_empty());
        }
        let children = plant::steps(world, state);
        let mut needs = each_of(&children, |event| !world.is_controllable(event));
        if recurrence::needs_a_move_in(world, state, children.iter().map(|&(event, _)| event)) {
            needs.push(each_of(&children, |event| world.is_controllable(event)).concat());
        }
        Node::Open { children, needs }
    }
}

impl Fork for Ell {
    fn fork(&self) -> Option<BoxedSupervisor> {
        None
    }
}

impl Supervise<World> for Ell {
    fn reset(&mut self, world: &World) {
        self.position = Position::start(world);
    }

    fn observe(&mut self, world: &World, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.position.advance(world, event)
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        let (rule, window, mut meter) = (
            &|state: &State, levels| self.view.node(world, state, levels),
            self.search.window,
            self.search.begin(world, limits),
        );
        let is_good = self.search.is_good(self.position.state(), window, rule, &mut meter)?;
        let decision = Decision::from_verdicts(world, &self.position, is_good, |_, child| {
            self.search.is_good(child, window - 1, rule, &mut meter)
        })?;
        Ok(Decision { work: meter.work(), ..decision })
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let (decision, first) = (self.decide(world, limits)?, subject.event());
        if decision.accepts(subject) {
            let remark =
                "the plant can be stopped, or kept where the specification allows whatever it may do beyond the window";
            return Ok(Evidence::new(Reason::OwnRule).with_remark(remark));
        }
        if first.is_some() && decision.error.is_some() {
            return Ok(Evidence::new(Reason::PositionInError));
        }
        let (rule, mut meter) =
            (&|state: &State, levels| self.view.node(world, state, levels), self.search.begin(world, limits));
        let levels = self.search.window - u16::from(first.is_some());
        let (events, end, left) =
            self.search.failure(self.position.state_after(world, first)?, levels, rule, &mut meter)?;
        let (ending, remark) = match left {
            _ if !world.is_legal(&end) => {
                (Ending::Illegal, "no way on is sure to be safe: this one breaks a rule".to_owned())
            }
            _ if self.view.is_marked_apart(&end) => {
                (Ending::Pending, "the plant can finish where the specification is not marked".to_owned())
            }
            0 => {
                let specs = listed(self.view.outside_w(&end), "and");
                (
                    Ending::Pending,
                    format!(
                        "the window can end with {specs}, where an unknown plant could break the specification or leave it unmarked"
                    ),
                )
            }
            _ => (Ending::DeadEnd, "the plant can stop in a state that is not marked".to_owned()),
        };
        Ok(Evidence::new(Reason::OwnRule).with_line(Line::new(events, ending).after(first)).with_remark(remark))
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        let (view, window, mut meter) = (&self.view, usize::from(self.search.window), self.search.begin(world, limits));
        let look = |state: &State, path: &[Event], is_accepted| {
            let is_extended = path.len() == window && world.is_legal(state);
            let note = match world.is_legal(state) {
                true if view.is_marked_apart(state) => "spec not marked",
                true if is_extended && view.outside_w(state).is_empty() => "in W",
                true if is_extended => "outside W",
                _ => "",
            };
            let beyond = if is_extended { Beyond::Unknown } else { Beyond::Nothing };
            let node = PictureNode { note: note.to_owned(), beyond, ..PictureNode::of(world, state, is_accepted) };
            (node, plant::steps(world, state))
        };
        let caption = "Past the horizon the plant may do anything. A leaf is accepted if it is in W, where the specification allows all of that.";
        let rule = &|state: &State, levels| view.node(world, state, levels);
        Ok(Some(Picture::Graph(self.search.picture(caption, self.position.state().clone(), rule, look, &mut meter)?)))
    }

    fn notes(&self, world: &World) -> Vec<String> {
        let note = match self.view.outside_w(self.position.state()) {
            outside if outside.is_empty() => {
                "The specification is in W: it allows whatever an unknown plant could do.".to_owned()
            }
            outside => format!("Outside W: {}.", listed(outside, "and")),
        };
        Vec::from_iter(world.is_legal(self.position.state()).then_some(note))
    }

    fn jump_to(&mut self, position: &Position<State>) -> bool {
        self.position = position.clone();
        true
    }
}
