//! The first events of a tree, as the rows of a picture. Events that fare alike share a row where they are too many to read.

use std::collections::BTreeMap;

use crate::base::{Event, Plant, SearchError};
use crate::plants::world::{Label, Situation, State, World};

/// The most uncontrollable events, and the most legal moves, that each get a row however they fare.
const MOST_UNCONTROLLABLE_ROWS: usize = 12;
const MOST_MOVE_ROWS: usize = 30;

pub struct Row {
    /// The first of the events that the row stands for. Its subtree is the one that is drawn.
    pub event: Event,
    pub target: State,
    pub events: usize,
}

impl Row {
    pub fn label(&self, world: &World, situation: &Situation) -> Label {
        match self.events {
            1 => world.label(situation, self.event),
            count if !world.is_controllable(self.event) => Label::of_name(&format!("{count} uncontrollable")),
            count if world.is_legal(&self.target) => Label::of_name(&format!("{count} moves alike")),
            count => Label::of_illegal_moves(count),
        }
    }
}

/// The rows for `steps`. Moves that are illegal at once share one. Where there are many legal moves, those with the most
/// common `fate` share another, and likewise for the uncontrollable events.
pub fn first_rows<F: Ord>(
    world: &World,
    steps: Vec<(Event, State)>,
    mut fate: impl FnMut(&State) -> Result<F, SearchError>,
) -> Result<Vec<Row>, SearchError> {
    let (moves, others): (Vec<_>, Vec<_>) = (0..steps.len()).partition(|&index| world.is_controllable(steps[index].0));
    let (legal_moves, illegal_moves): (Vec<_>, Vec<_>) =
        moves.into_iter().partition(|&index| world.is_legal(&steps[index].1));
    let mut shared = vec![illegal_moves];
    for (indices, most) in [(others, MOST_UNCONTROLLABLE_ROWS), (legal_moves, MOST_MOVE_ROWS)] {
        let mut by_fate = BTreeMap::<_, Vec<usize>>::new();
        for &index in indices.iter().filter(|_| indices.len() > most) {
            by_fate.entry(fate(&steps[index].1)?).or_default().push(index);
        }
        shared.extend(by_fate.into_values().max_by_key(Vec::len));
    }
    let mut counts = vec![1; steps.len()];
    for sharing in shared {
        sharing.iter().for_each(|&index| counts[index] = if index == sharing[0] { sharing.len() } else { 0 });
    }
    let rows = steps.into_iter().zip(counts).map(|((event, target), events)| Row { event, target, events });
    Ok(rows.filter(|row| row.events > 0).collect())
}
