//! One piece of work in the background.

use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::base::{Limits, Monitor};
use crate::platform;

/// Work that is running in the background. Dropping the job cancels the work.
pub struct Job<T> {
    monitor: Monitor,
    outcome: Receiver<Result<T, String>>,
}

pub const NO_THREAD: &str = "the system would not start a thread";

impl<T: Send + 'static> Job<T> {
    pub fn start(context: &egui::Context, work: impl FnOnce(Limits) -> Result<T, String> + Send + 'static) -> Self {
        let (sender, outcome) = mpsc::channel();
        let monitor = Monitor::default();
        let limits = Limits::default().with_monitor(monitor.clone());
        let context = context.clone();
        // If the thread can't start, the sender is dropped, and `poll` reports that.
        _ = platform::spawn(move || {
            _ = sender.send(platform::catch_panic(|| work(limits)).flatten());
            context.request_repaint();
        });
        Self { monitor, outcome }
    }

    /// The outcome of the job in `slot` once there is one, which empties the slot.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let outcome = slot.as_ref()?.outcome()?;
        *slot = None;
        Some(outcome)
    }

    /// The outcome, once there is one. It is given only once.
    pub fn outcome(&self) -> Option<Result<T, String>> {
        match self.outcome.try_recv() {
            Ok(outcome) => Some(outcome),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(NO_THREAD.to_owned())),
        }
    }

    pub fn progress(&self) -> u64 {
        self.monitor.progress()
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Start {
    #[default]
    OnRequest,
    /// The job starts because its tab was opened.
    Unasked,
}
