//! `decide`: one control action.

use std::io::{self, Write};
use std::time::Instant;

use serde::Serialize;

use super::args::{DecideArgs, SupervisorArgs};
use super::{Failure, batch, open, supervision_for, write_json};
use crate::analysis::Ending;
use crate::automata::names::quoted;
use crate::explain::why::{Explanation, Reason};
use crate::explain::{Oracle, advice, count};

use crate::limits::Limits;
use crate::plant::{Event, Plant};
use crate::scenario::{Scenario, bundled};
use crate::sim::{Algorithm, Stance, Status, Supervision, Tower};
use crate::supervisor::{ControlError, Decision};
use crate::text::{counted, grouped};
use crate::world::{OwnState, Situation, World, with_plant};

#[derive(Serialize)]
pub struct Answer {
    error: bool,
    enabled: Vec<String>,
    disabled: Vec<String>,
    status: Status,
    /// Whether an unbounded search gave up, and the window that it reached.
    undecided: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    undecided_at: Option<u16>,
    examined: u64,
    reused: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    possible_states: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tree: Option<TreeSize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    explanations: Option<Vec<Why>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    advice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    milliseconds: Option<f64>,
    #[serde(skip)]
    supervisor: String,
}

#[derive(Serialize)]
struct TreeSize {
    /// Digits in a string, since JSON readers round large numbers.
    nodes: String,
    exact: bool,
}

#[derive(Serialize)]
struct Why {
    /// `None` for the position as a whole.
    event: Option<String>,
    reason: Reason,
    sentence: String,
    line: Option<Vec<String>>,
    ending: Option<&'static str>,
    #[serde(skip)]
    in_symbols: String,
}

pub fn ending_name(ending: Ending) -> &'static str {
    match ending {
        Ending::Illegal => "illegal",
        Ending::DeadEnd => "dead_end",
        Ending::Blocking => "blocking",
        Ending::Pending => "pending",
        Ending::Safe => "safe",
    }
}

pub fn names(world: &World, events: &[Event]) -> Vec<String> {
    world.alphabet().names(events).into_iter().map(str::to_owned).collect()
}

/// Answers questions about one problem, keeping its records from one to the next.
pub struct Desk<'a> {
    args: &'a DecideArgs,
    scenario: Scenario,
    tower: Tower,
    limits: Limits,
}

pub fn decide(args: &DecideArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let opened = open(&args.problem)?;
    let mut scenario = opened.scenario;
    if let Some(history) = opened.history {
        (scenario.setup, scenario.opening) = (history.setup_at(history.len()).clone(), history.trace_at(history.len()));
    }
    supervision_for(&scenario.setup, args.supervisor)?;
    let mut desk = Desk { args, scenario, tower: Tower::default(), limits: args.budget.limits() };
    if let Some(source) = &args.batch {
        return batch::answer_all(source, &mut desk, out);
    }
    let answer = desk.answer(args.trace.as_deref(), SupervisorArgs::default())?;
    Ok(if args.json { write_json(out, &answer) } else { answer.write_text(out) }?)
}

impl Desk<'_> {
    /// `asked` outranks the command line, which outranks the scenario.
    pub fn answer(&mut self, trace: Option<&str>, asked: SupervisorArgs) -> Result<Answer, Failure> {
        let flags = self.args.supervisor;
        let window = asked.window.or(flags.window.filter(|_| asked.attitude != Some(Stance::Offline)));
        let merged = SupervisorArgs {
            attitude: asked.attitude.or(flags.attitude),
            window,
            algorithm: asked.algorithm.or(flags.algorithm),
        };
        let supervision = merged.applied_to(&self.scenario.setup.supervision).map_err(Failure::Input)?;
        let world = &*self.scenario.setup.world.clone();
        let trace = trace.map_or_else(|| world.write_names(&self.scenario.opening), str::to_owned);
        let (events, situation) = world.read_trace(&trace).map_err(|error| Failure::Input(error.to_string()))?;

        let supervisors = &mut self.tower.supervisors;
        supervisors.forget_the_run();
        supervisors.observe(world, &supervision, &events, &self.limits)?;
        let began = Instant::now();
        let decision = supervisors.decide(world, &supervision, &situation.position, &self.limits)?;
        let mut answer = Answer {
            milliseconds: self.args.timings.then(|| began.elapsed().as_secs_f64() * 1e3),
            error: decision.error.is_some(),
            enabled: names(world, &decision.enabled),
            disabled: names(world, &decision.disabled),
            status: Status::of(world, situation.state(), &decision),
            undecided: decision.undecided_at.is_some(),
            undecided_at: decision.undecided_at.and_then(|window| window.events()),
            examined: decision.work.examined,
            reused: decision.work.reused,
            possible_states: (supervision.algorithm == Algorithm::VlpPo).then(|| supervisors.estimate().len()),
            tree: None,
            explanations: None,
            advice: None,
            supervisor: supervision.to_string(),
        };
        if self.args.count {
            answer.tree = Some(self.count(world, &supervision, &situation)?);
        }
        if self.args.explain {
            self.explain(world, &supervision, &situation, &decision, &mut answer)?;
        }
        Ok(answer)
    }

    fn count(&self, world: &World, supervision: &Supervision, situation: &Situation) -> Result<TreeSize, Failure> {
        let levels = supervision.depth().ok_or_else(|| Failure::Input("--count needs a bounded window".to_owned()))?;
        let budget = self.limits.budget.unwrap_or(world.state_budget() / 2) as usize;
        let (size, _) = with_plant!(world, plant => {
            let root = OwnState::within(situation.state()).expect("the trace was read in this world");
            count::count(plant, (root, levels), &[], budget, &self.limits)?
        });
        Ok(TreeSize { nodes: size.nodes.to_string(), exact: size.is_exact })
    }

    fn explain(
        &mut self,
        world: &World,
        supervision: &Supervision,
        situation: &Situation,
        decision: &Decision,
        answer: &mut Answer,
    ) -> Result<(), Failure> {
        let oracle = &mut Oracle { plant: world, vlp: &mut self.tower.foresight, limits: &self.limits };
        let case = supervision.case(situation, decision);
        let why = |event: Option<Event>, Explanation { reason, sentence, line, .. }| Why {
            event: event.map(|event| world.alphabet().name(event).to_owned()),
            reason,
            sentence,
            ending: line.as_ref().map(|line| ending_name(line.ending)),
            in_symbols: line.as_ref().map(|line| world.write_trace(situation, &line.events)).unwrap_or_default(),
            line: line.map(|line| names(world, &line.events)),
        };
        let mut explanations = Vec::from_iter(case.of_position(oracle)?.map(|explanation| why(None, explanation)));
        for &event in decision.disabled.iter().filter(|&&event| situation.after(world, event).is_some()) {
            explanations.push(why(Some(event), case.of_move(oracle, event)?));
        }
        answer.explanations = Some(explanations);
        if let Some(window) = supervision.tree_depth().filter(|_| decision.error == Some(ControlError::Starting)) {
            let advice = advice::for_the_start(oracle, supervision.attitude, window, &bundled::alternatives_to(world))?;
            answer.advice = advice.map(|advice| advice.sentence);
        }
        Ok(())
    }
}

impl Answer {
    fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let list = |names: &[String]| match names {
            [] => "nothing".to_owned(),
            _ => names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(" "),
        };
        writeln!(out, "supervisor  {}\nstatus      {}", self.supervisor, self.status.name())?;
        if let Some(window) = self.undecided_at {
            writeln!(out, "undecided   the search gave up, so this is the attitude's answer at N = {window}")?;
        }
        writeln!(out, "enabled     {}\ndisabled    {}", list(&self.enabled), list(&self.disabled))?;
        writeln!(out, "work        {} examined, {} reused", grouped(self.examined), grouped(self.reused))?;
        if let Some(states) = self.possible_states {
            writeln!(out, "estimate    {}", counted(states, "possible state"))?;
        }
        if let Some(TreeSize { nodes, exact }) = &self.tree {
            writeln!(out, "tree        {}{}", if *exact { "" } else { "at least " }, counted(nodes, "node"))?;
        }
        if let Some(milliseconds) = self.milliseconds {
            writeln!(out, "time        {milliseconds:.3} ms")?;
        }
        for why in self.explanations.iter().flatten() {
            writeln!(
                out,
                "\n{}: {}\n  {}",
                why.event.as_deref().unwrap_or("this position"),
                why.reason.heading(),
                why.sentence
            )?;
            if !why.in_symbols.is_empty() {
                writeln!(out, "  line: {}", why.in_symbols)?;
            }
        }
        self.advice.iter().try_for_each(|advice| writeln!(out, "\n{advice}"))
    }
}
