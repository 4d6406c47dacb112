//! What can be read from the state of any airspace, and the rules as they follow from that.

use super::chart::{Chart, Journey, Move, Place};
use crate::base::Plant;

/// An aircraft in a queue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Waiting {
    pub journey: Journey,
    /// The actions for which it has waited so far.
    pub delay: u8,
}

/// The rule that an action breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Breach {
    Collision { cell: usize },
    ExitTooSoon { exit: usize },
    Late(Waiting),
}

/// Why a notification can't come now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Refusal {
    QueueTaken(Waiting),
    Closed { actions: u8 },
    Full { limit: u8 },
}

/// A plant that is an airspace. In its illegal state there is no aircraft, and nothing is closed.
pub trait Charted: Plant {
    fn chart(&self) -> &Chart;

    /// The exit of the aircraft in `cell`, if there is one.
    fn bound_for(&self, state: &Self::State, cell: usize) -> Option<usize>;

    fn waiting_in(&self, state: &Self::State, queue: usize) -> Option<Waiting>;

    /// The actions for which an entry or an exit stays closed.
    fn countdown(&self, state: &Self::State, place: Place) -> u8;

    /// How many aircraft are airborne or waiting.
    fn aircraft(&self, state: &Self::State) -> u8;

    fn all_waiting(&self, state: &Self::State) -> impl Iterator<Item = Waiting> {
        (0..self.chart().layout.queues.len()).filter_map(move |queue| self.waiting_in(state, queue))
    }

    #[inline]
    fn waiting_at(&self, state: &Self::State, entry: usize) -> Option<Waiting> {
        self.waiting_in(state, self.chart().queue_of[entry]).filter(|waiting| waiting.journey.entry == entry)
    }

    /// Why no notification can come at `entry`, if none can.
    #[inline]
    fn refusal_at(&self, state: &Self::State, entry: usize) -> Option<Refusal> {
        let chart = self.chart();
        match (self.waiting_in(state, chart.queue_of[entry]), self.countdown(state, Place::Entry(entry))) {
            (Some(waiting), _) => Some(Refusal::QueueTaken(waiting)),
            (_, actions @ 1..) => Some(Refusal::Closed { actions }),
            _ => chart
                .layout
                .max_aircraft
                .filter(|&limit| self.aircraft(state) >= limit)
                .map(|limit| Refusal::Full { limit }),
        }
    }

    /// The first rule that an active event breaks, if it breaks one.
    #[inline]
    fn breach_of(&self, state: &Self::State, kind: Move) -> Option<Breach> {
        let mover = match kind {
            Move::Announce(_) => return None,
            Move::Step { to: Place::Cell(cell), .. } if self.bound_for(state, cell).is_some() => {
                return Some(Breach::Collision { cell });
            }
            Move::Step { to: to @ Place::Exit(exit), .. } if self.countdown(state, to) > 0 => {
                return Some(Breach::ExitTooSoon { exit });
            }
            Move::Step { from, .. } => Some(from),
            Move::Hold => None,
        };
        let is_late = |&Waiting { journey, delay }: &Waiting| {
            mover != Some(Place::Entry(journey.entry)) && delay >= self.chart().wait_at(journey.entry)
        };
        self.all_waiting(state).find(is_late).map(Breach::Late)
    }
}
