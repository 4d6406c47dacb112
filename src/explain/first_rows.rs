//! The first events of a tree, as the rows of a picture. Events that fare alike share a row where they are too many to read.

use std::collections::BTreeMap;

use crate::base::{Event, Plant, SearchError};
use crate::plants::world::{Label, Situation, State, World};

/// The most uncontrollable events that each get a row, however they fare.
const MOST_UNCONTROLLABLE_ROWS: usize = 12;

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
            count if world.is_controllable(self.event) => Label::of_illegal_moves(count),
            count => Label::of_name(&format!("{count} uncontrollable")),
        }
    }
}

/// The rows for `steps`. Moves that are illegal at once share one. So do the uncontrollable events whose `fate` is the most
/// common, if there are many.
pub fn first_rows<F: Ord>(
    world: &World,
    steps: Vec<(Event, State)>,
    mut fate: impl FnMut(&State) -> Result<F, SearchError>,
) -> Result<Vec<Row>, SearchError> {
    let (moves, others): (Vec<_>, Vec<_>) = (0..steps.len()).partition(|&index| world.is_controllable(steps[index].0));
    let mut by_fate = BTreeMap::<_, Vec<usize>>::new();
    for &index in others.iter().filter(|_| others.len() > MOST_UNCONTROLLABLE_ROWS) {
        by_fate.entry(fate(&steps[index].1)?).or_default().push(index);
    }
    let illegal_moves = moves.into_iter().filter(|&index| !world.is_legal(&steps[index].1)).collect();
    let mut counts = vec![1; steps.len()];
    for sharing in by_fate.into_values().max_by_key(Vec::len).into_iter().chain([illegal_moves]) {
        sharing.iter().for_each(|&index| counts[index] = if index == sharing[0] { sharing.len() } else { 0 });
    }
    let rows = steps.into_iter().zip(counts).map(|((event, target), events)| Row { event, target, events });
    Ok(rows.filter(|row| row.events > 0).collect())
}
