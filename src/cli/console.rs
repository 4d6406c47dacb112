//! Where a command gets its problem, and where its warnings and its progress go: a terminal, or a script that has called.

use std::io::IsTerminal;
use std::sync::Mutex;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::budget_args::BudgetArgs;
use super::failure::Failure;
use super::output::tell;
use crate::base::diagnostic::{Diagnostic, Wording};
use crate::base::{Limits, Monitor};
use crate::platform::{interruption, signals};
use crate::scenario::{Problem, Request};
use crate::supervisors::fork::Shared;

/// The default is the terminal's.
#[derive(Clone, Default)]
pub struct Console {
    /// The problem that a script has open, which takes the place of any that the flags name.
    pub(crate) problem: Option<Problem>,
    /// The budget, unless a flag gives another, and the monitor of every search.
    pub(crate) limits: Limits,
    /// What is kept for a script. With none, it goes to standard error.
    pub(crate) kept: Option<Shared<Kept>>,
}

#[derive(Default)]
pub struct Kept {
    pub warnings: Vec<String>,
    /// What a command had written when it failed or was stopped.
    pub unfinished_output: String,
    /// What counts the steps of the work that is under way, and how many there will be, if that is known.
    pub steps: Option<(Monitor, u64)>,
}

impl Console {
    pub(crate) fn open(&self, request: &Request) -> Result<Problem, Failure> {
        if let Some(problem) = &self.problem {
            return Ok(problem.clone());
        }
        let problem = request.open_with_all_starts()?;
        self.warn(problem.warnings.values().iter().cloned());
        if !(request.supervisors.is_empty() || request.verifies || request.with_supervisors) && self.kept.is_none() {
            self.warn(["--supervisor is for `verify`, and is left out here unless --with-supervisors is given"]);
        }
        Ok(problem)
    }

    pub(crate) fn limits(&self, args: &BudgetArgs) -> Limits {
        Limits { budget: args.budget.or(self.limits.budget), engine: args.engine, ..self.limits.clone() }
    }

    pub(crate) fn warn(&self, warnings: impl IntoIterator<Item = impl Into<Diagnostic>>) {
        for warning in warnings {
            let warning = warning.into().worded(Wording::Program);
            match &self.kept {
                Some(kept) => kept.lock().warnings.push(warning),
                None => tell("warning", &warning),
            }
        }
    }

    /// Does `work`, whose searches Ctrl-C cancels through `limits`. A script has its own way to stop them.
    pub(crate) fn interruptibly<T>(&self, limits: &Limits, work: impl FnOnce() -> T) -> T {
        if self.kept.is_some() {
            return work();
        }
        let (is_asked_to_stop, monitor) = (signals::catch_the_first(), limits.monitor.clone());
        let watcher = move || is_asked_to_stop.load(Ordering::Relaxed).then(|| monitor.cancel()).is_some();
        interruption::watched(Box::new(watcher), work)
    }

    /// Shows `monitor` while `work` runs: out of `total` steps if that is known, and otherwise as states.
    pub(crate) fn showing<T>(&self, monitor: &Monitor, total: Option<u64>, work: impl FnOnce() -> T) -> T {
        let Some(kept) = &self.kept else { return with_a_bar(monitor, total, work) };
        kept.lock().steps = total.map(|total| (monitor.clone(), total));
        work()
    }
}

/// The bar on the terminal, if there is one, so that it can be lifted while something else is written.
static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);

/// Writes while work is on show, without mixing what is written with the bar.
pub fn above_the_bar<T>(write: impl FnOnce() -> T) -> T {
    match BAR.lock().ok().and_then(|bar| bar.clone()).filter(|bar| !bar.is_finished()) {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

fn with_a_bar<T>(monitor: &Monitor, total: Option<u64>, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {pos}/{len} {elapsed}"),
        None => (ProgressBar::no_length(), "{spinner} {elapsed}: as much work as {human_pos} states"),
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the templates above are valid"));
    BAR.lock().into_iter().for_each(|mut shown| *shown = Some(bar.clone()));
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position(monitor.progress());
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work()
    })
}
