//! The lookahead tree's tab: the view of it that is on show, with its title and its tools.

use egui::{Label, RichText, Ui};

use super::{deciding_lines, reasoning, stages, whole_tree};
use crate::base::text::{counted, grouped};
use crate::explain::count::Count;
use crate::gui::draw::text::{SMALL, bold_width, text_width};
use crate::gui::draw::theme::{self};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::Camera;
use crate::supervisors::Basis;

pub fn tree_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    if shown.shows_its_own_picture() {
        reasoning::reasoning_ui(shown, ui, out);
    } else if shown.view.shows_the_whole_tree() {
        whole_tree::whole_tree_ui(shown, shown.copies(), ui, out);
    } else if let Some(stage) = shown.view.stage {
        stages::stages_ui(shown, stage, ui, out);
    } else {
        deciding_lines::lines_ui(shown, ui, out);
    }
}

/// The tools of the view on show. They are laid out from the right.
pub fn tools_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let view = shown.view;
    if shown.shows_its_own_picture() || view.zoom.wider().is_some() && view.shows_the_whole_tree() {
        return zoom_ui(shown, ui, out);
    }
    count_ui(shown, ui, out);
    if view.shows_the_whole_tree() || view.stage.is_some() {
        return;
    }
    if ui.button("Fit").on_hover_text("Show the whole drawing (F). Drag to pan, and scroll to zoom.").clicked() {
        out.push(Message::Camera(Camera::Fit));
    }
    let is_untidy =
        !view.folding.folds.is_empty() || !view.folding.unabridged.is_empty() || view.camera != Camera::Automatic;
    if is_untidy && ui.button("Tidy").on_hover_text("Go back to the first moves and their deciding lines").clicked() {
        out.extend([Message::Refold, Message::Camera(Camera::Automatic)]);
    }
}

/// The buttons that leave a zoomed tree. They are laid out from the right.
fn zoom_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let Some(wider) = shown.view.zoom.wider() else { return };
    if ui.button("Back to now").clicked() {
        out.push(Message::Zoom(Default::default()));
    }
    if wider.wider().is_some() && ui.button("Up one").clicked() {
        out.push(Message::Zoom(wider));
    }
}

/// The size of the whole tree. The last small one stays until the next has come, which is a frame or two later.
fn size(shown: &ViewContext) -> Option<Count> {
    let counted_in_full = shown.results.counts.as_ref().filter(|_| shown.results.picture.fresh().is_some());
    shown.results.small_size.shown().copied().flatten().or(counted_in_full.map(|counts| counts.whole))
}

fn count_ui(shown: &ViewContext, ui: &mut Ui, out: &mut Outbox) {
    let is_wanted = shown.view.wants_exact_count;
    let is_done = is_wanted && shown.results.is_complete;
    let is_offered = !shown.playback.is_playing && !is_done && ui.available_width() > 420.0;
    if is_offered && size(shown).is_some_and(|whole| !whole.is_exact) {
        let button = ui.add_enabled(!is_wanted, egui::Button::new(if is_wanted { "Counting…" } else { "Count" }));
        out.extend(
            button
                .on_hover_text("Count the nodes exactly. It can take some seconds.")
                .clicked()
                .then_some(Message::CountExactly),
        );
    }
}

pub fn title_ui(shown: &ViewContext, ui: &mut Ui) {
    let (view, supervision) = (shown.view, &shown.session.setup().supervision);
    let kind = supervision.kind();
    if shown.shows_its_own_picture() {
        ui.add(Label::new(theme::title(kind.title)).truncate())
            .on_hover_text(format!("{supervision}: {}.", kind.summary));
        return;
    }
    let (depth, whole) = (counted(view.depth, "event"), size(shown));
    let titles = match () {
        () if view.stage.is_some() => vec!["Algorithm 1".to_owned()],
        () if !view.shows_the_whole_tree() => vec!["Deciding lines".to_owned()],
        () if !view.zoom.path.is_empty() => {
            vec![format!("After {}", shown.session.world().write_trace(shown.session.situation(), &view.zoom.path))]
        }
        () if !view.zoom.only.is_empty() => vec![format!("{} of the first events", view.zoom.only.len())],
        () => vec![format!("Every future, {depth} deep"), "Every future".to_owned()],
    };
    let fits = |title: &&String| bold_width(title, theme::BODY + 2.0) < ui.available_width();
    let title = titles.iter().find(fits).unwrap_or(&titles[titles.len() - 1]);
    let title = ui.add(Label::new(theme::title(title)).truncate());
    let nodes = whole.map(|whole| format!("{} node{}", whole.short(), if whole.nodes == 1 { "" } else { "s" }));
    let is_sketched = view.shows_the_whole_tree() && whole.is_none_or(|whole| !whole.is_exact);
    let in_the_fans = shown
        .results
        .whole_tree
        .shown()
        .map(|tree| tree.in_the_fans())
        .filter(|futures| is_sketched && futures.is_an_estimate);
    let nodes = in_the_fans
        .map(|futures| format!("{} futures", futures.short()))
        .or(nodes)
        .filter(|_| view.zoom.wider().is_none());
    // The tree's labels are always plain lookahead's, so they must not be taken for another supervisor's.
    let forms = match nodes {
        _ if !kind.is_plain_lookahead() => vec!["by plain lookahead".to_owned()],
        Some(nodes) if view.shows_the_whole_tree() && shown.copies().len() > 1 => {
            vec![format!("one tree of {nodes}, judged twice"), format!("{nodes}, judged twice"), nodes]
        }
        nodes => Vec::from_iter(nodes),
    };
    if let Some(note) = forms.into_iter().find(|note| text_width(note, SMALL) < ui.available_width()) {
        ui.label(RichText::new(note).size(SMALL).weak());
    }
    title.on_hover_ui(|ui| {
        whole.inspect(|whole| _ = ui.label(format!("The whole tree has {whole} nodes.")));
        if let Some(Ok(verdict)) = shown.results.verdict.shown() {
            let work = verdict.outlook.decision.work;
            let examined = counted(work.examined, if kind.basis == Basis::WholeTree { "node" } else { "new state" });
            ui.label(format!("To decide, the supervisor examined {examined}, and reused {}.", grouped(work.reused)));
        }
    });
}
