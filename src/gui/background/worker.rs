//! The background search. It answers the latest question, most urgent part first, and abandons any earlier one.

use std::sync::mpsc::{self, Receiver, Sender};

use super::job::NO_THREAD;
use super::queries::Answerer;
use super::question::Question;
use super::results::Report;
use crate::base::{Limits, Monitor};
use crate::platform;
use crate::supervisors::fork::Shared;

/// How many seconds a search may take before the window says that it is waiting.
const PATIENCE: f64 = 0.4;

pub struct Worker {
    context: egui::Context,
    queue: Shared<Queue>,
    reports: Receiver<Report>,
    monitor: Monitor,
    /// Whether the question has changed since it was last asked.
    needs_asking: bool,
    asked_at: f64,
}

/// What the window and the search share. The search runs only while there is a question, so that a page can be idle.
struct Queue {
    next: Option<Asked>,
    /// The answerer with its records, unless a search has taken it.
    idle: Option<Answerer>,
}

struct Asked {
    question: Question,
    monitor: Monitor,
    reports: Sender<Report>,
}

impl Worker {
    pub fn new(context: egui::Context) -> Self {
        let queue = Shared::new(Queue { next: None, idle: Some(Answerer::default()) });
        Self {
            context,
            queue,
            reports: mpsc::channel().1,
            monitor: Monitor::default(),
            needs_asking: true,
            asked_at: 0.0,
        }
    }

    pub fn needs_asking(&self) -> bool {
        self.needs_asking
    }

    /// Stops work on the latest question, and drops whatever has come in about it.
    pub fn abandon(&mut self) {
        std::mem::take(&mut self.monitor).cancel();
        (self.reports, self.needs_asking) = (mpsc::channel().1, true);
    }

    /// Any earlier question must have been abandoned.
    pub fn ask(&mut self, question: Question, now: f64) {
        (self.asked_at, self.needs_asking) = (now, false);
        let (sender, reports) = mpsc::channel();
        self.reports = reports;
        let mut queue = self.queue.lock();
        queue.next = Some(Asked { question, monitor: self.monitor.clone(), reports: sender.clone() });
        let Some(answerer) = queue.idle.take() else { return };
        let (shared, context) = (self.queue.clone(), self.context.clone());
        if platform::spawn(move || answer_all(answerer, &shared, &context)).is_err() {
            queue.idle = Some(Answerer::default());
            _ = sender.send(Report::Verdict(Box::new(Err(NO_THREAD.to_owned()))));
            _ = sender.send(Report::Done);
        }
    }

    /// What has come in about the latest question.
    pub fn reports(&self) -> impl Iterator<Item = Report> {
        self.reports.try_iter()
    }

    /// The states examined so far, if the latest question was asked long enough ago to mention.
    pub fn slow_search(&self, now: f64) -> Option<u64> {
        (now - self.asked_at > PATIENCE).then(|| self.monitor.progress())
    }
}

/// Answers questions until none is waiting, and then gives the answerer back.
fn answer_all(mut answerer: Answerer, shared: &Shared<Queue>, context: &egui::Context) {
    loop {
        let mut queue = shared.lock();
        let Some(Asked { question, monitor, reports }) = queue.next.take() else {
            queue.idle = Some(answerer);
            return;
        };
        drop(queue);
        let send = |report| {
            if monitor.check().is_ok() && reports.send(report).is_ok() {
                context.request_repaint();
            }
        };
        let limits = Limits::default().with_monitor(monitor.clone());
        if let Err(cause) = platform::catch_panic(|| answerer.answer(&question, &limits, &send)) {
            answerer = Answerer::default();
            send(Report::Verdict(Box::new(Err(cause))));
        }
        send(Report::Done);
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}
