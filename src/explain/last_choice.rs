//! The last choice that could have avoided an error.

use super::HORIZON;
use crate::base::{Event, Plant, SearchError};
use crate::supervisors::Oracle;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LastChoice {
    /// The index in the trace of the event that should have been disabled.
    pub index: usize,
    /// The least window at which the optimistic attitude disables that event. `None` if the event loses nothing
    /// provable, and only gave up the conservative attitude's proof.
    pub window: Option<u16>,
}

/// Walks back along `events`, where `states[i]` is before `events[i]`, to the last position that was still sound.
/// `None` if none was.
pub fn last_choice<P: Plant>(
    oracle: &mut Oracle<P>,
    states: &[P::State],
    events: &[Event],
    window: u16,
) -> Result<Option<LastChoice>, SearchError> {
    let horizon = window.max(HORIZON);
    let Some(last) = states.last() else { return Ok(None) };
    let mut lost_at = oracle.lost_at(last, window)?;
    for (index, (state, &event)) in states.iter().zip(events).enumerate().rev() {
        let is_choice = oracle.plant.alphabet().is_controllable(event);
        match lost_at {
            None if is_choice && oracle.won_at(state, window)?.is_some() => {
                return Ok(Some(LastChoice { index, window: None }));
            }
            None => {}
            Some(levels) => {
                // Whatever can lead uncontrollably to a loss is lost too, however far off that is.
                lost_at = oracle.lost_at(state, horizon.max(levels + 1))?;
                if lost_at.is_none() {
                    return Ok(Some(LastChoice { index, window: Some(levels + 1) }));
                }
            }
        }
    }
    Ok(None)
}
