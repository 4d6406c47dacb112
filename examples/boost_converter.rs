//! A hybrid plant with real dynamics: a boost converter, steered by lookahead, after Dupuis and Fan.
//!
//! `cargo run --release --example boost_converter` compares horizons with a hysteresis controller.
//!
//! Closing the switch charges the inductor, and meanwhile the voltage falls. Only a dispatcher that looks several
//! events ahead sees that this pays, so at H = 1 the switch never closes.

use std::error::Error;

use llp_tower::problem::{Problem, Rewards, Run};
use llp_tower::{Alphabet, Control, Event, Limits, Plant};

const SUPPLY_VOLTS: f64 = 10.0;
const TARGET_VOLTS: f64 = 20.0;
const HENRIES: f64 = 1e-3;
const FARADS: f64 = 1e-4;
const LOAD_OHMS: f64 = 40.0;
const MAX_AMPS: f64 = 4.0;
/// One event holds the switch in one position for this long.
const PERIOD_SECONDS: f64 = 50e-6;
const STEPS_PER_PERIOD: u32 = 16;
const TICKS: usize = 400;

/// The inductor's current and the capacitor's voltage. They are kept as bits, since a state must be hashable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Circuit([u64; 2]);

impl Circuit {
    fn new(amps: f64, volts: f64) -> Self {
        Self([amps.to_bits(), volts.to_bits()])
    }

    fn amps(self) -> f64 {
        f64::from_bits(self.0[0])
    }

    fn volts(self) -> f64 {
        f64::from_bits(self.0[1])
    }

    /// One period later, by the semi-implicit Euler method. The diode keeps the current from turning negative.
    fn after(self, is_closed: bool) -> Self {
        let (mut amps, mut volts, step) = (self.amps(), self.volts(), PERIOD_SECONDS / f64::from(STEPS_PER_PERIOD));
        for _ in 0..STEPS_PER_PERIOD {
            amps = (amps + step * (SUPPLY_VOLTS - if is_closed { 0.0 } else { volts }) / HENRIES).max(0.0);
            volts += step * (if is_closed { 0.0 } else { amps } - volts / LOAD_OHMS) / FARADS;
        }
        Self::new(amps, volts)
    }
}

struct Converter {
    alphabet: Alphabet,
    close: Event,
    open: Event,
}

impl Converter {
    fn new() -> Self {
        let mut alphabet = Alphabet::default();
        let [close, open] = ["close", "open"].map(|name| alphabet.add(name, Control::Controllable));
        Self { alphabet, close, open }
    }
}

impl Plant for Converter {
    type State = Circuit;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Circuit {
        Circuit::new(0.0, SUPPLY_VOLTS)
    }

    fn successors(&self, circuit: &Circuit, mut visit: impl FnMut(Event, Circuit)) {
        if self.is_legal(circuit) {
            visit(self.open, circuit.after(false));
            visit(self.close, circuit.after(true));
        }
    }

    fn is_legal(&self, circuit: &Circuit) -> bool {
        circuit.amps() <= MAX_AMPS
    }

    fn is_marked(&self, _: &Circuit) -> bool {
        true
    }

    fn running_cost(&self, circuit: &Circuit) -> f64 {
        (circuit.volts() - TARGET_VOLTS).abs()
    }

    fn describe_state(&self, circuit: &Circuit) -> Option<String> {
        Some(format!("{} A, {} V", circuit.amps(), circuit.volts()))
    }
}

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The supervisor keeps the current within its limit, and `worst-case` plans this many events ahead.
fn problem(horizon: u16) -> Outcome<Problem> {
    let mut problem = Problem::new(Converter::new());
    problem.set("window", "2")?;
    problem.set("dispatcher", "worst-case")?;
    problem.set("horizon", &horizon.to_string())?;
    problem.set_rewards(Rewards::default().with_reward("close", 0.0))?;
    Ok(problem)
}

/// The mean distance from the target over the second half of a run, in volts, and the highest current.
fn follow(mut run: Run, mut advance: impl FnMut(&mut Run, Circuit) -> Outcome<()>) -> Outcome<(f64, f64)> {
    let mut path = Vec::new();
    for _ in 0..TICKS {
        let circuit = *run.state().get::<Circuit>().ok_or("the state is a circuit")?;
        advance(&mut run, circuit)?;
        path.push(circuit);
    }
    let errors = path[TICKS / 2..].iter().map(|circuit| (circuit.volts() - TARGET_VOLTS).abs());
    Ok((errors.sum::<f64>() / (TICKS / 2) as f64, path.iter().map(|circuit| circuit.amps()).fold(0.0, f64::max)))
}

fn by_lookahead(horizon: u16) -> Outcome<(f64, f64)> {
    follow(problem(horizon)?.run(&Limits::default())?, |run, _| Ok(run.tick().map(drop)?))
}

/// Keeps the current in a band around the one at which the supply gives the power that the load should take.
fn by_hysteresis() -> Outcome<(f64, f64)> {
    const BAND_AMPS: f64 = 0.1;
    let (wanted, converter) = (TARGET_VOLTS * TARGET_VOLTS / LOAD_OHMS / SUPPLY_VOLTS, Converter::new());
    let mut position = converter.open;
    follow(problem(1)?.run(&Limits::default())?, |run, circuit| {
        if (circuit.amps() - wanted).abs() > BAND_AMPS {
            position = if circuit.amps() < wanted { converter.close } else { converter.open };
        }
        Ok(run.fire(position).map(drop)?)
    })
}

fn main() -> Outcome<()> {
    println!("{:<12}{:>24}{:>18}", "controller", "mean error at 20 V", "highest current");
    let show = |name: &str, (error, amps): (f64, f64)| println!("{name:<12}{error:>22.2} V{amps:>16.2} A");
    for horizon in [1, 2, 3, 4, 6, 8] {
        show(&format!("H = {horizon}"), by_lookahead(horizon)?);
    }
    show("hysteresis", by_hysteresis()?);
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn with_the_switch_closed_the_circuit_follows_its_closed_form() {
        let after = Circuit::new(1.0, 20.0).after(true);
        assert!((after.amps() - 1.5).abs() < 1e-9);
        assert!((after.volts() - 20.0 * (-0.0125_f64).exp()).abs() < 1e-3);
    }

    #[test]
    fn one_event_ahead_never_boosts_and_six_reach_the_target_within_the_limit() {
        let [(short, _), (long, amps)] = [1, 6].map(|horizon| by_lookahead(horizon).unwrap());
        assert!((short - (TARGET_VOLTS - SUPPLY_VOLTS)).abs() < 0.2, "{short}");
        assert!(long < 0.3 && amps <= MAX_AMPS, "{long}, {amps}");
        assert!(by_hysteresis().unwrap().0 < 2.0);
    }
}
