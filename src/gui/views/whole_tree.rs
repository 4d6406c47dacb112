//! The whole tree, twice: pointing at it, and opening its fans.

use egui::emath::{TSTransform, easing};
use egui::{Pos2, Rect, Sense, Ui, Vec2};

use super::glossary::{self, Term};
use super::widgets::{self, hotspot};
use crate::base::text::{capitalised, counted, listed};
use crate::base::{Attitude, Plant};
use crate::explain::fate::Fate;
use crate::explain::whole_tree::{Node, WholeTree, Zoom};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::tree::branches::Branches;
use crate::gui::draw::tree::sheet::{self, Growth, Scene, Sheet};
use crate::gui::draw::{Figure, page};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Hover;

pub fn whole_tree_ui(shown: &ViewContext, attitudes: &[Attitude], ui: &mut Ui, out: &mut Outbox) {
    let palette = Palette::of(ui);
    let meanings = [Term::Nodes, Term::Fan, Term::Horizon].map(glossary::meaning).join("\n\n");
    widgets::key_ui(&sheet::key(shown.session.shows().has_everything(), palette), ui).on_hover_text(meanings);
    let (pane, _) = ui.allocate_exact_size(ui.available_size().max(Vec2::new(200.0, 120.0)), Sense::hover());
    let attitudes = if Sheet::holds_two(pane) { attitudes } else { shown.copies_for_comparison() };
    let sheet = Sheet::within(pane, attitudes);
    if sheet.rows() != shown.view.rows {
        out.push(Message::Rows(sheet.rows()));
    }
    let Some(tree) = shown.results.whole_tree.shown() else { return };
    let scene = scene(shown, tree, &sheet, palette);
    for &(attitude, copy) in &sheet.copies {
        let layout = scene.layout(copy);
        let branches = scene.branches(attitude, &layout);
        let (settled, words) = branches.figure();
        scene.backdrop(attitude, copy, &layout).paint(ui.painter(), TSTransform::IDENTITY);
        scene.grown(attitude, &layout, settled).paint(&ui.painter_at(layout.bounds.shrink(2.0)), TSTransform::IDENTITY);

        let picture = ui.interact(layout.bounds, ui.scope_id().with(attitude), Sense::hover());
        picture.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, description(tree, attitude)));
        if attitudes.len() > 1 {
            let name = format!("Put the {attitude} attitude in charge");
            let title = hotspot(ui, Sheet::title(copy).shrink(3.0), (attitude, "title"), &name);
            let meaning = Term::named(&attitude.to_string()).map_or("", glossary::meaning);
            out.extend(
                (title.on_hover_text(meaning).clicked() && scene.in_charge.is_some())
                    .then_some(Message::Attitude(attitude)),
            );
        }
        (0..tree.nodes.len()).for_each(|id| node_ui(shown, &branches, id, words[id], ui, out));
    }
    scene.differences().paint(ui.painter(), TSTransform::IDENTITY);
    if shown.results.whole_tree.fresh().is_none() && shown.slow_search.is_some() {
        let (corner, text) = (pane.right_bottom() - Vec2::splat(8.0), "an earlier tree; searching…".to_owned());
        widgets::overlay(ui, corner, egui::Align2::RIGHT_BOTTOM, text, palette.unsure);
    }
}

fn scene<'a>(shown: &ViewContext<'a>, tree: &'a WholeTree, sheet: &'a Sheet, palette: &'a Palette) -> Scene<'a> {
    let previous = shown.results.previous_tree.as_ref().filter(|_| shown.growth_progress < 1.0);
    let progress = easing::cubic_in_out(shown.growth_progress);
    let supervision = &shown.session.setup().supervision;
    Scene {
        world: shown.session.world(),
        tree,
        sheet,
        in_charge: supervision.attitude().filter(|_| supervision.kind().is_plain_lookahead()),
        has_attitudes: shown.session.shows().has_everything(),
        threats: shown
            .past_horizon_on(&tree.situation)
            .filter(|past| past.window == tree.window)
            .map_or(&[], |past| &past.threats),
        lit: shown.lit_move().filter(|_| starts_now(shown, tree)).and_then(|event| tree.branch(event)),
        growth: previous.map(|previous| Growth { earlier: &previous.whole_tree, branch: previous.branch, progress }),
        palette,
    }
}

/// Whether the tree's first events are those that can happen in the run.
fn starts_now(shown: &ViewContext, tree: &WholeTree) -> bool {
    tree.zoom.path.is_empty() && tree.situation == *shown.session.situation()
}

/// The trees, as wide as a page.
pub fn figure(shown: &ViewContext, palette: &Palette) -> Option<Figure> {
    let bounds = Rect::from_min_size(Pos2::ZERO, Vec2::new(page::WIDTH, Sheet::height_for(shown.view.rows)));
    let sheet = Sheet::within(bounds, shown.copies());
    let scene = Scene { growth: None, lit: None, ..scene(shown, shown.results.whole_tree.shown()?, &sheet, palette) };
    let mut figure = Figure::new(bounds);
    for &(attitude, copy) in &sheet.copies {
        let layout = scene.layout(copy);
        figure.marks.extend(scene.backdrop(attitude, copy, &layout).marks);
        figure.marks.extend(scene.branches(attitude, &layout).figure().0.marks);
    }
    figure.marks.extend(scene.differences().marks);
    Some(figure)
}

/// Makes a node, its `words` and its fan buttons.
fn node_ui(shown: &ViewContext, branches: &Branches, id: usize, words: Option<Rect>, ui: &Ui, out: &mut Outbox) {
    let (tree, world, node) = (branches.tree, branches.world, &branches.tree.nodes[id]);
    let first_event = node.path.first().copied().filter(|_| starts_now(shown, tree) && node.situation.is_some());
    let first_move = first_event.filter(|&event| world.is_controllable(event));
    if let Some(fan) = &node.fan {
        let from = if node.situation.is_some() { "after" } else { "of" };
        let name = format!("Fan {from} {}. {}", node.label.words, fan.futures.in_words());
        let button = hotspot(ui, branches.layout.fan_rect(id), (branches.attitude, id, "fan"), &name);
        out.extend(
            first_move.filter(|_| widgets::is_pointed_at(&button)).map(|event| Message::Hover(Hover::Branch(event))),
        );
        out.extend(
            button
                .on_hover_text(format!("{name}. Click to open it."))
                .clicked()
                .then(|| Message::Zoom(fan.opens.clone())),
        );
    }
    let Some(situation) = node.situation.as_ref().filter(|_| id > 0) else { return };
    let threat = branches.threats.iter().find(|threat| node.depth() == 1 && threat.event == node.event());
    let warning = threat.map(|threat| format!(" {}.", capitalised(&threat.caption()))).unwrap_or_default();
    let fate = fate_in_words(shown, node, world.is_legal(situation.state()));
    let name = match node.depth() {
        1 => format!("Branch {}. {fate}{warning}", node.label.full()),
        depth => format!("{}, {} ahead. {fate}", node.label.full(), counted(depth, "event")),
    };
    let disc = branches.node_rect(id).expand(2.0);
    let button =
        hotspot(ui, words.map_or(disc, |words| words.union(disc)), (branches.attitude, id), &name).on_hover_text(&name);
    let is_on_the_words = button.hover_pos().is_none_or(|at| !disc.contains(at));
    match first_move.filter(|_| node.depth() == 1) {
        Some(event) => out.extend(widgets::move_messages(shown, &button, event)),
        None if node.depth() < tree.window && world.is_legal(situation.state()) => {
            out.extend(button.clicked().then(|| Message::Zoom(Zoom::on(&node.path))))
        }
        None => {}
    }
    if widgets::is_pointed_at(&button) && !(is_on_the_words && node.depth() == 1 && first_move.is_some()) {
        out.push(Message::Hover(Hover::Future(situation.clone(), node.path.len())));
    }
}

fn fate_in_words(shown: &ViewContext, node: &Node, is_legal: bool) -> &'static str {
    match node.fate {
        _ if !is_legal => "It breaks a rule.",
        Fate::KeptByBoth | Fate::KeptOnTrust if !shown.session.shows().has_everything() => "It is kept.",
        Fate::PrunedByBoth if !shown.session.shows().has_everything() => "It is pruned.",
        Fate::KeptByBoth => "Both attitudes keep it.",
        Fate::KeptOnTrust => "Only the optimist keeps it.",
        Fate::PrunedByBoth => "Both attitudes prune it.",
        Fate::NotWorkedOut => "Its label has not been worked out.",
    }
}

fn description(tree: &WholeTree, attitude: Attitude) -> String {
    let kept = tree.moves.iter().filter(|(_, fate)| fate.is_kept_by(attitude));
    let moves = listed(kept.map(|(label, _)| &label.words), "and");
    format!("The {attitude} tree at N = {}, from depth {}, keeps the moves: {moves}", tree.window, tree.zoom.path.len())
}
