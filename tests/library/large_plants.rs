//! The exact search on plants that no short cut suits.

use std::cell::Cell;

use llp_tower::analysis::analyze;
use llp_tower::supervisor::{Attitude, Supervisor, VlpS, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Position, Revision, SearchError, Unit};

/// A plant whose transitions are scrambled, with guidance that says nothing. It counts how often it is stepped.
struct Maze {
    alphabet: Alphabet,
    seed: u64,
    revision: Revision,
    bytes_per_state: usize,
    steps: Cell<u64>,
}

impl Maze {
    const STATES: u64 = 60_000;

    fn new(seed: u64) -> Self {
        let mut alphabet = Alphabet::default();
        for name in ["a", "b", "c"] {
            alphabet.add(name, Control::Controllable);
        }
        for name in ["u", "v"] {
            alphabet.add(name, Control::Uncontrollable);
        }
        Self { alphabet, seed, revision: Revision::fresh(), bytes_per_state: 0, steps: Cell::new(0) }
    }

    fn scrambled(&self, state: u64, salt: u64) -> u64 {
        let mixed = (state << 20 | self.seed << 8 | salt).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32
    }
}

impl Plant for Maze {
    type State = u64;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> u64 {
        0
    }

    fn successors(&self, &state: &u64, mut visit: impl FnMut(Event, u64)) {
        self.steps.set(self.steps.get() + 1);
        for event in self.alphabet.events() {
            let throw = self.scrambled(state, event.index() as u64);
            if self.alphabet.is_controllable(event) || throw % 100 < 44 + self.seed {
                visit(event, if self.is_legal(&state) { throw / 100 % Self::STATES } else { state });
            }
        }
    }

    fn is_legal(&self, &state: &u64) -> bool {
        state == 0 || !self.scrambled(state, 9).is_multiple_of(3_000)
    }

    fn is_marked(&self, &state: &u64) -> bool {
        self.scrambled(state, 8).is_multiple_of(5_000)
    }

    fn distance_to_marked(&self, _: &u64) -> Option<u32> {
        Some(1)
    }

    fn revision(&self) -> Revision {
        self.revision
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.bytes_per_state
    }
}

#[test]
fn the_exact_search_agrees_with_the_analysis_and_steps_the_plant_at_most_twice_as_often() {
    let (limits, mut written_out) = (&Limits::default(), 0);
    for seed in 0..8 {
        let maze = Maze::new(seed);
        let analysis = analyze(&maze, limits).unwrap();
        let full = maze.steps.take();
        let mut offline = VlpS::default();
        for state in (0..40).filter(|state| maze.is_legal(state) && analysis.accepts(state).is_some()) {
            let decision =
                offline.decide(&maze, &Position::at(state), Attitude::Optimistic, Window::UNBOUNDED, limits).unwrap();
            assert!(maze.steps.get() <= 2 * full, "seed {seed}");
            let is_kept = analysis.accepts(&state) == Some(true);
            assert_eq!(decision.error.is_none(), is_kept, "seed {seed}, state {state}");
            maze.successors(&state, |event, target| {
                let may_come =
                    !maze.alphabet.is_controllable(event) || (is_kept && analysis.accepts(&target) == Some(true));
                assert_eq!(decision.enables(event), may_come, "seed {seed}, state {state}");
            });
        }
        written_out += u32::from(maze.steps.get() > full);
    }
    assert!(written_out > 0, "no maze was hard enough for the whole graph to win");
}

#[test]
fn a_budget_of_states_bounds_their_bytes_too() {
    let maze = Maze { bytes_per_state: 1 << 20, ..Maze::new(0) };
    assert!(matches!(analyze(&maze, &Limits::default()), Err(SearchError::OverBudget { unit: Unit::Bytes, .. })));
}
