//! Ctrl-C at a terminal, for a command that has something to write before it stops.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// A flag that the first request to stop raises, from now on. A second request ends the process as usual.
pub fn catch_the_first() -> Arc<AtomicBool> {
    let is_raised = Arc::new(AtomicBool::new(false));
    #[cfg(not(target_family = "wasm"))]
    for signal in [signal_hook::consts::SIGINT, signal_hook::consts::SIGTERM] {
        // If the system refuses, the signal ends the process at once, which loses only what is not yet written.
        _ = signal_hook::flag::register_conditional_default(signal, is_raised.clone())
            .and_then(|_| signal_hook::flag::register(signal, is_raised.clone()));
    }
    is_raised
}
