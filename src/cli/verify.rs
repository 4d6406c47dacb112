//! `verify`: whether the user's own supervisor is right.

use std::io::Write;

use serde_json::{Value, json};

use super::args::VerifyArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::{object, write_finding};
use crate::analysis::verification::{self, Counterexample, Property, has_supervisors};
use crate::base::text::{capitalised, counted, listed};
use crate::base::{Goal, Plant};
use crate::explain::verdicts;
use crate::plants::world::World;
use crate::scenario::Request;
use crate::supervisors::{SupervisorConfig, SupervisorSettings};

pub fn verify(args: &VerifyArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let problem = console.open(&Request { verifies: true, ..args.problem.request() })?;
    let (world, apart, limits) = (problem.plant(), problem.supervisors_apart(), &console.limits(&args.budget));
    console.warn(SupervisorConfig::unheeded_offline(world));
    console.warn(problem.setup.supervision.unheeded_by_analysis(&SupervisorSettings::default(), false));
    console.warn(
        (world.goal() != Goal::Nonblocking).then_some("`verify` checks the nonblocking goal, and not the orbital one"),
    );
    let found = console.showing(&limits.monitor, None, || verification::verify(world, apart, limits))?;
    let findings = verdicts::findings(world, &found);
    if args.json {
        let verdicts =
            Property::ALL.into_iter().zip(&found.counterexamples).zip(&findings).map(|((property, own), finding)| {
                let sentence = finding.text.split_once(": ").map(|(_, clause)| capitalised(clause) + ".");
                let witness = own.as_ref().map(|own| witness(world, own));
                (
                    property.name().to_owned(),
                    json!({ "holds": own.is_none(), "witness": witness, "sentence": sentence }),
                )
            });
        writeln!(out, "{}", object(&[("closed_loop_states", found.states.to_string())], &Value::from_iter(verdicts)))?;
    } else {
        let whose = if apart.is_empty() && !has_supervisors(world) {
            format!("; {}", verdicts::OF_THE_SPECS)
        } else {
            String::new()
        };
        write_finding(out, "Closed loop", &(counted(&found.states, "state") + &whose))?;
        findings.iter().try_for_each(|finding| write_finding(out, &finding.topic, &finding.text))?;
    }
    let is_fatal =
        |property: &Property| *property != Property::Maximal && found.counterexamples[*property as usize].is_some();
    match Vec::from_iter(Property::ALL.into_iter().filter(is_fatal).map(Property::name)) {
        failing if args.strict && !failing.is_empty() => {
            Err(Failure::Other(format!("the closed loop is not {}", listed(failing, "or"))))
        }
        _ => Ok(()),
    }
}

fn witness(world: &World, counterexample: &Counterexample) -> Value {
    let event = counterexample.event.map(|event| world.alphabet().name_in_trace(event));
    let mut witness = json!({ "trace": world.write_names(&counterexample.trace), "event": event });
    let onward =
        counterexample.onward.as_ref().map(|line| line.events.split_at(line.loop_from.unwrap_or(line.events.len())));
    let more = [
        ("start", verdicts::start_in_words(world, counterexample)),
        ("supervisor", counterexample.refuser.clone()),
        ("then", onward.map(|(stem, _)| world.write_names(stem))),
        ("loop", onward.filter(|(_, cycle)| !cycle.is_empty()).map(|(_, cycle)| world.write_names(cycle))),
    ];
    more.into_iter().filter(|(_, text)| text.is_some()).for_each(|(key, text)| witness[key] = json!(text));
    witness
}
