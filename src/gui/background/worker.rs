//! The search thread. It answers the latest question, most urgent part first, and abandons any earlier one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};

use super::job::panic_message;
use super::queries::Answerer;
use super::question::Question;
use super::results::Report;
use crate::base::{Limits, Monitor};

/// How many seconds a search may take before the window says that it is waiting.
const PATIENCE: f64 = 0.4;

pub struct Worker {
    questions: Sender<(u64, Question, Monitor)>,
    reports: Receiver<(u64, Report)>,
    serial: u64,
    monitor: Monitor,
    /// Whether the question has changed since it was last asked.
    pub needs_asking: bool,
    asked_at: f64,
}

impl Worker {
    pub fn new(context: egui::Context) -> Self {
        let (questions, inbox) = mpsc::channel::<(u64, Question, Monitor)>();
        let (outbox, reports) = mpsc::channel();
        // An outline is built by recursion, a call for each node of a line.
        let thread = std::thread::Builder::new().stack_size(32 << 20).spawn(move || {
            let mut answerer = Answerer::default();
            while let Ok(first) = inbox.recv() {
                let (serial, question, monitor) = inbox.try_iter().last().unwrap_or(first);
                let send = |report| {
                    if monitor.check().is_ok() && outbox.send((serial, report)).is_ok() {
                        context.request_repaint();
                    }
                };
                let limits = Limits::default().with_monitor(monitor.clone());
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| answerer.answer(&question, &limits, &send))) {
                    answerer = Answerer::default();
                    send(Report::Verdict(Box::new(Err(panic_message(&*panic)))));
                }
                send(Report::Done);
            }
        });
        thread.expect("the window needs a thread to search on");
        Self { questions, reports, serial: 0, monitor: Monitor::default(), needs_asking: true, asked_at: 0.0 }
    }

    pub fn ask(&mut self, question: Question, now: f64) {
        self.asked_at = now;
        std::mem::take(&mut self.monitor).cancel();
        self.serial += 1;
        _ = self.questions.send((self.serial, question, self.monitor.clone()));
    }

    /// What has come in about the latest question.
    pub fn reports(&self) -> impl Iterator<Item = Report> {
        self.reports.try_iter().filter(|(serial, _)| *serial == self.serial).map(|(_, report)| report)
    }

    /// The states examined so far, if the latest question was asked long enough ago to mention.
    pub fn slow_search(&self, now: f64) -> Option<u64> {
        (now - self.asked_at > PATIENCE).then(|| self.monitor.progress())
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
