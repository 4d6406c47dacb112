//! `run` and `sweep`: simulations, summed up.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;

use super::args::{RunArgs, SupervisorArgs, SweepArgs};
use super::{Failure, open, progress, supervision_for, tell, write_json};
use crate::limits::{Limits, Monitor};
use crate::scenario::{Request, saved_run};
use crate::sim::sweep::Sweep;
use crate::sim::table;
use crate::sim::{self, History, MOST_TICKS, Run, Setup, Stance, Tally, Tower};
use crate::supervisor::{Attitude, Window};
use crate::text::grouped;

#[derive(Serialize)]
struct Summary {
    #[serde(flatten)]
    tally: Tally,
    #[serde(skip_serializing_if = "Option::is_none")]
    decision_microseconds: Option<Percentiles>,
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
            let reached = counts.iter().find(|&(_, count)| {
                seen += count;
                seen * 100 >= total * percent
            });
            reached.map_or(0, |(&value, _)| value)
        };
        Self { median: at(50), p99: at(99), max: at(100) }
    }
}

pub fn run(args: &RunArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let limits = args.budget.limits();
    let (setup, summary) = match &args.replay {
        Some(path) => replay(path, &limits)?,
        None => simulate(args, &limits)?,
    };
    Ok(if args.json { write_json(out, &summary) } else { write_text(&setup, &summary, out) }?)
}

fn simulate(args: &RunArgs, limits: &Limits) -> Result<(Setup, Summary), Failure> {
    let opened = open(&args.problem)?;
    if opened.history.is_some() {
        tell(
            "warning",
            &"this starts a new run with the saved run's first settings; --replay goes through the saved one",
        );
    }
    let (mut setup, opening) = (opened.scenario.setup, opened.scenario.opening);
    setup.supervision = supervision_for(&setup, args.supervisor)?;
    args.traffic.apply(&mut setup);
    if args.record.is_some() && args.ticks > MOST_TICKS.saturating_sub(opening.len()) as u64 {
        return Err(Failure::Input(format!("--record: a saved run holds at most {} ticks", grouped(MOST_TICKS))));
    }

    let mut history = args.record.as_ref().map(|_| History::opening_with(setup.clone(), &opening));
    let (mut tower, mut tally, mut times) = (Tower::for_a_long_run(), Tally::default(), BTreeMap::new());
    let mut run = Run::new(&setup, &opening, &mut tower, limits)?;
    let ticks_done = Monitor::default();
    progress::showing(&ticks_done, Some(args.ticks), || {
        for _ in 0..args.ticks {
            let ticked = run.tick(&mut tally)?;
            if args.timings {
                *times.entry(ticked.deciding_took.as_micros()).or_default() += 1;
            }
            if let Some(history) = &mut history {
                history.push(Some(ticked.status), ticked.step).map_err(|error| Failure::Other(error.to_string()))?;
            }
            ticks_done.advance(1)?;
        }
        Ok::<_, Failure>(())
    })?;
    if let Some((path, history)) = args.record.as_ref().zip(history) {
        saved_run::save(path, &opened.scenario.title, &history)?;
    }
    Ok((setup, Summary { tally, decision_microseconds: args.timings.then(|| Percentiles::of(&times)) }))
}

fn replay(path: &Path, limits: &Limits) -> Result<(Setup, Summary), Failure> {
    let not_a_run = || Failure::Input(format!("{} is a scenario, not a saved run", path.display()));
    let history = open(&Request::named(path))?.history.ok_or_else(not_a_run)?;
    let (tally, first_difference) = sim::replay(&history, limits)?;
    if let Some(tick) = first_difference {
        tell("warning", &format!("at tick {tick} the supervisor's answer is not the one recorded"));
    }
    Ok((history.setup_at(history.len()).clone(), Summary { tally, decision_microseconds: None }))
}

fn write_text(setup: &Setup, summary: &Summary, out: &mut dyn Write) -> io::Result<()> {
    let tally = &summary.tally;
    writeln!(out, "{}; seed {}", setup.supervision, setup.seed)?;
    let done = if setup.world.airspace().is_some() { ("flights", tally.flights) } else { ("actions", tally.actions) };
    let always = [
        ("ticks", tally.ticks),
        done,
        ("run-time errors", tally.run_time_errors),
        ("breaches", tally.breaches),
        ("gridlocks", tally.gridlocks),
    ];
    let if_any = [
        ("starting errors (among the errors)", tally.starting_errors),
        ("actions outside the supervisor", tally.fallback_actions),
        ("ticks holding", tally.ticks_holding),
        ("undecided decisions", tally.undecided),
        ("states examined", tally.states_examined),
    ];
    for (name, count) in always.into_iter().chain(if_any.into_iter().filter(|&(_, count)| count > 0)) {
        writeln!(out, "{:>13}  {name}", grouped(count))?;
    }
    summary.decision_microseconds.iter().try_for_each(|Percentiles { median, p99, max }| {
        writeln!(out, "decisions took {median} µs at the median, {p99} µs at the 99th percentile, and {max} µs at most")
    })
}

pub fn sweep(args: &SweepArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let attitudes = match args.attitude {
        None => Attitude::BOTH.to_vec(),
        Some(Stance::Optimistic) => vec![Attitude::Optimistic],
        Some(Stance::Conservative) => vec![Attitude::Conservative],
        Some(Stance::Offline) => {
            return Err(Failure::Input("the attitude `offline` has no window to sweep".to_owned()));
        }
    };
    let scenario = open(&args.problem)?.scenario;
    let mut setup = scenario.setup;
    let supervisor =
        SupervisorArgs { algorithm: args.algorithm, window: Window::new(*args.windows.start()), attitude: None };
    setup.supervision = supervision_for(&setup, supervisor)?;
    args.traffic.apply(&mut setup);
    let sweep = Sweep {
        setup,
        opening: scenario.opening,
        attitudes,
        windows: args.windows.clone(),
        seeds: args.seeds,
        ticks: args.ticks,
    };
    let done = Monitor::default();
    let points = progress::showing(&done, Some(sweep.points() as u64), || {
        sweep.run(&args.budget.limits(), |_| _ = done.advance(1))
    })?;
    Ok(if args.json { write_json(out, &points) } else { table::sweep_csv(&points, out) }?)
}
