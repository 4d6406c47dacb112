//! A control action as `decide` prints it, in JSON or in text.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::Serialize;

use super::output::{ending_name, names};
use crate::base::text::{counted, grouped};
use crate::base::{Event, Line, Plant, plant};
use crate::explain::why::Explanation;
use crate::plants::automata::model::names::quoted;
use crate::plants::expression::Expression;
use crate::plants::world::{Situation, State, World};
use crate::sim::{Appraisal, Appraised, Risk, Status};
use crate::supervisors::Reason;

#[derive(Serialize)]
pub struct Answer {
    pub error: bool,
    pub enabled: Vec<String>,
    pub disabled: Vec<String>,
    /// Each outcome that the plant may choose here, by its name in a trace, with what it leads to.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub outcomes: Vec<Outcome>,
    pub status: Status,
    /// Whether an unbounded search gave up, and the window that it reached.
    pub undecided: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub undecided_at: Option<u16>,
    pub examined: u64,
    pub reused: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub possible_states: Option<usize>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tree: Option<TreeSize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub explanations: Option<Vec<Why>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub advice: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub milliseconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dispatcher: Option<Choice>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub risk: Option<RiskWithin>,
    #[serde(skip)]
    pub supervisor: String,
}

#[derive(Serialize)]
pub struct Outcome {
    name: String,
    result: String,
}

impl Outcome {
    /// The outcomes of the events that are active in `state`, controllable or not.
    pub fn all_in(world: &World, state: &State) -> Vec<Self> {
        let mut outcomes = Vec::new();
        for (event, target) in world.listed_steps(state) {
            let of_a_move = if world.is_controllable(event) { plant::steps(world, &target) } else { Vec::new() };
            let is_its_own = |step: &Event| step.outcome().is_some() && step.index() == event.index();
            for step in of_a_move.into_iter().map(|(step, _)| step).chain([event]).filter(is_its_own) {
                let result = world.outcome_in_words(state, step).unwrap_or_default();
                outcomes.push(Self { name: world.alphabet().name_in_trace(step).into_owned(), result });
            }
        }
        outcomes
    }
}

#[derive(Serialize)]
pub struct Choice {
    name: &'static str,
    measure: &'static str,
    /// Each enabled move's value. JSON has `null` for infinity.
    values: BTreeMap<String, f64>,
    best: Vec<String>,
    sentence: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    stand_in: Option<String>,
    #[serde(skip)]
    table: String,
}

impl Choice {
    pub fn new(world: &World, situation: &Situation, appraisal: &Appraisal) -> Self {
        let name = |appraised: &Appraised| world.alphabet().name(appraised.event);
        let row = |appraised: &Appraised| {
            format!("  {:>12}  {}\n", appraisal.figure(appraised.value), quoted(name(appraised)))
        };
        Self {
            name: appraisal.dispatcher.name(),
            measure: appraisal.dispatcher.measure(),
            values: appraisal.moves.iter().map(|appraised| (name(appraised).to_owned(), appraised.value)).collect(),
            best: names(world, &appraisal.best),
            sentence: appraisal.sentence(world, situation),
            stand_in: appraisal.stand_in.clone(),
            table: appraisal.moves.iter().map(row).collect(),
        }
    }
}

#[derive(Serialize)]
pub struct RiskWithin {
    pub ticks: u16,
    #[serde(flatten)]
    pub risk: Risk,
}

#[derive(Serialize)]
pub struct TreeSize {
    /// The count as a string of digits, since JSON readers round large numbers.
    pub nodes: String,
    pub exact: bool,
    /// An estimate such as `6.6e21`, where `nodes` is only a lower bound.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub estimate: Option<String>,
    #[serde(skip)]
    pub in_words: String,
}

#[derive(Serialize)]
pub struct Why {
    /// The event that is explained, or `None` for the position as a whole.
    pub event: Option<String>,
    reason: Reason,
    sentence: String,
    #[serde(flatten)]
    line: WrittenLine,
    #[serde(skip_serializing_if = "Option::is_none")]
    aside: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    elsewhere: Option<Elsewhere>,
    /// The offline supervisor's guard for the event, which is false here.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub guard: Option<Expression>,
}

#[derive(Default, Serialize)]
struct WrittenLine {
    line: Option<Vec<String>>,
    ending: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    loop_from: Option<usize>,
    #[serde(skip)]
    in_symbols: String,
}

/// A line from a state that the supervisor can't tell from the true one.
#[derive(Serialize)]
struct Elsewhere {
    state: String,
    #[serde(flatten)]
    line: WrittenLine,
}

impl Why {
    pub fn new(world: &World, situation: &Situation, event: Option<Event>, explanation: Explanation) -> Self {
        let shown = |from: &Situation, line: Line| WrittenLine {
            in_symbols: world.write_line(from, &line),
            line: Some(names(world, &line.events)),
            ending: Some(ending_name(line.ending)),
            loop_from: line.loop_from,
        };
        Self {
            event: event.map(|event| world.alphabet().name(event).to_owned()),
            reason: explanation.reason,
            sentence: explanation.sentence,
            line: explanation.line.map(|line| shown(situation, line)).unwrap_or_default(),
            aside: explanation.aside,
            guard: None,
            elsewhere: (explanation.elsewhere)
                .map(|(from, line)| Elsewhere { state: world.state_name(from.state()), line: shown(&from, line) }),
        }
    }
}

impl Answer {
    pub fn write_text(&self, out: &mut dyn Write) -> io::Result<()> {
        let list = |names: &[String]| match names {
            [] => "nothing".to_owned(),
            _ => names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(" "),
        };
        writeln!(out, "supervisor  {}\nstatus      {}", self.supervisor, self.status.name())?;
        if let Some(window) = self.undecided_at {
            writeln!(out, "undecided   the search gave up, so this is the attitude's answer at N = {window}")?;
        }
        writeln!(out, "enabled     {}\ndisabled    {}", list(&self.enabled), list(&self.disabled))?;
        for Outcome { name, result } in &self.outcomes {
            writeln!(out, "outcome     {}: {result}", quoted(name))?;
        }
        writeln!(out, "work        {} examined, {} reused", grouped(self.examined), grouped(self.reused))?;
        if let Some(states) = self.possible_states {
            writeln!(out, "estimate    {}", counted(states, "possible state"))?;
        }
        self.notes.iter().try_for_each(|note| writeln!(out, "note        {note}"))?;
        if let Some(TreeSize { in_words, .. }) = &self.tree {
            writeln!(out, "tree        {in_words}")?;
        }
        if let Some(milliseconds) = self.milliseconds {
            writeln!(out, "time        {milliseconds:.3} ms")?;
        }
        if let Some(RiskWithin { ticks, risk }) = self.risk {
            writeln!(out, "risk        {risk} of a breach within {}", counted(ticks, "tick"))?;
        }
        if let Some(Choice { name, measure, table, sentence, .. }) = &self.dispatcher {
            writeln!(out, "\n{name}, by {measure}:\n{table}  {sentence}")?;
        }
        for why in self.explanations.iter().flatten() {
            writeln!(
                out,
                "\n{}: {}\n  {}",
                why.event.as_deref().unwrap_or("this position"),
                why.reason.heading(),
                why.sentence
            )?;
            if !why.line.in_symbols.is_empty() {
                writeln!(out, "  line: {}", why.line.in_symbols)?;
            }
            why.guard.iter().try_for_each(|guard| writeln!(out, "  guard: {guard}, which is false here"))?;
            why.aside.iter().try_for_each(|aside| writeln!(out, "  {aside}"))?;
            if let Some(elsewhere) = &why.elsewhere {
                writeln!(out, "  line from there: {}", elsewhere.line.in_symbols)?;
            }
        }
        self.advice.iter().try_for_each(|advice| writeln!(out, "\n{advice}"))
    }
}
