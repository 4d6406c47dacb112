//! One component automaton as a card in a figure.

use egui::{Align2, Color32, Pos2, Rect, Vec2, vec2};

use super::arrow::Arrow;
use super::diagram::Diagram;
use super::figure::{Figure, Pen};
use super::key::Sample;
use super::labels::{Label, Labels, Text, leader};
use super::occupancy::Cover;
use super::text::{SMALL, fitted, shortened, text_width};
use super::theme::{Medium, Palette};
use crate::base::sorting::sort_by_key;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::model::names::readable;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::World;
use crate::supervisors::Decision;

const STATE_HEIGHT: f32 = 26.0;
const TITLE_HEIGHT: f32 = 24.0;
const LISTED_ROWS: usize = 4;
const LIST_ROW: f32 = 17.0;

pub struct Card<'a> {
    pub world: &'a World,
    pub automaton: &'a Automaton,
    pub diagram: &'a Diagram,
    /// The state that the automaton is in. For a specification that has been broken, it is where it was then.
    pub current: Option<u32>,
    /// The state that the automaton would be in, in the future under the pointer.
    pub ghost: Option<u32>,
    /// The other states that the supervisor thinks the automaton may be in.
    pub possible: Vec<u32>,
    pub decision: Option<&'a Decision>,
    /// The events that never happen under the offline supervisor.
    pub dead: &'a [Event],
    /// The move being explained.
    pub selected: Option<Event>,
    pub is_at_risk: bool,
    /// Whether the user has zoomed in, so that even a dense automaton's arrows get the labels that there is room for.
    pub is_enlarged: bool,
}

fn role_of(automaton: &Automaton, palette: &Palette) -> (&'static str, Color32) {
    if automaton.role == Role::Plant { ("plant", palette.accent) } else { ("spec", palette.violet) }
}

/// Whether the automaton's card needs the whole width of the pane.
pub fn is_wide(automaton: &Automaton) -> bool {
    let longest = |names: &mut dyn Iterator<Item = &String>| {
        names.take(50).map(|name| readable(name).chars().count()).max().unwrap_or(0)
    };
    automaton.states.len() > 5
        || automaton.states.len() * longest(&mut automaton.events.keys()).max(longest(&mut automaton.states.keys()))
            > 21
        || Diagram::is_dense(automaton)
        || automaton.transitions.len() > 8
        || !automaton.clauses.is_empty()
}

impl Diagram {
    fn padding(&self, is_dense: bool) -> Vec2 {
        let has_loops = self.arcs.keys().any(|(source, target)| source == target);
        match (is_dense, has_loops) {
            (true, _) => vec2(46.0, 22.0),
            (false, true) => vec2(54.0, 60.0),
            (false, false) => vec2(54.0, if self.aspect == 0.0 { 42.0 } else { 34.0 }),
        }
    }
}

/// How many rows list the automaton's guards and actions. On paper they stand whole under the cards.
fn guard_rows(automaton: &Automaton, medium: Medium) -> usize {
    if medium == Medium::Paper {
        0
    } else {
        automaton.clauses.values().map(Vec::len).sum::<usize>().min(2 * LISTED_ROWS)
    }
}

/// Such as ` if n < 3 do n := n + 1`.
pub fn clause_in_words(clause: &Clause) -> String {
    let parts = [(" if ", clause.guard.text()), (" do ", clause.actions.text())];
    parts.into_iter().filter(|(_, text)| !text.is_empty()).map(|(word, text)| word.to_owned() + text).collect()
}

/// What the signs on the cards mean.
pub fn key(palette: &Palette) -> Vec<(Sample, &'static str)> {
    fn marked(figure: &mut Figure, rect: Rect, palette: &Palette) {
        [7.0, 4.5]
            .into_iter()
            .for_each(|radius| figure.circle(rect.center(), radius, palette.screen, Pen::solid(1.2, palette.faint)));
    }
    vec![
        (Sample::Drawn(14.0, |figure, rect, own| figure.dot(rect.center(), 7.0, own.accent)), "present state"),
        (Sample::Drawn(14.0, marked), "marked"),
        (
            Sample::Drawn(14.0, |figure, rect, own| {
                figure.rect(rect.shrink(1.0), 0.0, own.screen, Pen::solid(1.2, own.bad))
            }),
            "forbidden",
        ),
        (Sample::Line(Pen::solid(2.0, palette.good)), "enabled"),
        (Sample::Line(Pen::solid(2.0, palette.bad)), "✗ disabled"),
        (Sample::Line(Pen::solid(1.3, palette.faint).dashed_if(true)), "uncontrollable"),
    ]
}

/// The height of a card. It does not depend on the current state, so that cards stay put.
pub fn card_height(automaton: &Automaton, diagram: &Diagram, width: f32, zoom: f32, medium: Medium) -> f32 {
    let is_dense = Diagram::is_dense(automaton);
    let padding = diagram.padding(is_dense);
    let list = if is_dense { LISTED_ROWS as f32 * LIST_ROW + 4.0 } else { 0.0 };
    let most = zoom * (40.0 + 22.0 * diagram.spots.len() as f32).min(if is_dense { 110.0 } else { 220.0 });
    let drawing = if diagram.is_partial { most } else { ((width - 2.0 * padding.x) * diagram.aspect).min(most) };
    TITLE_HEIGHT + 2.0 * padding.y + drawing + list + guard_rows(automaton, medium) as f32 * LIST_ROW
}

impl Card<'_> {
    pub fn draw(&self, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let automaton = self.automaton;
        let (role, colour) = role_of(automaton, palette);
        let edge = if self.is_at_risk { Pen::solid(2.0, palette.bad) } else { Pen::solid(1.0, palette.line) };
        figure.rect(rect, 6.0, palette.tint(palette.raised, 0.3), edge);
        let note = if self.diagram.is_partial {
            format!("{role}, part of {}", counted(automaton.states.len(), "state"))
        } else {
            role.to_owned()
        };
        let room = ((rect.width() - 24.0 - text_width(&note, SMALL)) / 9.0).max(4.0) as usize;
        figure.bold_text(
            rect.min + vec2(8.0, 5.0),
            Align2::LEFT_TOP,
            SMALL,
            palette.text,
            shortened(&automaton.name, room),
        );
        figure.text(rect.right_top() + vec2(-8.0, 5.0), Align2::RIGHT_TOP, SMALL, colour, note);

        let guards = rect.with_min_y(rect.bottom() - guard_rows(automaton, palette.medium) as f32 * LIST_ROW);
        self.list_guards(figure, guards.translate(vec2(0.0, -3.0)), palette);
        let rect = rect.with_max_y(guards.top());
        let is_dense = Diagram::is_dense(automaton);
        let list = rect.with_min_y(rect.bottom() - if is_dense { LISTED_ROWS as f32 * LIST_ROW + 4.0 } else { 0.0 });
        if is_dense {
            self.list_transitions(figure, list, palette);
        }
        let area =
            rect.with_min_y(rect.top() + TITLE_HEIGHT).with_max_y(list.top()).shrink2(self.diagram.padding(is_dense));
        let place = |state: u32, name: &str| {
            let size = vec2((text_width(name, SMALL) + 10.0).max(STATE_HEIGHT), STATE_HEIGHT);
            let centre = area.lerp_inside(self.diagram.spots[&state].to_vec2());
            // Room is left for the arrow into the initial state.
            let x = centre.x.min(rect.right() - size.x / 2.0 - 22.0).max(rect.left() + size.x / 2.0 + 22.0);
            Rect::from_center_size(Pos2::new(x, centre.y), size)
        };
        // Names are as long as they can be while no two states touch.
        let labels = Vec::from_iter(self.diagram.spots.keys().map(|&state| state_label(automaton, state)));
        let fits = |names: &Vec<String>| {
            let rects = Vec::from_iter(
                self.diagram.spots.keys().zip(names).map(|(&state, name)| place(state, name).expand2(vec2(9.0, 1.0))),
            );
            (1..rects.len()).all(|one| rects[..one].iter().all(|other| !other.intersects(rects[one])))
        };
        let longer = [40, 32, 26, 22, 18, 14, 12, 10, 8]
            .into_iter()
            .map(|letters| short_names(labels.clone(), letters))
            .find(fits);
        let names = longer.unwrap_or_else(|| short_names(labels, 6));
        let name = |state: u32| self.diagram.spots.get_index_of(&state).map_or("", |place| &names[place]);
        let state_rect = |state: u32| place(state, name(state));
        let mut labels = Labels::within(rect.with_min_y(rect.top() + TITLE_HEIGHT - 4.0).with_max_y(list.top()));
        let arrows = self.arrows(&state_rect, area.center().y, figure, &mut labels, palette);
        for &state in self.diagram.spots.keys() {
            let (rect, flags) = (state_rect(state), automaton.states[state as usize]);
            labels.taken.add(rect.expand(3.0), Cover::Never);
            let is_current = self.current == Some(state);
            let pen = Pen::solid(1.2, if flags.forbidden { palette.bad } else { palette.faint });
            let radius = if flags.forbidden { 0.0 } else { STATE_HEIGHT / 2.0 };
            if self.ghost == Some(state) || self.possible.contains(&state) {
                let ring = if self.ghost == Some(state) { palette.text } else { palette.unsure };
                figure.rect(
                    rect.expand(6.0),
                    radius + 6.0,
                    Color32::TRANSPARENT,
                    Pen::solid(1.6, ring).dashed_if(true),
                );
            }
            if flags.marked {
                figure.rect(rect.expand(2.5), radius + 2.5, palette.screen, pen);
            }
            if flags.initial {
                // From the card's edge, where no transition comes from.
                let side = if rect.center().x > area.center().x + 1.0 { 1.0 } else { -1.0 };
                let tip = rect.center() + vec2(side * (rect.width() / 2.0 + 3.0), 0.0);
                figure.path([tip + vec2(side * 15.0, 0.0), tip], Pen::solid(1.2, palette.text));
                figure.arrowhead(tip, vec2(-side, 0.0), 7.0, palette.text);
                labels.taken.add_line(&[tip + vec2(side * 15.0, 0.0), tip], 3.5, Cover::Never);
            }
            figure.rect(rect, radius, if is_current { colour } else { palette.screen }, pen);
            figure.text(
                rect.center(),
                Align2::CENTER_CENTER,
                SMALL,
                if is_current { palette.screen } else { palette.text },
                name(state),
            );
        }
        if !is_dense || self.is_enlarged {
            let hidden = arrows
                .iter()
                .rev()
                .filter(|(arrow, ends)| !self.label(arrow, *ends, figure, &mut labels, palette))
                .count();
            let (note, room) = (palette.note_on_hidden(hidden, "label"), rect.with_max_y(list.top()).shrink(2.0));
            let note = Label::of([Text::small(note, palette.faint)]);
            let corners =
                [Align2::RIGHT_BOTTOM, Align2::LEFT_BOTTOM, Align2::CENTER_BOTTOM].into_iter().filter(|_| hidden > 0);
            labels.put(&note, corners.map(|corner| corner.align_size_within_rect(note.size(), room.shrink(2.0))));
        }
        figure.marks.extend(labels.figure.marks);
    }

    /// Draws the transitions, with those from the current state last, and so on top. A loop points away from `middle`.
    fn arrows(
        &self,
        state_rect: &dyn Fn(u32) -> Rect,
        middle: f32,
        figure: &mut Figure,
        labels: &mut Labels,
        palette: &Palette,
    ) -> Vec<(Arrow, (u32, u32))> {
        let (diagram, is_dense) = (self.diagram, Diagram::is_dense(self.automaton));
        let mut arcs =
            Vec::from_iter(diagram.arcs.iter().filter(|((source, target), _)| !is_dense || source != target));
        sort_by_key(&mut arcs, |((source, _), _)| self.current == Some(*source));
        let arrow = |(&(source, target), events): (&(u32, u32), &Vec<u32>)| {
            let ((mut pen, _), from, to) =
                (self.style(source, events, 1, palette), state_rect(source), state_rect(target));
            if is_dense && self.current != Some(source) {
                pen.colour = palette.line;
            }
            let is_in_the_way = |state: &u32| {
                let is_crossed = |tenth: u8| {
                    state_rect(*state).expand(3.0).contains(from.center().lerp(to.center(), f32::from(tenth) / 10.0))
                };
                ![source, target].contains(state) && (1..10).any(is_crossed)
            };
            let arrow = match () {
                () if source == target => {
                    Arrow::looping(from, if from.center().y > middle + 1.0 { Vec2::Y } else { -Vec2::Y })
                }
                () if diagram.spots.keys().any(is_in_the_way) => Arrow::between(from, to, 56.0),
                () => Arrow::between(from, to, if diagram.arcs.contains_key(&(target, source)) { 26.0 } else { 0.0 }),
            };
            labels.taken.add_line(&arrow.points, 1.0, Cover::Never);
            labels.taken.add(Rect::from_pos(arrow.at(1.0).0).expand(7.0), Cover::Never);
            (arrow.drawn(pen, figure), (source, target))
        };
        arcs.into_iter().map(arrow).collect()
    }

    /// Writes an arrow's events beside it, or else further off on a leader. Returns whether there was room.
    fn label(
        &self,
        arrow: &Arrow,
        ends: (u32, u32),
        figure: &mut Figure,
        labels: &mut Labels,
        palette: &Palette,
    ) -> bool {
        let events = &self.diagram.arcs[&ends];
        let ((pen, all), (_, first)) = (self.style(ends.0, events, 3, palette), self.style(ends.0, events, 1, palette));
        let label = |text: &str| Label::of(text.split(", ").map(|name| Text::small(name, pen.colour)));
        let forms = [Label::of([Text::small(&all, pen.colour)]), label(&all), label(&first)];
        if forms.iter().any(|form| labels.put(form, arrow.spots(form.size())).is_some()) {
            return true;
        }
        let (at, outside) = arrow.at(0.5);
        let place = labels.put_beside(&forms[2], Rect::from_pos(at), outside, &[8.0, 16.0, 28.0, 44.0]);
        place.inspect(|&place| leader(Rect::from_pos(at), place, Pen::solid(0.7, pen.colour), figure)).is_some()
    }

    /// Lists the guards and the actions, with those from the current state first.
    fn list_guards(&self, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let automaton = self.automaton;
        let clauses = automaton
            .clauses
            .iter()
            .flat_map(|(transition, clauses)| clauses.iter().map(move |clause| (transition, clause)));
        let (here, elsewhere): (Vec<_>, Vec<_>) =
            clauses.partition(|(transition, _)| self.current == Some(transition.source));
        let (count, rows) = (here.len() + elsewhere.len(), guard_rows(automaton, palette.medium));
        for (row, (transition, clause)) in here.into_iter().chain(elsewhere).take(rows).enumerate() {
            let (pen, event) = self.style(transition.source, &[transition.event], 1, palette);
            let text = event + ":" + &clause_in_words(clause);
            let more =
                if row + 1 == rows && count > rows { format!("  (and {} more)", count - rows) } else { String::new() };
            let text = fitted(&text, rect.width() - 20.0 - text_width(&more, SMALL)) + &more;
            figure.text(rect.min + vec2(10.0, row as f32 * LIST_ROW), Align2::LEFT_TOP, SMALL, pen.colour, text);
        }
    }

    /// Lists where the current state leads and by what events, with the selected move first.
    fn list_transitions(&self, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let selected =
            self.selected.and_then(|event| self.automaton.events.get_index_of(self.world.alphabet().name(event)));
        let onward = self.diagram.arcs.iter().filter(|((source, _), _)| self.current == Some(*source));
        let mut rows: Vec<_> = onward.map(|(&ends, events)| (ends, events.clone())).collect();
        rows.iter_mut().for_each(|(_, events)| sort_by_key(events, |&event| Some(event as usize) != selected));
        sort_by_key(&mut rows, |(_, events)| Some(events[0] as usize) != selected);
        let shown = if rows.len() > LISTED_ROWS { LISTED_ROWS - 1 } else { rows.len() };
        let at = |row: usize| rect.min + vec2(10.0, row as f32 * LIST_ROW);
        for (row, ((source, target), events)) in rows.iter().enumerate().take(shown) {
            let place = if source == target {
                "stays".to_owned()
            } else {
                format!("to {}", state_label(self.automaton, *target))
            };
            let line = |most| {
                let (pen, names) = self.style(*source, events, most, palette);
                (format!("{}:  {names}", shortened(&place, 24)), pen.colour)
            };
            let fitting = (2..=4).rev().map(line).find(|(text, _)| text_width(text, SMALL) < rect.width() - 20.0);
            let (text, colour) = fitting.unwrap_or_else(|| line(1));
            figure.text(at(row), Align2::LEFT_TOP, SMALL, colour, fitted(&text, rect.width() - 20.0));
        }
        if shown < rows.len() {
            figure.text(
                at(shown),
                Align2::LEFT_TOP,
                SMALL,
                palette.faint,
                format!("and to {} more", rows.len() - shown),
            );
        }
    }

    /// The same component on one line.
    pub fn draw_folded(
        automaton: &Automaton,
        current: Option<u32>,
        is_at_risk: bool,
        figure: &mut Figure,
        rect: Rect,
        palette: &Palette,
    ) {
        let (role, colour) = role_of(automaton, palette);
        let edge = if is_at_risk { Pen::solid(2.0, palette.bad) } else { Pen::NONE };
        figure.rect(rect, 4.0, palette.tint(palette.raised, 0.4), edge);

        figure.text(
            rect.left_center() + vec2(6.0, 0.0),
            Align2::LEFT_CENTER,
            SMALL,
            palette.text,
            format!("▸ {}", fitted(&automaton.name, rect.width() / 2.0 - 30.0)),
        );
        let state = current.map(|state| fitted(&state_label(automaton, state), rect.width() / 2.0 - 56.0));
        figure.text(rect.center(), Align2::LEFT_CENTER, SMALL, colour, state.unwrap_or_default());
        figure.text(rect.right_center() - vec2(8.0, 0.0), Align2::RIGHT_CENTER, SMALL, palette.faint, role);
    }

    fn style(&self, source: u32, events: &[u32], most_names: usize, palette: &Palette) -> (Pen, String) {
        let names = events.iter().map(|&event| self.automaton.event_name(event));
        let handles: Vec<_> = names.clone().filter_map(|name| self.world.alphabet().find(name)).collect();
        // An event that is named after its automaton, as in CIF, needs only the rest of its name here.
        let own = format!("{}.", self.automaton.name);
        let brief = |name: &str| shortened(&readable(name.strip_prefix(&own).unwrap_or(name)), 28);
        let decision = self.decision.filter(|_| self.current == Some(source));
        let is_disabled = |event: Event| decision.is_some_and(|decision| decision.disabled.contains(&event));
        let marked = |name: &str| {
            let mark = match self.world.alphabet().find(name) {
                Some(event) if is_disabled(event) => "✗ ",
                Some(event) if self.dead.contains(&event) => "⊘ ",
                _ => "",
            };
            mark.to_owned() + &brief(name)
        };
        let mut text = names.take(most_names).map(marked).collect::<Vec<_>>().join(", ");
        if events.len() > most_names {
            text += &format!(" +{}", events.len() - most_names);
        }
        let has_an_enabled = decision.is_some_and(|decision| handles.iter().any(|&event| decision.enables(event)));
        let pen = match (has_an_enabled, handles.iter().copied().any(is_disabled)) {
            (true, false) => Pen::solid(2.0, palette.good),
            (false, true) => Pen::solid(2.0, palette.bad),
            // Either colour would be false of some event on the arrow.
            (true, true) => Pen::solid(2.0, palette.faint),
            (false, false) => Pen::solid(1.3, palette.faint),
        };
        (pen.dashed_if(!handles.iter().any(|&event| self.world.is_controllable(event))), text)
    }
}

/// A state's name without its automaton's, which tools often put in front: `-1` for `Monitor[-1]` in `Monitor`.
pub fn state_label(automaton: &Automaton, state: u32) -> String {
    let name = readable(automaton.state_name(state));
    let rest = name.strip_prefix(&*automaton.name).filter(|rest| !rest.starts_with(char::is_alphanumeric));
    let bare = rest.map(|rest| {
        let bracketed = rest.strip_prefix('[').and_then(|inner| inner.strip_suffix(']'));
        bracketed.unwrap_or(rest.trim_start_matches(['.', '_', ':', ' ']))
    });
    bare.filter(|bare| !bare.is_empty()).unwrap_or(&name).to_owned()
}

/// Shortens names to fit in a state. Long ones lose their middles, and are numbered if that makes two alike.
fn short_names(names: Vec<String>, most: usize) -> Vec<String> {
    let shorten = |name: &String| match name.chars().count() {
        length if length > most => {
            let head = name.chars().take(most / 2);
            let tail = name.chars().skip(length + 1 - most.div_ceil(2));
            head.chain(['…']).chain(tail).collect()
        }
        _ => name.clone(),
    };
    let short: Vec<String> = names.iter().map(shorten).collect();
    let is_clear = |name: &String| short.iter().filter(|other| *other == name).count() == 1;
    (1..)
        .zip(&short)
        .map(|(number, name)| if is_clear(name) { name.clone() } else { format!("{name} #{number}") })
        .collect()
}
