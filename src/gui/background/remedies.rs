//! Finds a way out of an error. Each way is tried on the supervisor itself before it is offered.

use super::question::Question;
use super::results::{Fix, Remedies, Rewind};
use crate::base::{Attitude, Event, Limits, SearchError};
use crate::explain::advice::{self, Remedy};
use crate::explain::last_choice;
use crate::plants::world::World;
use crate::scenario::bundled;
use crate::sim::{History, Outlook, Setup, Simulator, Snapshot, Status};
use crate::supervisors::{Decision, Oracle, SupervisorSettings};

/// How many earlier choices are tried for a rewind.
const MAX_REWINDS: usize = 40;

pub fn find(
    oracle: &mut Oracle<World>,
    spare: &mut Simulator,
    question: &Question,
    outlook: &Outlook,
    limits: &Limits,
) -> Result<Remedies, SearchError> {
    if !outlook.status.is_error() && outlook.status != Status::Breach {
        return Ok(Remedies::default());
    }
    let snapshot = &question.snapshot;
    let supervision = &question.snapshot.setup.supervision;
    // A supervisor that runs out of budget has cured nothing.
    let mut sound_decision = |snapshot: &Snapshot| {
        let decision = spare.go_to(snapshot, limits).and_then(|()| spare.decide(limits).cloned());
        decision.ok().filter(|decision| decision.error.is_none())
    };
    let lookahead = supervision.attitude().zip(supervision.tree_depth());
    let mut advice = None;
    if let Some((attitude, window)) = lookahead.filter(|_| outlook.status.is_error()) {
        let others = bundled::alternatives_to(oracle.plant);
        advice = advice::for_an_error(oracle, &snapshot.situation.position, attitude, window, &others)?;
    }
    let advised = advice.as_ref().and_then(|advice| advice.remedy.clone()).filter(|remedy| {
        sound_decision(&match *remedy {
            Remedy::Window(window) => snapshot.under(supervision.at_window(window)),
            Remedy::BeOptimistic => {
                snapshot.under(supervision.with(&SupervisorSettings::default().with_attitude(Attitude::Optimistic)))
            }
            Remedy::Open { name, window } => {
                let scenario = bundled::scenario(name);
                at_the_opening(
                    Setup { supervision: supervision.at_window(window), ..scenario.setup },
                    &scenario.opening,
                )
            }
        })
        .is_some()
    });
    let mut fix = advised.map(Fix::Advised);
    if fix.is_none() {
        fix = rewind(oracle, question, &mut sound_decision)?.map(Fix::Rewind);
    }
    if fix.is_none() {
        let opening = at_the_opening(snapshot.setup.clone(), &question.opening);
        let needed =
            lookahead.map(|(attitude, n)| advice::window_to_accept(oracle, opening.situation.state(), attitude, n));
        let window = needed.transpose()?.flatten().filter(|&window| Some(window) != supervision.depth());
        let opening = window.map_or(opening.under(supervision.clone()), |n| opening.under(supervision.at_window(n)));
        fix = sound_decision(&opening).map(|_| Fix::Reset { window });
    }
    Ok(Remedies { advice: advice.map(|advice| advice.sentence), fix })
}

fn at_the_opening(setup: Setup, opening: &[Event]) -> Snapshot {
    let history = History::opening_with(setup.clone(), opening);
    Snapshot::of(&history, history.len(), &setup)
}

/// A rewind to the last choice that could have avoided the error, or to the last before it that this supervisor
/// accepts.
fn rewind(
    oracle: &mut Oracle<World>,
    question: &Question,
    mut sound_decision: impl FnMut(&Snapshot) -> Option<Decision>,
) -> Result<Option<Rewind>, SearchError> {
    let (world, (before, recent)) = (oracle.plant, &question.recent);
    let events: Vec<Event> = recent.iter().map(|&(_, event)| event).collect();
    let situations = before.along(world, &events);
    let states: Vec<_> = situations.iter().map(|situation| situation.state().clone()).collect();
    let blame = last_choice::last_choice(oracle, &states, &events, question.depth)?;
    let until = blame.map_or(events.len(), |blame| blame.index + 1);
    let choices = (0..until).rev().filter(|&index| world.is_controllable(events[index]));
    let before = |index: usize| question.snapshot.earlier(recent[index].0, &situations[index]);
    // A supervisor can accept a position and enable nothing in it, which would leave no choice to make.
    let goes_on = |decision: Decision| !decision.enabled.is_empty();
    let sound = choices.take(MAX_REWINDS).find(|&index| sound_decision(&before(index)).is_some_and(goes_on));
    Ok(sound.map(|index| {
        let ((tick, event), supervision) = (recent[index], &question.snapshot.setup.supervision);
        let is_a_cure = |&window: &u16| {
            supervision.depth().is_some_and(|present| present < window)
                && sound_decision(&before(index).under(supervision.at_window(window)))
                    .is_some_and(|decision| !decision.enables(event))
        };
        let window = blame.filter(|blame| blame.index == index).and_then(|blame| blame.window).filter(is_a_cure);
        Rewind { tick, event, label: world.label(&situations[index], event), window }
    }))
}
