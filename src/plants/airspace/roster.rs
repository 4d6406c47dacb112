//! Aircraft numbers. The supervisor has no need of them, but people do.

use std::fmt;

use super::geometry::{Cell, Flight, Move, Place};
use super::sky::Sky;

/// An aircraft, numbered in order of notification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aircraft {
    pub number: u32,
    pub flight: Flight,
    pub place: Place,
}

impl fmt::Display for Aircraft {
    /// `A2` for an arrival, `D3` for a departure.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.flight == Flight::Arrival { 'A' } else { 'D' }, self.number)
    }
}

impl Aircraft {
    pub fn next_move(&self) -> Move {
        match self.place {
            Place::Ring(cell) => Move::onward(cell, self.flight),
            Place::Outside(gate) => Move::Enter(gate),
            Place::Field => Move::TakeOff,
        }
    }
}

/// The aircraft that are airborne or waiting, oldest first. After a collision two share a cell.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Roster {
    pub aircraft: Vec<Aircraft>,
    notified: u32,
}

impl Roster {
    pub const EMPTY: Self = Self { aircraft: Vec::new(), notified: 0 };

    pub fn at(&self, place: Place) -> Option<Aircraft> {
        self.aircraft.iter().copied().find(|aircraft| aircraft.place == place)
    }

    pub fn in_cell(&self, cell: Cell) -> Option<Aircraft> {
        self.at(Place::Ring(cell))
    }

    /// The aircraft that an active event is about: as it is before an action, or after a notification.
    pub fn subject(&self, kind: Move) -> Option<Aircraft> {
        let number = self.notified.saturating_add(1);
        match kind {
            Move::AnnounceArrival(gate) => {
                Some(Aircraft { number, flight: Flight::Arrival, place: Place::Outside(gate) })
            }
            Move::AnnounceDeparture(exit) => {
                Some(Aircraft { number, flight: Flight::Departure(exit), place: Place::Field })
            }
            _ => self.at(kind.route()?.0),
        }
    }

    /// The same aircraft, moved to where `sky` has aircraft. Any further aircraft in `sky` get new numbers.
    pub fn moved_to(&self, sky: Sky) -> Self {
        let airborne = Cell::RING.into_iter().filter_map(|cell| Some((Place::Ring(cell), sky.flight(cell)?)));
        let arriving = sky.arrival().map(|(gate, _)| (Place::Outside(gate), Flight::Arrival));
        let departing = sky.departure().map(|(exit, _)| (Place::Field, Flight::Departure(exit)));
        let spots: Vec<(Place, Flight)> = airborne.chain(arriving).chain(departing).collect();
        let (aircraft, mut moved): (Vec<_>, Vec<_>) =
            self.aircraft.iter().partition(|aircraft| spots.contains(&(aircraft.place, aircraft.flight)));
        let mut roster = Self { aircraft, notified: self.notified };
        for (place, flight) in spots {
            if roster.at(place).is_some() {
                continue;
            }
            let number = match moved.iter().position(|aircraft| aircraft.flight == flight) {
                Some(same) => moved.remove(same).number,
                None => {
                    roster.notified += 1;
                    roster.notified
                }
            };
            roster.aircraft.push(Aircraft { number, flight, place });
        }
        roster
    }

    pub fn apply(&mut self, kind: Move) {
        let Some(subject) = self.subject(kind) else { return };
        match kind.route() {
            None => {
                self.notified = subject.number;
                self.aircraft.push(subject);
            }
            Some((_, Place::Field | Place::Outside(_))) => self.aircraft.retain(|aircraft| *aircraft != subject),
            Some((_, to)) => {
                self.aircraft.iter_mut().filter(|a| **a == subject).for_each(|aircraft| aircraft.place = to)
            }
        }
    }
}
