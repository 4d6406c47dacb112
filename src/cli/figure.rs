//! `figure`: a position, drawn for print.

use super::args::{FigureArgs, Show, Theme};
use super::console::Console;
use super::failure::Failure;
use super::run_args::SettingArgs;
use crate::base::{Event, Plant};
use crate::formats::disk;
use crate::formats::image::ImageFormat;
use crate::gui::print::{self, NoFigure, Order};
use crate::gui::state::subject::Subject;
use crate::plants::world::Situation;
use crate::scenario::Problem;

pub fn figure(args: &FigureArgs, console: &Console) -> Result<(), Failure> {
    let format = ImageFormat::of(&args.out).map_err(|cause| Failure::Input(format!("--out: {cause}")))?;
    let mut problem = console.open(&args.problem.request_for(&args.supervisor.0))?;
    problem.go_to_the_end();
    SettingArgs(args.supervisor.0.clone().into()).apply_for_any_dispatcher(&mut problem, console)?;
    args.trace.iter().try_for_each(|trace| problem.set_trace(trace).map(drop))?;
    disk::check_destination(&args.out, &problem.files())?;
    let focus = args.explain.as_deref().map(|name| active_move(&problem, name)).transpose()?;
    let subject = match args.show {
        Show::Plant => Subject::Plant,
        Show::Tree => Subject::Tree,
        Show::Algorithm1 => Subject::Stages,
        Show::Reasoning => Subject::Reasoning,
    };
    let mut order = Order::of(problem, subject);
    order.focus = focus;
    order.theme = match args.theme {
        Theme::Light => egui::Theme::Light,
        Theme::Dark => egui::Theme::Dark,
    };
    let limits = console.limits(&args.budget);
    let page = console.showing(&limits.monitor, None, || order.draw(&limits))?;
    console.warn(page.warnings.iter().cloned());
    Ok(disk::write(&args.out, |out| print::write(&page, format, out))?)
}

fn active_move(problem: &Problem, name: &str) -> Result<Event, Failure> {
    let world = problem.plant();
    let event = world.event_named(name).map_err(|cause| Failure::Input(format!("--explain: {cause}")))?;
    let situations = Situation::start(world).along(world, &problem.opening);
    let is_active = situations.last().is_some_and(|now| now.after(world, event).is_some());
    let refusal = || {
        Failure::Input(format!(
            "--explain: `{}` is not a controllable event that can happen here",
            world.alphabet().name(event)
        ))
    };
    (is_active && world.is_controllable(event)).then_some(event).ok_or_else(refusal)
}

impl From<NoFigure> for Failure {
    fn from(cause: NoFigure) -> Self {
        match cause {
            NoFigure::Search(error) => error.into(),
            NoFigure::Unfit(cause) => Self::Input(cause),
        }
    }
}
