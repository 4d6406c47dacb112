//! The figure of a position: its picture, its key, the deciding line, and where it comes from.

use egui::{Align2, Pos2, Rect, Theme, vec2};

use crate::base::text::{capitalised, counted, grouped};
use crate::base::{Event, Limits, SearchError};
use crate::experiment::source::PROGRAM;
use crate::explain::deciding_lines::{DecidingLines, MAX_STAGED_NODES};
use crate::explain::stage::Stage;
use crate::explain::whole_tree::Zoom;
use crate::gui::background::results::{OwnPicture, Picture};
use crate::gui::background::still;
use crate::gui::draw::key::Sample;
use crate::gui::draw::page::{HEIGHT, Page, WIDTH};
use crate::gui::draw::stages::{self, Stages};
use crate::gui::draw::text::{LINE, SMALL, shortened};
use crate::gui::draw::theme::Palette;
use crate::gui::draw::tree::sheet;
use crate::gui::draw::{Pen, text_width};
use crate::gui::state::playback::Playback;
use crate::gui::state::preferences::Preferences;
use crate::gui::state::session::Session;
use crate::gui::state::subject::Subject;
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::ViewState;
use crate::gui::views::{plants, reasoning, whole_tree};
use crate::plants::world::Situation;
use crate::scenario::Problem;
use crate::sim::Snapshot;

/// How many nodes with words on them a printed tree may have, one above another.
const ROWS: u16 = 14;
/// The most characters of a reason, a line or a trace. Past that they would take the picture's room.
const LONGEST_TEXT: usize = 700;

/// A figure that has been asked for.
pub struct Order {
    session: Session,
    pub subject: Subject,
    pub theme: Theme,
    /// The depth of the tree.
    depth: u16,
    /// The move whose deciding line is wanted.
    pub focus: Option<Event>,
    zoom: Zoom,
}

/// Why there is no figure.
#[derive(Debug, thiserror::Error)]
pub enum NoFigure {
    #[error(transparent)]
    Search(#[from] SearchError),
    #[error("{0}")]
    Unfit(String),
}

impl Order {
    /// The figure of `problem` after its opening trace.
    pub fn of(mut problem: Problem, subject: Subject) -> Self {
        (problem.bookmark.is_lesson_closed, problem.bookmark.exercise) = (true, None);
        let usual = ViewState::default();
        let depth = problem.setup.supervision.settings().window().events().unwrap_or(usual.depth);
        Self::as_in(Session::new(problem), &ViewState { depth, ..usual }, subject)
    }

    /// The figure of the tick of `session` that is on show in `view`.
    pub fn as_in(mut session: Session, view: &ViewState, subject: Subject) -> Self {
        session.close_the_lesson();
        session.exercise = None;
        Self { session, subject, theme: Theme::Light, depth: view.depth, focus: view.focus, zoom: view.zoom.clone() }
    }

    pub fn draw(&self, limits: &Limits) -> Result<Page, NoFigure> {
        let (session, palette) = (&self.session, Palette::for_paper(self.theme));
        let mut view = ViewState {
            depth: self.depth,
            focus: self.focus,
            zoom: self.zoom.clone(),
            rows: ROWS,
            ..ViewState::default()
        };
        let snapshot = Snapshot::of(session.history(), session.cursor(), session.setup());
        let results = still::results(&snapshot, self.subject, &mut view, limits)?;
        let shown = &ViewContext {
            session,
            results: &results,
            view: &view,
            playback: &Playback::default(),
            preferences: Preferences::default(),
            animation_progress: 1.0,
            growth_progress: 1.0,
            ghost_progress: 1.0,
            slow_search: None,
            diagnosis: None,
        };
        let (mut page, foot) = (Page::new(palette), self.foot(shown, palette));
        let bottom = HEIGHT - foot.height() - LINE;
        match self.subject {
            Subject::Plant => plants::print(shown, &mut page, bottom),
            Subject::Tree => add_trees(shown, &mut page),
            Subject::Stages => add_stages(shown, staged_tree(shown)?, &mut page, bottom),
            Subject::Reasoning => add_reasoning(shown, &mut page)?,
        }
        page.add(foot.figure);
        if page.figure.bounds.width() > WIDTH + 1.0 || page.height() > HEIGHT {
            page.warnings.push("the figure is larger than a page; a smaller window gives a smaller one".to_owned());
        }
        Ok(page)
    }

    /// The reason with its line, and then the problem, the supervisor, the trace and our version.
    fn foot(&self, shown: &ViewContext, palette: &'static Palette) -> Page {
        let (mut foot, session, world) = (Page::new(palette), shown.session, shown.session.world());
        let reason = match (shown.topic(), shown.breach()) {
            (Some(topic), _) => {
                let (heading, sentence) =
                    (capitalised(topic.explanation.reason.heading()), &topic.explanation.sentence);
                format!("{} {heading}. {}{}", topic.question(), shortened(sentence, LONGEST_TEXT), topic.warning())
            }
            (None, Some(violation)) => format!("A rule is broken: {}.", shortened(&violation.clause, LONGEST_TEXT)),
            (None, None) => "No move can be made here, so there is nothing to decide.".to_owned(),
        };
        foot.add_text(&reason, palette.text);
        if let Some(line) = shown.topic().and_then(|topic| topic.line_in_words(world, session.situation())) {
            foot.add_text(&format!("Deciding line: {}", ending_of(&line, LONGEST_TEXT)), palette.text);
        }
        let supervision = &session.setup().supervision;
        if matches!(self.subject, Subject::Tree | Subject::Stages) && !supervision.kind().is_plain_lookahead() {
            foot.add_text(
                "The tree is labelled by plain lookahead, and the reason is this supervisor’s own.",
                palette.text,
            );
        }
        let trace = [session.history().trace_at(session.cursor()), self.zoom.path.clone()].concat();
        let trace = &trace[..trace.len() - if self.subject == Subject::Tree { 0 } else { self.zoom.path.len() }];
        let position = match trace.len() {
            0 => "at the start".to_owned(),
            count => format!(
                "after {}: {}",
                counted(count, "event"),
                ending_of(&world.write_trace(&Situation::start(world), trace), 200)
            ),
        };
        let title = Some(session.title())
            .filter(|title| !title.is_empty())
            .map(|title| format!("“{}”, ", shortened(title, 120)));
        foot.add_text(&format!("{PROGRAM}: {}{supervision}, {position}", title.unwrap_or_default()), palette.faint);
        foot
    }
}

/// `text`, or as many of its last words as have at most so many characters.
fn ending_of(text: &str, most: usize) -> String {
    match text.char_indices().nth_back(most) {
        Some((cut, _)) => format!("… {}", text[cut..].split_once(' ').map_or(&text[cut..], |(_, rest)| rest)),
        None => text.to_owned(),
    }
}

fn add_trees(shown: &ViewContext, page: &mut Page) {
    let (palette, tree) = (page.palette, shown.results.whole_tree.shown());
    whole_tree::figure(shown, palette).into_iter().for_each(|figure| page.add(figure));
    let has_fans = tree.is_some_and(|tree| tree.nodes.iter().any(|node| node.fan.is_some()));
    let mut key = sheet::key(true, palette);
    key.retain(|(sample, _)| has_fans || !matches!(sample, Sample::Futures(_)));
    key.extend(stages::key(palette).into_iter().take(1));
    key.extend((!has_fans).then_some((Sample::Fill(palette.bad), "illegal")));
    key.extend(
        tree.filter(|tree| !tree.line.is_empty())
            .map(|_| (Sample::Line(Pen::solid(3.2, palette.faint)), "deciding line")),
    );
    page.add_key(&key);
    if has_fans {
        let note = "A fan stands for the futures that are counted beside it (≈ if estimated), and its bands are their shares. What an attitude does not keep is pale.";
        page.add_text(note, palette.faint);
    }
}

fn staged_tree<'a>(shown: &ViewContext<'a>) -> Result<&'a DecidingLines, NoFigure> {
    let (depth, most) = (shown.view.depth, grouped(MAX_STAGED_NODES));
    Err(NoFigure::Unfit(match shown.results.picture.shown() {
        Some(Picture::Tree(tree)) => return Ok(tree),
        Some(Picture::Failed(cause)) => format!("the tree can't be labelled: {cause}"),
        Some(Picture::TooLarge(Some(largest))) => {
            format!(
                "Algorithm 1 needs the whole tree, which at N = {depth} has over {most} nodes; here the window can be at most {largest}"
            )
        }
        Some(Picture::TooLarge(None)) | None => {
            format!("Algorithm 1 needs the whole tree, which has over {most} nodes at any window")
        }
    }))
}

fn add_stages(shown: &ViewContext, tree: &DecidingLines, page: &mut Page, bottom: f32) {
    let (palette, supervision) = (page.palette, &shown.session.setup().supervision);
    let line = shown.topic().filter(|_| supervision.kind().is_plain_lookahead()).and_then(|topic| topic.line());
    let line = line.map_or(&[][..], |line| &line.events);
    let height = ((bottom - 3.0 * LINE) / Stage::ALL.len() as f32 - 6.0).min(LINE + 44.0 * f32::from(tree.window + 1));
    for stage in Stage::ALL {
        let room = Rect::from_min_size(Pos2::ZERO, vec2(WIDTH, height));
        let mut figure = Stages { tree, stage, line, palette }.figure(room.with_min_y(LINE));
        figure.bounds = room;
        let summary = stage.summary(supervision.settings().attitude());
        figure.bold_text(Pos2::new(8.0, 2.0), Align2::LEFT_TOP, SMALL, palette.text, stage.name());
        figure.text(
            Pos2::new(text_width("4 Supremal", SMALL) * 1.15 + 16.0, 2.0),
            Align2::LEFT_TOP,
            SMALL,
            palette.text,
            summary,
        );
        page.add(figure);
    }
    let mut key = stages::key(palette);
    key.extend((!line.is_empty()).then_some((Sample::Line(stages::line_pen(palette)), "deciding line")));
    page.add_key(&key);
    if tree.nodes.iter().filter(|node| node.shown_children == 0).count() > 160 {
        page.warnings.push(
            "the tree has too many leaves for each to be seen; a smaller window gives a clearer figure".to_owned(),
        );
    }
}

fn add_reasoning(shown: &ViewContext, page: &mut Page) -> Result<(), NoFigure> {
    let caption = match shown.results.own_picture.shown().map(|(_, picture)| picture) {
        Some(OwnPicture::Graph(graph)) => format!("{} Green is accepted, and red is not.", graph.caption),
        Some(OwnPicture::Estimates { caption, .. }) => format!("{caption} ● is the true state, which it is not told."),
        Some(OwnPicture::Missing(why)) => return Err(NoFigure::Unfit(why.trim_end_matches('.').to_owned())),
        None => String::new(),
    };
    reasoning::figure(shown, page.palette).into_iter().for_each(|figure| page.add(figure));
    page.add_text(&caption, page.palette.faint);
    Ok(())
}
