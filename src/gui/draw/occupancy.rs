//! What is taken in a picture, so that each label can be put where it covers nothing.

use egui::{Pos2, Rect, Vec2, vec2};
use hashbrown::HashMap;

/// The side of the squares by which obstacles are looked up.
const BUCKET: f32 = 48.0;
/// A line counts as boxes along it, each over this much of its length.
const PIECE: f32 = 6.0;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Cover {
    Never,
    /// A label covers it only if that saves going far from what the label names.
    Reluctantly,
}

pub struct Occupancy {
    /// Labels stay inside these bounds.
    bounds: Rect,
    buckets: HashMap<(i32, i32), Vec<(Rect, Cover)>>,
}

fn buckets_of(rect: Rect) -> impl Iterator<Item = (i32, i32)> {
    let index = |at: f32| (at / BUCKET).floor() as i32;
    (index(rect.left())..=index(rect.right()))
        .flat_map(move |x| (index(rect.top())..=index(rect.bottom())).map(move |y| (x, y)))
}

impl Occupancy {
    pub fn within(bounds: Rect) -> Self {
        Self { bounds, buckets: HashMap::new() }
    }

    pub fn add(&mut self, rect: Rect, cover: Cover) {
        if rect.intersects(self.bounds) {
            buckets_of(rect.intersect(self.bounds))
                .for_each(|bucket| self.buckets.entry(bucket).or_default().push((rect, cover)));
        }
    }

    /// Adds a line through `points`, with `margin` on each side of it.
    pub fn add_line(&mut self, points: &[Pos2], margin: f32, cover: Cover) {
        for ends in points.windows(2) {
            if !Rect::from_two_pos(ends[0], ends[1]).expand(margin).intersects(self.bounds) {
                continue;
            }
            let pieces = (ends[0].distance(ends[1]) / PIECE.max(margin)).ceil().max(1.0);
            let at = |piece: u32| ends[0].lerp(ends[1], piece as f32 / pieces);
            (0..pieces as u32)
                .for_each(|piece| self.add(Rect::from_two_pos(at(piece), at(piece + 1)).expand(margin), cover));
        }
    }

    /// How much a label at `rect` would hide. It is `None` if the label may not go there.
    fn cost(&self, rect: Rect) -> Option<usize> {
        let near = buckets_of(rect).filter_map(|bucket| self.buckets.get(&bucket)).flatten();
        let mut covered = near.filter(|(other, _)| other.intersects(rect));
        self.bounds
            .contains_rect(rect)
            .then(|| covered.try_fold(0, |cost, (_, cover)| (*cover == Cover::Reluctantly).then_some(cost + 1)))?
    }

    /// Takes the best of the `spots` that are free. An earlier one is better, unless it hides much more.
    pub fn take(&mut self, spots: impl IntoIterator<Item = Rect>) -> Option<Rect> {
        /// How many spots further down the list a label will go to hide less.
        const MOST_PLACES: usize = 18;
        let mut best: Option<(usize, Rect)> = None;
        for (rank, spot) in spots.into_iter().enumerate() {
            if best.is_some_and(|(least, _)| least <= rank) {
                break;
            }
            let cost = self.cost(spot).map(|hidden| rank + (2 * hidden).min(MOST_PLACES));
            best = cost.filter(|&cost| best.is_none_or(|(least, _)| cost < least)).map(|cost| (cost, spot)).or(best);
        }
        let (_, spot) = best?;
        self.add(spot.expand2(vec2(2.5, 0.5)), Cover::Never);
        Some(spot)
    }
}

/// Spots for a label of `size` all round `subject`, at each of the `gaps` in turn. Those `toward` one side come first.
pub fn around(subject: Rect, size: Vec2, toward: Vec2, gaps: &[f32]) -> impl Iterator<Item = Rect> {
    const TURNS: [f32; 16] = [0.0, 1.0, -1.0, 2.0, -2.0, 3.0, -3.0, 4.0, -4.0, 5.0, -5.0, 6.0, -6.0, 7.0, -7.0, 8.0];
    gaps.iter().flat_map(move |&gap| {
        TURNS.map(|turn| {
            let direction = Vec2::angled(toward.angle() + turn * std::f32::consts::TAU / 16.0);
            let reach = (subject.size() + size) / 2.0 + vec2(gap, gap);
            Rect::from_center_size(subject.center() + direction / direction.abs().max_elem() * reach, size)
        })
    })
}
