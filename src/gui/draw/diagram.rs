//! Which states of an automaton to draw, and where.

use std::f32::consts::TAU;

use egui::{Pos2, Rect, Vec2, pos2, vec2};
use indexmap::{IndexMap, IndexSet};

use crate::plants::automata::Automaton;
use crate::plants::automata::model::names::readable;

/// The most states to draw. Of a larger automaton, only the neighbourhood of the current state is drawn.
const MAX_STATES: usize = 24;
const MAX_NEIGHBOURS: usize = 8;

pub struct Diagram {
    /// Where each state goes, in a unit square.
    pub spots: IndexMap<u32, Pos2>,
    /// The events between each source and target.
    pub arcs: IndexMap<(u32, u32), Vec<u32>>,
    /// The drawing's height over its width. It is zero for a single row.
    pub aspect: f32,
    pub is_partial: bool,
}

impl Diagram {
    pub fn is_partial(automaton: &Automaton) -> bool {
        automaton.states.len() > MAX_STATES || automaton.transitions.len() > 2_000
    }

    /// Whether labels on its arcs would cross. The transitions from the current state are then listed instead.
    pub fn is_dense(automaton: &Automaton) -> bool {
        let labels = automaton.named_transitions().map(|(_, event, _)| readable(event).chars().count() + 2);
        Self::is_partial(automaton) || automaton.transitions.len() > 12 || labels.sum::<usize>() > 100
    }

    pub fn of(automaton: &Automaton, current: u32) -> Self {
        if Self::is_partial(automaton) {
            return Self::around(automaton, current);
        }
        let arcs = automaton.arcs();
        let own: Option<Vec<Pos2>> = automaton.states.values().map(|state| state.position.map(Pos2::from)).collect();
        let is_spread_out =
            |spots: &Vec<Pos2>| (1..spots.len()).all(|i| spots[..i].iter().all(|other| other.distance(spots[i]) > 1.0));
        let spots = own.filter(is_spread_out).unwrap_or_else(|| arranged(automaton, &arcs));
        Self::normalised((0..).zip(spots).collect(), arcs, false)
    }

    /// The current state on the left, and where its transitions lead on the right.
    fn around(automaton: &Automaton, current: u32) -> Self {
        let mut arcs: IndexMap<_, Vec<_>> = IndexMap::new();
        for transition in automaton.transitions.iter().filter(|transition| transition.source == current) {
            arcs.entry((current, transition.target)).or_default().push(transition.event);
        }
        arcs.truncate(MAX_NEIGHBOURS);
        let targets: Vec<u32> = arcs.keys().map(|&(_, target)| target).filter(|&target| target != current).collect();
        let middle = targets.len().saturating_sub(1) as f32 / 2.0;
        let onward = targets.iter().enumerate().map(|(row, &target)| (target, pos2(9.0, row as f32)));
        Self::normalised([(current, pos2(0.0, middle))].into_iter().chain(onward).collect(), arcs, true)
    }

    fn normalised(mut spots: IndexMap<u32, Pos2>, arcs: IndexMap<(u32, u32), Vec<u32>>, is_partial: bool) -> Self {
        let bounds = Rect::from_points(&spots.values().copied().collect::<Vec<_>>());
        let size = bounds.size();
        // States that a hand has set nearly in a row are in a row.
        let is_flat = |extent: f32| extent <= 0.04 * size.max_elem();
        let along = |offset: f32, extent: f32| if is_flat(extent) { 0.5 } else { offset / extent };
        for spot in spots.values_mut() {
            *spot = pos2(along(spot.x - bounds.min.x, size.x), along(spot.y - bounds.min.y, size.y));
        }
        let aspect = if is_flat(size.y) { 0.0 } else { (size.y / size.x.max(1e-3)).clamp(0.25, 1.2) };
        Self { spots, arcs, aspect, is_partial }
    }
}

/// The order in which a chain runs, and a cycle goes round.
fn depth_first(first: u32, count: usize, arcs: &IndexMap<(u32, u32), Vec<u32>>) -> IndexSet<u32> {
    let mut order = IndexSet::new();
    let mut stack = (0..count as u32).rev().chain([first]).collect::<Vec<_>>();
    while let Some(state) = stack.pop() {
        if order.insert(state) {
            stack.extend(arcs.keys().filter(|&&(source, _)| source == state).map(|&(_, target)| target).rev());
        }
    }
    order
}

/// A row for a chain, a circle for a few states, and otherwise layers.
fn arranged(automaton: &Automaton, arcs: &IndexMap<(u32, u32), Vec<u32>>) -> Vec<Pos2> {
    const MAX_IN_A_CIRCLE: usize = 4;
    let count = automaton.states.len();
    let initial = automaton.states.values().position(|state| state.initial).unwrap_or(0) as u32;
    // A chain may have its start in the middle.
    let mut orders = [initial].into_iter().chain(0..count as u32).map(|first| depth_first(first, count, arcs));
    let is_a_row = |order: &IndexSet<u32>| {
        let index = |state| order.get_index_of(state).unwrap_or(0);
        arcs.keys().all(|(source, target)| index(source).abs_diff(index(target)) <= 1)
    };
    if let Some(row) = orders.find(is_a_row) {
        return (0..count as u32).map(|state| pos2(row.get_index_of(&state).unwrap_or(0) as f32, 0.0)).collect();
    }
    let order = depth_first(initial, count, arcs);
    let index = |state: u32| order.get_index_of(&state).unwrap_or(0);
    let states = 0..count as u32;
    if count <= MAX_IN_A_CIRCLE || arcs.len() <= count {
        let turn = |state: u32| index(state) as f32 / count as f32;
        return states.map(|state| (Vec2::angled(TAU * (turn(state) + 0.5)) * vec2(1.6, 1.0)).to_pos2()).collect();
    }
    // With every arc pointing away from the start, the layers read from left to right.
    let forward = |&(a, b): &(u32, u32)| if index(a) < index(b) { (a, b) } else { (b, a) };
    let edges: IndexSet<(u32, u32)> = arcs.keys().filter(|(source, target)| source != target).map(forward).collect();
    let vertices: Vec<_> = states.map(|state| (state, (1.0, 1.0))).collect();
    let edges: Vec<_> = edges.into_iter().collect();
    let (mut spots, mut above) = (vec![Pos2::ZERO; count], 0.0);
    for (part, ..) in rust_sugiyama::from_vertices_and_edges(&vertices, &edges, &Default::default()) {
        let turned: Vec<Pos2> =
            part.iter().map(|&(_, (across, along))| pos2(along.abs() as f32 * 2.0, across as f32)).collect();
        let bounds = Rect::from_points(&turned);
        for (&(state, _), spot) in part.iter().zip(turned) {
            spots[state] = spot - bounds.min.to_vec2() + vec2(0.0, above);
        }
        above += bounds.height() + 12.0;
    }
    spots
}
