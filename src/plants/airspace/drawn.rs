//! An airspace of any shape, as a plant.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use super::chart::{Chart, Journey, Move, Place};
use super::charted::{Charted, Waiting};
use super::layout::{Layout, Marking};
use crate::base::plant::Shift;
use crate::base::sorting::sort_by_key;
use crate::base::{Alphabet, Event, Goal, Plant, Revision};

/// A state of a [`Drawn`] airspace, with no aircraft numbers. The illegal state has no bytes. Any other has the count of
/// aircraft, a byte for each cell, three for each queue, and a countdown for each entry and then each exit.
///
/// A cell's byte is 0, or its aircraft's exit plus one. A queue's bytes are the same for its entry, the exit, and the delay.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Occupancy(Box<[u8]>);

const FIRST_CELL: usize = 1;
const QUEUE_BYTES: usize = 3;

#[derive(Clone, Debug)]
pub struct Drawn {
    chart: Arc<Chart>,
    /// The cells, with those nearest to an exit first.
    cells_by_distance: Vec<usize>,
    journeys: Vec<(Event, Journey)>,
    /// The bytes of a state that hold the queues.
    queues: Range<usize>,
    goal: Goal,
    /// Whether the parts are the aircraft, each known by its place. Otherwise they are the places, which is cheaper, and
    /// is enough where no aircraft can come back to a cell.
    follows_aircraft: bool,
    alphabet: Alphabet,
    revision: Revision,
}

impl Drawn {
    pub fn new(layout: Layout, goal: Goal) -> Result<Self, String> {
        let chart = Chart::of(layout)?;
        let layout = &chart.layout;
        let mut cells_by_distance = Vec::from_iter(0..layout.cells.len());
        sort_by_key(&mut cells_by_distance, |&cell| {
            (0..layout.exits.len())
                .filter_map(|exit| Some(chart.onward(Place::Cell(cell), exit).first()?.remaining))
                .min()
        });
        let first_queue = FIRST_CELL + layout.cells.len();
        Ok(Self {
            cells_by_distance,
            journeys: chart.journeys().collect(),
            queues: first_queue..first_queue + QUEUE_BYTES * layout.queues.len(),
            goal,
            follows_aircraft: goal == Goal::Orbital && chart.has_a_way_back(),
            alphabet: chart.alphabet(),
            revision: Revision::fresh(),
            chart: Arc::new(chart),
        })
    }

    pub fn alphabet_mut(&mut self) -> &mut Alphabet {
        self.revision = Revision::fresh();
        &mut self.alphabet
    }

    fn state_bytes(&self) -> usize {
        self.queues.end + self.chart.layout.entries.len() + self.chart.layout.exits.len()
    }

    /// The index of the byte that holds a cell's aircraft, or an entry's or an exit's countdown.
    #[inline]
    fn byte_of(&self, place: Place) -> usize {
        match place {
            Place::Cell(cell) => FIRST_CELL + cell,
            Place::Entry(entry) => self.queues.end + entry,
            Place::Exit(exit) => self.queues.end + self.chart.layout.entries.len() + exit,
        }
    }

    #[inline]
    fn queue_bytes(&self, queue: usize) -> Range<usize> {
        let first = self.queues.start + QUEUE_BYTES * queue;
        first..first + QUEUE_BYTES
    }

    /// The state after an active action, whose aircraft is bound for `exit`.
    fn act(&self, before: &Occupancy, action: Move, exit: usize) -> Occupancy {
        if self.breach_of(before, action).is_some() {
            return Occupancy(Box::default());
        }
        let (mut bytes, layout) = (before.0.clone(), &self.chart.layout);
        bytes[self.queues.end..].iter_mut().for_each(|countdown| *countdown = countdown.saturating_sub(1));
        if let Move::Step { from, to } = action {
            bytes[self.byte_of(from)] = 0;
            if let Place::Entry(entry) = from {
                bytes[self.queue_bytes(self.chart.queue_of[entry])].fill(0);
                bytes[self.byte_of(from)] = layout.entries[entry].gap.saturating_sub(1);
            }
            if to == Place::Exit(exit) {
                bytes[0] -= 1;
                bytes[self.byte_of(to)] = self.chart.exit_gaps[exit].saturating_sub(1);
            } else {
                bytes[self.byte_of(to)] = exit as u8 + 1;
            }
        }
        for (queue, &is_timed) in bytes[self.queues.clone()].chunks_exact_mut(QUEUE_BYTES).zip(&self.chart.is_timed) {
            queue[2] += u8::from(is_timed && queue[0] != 0);
        }
        Occupancy(bytes)
    }

    /// A unique name: each aircraft's place and exit, how long it has waited, and the countdowns.
    pub fn state_name(&self, state: &Occupancy) -> String {
        if !self.is_legal(state) {
            return "illegal".to_owned();
        }
        let (chart, mut name) = (&self.chart, String::new());
        for cell in 0..chart.layout.cells.len() {
            if let Some(exit) = self.bound_for(state, cell) {
                _ = write!(name, "{}>{}|", chart.name(Place::Cell(cell)), chart.name(Place::Exit(exit)));
            }
        }
        for Waiting { journey: Journey { entry, exit }, delay } in self.all_waiting(state) {
            _ = write!(name, "~{}>{}:{delay}|", chart.name(Place::Entry(entry)), chart.name(Place::Exit(exit)));
        }
        name + &Vec::from_iter(state.0[self.queues.end..].iter().map(u8::to_string)).join(".")
    }

    /// It is no part of `successors`, where its sort would be compiled again for each caller.
    fn waiting_by_urgency(&self, state: &Occupancy) -> Vec<Waiting> {
        let mut waiting = Vec::from_iter(self.all_waiting(state));
        waiting.sort_by_key(|waiting| self.chart.wait_at(waiting.journey.entry) - waiting.delay);
        waiting
    }
}

impl Charted for Drawn {
    #[inline]
    fn chart(&self) -> &Chart {
        &self.chart
    }

    #[inline]
    fn bound_for(&self, state: &Occupancy, cell: usize) -> Option<usize> {
        state.0.get(FIRST_CELL + cell)?.checked_sub(1).map(usize::from)
    }

    #[inline]
    fn waiting_in(&self, state: &Occupancy, queue: usize) -> Option<Waiting> {
        let &[entry, exit, delay] = state.0.get(self.queue_bytes(queue))? else { return None };
        Some(Waiting { journey: Journey { entry: entry.checked_sub(1)?.into(), exit: exit.into() }, delay })
    }

    #[inline]
    fn countdown(&self, state: &Occupancy, place: Place) -> u8 {
        state.0.get(self.byte_of(place)).copied().unwrap_or(0)
    }

    #[inline]
    fn aircraft(&self, state: &Occupancy) -> u8 {
        state.0.first().copied().unwrap_or(0)
    }
}

impl Plant for Drawn {
    type State = Occupancy;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Occupancy {
        Occupancy(vec![0; self.state_bytes()].into())
    }

    /// Lists the waiting aircraft first, the most urgent first, and then the others by how near they are to an exit,
    /// since those make room.
    fn successors(&self, state: &Occupancy, mut visit: impl FnMut(Event, Occupancy)) {
        if !self.is_legal(state) {
            return;
        }
        let mut fly = |from: Place, exit: usize| {
            for step in self.chart.onward(from, exit) {
                visit(step.event, self.act(state, Move::Step { from, to: step.to }, exit));
            }
        };
        self.waiting_by_urgency(state)
            .into_iter()
            .for_each(|Waiting { journey, .. }| fly(Place::Entry(journey.entry), journey.exit));
        for &cell in &self.cells_by_distance {
            if let Some(exit) = self.bound_for(state, cell) {
                fly(Place::Cell(cell), exit);
            }
        }
        if self.chart.layout.hold && self.aircraft(state) > 0 {
            visit(Event::from_index(self.chart.moves.len() - 1), self.act(state, Move::Hold, 0));
        }
        for &(event, Journey { entry, exit }) in &self.journeys {
            if self.refusal_at(state, entry).is_none() {
                let mut bytes = state.0.clone();
                bytes[0] += 1;
                bytes[self.queue_bytes(self.chart.queue_of[entry])].copy_from_slice(&[entry as u8 + 1, exit as u8, 0]);
                visit(event, Occupancy(bytes));
            }
        }
    }

    #[inline]
    fn is_legal(&self, state: &Occupancy) -> bool {
        !state.0.is_empty()
    }

    #[inline]
    fn is_marked(&self, state: &Occupancy) -> bool {
        match (self.goal, self.chart.layout.marking) {
            (Goal::Orbital, _) | (_, Marking::Empty) => self.aircraft(state) == 0,
            (Goal::Nonblocking, Marking::Served) => self.all_waiting(state).next().is_none(),
        }
    }

    fn goal(&self) -> Goal {
        self.goal
    }

    fn parts(&self) -> usize {
        self.chart.layout.cells.len() + self.chart.layout.queues.len()
    }

    fn is_at_rest(&self, state: &Occupancy, part: usize) -> bool {
        match part.checked_sub(self.chart.layout.cells.len()) {
            None => self.bound_for(state, part).is_none(),
            Some(queue) => self.waiting_in(state, queue).is_none(),
        }
    }

    fn shift(&self, event: Event) -> Option<Shift> {
        let &Move::Step { from, to } = self.chart.moves.get(event.index()).filter(|_| self.follows_aircraft)? else {
            return None;
        };
        Some(Shift { from: self.chart.part(from)?, to: self.chart.part(to) })
    }

    fn revision(&self) -> Revision {
        self.revision
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.state_bytes().next_multiple_of(16)
    }
}
