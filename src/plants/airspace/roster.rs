//! Aircraft numbers. The supervisor has no need of them, but people do.

use std::fmt;

use super::chart::{Chart, Journey, Move, Onward, Place};
use super::charted::Charted;

/// An aircraft is a departure if it comes from a runway.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flight {
    Arrival,
    Departure,
}

impl Flight {
    pub fn of(entry: usize, chart: &Chart) -> Self {
        if chart.is_a_runway[entry] { Self::Departure } else { Self::Arrival }
    }
}

/// An aircraft, numbered in order of notification.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Aircraft {
    pub number: u32,
    pub flight: Flight,
    pub place: Place,
    /// The index of the exit that it is bound for.
    pub exit: usize,
}

impl fmt::Display for Aircraft {
    /// `A2` for an arrival, `D3` for a departure.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.flight == Flight::Arrival { 'A' } else { 'D' }, self.number)
    }
}

impl Aircraft {
    /// The steps that it may take. The shortest way is first.
    pub fn onward<'a>(&self, chart: &'a Chart) -> &'a [Onward] {
        chart.onward(self.place, self.exit)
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

    /// The aircraft that an active event is about: as it is before an action, or after a notification.
    pub fn subject(&self, chart: &Chart, kind: Move) -> Option<Aircraft> {
        match kind {
            Move::Announce(Journey { entry, exit }) => Some(Aircraft {
                number: self.notified.saturating_add(1),
                flight: Flight::of(entry, chart),
                place: Place::Entry(entry),
                exit,
            }),
            Move::Step { from, .. } => self.at(from),
            Move::Hold => None,
        }
    }

    /// The same aircraft, moved to where `state` has aircraft. Any further aircraft in `state` get new numbers.
    pub fn moved_to<A: Charted>(&self, airspace: &A, state: &A::State) -> Self {
        let chart = airspace.chart();
        let cells = 0..chart.layout.cells.len();
        let airborne = cells.filter_map(|cell| Some((Place::Cell(cell), airspace.bound_for(state, cell)?)));
        let waiting =
            airspace.all_waiting(state).map(|waiting| (Place::Entry(waiting.journey.entry), waiting.journey.exit));
        let spots = Vec::from_iter(airborne.chain(waiting));
        let (aircraft, mut moved): (Vec<_>, Vec<_>) =
            self.aircraft.iter().partition(|aircraft| spots.contains(&(aircraft.place, aircraft.exit)));
        let mut roster = Self { aircraft, notified: self.notified };
        for (place, exit) in spots {
            if roster.at(place).is_some() {
                continue;
            }
            let aircraft = match moved.iter().position(|aircraft| aircraft.exit == exit) {
                Some(same) => Aircraft { place, ..moved.remove(same) },
                None => {
                    roster.notified += 1;
                    let mut journeys =
                        chart.journeys().map(|(_, journey)| journey).filter(|journey| journey.exit == exit);
                    let entry = if let Place::Entry(entry) = place {
                        entry
                    } else {
                        journeys.next().map_or(0, |first| first.entry)
                    };
                    Aircraft { number: roster.notified, flight: Flight::of(entry, chart), place, exit }
                }
            };
            roster.aircraft.push(aircraft);
        }
        roster
    }

    pub fn apply(&mut self, chart: &Chart, kind: Move) {
        let Some(subject) = self.subject(chart, kind) else { return };
        match kind {
            Move::Step { to: Place::Exit(_), .. } => self.aircraft.retain(|aircraft| *aircraft != subject),
            Move::Step { to, .. } => {
                self.aircraft
                    .iter_mut()
                    .filter(|aircraft| **aircraft == subject)
                    .for_each(|aircraft| aircraft.place = to);
            }
            Move::Announce(_) | Move::Hold => {
                self.notified = subject.number;
                self.aircraft.push(subject);
            }
        }
    }
}
