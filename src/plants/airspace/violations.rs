//! What has gone wrong in an airspace, in words, and who and where it concerns.

use super::chart::{Chart, Journey, Move, Place};
use super::charted::{Breach, Charted, Refusal, Waiting};
use super::roster::{Aircraft, Roster};
use super::words::name;
use crate::base::plant;
use crate::base::text::counted;
use crate::plants::violation::Violation;

/// A state of an airspace, with its aircraft's numbers.
pub struct Moment<'a, A: Charted> {
    pub airspace: &'a A,
    pub state: &'a A::State,
    pub roster: &'a Roster,
}

impl<A: Charted> Moment<'_, A> {
    fn chart(&self) -> &Chart {
        self.airspace.chart()
    }

    fn violation(&self, clause: String, aircraft: &[Option<Aircraft>], places: &[Place]) -> Violation {
        Violation {
            clause,
            involved: aircraft.iter().flatten().map(|aircraft| aircraft.number).collect(),
            parts: places.iter().filter_map(|&place| self.chart().part(place)).collect(),
            ..Violation::default()
        }
    }

    fn waiter(&self, waiting: Waiting) -> Option<Aircraft> {
        self.roster.at(Place::Entry(waiting.journey.entry))
    }

    /// The cells that a waiting aircraft may enter.
    fn ways_in(&self, Waiting { journey: Journey { entry, exit }, .. }: Waiting) -> Vec<Place> {
        self.chart().onward(Place::Entry(entry), exit).iter().map(|step| step.to).collect()
    }

    /// The rule that `action` breaks, if it breaks one.
    pub fn rule_broken(&self, action: Move) -> Option<Violation> {
        let (chart, mover) = (self.chart(), self.roster.subject(self.chart(), action));
        Some(match self.airspace.breach_of(self.state, action)? {
            Breach::Collision { cell } => {
                let (other, place) = (self.roster.at(Place::Cell(cell)), chart.title(Place::Cell(cell)));
                let clause =
                    format!("{} and {} occupy the same cell, a collision at {place}", name(mover), name(other));
                self.violation(clause, &[mover, other], &[Place::Cell(cell)])
            }
            Breach::ExitTooSoon { exit } => {
                let gap = counted(chart.layout.exits[exit].gap, "action");
                let clause = format!("{} {} less than {gap} after the last", name(mover), self.leaving(exit, "s"));
                let violation = self.violation(clause, &[mover], mover.map(|mover| mover.place).as_slice());
                Violation { rule: Some(chart.wording.exit_rules[exit].clone()), ..violation }
            }
            Breach::Late(waiting) => {
                let entry = waiting.journey.entry;
                let limit = counted(chart.wait_at(entry), "action");
                let (late, cells) = (self.waiter(waiting), self.ways_in(waiting));
                let involved = Vec::from_iter([late].into_iter().chain(cells.iter().map(|&cell| self.roster.at(cell))));
                let violation = self.violation(format!("{} waits more than {limit}", name(late)), &involved, &cells);
                Violation { rule: Some(chart.wording.queue_rules[chart.queue_of[entry]].clone()), ..violation }
            }
        })
    }

    /// The verb for using an exit, with this `ending`.
    fn leaving(&self, exit: usize, ending: &str) -> String {
        match self.chart().is_on_the_ground(Place::Exit(exit)) {
            true => format!("land{ending}"),
            false => format!("leave{ending} by {}", self.chart().title(Place::Exit(exit))),
        }
    }

    /// Why every action is illegal, if every one is.
    pub fn no_legal_action(&self) -> Option<Violation> {
        let (airspace, chart) = (self.airspace, self.chart());
        let is_an_action = |event| !matches!(chart.move_of(event), Move::Announce(_));
        if plant::steps(airspace, self.state)
            .iter()
            .any(|(event, target)| is_an_action(*event) && airspace.is_legal(target))
        {
            return None;
        }
        let is_due = |waiting: &Waiting| waiting.delay >= chart.wait_at(waiting.journey.entry);
        let due = Vec::from_iter(airspace.all_waiting(self.state).filter(is_due));
        let Some(&first) = due.first() else { return self.shut_in() };
        let verb = |waiting: Waiting| if chart.is_a_runway[waiting.journey.entry] { "take off" } else { "enter" };
        let (waiter, cells) = (self.waiter(first), self.ways_in(first));
        if let Some(blockers) = cells.iter().map(|&cell| self.roster.at(cell)).collect::<Option<Vec<_>>>() {
            let entry = first.journey.entry;
            let at = if chart.is_a_runway[entry] {
                String::new()
            } else {
                format!(" at {}", chart.title(Place::Entry(entry)))
            };
            let still = blockers.iter().map(|blocker| format!("{blocker} is still in {}", chart.title(blocker.place)));
            let clause =
                format!("{} must {}{at} while {}", name(waiter), verb(first), Vec::from_iter(still).join(" and "));
            let involved = Vec::from_iter([waiter].into_iter().chain(blockers.into_iter().map(Some)));
            return Some(self.violation(clause, &involved, &cells));
        }
        let &second = due.get(1)?;
        let other = self.waiter(second);
        let clause = format!(
            "{} must {} and {} must {} in the same action",
            name(waiter),
            verb(first),
            name(other),
            verb(second)
        );
        Some(self.violation(clause, &[waiter, other], &cells))
    }

    /// An aircraft that can't go on because its exit is closed.
    fn shut_in(&self) -> Option<Violation> {
        self.roster.aircraft.iter().find_map(|&aircraft| {
            let exit =
                aircraft.onward(self.chart()).iter().map(|step| step.to).find(|to| matches!(to, Place::Exit(_)))?;
            let closed = Some(self.airspace.countdown(self.state, exit)).filter(|&actions| actions > 0)?;
            let (leave, closed) = (self.leaving(aircraft.exit, ""), counted(closed, "more action"));
            let clause = format!("{aircraft} can't {leave} for {closed}, and nobody else can move");
            Some(self.violation(clause, &[Some(aircraft)], &[aircraft.place]))
        })
    }

    /// The violation to come, if an arrival that can wait one action has just called, and the aircraft in the one cell
    /// that it can enter is itself blocked.
    pub fn blocked_gate(&self) -> Option<Violation> {
        let chart = self.chart();
        self.airspace.all_waiting(self.state).find_map(|waiting| {
            let entry = waiting.journey.entry;
            let is_pressed = waiting.delay == 0 && chart.wait_at(entry) == 1 && !chart.is_a_runway[entry];
            let (true, &[cell]) = (is_pressed, &self.ways_in(waiting)[..]) else { return None };
            let occupant = self.roster.at(cell)?;
            let (mut obstacles, mut involved, mut places) =
                (Vec::new(), vec![self.waiter(waiting), Some(occupant)], vec![cell]);
            for step in occupant.onward(chart) {
                obstacles.push(match self.airspace.breach_of(self.state, chart.move_of(step.event))? {
                    Breach::Collision { .. } => {
                        involved.push(self.roster.at(step.to));
                        places.push(step.to);
                        format!("{} blocks {}", name(self.roster.at(step.to)), chart.title(step.to))
                    }
                    Breach::ExitTooSoon { .. } if chart.is_on_the_ground(step.to) => {
                        format!("{occupant} may not land yet")
                    }
                    Breach::ExitTooSoon { .. } => format!("{occupant} may not leave yet"),
                    Breach::Late(_) => return None,
                });
            }
            let (gate, cell, obstacles) =
                (chart.title(Place::Entry(entry)), chart.title(cell), obstacles.join(" and "));
            let clause = format!("an arrival at {gate} needs {cell} cleared in one action, but {obstacles}");
            Some(self.violation(clause, &involved, &places))
        })
    }
}

/// Why no notification can come at `entry` now, if none can.
pub fn why_refused<A: Charted>(airspace: &A, state: &A::State, entry: usize) -> Option<String> {
    Some(match airspace.refusal_at(state, entry)? {
        Refusal::QueueTaken(waiting) => {
            let (chart, taken) = (airspace.chart(), waiting.journey.entry);
            let who = if chart.is_a_runway[taken] { "a departure" } else { "an arrival" };
            let elsewhere = (taken != entry).then(|| format!(" at {}", chart.title(Place::Entry(taken))));
            format!("{who} is already waiting{}", elsewhere.unwrap_or_default())
        }
        Refusal::Closed { actions } => format!("closed for {}", counted(actions, "more action")),
        Refusal::Full { limit } => format!("the airspace is full, with {limit} aircraft"),
    })
}
