//! A saved run: its scenario, then the events and the changes of setting themselves, so that it needs no dice to reload.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::ron_text::{self, Version};
use super::scenario::RawScenario;
use crate::base::Plant;
use crate::formats::ParseError;
use crate::scenario::problem::Problem;
use crate::scenario::request::Request;
use crate::sim::{Actor, History, Status, Step};

/// What a saved run begins with, which tells it from a scenario.
const NAME: &str = "Run";

#[derive(Serialize, Deserialize)]
#[serde(rename = "Run", deny_unknown_fields)]
struct SavedRun {
    version: Version,
    scenario: RawScenario,
    history: Vec<Item>,
}

/// One entry of a saved history. All but `Settings` and `Status` are a tick.
#[derive(Serialize, Deserialize)]
enum Item {
    Settings(Box<RawScenario>),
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

/// Writes `history`, with the title, the lesson and the opening trace of `problem`.
pub fn write(problem: &Problem, history: &History, out: &mut dyn Write) -> io::Result<()> {
    let scenario = super::write::raw(problem, history.setup_at(0))?;
    let mut items = Vec::new();
    let mut status = None;
    for tick in 0..=history.len() {
        crate::platform::pause_point();
        let setup = history.setup_at(tick);
        if tick > 0 && history.setup_changes_at(tick) {
            items.push(Item::Settings(Box::new(RawScenario::settings_of(setup))));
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
    out.write_all(NAME.as_bytes())?;
    ron_text::write(&SavedRun { version: Version, scenario, history: items }, 2, out)
}

pub fn parse(text: &str) -> Result<(Problem, History), ParseError> {
    let SavedRun { scenario: raw, history: items, .. } = ron_text::parse(text)?;
    let scenario = raw.own_world().and_then(|world| raw.checked(world, &Request::default()));
    let scenario = scenario.map_err(ParseError::new)?;
    let mut history = History::new(scenario.setup.clone());
    let mut status = None;
    for item in items {
        let tick = history.len();
        add(item, &mut status, &mut history)
            .map_err(|cause| ParseError::new(format!("at tick {tick} of the history: {cause}")))?;
    }
    Ok((scenario, history))
}

fn add(item: Item, status: &mut Option<Status>, history: &mut History) -> Result<(), String> {
    let setup = history.setup_at(history.len());
    let event = |name: String, actor| {
        let event = setup.world.find_event(&name).map_or_else(|| setup.world.event_named(&name), Ok);
        event.map(|event| Step::Event(event, actor))
    };
    let step = match item {
        Item::Settings(raw) => {
            let changed = raw.setup_after(setup)?;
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
