//! What has gone wrong in the airspace, in words, and who and where it concerns.

use super::geometry::{Cell, Move, Place};
use super::roster::{Aircraft, Roster};
use super::sky::{Countdown, Sky};
use super::stepping::{Airspace, Breach, Refusal};
use crate::base::plant;
use crate::base::text::counted;
use crate::plants::violation::Violation;

fn violation(clause: String, aircraft: &[Option<Aircraft>], cell: Cell) -> Violation {
    Violation {
        clause,
        involved: aircraft.iter().flatten().map(|aircraft| aircraft.number).collect(),
        parts: vec![Place::Ring(cell).part()],
        component: None,
    }
}

fn name(aircraft: Option<Aircraft>) -> String {
    aircraft.map_or_else(|| "an aircraft".to_owned(), |aircraft| aircraft.to_string())
}

impl Airspace {
    /// The rule that `action` breaks, if it breaks one.
    pub(crate) fn rule_broken(&self, sky: Sky, roster: &Roster, action: Move) -> Option<Violation> {
        let rules = self.rules();
        let mover = roster.subject(action);
        let late = |waiting: Option<Aircraft>, limit: u8, rule: &str, cell| {
            let clause = format!("{} waits more than {} ({rule})", name(waiting), counted(limit, "action"));
            violation(clause, &[waiting, roster.in_cell(cell)], cell)
        };
        Some(match self.act(sky, action).err().filter(|_| !action.is_notification())? {
            Breach::Collision(cell) => {
                let other = roster.in_cell(cell);
                let clause = format!("{} and {} occupy the same cell, a collision at {cell}", name(mover), name(other));
                violation(clause, &[mover, other], cell)
            }
            Breach::ExitTooSoon(exit) => {
                let gap = counted(rules.exit_gap, "action");
                let clause =
                    format!("{} leaves by {} less than {gap} after the last (exit_gap)", name(mover), exit.gate());
                violation(clause, &[mover], exit.gate().cell())
            }
            Breach::ArrivalLate(gate) => {
                late(roster.at(Place::Outside(gate)), rules.max_arrival_delay, "max_arrival_delay", gate.cell())
            }
            Breach::DepartureLate => {
                late(roster.at(Place::Field), rules.max_departure_delay, "max_departure_delay", Cell::W)
            }
        })
    }

    /// Why every action is illegal in `sky`, if every one is.
    pub(crate) fn no_legal_action(&self, sky: Sky, roster: &Roster) -> Option<Violation> {
        let steps = plant::steps(self, &sky);
        if steps.iter().any(|&(event, target)| !Move::of(event).is_notification() && !target.is_broken()) {
            return None;
        }
        let arrival = sky.arrival().filter(|&(_, delay)| delay >= self.rules().max_arrival_delay).map(|(gate, _)| gate);
        let departure_is_due = sky.departure().is_some_and(|(_, delay)| delay >= self.rules().max_departure_delay);
        let arriving = arrival.and_then(|gate| roster.at(Place::Outside(gate)));
        let departing = roster.at(Place::Field);
        let blocked = |waiting, must: String, cell| {
            let blocker = roster.in_cell(cell)?;
            let clause = format!("{} must {must} while {blocker} is still in {cell}", name(waiting));
            Some(violation(clause, &[waiting, Some(blocker)], cell))
        };
        match arrival {
            Some(gate) => blocked(arriving, format!("enter at {gate}"), gate.cell()).or_else(|| {
                let clause =
                    format!("{} must enter and {} must take off in the same action", name(arriving), name(departing));
                Some(violation(clause, &[arriving, departing], gate.cell()))
            }),
            None if departure_is_due => blocked(departing, "take off".to_owned(), Cell::W),
            None => roster.aircraft.iter().find_map(|&aircraft| {
                let Move::Leave(exit) = aircraft.next_move() else { return None };
                let closed = counted(sky.countdown(Countdown::Exit(exit)), "more action");
                let clause =
                    format!("{aircraft} can't leave by {} for {closed}, and nobody else can move", exit.gate());
                Some(violation(clause, &[Some(aircraft)], exit.gate().cell()))
            }),
        }
    }

    /// The violation to come, if an arrival has just called and the aircraft in its cell is itself blocked.
    pub(crate) fn blocked_gate(&self, sky: Sky, roster: &Roster) -> Option<Violation> {
        let (gate, 0) = sky.arrival().filter(|_| self.rules().max_arrival_delay == 1)? else { return None };
        let cell = gate.cell();
        let occupant = roster.in_cell(cell)?;
        let (obstacle, blocker) = match self.act(sky, occupant.next_move()).err()? {
            Breach::Collision(next) => (format!("{} blocks {next}", name(roster.in_cell(next))), roster.in_cell(next)),
            Breach::ExitTooSoon(_) => (format!("{occupant} may not leave yet"), None),
            Breach::ArrivalLate(_) | Breach::DepartureLate => return None,
        };
        let clause = format!("an arrival at {gate} needs {cell} cleared in one action, but {obstacle}");
        let mut violation = violation(clause, &[roster.at(Place::Outside(gate)), Some(occupant), blocker], cell);
        violation.parts.extend(blocker.map(|_| Place::Ring(cell.next()).part()));
        Some(violation)
    }

    /// Why `notification` can't come now, if it can't.
    pub(crate) fn why_refused(&self, sky: Sky, notification: Move) -> Option<String> {
        let (way_in, waiting) = match notification {
            Move::AnnounceArrival(gate) => (Countdown::Entry(gate), "an arrival"),
            Move::AnnounceDeparture(_) => (Countdown::Runway, "a departure"),
            _ => return None,
        };
        Some(match self.closure(sky, way_in)? {
            Refusal::SlotTaken => format!("{waiting} is already waiting"),
            Refusal::Closed { actions } => format!("closed for {}", counted(actions, "more action")),
            Refusal::Full { limit } => format!("the airspace is full, with {limit} aircraft"),
        })
    }
}
