//! The picture of the supervisor in charge, cut down to what the window can show.

use super::results::{EstimateTable, OwnPicture, StateRow, TableMove};
use crate::base::Plant;
use crate::base::sorting::sort_by_key;
use crate::plants::world::{Situation, State, World};
use crate::supervisors::picture::{Estimate, EstimatePicture, MoveFate, Picture};

const MAX_STATES: usize = 14;
const MAX_MOVES: usize = 10;

pub fn for_the_window(picture: Picture<State>, world: &World, situation: &Situation) -> OwnPicture {
    match &picture {
        Picture::Graph(graph) => OwnPicture::Graph(graph.clone()),
        Picture::Estimates(estimates) => {
            let table = |estimate| table(&picture, estimates, estimate, world, situation);
            OwnPicture::Estimates {
                caption: estimates.caption.clone(),
                tables: estimates.estimates.iter().map(table).collect(),
            }
        }
    }
}

/// The moves that the plant can really make come first, and so do the true state and those that veto.
fn table(
    picture: &Picture<State>,
    all: &EstimatePicture<State>,
    estimate: &Estimate<State>,
    world: &World,
    situation: &Situation,
) -> EstimateTable {
    let mut columns = Vec::from_iter(0..all.moves.len());
    sort_by_key(&mut columns, |&index| {
        (situation.after(world, all.moves[index]).is_none(), estimate.votes[index] != Some(false))
    });
    columns.truncate(MAX_MOVES);
    columns.sort_unstable();
    let is_a_veto =
        |index: usize, fates: &[MoveFate]| fates[index] == MoveFate::Unsafe && estimate.votes[index] == Some(false);
    let first_vetoes = Vec::from_iter(
        columns.iter().filter_map(|&index| estimate.states.iter().position(|(_, fates)| is_a_veto(index, fates))),
    );
    let mut rows = Vec::from_iter(0..estimate.states.len());
    sort_by_key(&mut rows, |row| (estimate.states[*row].0 != *situation.state(), !first_vetoes.contains(row)));
    rows.truncate(MAX_STATES);
    let row = |&row: &usize| {
        let (state, fates) = &estimate.states[row];
        let supposed = situation.supposing(world, state.clone());
        StateRow {
            words: world.state_in_words(&supposed),
            situation: supposed,
            fates: columns.iter().map(|&index| fates[index]).collect(),
        }
    };
    let column = |&index: &usize| {
        let event = all.moves[index];
        let is_active = situation.after(world, event).is_some();
        let words =
            if is_active { world.label(situation, event).words } else { world.alphabet().name(event).to_owned() };
        TableMove { event, words, vote: estimate.votes[index], is_enabled: picture.enables(event) == Some(true) }
    };
    EstimateTable {
        title: estimate.title.clone(),
        moves: columns.iter().map(column).collect(),
        more: estimate.states.len() - rows.len(),
        states: told_apart(rows.iter().map(row).collect(), world),
    }
}

/// Adds to rows that have the same words the details in which they differ.
fn told_apart(mut rows: Vec<StateRow>, world: &World) -> Vec<StateRow> {
    let all = Vec::from_iter(rows.iter().map(|row| (row.words.clone(), world.state_details(&row.situation))));
    for (row, (words, details)) in rows.iter_mut().zip(&all) {
        let differs = |detail: &&String| all.iter().any(|other| other.0 == *words && !other.1.contains(detail));
        for detail in details.iter().filter(differs) {
            row.words = format!("{}; {detail}", row.words);
        }
    }
    rows
}
