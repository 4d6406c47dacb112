//! What a problem has that plain automata can't say.

use crate::analysis::verification::has_supervisors;
use crate::base::text::listed;
use crate::base::{Goal, Plant};
use crate::scenario::problem::Problem;
use crate::sim::{DispatcherSettings, Rewards};
use crate::supervisors::survey::strings::STRINGS;
use crate::supervisors::{Value, all_settings};

/// A warning that names all that is lost when `problem` is written as automata alone, if anything is.
/// `keeps_probabilities` says whether the transitions' own probabilities are written.
pub fn losses(problem: &Problem, keeps_probabilities: bool) -> Option<String> {
    let setup = &problem.setup;
    let (world, alphabet) = (problem.plant(), problem.plant().alphabet());
    let model = world.model();
    let features = [
        (world.goal() == Goal::Orbital, "the orbital goal"),
        (!model.changes.is_empty(), "the changes to the plant"),
        (alphabet.events().any(|event| alphabet.label(event) != event), "the labels that events share"),
        (world.has_own_chances() && !keeps_probabilities, "the probabilities"),
        (!setup.chances.is_empty(), "the chances"),
        (setup.rewards != Rewards::default(), "the rewards"),
        (model.data.cost.is_some(), "the cost"),
        (setup.dispatching != DispatcherSettings::default(), "the dispatcher"),
    ];
    let mut lost = Vec::from_iter(features.into_iter().filter(|&(has, _)| has).map(|(_, name)| name.to_owned()));
    // Forbidden strings become part of the specification.
    for setting in all_settings().into_iter().filter(|&setting| *setting != STRINGS) {
        if matches!(setup.supervision.settings().given(setting), Some(Value::Lines(_) | Value::Order(_))) {
            lost.push(format!("the supervisor's `{}`", setting.name));
        }
    }
    let advice = if model.code.is_none() { "; a RON export that is not flat keeps everything" } else { "" };
    (!lost.is_empty()).then(|| format!("these files leave out {}{advice}", listed(lost, "and")))
}

/// As [`losses`], for CIF with guards, which keeps the variables but has no room for forbidden strings.
pub fn losses_with_guards(problem: &Problem) -> Vec<String> {
    let (world, alphabet) = (problem.plant(), problem.plant().alphabet());
    let others = [
        (problem.setup.supervision.settings().given(&STRINGS).is_some(), "the forbidden strings are left out"),
        (has_supervisors(world), "the problem's own supervisors are left out"),
        (
            alphabet.events().any(|event| !alphabet.is_observable(event)),
            "the format can't say that an event is unobservable",
        ),
        (problem.is_unfinished(), "the drawing is unfinished, so the plant that is solved is the last one that worked"),
    ];
    losses(problem, false)
        .into_iter()
        .chain(others.into_iter().filter(|&(has, _)| has).map(|(_, text)| text.to_owned()))
        .collect()
}
