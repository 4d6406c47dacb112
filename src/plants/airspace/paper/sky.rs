//! The airspace's state, packed into twelve bytes.

use super::geometry::{Cell, Exit, Flight, Gate};

/// A state of the [`Airspace`](super::Airspace): who is where, and the countdowns. It has no aircraft numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, packed(4))]
pub struct Sky {
    /// A byte for each of the seven countdowns, then the waiting arrival's delay.
    clocks: u64,
    /// Two bits for each cell, a byte for the waiting departure's delay, then who is waiting, then `BROKEN`.
    places: u32,
}

/// Something that stays closed for some actions after it is used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Countdown {
    Entry(Gate),
    Exit(Exit),
    Runway,
}

impl Countdown {
    fn shift(self) -> u32 {
        8 * match self {
            Self::Entry(gate) => gate as u32,
            Self::Exit(exit) => 4 + exit as u32,
            Self::Runway => 6,
        }
    }
}

const ARRIVAL_DELAY: u32 = 56;
const DEPARTURE_DELAY: u32 = 16;
const ARRIVAL: u32 = 24;
const DEPARTURE: u32 = 27;

impl Sky {
    /// The one illegal state. Nothing follows it.
    pub(crate) const BROKEN: Self = Self { clocks: 0, places: 1 << 31 };

    pub(crate) fn is_broken(self) -> bool {
        self.places >> 31 != 0
    }

    #[inline]
    pub(crate) fn flight(self, cell: Cell) -> Option<Flight> {
        match self.places >> (2 * cell as u32) & 3 {
            0 => None,
            1 => Some(Flight::Arrival),
            2 => Some(Flight::Departure(Exit::One)),
            _ => Some(Flight::Departure(Exit::Three)),
        }
    }

    #[inline]
    pub(crate) fn put(&mut self, cell: Cell, flight: Option<Flight>) {
        let code = match flight {
            None => 0,
            Some(Flight::Arrival) => 1,
            Some(Flight::Departure(exit)) => 2 + exit as u32,
        };
        self.places = self.places & !(3 << (2 * cell as u32)) | code << (2 * cell as u32);
    }

    /// The waiting arrival's gate and its delay so far.
    #[inline]
    pub(crate) fn arrival(self) -> Option<(Gate, u8)> {
        let gate = (self.places >> ARRIVAL & 7).checked_sub(1)?;
        Some((Gate::ALL[gate as usize & 3], (self.clocks >> ARRIVAL_DELAY) as u8))
    }

    #[inline]
    pub(crate) fn set_arrival(&mut self, waiting: Option<(Gate, u8)>) {
        let (code, delay) = waiting.map_or((0, 0), |(gate, delay)| (gate as u32 + 1, delay));
        self.places = self.places & !(7 << ARRIVAL) | code << ARRIVAL;
        self.clocks = self.clocks & !(0xff << ARRIVAL_DELAY) | u64::from(delay) << ARRIVAL_DELAY;
    }

    /// The waiting departure's exit and its delay so far.
    #[inline]
    pub(crate) fn departure(self) -> Option<(Exit, u8)> {
        let exit = (self.places >> DEPARTURE & 3).checked_sub(1)?;
        Some((Exit::ALL[exit as usize & 1], (self.places >> DEPARTURE_DELAY) as u8))
    }

    #[inline]
    pub(crate) fn set_departure(&mut self, waiting: Option<(Exit, u8)>) {
        let (code, delay) = waiting.map_or((0, 0), |(exit, delay)| (exit as u32 + 1, delay));
        let others = self.places & !(3 << DEPARTURE | 0xff << DEPARTURE_DELAY);
        self.places = others | code << DEPARTURE | u32::from(delay) << DEPARTURE_DELAY;
    }

    #[inline]
    pub(crate) fn countdown(self, countdown: Countdown) -> u8 {
        (self.clocks >> countdown.shift()) as u8
    }

    /// Closes a gate, an exit or the runway, so that its next use is at least `gap` actions after this one.
    #[inline]
    pub(crate) fn close(&mut self, countdown: Countdown, gap: u8) {
        self.clocks =
            self.clocks & !(0xff << countdown.shift()) | u64::from(gap.saturating_sub(1)) << countdown.shift();
    }

    /// Lowers every countdown that is above zero.
    #[inline]
    pub(crate) fn count_down(&mut self) {
        const LOW_BITS: u64 = 0x007f_7f7f_7f7f_7f7f;
        const ONES: u64 = 0x0001_0101_0101_0101;
        // Adding 127 to a byte's low seven bits carries into its top bit unless they are all zero.
        let running = (((self.clocks & LOW_BITS) + LOW_BITS) | self.clocks) >> 7 & ONES;
        self.clocks -= running;
    }

    #[inline]
    pub(crate) fn waiting(self) -> u8 {
        u8::from(self.arrival().is_some()) + u8::from(self.departure().is_some())
    }

    /// How many aircraft are airborne or waiting.
    #[inline]
    pub fn aircraft(self) -> u8 {
        ((self.places | self.places >> 1) & 0x5555).count_ones() as u8 + self.waiting()
    }
}

impl std::fmt::Display for Sky {
    /// A unique name with no blanks: the ring from NW, who is waiting and for how long, and the countdowns.
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.is_broken() {
            return f.write_str("illegal");
        }
        for cell in Cell::RING {
            match self.flight(cell) {
                None => f.write_str("-"),
                Some(Flight::Arrival) => f.write_str("A"),
                Some(Flight::Departure(exit)) => write!(f, "{}", exit.gate().number()),
            }?;
        }
        self.arrival().map_or(Ok(()), |(gate, delay)| write!(f, "|a{}:{delay}", gate.number()))?;
        self.departure().map_or(Ok(()), |(exit, delay)| write!(f, "|d{}:{delay}", exit.gate().number()))?;
        let [a, b, c, d, e, g, h, _] = self.clocks.to_le_bytes();
        write!(f, "|{a}.{b}.{c}.{d}.{e}.{g}.{h}")
    }
}
