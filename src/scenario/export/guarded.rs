//! A problem in CIF as it was written, and its offline supervisor as guards.

use std::sync::Arc;

use crate::analysis::outline::Outline;
use crate::analysis::{guards, verification};
use crate::base::{Goal, Limits, Plant, SearchError};
use crate::formats::cif::write_model::{self, PROBLEM, Supervisor, Written};
use crate::plants::automata::model::automaton::Transition;
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::{Clause, Data, Variable};
use crate::plants::automata::model::supervisors;
use crate::plants::automata::{Automaton, Role};
use crate::plants::expression::{Builder, Operator};
use crate::plants::petri::PetriNet;
use crate::plants::world::{Model, World};
use crate::scenario::problem::Problem;
use crate::scenario::request::Request;
use crate::symbolic::{Basis, Guards};

const SUPERVISOR: &str = "supervisor.cif";

/// The guards keep the requirements too, since in a closed loop those only watch.
pub fn of(problem: &Problem, limits: &Limits) -> Result<Written, SearchError> {
    let refusal = |cause: String| SearchError::BadModel(format!("it can't be written as CIF with guards: {cause}"));
    let (world, mut model) = (problem.plant(), problem.requirements().model());
    guards::why_none(world).map_or(Ok(()), |cause| Err(refusal(cause.to_owned())))?;
    if !model.absent.is_empty() || !model.changes.is_empty() {
        return Err(refusal("components come and go in it".to_owned()));
    }
    let (enforced, needs) = with_needs_enforced(world).map_err(refusal)?;
    let found = guards::of(&enforced, Basis::Plants, limits)?;
    if let Some(net) = model.net.take() {
        model = of_a_net(&net, model.data, &found);
    }
    let guards = found.by_event.iter().map(|(event, guard)| {
        let own =
            needs.iter().filter(|condition| condition.events.iter().any(|name| name == world.alphabet().name(*event)));
        (*event, own.map(|condition| &condition.holds).chain([guard]).collect())
    });
    let supervisor = Supervisor { guards: guards.collect(), initial: &found.initial };
    let written = write_model::write(&model, world.alphabet(), &supervisor).map_err(refusal)?;

    // Some of what our models can say has no exact counterpart, so the result is read back and checked.
    let request = Request::named(SUPERVISOR)
        .with_content(SUPERVISOR, &written.supervisor)
        .with_content(PROBLEM, &written.problem);
    let read_back = request.open_with_all_starts().map_err(|error| {
        // The place is in a file that will not be written.
        let text = error.to_string();
        refusal(
            text.lines().next().and_then(|line| line.split_once(": ")).map_or(&*text, |(_, cause)| cause).to_owned(),
        )
    })?;
    let checked = verification::verify(read_back.plant(), &[], limits)?;
    // Under the orbital goal only the first two properties, safety and controllability, are promised.
    let mut required = checked.counterexamples.iter().take(if world.goal() == Goal::Nonblocking { 4 } else { 2 });
    if required.any(Option::is_some) || checked.states != Outline::of(world, limits)?.size.states {
        return Err(refusal("its variables are shared in a way that would have another meaning there".to_owned()));
    }
    Ok(written)
}

/// The requirements' conditions on controllable events, and the plant that keeps them by itself. It has the same supervisor,
/// whose guards need not find those conditions again.
fn with_needs_enforced(world: &World) -> Result<(World, Vec<Condition>), String> {
    let mut model = world.model();
    let is_controllable =
        |name: &&String| world.alphabet().find(name).is_some_and(|event| world.is_controllable(event));
    let of_supervisors = supervisors::names(&model.automata);
    let is_a_need = |own: &&Condition| {
        own.kind == ConditionKind::Requirement
            && !own.repeats_its_automaton()
            && !own.is_of_a_supervisor(&of_supervisors)
    };
    let of_the_plant = |own: &Condition| Condition {
        kind: ConditionKind::Plant,
        events: own.events.iter().filter(is_controllable).cloned().collect(),
        ..own.clone()
    };
    let needs = Vec::from_iter(
        model.data.conditions.iter().filter(is_a_need).map(of_the_plant).filter(|own| !own.events.is_empty()),
    );
    model.data.conditions.extend(needs.iter().cloned());
    Ok((if needs.is_empty() { world.clone() } else { World::of(model)? }, needs))
}

/// The net as one automaton, with a variable for each place.
fn of_a_net(net: &PetriNet, mut data: Data, guards: &Guards) -> Model {
    let count = |place: &str, operator, tokens: i64| Builder::name(place).with(operator, Builder::number(tokens));
    if data.marked.is_empty() {
        data.marked.push(
            Builder::all(net.places.iter().map(|own| count(&own.name, Operator::Equal, own.tokens.into()))).build(),
        );
    }
    let variables = net.places.iter().zip(guards.bounds());
    data.variables = variables
        .map(|(own, bound)| Variable::integer(&own.name, 0..=own.capacity.unwrap_or(bound).into()).initial(own.tokens))
        .collect();
    let mut automaton = Automaton::new("Net", Role::Plant).initial("*").marked("*");
    for transition in &net.transitions {
        let takes = transition.takes.iter().map(|(place, &weight)| count(place, Operator::AtLeast, weight.into()));
        let guard =
            Builder::all(takes.chain(
                transition.inhibitors.iter().map(|(place, &weight)| count(place, Operator::Less, weight.into())),
            ));
        let changes = net.places.iter().filter_map(|place| {
            let [taken, given] = [&transition.takes, &transition.gives]
                .map(|arcs| i64::from(arcs.get(&place.name).copied().unwrap_or(0)));
            let operator = if given > taken { Operator::Plus } else { Operator::Minus };
            (given != taken).then(|| (place.name.clone(), count(&place.name, operator, (given - taken).abs())))
        });
        let event = automaton.event_index(&transition.name);
        automaton.add_edge(
            Transition { source: 0, event, target: 0 },
            Clause::new(guard.guard(), Builder::actions(changes.collect())),
        );
    }
    Model { automata: vec![Arc::new(automaton)], data, ..Model::default() }
}
