//! The paper's airspace as a layout, and its packed state read in that layout's terms.

use super::geometry::{self, Cell, Exit, Flight, Gate};
use super::rules::Rules;
use super::sky::{Countdown, Sky};
use crate::plants::airspace::chart::{Chart, Journey, Move, Place, Wording};
use crate::plants::airspace::charted::Waiting;
use crate::plants::airspace::layout::{self, Entry, Layout};

// The entries are the four gates and then the runway. The exits are the field and then gates 1 and 3.
const RUNWAY: usize = 4;
const FIELD: usize = 0;
const ARRIVALS: usize = 0;

fn exit_index(flight: Flight) -> usize {
    match flight {
        Flight::Arrival => FIELD,
        Flight::Departure(exit) => 1 + exit as usize,
    }
}

fn layout(rules: Rules) -> Layout {
    const CELLS: [layout::Square; 8] = [(1, 1), (2, 1), (3, 1), (3, 2), (3, 3), (2, 3), (1, 3), (1, 2)];
    const GATES: [layout::Square; 4] = [(0, 1), (4, 1), (4, 3), (0, 3)];
    let entry =
        |name: String, at, queue: &str, gap| Entry { name, at, queue: queue.to_owned(), gap, on_the_ground: None };
    let gate =
        |gate: Gate| entry(format!("Gate{}", gate.number()), GATES[gate as usize], "arrivals", rules.arrival_gap);
    let exit = |exit: Exit| layout::Exit {
        on_the_ground: None,
        name: format!("Exit{}", exit.gate().number()),
        at: GATES[exit.gate() as usize],
        gap: rules.exit_gap,
    };
    let runway = entry("Runway".to_owned(), (2, 2), "departures", rules.departure_gap);
    let field = layout::Exit { name: "Field".to_owned(), at: (2, 2), gap: 0, on_the_ground: None };
    let route = |entry: &str, first: Cell, last: Cell, exit: &str| {
        let cells = std::iter::successors(Some(first), |&cell| (cell != last).then(|| cell.next()));
        Vec::from_iter(
            [entry.to_owned()].into_iter().chain(cells.map(|cell| cell.to_string())).chain([exit.to_owned()]),
        )
    };
    let arrivals = Gate::ALL.map(|own| route(&gate(own).name, own.cell(), Cell::E, &field.name));
    let departures = Exit::ALL.map(|own| route(&runway.name, Cell::W, own.gate().cell(), &exit(own).name));
    Layout {
        cells: Cell::RING.iter().map(Cell::to_string).zip(CELLS).collect(),
        entries: Gate::ALL.map(gate).into_iter().chain([runway]).collect(),
        exits: [field].into_iter().chain(Exit::ALL.map(exit)).collect(),
        queues: vec![
            ("arrivals".to_owned(), rules.max_arrival_delay),
            ("departures".to_owned(), rules.max_departure_delay),
        ],
        routes: arrivals.into_iter().chain(departures).collect(),
        max_aircraft: rules.max_aircraft,
        marking: rules.marking,
        hold: rules.hold,
        waived: Rules::AS_DRAWN
            .into_iter()
            .filter(|&(index, _)| rules.waived[index])
            .map(|(_, name)| name.to_owned())
            .collect(),
    }
}

fn charted(kind: geometry::Move) -> Move {
    use geometry::Move as Paper;
    let cell = |cell: Cell| Place::Cell(cell as usize);
    let step = |from, to| Move::Step { from, to };
    match kind {
        Paper::Fly(from) => step(cell(from), cell(from.next())),
        Paper::Land => step(cell(Cell::E), Place::Exit(FIELD)),
        Paper::TakeOff => step(Place::Entry(RUNWAY), cell(Cell::W)),
        Paper::Enter(gate) => step(Place::Entry(gate as usize), cell(gate.cell())),
        Paper::Leave(exit) => step(cell(exit.gate().cell()), Place::Exit(exit_index(Flight::Departure(exit)))),
        Paper::Hold => Move::Hold,
        Paper::AnnounceArrival(gate) => Move::Announce(Journey { entry: gate as usize, exit: FIELD }),
        Paper::AnnounceDeparture(exit) => {
            Move::Announce(Journey { entry: RUNWAY, exit: exit_index(Flight::Departure(exit)) })
        }
    }
}

/// The chart, with the paper's order of events and its words.
pub fn chart(rules: Rules) -> Chart {
    let events = geometry::Move::ALL.into_iter().filter(|&(kind, _)| rules.hold || kind != geometry::Move::Hold);
    let wording = Wording {
        entries: Gate::ALL.iter().map(Gate::to_string).chain(["runway".to_owned()]).collect(),
        exits: ["field".to_owned()].into_iter().chain(Exit::ALL.map(|exit| exit.gate().to_string())).collect(),
        exit_rules: vec!["exit_gap".to_owned(); 3],
        queue_rules: vec!["max_arrival_delay".to_owned(), "max_departure_delay".to_owned()],
    };
    let mut chart = Chart::with_moves(layout(rules), events.map(|(kind, _)| charted(kind)).collect());
    chart.wording = wording;
    chart
}

#[inline]
pub fn bound_for(sky: Sky, cell: usize) -> Option<usize> {
    sky.flight(Cell::RING[cell]).map(exit_index)
}

#[inline]
pub fn waiting_in(sky: Sky, queue: usize) -> Option<Waiting> {
    let (entry, flight, delay) = match queue {
        ARRIVALS => sky.arrival().map(|(gate, delay)| (gate as usize, Flight::Arrival, delay))?,
        _ => sky.departure().map(|(exit, delay)| (RUNWAY, Flight::Departure(exit), delay))?,
    };
    Some(Waiting { journey: Journey { entry, exit: exit_index(flight) }, delay })
}

pub fn countdown(sky: Sky, place: Place) -> u8 {
    match place {
        Place::Cell(_) | Place::Exit(FIELD) => 0,
        Place::Entry(RUNWAY) => sky.countdown(Countdown::Runway),
        Place::Entry(gate) => sky.countdown(Countdown::Entry(Gate::ALL[gate])),
        Place::Exit(exit) => sky.countdown(Countdown::Exit(Exit::ALL[exit - 1])),
    }
}
