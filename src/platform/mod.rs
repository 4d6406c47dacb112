//! All that differs between a desktop program and a web page: background work, files and the clock.
//!
//! A desktop has threads. A page has one thread, so there background work is suspended at a [`pause_point`] whenever
//! it has run for a few milliseconds (`web/tasks.js`). Both files offer the same functions.

mod abilities;
mod exchange;
#[cfg_attr(all(target_family = "wasm", feature = "gui"), path = "page.rs")]
#[cfg_attr(not(all(target_family = "wasm", feature = "gui")), path = "desktop.rs")]
mod host;

pub mod interruption;
pub mod signals;

pub use exchange::{Chooser, Delivery, Input};
pub use host::{
    HOST, address, ask_before_leaving, catch_panic, copy, cores, download, inputs, join, keep_for_a_reload,
    map_on_own_pool, map_on_shared_pool, pause_point, reserve, sleep, spawn, with_a_deep_stack,
};
#[cfg(feature = "gui")]
pub use host::{choose, on_input};
pub use web_time::Instant;
