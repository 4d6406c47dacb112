//! One component automaton as a card in a figure.

use egui::epaint::QuadraticBezierShape;
use egui::{Align2, Color32, Pos2, Rect, Stroke, Vec2, vec2};

use super::diagram::Diagram;
use super::figure::{Figure, Pen, shortened, text_width};
use super::theme::Palette;
use crate::base::text::counted;
use crate::base::{Event, Plant};
use crate::plants::automata::model::names::readable;
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::World;
use crate::supervisors::Decision;

const TEXT: f32 = 11.0;
const STATE_HEIGHT: f32 = 22.0;
const TITLE_HEIGHT: f32 = 22.0;
const LISTED_ROWS: usize = 4;
const LIST_ROW: f32 = 14.0;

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
    /// The move being explained.
    pub selected: Option<Event>,
    pub is_at_risk: bool,
}

fn role_of(automaton: &Automaton, palette: &Palette) -> (&'static str, Color32) {
    if automaton.role == Role::Plant { ("plant", palette.arrival) } else { ("spec", palette.departure) }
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
            (true, _) => vec2(40.0, 18.0),
            (false, true) => vec2(46.0, 52.0),
            (false, false) => vec2(46.0, if self.aspect == 0.0 { 36.0 } else { 22.0 }),
        }
    }
}

/// How many rows list the automaton's guards and actions.
fn guard_rows(automaton: &Automaton) -> usize {
    automaton.clauses.values().map(Vec::len).sum::<usize>().min(LISTED_ROWS)
}

/// The height of a card. It does not depend on the current state, so that cards stay put.
pub fn card_height(automaton: &Automaton, diagram: &Diagram, width: f32) -> f32 {
    let is_dense = Diagram::is_dense(automaton);
    let padding = diagram.padding(is_dense);
    let list = if is_dense { LISTED_ROWS as f32 * LIST_ROW + 4.0 } else { 0.0 };
    let most = (40.0 + 20.0 * diagram.spots.len() as f32).min(if is_dense { 96.0 } else { 200.0 });
    let drawing = if diagram.is_partial { most } else { ((width - 2.0 * padding.x) * diagram.aspect).min(most) };
    TITLE_HEIGHT + 2.0 * padding.y + drawing + list + guard_rows(automaton) as f32 * LIST_ROW
}

impl Card<'_> {
    pub fn draw(&self, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let automaton = self.automaton;
        let (role, colour) = role_of(automaton, palette);
        let edge = if self.is_at_risk { Pen::solid(2.0, palette.bad) } else { Pen::solid(1.0, palette.line) };
        let backdrop = palette.tint(palette.raised, 0.3);
        figure.rect(rect, 6.0, backdrop, edge);
        let note = if self.diagram.is_partial {
            format!("{role}, part of {}", counted(automaton.states.len(), "state"))
        } else {
            role.to_owned()
        };
        let room = ((rect.width() - 24.0 - text_width(&note, TEXT)) / 7.6).max(4.0) as usize;
        figure.bold_text(
            rect.min + vec2(8.0, 5.0),
            Align2::LEFT_TOP,
            11.5,
            palette.text,
            shortened(&automaton.name, room),
        );
        figure.text(rect.right_top() + vec2(-8.0, 5.0), Align2::RIGHT_TOP, TEXT, colour, note);

        let guards = rect.with_min_y(rect.bottom() - guard_rows(automaton) as f32 * LIST_ROW);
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
            let size = vec2((text_width(name, TEXT) + 10.0).max(STATE_HEIGHT), STATE_HEIGHT);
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
        let mut taken: Vec<Rect> = self.diagram.spots.keys().map(|&state| state_rect(state)).collect();
        let mut labels = Vec::new();
        // Those from the current state come last, and so on top.
        let mut arcs: Vec<_> =
            self.diagram.arcs.iter().filter(|((source, target), _)| !is_dense || source != target).collect();
        arcs.sort_by_key(|((source, _), _)| self.current == Some(*source));
        for (&(source, target), events) in arcs {
            let (mut pen, text) = self.style(source, events, 3, palette);
            if is_dense && self.current != Some(source) {
                pen.colour = palette.line;
            }
            let (from, to) = (state_rect(source), state_rect(target));
            let size = vec2(text_width(&text, TEXT) + 4.0, 13.0);
            let spots = if source == target {
                let up = if from.center().y > area.center().y + 1.0 { Vec2::Y } else { -Vec2::Y };
                let centre = from.center() + up * 20.0;
                figure.circle(centre, 11.0, Color32::TRANSPARENT, pen);
                figure.arrowhead(centre + vec2(7.0, 0.0) - up * 9.5, -up - vec2(0.6, 0.0), 7.0, pen.colour);
                let x = centre.x.min(rect.right() - size.x / 2.0 - 3.0).max(rect.left() + size.x / 2.0 + 3.0);
                vec![Pos2::new(x, centre.y) + up * 19.0]
            } else {
                let is_two_way = self.diagram.arcs.contains_key(&(target, source));
                let passes_a_state = |other: &Rect| {
                    *other != from
                        && *other != to
                        && (1..10).any(|i| other.expand(3.0).contains(from.center().lerp(to.center(), i as f32 / 10.0)))
                };
                let bend = if taken.iter().any(passes_a_state) {
                    52.0
                } else if is_two_way {
                    30.0
                } else {
                    0.0
                };
                arc(figure, from, to, bend, pen)
            };
            labels.push((spots, size, text, pen.colour));
        }
        for (spots, size, text, colour) in labels.into_iter().filter(|_| !is_dense) {
            let plates: Vec<Rect> = spots.into_iter().map(|spot| Rect::from_center_size(spot, size)).collect();
            let plate =
                *plates.iter().find(|plate| !taken.iter().any(|other| other.intersects(**plate))).unwrap_or(&plates[0]);
            figure.rect(plate, 3.0, backdrop, Pen::NONE);
            figure.text(plate.center(), Align2::CENTER_CENTER, TEXT, colour, text);
            taken.push(plate);
        }
        for &state in self.diagram.spots.keys() {
            let (rect, flags) = (state_rect(state), automaton.states[state as usize]);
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
            }
            figure.rect(rect, radius, if is_current { colour } else { palette.screen }, pen);
            figure.text(
                rect.center(),
                Align2::CENTER_CENTER,
                TEXT,
                if is_current { palette.screen } else { palette.text },
                name(state),
            );
        }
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
        let (count, rows) = (here.len() + elsewhere.len(), guard_rows(automaton));
        for (row, (transition, clause)) in here.into_iter().chain(elsewhere).take(rows).enumerate() {
            let (pen, event) = self.style(transition.source, &[transition.event], 1, palette);
            let parts =
                [(" if ", &clause.guard), (" do ", &clause.actions)].into_iter().filter(|(_, text)| !text.is_empty());
            let text = parts.fold(event + ":", |line, (word, text)| line + word + text);
            let more =
                if row + 1 == rows && count > rows { format!("  (and {} more)", count - rows) } else { String::new() };
            let text =
                shortened(&text, (((rect.width() - 20.0) / 6.4) as usize).saturating_sub(more.len()).max(8)) + &more;
            figure.text(rect.min + vec2(10.0, row as f32 * LIST_ROW), Align2::LEFT_TOP, TEXT, pen.colour, text);
        }
    }

    /// Lists where the current state leads and by what events, with the selected move first.
    fn list_transitions(&self, figure: &mut Figure, rect: Rect, palette: &Palette) {
        let selected =
            self.selected.and_then(|event| self.automaton.events.get_index_of(self.world.alphabet().name(event)));
        let onward = self.diagram.arcs.iter().filter(|((source, _), _)| self.current == Some(*source));
        let mut rows: Vec<_> = onward.map(|(&ends, events)| (ends, events.clone())).collect();
        rows.iter_mut().for_each(|(_, events)| events.sort_by_key(|&event| Some(event as usize) != selected));
        rows.sort_by_key(|(_, events)| Some(events[0] as usize) != selected);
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
            let fitting = (2..=4).rev().map(line).find(|(text, _)| text_width(text, TEXT) < rect.width() - 20.0);
            let (text, colour) = fitting.unwrap_or_else(|| line(1));
            figure.text(at(row), Align2::LEFT_TOP, TEXT, colour, text);
        }
        if shown < rows.len() {
            figure.text(
                at(shown),
                Align2::LEFT_TOP,
                TEXT,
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
        let letters = (rect.width() / 17.0).max(4.0) as usize;
        figure.text(
            rect.left_center() + vec2(6.0, 0.0),
            Align2::LEFT_CENTER,
            TEXT,
            palette.text,
            format!("▸ {}", shortened(&automaton.name, letters)),
        );
        let state = current.map(|state| shortened(&state_label(automaton, state), letters));
        figure.text(rect.center(), Align2::LEFT_CENTER, TEXT, colour, state.unwrap_or_default());
        figure.text(rect.right_center() - vec2(8.0, 0.0), Align2::RIGHT_CENTER, TEXT, palette.faint, role);
    }

    fn style(&self, source: u32, events: &[u32], most_names: usize, palette: &Palette) -> (Pen, String) {
        let names = events.iter().map(|&event| self.automaton.event_name(event));
        let handles: Vec<_> = names.clone().filter_map(|name| self.world.alphabet().find(name)).collect();
        // An event that is named after its automaton, as in CIF, needs only the rest of its name here.
        let own = format!("{}.", self.automaton.name);
        let brief = |name: &str| shortened(&readable(name.strip_prefix(&own).unwrap_or(name)), 28);
        let mut text = names.take(most_names).map(brief).collect::<Vec<_>>().join(", ");
        if events.len() > most_names {
            text += &format!(" +{}", events.len() - most_names);
        }
        let pen = match self.decision.filter(|_| self.current == Some(source)) {
            Some(decision) if handles.iter().any(|event| decision.enables(*event)) => Pen::solid(2.0, palette.good),
            Some(decision) if handles.iter().any(|event| decision.disabled.contains(event)) => {
                text.insert_str(0, "✗ ");
                Pen::solid(2.0, palette.bad)
            }
            _ => Pen::solid(1.1, palette.faint),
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

/// Draws an arrow between two states, and returns places for its label, best first.
pub fn arc(figure: &mut Figure, from: Rect, to: Rect, bend: f32, pen: Pen) -> Vec<Pos2> {
    let side = (to.center() - from.center()).normalized().rot90();
    let control = from.center().lerp(to.center(), 0.5) + side * bend;
    let curve = QuadraticBezierShape::from_points_stroke(
        [from.center(), control, to.center()],
        false,
        Color32::TRANSPARENT,
        Stroke::NONE,
    );
    let is_outside = |point: &Pos2| !from.expand(2.0).contains(*point) && !to.expand(3.0).contains(*point);
    let points: Vec<Pos2> = (0..=60).map(|step| curve.sample(step as f32 / 60.0)).filter(is_outside).collect();
    if let [.., before, tip] = points[..] {
        figure.arrowhead(tip, tip - before, 8.0, pen.colour);
        figure.path(points.iter().copied().step_by(4).chain([before]).collect::<Vec<_>>(), pen);
    }
    let beside = side * if bend > 0.0 { 7.0 * side.y.abs() } else { 0.0 };
    [0.5, 0.38, 0.62, 0.28, 0.72].map(|t| curve.sample(t) + beside).to_vec()
}
