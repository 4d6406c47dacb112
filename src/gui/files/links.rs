//! Links that are being made: one to share, the one that a page's reload opens, and the one that brings an unsaved
//! drawing back after a crash.

use crate::gui::background::job::Job;
use crate::gui::state::session::Session;
use crate::platform::{self, HOST};
use crate::scenario::{Bookmark, link};

/// How soon after a change the run is kept, in seconds.
const KEEPING_DELAY: f64 = 0.15;
/// Keeping a large run is slow, so the next time waits this many times as long as the last one took.
const KEEPING_REST: f64 = 4.0;

#[derive(Default)]
pub struct Links {
    /// Where the page is hosted, as the user of a desktop has typed it.
    pub address: String,
    pub sharing: Option<Job<String>>,
    /// The job that keeps the run. It gives the link, if the run has an unsaved drawing.
    keeping: Option<Job<Option<String>>>,
    /// When the run is next to be kept. It is `None` while the kept run is up to date.
    pub keep_at: Option<f64>,
    keeping_began: f64,
    keeping_took: f64,
    has_failed_to_keep: bool,
    /// The link to a drawing that an earlier launch left unsaved, until the user has been asked about it.
    pub recovered: Option<String>,
    /// Whether that drawing is being brought back. Its copy stays until this launch has stored its own.
    pub is_recovering: bool,
    /// Whether that drawing's copy is to be deleted.
    pub is_done_with_the_recovered: bool,
    /// What is to be stored for the next launch: a link to the unsaved drawing, or an empty text once there is none.
    pub to_store: Option<String>,
    /// Whether the stored drawing is this launch's own, and so is to be forgotten when it is saved.
    has_stored: bool,
}

impl Links {
    /// Starts making the link to the tick on show.
    pub fn share(&mut self, context: &egui::Context, session: &Session, is_presenting: bool) {
        let mut session = session.clone();
        // A question is handed out as it was posed, and a game as far as it has been played.
        if let Some(exercise) = session.exercise.as_ref().filter(|own| !own.kind.is_a_game() || !own.is_open()) {
            session.pose(exercise.afresh());
        }
        session.branch();
        self.sharing = Some(Job::start(context, move |_| {
            let mut problem = session.bookmarked();
            problem.bookmark.is_presenting = is_presenting;
            link::to_share(&problem, session.history()).map_err(|cause| format!("No link was made: {cause}."))
        }));
    }

    /// Takes note of any change to the run, which a page keeps for a reload.
    pub fn note_a_change(&mut self, now: f64) {
        if HOST.can_be_reloaded {
            self.note_an_edit(now);
        }
    }

    /// Takes note of a change to the drawing, or to whether it is saved. Every platform keeps that.
    pub fn note_an_edit(&mut self, now: f64) {
        self.keep_at.get_or_insert(now + KEEPING_DELAY.max(KEEPING_REST * self.keeping_took));
    }

    /// Whether the stored drawing is this launch's own, and has been saved or given up since.
    pub fn is_outdated_by(&self, session: &Session) -> bool {
        self.has_stored && !session.has_unsaved_work()
    }

    /// The link to the drawing that an earlier launch left, which the user wants back.
    pub fn recover(&mut self) -> Option<String> {
        self.is_recovering = true;
        self.recovered.take()
    }

    pub fn discard_recovered(&mut self) {
        (self.recovered, self.is_done_with_the_recovered) = (None, true);
    }

    /// Gives up this launch's own stored drawing.
    pub fn discard_own(&mut self) {
        (self.keeping, self.keep_at, self.to_store) = (None, None, Some(String::new()));
    }

    /// Keeps the run, if that is due, to open with the view in `bookmark`. Returns a sentence the first time that it
    /// can't be kept.
    pub fn keep(&mut self, context: &egui::Context, session: &Session, view: Bookmark, now: f64) -> Option<String> {
        if let Some(outcome) = Job::poll(&mut self.keeping) {
            self.keeping_took = (now - self.keeping_began).min(10.0);
            let had_failed = std::mem::replace(&mut self.has_failed_to_keep, outcome.is_err());
            match outcome {
                Ok(drawing) if std::mem::replace(&mut self.has_stored, drawing.is_some()) || drawing.is_some() => {
                    self.is_done_with_the_recovered |= drawing.is_some() && std::mem::take(&mut self.is_recovering);
                    self.to_store = Some(drawing.unwrap_or_default());
                }
                Err(cause) if !had_failed => {
                    return Some(format!(
                        "A reload or a crash would lose this run, since {cause}. More ▸ Save the run keeps it."
                    ));
                }
                _ => {}
            }
        }
        if self.keeping.is_none() && self.keep_at.take_if(|at| *at <= now).is_some() {
            let session = session.clone();
            self.keeping_began = now;
            self.keeping = Some(Job::start(context, move |_| kept(&session, view)));
        }
        None
    }
}

/// Keeps the run for a reload, on a page. Returns its link if it has an unsaved drawing.
fn kept(session: &Session, view: Bookmark) -> Result<Option<String>, String> {
    let is_unsaved = session.has_unsaved_work();
    if !is_unsaved && !HOST.can_be_reloaded {
        return Ok(None);
    }
    let mut problem = session.bookmarked();
    let Bookmark { is_presenting, is_editing, .. } = view;
    problem.bookmark = Bookmark { is_unsaved, is_presenting, is_editing, ..problem.bookmark };
    let link = link::to_keep(&problem, session.history())?;
    if HOST.can_be_reloaded && !platform::keep_for_a_reload(&link) {
        return Err("the browser will not store it".to_owned());
    }
    Ok(is_unsaved.then_some(link))
}
