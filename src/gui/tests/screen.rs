//! What the screen looks like: how much room things have, how large the text is, and that nothing covers anything.

use egui::accesskit::Role;
use egui::{Key, Rect, Shape, Vec2, vec2};
use egui_kittest::kittest::{NodeT, Queryable};

use super::driver::{TOP_LEFT, Window};
use crate::gui::state::message::Message;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::view_state::Hover;
use crate::scenario::bundled::INDEX;

/// A piece of text as it has been painted.
#[derive(Debug)]
pub struct Painted {
    pub words: String,
    /// The box round the part of its ink that is in sight.
    rect: Rect,
    /// The size of its smallest letters, in points.
    size: f32,
    is_cut_at_a_side: bool,
}

impl Window {
    fn resize(&mut self, size: Vec2) -> &mut Self {
        self.0.set_size(size);
        self.send(Message::Preferences(Preferences { has_motion: false, ..self.app().preferences }))
    }

    pub fn texts(&self) -> Vec<Painted> {
        let mut open = Vec::from_iter(self.0.output().shapes.iter().map(|clipped| (&clipped.shape, clipped.clip_rect)));
        let mut texts = Vec::new();
        while let Some((shape, clip)) = open.pop() {
            match shape {
                Shape::Vec(shapes) => open.extend(shapes.iter().map(|shape| (shape, clip))),
                Shape::Text(text) => texts.extend(text.galley.rows.iter().map(|row| {
                    let ink = row.visuals.mesh_bounds.translate(text.pos.to_vec2() + row.pos.to_vec2());
                    let size = text
                        .galley
                        .job
                        .sections
                        .iter()
                        .map(|section| section.format.font_id.size)
                        .fold(f32::MAX, f32::min);
                    let is_cut_at_a_side = ink.left() < clip.left() - 1.0 || ink.right() > clip.right() + 1.0;
                    Painted { words: row.text(), rect: ink.intersect(clip), size, is_cut_at_a_side }
                })),
                _ => {}
            }
        }
        texts.retain(|text| text.rect.is_positive());
        texts
    }

    fn paints(&self, words: &str) -> bool {
        self.texts().iter().any(|text| text.words.contains(words))
    }

    /// Each pair of texts that overlap.
    fn overlaps(&self) -> Vec<(String, String)> {
        let texts = self.texts();
        let pairs = (0..texts.len()).flat_map(|one| (0..one).map(move |other| (one, other)));
        let overlapping =
            pairs.filter(|&(one, other)| texts[one].rect.shrink(1.0).intersects(texts[other].rect.shrink(1.0)));
        overlapping.map(|(one, other)| (texts[one].words.clone(), texts[other].words.clone())).collect()
    }

    fn rects_of(&self, beginning: &str) -> Vec<Rect> {
        let begins =
            |node: &egui_kittest::Node| node.accesskit_node().label().is_some_and(|label| label.starts_with(beginning));
        self.0.query_all_by_role(Role::Button).filter(begins).map(|node| node.rect()).collect()
    }
}

#[test]
fn the_opening_screen_is_mostly_airspace_and_has_twelve_controls_at_most() {
    let window = Window::on(crate::scenario::catalogue::DEFAULT);
    let scope = window.0.get_by_label("The airspace").rect();
    assert!(scope.area() >= 0.35 * 1440.0 * 900.0, "{scope:?}");
    let trees = Vec::from_iter(
        window.0.get_all_by_label_contains("tree at N").map(|node| node.rect().expand2(vec2(0.0, 46.0))),
    );
    let strips = [window.rects_of("Strip of"), window.rects_of("Verdict on")].concat();
    let pictures = [vec![scope], trees, strips].concat();
    let controls = [Role::Button, Role::Slider, Role::CheckBox, Role::SpinButton]
        .map(|role| Vec::from_iter(window.0.query_all_by_role(role)));
    let outside =
        controls.iter().flatten().filter(|node| !pictures.iter().any(|picture| picture.contains(node.rect().center())));
    let names = Vec::from_iter(outside.map(|node| node.accesskit_node().label().unwrap_or_default()));
    assert!((8..=12).contains(&names.len()), "{names:?}");
    assert!(["_", "--", "vlp"].iter().all(|jargon| !window.paints(jargon)));
}

#[test]
fn over_seeded_runs_no_label_on_the_scope_covers_another_or_an_aircraft() {
    let sizes = [vec2(1440.0, 900.0), vec2(1280.0, 720.0), vec2(390.0, 844.0)];
    let mut tags_seen = 0;
    for (seed, (name, size)) in (0..)
        .zip(["busy", "original", "holding", "metroplex"].into_iter().flat_map(|name| sizes.map(|size| (name, size))))
    {
        let mut window = Window::on(&format!("#{name}?window=3&arrivals=0.4&seed={seed}"));
        window.resize(size);
        for tick in 0..40 {
            window.app_mut().apply(Message::Step);
            window.until("the reasons came", |window| {
                window.0.step();
                window.app().playback.steps_owed == 0 && window.app().results.reasons.fresh().is_some()
            });
            window.0.step();
            let context = format!("{name} in {size:?}, tick {tick}");
            assert_eq!(window.overlaps(), [], "{context}");
            let (aircraft, tags) = (window.rects_of("Aircraft "), window.rects_of("Tag of"));
            assert_eq!(tags.len(), window.app().session.situation().identities.aircraft().aircraft.len(), "{context}");
            for (index, tag) in tags.iter().enumerate() {
                assert!(!tags[..index].iter().chain(&aircraft).any(|other| other.intersects(*tag)), "{context}");
                let straddles = |text: &Painted| text.rect.intersects(tag.shrink(0.5)) && !tag.contains_rect(text.rect);
                assert!(!window.texts().iter().any(straddles), "{context}");
            }
            tags_seen += tags.len();
        }
    }
    assert!(tags_seen > 1000, "{tags_seen}");
}

#[test]
fn both_trees_have_words_on_every_first_move_at_every_window() {
    let mut window = Window::on("modified");
    window.resize(vec2(1280.0, 720.0)).paste(TOP_LEFT);
    for n in [1, 2, 3, 4, 5, 8, 12, 29, 64] {
        window.slide_to(n.into());
        assert_eq!(window.overlaps(), [], "N = {n}");
        for tree in window.0.get_all_by_label_contains("tree at N").map(|node| node.rect()) {
            for words in ["A1 to NE", "D2 to NW"] {
                assert!(
                    window.texts().iter().any(|text| tree.contains_rect(text.rect) && text.words.contains(words)),
                    "{words} at N = {n}"
                );
            }
        }
    }
}

#[test]
fn the_danger_is_shown_where_the_rule_breaks() {
    let mut window = Window::on("modified");
    window.resize(vec2(1440.0, 900.0)).slide_to(3.0).paste(TOP_LEFT);
    assert!(window.paints("collision") && window.paints("in 4 events") && window.paints("past the horizon"));
    window.slide_to(4.0).click_containing("Aircraft A1");
    assert!(!window.paints("collision"), "A1 is not held");
    window.click_containing("Aircraft D2");
    assert!(
        window.paints("in 4 events")
            && window.paints("held")
            && !window.paints("past the horizon")
            && !window.paints("ALERT")
    );
    window.paste(&format!("{TOP_LEFT} nu ~rho1"));
    assert!(
        window.paints("ALERT")
            && window.paints("in 2 events")
            && window.paints("may wait 1")
            && !window.paints("COLLISION")
    );
    window.click("Step").click("Step");
    assert!(window.paints("COLLISION"));
}

#[test]
fn a_strip_an_aircraft_and_a_branch_each_light_the_same_move() {
    let mut window = Window::on("busy");
    let lit = ["Strip of A3", "Aircraft A3", "Fan after A3"].map(|name| {
        window.0.get_all_by_label_contains(name).next().unwrap().hover();
        window.settle().app().view.hover.clone()
    });
    let kappa = Hover::Branch(window.app().session.world().find_event("kappa").unwrap());
    assert_eq!(lit, [kappa.clone(), kappa.clone(), kappa]);
}

#[test]
fn presenting_keeps_what_a_lecture_needs() {
    let mut window = Window::on("#lesson-2?page=2");
    window.resize(vec2(1920.0, 1080.0)).click("Next").press(Key::F5);
    for kept in
        ["Step", "Conservative", "Rewind, with N = 4", "Why is no move enabled?", "Try:", "could happen", "pending"]
    {
        assert!(window.paints(kept), "{kept}");
    }
    window.press(Key::Escape);
    assert_eq!((window.app().context.zoom_factor(), window.app().preferences.zoom), (1.0, 1.0));
}

#[test]
fn every_built_in_page_can_be_read_on_a_projector_and_on_a_phone() {
    let mut faults = Vec::new();
    for (size, is_presenting) in [(vec2(1920.0, 1080.0), true), (vec2(390.0, 844.0), false)] {
        let mut window = Window::on("modified");
        window.resize(size);
        for entry in INDEX.iter() {
            for page in 0..crate::scenario::bundled::scenario(entry.name).lesson.len().max(1) {
                let app = window.app_mut();
                app.apply(Message::OpenBundled(entry.name));
                app.apply(Message::Page(page));
                app.apply(Message::Present(is_presenting));
                app.playback.is_playing = false;
                window.until("the pictures came", |window| {
                    window.0.run_steps(2);
                    let (app, results) = (window.app(), &window.app().results);
                    app.jobs.page_ticks.is_none() && (results.remedies.fresh().is_some() || results.is_complete)
                });
                window.0.run_steps(3);
                let (least, zoom) = (if is_presenting { 20.0 } else { 13.0 }, window.app().context.zoom_factor());
                let too_small = window
                    .texts()
                    .into_iter()
                    .filter(|text| text.size * zoom < least)
                    .map(|text| format!("small: {}", text.words));
                let overlaps = window.overlaps().into_iter().map(|pair| format!("{pair:?}"));
                // A supervisor's own picture scrolls sideways.
                let scrolls = window.app().shown().shows_its_own_picture();
                let cut = window
                    .texts()
                    .into_iter()
                    .filter(|text| text.is_cut_at_a_side && !scrolls)
                    .map(|text| format!("cut: {}", text.words));
                faults.extend(
                    too_small
                        .chain(overlaps)
                        .chain(cut)
                        .map(|fault| format!("{} {page} at {}: {fault}", entry.name, size.x)),
                );
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn zooming_the_window_or_the_picture_enlarges_the_airspace() {
    let mut window = Window::on("busy");
    window.resize(vec2(1920.0, 1080.0));
    let span = |window: &Window| {
        let [one, three] = ["Gate 1", "Gate 3"].map(|gate| window.0.get_by_label(gate).rect().center());
        one.distance(three)
    };
    let usual = span(&window);
    assert!(span(window.press(Key::Plus)) > 1.2 * usual);
    assert_eq!(span(window.press(Key::F)), usual);
    window.send(Message::Preferences(Preferences { zoom: 1.3, ..window.app().preferences }));
    assert!(span(&window) * 1.3 > 1.1 * usual, "{} against {usual}", span(&window));
}

#[test]
fn with_motion_off_a_tick_is_drawn_at_rest_at_once() {
    let mut window = Window::on("busy");
    window.click("Step");
    assert!(window.app().shown().animation_progress < 1.0);
    window.more("Motion").click("Step").click_containing("Aircraft D2");
    let shown = window.app().shown();
    assert_eq!([shown.animation_progress, shown.growth_progress, shown.ghost_progress], [1.0; 3]);
}

#[test]
fn a_disabled_move_of_automata_names_the_requirement_behind_it() {
    let mut window = Window::on("small-factory");
    window.paste("start1 finish1").shows("✓ start2").shows("✗ start1");
    assert!(window.paints("1 event later, “Buffer” does not allow finish1 in state full"));
}

#[test]
fn the_grid_of_the_editor_holds_still_under_the_pointer() {
    let mut window = Window::on("holding");
    window.click("Draw");
    let place = |window: &Window| window.texts().into_iter().find(|text| text.words == "Fix").unwrap().rect;
    let before = place(&window);
    window.0.get_by_label("The grid").hover();
    let first = window.app().session.world().chart().unwrap().layout.places().map(|(_, (x, _))| x).min().unwrap();
    let edit = crate::scenario::drawing::AirspaceEdit::Add(Default::default(), (first - 1, 1));
    window.settle().send(Message::Editing(crate::gui::state::editor::Editing::Edit(
        crate::scenario::drawing::Edit::Airspace(edit),
    )));
    assert_eq!(place(&window), before);
    window.0.remove_cursor();
    assert_ne!(place(window.settle()), before, "it has room to grow again once the pointer has left");
}

#[test]
fn no_label_of_an_automaton_or_a_net_covers_an_arrow_or_another_label() {
    use crate::gui::draw::figure::Mark;
    use crate::gui::draw::page::Page;

    for name in ["two-sites", "workshop", "small-factory", "cat-and-mouse", "philosophers", "robots"] {
        let mut window = Window::on(name);
        for _ in 0..4 {
            let palette = crate::gui::draw::theme::Palette::for_theme(egui::Theme::Dark);
            let mut page = Page::new(palette);
            crate::gui::views::plants::print(&window.app().shown(), &mut page, f32::INFINITY);
            let marks = page.figure.marks;
            let texts = Vec::from_iter(marks.iter().filter_map(|mark| match mark {
                Mark::Text { text, .. } => Some((text, mark.bounds().shrink(1.0))),
                _ => None,
            }));
            let lines = marks.iter().flat_map(|mark| match mark {
                Mark::Path { points, .. } => points.windows(2),
                Mark::Segment { ends, pen } if pen.width >= 1.0 => ends.windows(2),
                _ => [].windows(2),
            });
            let points = Vec::from_iter(
                lines.flat_map(|ends| (0..=50_u8).map(|step| ends[0].lerp(ends[1], f32::from(step) / 50.0))),
            );
            assert!(texts.len() > 5 && !points.is_empty(), "{name}");
            for (index, (text, rect)) in texts.iter().enumerate() {
                assert!(!points.iter().any(|&point| rect.contains(point)), "{text} covers an arrow in {name}");
                assert!(
                    !texts[..index].iter().any(|(_, other)| other.intersects(*rect)),
                    "{text} covers a label in {name}"
                );
            }
            window.press(Key::Period);
        }
    }
}

#[test]
fn an_arrow_with_several_events_marks_those_that_are_disabled() {
    // From 8,437 millivolts, `on` would lead to 9,218, which is forbidden.
    let mut window = Window::on("switching-circuit");
    assert!(window.paste("on on off on on").paints("✗ on, off"));
}
