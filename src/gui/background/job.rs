//! One piece of work on a thread of its own.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use crate::base::{Limits, Monitor};

/// Work that is running on another thread. Dropping the job cancels the work.
pub struct Job<T> {
    monitor: Monitor,
    outcome: Receiver<Result<T, String>>,
}

pub fn panic_message(panic: &(dyn std::any::Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    format!("an internal error: {}", text.unwrap_or("no details"))
}

impl<T: Send + 'static> Job<T> {
    pub fn start(context: &egui::Context, work: impl FnOnce(Limits) -> Result<T, String> + Send + 'static) -> Self {
        let (sender, outcome) = mpsc::channel();
        let monitor = Monitor::default();
        let limits = Limits::default().with_monitor(monitor.clone());
        let context = context.clone();
        // If the thread can't start, the sender is dropped, and `poll` reports that.
        _ = std::thread::Builder::new().spawn(move || {
            _ = sender.send(
                catch_unwind(AssertUnwindSafe(|| work(limits))).unwrap_or_else(|panic| Err(panic_message(&*panic))),
            );
            context.request_repaint();
        });
        Self { monitor, outcome }
    }

    /// The outcome of the job in `slot` once there is one, which empties the slot.
    pub fn poll(slot: &mut Option<Self>) -> Option<Result<T, String>> {
        let outcome = match slot.as_ref()?.outcome.try_recv() {
            Ok(outcome) => outcome,
            Err(TryRecvError::Empty) => return None,
            Err(TryRecvError::Disconnected) => Err("the system would not start a thread".to_owned()),
        };
        *slot = None;
        Some(outcome)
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
