//! The line that shows why the conservative attitude needs so large a window, or why none will do.

use super::following::{Endings, follow};
use crate::base::recurrence::needs_a_move_in;
use crate::base::{Ending, Line, Plant, plant};

/// For a state that the offline supervisor accepts, the fewest levels at which its cost is 0, if there are any.
pub type DepthOf<'a, S> = &'a dyn Fn(&S) -> Option<Option<u32>>;

/// The plant puts off coming to a stop for as long as it can, and the supervisor hurries there. It is `None` if that goes on
/// for very long without a loop.
pub fn line<P: Plant>(plant: &P, state: &P::State, depth_of: DepthOf<P::State>) -> Option<Line> {
    follow(state.clone(), Endings { at_a_stop: Ending::Safe, in_a_loop: Ending::Pending }, |state, is_seen| {
        let steps = plant::steps(plant, state);
        let needs_a_move = needs_a_move_in(plant, state, steps.iter().map(|&(event, _)| event));
        let rated = steps.into_iter().filter(|(_, next)| plant.is_legal(next));
        let rated =
            rated.filter_map(|(event, next)| Some((depth_of(&next)?.unwrap_or(u32::MAX), is_seen(&next), event, next)));
        let (moves, others): (Vec<_>, Vec<_>) =
            rated.partition(|&(_, _, event, _)| plant.alphabet().is_controllable(event));
        let best_move =
            moves.into_iter().min_by_key(|&(depth, is_seen, ..)| (depth, !is_seen)).filter(|_| needs_a_move);
        let worst =
            best_move.into_iter().chain(others.into_iter().rev()).max_by_key(|&(depth, is_seen, ..)| (depth, is_seen));
        worst.map(|(.., event, next)| (event, next))
    })
}
