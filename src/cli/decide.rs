//! `decide`: one control action, or a batch of them.

use std::io::Write;

use super::args::DecideArgs;
use super::batch;
use super::console::Console;
use super::failure::Failure;
use super::output::write_json;
use super::questions::Answerer;
use super::run_args::unheeded_probabilities;
use crate::scenario::overrides::usage::Use;
use crate::supervisors::SupervisorSettings;

pub fn decide(args: &DecideArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let mut problem = console.open(&args.problem.request_for(&args.settings.0.supervisor))?;
    problem.go_to_the_end();
    let usage = match (args.extras.risk || args.extras.explain, args.extras.values) {
        (true, _) => Use::Risk,
        (false, true) => Use::Values,
        (false, false) => Use::Nothing,
    };
    args.settings.apply(&mut problem, usage, console)?;
    console.warn(unheeded_probabilities(&problem).filter(|_| args.extras.risk));
    let mut answerer = Answerer::new(problem, args.extras, console.limits(&args.budget));
    if let Some(source) = &args.batch {
        return batch::answer_all(source, &mut answerer, out);
    }
    let answer = answerer.answer(args.trace.as_deref(), &SupervisorSettings::default())?;
    Ok(if args.json { write_json(out, &answer) } else { answer.write_text(out) }?)
}
