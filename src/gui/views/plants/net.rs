//! The pane for a Petri net.

use std::sync::Arc;

use egui::emath::TSTransform;
use egui::{Sense, Ui, vec2};

use super::plant_view::PlantView;
use super::{events, predicates};
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::gui::draw::net::{self, Sketch, Standing};
use crate::gui::draw::page::{self, Page};
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;
use crate::gui::views::widgets;
use crate::gui::views::zoomable::zoomable_ui;
use crate::plants::petri::{Net, Tokens};
use crate::plants::world::{Domain, OwnState};
use crate::scenario::document::Description;

impl PlantView for Net {
    const EDITS_CONTROL: bool = true;

    fn pane_ui(&self, shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
        events::events_ui(shown, "", ui, out);
        let palette = Palette::of(ui);
        let sketch = kept_sketch(self, ui);
        let (tokens, standings) = on_show(self, shown);
        let zoom = zoomable_ui("The net", shown.view.plant_zoom, ui, |room, in_sight, ui| {
            let size = sketch.size(room / shown.view.plant_zoom) * shown.view.plant_zoom;
            let (rect, response) = ui.allocate_exact_size(size, Sense::hover());
            response.widget_info(|| {
                egui::WidgetInfo::labeled(egui::Role::Image, true, format!("Net: {}", self.state_name(tokens)))
            });
            let figure = sketch.figure(&self.structure, &counts(self, tokens), &standings, size, in_sight, palette);
            figure.paint(ui.painter(), TSTransform::from_translation(rect.min.to_vec2()));
            // A place whose name has no room still tells it to the pointer.
            for (index, place) in self.structure.places.iter().enumerate() {
                let spot = sketch.place_rect(index, size).translate(rect.min.to_vec2());
                if ui.is_rect_visible(spot) {
                    let name = format!("{}: {}", place.name, counted(self.count(tokens, index), "token"));
                    ui.interact(spot, ui.scope_id().with(index), Sense::hover()).on_hover_text(name);
                }
            }
            for (event, &standing) in self.alphabet().events().zip(&standings) {
                let spot = sketch.transition_rect(&self.structure, event.index(), size).translate(rect.min.to_vec2());
                if !ui.is_rect_visible(spot) {
                    continue;
                }
                let name = format!("Transition {}", self.title(event));
                let response = widgets::hotspot(ui, spot, event, &name).on_hover_text(&name);
                match standing {
                    Standing::Enabled | Standing::Disabled => {
                        out.extend(widgets::move_messages(shown, &response, event))
                    }
                    Standing::Inactive | Standing::Dead | Standing::Uncontrollable if response.clicked() => {
                        out.push(Message::Fire(event))
                    }
                    Standing::Active if response.clicked() && shown.session.hides_the_verdicts() => {
                        out.push(Message::Fire(event))
                    }
                    _ => {}
                }
            }
        });
        out.extend(zoom.map(Message::PlantZoom));
    }

    fn print(&self, shown: &ViewContext, page: &mut Page, bottom: f32) {
        let sketch = Sketch::of(&self.structure);
        let (tokens, standings) = on_show(self, shown);
        let size = sketch.size(vec2(page::WIDTH, 480.0)).min(vec2(page::WIDTH, bottom - 40.0));
        page.add(sketch.figure(
            &self.structure,
            &counts(self, tokens),
            &standings,
            size,
            egui::Rect::EVERYTHING,
            page.palette,
        ));
        page.add_key(&net::key());
    }

    fn editor_ui(&self, written: &Description, ui: &mut Ui, out: &mut Outbox) {
        if let Some(predicate) = self.likely_final_marking()
            && ui.button(format!("Mark the end of the workflow: {predicate}")).clicked()
        {
            out.push(predicates::edit(vec![predicate.into()], self.model().data.forbidden));
        }
        predicates::predicates_ui(written, "it is the initial marking", ui, out);
    }

    fn numbered_event(&self, _: usize) -> Option<Event> {
        None
    }
}

/// The net's layout, which is kept because working it out is too slow for every frame.
fn kept_sketch(net: &Net, ui: &Ui) -> Arc<Sketch> {
    ui.data_mut(|data| {
        let kept = data.get_temp_mut_or_default::<Option<(_, Arc<Sketch>)>>(egui::Id::unique("sketch"));
        kept.take_if(|(revision, _)| *revision != net.revision());
        kept.get_or_insert_with(|| (net.revision(), Arc::new(Sketch::of(&net.structure)))).1.clone()
    })
}

/// The marking to draw, which is the future under the pointer or else the present, and how each transition stands in
/// it.
fn on_show<'a>(net: &Net, shown: &ViewContext<'a>) -> (&'a Tokens, Vec<Standing>) {
    let situation = if let Hover::Future(future, _) = &shown.view.hover { future } else { shown.situation() };
    let (tokens, mut standings) =
        (Tokens::of(situation.state()), vec![Standing::Inactive; net.alphabet().events().len()]);
    shown.dead_events().iter().for_each(|event| standings[event.index()] = Standing::Dead);
    let verdict = shown.results.verdict_on(situation);
    net.successors(tokens, |event, _| {
        standings[event.index()] = match verdict.map(|verdict| verdict.outlook.enables(event)) {
            None => Standing::Active,
            Some(_) if !net.alphabet().is_controllable(event) => Standing::Uncontrollable,
            Some(true) => Standing::Enabled,
            Some(false) => Standing::Disabled,
        };
    });
    (tokens, standings)
}

/// The tokens of every place.
fn counts(net: &Net, tokens: &Tokens) -> Vec<u32> {
    (0..net.structure.places.len()).map(|place| net.count(tokens, place)).collect()
}
