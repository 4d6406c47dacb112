//! A page's copies of unsaved drawings, which `web/drawings.js` keeps. `recovery_files.rs` says what each method is for.

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(raw_module = "./drawings.js")]
extern "C" {
    fn drawingLeftBehind() -> Option<String>;
    fn deleteDrawingLeftBehind();
    fn storeDrawing(link: &str) -> bool;
}

pub struct Recovery;

impl Recovery {
    pub fn of_this_user() -> Self {
        Self
    }

    pub fn left_behind(&mut self) -> Option<String> {
        drawingLeftBehind()
    }

    pub fn delete_the_one_left_behind(&mut self) {
        deleteDrawingLeftBehind();
    }

    pub fn store(&mut self, link: &str) -> bool {
        storeDrawing(link)
    }
}
