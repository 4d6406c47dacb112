//! Verifies on sets of states. The supervisors become plants, so that they can read the problem's variables.

use std::sync::Arc;

use super::outcome::{Counterexample, Verification, onward};
use super::supervisors::Supervisors;
use crate::analysis::wide::WideCount;
use crate::base::Plant;
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::model::supervisors;
use crate::plants::automata::product::portable::flags_in;
use crate::plants::automata::{Automaton, Role, Tuple};
use crate::plants::expression::{Actions, Builder};
use crate::plants::world::{Model, OwnState, World};
use crate::symbolic::{Checked, Halt, Lapse, Outcome, Solution};

/// Two products with the problem's events, and with the same components and variables as each other.
pub(super) struct Products {
    pub closed_loop: World,
    /// The problem, in which each supervisor stays where it begins.
    pub free: World,
}

impl Products {
    pub fn of(world: &World, given: &Supervisors) -> Result<Self, String> {
        let whole = Model { chosen_start: None, ..given.model.clone() };
        let (mut closed_loop, mut free) = (whole.clone(), whole);
        let as_a_plant = |automaton: &Automaton| {
            let mut own = automaton.clone().with_role(Role::Plant);
            for (name, flags) in &mut own.events {
                *flags = world.alphabet().find(name).map_or(*flags, |event| flags_in(world.alphabet(), event));
            }
            own
        };
        if given.are_the_specs {
            closed_loop
                .automata
                .iter_mut()
                .filter(|own| own.role == Role::Spec)
                .for_each(|own| *own = Arc::new(as_a_plant(own)));
            return Ok(Self { closed_loop: World::of(closed_loop)?, free: world.clone() });
        }
        let names = supervisors::names(&given.model.automata);
        free.data.conditions.retain(|condition| !condition.is_of_a_supervisor(&names));
        let mut automata = given.automata.clone();
        closed_loop.data.conditions = of_plants(std::mem::take(&mut closed_loop.data.conditions), &mut automata);
        for model in [&mut closed_loop, &mut free] {
            model.automata.retain(|automaton| automaton.role != Role::Supervisor);
        }
        // They come last, so that the events keep their handles.
        for automaton in &automata {
            let mut still =
                Automaton { states: automaton.states.clone(), ..Automaton::new(&automaton.name, Role::Plant) };
            still.states.values_mut().for_each(|state| state.marked = true);
            free.automata.push(Arc::new(still));
            closed_loop.automata.push(Arc::new(as_a_plant(automaton)));
        }
        Ok(Self { closed_loop: World::of(closed_loop)?, free: World::of(free)? })
    }

    /// `solution` is that of the `free` product.
    pub fn verify(&self, world: &World, solution: Solution) -> Outcome<Verification> {
        let (problem, product) = world.product().zip(self.closed_loop.product()).ok_or(Halt::Unsuited)?;
        let Checked { states, illegal, uncontrollable, blocking, restrictive } =
            solution.check(&self.closed_loop, problem)?;
        let plain = |Lapse { start, trace, event, .. }: Lapse| {
            let start = problem.state_like(product, Tuple::of(&start)).wrapped();
            Counterexample { start, trace, event, refuser: None, onward: None }
        };
        let refused = |lapse: Lapse| {
            let refuser = lapse.event.and_then(|event| {
                let end = Tuple::of(&lapse.end);
                let by_its_guard = product.objection(end, event).and_then(|(component, _)| component);
                by_its_guard.or_else(|| Some(product.objector(end, event)?.0.name.clone()))
            });
            Counterexample { refuser, ..plain(lapse) }
        };
        let blocked =
            |lapse: Lapse| Counterexample { onward: onward(&self.closed_loop, lapse.end.clone()), ..plain(lapse) };
        let counterexamples =
            [illegal.map(plain), uncontrollable.map(refused), blocking.map(blocked), restrictive.map(refused)];
        Ok(Verification { states: WideCount(states), counterexamples })
    }
}

/// The `conditions`, with those of the `supervisors` restated for plants. An invariant on events becomes one more supervisor,
/// since a plant's condition would not stop an event that leaves a range. A forbidden state becomes one that can't be entered.
fn of_plants(conditions: Vec<Condition>, supervisors: &mut Vec<Automaton>) -> Vec<Condition> {
    let mut restated = Vec::new();
    for supervisor in supervisors.iter_mut() {
        let forbidden = Vec::from_iter(
            (0..)
                .zip(supervisor.states.values_mut())
                .filter_map(|(index, state)| std::mem::take(&mut state.forbidden).then_some(index)),
        );
        let holds = Builder::any(forbidden.iter().map(|&state| supervisor.is_in(state))).negated().build();
        let (kind, component) = (ConditionKind::Plant, Some(supervisor.name.clone()));
        restated.extend((!forbidden.is_empty()).then(|| Condition { kind, component, holds, ..Condition::default() }));
    }
    for condition in conditions {
        match condition.kind {
            ConditionKind::Supervisor if condition.events.is_empty() => {
                restated.push(Condition { kind: ConditionKind::Plant, ..condition })
            }
            ConditionKind::Supervisor => {
                let mut name = format!("the invariant {}", condition.place.as_ref().unwrap_or(&condition.name));
                while supervisors.iter().any(|own| own.name == name) {
                    name.push('′');
                }
                let mut own = Automaton::new(&name, Role::Plant);
                let state = own.add_state("any", StateFlags { initial: true, marked: true, ..StateFlags::default() });
                for name in &condition.events {
                    let transition = Transition { source: state, event: own.event_index(name), target: state };
                    own.add_edge(transition, Clause::new(condition.holds.clone(), Actions::EMPTY));
                }
                supervisors.push(own);
            }
            _ => restated.push(condition),
        }
    }
    restated
}
