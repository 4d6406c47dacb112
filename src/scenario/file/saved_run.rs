//! A saved run: its scenario, then the events and the changes of setting themselves, so that it needs no dice to reload.

use std::io::{self, Write};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::record::Record;
use super::ron_text::{self, Version};
use super::scenario::{Given, Scenario};
use crate::base::Plant;
use crate::formats::ParseError;
use crate::scenario::document::resolve::{Part, laid_over};
use crate::scenario::document::{Description, Document, Sizes};
use crate::scenario::overrides::Overrides;
use crate::scenario::problem::{Bookmark, ExerciseBookmark, Problem};
use crate::sim::{Actor, History, Setup, Status, Step};

/// What a saved run begins with, which tells it from a scenario.
const NAME: &str = "Run";

#[derive(Serialize, Deserialize)]
#[serde(rename = "Run", deny_unknown_fields)]
struct SavedRun {
    version: Version,
    scenario: Record,
    /// The number of the lesson's page on which the run began, or 0 if it began outside the lesson.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    page: Option<usize>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    lesson_is_closed: bool,
    /// The tick that was on show, unless it was the last.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tick: Option<usize>,
    /// The question or the game that was open, and how many of its parts had been answered.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    exercise: Option<ExerciseBookmark>,
    history: Vec<Item>,
}

/// One entry of a saved history. All but `Settings` and `Status` are a tick.
#[derive(Serialize, Deserialize)]
enum Item {
    Settings(Box<Record>),
    /// How things stand before each tick from here on. `None` where the supervisor was not asked.
    Status(Option<Status>),
    Traffic(String),
    Dispatcher(String),
    Fallback(String),
    User(String),
    Overrule(String),
    Opening(String),
    Change(String),
    Idle,
    Clear,
}

pub fn is_one(text: &str) -> bool {
    let mut lines = text.lines().map(str::trim_start).filter(|line| !line.is_empty() && !line.starts_with("//"));
    lines.next().is_some_and(|line| line.starts_with(NAME))
}

/// Writes `history`, with the document and the bookmark of `problem`.
pub fn write(problem: &Problem, history: &History, out: &mut dyn Write) -> io::Result<()> {
    let (bookmark, problem) = (problem.bookmark, problem.as_it_will_open());
    let scenario = super::write::record(&problem)?;
    let mut items = Vec::new();
    let mut status = None;
    for tick in 0..=history.len() {
        crate::platform::pause_point();
        let setup = history.setup_at(tick);
        if history.setup_changes_at(tick) && (tick > 0 || *setup != problem.stated) {
            items.push(Item::Settings(Box::new(settings_of(setup)?)));
        }
        let Some(entry) = history.entries().get(tick) else { break };
        if std::mem::replace(&mut status, entry.status) != entry.status {
            items.push(Item::Status(status));
        }
        items.push(match entry.step {
            Step::Idle => Item::Idle,
            Step::Clear => Item::Clear,
            Step::Event(event, actor) => (match actor {
                Actor::Traffic => Item::Traffic,
                Actor::Dispatcher => Item::Dispatcher,
                Actor::Fallback => Item::Fallback,
                Actor::User => Item::User,
                Actor::Overrule => Item::Overrule,
                Actor::Opening => Item::Opening,
                Actor::Change => Item::Change,
            })(setup.world.alphabet().name_in_trace(event).into_owned()),
        });
    }
    let page = (!problem.document.lesson.is_empty()).then(|| problem.page.map_or(0, |index| index + 1));
    let (lesson_is_closed, tick, exercise) =
        (bookmark.is_lesson_closed && page.is_some(), bookmark.tick, bookmark.exercise);
    out.write_all(NAME.as_bytes())?;
    ron_text::write(
        &SavedRun { version: Version, scenario, page, lesson_is_closed, tick, exercise, history: items },
        2,
        out,
    )
}

/// The whole of `setup`. Of its plant it has only what a run can change: the goal, and the paper's rules and flags.
fn settings_of(setup: &Setup) -> io::Result<Record> {
    let plant = match setup.world.model().rules {
        Some(_) => Description::of_world(&setup.world),
        None => Description { goal: setup.world.goal(), ..Description::default() },
    };
    let settings = Overrides::between(&Setup::of(setup.world.clone()), setup);
    let document = Document { plant, settings, ..Document::default() };
    Record::of(Scenario { document, ..Scenario::default() }).map_err(io::Error::other)
}

/// Reads the settings that follow `earlier`. The supervisor may not fit, as it may not have in the run.
fn setup_after(earlier: &Setup, record: Record) -> Result<Setup, String> {
    let Document { plant, settings, .. } = record.scenario(Given::Alone)?.document;
    let changed = match earlier.world.model().rules {
        Some(_) => Some(plant.world()?),
        None => (plant.goal != earlier.world.goal()).then(|| earlier.world.with_goal(plant.goal)).transpose()?,
    };
    let world = changed.filter(|world| *world != *earlier.world).map_or_else(|| earlier.world.clone(), Arc::new);
    let mut misfits = Vec::new();
    let setup = laid_over(&settings, &Sizes::default(), Setup::of(world), &mut misfits);
    misfits.into_iter().find(|misfit| misfit.part != Part::Supervisor).map_or(Ok(setup), |misfit| Err(misfit.cause))
}

/// The problem with its history. Its setup is that of the first tick. What does not fit its plant is refused, unless
/// the file was saved so or the caller `marks_faults`.
pub fn parse(text: &str, marks_faults: bool) -> Result<Problem, ParseError> {
    let SavedRun { scenario, page, lesson_is_closed, tick, exercise, history: items, .. } = ron_text::parse(text)?;
    let Scenario { document, unfinished, has_faults } = scenario.scenario(Given::Alone).map_err(ParseError::new)?;
    let mut problem = Problem::of_document(document, unfinished).map_err(ParseError::new)?;
    if let Some(misfit) = problem.misfits.first().filter(|_| !has_faults && !marks_faults) {
        return Err(ParseError::new(misfit));
    }
    problem.warnings.extend(problem.faults());
    let mut history = History::new(problem.setup.clone());
    match page {
        Some(0) => {}
        Some(number) => {
            problem.stay_on(Some(number - 1));
            problem.page.ok_or_else(|| ParseError::new(format!("`page`: its lesson has no page {number}")))?;
            history = History::new(problem.setup.clone());
        }
        // Earlier releases kept the page in the link, and wrote the first tick's settings as the scenario's.
        None => _ = problem.turn_to(0),
    }
    let mut status = None;
    for item in items {
        let tick = history.len();
        add(item, &mut status, &mut history)
            .map_err(|cause| ParseError::new(format!("at tick {tick} of the history: {cause}")))?;
    }
    if let Some(tick) = tick.filter(|&tick| tick > history.len()) {
        return Err(ParseError::new(format!("`tick`: its history does not reach tick {tick}")));
    }
    problem.bookmark = Bookmark { tick, is_lesson_closed: lesson_is_closed, exercise, ..problem.bookmark };
    Ok(Problem { setup: history.setup_at(0).clone(), history: Some(history), ..problem })
}

fn add(item: Item, status: &mut Option<Status>, history: &mut History) -> Result<(), String> {
    let setup = history.setup_at(history.len());
    let event = |name: String, actor| {
        let event = setup.world.find_event(&name).map_or_else(|| setup.world.event_named(&name), Ok);
        event.map(|event| Step::Event(event, actor))
    };
    let step = match item {
        Item::Settings(raw) => {
            let changed = setup_after(setup, *raw)?;
            if changed.world != setup.world && history.events_until(history.len()).next().is_some() {
                return Err("the rules change without a `Clear` before them".to_owned());
            }
            history.change_setup(changed);
            return Ok(());
        }
        Item::Status(new) => {
            *status = new;
            return Ok(());
        }
        Item::Traffic(name) => event(name, Actor::Traffic)?,
        Item::Dispatcher(name) => event(name, Actor::Dispatcher)?,
        Item::Fallback(name) => event(name, Actor::Fallback)?,
        Item::User(name) => event(name, Actor::User)?,
        Item::Overrule(name) => event(name, Actor::Overrule)?,
        Item::Opening(name) => event(name, Actor::Opening)?,
        Item::Change(name) => event(name, Actor::Change)?,
        Item::Idle => Step::Idle,
        Item::Clear => Step::Clear,
    };
    history.push(*status, step).map_err(|error| error.to_string())
}
