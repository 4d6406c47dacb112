//! Draws in the canvas of `web/index.html`.

use eframe::web_sys::HtmlCanvasElement;
use wasm_bindgen::prelude::wasm_bindgen;

use super::window::{Launcher, Window};
use crate::scenario::Problem;

#[wasm_bindgen(raw_module = "./status.js")]
extern "C" {
    fn canvas() -> HtmlCanvasElement;
    fn showApp();
    fn showFailureToStart(cause: &str);
    fn showInternalError(cause: &str);
}

/// Returns at once. The browser then calls for each frame.
pub fn open(opened: Problem, _: Launcher) -> Result<(), String> {
    std::panic::set_hook(Box::new(|panic| showInternalError(&panic.to_string())));
    wasm_bindgen_futures::spawn_local(async {
        let create = Box::new(|context: &eframe::CreationContext| {
            Ok(Box::new(Window::new(context, opened)) as Box<dyn eframe::App>)
        });
        match eframe::WebRunner::new().start(canvas(), eframe::WebOptions::default(), create).await {
            Ok(()) => showApp(),
            Err(cause) => showFailureToStart(&cause.as_string().unwrap_or_else(|| format!("{cause:?}"))),
        }
    });
    Ok(())
}
