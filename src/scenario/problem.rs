//! A problem that has been opened, and all that can be done with one.

use std::path::{Path, PathBuf};

use super::export::files::{Export, Target};
use super::file::saved_run;
use super::lesson::Scenario;
use super::named_settings;
use super::request::Request;
use crate::base::{Event, Limits, SearchError};
use crate::formats::{FileError, ParseError, disk};
use crate::plants::world::{TraceError, World};
use crate::sim::{self, History, Replay, Run, Setup};
use crate::supervisors::{SettingError, Supervise, SupervisorSettings};

/// A plant with its supervisor's settings, its traffic and its opening trace.
#[derive(Clone, Debug)]
pub struct Problem {
    pub(crate) scenario: Scenario,
    /// If the file was a saved run.
    pub(crate) history: Option<History>,
    pub(crate) warnings: Vec<String>,
    /// Unless it is built in, or a saved run.
    pub(crate) origin: Option<Origin>,
}

/// The files that a problem came from, and what they said before anything was changed.
#[derive(Clone, Debug)]
pub struct Origin {
    pub request: Request,
    pub setup: Setup,
    pub trace: String,
}

/// Why a problem could not be exported.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ExportError {
    /// Its supervisor could not be found.
    #[error(transparent)]
    Search(#[from] SearchError),
    /// A file could not be written.
    #[error(transparent)]
    File(#[from] FileError),
}

impl Problem {
    /// The plant, for [`analyze`](crate::analysis::analyze) or for a supervisor of your own.
    pub fn plant(&self) -> &World {
        &self.scenario.setup.world
    }

    /// What was dropped or guessed in reading it, and what is probably a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Does what the flag `--NAME VALUE` of `llp-simulator run` does, for the supervisor, the traffic and the dispatcher.
    ///
    /// # Errors
    /// When there is no such setting, or it can't take `value`. Nothing has then changed.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), SettingError> {
        self.scenario.setup = named_settings::with_setting(self.scenario.setup.clone(), name, value)?;
        Ok(())
    }

    /// Those that it was read from, which nothing may overwrite.
    pub(crate) fn files(&self) -> Vec<PathBuf> {
        self.origin.as_ref().map_or(Vec::new(), |origin| origin.request.files())
    }

    pub(crate) fn choose(&mut self, choices: &SupervisorSettings) -> Result<(), SettingError> {
        let setup = &mut self.scenario.setup;
        setup.supervision = setup.supervision.with_typed(choices, &setup.world)?;
        Ok(())
    }

    /// Makes runs begin after `trace`, typed as for `--trace`, and returns its events.
    ///
    /// # Errors
    /// When it is not a legal string of the plant.
    pub fn set_trace(&mut self, trace: &str) -> Result<&[Event], TraceError> {
        self.scenario.opening = self.plant().read_trace(trace)?.0;
        Ok(&self.scenario.opening)
    }

    /// A run under the problem's own supervisor, standing after the opening trace.
    ///
    /// # Errors
    /// When the supervisor exceeds `limits` in following that trace.
    pub fn run(&self, limits: &Limits) -> Result<Run, SearchError> {
        Run::new(&self.scenario.setup, &self.scenario.opening, None, limits)
    }

    /// The same under `supervisor`.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_under(&self, supervisor: impl Supervise<World> + 'static, limits: &Limits) -> Result<Run, SearchError> {
        Run::new(&self.scenario.setup, &self.scenario.opening, Some(Box::new(supervisor)), limits)
    }

    /// As [`run`](Self::run), keeping every tick for [`save`](Self::save).
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn record(&self, limits: &Limits) -> Result<Run, SearchError> {
        let mut run = self.run(limits)?;
        run.recording = Some(History::opening_with(self.scenario.setup.clone(), &self.scenario.opening));
        Ok(run)
    }

    /// Writes a run that [`record`](Self::record) began.
    ///
    /// # Errors
    /// When the file can't be written, or the run was not recorded.
    pub fn save(&self, run: &Run, path: &Path) -> Result<(), FileError> {
        let history =
            run.recording.as_ref().ok_or_else(|| ParseError::new("the run was not recorded").in_file(path))?;
        disk::check_destination(path, &self.files())?;
        saved_run::save(path, &self.scenario.title, history)
    }

    /// Goes through the saved run that this was opened from, asking the supervisor afresh. `None` for a scenario.
    pub fn replay(&self, limits: &Limits) -> Option<Result<Replay, SearchError>> {
        self.history.as_ref().map(|history| sim::replay(history, limits))
    }

    /// Writes the problem and its offline supervisor into `folder`. Returns the files, and any warnings.
    ///
    /// # Errors
    /// When the plant exceeds `limits`, or a file can't be written.
    pub fn export(
        &self,
        format: Target,
        folder: &Path,
        limits: &Limits,
    ) -> Result<(Vec<PathBuf>, Vec<String>), ExportError> {
        let mut warnings = Vec::new();
        Ok((Export::of(self.plant(), false, limits)?.write(format, folder, &self.files(), &mut warnings)?, warnings))
    }
}
