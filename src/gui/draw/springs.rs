//! Lays a graph out so that distances on the page follow distances in the graph. A net is mostly cycles, which layers
//! would tear apart.

use std::collections::VecDeque;

use egui::{Pos2, Vec2, pos2};

/// The most nodes to lay out by springs. A larger graph goes on a grid.
const MAX_NODES: usize = 400;
const ROUNDS: i32 = 40;
/// The least distance between two nodes, in lengths of an edge.
const MIN_GAP: f32 = 1.15;

pub fn laid_out(count: usize, edges: &[[usize; 2]]) -> Vec<Pos2> {
    if count > MAX_NODES {
        let columns = count.isqrt();
        return (0..count).map(|spot| pos2((spot % columns) as f32 * 1.5, (spot / columns) as f32)).collect();
    }
    let mut neighbours = vec![Vec::new(); count];
    for &[one, other] in edges {
        neighbours[one].push(other);
        neighbours[other].push(one);
    }
    let hops = Vec::from_iter((0..count).map(|from| hops_from(from, &neighbours)));
    let apart = hops.iter().flatten().flatten().copied().fold(1.0, f32::max) / 2.0 + 2.0;
    // A spiral, so that no two begin in one place.
    let mut spots =
        Vec::from_iter((0..count).map(|spot| (Vec2::angled(spot as f32 * 2.4) * (spot as f32 + 1.0).sqrt()).to_pos2()));
    for round in 0..ROUNDS {
        let stiffness = apart * apart * (0.02 / (apart * apart)).powf(round as f32 / ROUNDS as f32);
        for (one, other) in pairs(count) {
            let wanted = hops[one][other].unwrap_or(apart);
            let between = spots[one] - spots[other];
            let pull =
                between.normalized() * (between.length() - wanted) / 2.0 * (stiffness / (wanted * wanted)).min(1.0);
            spots[one] -= pull;
            spots[other] += pull;
        }
    }
    spread(&mut spots);
    spots
}

/// Pushes apart nodes that are too close. Springs leave nodes with the same neighbours almost on top of each other.
fn spread(spots: &mut [Pos2]) {
    for _ in 0..ROUNDS {
        for (one, other) in pairs(spots.len()) {
            let between = spots[one] - spots[other];
            let push = between.normalized() * (MIN_GAP - between.length()).max(0.0) / 2.0;
            spots[one] += push;
            spots[other] -= push;
        }
    }
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(|one| (0..one).map(move |other| (one, other)))
}

fn hops_from(from: usize, neighbours: &[Vec<usize>]) -> Vec<Option<f32>> {
    let (mut hops, mut open) = (vec![None; neighbours.len()], VecDeque::from([(from, 0.0)]));
    while let Some((node, distance)) = open.pop_front() {
        if hops[node].is_none() {
            hops[node] = Some(distance);
            open.extend(neighbours[node].iter().map(|&next| (next, distance + 1.0)));
        }
    }
    hops
}

#[cfg(test)]
mod tests {
    #[test]
    fn nodes_with_the_same_neighbours_are_kept_apart() {
        let edges = Vec::from_iter((2..14).flat_map(|twin| [[0, twin], [1, twin]]));
        let spots = super::laid_out(14, &edges);
        assert!((0..14).all(|one| (0..one).all(|other| spots[one].distance(spots[other]) > 1.0)));
    }
}
