//! Running, analysing, recording and replaying a problem.

use std::path::Path;

use super::file::saved_run;
use super::problem::{Bookmark, Problem};
use crate::analysis::Report;
use crate::base::{Limits, SearchError};
use crate::explain::study::{Extras, Study};
use crate::formats::{FileError, ParseError, disk};
use crate::plants::world::World;
use crate::sim::{History, Replay, Run, replay};
use crate::supervisors::Supervise;
use crate::supervisors::replayed::Replayed;
use crate::supervisors::thread_bound::ThreadBound;

impl Problem {
    /// A run under the problem's own supervisor, standing after the opening trace.
    ///
    /// # Errors
    /// When the supervisor exceeds `limits` in following that trace.
    pub fn run(&self, limits: &Limits) -> Result<Run, SearchError> {
        Run::new(&self.setup, &self.opening, None, limits)
    }

    /// A run under a supervisor of your own.
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_with(
        &self,
        supervisor: impl Supervise<World> + Send + 'static,
        limits: &Limits,
    ) -> Result<Run, SearchError> {
        Run::new(&self.setup, &self.opening, Some(Box::new(Replayed::new(supervisor))), limits)
    }

    /// As [`run_with`](Self::run_with), for a supervisor that is not `Send`. On any other thread than this one, the run
    /// fails with [`SearchError::WrongThread`].
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn run_under(&self, supervisor: impl Supervise<World> + 'static, limits: &Limits) -> Result<Run, SearchError> {
        self.run_with(ThreadBound::new(supervisor), limits)
    }

    /// As [`run`](Self::run), keeping every tick for [`save`](Self::save).
    ///
    /// # Errors
    /// As [`run`](Self::run).
    pub fn record(&self, limits: &Limits) -> Result<Run, SearchError> {
        let mut run = self.run(limits)?;
        run.recording = Some(History::opening_with(self.setup.clone(), &self.opening));
        Ok(run)
    }

    /// Writes a run that [`record`](Self::record) began.
    ///
    /// # Errors
    /// When the file can't be written, the run was not recorded, or the plant is given as code.
    pub fn save(&self, run: &Run, path: &Path) -> Result<(), FileError> {
        let history =
            run.recording.as_ref().ok_or_else(|| ParseError::new("the run was not recorded").in_file(path))?;
        disk::check_destination(path, &self.files())?;
        let problem = Self { bookmark: Bookmark::default(), ..self.at_its_position() };
        disk::write(path, |out| saved_run::write(&problem, history, out))
    }

    /// Makes a saved run into a scenario that opens where the run ended. Any other problem stays as it is.
    pub(crate) fn go_to_the_end(&mut self) {
        if let Some(history) = self.history.take() {
            self.setup = history.setup_at(history.len()).clone();
            self.opening = history.trace_at(history.len());
            self.bookmark = Bookmark { is_lesson_closed: true, ..Bookmark::default() };
        }
    }

    /// Goes through the saved run that this was opened from, asking the supervisor afresh. `None` for a scenario.
    pub fn replay(&self, limits: &Limits) -> Option<Result<Replay, SearchError>> {
        self.history.as_ref().map(|history| replay::go_through(history, limits))
    }

    /// Finds K↑ and each attitude's least valid window, by decision diagrams if the plant is large and described by data.
    ///
    /// # Errors
    /// When any figure is over budget, or the search is cancelled.
    pub fn analyze(&self, limits: &Limits) -> Result<Report, SearchError> {
        let mut report = Study::of(self.plant(), Extras::default(), self.plant().info().state_budget, limits)?.report;
        report.unsettled.pop().map_or(Ok(report), |(_, cause)| Err(cause))
    }
}
