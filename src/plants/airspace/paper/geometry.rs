//! The places of the airspace, and the events that move aircraft among them.

use std::fmt;

use crate::base::Event;

/// A cell of the ring, clockwise from the top left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cell {
    NW,
    N,
    NE,
    E,
    SE,
    S,
    SW,
    W,
}

impl Cell {
    pub const RING: [Self; 8] = [Self::NW, Self::N, Self::NE, Self::E, Self::SE, Self::S, Self::SW, Self::W];

    pub const fn next(self) -> Self {
        Self::RING[(self as usize + 1) % 8]
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// A corner at which arrivals enter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gate {
    One,
    Two,
    Three,
    Four,
}

impl Gate {
    pub const ALL: [Self; 4] = [Self::One, Self::Two, Self::Three, Self::Four];

    pub const fn cell(self) -> Cell {
        Cell::RING[self as usize * 2]
    }

    pub const fn number(self) -> u8 {
        self as u8 + 1
    }
}

impl fmt::Display for Gate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "gate {}", self.number())
    }
}

/// A gate by which departures can leave.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    One,
    Three,
}

impl Exit {
    pub const ALL: [Self; 2] = [Self::One, Self::Three];

    pub const fn gate(self) -> Gate {
        Gate::ALL[self as usize * 2]
    }
}

/// Where an aircraft is going.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flight {
    Arrival,
    Departure(Exit),
}

/// An event of the airspace, by what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// An aircraft moves from this cell to the next.
    Fly(Cell),
    Land,
    TakeOff,
    Enter(Gate),
    Leave(Exit),
    Hold,
    AnnounceArrival(Gate),
    AnnounceDeparture(Exit),
}

impl Move {
    /// Every event in alphabet order, each with its plain name.
    #[rustfmt::skip]
    pub const ALL: [(Self, &str); 23] = [
        (Self::Fly(Cell::NW), "alpha"), (Self::Fly(Cell::N), "beta"), (Self::Fly(Cell::NE), "gamma"),
        (Self::Fly(Cell::E), "theta"), (Self::Fly(Cell::SE), "kappa"), (Self::Fly(Cell::S), "lambda"),
        (Self::Fly(Cell::SW), "mu"), (Self::Fly(Cell::W), "nu"), (Self::Land, "eta"), (Self::TakeOff, "delta"),
        (Self::Enter(Gate::One), "rho1"), (Self::Enter(Gate::Two), "rho2"),
        (Self::Enter(Gate::Three), "rho3"), (Self::Enter(Gate::Four), "rho4"),
        (Self::Leave(Exit::One), "chi1"), (Self::Leave(Exit::Three), "chi3"),
        (Self::AnnounceArrival(Gate::One), "~rho1"), (Self::AnnounceArrival(Gate::Two), "~rho2"),
        (Self::AnnounceArrival(Gate::Three), "~rho3"), (Self::AnnounceArrival(Gate::Four), "~rho4"),
        (Self::AnnounceDeparture(Exit::One), "~delta1"), (Self::AnnounceDeparture(Exit::Three), "~delta3"),
        (Self::Hold, "hold"),
    ];

    pub fn of(event: Event) -> Self {
        Self::ALL[event.index()].0
    }

    #[inline]
    pub const fn event(self) -> Event {
        Event::from_index(match self {
            Self::Fly(cell) => cell as usize,
            Self::Land => 8,
            Self::TakeOff => 9,
            Self::Enter(gate) => 10 + gate as usize,
            Self::Leave(exit) => 14 + exit as usize,
            Self::AnnounceArrival(gate) => 16 + gate as usize,
            Self::AnnounceDeparture(exit) => 20 + exit as usize,
            Self::Hold => 22,
        })
    }

    pub fn name(self) -> &'static str {
        Self::ALL[self.event().index()].1
    }

    pub fn is_notification(self) -> bool {
        matches!(self, Self::AnnounceArrival(_) | Self::AnnounceDeparture(_))
    }

    /// The one event that an airborne aircraft has.
    #[inline]
    pub fn onward(cell: Cell, flight: Flight) -> Self {
        match flight {
            Flight::Arrival if cell == Cell::E => Self::Land,
            Flight::Departure(exit) if cell == exit.gate().cell() => Self::Leave(exit),
            _ => Self::Fly(cell),
        }
    }
}
