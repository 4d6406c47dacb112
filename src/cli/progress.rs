//! A progress bar on standard error, when that is a terminal.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::base::Monitor;

/// Shows `monitor` while `work` runs: out of `total` steps if that is known, and otherwise as states.
pub fn showing<T>(monitor: &Monitor, total: Option<u64>, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (bar, template) = match total {
        Some(total) => (ProgressBar::new(total), "{wide_bar} {pos}/{len} {elapsed}"),
        None => (ProgressBar::no_length(), "{spinner} {human_pos} states {elapsed}"),
    };
    bar.set_style(ProgressStyle::with_template(template).expect("the templates above are valid"));
    let (running, finished) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || {
            while finished.recv_timeout(Duration::from_millis(100)) == Err(RecvTimeoutError::Timeout) {
                bar.set_position(monitor.progress());
                bar.tick();
            }
            bar.finish_and_clear();
        });
        let _running = running;
        work()
    })
}
