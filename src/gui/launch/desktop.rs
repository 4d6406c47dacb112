//! Opens a desktop window.

use std::sync::OnceLock;

use super::window::{Launcher, Window};
use crate::platform;
use crate::scenario::Problem;

const NO_DISPLAY: &str = "there is no display, or its libraries are missing (see docs/install.md)";

/// Returns when the window is closed.
pub fn open(opened: Problem, launcher: Launcher) -> Result<(), String> {
    /// The window system can be started only once in a process, even if that fails.
    static FIRST_FAILURE: OnceLock<String> = OnceLock::new();
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    if cfg!(target_os = "linux") && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set) {
        return Err(NO_DISPLAY.to_owned());
    }
    run(opened, launcher).map_err(|cause| match FIRST_FAILURE.set(cause.clone()) {
        Err(_) if let Some(first) = FIRST_FAILURE.get().filter(|_| cause == NO_DISPLAY) => {
            format!(
                "the window system can't start again after a failure, so start a new process. The failure was: {first}"
            )
        }
        _ => cause,
    })
}

fn run(opened: Problem, launcher: Launcher) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png"))
        .map_err(|error| error.to_string())?;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("llp-tower")
        .with_icon(icon)
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([380.0, 480.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = Box::new(|context: &eframe::CreationContext| {
        if launcher == Launcher::Program {
            close_own_console();
        }
        Ok(Box::new(Window::new(context, opened)) as Box<dyn eframe::App>)
    });
    // The window system's own crates panic when one of its libraries is missing.
    platform::catch_panic(|| eframe::run_native("llp-tower", options, create))?.map_err(|error| match error {
        eframe::Error::WinitEventLoop(_) => NO_DISPLAY.to_owned(),
        error => error.to_string(),
    })
}

/// On Windows the program is marked as a console one, so that a terminal waits for its commands. A double click therefore gives
/// it a console, which closes when it is left. Started from a terminal, the program goes back to that terminal's.
fn close_own_console() {
    #[cfg(windows)]
    {
        _ = winsafe::FreeConsole();
        _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
    }
}
