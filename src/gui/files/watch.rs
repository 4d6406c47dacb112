//! Notices when an open file changes on disk, without waking the drawing thread until one does.

use std::path::PathBuf;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(250);

/// Watches files for changes on disk. Dropping it stops the watching.
pub struct Watch {
    changes: Receiver<()>,
    _keeps_it_going: Sender<()>,
}

type Stamps = Vec<Option<(SystemTime, u64)>>;

fn stamps(files: &[PathBuf]) -> Stamps {
    let stamp = |file: &PathBuf| file.metadata().ok().and_then(|found| Some((found.modified().ok()?, found.len())));
    files.iter().map(stamp).collect()
}

impl Watch {
    pub fn start(context: &egui::Context, files: Vec<PathBuf>) -> Self {
        let (changed, changes) = mpsc::channel();
        let (keeps_it_going, dropped) = mpsc::channel::<()>();
        let (context, mut reported) = (context.clone(), stamps(&files));
        _ = crate::platform::spawn(move || {
            let mut last_seen = reported.clone();
            while dropped.recv_timeout(INTERVAL) == Err(RecvTimeoutError::Timeout) {
                // A file that is still being written is left until it has stood for one interval.
                let has_stood = std::mem::replace(&mut last_seen, stamps(&files)) == last_seen;
                if has_stood && last_seen != reported && changed.send(()).is_ok() {
                    reported.clone_from(&last_seen);
                    context.request_repaint();
                }
            }
        });
        Self { changes, _keeps_it_going: keeps_it_going }
    }

    pub fn has_seen_a_change(&self) -> bool {
        self.changes.try_iter().count() > 0
    }
}
