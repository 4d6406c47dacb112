//! `analyze`: the whole plant.

use std::io::Write;

use serde_json::{Value, json};

use super::args::AnalyzeArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::{ending_name, names, write_json};
use crate::analysis::ClosedLoop;
use crate::analysis::{Measure, Measures, Report, Size};
use crate::base::text::{counted, listed};
use crate::base::{Attitude, Plant, SearchError};
use crate::explain::findings;
use crate::explain::repairs::{self, Repair};
use crate::explain::study::{Extras, Study, why_no_measures};
use crate::plants::world::{World, with_plant};
use crate::supervisors::{Fact, SupervisorConfig};

pub fn analyze(args: &AnalyzeArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = console.open(&args.problem.request_for(&args.supervisor.0))?;
    problem.set_supervisor(&args.supervisor.0)?;
    let world = problem.plant();
    let supervision = &problem.setup.supervision;
    console.warn(SupervisorConfig::unheeded_offline(world));
    console.warn(supervision.unheeded_by_analysis(&args.supervisor.0, !args.supervisor_only));
    if args.supervisor_only {
        return supervisor_alone(world, args, console, out);
    }
    let no_measures = why_no_measures(world);
    console.warn(no_measures.filter(|_| args.measures).map(|why| format!("the paper's measures and theorems {why}")));
    let (limits, extras) =
        (console.limits(args.budget.budget), Extras { measures: args.measures, facts_of: Some(supervision) });
    let study = console.showing(&limits.monitor, None, || Study::of(world, extras, world.info().state_budget, &limits));
    let study = study.and_then(|mut study| study.facts_failure.take().map_or(Ok(study), Err));
    // The window that the components alone guarantee is worth having where the whole plant is too large.
    if let Some(fact) =
        matches!(study, Err(SearchError::OverBudget { .. })).then(|| Fact::modular_window(world)).flatten()
    {
        match args.json {
            true => write_json(out, &with_facts(json!({}), &[fact])),
            false => writeln!(out, "{:<16}{}", fact.topic, fact.sentence),
        }?;
    }
    let study = study?;
    let Study { report, measures, facts, .. } = &study;
    let (mut working, mut unsettled) = (Vec::new(), Vec::new());
    let is_hopeless = report.supervisor.states == 0;
    if args.repairs && !(is_hopeless && world.has_rules()) {
        console.warn([if is_hopeless {
            "--repairs tries only the airspace's rules"
        } else {
            "--repairs is ignored: there is a supervisor"
        }]);
    }
    if args.repairs && is_hopeless {
        console.showing(&limits.monitor, None, || {
            repairs::search(world, &limits, &mut |repair| match repair {
                Repair::Works { setting } => working.push(setting),
                Repair::Unsettled { setting } => unsettled.push(setting),
            })
        })?;
    }
    if args.json {
        let mut answer = with_facts(report_json(world, report), facts);
        if args.repairs {
            answer["repairs"] = json!({ "working": working, "unsettled": unsettled });
        }
        if let Some(measures) = measures {
            answer["measures"] = measures_json(world, measures);
        }
        return Ok(write_json(out, &answer)?);
    }
    for finding in study.findings(world) {
        writeln!(out, "{:<16}{}", finding.topic, finding.text)?;
    }
    if args.repairs && is_hopeless {
        writeln!(
            out,
            "{:<16}{}",
            "Would work",
            listed(working.iter().map(|setting| format!("--set {setting}")), "or")
        )?;
        if !unsettled.is_empty() {
            writeln!(out, "{:<16}{}, and any larger change to those rules", "Not settled", listed(&unsettled, "and"))?;
        }
    } else if is_hopeless && world.has_rules() {
        writeln!(out, "\nAdd --repairs for the smallest changes to the rules that give a supervisor.")?;
    }
    if !args.measures && no_measures.is_none() {
        writeln!(out, "\nAdd --measures for K↓, the paper's measures and the bounds of its theorems.")?;
    }
    Ok(world.info().caveat.map_or(Ok(()), |caveat| writeln!(out, "\n{caveat}"))?)
}

fn supervisor_alone(world: &World, args: &AnalyzeArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let limits = &console.limits(args.budget.budget).or_budget(world.info().state_budget);
    let size =
        || with_plant!(world, plant => ClosedLoop::of(plant, plant.initial_states(), limits).map(|found| found.size()));
    let Size { states, transitions } = console.showing(&limits.monitor, None, size)?;
    Ok(match args.json {
        true => write_json(out, &json!({ "supervisor_states": states, "supervisor_transitions": transitions })),
        false => {
            writeln!(out, "{:<16}{} and {}", "Supervisor", counted(states, "state"), counted(transitions, "transition"))
        }
    }?)
}

fn with_facts(mut answer: Value, facts: &[Fact]) -> Value {
    facts.iter().for_each(|fact| answer[fact.key] = json!(fact));
    answer
}

fn by_attitude(value: impl Fn(Attitude) -> Value) -> Value {
    Attitude::BOTH.into_iter().map(|attitude| (attitude.to_string(), value(attitude))).collect()
}

fn report_json(world: &World, report: &Report) -> Value {
    let witness = |attitude| {
        report.least_window(attitude).witness().map(|witness| {
            let mut shown =
                json!({ "trace": names(world, &witness.trace), "event": names(world, witness.event.as_slice()).pop() });
            if report.starts > 1 {
                shown["start"] = json!(world.start_in_words(witness.start));
            }
            shown
        })
    };
    json!({
        "starts": report.starts,
        "safe_starts": report.safe_starts,
        "legal_states": report.legal.states,
        "legal_transitions": report.legal.transitions,
        "supervisor_states": report.supervisor.states,
        "supervisor_transitions": report.supervisor.transitions,
        "least_valid_window": by_attitude(|attitude| json!(report.least_window(attitude).window())),
        "most_events_to_rest": report.most_events_to_rest,
        "answer": findings::answer(world, report),
        "witness": by_attitude(|attitude| json!(witness(attitude))),
        "starting_error": {
            "optimistic_from": report.optimistic_starting_error_from,
            "conservative_gone_from": report.conservative_starts_from,
        },
        "why_empty": report.why_empty.as_ref().map(|line| json!({ "line": names(world, &line.events), "ending": ending_name(line.ending), "loop_from": line.loop_from })),
    })
}

fn measures_json(world: &World, measures: &Measures) -> Value {
    let measure = |measure: &Measure| match measure {
        Measure::Defined(value) => json!({ "value": value }),
        Measure::NoSuchString => json!({ "value": null, "why": "no_such_string" }),
        Measure::OverBudget => json!({ "value": null, "why": "over_budget" }),
        Measure::Unbounded { trace, cycle } => {
            json!({ "value": null, "why": "cycle", "trace": names(world, trace), "cycle": names(world, cycle) })
        }
    };
    let bounds = measures.bounds.iter().map(|bound| {
        let failed: Vec<String> = bound.failed.iter().map(ToString::to_string).collect();
        json!({ "theorem": bound.theorem, "attitude": bound.attitude.to_string(), "window": bound.window, "failed_premises": failed })
    });
    json!({
        "infimal": measures.infimal.map(|Size { states, transitions }| json!({ "states": states, "transitions": transitions })),
        "n_u_l": measure(&measures.uncontrollable_in_plant),
        "n_u_k": measure(&measures.uncontrollable_in_legal),
        "n_mcfc": measure(&measures.to_crossing),
        "n_mcmc": measure(&measures.to_marked_controllable),
        "bounds": bounds.collect::<Vec<_>>(),
    })
}
