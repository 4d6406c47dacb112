//! `run`: a simulation, summed up.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use super::args::RunArgs;
use super::console::Console;
use super::failure::Failure;
use super::output::write_json;
use super::run_args::unheeded_probabilities;
use crate::base::text::grouped;
use crate::base::{Attitude, Limits, Monitor, Plant};
use crate::formats::disk;
use crate::plants::world::Output;
use crate::scenario::Request;
use crate::scenario::overrides::usage::Use;
use crate::sim::{Actor, Dispatcher, MAX_TICKS, Run, Setup, Step, Tally};
use crate::supervisors::lookahead::projected::note_on_endless_events;

#[derive(Serialize)]
struct Summary {
    #[serde(flatten)]
    tally: Tally,
    #[serde(skip_serializing_if = "Option::is_none")]
    decision_microseconds: Option<Percentiles>,
    /// How long the dispatcher took, over the ticks on which it moved.
    #[serde(skip_serializing_if = "Option::is_none")]
    choice_microseconds: Option<Percentiles>,
}

#[derive(Serialize)]
struct Percentiles {
    median: u128,
    p99: u128,
    max: u128,
}

impl Percentiles {
    fn of(counts: &BTreeMap<u128, u64>) -> Self {
        let total: u64 = counts.values().sum();
        let at = |percent: u64| {
            let mut seen = 0;
            for (&value, count) in counts {
                seen += count;
                if seen * 100 >= total * percent {
                    return value;
                }
            }
            0
        };
        Self { median: at(50), p99: at(99), max: at(100) }
    }
}

struct Finished {
    setup: Setup,
    summary: Summary,
    /// Why what was learnt has not been saved. It is reported after the counts, which still hold.
    unsaved: Option<Failure>,
}

pub fn run(args: &RunArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let limits = console.limits(&args.budget);
    let Finished { setup, summary, unsaved } = match &args.replay {
        Some(path) => replay(path, console, &limits)?,
        None => simulate(args, console, &limits)?,
    };
    if args.json { write_json(out, &summary) } else { write_text(&setup, &summary, out) }?;
    unsaved.map_or(Ok(()), Err)
}

fn simulate(args: &RunArgs, console: &Console, limits: &Limits) -> Result<Finished, Failure> {
    let mut problem = console.open(&args.problem.request_for(&args.settings.0.supervisor))?;
    if problem.history.is_some() {
        console
            .warn(["this starts a new run with the saved run's first settings; --replay goes through the saved one"]);
    }
    args.settings.apply(&mut problem, Use::Totals, console)?;
    console.warn(unheeded_probabilities(&problem));
    if args.record.is_some() && args.ticks > MAX_TICKS.saturating_sub(problem.opening.len()) as u64 {
        return Err(Failure::Input(format!("--record: a saved run holds at most {} ticks", grouped(MAX_TICKS))));
    }

    args.record.iter().chain(&args.save_learnt).try_for_each(|path| disk::check_destination(path, &problem.files()))?;

    if args.record.iter().zip(&args.save_learnt).any(|(one, other)| disk::is_the_same_destination(one, other)) {
        return Err(Failure::Input("--record and --save-learnt name the same file".to_owned()));
    }

    let mut run = if args.record.is_some() { problem.record(limits) } else { problem.run(limits) }?;
    let learnt = |run: &mut Run| problem.of_what_was_learnt(run.learnt_model());
    let nothing_to_save = |cause: String| Failure::Input(format!("--save-learnt: {cause}"));
    // A supervisor that learns nothing is refused before the run, and not after it.
    args.save_learnt.iter().try_for_each(|_| learnt(&mut run).map(drop)).map_err(nothing_to_save)?;
    let ticks_done = Monitor::default();
    let mut times = BTreeMap::new();
    let mut choices = BTreeMap::new();
    console
        .showing(&ticks_done, Some(args.ticks), || {
            (0..args.ticks).try_for_each(|_| {
                let tick = run.tick()?;
                if args.timings {
                    *times.entry(tick.deciding_took.as_micros()).or_default() += 1;
                    if matches!(tick.step, Step::Event(_, Actor::Dispatcher)) {
                        *choices.entry(tick.choosing_took.as_micros()).or_default() += 1;
                    }
                }
                ticks_done.advance(1)
            })
        })
        .map_err(|error| Failure::from(error).of_search(problem.setup.supervision.is_offline()))?;
    if run.tally().starting_errors > 0 && problem.setup.supervision.attitude() == Some(Attitude::Conservative) {
        console.warn(note_on_endless_events(problem.plant(), &problem.plant().start()));
    }
    if let Tally { actions: 0, moves_enabled: 0, moves_active: 1.., .. } = run.tally() {
        console.warn(["no controllable event ever happened in this run, since the supervisor disabled every one"]);
    }
    if let Some(path) = &args.record {
        problem.save(&run, path)?;
    }
    let mut unsaved = None;
    if let Some(path) = &args.save_learnt {
        match learnt(&mut run) {
            Ok(learnt) => disk::write(path, |out| crate::scenario::write(&learnt, out))?,
            Err(_) => {
                unsaved =
                    Some(nothing_to_save(format!("no automaton is left to save. {}", run.simulator.notes().join(" "))))
            }
        }
    }
    let decision_microseconds = args.timings.then(|| Percentiles::of(&times));
    let choice_microseconds = args.timings.then(|| Percentiles::of(&choices));
    let summary = Summary { tally: run.tally().clone(), decision_microseconds, choice_microseconds };
    Ok(Finished { setup: problem.setup, summary, unsaved })
}

fn replay(path: &Path, console: &Console, limits: &Limits) -> Result<Finished, Failure> {
    let problem = console.open(&Request::named(path))?;
    let not_a_run = || Failure::Input(format!("{} is a scenario, not a saved run", path.display()));
    let (history, replay) = problem.history.as_ref().zip(problem.replay(limits)).ok_or_else(not_a_run)?;
    let (setup, replay) = (history.setup_at(history.len()), replay?);
    console.warn(setup.supervision.warnings(&Default::default(), &setup.world));
    console.warn(replay.first_difference.map(|difference| difference.to_string()));
    let summary = Summary { tally: replay.tally, decision_microseconds: None, choice_microseconds: None };
    Ok(Finished { setup: setup.clone(), summary, unsaved: None })
}

fn write_text(setup: &Setup, summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    let tally = &summary.tally;
    let dispatcher = match setup.dispatching.dispatcher {
        Dispatcher::Urgent => String::new(),
        _ => format!("; dispatcher {}", setup.dispatching),
    };
    writeln!(out, "{}{dispatcher}; seed {}", setup.supervision, setup.seed)?;
    let done = match setup.world.info().output {
        Output::Flights => ("flights", tally.flights),
        Output::Actions => ("actions", tally.actions),
    };
    let always = [
        ("ticks", tally.ticks),
        done,
        ("run-time errors", tally.run_time_errors),
        ("breaches", tally.breaches),
        ("gridlocks", tally.gridlocks),
    ];
    let if_any = [
        ("forbidden strings", tally.forbidden_strings),
        ("starting errors (among the errors)", tally.starting_errors),
        ("actions outside the supervisor", tally.fallback_actions),
        ("ticks holding", tally.ticks_holding),
        ("events in the longest wait", tally.longest_wait.into()),
        ("undecided decisions", tally.undecided),
        ("states examined", tally.states_examined),
    ];
    for (name, count) in always.into_iter().chain(if_any.into_iter().filter(|&(_, count)| count > 0)) {
        writeln!(out, "{:>13}  {name}", grouped(count))?;
    }
    writeln!(out, "{:>13.2}  reward", tally.reward)?;
    for (what, took) in [("decisions", &summary.decision_microseconds), ("choices", &summary.choice_microseconds)] {
        if let Some(Percentiles { median, p99, max }) = took {
            writeln!(
                out,
                "{what} took {median} µs at the median, {p99} µs at the 99th percentile, and {max} µs at most"
            )?;
        }
    }
    Ok(())
}
