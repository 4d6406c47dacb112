//! The whole tree, twice: pointing at it, zooming into it, and its key.

use egui::emath::{TSTransform, easing};
use egui::{Pos2, Rect, RichText, Sense, Ui, Vec2};

use super::glossary::{self, Term};
use super::widgets::{self, hotspot};
use crate::base::Attitude;
use crate::base::text::{capitalised, counted};
use crate::explain::whole_tree::{Fate, WholeTree};
use crate::gui::draw::theme::{self, Palette};
use crate::gui::draw::whole_tree::{Growth, Scene, Sheet};
use crate::gui::draw::{Figure, text_width};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;

/// The picture is worked out again only when its height has changed by this many pixels.
const ROWS_STEP: f32 = 32.0;
const SLIDE_SECONDS: f32 = 0.15;

pub fn whole_tree_ui(shown: &ViewContext, attitudes: &[Attitude], ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let (pane, _) = ui.allocate_exact_size(ui.available_size().max(Vec2::new(240.0, 90.0)), Sense::hover());
    ui.painter().rect_filled(pane, 6.0, palette.screen);
    let sheet = Sheet::within(pane, attitudes);
    let rows = ((sheet.rows().span() / ROWS_STEP).round().max(1.0) * ROWS_STEP) as u16;
    if rows != shown.view.rows {
        out.push(Message::Rows(rows));
    }
    let Some(whole_tree) = shown.results.whole_tree.shown() else { return };
    let window = ui.ctx().animate_value_with_time(egui::Id::unique("horizon"), whole_tree.window.into(), SLIDE_SECONDS);
    let mut scene = Scene { window, ..scene(shown, whole_tree, &sheet) };

    for &(attitude, copy) in &sheet.copies {
        let response = ui.interact(copy.with_min_y(sheet.rows().min), ui.scope_id().with(attitude), Sense::CLICK);
        response.widget_info(|| {
            egui::WidgetInfo::labeled(egui::Role::Image, true, description(shown, whole_tree, attitude))
        });
        let Some(node) = response.hover_pos().map(|pointer| node_at(&scene, copy, pointer)) else { continue };
        let path = whole_tree.path_to(node);
        let situations = whole_tree.situation.along(scene.world, &path);
        if let ([.., before, after], Some(&event)) = (&situations[..], path.last()) {
            scene.pointed_at = Some(node);
            out.push(Message::Hover(Hover::Future(after.clone(), path.len())));
            let can_zoom =
                node > 0 && whole_tree.nodes[node].depth < whole_tree.window && whole_tree.nodes[node].is_legal;
            if response.clicked() && can_zoom {
                out.push(Message::Zoom(path.clone()));
            }
            response.on_hover_ui_at_pointer(|ui| {
                ui.label(theme::bold(scene.world.label(before, event).full()));
                ui.label(format!("{} ahead. {}", counted(path.len(), "event"), fate_in_words(shown, whole_tree, node)));
                if can_zoom {
                    ui.weak("Click to zoom in.");
                }
            });
        }
    }

    scene.backdrop(palette).paint(&ui.painter_at(pane), TSTransform::IDENTITY);
    for &(attitude, copy) in &sheet.copies {
        let tree = scene.tree(attitude, copy, palette);
        tree.paint(&ui.painter_at(tree.bounds), TSTransform::IDENTITY);
        if attitudes.len() == 1 {
            continue;
        }
        let title = hotspot(
            ui,
            Sheet::title(copy).shrink(2.0),
            (attitude, "title"),
            &format!("Put the {attitude} attitude in charge"),
        );
        let meaning = Term::named(&attitude.to_string()).map_or("", glossary::meaning);
        if title.on_hover_text(meaning).clicked() && scene.in_charge.is_some() {
            out.push(Message::Attitude(attitude));
        }
    }
    headings_ui(shown, &scene, ui, out);
    if shown.results.whole_tree.fresh().is_none() && shown.slow_search.is_some() {
        let corner = pane.right_bottom() - Vec2::splat(8.0);
        widgets::overlay(
            ui,
            corner,
            egui::Align2::RIGHT_BOTTOM,
            "an earlier tree; searching…".to_owned(),
            palette.unsure,
        );
    }
}

fn scene<'a>(shown: &ViewContext<'a>, whole_tree: &'a WholeTree, sheet: &'a Sheet) -> Scene<'a> {
    let (results, focus) = (shown.results, shown.view.focus);
    let reasons = results.reasons_on(&whole_tree.situation);
    let line = reasons.and_then(|reasons| reasons.explanation(focus)?.line.as_ref());
    let growth = results.previous_tree.as_ref().filter(|_| shown.growth_progress < 1.0).map(|previous_tree| Growth {
        earlier: &previous_tree.whole_tree,
        branch: previous_tree.branch,
        progress: easing::cubic_in_out(shown.growth_progress),
    });
    let supervision = &shown.session.setup().supervision;
    let has_threats = shown.session.shows().has_the_horizon() && supervision.kind().is_plain_lookahead();
    let threats = results.past_horizon.shown().filter(|past_horizon| {
        has_threats && past_horizon.situation == whole_tree.situation && past_horizon.window == whole_tree.window
    });
    Scene {
        world: shown.session.world(),
        whole_tree,
        sheet,
        window: whole_tree.window.into(),
        in_charge: supervision.attitude().filter(|_| supervision.kind().is_plain_lookahead()),
        has_attitudes: shown.session.shows().has_everything(),
        threats: threats.map_or(&[], |past_horizon| &past_horizon.threats),
        subject: reasons.and_then(|reasons| reasons.subject(focus)).map(|subject| subject.event),
        lit_line: line.filter(|_| focus.is_some() || !shown.playback.is_playing).map_or(&[], |line| &line.events),
        pointed_at: match shown.view.hover {
            Hover::Branch(event) => whole_tree.along(&[event]).get(1).copied(),
            Hover::Nothing | Hover::Future(..) => None,
        },
        growth,
    }
}

/// The two trees as they are on show, for a file.
pub fn figure(shown: &ViewContext, palette: &Palette) -> Option<Figure> {
    let size = Vec2::new(960.0, f32::from(shown.view.rows) + 60.0);
    let sheet = Sheet::within(Rect::from_min_size(Pos2::ZERO, size), shown.copies());
    let scene = Scene { growth: None, pointed_at: None, ..scene(shown, shown.results.whole_tree.shown()?, &sheet) };
    let mut figure = scene.backdrop(palette);
    for &(attitude, copy) in &sheet.copies {
        figure.marks.extend(scene.tree(attitude, copy, palette).marks);
    }
    Some(figure)
}

/// The node in the pointer's row that is nearest to its depth.
fn node_at(scene: &Scene, copy: Rect, pointer: Pos2) -> usize {
    let projection = scene.projection(copy);
    let nodes = &scene.whole_tree.nodes;
    let share = egui::remap(pointer.y, projection.rows, 0.0..=1.0);
    let depth = projection.axis.depth_at(pointer.x).round();
    let deeper = |&node: &usize| {
        nodes[node]
            .children
            .clone()
            .find(|&child| nodes[child].span.contains(&share) && f32::from(nodes[child].depth) <= depth)
    };
    std::iter::successors(Some(0), deeper).last().unwrap_or(0)
}

fn headings_ui(shown: &ViewContext, scene: &Scene, ui: &mut Ui, out: &mut Outbox) {
    let whole_tree = scene.whole_tree;
    for heading in whole_tree.headings.iter().filter(|heading| scene.heading_rect(heading).height() >= 9.0) {
        let row = scene.heading_rect(heading);
        let threat =
            scene.threats.iter().find(|threat| whole_tree.zoom.is_empty() && threat.event == Some(heading.event));
        let warning = threat.map(|threat| format!(" {}.", capitalised(&threat.caption()))).unwrap_or_default();
        let name =
            format!("Branch {}. {}{warning}", heading.label.full(), fate_in_words(shown, whole_tree, heading.node));
        let rect = Rect::from_center_size(row.center(), Vec2::new(row.width() - 4.0, row.height().min(20.0)));
        let response = hotspot(ui, rect, (heading.event, "heading"), &name).on_hover_text(&name);
        if whole_tree.zoom.is_empty()
            && scene.world.is_controllable(heading.event)
            && whole_tree.situation == *shown.session.situation()
        {
            out.extend(widgets::move_messages(shown, &response, heading.event));
        } else if response.clicked() {
            out.push(Message::Zoom(whole_tree.path_to(heading.node)));
        }
    }
}

fn fate_in_words(shown: &ViewContext, whole_tree: &WholeTree, node: usize) -> &'static str {
    match whole_tree.nodes[node].fate {
        _ if !whole_tree.nodes[node].is_legal => "It breaks a rule.",
        Fate::KeptByBoth | Fate::KeptOnTrust if !shown.session.shows().has_everything() => "It is kept.",
        Fate::PrunedByBoth if !shown.session.shows().has_everything() => "It is pruned.",
        Fate::KeptByBoth => "Both attitudes keep it.",
        Fate::KeptOnTrust => "Only the optimist keeps it.",
        Fate::PrunedByBoth => "Both attitudes prune it.",
        Fate::NotWorkedOut => "Its label has not been worked out.",
    }
}

fn description(shown: &ViewContext, whole_tree: &WholeTree, attitude: Attitude) -> String {
    let kept = whole_tree.headings.iter().filter(|heading| {
        shown.session.world().is_controllable(heading.event) && whole_tree.nodes[heading.node].fate.is_kept_by(attitude)
    });
    let moves = crate::base::text::listed(kept.map(|heading| &heading.label.words), "and");
    format!(
        "The {attitude} tree at N = {}, from depth {}, keeps the moves: {moves}",
        whole_tree.window,
        whole_tree.zoom.len()
    )
}

/// The key to the tree, on one line. It says less where there is less room.
pub fn key_ui(shown: &ViewContext, ui: &mut Ui) {
    let palette = Palette::of(ui);
    let is_incomplete = shown.results.whole_tree.shown().is_some_and(|whole_tree| !whole_tree.is_complete);
    let pruned = palette.tint(palette.bad, 0.7);
    let fates: &[_] = match shown.session.shows().has_everything() {
        true => &[("● both keep", palette.good), ("● optimist only", palette.unsure), ("● both prune", pruned)],
        false => &[("● kept", palette.good), ("● pruned", pruned)],
    };
    let entries = [
        ("■ breach", palette.bad),
        (if is_incomplete { "● not worked out" } else { "dim: pruned" }, palette.faint),
        ("╌ uncontrollable", palette.faint),
        ("◉ marked", palette.faint),
    ];
    let mut room = ui.available_width();
    let fitting =
        fates.iter().chain(&entries).map(|&(text, colour)| (format!("{text}   "), colour)).take_while(|(text, _)| {
            room -= text_width(text, 11.0);
            room >= 0.0
        });
    let parts = fitting.map(|(text, colour)| RichText::new(text).size(11.0).color(colour));
    let meaning = format!("{}\n\n{}", glossary::meaning(Term::Nodes), glossary::meaning(Term::Horizon));
    ui.add(egui::Label::new(widgets::joined(ui, parts)).truncate().show_tooltip_when_elided(false))
        .on_hover_text(meaning);
}
