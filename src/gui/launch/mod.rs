//! Starts the window: as one of the desktop's, or in a web page's canvas.

#[cfg_attr(target_family = "wasm", path = "page.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "desktop.rs")]
mod host;
#[cfg_attr(target_family = "wasm", path = "recovery_in_browser.rs")]
#[cfg_attr(not(target_family = "wasm"), path = "recovery_files.rs")]
mod recovery;
mod window;

pub use host::open;
pub use window::Launcher;
