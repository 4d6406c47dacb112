//! The strips: for each aircraft or move, both attitudes' labels side by side, and the verdict at every N.

use egui::emath::TSTransform;
use egui::{Align2, Rangef, Rect, ScrollArea, Sense, Ui, pos2, vec2};

use super::widgets;
use crate::base::{Attitude, Cost};
use crate::explain::HORIZON;
use crate::explain::fate::Fate;
use crate::gui::background::jobs::Jobs;
use crate::gui::background::strips::{MoveStrip, Strips};
use crate::gui::draw::text::{SMALL, fitted, text_width};
use crate::gui::draw::theme::{BODY, Palette};
use crate::gui::draw::{Figure, Pen, Signal};
use crate::gui::state::message::{Message, Outbox};
use crate::gui::state::view_context::ViewContext;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::roster::Aircraft;
use crate::supervisors::Settling;

const HEADING: f32 = 20.0;
const ROW_HEIGHTS: std::ops::RangeInclusive<f32> = 21.0..=32.0;

/// One strip. With no move, it is about the position itself.
struct Row<'a> {
    aircraft: Option<Aircraft>,
    own_move: Option<&'a MoveStrip>,
}

/// Where the columns go across a strip.
struct Columns {
    words: Rangef,
    /// The middle of each attitude's label.
    labels: [f32; 2],
    windows: Rangef,
    is_wide: bool,
}

impl Columns {
    fn across(room: Rangef, has_the_offline: bool) -> Self {
        let is_wide = room.span() >= 560.0;
        let end = room.max - 12.0 - if has_the_offline { 64.0 } else { 0.0 };
        let windows = Rangef::new(end - room.span() * 0.29, end);
        let label = if is_wide { 94.0 } else { 40.0 };
        let labels = [windows.min - 1.5 * label - 6.0, windows.min - 0.5 * label - 10.0];
        Self { words: Rangef::new(room.min + 12.0, labels[0] - 16.0), labels, windows, is_wide }
    }

    /// Small windows get more of the scale, since most verdicts turn there.
    fn stretched(window: f32) -> f32 {
        ((window - 0.5) / 6.0).ln_1p() / (f32::from(HORIZON) / 6.0).ln_1p()
    }

    fn x_of(&self, window: f32) -> f32 {
        egui::lerp(self.windows, Self::stretched(window).min(1.0))
    }

    fn window_at(&self, x: f32) -> u16 {
        (1..HORIZON).find(|&window| x < self.x_of(f32::from(window) + 0.5)).unwrap_or(HORIZON)
    }
}

pub fn strips_ui(shown: &ViewContext, jobs: &Jobs, ui: &mut Ui, out: &mut Outbox) {
    let strips = match shown.results.strips.shown() {
        Some(Ok(strips)) => strips,
        Some(Err(cause)) => return widgets::note(ui, format!("Not computed: {cause}.")),
        None => return,
    };
    let rows = rows(shown, strips);
    let (heading, _) = ui.allocate_exact_size(vec2(ui.available_width(), HEADING), Sense::hover());
    let height =
        ((ui.available_height() - 4.0) / rows.len() as f32).floor().clamp(*ROW_HEIGHTS.start(), *ROW_HEIGHTS.end());
    let is_analysed = jobs.analysis_of(shown.session.world()).is_some();
    let scroll_bar = if height * rows.len() as f32 > ui.available_height() { 12.0 } else { 0.0 };
    let columns = Columns::across(Rangef::new(heading.left(), heading.right() - scroll_bar), is_analysed);
    heading_figure(shown, &columns, heading, is_analysed, Palette::of(ui)).paint(ui.painter(), TSTransform::IDENTITY);
    ui.spacing_mut().item_spacing.y = 0.0;
    ui.set_opacity(if shown.results.strips.fresh().is_none() && shown.slow_search.is_some() { 0.3 } else { 1.0 });
    let area = ScrollArea::vertical().id_salt("strips").min_scrolled_height(0.0).auto_shrink(false);
    area.show_rows(ui, height, rows.len(), |ui, indices| {
        for row in &rows[indices] {
            let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
            let strip = Strip { shown, strips, row, columns: &columns, rect: rect.shrink2(vec2(1.0, 1.5)) };
            strip.figure(jobs, Palette::of(ui)).paint(ui.painter(), TSTransform::IDENTITY);
            strip.buttons_ui(ui, out);
        }
    });
}

/// A row for each aircraft, or else for each move, and last one for the position.
fn rows<'a>(shown: &ViewContext, strips: &'a Strips) -> Vec<Row<'a>> {
    let of_aircraft = |&aircraft: &Aircraft| {
        let own = strips.moves.iter().filter(|strip| strip.label.aircraft == Some(aircraft.number));
        let next = shown.next_move(&strips.situation, aircraft);
        Some(Row { aircraft: Some(aircraft), own_move: Some(own.min_by_key(|strip| Some(strip.event) != next)?) })
    };
    let others = strips.moves.iter().filter(|strip| strip.label.aircraft.is_none()).map(Some).chain([None]);
    let aircraft = strips.situation.identities.aircraft().aircraft.iter().filter_map(of_aircraft);
    aircraft.chain(others.map(|own_move| Row { aircraft: None, own_move })).collect()
}

fn heading_figure(shown: &ViewContext, columns: &Columns, rect: Rect, is_analysed: bool, palette: &Palette) -> Figure {
    let (mut figure, supervision) = (Figure::new(rect), &shown.session.setup().supervision);
    let mut write =
        |x: f32, anchor, colour, text: String| figure.text(pos2(x, rect.center().y), anchor, SMALL, colour, text);
    let is_plain = supervision.kind().is_plain_lookahead();
    let title = if is_plain { "Next moves" } else { "As plain lookahead sees them" };
    write(columns.words.min, Align2::LEFT_CENTER, palette.faint, fitted(title, columns.words.span() - 20.0));
    let names = if columns.is_wide { ["Optimistic", "Conservative"] } else { ["Opt", "Con"] };
    for ((name, x), attitude) in names.into_iter().zip(columns.labels).zip(Attitude::BOTH) {
        let is_in_charge = is_plain && supervision.attitude() == Some(attitude);
        write(x, Align2::CENTER_CENTER, if is_in_charge { palette.accent } else { palette.faint }, name.to_owned());
    }
    let (depth, present) = (shown.view.depth, format!("N = {}", shown.view.depth));
    let half = text_width(&present, SMALL) / 2.0;
    let middle = columns.x_of(depth.into()).clamp(columns.windows.min + half - 6.0, columns.windows.max - half + 6.0);
    write(middle, Align2::CENTER_CENTER, palette.text, present);
    for window in
        [1, 4, 8, 16, 32, HORIZON].into_iter().filter(|&window| columns.is_wide || window % 8 != 0 || window == HORIZON)
    {
        if (columns.x_of(window.into()) - middle).abs() > half + 14.0 {
            write(columns.x_of(window.into()), Align2::CENTER_CENTER, palette.faint, window.to_string());
        }
    }
    if is_analysed {
        write(columns.windows.max + 42.0, Align2::CENTER_CENTER, palette.faint, "Offline".to_owned());
    }
    figure
}

struct Strip<'a> {
    shown: &'a ViewContext<'a>,
    strips: &'a Strips,
    row: &'a Row<'a>,
    columns: &'a Columns,
    rect: Rect,
}

impl Strip<'_> {
    fn settling(&self) -> Option<Settling> {
        self.row.own_move.map_or(self.strips.position, |own| own.settling)
    }

    fn name(&self) -> String {
        self.row.own_move.map_or("this position".to_owned(), |own| own.label.full())
    }

    fn signal(&self, attitude: Attitude) -> Option<Signal> {
        Signal::of(Fate::of(self.strips.cost_at(self.settling(), self.shown.view.depth)?), attitude)
    }

    fn figure(&self, jobs: &Jobs, palette: &Palette) -> Figure {
        let (mut figure, rect, columns) = (Figure::new(self.rect), self.rect, self.columns);
        let colour = self.row.aircraft.map_or(palette.accent, |aircraft| palette.aircraft(aircraft.number));
        let is_lit = self.row.own_move.is_some_and(|own| Some(own.event) == self.shown.lit_move());
        let (fill, edge) =
            if is_lit { (palette.tint(colour, 0.1), Pen::solid(1.5, colour)) } else { (palette.screen, Pen::NONE) };
        figure.rect(rect, 5.0, fill, edge);
        if self.row.aircraft.is_some() {
            figure.rect(rect.with_max_x(rect.left() + 5.0), 2.0, colour, Pen::NONE);
        }
        self.words(&mut figure, palette);
        let radius = (rect.height() / 2.0 - 2.0).min(9.0);
        for (attitude, x) in Attitude::BOTH.into_iter().zip(columns.labels) {
            self.signal(attitude).inspect(|signal| signal.draw(&mut figure, pos2(x, rect.center().y), radius, palette));
        }
        self.windows(&mut figure, palette);
        if let Some(accepts) = self.is_accepted_offline(jobs) {
            Signal::enabled_if(accepts).draw(
                &mut figure,
                pos2(columns.windows.max + 42.0, rect.center().y),
                radius,
                palette,
            );
        }
        figure
    }

    fn words(&self, figure: &mut Figure, palette: &Palette) {
        let (mut room, y) = (self.columns.words, self.rect.center().y);
        let Some(own) = self.row.own_move else {
            return figure.text(
                pos2(room.min, y),
                Align2::LEFT_CENTER,
                SMALL,
                palette.faint,
                fitted(&self.name(), room.span()),
            );
        };
        let mut words = if own.label.latex.is_some() {
            format!("{} {}", own.label.words, own.label.symbol)
        } else {
            own.label.words.clone()
        };
        if let Some((aircraft, chart)) = self.row.aircraft.zip(self.shown.session.world().chart()) {
            let name = aircraft.to_string();
            words = words.trim_start_matches(&name).trim_start().to_owned();
            figure.bold_text(pos2(room.min, y), Align2::LEFT_CENTER, BODY, palette.aircraft(aircraft.number), name);
            room.min += 46.0;
            if room.span() > 220.0 {
                let width = (room.span() * 0.52).min(170.0);
                let route = format!("{} ▸ {}", chart.title(aircraft.place), chart.title(Place::Exit(aircraft.exit)));
                figure.text(pos2(room.min, y), Align2::LEFT_CENTER, SMALL, palette.faint, fitted(&route, width - 8.0));
                room.min += width;
            }
        }
        figure.text(pos2(room.min, y), Align2::LEFT_CENTER, SMALL, palette.text, fitted(&words, room.span()));
    }

    /// The bar of verdicts, with a sign where the verdict turns and a line at the present N.
    fn windows(&self, figure: &mut Figure, palette: &Palette) {
        let (columns, y) = (self.columns, self.rect.center().y);
        let mut stretch = |from: u16, until: u16, fill| {
            let across = columns.x_of(f32::from(from) - 0.5)..=columns.x_of(f32::from(until) - 0.5);
            figure.rect(Rect::from_x_y_ranges(across, y - 4.0..=y + 4.0), 2.0, fill, Pen::NONE);
        };
        let settling = self.settling().filter(|settling| settling.levels <= HORIZON);
        stretch(1, HORIZON + 1, palette.raised);
        stretch(1, settling.map_or(self.strips.reach + 1, |settling| settling.levels), palette.fill(Cost::Undecided));
        settling.inspect(|settling| stretch(settling.levels, HORIZON + 1, palette.fill(settling.cost)));
        let x = columns.x_of(self.shown.view.depth.into());
        figure.segment(
            pos2(x, self.rect.top() + 1.0),
            pos2(x, self.rect.bottom() - 1.0),
            Pen::solid(2.0, palette.text),
        );
        if let Some(settling) = settling {
            Signal::enabled_if(settling.cost == Cost::Zero).draw(
                figure,
                pos2(columns.x_of(settling.levels.into()), y),
                6.5,
                palette,
            );
        }
    }

    fn is_accepted_offline(&self, jobs: &Jobs) -> Option<bool> {
        let accepts = &jobs.analysis_of(self.shown.session.world())?.accepts;
        Some(
            accepts(self.strips.situation.state())?
                && self.row.own_move.map_or(Some(true), |own| accepts(&own.target))?,
        )
    }

    fn buttons_ui(&self, ui: &Ui, out: &mut Outbox) {
        let (shown, event) = (self.shown, self.row.own_move.map(|own| own.event));
        let labels = Attitude::BOTH.map(|attitude| match self.signal(attitude) {
            Some(Signal::Enabled) => format!("{attitude} accepts"),
            Some(Signal::Unproved) => format!("{attitude} lacks a proof"),
            Some(Signal::Disabled) => format!("{attitude} rejects"),
            None => format!("{attitude} is not worked out"),
        });
        let name = format!("Strip of {}: {}", self.name(), labels.join(", "));
        let button =
            widgets::hotspot(ui, self.rect.with_max_x(self.columns.windows.min - 10.0), (event, "strip"), &name)
                .on_hover_text(&name);
        match event.filter(|_| self.strips.situation == *shown.session.situation()) {
            Some(event) => out.extend(widgets::move_messages(shown, &button, event)),
            None => out.extend(button.clicked().then_some(Message::Focus(None))),
        }

        let verdict = match self.settling() {
            Some(Settling { levels, cost: Cost::Zero }) => format!("safe (0) from N = {levels}"),
            Some(Settling { levels, .. }) => format!("lost (∞) from N = {levels}"),
            None => format!("undecided (U) up to N = {}", self.strips.reach),
        };
        let name = format!("Verdict on {}: {verdict}", self.name());
        let area = Rect::from_x_y_ranges(self.columns.windows.expand(6.0), self.rect.y_range());
        let bar = widgets::hotspot(ui, area, (event, "windows"), &name).interact(Sense::DRAG);
        // The keyboard has no pointer, and asks for the N at which the verdict turns.
        let turning = self.settling().filter(|_| bar.clicked()).map(|settling| settling.levels);
        let chosen = bar.interact_pointer_pos().map(|at| self.columns.window_at(at.x)).or(turning);
        out.extend(chosen.filter(|&window| window != shown.view.depth).map(Message::Window));
        if let Some(at) = bar.hover_pos() {
            bar.on_hover_text_at_pointer(format!("{name}. Click to set N = {}.", self.columns.window_at(at.x)));
        }
    }
}
