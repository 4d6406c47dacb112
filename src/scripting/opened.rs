//! A problem that a script keeps open.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use super::call::{Call, Refusal};
use super::flags::{Change, Changeable, Opening, parsed};
use crate::base::Plant;
use crate::cli::console::Console;
use crate::cli::{self, args::Cli};
use crate::plants::code::SharedPlant;
use crate::plants::world::Model;
use crate::scenario::overrides::usage::Use;
use crate::scenario::{Problem, Request, catalogue};
use crate::sim::Simulator;
use crate::supervisors::fork::Shared;

/// What a script hands over besides flags.
#[derive(Default)]
pub struct Built {
    /// Automata, a net or a plant that were made in code, and the name that messages give them.
    pub model: Option<(PathBuf, Model)>,
    /// Files that are in memory, by the names that the flags give them.
    pub files: BTreeMap<PathBuf, Arc<[u8]>>,
}

impl Built {
    /// The model of a plant that is given as code.
    pub fn model_of(plant: impl Plant<State: Send + Sync + 'static> + Send + Sync + 'static) -> Model {
        Model { code: Some(SharedPlant::new(plant)), ..Model::default() }
    }
}

/// A problem with its settings. It never changes.
#[derive(Clone)]
pub struct Opened {
    pub(super) problem: Problem,
    pub(super) budget: Option<u64>,
    /// The saved run that the problem is the end of, until a setting changes.
    saved: Option<Problem>,
    /// The simulator that answers questions, once there has been one. Every problem that is made from this one shares it,
    /// since records serve any attitude and window.
    pub(super) simulator: Shared<Option<Simulator>>,
}

impl Opened {
    /// The names of the built-in scenarios.
    pub fn built_in() -> Vec<&'static str> {
        catalogue::all().map(|(name, _)| name).collect()
    }

    /// Opens the problem that `arguments` name, as the command line would.
    pub fn new(arguments: &[OsString], built: Built, call: &Call) -> Result<Self, Refusal> {
        let Opening { problem, settings } = parsed(arguments)?;
        let request = Request {
            built: built.model.map(|(name, model)| (name, Box::new(model))),
            contents: built.files,
            ..problem.request_for(&settings.overrides.0.supervisor)
        };
        let console = call.console(None);
        let mut problem = console.open(&request)?;
        let saved = (problem.history.is_some() && arguments.len() == 2).then(|| problem.clone());
        problem.go_to_the_end();
        let opened = Self { problem, budget: None, saved: None, simulator: Shared::default() };
        Ok(Self { saved, ..opened.changed(&settings, &console)? })
    }

    /// The same plant with other settings.
    pub fn with(&self, arguments: &[OsString], call: &Call) -> Result<Self, Refusal> {
        let mut changed = self.clone().changed(&parsed::<Change>(arguments)?.settings, &call.console(None))?;
        changed.problem.bookmark.is_lesson_closed = true;
        Ok(changed)
    }

    fn changed(mut self, settings: &Changeable, console: &Console) -> Result<Self, Refusal> {
        if let Some(trace) = &settings.trace {
            self.problem.set_trace(trace)?;
            self.problem.bookmark.is_lesson_closed = true;
        }
        settings.overrides.apply(&mut self.problem, Use::Window, console)?;
        Ok(Self { budget: settings.budget.budget.or(self.budget), saved: None, ..self })
    }

    /// The problem itself.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The title, and the supervisor with its settings.
    pub fn heading(&self) -> (&str, String) {
        (&self.problem.document.title, self.problem.setup.supervision.to_string())
    }

    /// What the command line prints for `arguments`, which begin with a command, when it is about this problem.
    pub fn command(&self, arguments: &[OsString], call: &Call) -> Result<String, Refusal> {
        let mut out = Vec::new();
        let console = Console { problem: Some(self.problem.clone()), ..call.console(self.budget) };
        let outcome = cli::dispatch(&parsed::<Cli>(arguments)?, &console, &mut out);
        let out = String::from_utf8_lossy(&out).into_owned();
        if let Err(failure) = outcome {
            call.keep_unfinished_output(out);
            return Err(failure.blaming(&self.problem.files()).into());
        }
        Ok(out)
    }

    /// Goes through the saved run again, and returns its totals as JSON.
    pub fn replay(&self, call: &Call) -> Result<String, Refusal> {
        let replay = self.saved.as_ref().and_then(|saved| saved.replay(&call.limits(self.budget)));
        let replay = replay.ok_or_else(|| Refusal::Input("this is not a saved run as it was saved".to_owned()))??;
        call.console(None).warn(replay.first_difference.map(|difference| difference.to_string()));
        Ok(serde_json::json!(replay.tally).to_string())
    }

    /// Opens the window, and returns when it is closed.
    #[cfg(feature = "gui")]
    pub fn show(&self) -> Result<(), Refusal> {
        let problem = self.saved.as_ref().unwrap_or(&self.problem).clone();

        problem.show().map_err(|error| Refusal::Other(error.to_string()))
    }
}
