//! `analyze`: the whole plant.

use std::io::Write;

use serde_json::{Value, json};

use super::args::AnalyzeArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::{count, ending_name, names, object, write_finding, write_json};
use super::requirements::{Diagnosis, Repairs};
use crate::analysis::outline::Outline;
use crate::analysis::{Figure, Measure, Measures, Report, Size, WideSize};
use crate::base::text::counted;
use crate::base::{Attitude, Line, SearchError};
use crate::explain::findings;
use crate::explain::study::{Extras, Study, why_no_measures};
use crate::plants::world::World;
use crate::scenario::Problem;
use crate::supervisors::{Fact, SupervisorConfig};

pub fn analyze(args: &AnalyzeArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    write_analysis(&opened(args, console)?, args, args.json, console, out)
}

/// The problem that `args` name, with warnings about what its analysis will pass over.
pub fn opened(args: &AnalyzeArgs, console: &Console) -> Result<Problem, Failure> {
    let mut problem = console.open(&args.problem.request_for(&args.supervisor.0))?;
    problem.set_supervisor(&args.supervisor.0)?;
    console.warn(SupervisorConfig::unheeded_offline(problem.plant()));
    console.warn(problem.setup.supervision.unheeded_by_analysis(&args.supervisor.0, !args.supervisor_only));
    let no_measures = why_no_measures(problem.plant()).filter(|_| args.measures);
    console.warn(no_measures.map(|why| format!("the paper's measures and theorems {why}")));
    Ok(problem)
}

/// Writes the analysis of `problem`. If it fails over budget, it has written what is known.
pub fn write_analysis(
    problem: &Problem,
    args: &AnalyzeArgs,
    as_json: bool,
    console: &Console,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let (world, supervision) = (problem.plant(), &problem.setup.supervision);
    if args.supervisor_only {
        return supervisor_alone(world, args, as_json, console, out);
    }
    let no_measures = why_no_measures(world);
    let (limits, extras) =
        (console.limits(&args.budget), Extras { measures: args.measures, facts_of: Some(supervision) });
    let study = console.showing(&limits.monitor, None, || Study::of(world, extras, world.info().state_budget, &limits));
    let study = study.and_then(|mut study| study.facts_failure.take().map_or(Ok(study), Err));
    // The window that the components alone guarantee is worth having where the whole plant is too large.
    if let Some(fact) =
        matches!(study, Err(SearchError::OverBudget { .. })).then(|| Fact::modular_window(world)).flatten()
    {
        match as_json {
            true => write_json(out, &with_facts(json!({}), &[fact])),
            false => write_finding(out, fact.topic, &fact.sentence),
        }?;
    }
    let study = study?;
    let Study { report, measures, facts, .. } = &study;
    // What is known is printed, and the command still fails, so that no script takes a missing window for "none".
    let outcome = report.unsettled.first().map_or(Ok(()), |(_, cause)| Err(Failure::from(cause.clone())));
    if args.measures && no_measures.is_none() && measures.is_none() {
        console.warn(["the paper's measures and theorems need every legal state written out, and there are too many"]);
    }
    let is_hopeless = report.supervisor.states == 0;
    if args.repairs && !is_hopeless {
        console.warn(["--repairs is ignored: there is a supervisor"]);
    }
    let repairs = (args.repairs && is_hopeless).then(|| Repairs::of(problem, console, &limits)).transpose()?;
    let diagnosis = args.requirements.then(|| Diagnosis::of(problem, is_hopeless, console, &limits)).transpose()?;
    if as_json {
        console.warn(report.is_idle.then_some(findings::IDLE));
        let (mut first, mut answer) = (counts_of(report), with_facts(report_json(world, report), facts));
        first.extend(diagnosis.iter().flat_map(|diagnosis| diagnosis.json(world)));
        if args.repairs {
            answer["repairs"] = json!(repairs.unwrap_or_default());
        }
        if let Some(measures) = measures {
            answer["measures"] = measures_json(world, measures);
        }
        writeln!(out, "{}", object(&first, &answer))?;
        return outcome;
    }
    let conflict = diagnosis
        .as_ref()
        .and_then(|own| own.conflict.as_ref())
        .or(repairs.as_ref().and_then(|own| own.conflict.as_ref()));
    for finding in conflict.map(|conflict| conflict.finding.clone()).into_iter().chain(study.findings(world)) {
        write_finding(out, &finding.topic, &finding.text)?;
    }
    diagnosis.iter().try_for_each(|diagnosis| diagnosis.write_text(world, out))?;
    match repairs {
        Some(repairs) => repairs.write_text(out)?,
        None if is_hopeless && !problem.requirements().kept().is_empty() => {
            writeln!(out, "\nAdd --repairs for the smallest changes that give a supervisor.")?
        }
        None => {}
    }
    if !args.measures && no_measures.is_none() && report.legal.states <= world.info().state_budget {
        writeln!(out, "\nAdd --measures for K↓, the paper's measures and the bounds of its theorems.")?;
    }
    world.info().caveat.map_or(Ok(()), |caveat| writeln!(out, "\n{caveat}"))?;
    outcome
}

fn supervisor_alone(
    world: &World,
    args: &AnalyzeArgs,
    as_json: bool,
    console: &Console,
    out: &mut dyn Write,
) -> Result<(), Failure> {
    let limits = &console.limits(&args.budget);
    let WideSize { states, transitions } = console.showing(&limits.monitor, None, || Outline::of(world, limits))?.size;
    Ok(match as_json {
        true => writeln!(
            out,
            "{}",
            object(
                &[("supervisor_states", states.to_string()), ("supervisor_transitions", transitions.to_string())],
                &Value::Null
            )
        ),
        false => write_finding(
            out,
            "Supervisor",
            &format!("{} and {}", counted(states, "state"), counted(transitions, "transition")),
        ),
    }?)
}

fn counts_of(report: &Report) -> Vec<(&'static str, String)> {
    let (wide, has_legal) = (&report.wide, report.lacks(Figure::Legal).is_none());
    vec![
        ("starts", wide.starts.to_string()),
        ("safe_starts", wide.safe_starts.to_string()),
        ("legal_states", count(has_legal.then_some(&wide.legal.states))),
        ("legal_transitions", count(has_legal.then_some(&wide.legal.transitions))),
        ("supervisor_states", wide.supervisor.states.to_string()),
        ("supervisor_transitions", wide.supervisor.transitions.to_string()),
    ]
}

/// The key in `over_budget` of a figure that is `null` for that reason.
fn key_of(figure: Figure) -> String {
    match figure {
        Figure::Legal => "legal".to_owned(),
        Figure::Window(attitude) => attitude.to_string(),
        Figure::ErrorFreeWindow => "error_free".to_owned(),
    }
}

fn with_facts(mut answer: Value, facts: &[Fact]) -> Value {
    facts.iter().for_each(|fact| answer[fact.key] = json!(fact));
    answer
}

fn by_attitude(value: impl Fn(Attitude) -> Value) -> Value {
    Attitude::BOTH.into_iter().map(|attitude| (attitude.to_string(), value(attitude))).collect()
}

fn report_json(world: &World, report: &Report) -> Value {
    let line = |line: &Line| json!({ "line": names(world, &line.events), "ending": ending_name(line.ending), "loop_from": line.loop_from });
    let witness = |attitude| {
        report.least_window(attitude).witness().map(|witness| {
            let mut shown =
                json!({ "trace": names(world, &witness.trace), "event": names(world, witness.event.as_slice()).pop() });
            if report.starts > 1 {
                shown["start"] = json!(witness.start_of(world).start_in_words(witness.start));
            }
            shown["why"] = json!(witness.line.as_ref().map(line));
            shown
        })
    };
    json!({
        "least_valid_window": by_attitude(|attitude| json!(report.least_window(attitude).window())),
        "least_error_free_window": report.least_error_free_window,
        "most_events_to_rest": report.most_events_to_rest,
        "answer": findings::answer(world, report),
        "witness": by_attitude(|attitude| json!(witness(attitude))),
        "starting_error": {
            "optimistic_from": report.optimistic_starting_error_from,
            "conservative_gone_from": report.conservative_starts_from,
        },
        "why_empty": report.why_empty.as_ref().map(line),
        "over_budget": Vec::from_iter(report.unsettled.iter().map(|&(figure, _)| key_of(figure))),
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
