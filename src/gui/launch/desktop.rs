//! Opens a desktop window.

use super::window::Window;
use crate::platform;
use crate::scenario::Problem;

/// Returns when the window is closed.
pub fn open(opened: Problem) -> Result<(), String> {
    let icon = eframe::icon_data::from_png_bytes(include_bytes!("../../../assets/icon.png"))
        .map_err(|error| error.to_string())?;
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("llp-tower")
        .with_icon(icon)
        .with_inner_size([1440.0, 900.0])
        .with_min_inner_size([380.0, 480.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let create = Box::new(|context: &eframe::CreationContext| {
        #[cfg(windows)]
        close_own_console();
        Ok(Box::new(Window::new(context, opened)) as Box<dyn eframe::App>)
    });
    // The window system's own crates panic when one of its libraries is missing.
    platform::catch_panic(|| eframe::run_native("llp-tower", options, create))?.map_err(|error| match error {
        eframe::Error::WinitEventLoop(_) => {
            "there is no display, or its libraries are missing (see docs/install.md)".to_owned()
        }
        error => error.to_string(),
    })
}

/// The program is marked as a console one, so that a terminal waits for its commands. A double click therefore gives
/// it a console, which closes when it is left. Started from a terminal, the program goes back to that terminal's.
#[cfg(windows)]
fn close_own_console() {
    _ = winsafe::FreeConsole();
    _ = winsafe::AttachConsole(winsafe::PidParent::Parent);
}
