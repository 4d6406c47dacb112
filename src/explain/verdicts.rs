//! A verification in words, for the command line and the window alike.

use super::findings::{self, Exhibit, Finding};

use crate::analysis::verification::{Counterexample, Property, Verification};
use crate::base::text::capitalised;
use crate::base::{Attitude, Line, Plant};
use crate::plants::world::{Situation, World};

pub const OF_THE_SPECS: &str = "no supervisor is given, so the specification automata are taken as the supervisors";

/// Each property with what is found about it. `world` is the problem's plant.
pub fn findings(world: &World, verification: &Verification) -> [Finding; 4] {
    Property::ALL.map(|property| {
        let topic = capitalised(property.name());
        match &verification.counterexamples[property as usize] {
            None => Finding { topic, text: format!("yes: {}", holding(property)), exhibit: None },
            Some(counterexample) => {
                let (world, start) = world.starting_from(&counterexample.start);
                let exhibit = start.map(|start| Exhibit {
                    start,
                    trace: Vec::new(),
                    focus: None,
                    attitude: Attitude::Optimistic,
                    window: None,
                    line: (counterexample.trace.iter().copied().chain(counterexample.event))
                        .chain(counterexample.onward.iter().flat_map(Line::unrolled))
                        .collect(),
                });
                Finding { topic, text: format!("no: {}", failing(&world, property, counterexample)), exhibit }
            }
        }
    })
}

/// What sets the start of a counterexample apart, if the plant has several.
pub fn start_in_words(world: &World, counterexample: &Counterexample) -> Option<String> {
    let (own, index) = world.starting_from(&counterexample.start);
    Some(own.start_in_words(index.unwrap_or(world.initial_states().len()))).filter(|words| !words.is_empty())
}

fn holding(property: Property) -> &'static str {
    match property {
        Property::Safe => "the closed loop breaks no requirement",
        Property::Controllable => "no uncontrollable event is ever refused",
        Property::Nonblocking => "a marked state can always be reached",
        Property::Maximal => "the closed loop allows every string of K↑",
    }
}

/// `world` starts where the counterexample does.
fn failing(world: &World, property: Property, counterexample: &Counterexample) -> String {
    let Counterexample { trace, event, refuser, onward, .. } = counterexample;
    let there = Situation::start(world).along(world, trace).pop().unwrap_or_else(|| Situation::start(world));
    let from =
        start_in_words(world, counterexample).map_or(String::new(), |start| format!(" from the start with {start}"));
    let after = if trace.is_empty() && from.is_empty() {
        "at the start".to_owned()
    } else {
        format!("after {}{from}", findings::trace(world, trace))
    };
    let refuser = refuser.as_ref().map_or("a supervisor".to_owned(), |name| format!("“{name}”"));
    match (property, event.map(|event| (event, world.label(&there, event).full()))) {
        (Property::Safe, Some((event, name))) => {
            let cause =
                world.breach(&there, event).map_or(String::new(), |violation| format!(": {}", violation.clause));
            format!("{after}, the closed loop allows {name}, which is illegal{cause}")
        }
        (Property::Safe, None) => {
            format!("the closed loop can begin in an illegal state{}", from.replacen(" from", ",", 1))
        }
        (Property::Maximal, Some((_, name))) => format!("{after}, {refuser} refuses {name}, which K↑ enables"),
        (Property::Maximal, None) => {
            format!("the supervisors refuse a start that K↑ accepts{}", from.replacen(" from", ",", 1))
        }
        (_, Some((_, name))) => format!("{after}, {refuser} refuses the uncontrollable {name}"),
        (_, None) => {
            let rest = onward.as_ref().map_or(String::new(), |line| match (line.loop_from, line.events.len()) {
                (None, 0) => ", since no legal event is left".to_owned(),
                (None, _) => format!(". From there {} leads to a dead end", world.write_line(&there, line)),
                (Some(_), _) => format!(". From there {} comes round in a loop", world.write_line(&there, line)),
            });
            format!("{after}, no marked state can be reached{rest}")
        }
    }
}
