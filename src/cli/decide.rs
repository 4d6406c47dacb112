//! `decide`: one control action, or a batch of them.

use std::io::Write;

use super::args::DecideArgs;
use super::batch;
use super::failure::Failure;
use super::output::{warn, write_json};
use super::problem_args::open;
use super::questions::Desk;
use super::run_args::unheeded_probabilities;
use crate::supervisors::Choices;

pub fn decide(args: &DecideArgs, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = open(&args.problem.request())?;
    if let Some(history) = problem.history.take() {
        let scenario = &mut problem.scenario;
        (scenario.setup, scenario.opening) = (history.setup_at(history.len()).clone(), history.trace_at(history.len()));
    }
    args.supervisor.apply(&mut problem)?;
    args.traffic.apply(&mut problem)?;
    args.dispatcher.apply(&mut problem)?;
    warn(unheeded_probabilities(&problem).filter(|_| args.risk));
    let mut desk = Desk::new(args, problem.scenario);
    if let Some(source) = &args.batch {
        return batch::answer_all(source, &mut desk, out);
    }
    let answer = desk.answer(args.trace.as_deref(), &Choices::default())?;
    Ok(if args.json { write_json(out, &answer) } else { answer.write_text(out) }?)
}
