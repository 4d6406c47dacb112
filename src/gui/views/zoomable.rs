//! A picture that can be enlarged and then dragged about. It is laid out again at each size, so labels gain room.

use egui::containers::scroll_area::ScrollSource;
use egui::{Key, Modifiers, Rect, ScrollArea, Sense, Ui, Vec2, vec2};

use super::widgets;
use crate::gui::draw::theme::Palette;

const ZOOMS: std::ops::RangeInclusive<f32> = 1.0..=8.0;
const ZOOM_STEP: f32 = 1.25;
const PAN_STEP: f32 = 80.0;

/// Fills the room that is left with `contents`, which are given the size to draw at and the part that is in sight. They
/// may take more room than that. Returns a new zoom, if the user asks for one.
pub fn zoomable_ui(name: &str, zoom: f32, ui: &mut Ui, contents: impl FnOnce(Vec2, Rect, &mut Ui)) -> Option<f32> {
    let (pane, response) = ui.allocate_exact_size(ui.available_size().max(Vec2::splat(60.0)), Sense::hover());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Canvas, true, name));
    ui.painter().rect_filled(pane, 8.0, Palette::of(ui).screen);
    let mut inner = ui.new_child(egui::UiBuilder::new().id_salt(name).max_rect(pane));
    inner.shrink_clip_rect(pane);
    inner.spacing_mut().scroll = egui::style::ScrollStyle::thin();
    inner.spacing_mut().scroll.floating_allocated_width = 0.0;
    let area = ScrollArea::both().auto_shrink(false).min_scrolled_height(0.0).scroll_source(ScrollSource::ALL);
    let offset_id = inner.scope_id().with("offset");
    let area = ui.data_mut(|data| data.remove_temp(offset_id)).into_iter().fold(area, ScrollArea::scroll_offset);
    let mut scrolled_by = Vec2::ZERO;
    area.show_viewport(&mut inner, |ui, in_sight| {
        scrolled_by = in_sight.min.to_vec2();
        contents((pane.size() * zoom).floor(), in_sight, ui)
    });

    let pointer = ui.pointer_hover_pos().filter(|_| ui.rect_contains_pointer(pane));
    let (mut factor, pan) = keys(ui);
    factor *= pointer.map_or(1.0, |_| ui.input(|input| input.zoom_delta()));
    let mut wanted = (zoom * factor).clamp(*ZOOMS.start(), *ZOOMS.end());
    let corner =
        egui::UiBuilder::new().max_rect(pane.shrink(8.0)).layout(egui::Layout::right_to_left(egui::Align::Max));
    let mut corner = ui.new_child(corner);
    let buttons = [
        ("+", "Zoom in (+)", zoom * ZOOM_STEP),
        ("−", "Zoom out (−)", zoom / ZOOM_STEP),
        ("Fit", "Fit the picture (F)", 1.0),
    ];
    let offered =
        buttons.into_iter().filter(|&(.., other)| if other > zoom { zoom < *ZOOMS.end() } else { zoom > 1.0 });
    for (symbol, name, other) in offered.filter(|_| zoom > 1.0 || pointer.is_some()) {
        if widgets::symbol_button(&mut corner, true, symbol, name) {
            wanted = other.clamp(*ZOOMS.start(), *ZOOMS.end());
        }
    }
    if wanted != zoom || pan != Vec2::ZERO {
        // What is under the pointer stays there, unless the pointer is on a button.
        let anchor = pointer.filter(|_| factor != 1.0).unwrap_or(pane.center()) - pane.min;
        let offset = ((scrolled_by + anchor) * wanted / zoom - anchor + pan).max(Vec2::ZERO);
        ui.data_mut(|data| data.insert_temp(offset_id, offset));
        ui.ctx().request_repaint();
    }
    (wanted != zoom).then_some(wanted)
}

/// The factor by which the keys of this frame zoom, and how far they pan.
fn keys(ui: &Ui) -> (f32, Vec2) {
    if ui.ctx().text_edit_focused() || ui.memory(|memory| memory.top_modal_layer().is_some()) {
        return (1.0, Vec2::ZERO);
    }
    ui.input(|input| {
        let count = |key| if input.modifiers.command { 0 } else { input.num_presses(key) as i32 };
        let shifted = |key| if input.modifiers.matches_exact(Modifiers::SHIFT) { count(key) as f32 } else { 0.0 };
        let pan =
            vec2(shifted(Key::ArrowRight) - shifted(Key::ArrowLeft), shifted(Key::ArrowDown) - shifted(Key::ArrowUp));
        (ZOOM_STEP.powi(count(Key::Plus) + count(Key::Equals) - count(Key::Minus)), pan * PAN_STEP)
    })
}
