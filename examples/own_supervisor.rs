//! A supervisor of our own, written against the public API, run in the simulator and asked why.
//!
//! It does not look ahead at all. It lets a move through unless that move breaks a rule, or some uncontrollable event
//! could break one straight after it.
//!
//! Run it with `cargo run --example own_supervisor --no-default-features`.

use llp_tower::analysis::{Ending, Line};
use llp_tower::problem::Request;
use llp_tower::supervisor::{Decision, Evidence, Reason, Subject, Supervise};
use llp_tower::{Event, Limits, Plant, Position, SearchError};

struct Wary<P: Plant> {
    position: Position<P::State>,
}

fn steps<P: Plant>(plant: &P, state: &P::State) -> Vec<(Event, P::State)> {
    let mut steps = Vec::new();
    plant.successors(state, |event, target| steps.push((event, target)));
    steps
}

impl<P: Plant> Wary<P> {
    /// The one or two events, beginning with `event`, that break a rule.
    fn danger(&self, plant: &P, event: Event) -> Option<Vec<Event>> {
        let next = self.position.after(plant, event)?;
        if !plant.is_legal(next.state()) {
            return Some(vec![event]);
        }
        let is_a_threat =
            |(then, target): &(Event, P::State)| !plant.alphabet().is_controllable(*then) && !plant.is_legal(target);
        steps(plant, next.state()).into_iter().find(is_a_threat).map(|(then, _)| vec![event, then])
    }
}

impl<P: Plant> Supervise<P> for Wary<P> {
    fn reset(&mut self, plant: &P) {
        self.position = Position::start(plant);
    }

    fn observe(&mut self, plant: &P, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.position = self.position.after(plant, event).ok_or(SearchError::NotActive)?;
        Ok(())
    }

    fn decide(&mut self, plant: &P, limits: &Limits) -> Result<Decision, SearchError> {
        limits.monitor().check()?;
        let active = steps(plant, self.position.state()).into_iter().map(|(event, _)| event);
        Ok(Decision::new(plant.alphabet(), active, |event| self.danger(plant, event).is_none()))
    }

    fn evidence(&mut self, plant: &P, subject: Subject, _: &Limits) -> Result<Evidence<P::State>, SearchError> {
        let danger = match subject {
            Subject::Event(event) => self.danger(plant, event),
            Subject::Position => None,
        };
        Ok(match danger {
            Some(events) => Evidence::new(Reason::ProvablyLoses).with_line(Line::new(events, Ending::Illegal)),
            None => Evidence::new(Reason::OwnRule).with_remark("nothing can go wrong at once"),
        })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let problem = Request::named("small-factory").open()?;
    let plant = problem.plant();
    let mut run = problem.run_with(Wary { position: Position::start(plant) }, &Limits::default())?;
    for tick in 0..1000 {
        if tick < 8 {
            for event in run.decide()?.disabled.clone() {
                let why = run.why(Subject::Event(event))?;
                println!("tick {tick}: {} is disabled. {}", plant.alphabet().name(event), why.sentence);
            }
        }
        run.tick()?;
    }
    println!("{} actions, {} breaches", run.tally().actions, run.tally().breaches);
    Ok(())
}
