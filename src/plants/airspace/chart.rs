//! A layout that has been checked, with its places numbered and its events worked out.

use indexmap::IndexSet;

use super::layout::{Exit, Layout, Square};
use crate::base::sorting::sort_by_key;
use crate::base::{Alphabet, Control, Event};

/// A place, by its index among the layout's cells, entries or exits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Cell(usize),
    Entry(usize),
    Exit(usize),
}

/// An entry and an exit that a route joins, by their indices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Journey {
    pub entry: usize,
    pub exit: usize,
}

/// An event of an airspace, by what it does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move {
    Step { from: Place, to: Place },
    Announce(Journey),
    Hold,
}

/// A step that an aircraft may take.
#[derive(Clone, Copy, Debug)]
pub struct Onward {
    pub event: Event,
    pub to: Place,
    /// The fewest steps from `to` to the aircraft's exit.
    pub remaining: u8,
}

/// What sentences call things, where that is not their name.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    pub entries: Vec<String>,
    pub exits: Vec<String>,
    /// The rule behind each exit's gap.
    pub exit_rules: Vec<String>,
    /// The rule behind each queue's wait.
    pub queue_rules: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Chart {
    pub layout: Layout,
    pub wording: Wording,
    /// What each event does, in the order of the alphabet.
    pub moves: Vec<Move>,
    /// The index of each entry's queue.
    pub queue_of: Vec<usize>,
    /// Whether each entry is a runway, so that its aircraft are departures.
    pub is_a_runway: Vec<bool>,
    /// For each queue, whether its wait is limited. Where it is not, the delay is not counted.
    pub is_timed: Vec<bool>,
    /// Each exit's gap, which is 0 if that rule is left out.
    pub exit_gaps: Vec<u8>,
    /// For each cell and then each entry, and for each exit, the steps that may be taken. The shortest way is first.
    onward: Vec<Vec<Onward>>,
}

impl Chart {
    /// The chart of `layout`, or its first fault.
    pub fn of(layout: Layout) -> Result<Self, String> {
        if let Some(fault) = layout.faults().into_iter().next() {
            return Err(format!("`airspace`: {}", fault.clause));
        }
        let routes = numbered_routes(&layout);
        let steps = routes.iter().flat_map(|(_, places)| places.windows(2));
        let mut moves = IndexSet::<Move>::from_iter(steps.map(|pair| Move::Step { from: pair[0], to: pair[1] }));
        moves.extend(routes.iter().map(|&(journey, _)| Move::Announce(journey)));
        moves.extend(layout.hold.then_some(Move::Hold));
        Ok(Self::with_moves(layout, moves.into_iter().collect()))
    }

    /// The chart of a layout that has no fault, with its events in the order of `moves`.
    pub fn with_moves(layout: Layout, moves: Vec<Move>) -> Self {
        let wording = Wording {
            entries: layout.entries.iter().map(|entry| entry.name.clone()).collect(),
            exits: layout.exits.iter().map(|exit| exit.name.clone()).collect(),
            exit_rules: layout.exits.iter().map(|exit| layout.exit_rule(&exit.name)).collect(),
            queue_rules: layout.queues.iter().map(|(name, _)| format!("{name}.wait")).collect(),
        };
        let is_kept = |rule: &String| !layout.waived.contains(rule);
        let gap_of = |(exit, rule): (&Exit, &String)| if is_kept(rule) { exit.gap } else { 0 };
        let mut chart = Self {
            is_timed: wording.queue_rules.iter().map(is_kept).collect(),
            exit_gaps: layout.exits.iter().zip(&wording.exit_rules).map(gap_of).collect(),
            wording,
            moves,
            queue_of: layout.entries.iter().filter_map(|entry| layout.queue(&entry.queue)).collect(),
            is_a_runway: layout.entries.iter().map(|entry| entry.is_on_the_ground()).collect(),
            onward: vec![Vec::new(); (layout.cells.len() + layout.entries.len()) * layout.exits.len()],
            layout,
        };
        chart.find_ways();
        chart
    }

    fn find_ways(&mut self) {
        let events = IndexSet::<Move>::from_iter(self.moves.iter().copied());
        for (Journey { exit, .. }, places) in numbered_routes(&self.layout) {
            for pair in places.windows(2) {
                let (from, to) = (pair[0], pair[1]);
                let Some(event) = events.get_index_of(&Move::Step { from, to }).map(Event::from_index) else {
                    continue;
                };
                let slot = self.slot(from, exit);
                if self.onward[slot].iter().all(|known| known.event != event) {
                    let remaining = if to == Place::Exit(exit) { 0 } else { u8::MAX };
                    self.onward[slot].push(Onward { event, to, remaining });
                }
            }
        }
        // Each round finds the ways that are one step longer, and no way has more steps than there are cells.
        let exits = self.layout.exits.len();
        for _ in 0..self.layout.cells.len() {
            for slot in 0..self.onward.len() {
                for index in 0..self.onward[slot].len() {
                    let further = self.onward(self.onward[slot][index].to, slot % exits).iter();
                    if let Some(least) = further.map(|step| step.remaining).min() {
                        self.onward[slot][index].remaining = least.saturating_add(1);
                    }
                }
            }
        }
        self.onward.iter_mut().for_each(|steps| sort_by_key(steps, |step| step.remaining));
    }

    #[inline]
    fn slot(&self, from: Place, exit: usize) -> usize {
        let row = match from {
            Place::Cell(cell) => cell,
            Place::Entry(entry) => self.layout.cells.len() + entry,
            Place::Exit(_) => self.layout.cells.len() + self.layout.entries.len(),
        };
        row * self.layout.exits.len() + exit
    }

    /// The steps that an aircraft bound for `exit` may take from a place. The shortest way is first.
    #[inline]
    pub fn onward(&self, from: Place, exit: usize) -> &[Onward] {
        self.onward.get(self.slot(from, exit)).map_or(&[], Vec::as_slice)
    }

    /// Whether some aircraft can come back to a cell that it has left.
    pub fn has_a_way_back(&self) -> bool {
        let comes_back = |cell: usize, exit: usize| {
            let mut reached =
                IndexSet::<Place>::from_iter(self.onward(Place::Cell(cell), exit).iter().map(|step| step.to));
            let mut next = 0;
            while let Some(&place) = reached.get_index(next) {
                reached.extend(self.onward(place, exit).iter().map(|step| step.to));
                next += 1;
            }
            reached.contains(&Place::Cell(cell))
        };
        (0..self.layout.cells.len()).any(|cell| (0..self.layout.exits.len()).any(|exit| comes_back(cell, exit)))
    }

    #[inline]
    pub fn move_of(&self, event: Event) -> Move {
        self.moves[event.index()]
    }

    /// Each journey, with the event that announces an aircraft for it.
    pub fn journeys(&self) -> impl Iterator<Item = (Event, Journey)> {
        self.moves.iter().enumerate().filter_map(|(index, kind)| match kind {
            Move::Announce(journey) => Some((Event::from_index(index), *journey)),
            _ => None,
        })
    }

    pub fn journeys_from(&self, entry: usize) -> Vec<(Event, Journey)> {
        self.journeys().filter(|(_, journey)| journey.entry == entry).collect()
    }

    pub fn square(&self, place: Place) -> Square {
        match place {
            Place::Cell(cell) => self.layout.cells[cell].1,
            Place::Entry(entry) => self.layout.entries[entry].at,
            Place::Exit(exit) => self.layout.exits[exit].at,
        }
    }

    pub fn name(&self, place: Place) -> &str {
        match place {
            Place::Cell(cell) => &self.layout.cells[cell].0,
            Place::Entry(entry) => &self.layout.entries[entry].name,
            Place::Exit(exit) => &self.layout.exits[exit].name,
        }
    }

    /// What sentences call a place.
    pub fn title(&self, place: Place) -> &str {
        match place {
            Place::Cell(_) => self.name(place),
            Place::Entry(entry) => &self.wording.entries[entry],
            Place::Exit(exit) => &self.wording.exits[exit],
        }
    }

    pub fn is_on_the_ground(&self, place: Place) -> bool {
        is_on_the_ground(&self.layout, place)
    }

    /// How many actions an aircraft may wait at an entry. With no limit it is the largest number, which no delay reaches.
    #[inline]
    pub fn wait_at(&self, entry: usize) -> u8 {
        let queue = self.queue_of[entry];
        if self.is_timed[queue] { self.layout.queues[queue].1 } else { u8::MAX }
    }

    /// The part of the plant that is busy while an aircraft is at a place: the cells come first, and then the queues.
    pub fn part(&self, place: Place) -> Option<usize> {
        match place {
            Place::Cell(cell) => Some(cell),
            Place::Entry(entry) => Some(self.layout.cells.len() + self.queue_of[entry]),
            Place::Exit(_) => None,
        }
    }

    /// The events, called `From>To`, `~Entry>Exit` and `hold`. A notification can't be disabled, and may never come.
    pub fn alphabet(&self) -> Alphabet {
        let mut alphabet = Alphabet::default();
        for &kind in &self.moves {
            match kind {
                Move::Step { from, to } => {
                    alphabet.add(&format!("{}>{}", self.name(from), self.name(to)), Control::Controllable);
                }
                Move::Announce(Journey { entry, exit }) => {
                    let name = format!("~{}>{}", self.name(Place::Entry(entry)), self.name(Place::Exit(exit)));
                    let event = alphabet.add(&name, Control::Uncontrollable);
                    alphabet.set_optional(event);
                }
                Move::Hold => _ = alphabet.add("hold", Control::Controllable),
            }
        }
        alphabet
    }
}

/// Each route's journey, and its places from its entry to its exit.
fn numbered_routes(layout: &Layout) -> Vec<(Journey, Vec<Place>)> {
    let numbered = |route: &Vec<String>| {
        let [first, cells @ .., last] = &route[..] else { return None };
        let journey = Journey { entry: layout.entry(first)?, exit: layout.exit(last)? };
        let cells = cells.iter().filter_map(|name| layout.cell(name)).map(Place::Cell);
        Some((
            journey,
            [Place::Entry(journey.entry)].into_iter().chain(cells).chain([Place::Exit(journey.exit)]).collect(),
        ))
    };
    layout.routes.iter().filter_map(numbered).collect()
}

pub fn is_on_the_ground(layout: &Layout, place: Place) -> bool {
    match place {
        Place::Cell(_) => false,
        Place::Entry(entry) => layout.entries[entry].is_on_the_ground(),
        Place::Exit(exit) => layout.exits[exit].is_on_the_ground(),
    }
}
