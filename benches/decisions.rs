//! The microseconds that a decision takes through the Rust library, for `python_package.py` to compare Python's with.
//!
//! Each line of standard input is a trace of `amended`. They are all decided at N = 38, once for the records and then timed.

use std::error::Error;
use std::time::Instant;

use llp_tower::atc::{Airspace, Rules};
use llp_tower::supervisor::{Attitude, Supervisor, Vlp, Window};
use llp_tower::{Limits, Plant, Position};

fn main() -> Result<(), Box<dyn Error>> {
    let traces = std::io::stdin().lines().collect::<Result<Vec<_>, _>>()?;
    let (plant, mut supervisor) = (Airspace::new(Rules::AMENDED), Vlp::default());
    let window = Window::new(38).ok_or("38 is a window")?;
    let mut round = || {
        let began = Instant::now();
        for trace in &traces {
            let events: Option<Vec<_>> = trace.split_whitespace().map(|name| plant.alphabet().find(name)).collect();
            let position = events.and_then(|events| Position::of_trace(&plant, &events)).ok_or("a trace is wrong")?;
            std::hint::black_box(supervisor.decide(
                &plant,
                &position,
                Attitude::Optimistic,
                window,
                &Limits::default(),
            )?);
        }
        Ok::<_, Box<dyn Error>>(began.elapsed().as_secs_f64() * 1e6 / traces.len() as f64)
    };
    let rounds = (0..20).map(|_| round()).collect::<Result<Vec<_>, _>>()?;
    println!("{}", rounds.into_iter().fold(f64::INFINITY, f64::min));
    Ok(())
}
