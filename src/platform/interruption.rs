//! Lets the program that has called us stop a search from the very thread that is searching.
//!
//! Python notices Ctrl-C only on its main thread, and only when asked. Handing each search to another thread would cost more
//! than most decisions do, so the searching thread asks instead.

use std::cell::Cell;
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
