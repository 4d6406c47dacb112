//! The desktop's side of the platform: threads, and files with paths.

use std::collections::TryReserveError;
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};

use rayon::ThreadPool;
use rayon::prelude::*;

use super::abilities::Abilities;
use super::exchange::{Delivery, Input};
use super::interruption::{WHILE_WAITING, ask_the_watcher};

pub use std::thread::sleep;

/// What this platform can do.
pub const HOST: Abilities = Abilities {
    has_a_disk: true,
    has_a_command_line: true,
    can_be_reloaded: false,
    can_refuse_to_copy: false,
    has_little_memory: false,
    deepest_recursion: 100_000,
    items_between_pauses: usize::MAX,
};

/// Starts background work.
pub fn spawn(work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    // The work is boxed, here and below, so that the code for threads is compiled once and not for each caller.
    let work: Box<dyn FnOnce() + Send> = Box::new(work);
    // The deciding lines are built by recursion, a call for each node of a line.
    std::thread::Builder::new().stack_size(32 << 20).spawn(work).map(drop)
}

/// Marks a place in a long loop where a page may suspend background work. No lock that other work takes may be held.
#[inline(always)]
pub fn pause_point() {}

/// Makes room for `more` items in a vector that may be very large.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize) -> Result<(), TryReserveError> {
    vector.try_reserve(more)
}

/// The result of `work`, or the words for its panic.
pub fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
        format!("an internal error: {}", text.unwrap_or("no details"))
    })
}

/// Does `work` that blocks its thread until other threads finish. If this thread has a watcher, it stays free to ask it.
fn still_watching<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    if ask_the_watcher().is_none() { work() } else { with_a_deep_stack(work) }
}

/// Does `work` on a thread with room for [`Abilities::deepest_recursion`]. This thread stays free to ask its watcher.
pub fn with_a_deep_stack<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    let mut outcome = None;
    watch_over(Box::new(|| outcome = Some(work())));
    outcome.expect("the work has ended without a panic")
}

fn watch_over(work: Box<dyn FnOnce() + Send + '_>) {
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        let worker = std::thread::Builder::new().stack_size(64 << 20).spawn_scoped(scope, move || {
            let _running = running;
            work()
        });
        let worker = worker.expect("the system can start a thread");
        while finished.recv_timeout(WHILE_WAITING) == Err(RecvTimeoutError::Timeout) {
            ask_the_watcher();
        }
        worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Does `work` on this process's pool, unless it is on a pool already. Rayon's global pool won't do: a forked child
/// inherits it without its threads, and would wait on it for ever.
fn on_shared_pool<T: Send>(work: impl FnOnce() -> T + Send) -> T {
    match rayon::current_thread_index().is_none().then(shared_pool).flatten() {
        Some(pool) => pool.install(work),
        None => work(),
    }
}

fn shared_pool() -> Option<&'static ThreadPool> {
    static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);
    let (mut known, process) = (POOL.lock().ok()?, std::process::id());
    if known.is_none_or(|(owner, _)| owner != process) {
        *known = Some((process, Box::leak(Box::new(rayon::ThreadPoolBuilder::new().build().ok()?))));
    }
    known.map(|(_, pool)| pool)
}

/// Does two things in parallel.
pub fn join<A: Send, B: Send>(one: impl FnOnce() -> A + Send, other: impl FnOnce() -> B + Send) -> (A, B) {
    still_watching(|| on_shared_pool(|| rayon::join(one, other)))
}

/// Maps `0..count` in parallel, and keeps the order.
pub fn map_on_shared_pool<T: Send>(count: usize, map: impl Fn(usize) -> T + Send + Sync) -> Vec<T> {
    still_watching(|| on_shared_pool(|| (0..count).into_par_iter().map(map).collect()))
}

/// How many jobs can run at once.
pub fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}

/// Maps long jobs in parallel, in no fixed order, on threads that other work never queues for.
pub fn map_on_own_pool<A: Send, B: Send, E: Send>(
    jobs: Vec<A>,
    map: impl Fn(A) -> Result<B, E> + Send + Sync,
) -> Result<Vec<B>, E> {
    match rayon::ThreadPoolBuilder::new().build() {
        Ok(pool) => still_watching(|| pool.install(|| jobs.into_iter().par_bridge().map(map).collect())),
        Err(_) => jobs.into_iter().map(map).collect(),
    }
}

/// Shows a file chooser, and returns the paths that were chosen, unless none were.
#[cfg(feature = "gui")]
pub fn choose(chooser: super::exchange::Chooser) -> Option<Vec<std::path::PathBuf>> {
    use super::exchange::Chooser;
    let dialog = rfd::FileDialog::new();
    match chooser {
        Chooser::Files(extensions) => dialog.add_filter("Models and scenarios", &extensions).pick_files(),
        Chooser::Destination(name) => dialog.set_file_name(name).save_file().map(|file| vec![file]),
        Chooser::Folder => dialog.pick_folder().map(|folder| vec![folder]),
    }
}

/// What a browser has handed over since the last call.
pub fn inputs() -> Vec<Input> {
    Vec::new()
}

/// Says what to call when a browser hands something over.
#[cfg(feature = "gui")]
pub fn on_input(_: impl Fn() + 'static) {}

/// The address at which the page is running.
pub fn address() -> Option<String> {
    None
}

/// Hands a file to the browser.
pub fn download(_name: &str, _content: &[u8]) -> io::Result<Delivery> {
    Err(io::ErrorKind::Unsupported.into())
}

/// Asks the browser to copy a text. It answers with an [`Input`]: the given news, or a failure.
pub fn copy(_text: &str, _news: &str) {}

/// Gives the browser the link that a reload should open. Returns whether there was room for it.
pub fn keep_for_a_reload(_link: &str) -> bool {
    false
}

/// Says whether the browser should ask before it leaves the page.
pub fn ask_before_leaving(_has_unsaved_work: bool) {}
