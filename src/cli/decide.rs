//! `decide`: one control action, or a batch of them.

use std::io::Write;

use super::args::DecideArgs;
use super::batch;
use super::failure::Failure;
use super::output::{warn, write_json};
use super::problem_args::open;
use super::questions::Answerer;
use super::run_args::{self, Use, unheeded_probabilities};
use crate::supervisors::SupervisorSettings;

pub fn decide(args: &DecideArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = open(&args.problem.request_for(&args.supervisor))?;
    if let Some(history) = problem.history.take() {
        problem.setup = history.setup_at(history.len()).clone();
        problem.opening = history.trace_at(history.len());
    }
    args.supervisor.apply(&mut problem)?;
    let usage = match (args.risk || args.explain, args.values) {
        (true, _) => Use::Risk,
        (false, true) => Use::Values,
        (false, false) => Use::Nothing,
    };
    run_args::apply((&args.traffic, &args.dispatcher), &mut problem, usage)?;
    warn(unheeded_probabilities(&problem).filter(|_| args.risk));
    let mut answerer = Answerer::new(args, problem);
    if let Some(source) = &args.batch {
        return batch::answer_all(source, &mut answerer, out);
    }
    let answer = answerer.answer(args.trace.as_deref(), &SupervisorSettings::default())?;
    Ok(if args.json { write_json(out, &answer) } else { answer.write_text(out) }?)
}
