//! The airspace as a plant: which events are active, and where they lead.

use std::sync::{Arc, OnceLock};

use super::geometry::{Cell, Exit, Flight, Gate, Move};
use super::ring;
use super::rules::Rules;
use super::sky::{Countdown, Sky};
use crate::base::{Alphabet, Control, Event, Goal, Plant, Revision, Visibility};
use crate::plants::airspace::chart::{Chart, Place};
use crate::plants::airspace::charted::{Charted, Waiting};
use crate::plants::airspace::layout::Marking;

/// The airspace under one set of [`Rules`]. Its events have the plain names `alpha`, `rho1`, `~rho1` and so on.
#[derive(Clone, Debug)]
pub struct Airspace {
    rules: Rules,
    goal: Goal,
    alphabet: Alphabet,
    revision: Revision,
    /// It is made when words or a picture first need it. A search never does.
    chart: Arc<OnceLock<Chart>>,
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
        Self { rules, goal: Goal::Nonblocking, alphabet, revision: Revision::fresh(), chart: Arc::default() }
    }

    /// The rules in force.
    pub fn rules(&self) -> Rules {
        self.rules
    }

    /// The same airspace under other rules. Its events keep their flags.
    pub(crate) fn with_rules(&self, rules: Rules) -> Self {
        let mut airspace = Self { goal: self.goal, ..Self::new(rules) };
        airspace.alphabet.take_flags_from(&self.alphabet);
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

    /// The state after an active action, unless it breaks a rule.
    #[inline(always)]
    fn act(&self, before: Sky, action: Move) -> Option<Sky> {
        let ([arrivals_can_wait, departures_can_wait, exits_are_free], mut sky) = (self.rules.waived, before);
        sky.count_down();
        let enter = |sky: &mut Sky, cell, flight| sky.flight(cell).is_none().then(|| sky.put(cell, flight));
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
                    return None;
                }
                sky.put(exit.gate().cell(), None);
                sky.close(Countdown::Exit(exit), if exits_are_free { 0 } else { self.rules.exit_gap });
            }
            Move::Hold | Move::AnnounceArrival(_) | Move::AnnounceDeparture(_) => {}
        }
        if let Some((gate, delay)) = sky.arrival().filter(|_| !arrivals_can_wait) {
            if delay >= self.rules.max_arrival_delay {
                return None;
            }
            sky.set_arrival(Some((gate, delay + 1)));
        }
        if let Some((exit, delay)) = sky.departure().filter(|_| !departures_can_wait) {
            if delay >= self.rules.max_departure_delay {
                return None;
            }
            sky.set_departure(Some((exit, delay + 1)));
        }
        Some(sky)
    }

    /// Whether a notification for this gate or the runway can come.
    #[inline(always)]
    fn is_open(&self, sky: Sky, way_in: Countdown) -> bool {
        let is_taken = if way_in == Countdown::Runway { sky.departure().is_some() } else { sky.arrival().is_some() };
        !is_taken && sky.countdown(way_in) == 0 && self.rules.max_aircraft.is_none_or(|limit| sky.aircraft() < limit)
    }
}

impl Charted for Airspace {
    #[inline]
    fn chart(&self) -> &Chart {
        crate::base::once::get_or_compute(&self.chart, || ring::chart(self.rules))
    }

    #[inline]
    fn bound_for(&self, &sky: &Sky, cell: usize) -> Option<usize> {
        ring::bound_for(sky, cell)
    }

    #[inline]
    fn waiting_in(&self, &sky: &Sky, queue: usize) -> Option<Waiting> {
        ring::waiting_in(sky, queue)
    }

    fn countdown(&self, &sky: &Sky, place: Place) -> u8 {
        ring::countdown(sky, place)
    }

    #[inline]
    fn aircraft(&self, sky: &Sky) -> u8 {
        sky.aircraft()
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
        for gate in Gate::ALL.into_iter().filter(|&gate| self.is_open(sky, Countdown::Entry(gate))) {
            let mut notified = sky;
            notified.set_arrival(Some((gate, 0)));
            visit(Move::AnnounceArrival(gate).event(), notified);
        }
        if self.is_open(sky, Countdown::Runway) {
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
        Cell::RING.len() + 2
    }

    #[inline]
    fn is_at_rest(&self, sky: &Sky, part: usize) -> bool {
        match Cell::RING.get(part) {
            Some(&cell) => sky.flight(cell).is_none(),
            None => ring::waiting_in(*sky, part - Cell::RING.len()).is_none(),
        }
    }

    fn revision(&self) -> Revision {
        self.revision
    }
}
