//! A plant given as code: run under a planning dispatcher, asked why, and opened in the window.
//!
//! A reservoir must neither overflow nor run dry. Each `pump` adds two units, and a storm can always add two more.
//!
//! Run it with `cargo run --release --example own_plant`. Add `-- --no-window` where there is no display.

use llp_tower::problem::{Dispatcher, Problem, Rewards};
use llp_tower::supervisor::Subject;
use llp_tower::{Alphabet, Control, Event, Limits, Plant};

struct Reservoir {
    alphabet: Alphabet,
    events: [Event; 3],
}

impl Plant for Reservoir {
    /// The water level, and whether a storm has come since water was last sold.
    type State = (i8, bool);

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Self::State {
        (2, false)
    }

    fn successors(&self, &(level, has_rained): &Self::State, mut visit: impl FnMut(Event, Self::State)) {
        let [pump, sell, storm] = self.events;
        if self.is_legal(&(level, has_rained)) {
            visit(pump, (level + 2, has_rained));
            visit(sell, (level - 2, false));
            if !has_rained {
                visit(storm, (level + 2, true));
            }
        }
    }

    fn is_legal(&self, &(level, _): &Self::State) -> bool {
        (1..=7).contains(&level)
    }

    fn is_marked(&self, _: &Self::State) -> bool {
        true
    }

    fn describe_state(&self, &(level, has_rained): &Self::State) -> Option<String> {
        Some(format!("level {level}{}", if has_rained { ", after a storm" } else { "" }))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut alphabet = Alphabet::default();
    let [pump, sell] = ["pump", "sell"].map(|name| alphabet.add(name, Control::Controllable));
    let storm = alphabet.add("storm", Control::Uncontrollable);

    let mut problem = Problem::new(Reservoir { alphabet, events: [pump, sell, storm] }).with_title("Reservoir");
    problem.set_dispatcher(Dispatcher::Expected.with_horizon(8))?;
    problem.set_rewards(Rewards::default().with_reward("sell", 3.0).with_reward("pump", -1.0))?;

    let mut run = problem.run(&Limits::default())?;
    run.fire(pump)?;
    println!("pump is disabled. {}", run.why(Subject::Event(pump))?.sentence);
    for _ in 0..1000 {
        run.tick()?;
    }
    println!("reward {:.0}, with {} breaches", run.tally().reward, run.tally().breaches);

    if std::env::args().all(|argument| argument != "--no-window") {
        problem.show()?;
    }
    Ok(())
}
