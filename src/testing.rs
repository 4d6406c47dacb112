//! Helpers that the unit tests share.

use std::path::Path;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::base::{Attitude, Control, Event, Limits, Visibility, Window};
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::{Automaton, Role};
use crate::scenario::{LoadError, Problem, Request, bundled};
use crate::sim::{History, Run, Setup, Simulator, Tally};
use crate::supervisors::SupervisorSettings;

pub fn dice(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

pub fn setup(name: &str, attitude: Attitude, window: u16) -> Setup {
    let mut setup = bundled::scenario(name).setup;
    setup.supervision = setup
        .supervision
        .with(&SupervisorSettings::default().with_attitude(attitude).with_window(Window::clamped(window)));
    setup
}

pub fn record(setup: &Setup, opening: &[Event], ticks: usize) -> (History, Tally) {
    let mut run = Run::new(setup, opening, None, &Limits::default()).unwrap();
    run.recording = Some(History::opening_with(setup.clone(), opening));
    (0..ticks).for_each(|_| _ = run.tick().unwrap());
    (run.recording.take().unwrap(), run.tally().clone())
}

/// A new tower, standing after `trace`.
pub fn simulator_after(setup: &Setup, trace: &[Event]) -> Simulator {
    let mut simulator = Simulator::new(setup);
    simulator.begin(setup, trace, &Limits::default()).unwrap();
    simulator
}

/// `setup` under the supervisor called `name`.
pub fn under(name: &str, setup: &Setup) -> Setup {
    let kind = crate::supervisors::registry::list::named(name).unwrap();
    Setup { supervision: setup.supervision.with(&SupervisorSettings::of_kind(kind)), ..setup.clone() }
}

pub fn open_text(folder: &Path, name: &str, content: impl AsRef<[u8]>) -> Result<Problem, LoadError> {
    std::fs::write(folder.join(name), content).unwrap();
    Request::named(folder.join(name)).open()
}

/// A deterministic automaton over `events`, which have the same flags in every automaton.
pub fn random_automaton(name: &str, role: Role, events: &[&str], dice: &mut ChaCha8Rng) -> Automaton {
    let mut automaton = Automaton::new(name, role);
    let states = dice.random_range(1..5);
    for state in 0..states {
        let flags = StateFlags { initial: state == 0, marked: dice.random_bool(0.6), ..StateFlags::default() };
        automaton.add_state(["0", "<b&c>", "17", "%s+"][state as usize], flags);
    }
    for (index, &name) in events.iter().enumerate() {
        if index > 0 && dice.random_bool(0.25) {
            continue;
        }
        let flags =
            EventFlags { control: Some(Control::of(index % 3 != 1)), visibility: Some(Visibility::of(index != 2)) };
        let event = automaton.events.insert_full(name.to_owned(), flags).0 as u32;
        for source in 0..states {
            let transition = Transition { source, event, target: dice.random_range(0..states) };
            if dice.random_bool(0.6) {
                automaton.transitions.insert(transition);
            }
        }
    }
    automaton
}

/// Every truncation of `sample`, and some hundreds of copies with a few bytes changed, dropped or repeated.
pub fn mutants(sample: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let mutant = |seed| {
        let (mut dice, mut bytes) = (dice(seed), sample.to_vec());
        for _ in 0..dice.random_range(1..4) {
            let at = dice.random_range(0..bytes.len());
            let end = (at + dice.random_range(1..12)).min(bytes.len());
            match dice.random_range(0..4) {
                0 => bytes[at] = dice.random(),
                1 => bytes[at] = b"<>/\"'+%#=&\t\n09 x"[dice.random_range(0..16)],
                2 => drop(bytes.drain(at..end)),
                _ => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
            }
        }
        bytes
    };
    (0..sample.len()).map(|length| sample[..length].to_vec()).chain((0..600).map(mutant))
}

pub fn save_run(path: &std::path::Path, history: &crate::sim::History) {
    let problem = crate::scenario::Problem::of_setup("title", history.setup_at(0).clone());
    crate::formats::disk::write(path, |out| crate::scenario::file::saved_run::write(&problem, history, out)).unwrap();
}
