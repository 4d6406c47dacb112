//! Links that are being made: one to share, and on a page the one that a reload opens.

use crate::gui::background::job::Job;
use crate::gui::state::session::Session;
use crate::platform;
use crate::scenario::link;

/// How soon after a change the run is kept for a reload, in seconds.
const KEEPING_DELAY: f64 = 0.15;
/// Keeping a large run is slow, so the next time waits this many times as long as the last one took.
const KEEPING_REST: f64 = 4.0;

#[derive(Default)]
pub struct Links {
    /// Where the page is hosted, as the user of a desktop has typed it.
    pub address: String,
    pub sharing: Option<Job<String>>,
    keeping: Option<Job<()>>,
    /// When the run is next to be kept. It is `None` while the kept run is up to date.
    pub keep_at: Option<f64>,
    keeping_began: f64,
    keeping_took: f64,
    has_failed_to_keep: bool,
}

impl Links {
    /// Starts making the link to the tick on show.
    pub fn share(&mut self, context: &egui::Context, session: &Session, is_presenting: bool) {
        let mut session = session.clone();
        session.branch();
        self.sharing = Some(Job::start(context, move |_| {
            let mut problem = session.problem();
            problem.bookmark.is_presenting = is_presenting;
            link::to_share(&problem, session.history()).map_err(|cause| format!("No link was made: {cause}."))
        }));
    }

    pub fn note_a_change(&mut self, now: f64) {
        if platform::IS_A_PAGE {
            self.keep_at.get_or_insert(now + KEEPING_DELAY.max(KEEPING_REST * self.keeping_took));
        }
    }

    /// Keeps the run for a reload, if that is due. Returns a sentence the first time that it can't be kept.
    pub fn keep(
        &mut self,
        context: &egui::Context,
        session: &Session,
        is_presenting: bool,
        now: f64,
    ) -> Option<String> {
        if let Some(outcome) = Job::poll(&mut self.keeping) {
            self.keeping_took = (now - self.keeping_began).min(10.0);
            let had_failed = std::mem::replace(&mut self.has_failed_to_keep, outcome.is_err());
            if let (Err(cause), false) = (outcome, had_failed) {
                return Some(format!("A reload would lose this run, since {cause}. File ▸ Save the run keeps it."));
            }
        }
        if self.keeping.is_none() && self.keep_at.take_if(|at| *at <= now).is_some() {
            let session = session.clone();
            self.keeping_began = now;
            self.keeping = Some(Job::start(context, move |_| {
                let mut problem = session.problem();
                problem.bookmark.is_presenting = is_presenting;
                let is_kept = platform::keep_for_a_reload(&link::to_keep(&problem, session.history())?);
                is_kept.then_some(()).ok_or_else(|| "the browser will not store it".to_owned())
            }));
        }
        None
    }
}
