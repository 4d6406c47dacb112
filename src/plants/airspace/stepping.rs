//! The airspace as a plant: which events are active, and where they lead.

use super::geometry::{Cell, Exit, Flight, Gate, Move, Place};
use super::rules::{Marking, Rules};
use super::sky::{Countdown, Sky};
use crate::base::{Alphabet, Control, Event, Goal, Plant, Revision, Visibility};

/// The airspace under one set of [`Rules`]. Its events have the plain names `alpha`, `rho1`, `~rho1` and so on.
#[derive(Clone, Debug)]
pub struct Airspace {
    rules: Rules,
    goal: Goal,
    alphabet: Alphabet,
    revision: Revision,
}

/// The rule that an action breaks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Breach {
    Collision(Cell),
    ExitTooSoon(Exit),
    ArrivalLate(Gate),
    DepartureLate,
}

/// Why a notification can't come now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    SlotTaken,
    Closed { actions: u8 },
    Full { limit: u8 },
}

impl Airspace {
    /// An airspace in which every event is observable.
    pub fn new(rules: Rules) -> Self {
        let mut alphabet = Alphabet::default();
        for (kind, name) in Move::ALL.into_iter().filter(|&(kind, _)| rules.hold || kind != Move::Hold) {
            let event = alphabet.add(name, Control::of(!kind.is_notification()));
            if kind.is_notification() {
                alphabet.set_optional(event);
            }
        }
        Self { rules, goal: Goal::Nonblocking, alphabet, revision: Revision::fresh() }
    }

    /// The rules in force.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The same airspace under other rules. Its events keep their flags.
    pub(crate) fn with_rules(&self, rules: Rules) -> Self {
        let mut airspace = Self { goal: self.goal, ..Self::new(rules) };
        for event in airspace.alphabet.events().take(self.alphabet.events().len()) {
            airspace.alphabet.set_control(event, Control::of(self.alphabet.is_controllable(event)));
            airspace.alphabet.set_visibility(event, Visibility::of(self.alphabet.is_observable(event)));
        }
        airspace
    }

    /// Sets the goal. Under the orbital goal the parts are the eight cells and the two waiting slots, each at rest when
    /// vacant.
    pub fn set_goal(&mut self, goal: Goal) {
        self.goal = goal;
        self.revision = Revision::fresh();
    }

    /// Changes whether `event` is seen. An unseen move is a gap in the radar.
    pub fn set_visibility(&mut self, event: Event, visibility: Visibility) {
        self.alphabet.set_visibility(event, visibility);
        self.revision = Revision::fresh();
    }

    /// Changes whether `event` can be disabled.
    pub fn set_control(&mut self, event: Event, control: Control) {
        self.alphabet.set_control(event, control);
        self.revision = Revision::fresh();
    }

    /// The state after an active action.
    #[inline(always)]
    pub(crate) fn act(&self, before: Sky, action: Move) -> Result<Sky, Breach> {
        let mut sky = before;
        sky.count_down();
        let enter = |sky: &mut Sky, cell, flight| match sky.flight(cell) {
            Some(_) => Err(Breach::Collision(cell)),
            None => {
                sky.put(cell, flight);
                Ok(())
            }
        };
        match action {
            Move::Fly(cell) => {
                sky.put(cell, None);
                enter(&mut sky, cell.next(), before.flight(cell))?;
            }
            Move::Land => sky.put(Cell::E, None),
            Move::TakeOff => {
                enter(&mut sky, Cell::W, before.departure().map(|(exit, _)| Flight::Departure(exit)))?;
                sky.set_departure(None);
                sky.close(Countdown::Runway, self.rules.departure_gap);
            }
            Move::Enter(gate) => {
                enter(&mut sky, gate.cell(), Some(Flight::Arrival))?;
                sky.set_arrival(None);
                sky.close(Countdown::Entry(gate), self.rules.arrival_gap);
            }
            Move::Leave(exit) => {
                if before.countdown(Countdown::Exit(exit)) > 0 {
                    return Err(Breach::ExitTooSoon(exit));
                }
                sky.put(exit.gate().cell(), None);
                sky.close(Countdown::Exit(exit), self.rules.exit_gap);
            }
            Move::Hold | Move::AnnounceArrival(_) | Move::AnnounceDeparture(_) => {}
        }
        if let Some((gate, delay)) = sky.arrival() {
            if delay >= self.rules.max_arrival_delay {
                return Err(Breach::ArrivalLate(gate));
            }
            sky.set_arrival(Some((gate, delay + 1)));
        }
        if let Some((exit, delay)) = sky.departure() {
            if delay >= self.rules.max_departure_delay {
                return Err(Breach::DepartureLate);
            }
            sky.set_departure(Some((exit, delay + 1)));
        }
        Ok(sky)
    }

    /// Why no notification for this gate or the runway can come, if none can.
    #[inline(always)]
    pub(crate) fn closure(&self, sky: Sky, way_in: Countdown) -> Option<Refusal> {
        let taken = if way_in == Countdown::Runway { sky.departure().is_some() } else { sky.arrival().is_some() };
        match (taken, sky.countdown(way_in), self.rules.max_aircraft) {
            (true, ..) => Some(Refusal::SlotTaken),
            (_, actions @ 1.., _) => Some(Refusal::Closed { actions }),
            (.., Some(limit)) if sky.aircraft() >= limit => Some(Refusal::Full { limit }),
            _ => None,
        }
    }
}

impl Plant for Airspace {
    type State = Sky;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Sky {
        Sky::default()
    }

    /// Lists the most urgent action first, then the aircraft by how near they are to landing, since those make room.
    #[inline]
    fn successors(&self, &sky: &Sky, mut visit: impl FnMut(Event, Sky)) {
        if sky.is_broken() {
            return;
        }
        let mut act = |action: Move| visit(action.event(), self.act(sky, action).unwrap_or(Sky::BROKEN));
        if let Some((gate, _)) = sky.arrival() {
            act(Move::Enter(gate));
        }
        for cell in [Cell::E, Cell::NE, Cell::N, Cell::NW, Cell::W, Cell::SW, Cell::S, Cell::SE] {
            if let Some(flight) = sky.flight(cell) {
                act(Move::onward(cell, flight));
            }
        }
        if sky.departure().is_some() {
            act(Move::TakeOff);
        }
        if self.rules.hold && sky.aircraft() > 0 {
            act(Move::Hold);
        }
        for gate in Gate::ALL.into_iter().filter(|&gate| self.closure(sky, Countdown::Entry(gate)).is_none()) {
            let mut notified = sky;
            notified.set_arrival(Some((gate, 0)));
            visit(Move::AnnounceArrival(gate).event(), notified);
        }
        if self.closure(sky, Countdown::Runway).is_none() {
            for exit in Exit::ALL {
                let mut notified = sky;
                notified.set_departure(Some((exit, 0)));
                visit(Move::AnnounceDeparture(exit).event(), notified);
            }
        }
    }

    #[inline]
    fn is_legal(&self, sky: &Sky) -> bool {
        !sky.is_broken()
    }

    #[inline]
    fn is_marked(&self, sky: &Sky) -> bool {
        0 == match (self.goal, self.rules.marking) {
            (Goal::Orbital, _) | (_, Marking::Empty) => sky.aircraft(),
            (Goal::Nonblocking, Marking::Served) => sky.waiting(),
        }
    }

    #[inline]
    fn goal(&self) -> Goal {
        self.goal
    }

    fn parts(&self) -> usize {
        Place::PARTS
    }

    #[inline]
    fn is_at_rest(&self, sky: &Sky, part: usize) -> bool {
        match Cell::RING.get(part) {
            Some(&cell) => sky.flight(cell).is_none(),
            None if part == Place::Field.part() => sky.departure().is_none(),
            None => sky.arrival().is_none(),
        }
    }

    fn revision(&self) -> Revision {
        self.revision
    }
}
