//! Lets the program that has called us stop a search from the very thread that is searching.
//!
//! Python notices Ctrl-C only on its main thread, and only when asked. Handing each search to another thread would cost more
//! than most decisions do, so the searching thread asks instead.

use std::cell::Cell;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

/// Says whether to stop. It is called often, so it must be quick.
pub type Watcher = Box<dyn FnMut() -> bool>;

/// How often a thread that only waits should ask its watcher.
pub const WHILE_WAITING: Duration = Duration::from_millis(50);

thread_local! {
    static WATCHER: Cell<Option<Watcher>> = const { Cell::new(None) };
}

/// Puts a watcher back in place, even after a panic.
struct Restore(Option<Watcher>);

impl Drop for Restore {
    fn drop(&mut self) {
        WATCHER.set(self.0.take());
    }
}

/// Does `work`, in which every search on this thread asks `watcher` now and then.
pub fn watched<T>(watcher: Watcher, work: impl FnOnce() -> T) -> T {
    let _outer = Restore(WATCHER.replace(Some(watcher)));
    work()
}

/// What this thread's watcher says, if there is one.
pub fn ask_the_watcher() -> Option<bool> {
    let mut own = Restore(Some(WATCHER.take()?));
    own.0.as_mut().map(|watcher| watcher())
}

/// Does `work` that blocks its thread until other threads finish. If this thread has a watcher, it stays free to ask it.
pub(super) fn still_watching<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if ask_the_watcher().is_none() {
        return work();
    }
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let worker = scope.spawn(move || {
            let _running = running;
            work()
        });
        while finished.recv_timeout(WHILE_WAITING) == Err(RecvTimeoutError::Timeout) {
            ask_the_watcher();
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}
