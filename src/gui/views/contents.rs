//! The three lists of what is built in to be read: the course, the paper's items and the gallery.

use egui::{Button, RichText, Ui, vec2};

use super::widgets;
use crate::base::text::counted;
use crate::gui::draw::theme::Palette;
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::progress::Progress;
use crate::scenario::Request;
use crate::scenario::bundled::{self, Entry};
use crate::scenario::catalogue::Shelf;

/// A scenario's button, which is at most `width` wide, with `about` beside it.
fn row_ui(title: &str, width: f32, entry: &'static Entry, about: impl FnOnce(&mut Ui), ui: &mut Ui, out: &mut Outbox) {
    ui.horizontal_top(|ui| {
        let width = widgets::at_most(2.0 * width, ui) / 2.0;
        let button = ui.allocate_ui(vec2(width, 23.0), |ui| {
            ui.add(Button::new((title, egui::Atom::grow())).wrap().min_size(vec2(width, 23.0)))
        });
        let button = button.inner;
        if button.on_hover_text(entry.name).clicked() {
            out.extend([Message::Dialog(None), Message::OpenBundled(entry.name)]);
        }
        ui.vertical(|ui| {
            ui.add_space(2.0);
            about(ui);
        });
    });
}

pub fn course_ui(progress: &Progress, ui: &mut Ui, out: &mut Outbox) {
    let pages: usize = bundled::on_shelf(Shelf::Course).map(|entry| entry.pages.len()).sum();
    ui.heading("The course");
    widgets::note(
        ui,
        format!("{}, to take in order. The questions are for practice, and nothing is marked.", counted(pages, "page")),
    );
    widgets::as_tall_as_fits(ui, 180.0).show(ui, |ui| {
        for (number, entry) in (1..).zip(bundled::on_shelf(Shelf::Course)) {
            let asking = Vec::from_iter((0..entry.pages.len()).filter(|&index| entry.pages[index].ask.is_some()));
            let (solved, palette) =
                (asking.iter().filter(|&&index| progress.has(&entry.title, index)).count(), Palette::of(ui));
            let score = match asking.len() {
                0 => RichText::new(""),
                all if all == solved => RichText::new(format!("\n✓ {solved} of {all} solved.")).color(palette.good),
                all => RichText::new(format!("\n{solved} of {all} solved.")).color(palette.text),
            };
            let about = |ui: &mut Ui| widgets::paragraph(ui, [RichText::new(&entry.about).weak(), score]);
            row_ui(&format!("{number}. {}", entry.title), 320.0, entry, about, ui, out);
            ui.add_space(4.0);
        }
    });
}

/// The pages about the paper, whose titles begin with the kind and the number of their item.
pub fn paper_ui(ui: &mut Ui, out: &mut Outbox) {
    const KINDS: [&str; 7] = ["Figure", "Example", "Algorithm", "Theorem", "Lemma", "Definition", "Table"];
    ui.heading("The paper");
    widgets::note(ui, "Each numbered item of Moulton, Marasco and Rudie’s tutorial (arXiv:2006.06514), live.");
    widgets::as_tall_as_fits(ui, 180.0).show(ui, |ui| {
        for kind in KINDS {
            let items = bundled::items_of_the_paper(kind);
            widgets::heading(ui, &format!("{kind}{}", if items.len() > 1 { "s" } else { "" }));
            ui.horizontal_wrapped(|ui| {
                for (title, link) in items {
                    if ui.add(Button::new(title).wrap_mode(egui::TextWrapMode::Extend)).on_hover_text(&link).clicked() {
                        out.extend([Message::Dialog(None), Message::Open(Box::new(Request::named(link)))]);
                    }
                }
            });
        }
    });
}

/// The stops of the paper's survey.
pub fn gallery_ui(ui: &mut Ui, out: &mut Outbox) {
    ui.heading("Gallery");
    widgets::as_tall_as_fits(ui, 150.0).show(ui, |ui| {
        for entries in bundled::groups(Shelf::Gallery) {
            widgets::heading(ui, entries[0].group.title);
            entries
                .iter()
                .for_each(|entry| row_ui(&entry.title, 280.0, entry, |ui| widgets::note(ui, &entry.about), ui, out));
        }
    });
}
