//! A plant with only the five required methods gets everything.

use std::rc::Rc;
use std::sync::{Arc, Mutex};

use llp_tower::problem::{Actor, Algorithm, Dispatcher, Problem, Request, Step, SupervisorSettings, Target, World};
use llp_tower::supervisor::{Attitude, Decision, Evidence, Lookahead, Subject, Supervise, Window};
use llp_tower::{Alphabet, Control, Event, Limits, Plant, Revision, SearchError, Visibility};

use crate::disabled;

/// A level from 0 to 3. `fill` adds one and may be followed by one `drip`, which adds another. `drain` empties it.
struct Tank {
    alphabet: Alphabet,
}

/// Neither `Debug` nor `Display`, since a plant need not have them.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Level {
    units: u8,
    may_drip: bool,
}

fn tank() -> Tank {
    let mut alphabet = Alphabet::default();
    alphabet.add("fill", Control::Controllable);
    alphabet.add("drain", Control::Controllable);
    alphabet.add("drip", Control::Uncontrollable);
    Tank { alphabet }
}

impl Plant for Tank {
    type State = Level;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Level {
        Level { units: 0, may_drip: false }
    }

    fn successors(&self, level: &Level, mut visit: impl FnMut(Event, Level)) {
        let event = |name| self.alphabet.find(name).unwrap();
        if self.is_legal(level) {
            visit(event("fill"), Level { units: level.units + 1, may_drip: true });
            visit(event("drain"), self.start());
            if level.may_drip {
                visit(event("drip"), Level { units: level.units + 1, may_drip: false });
            }
        }
    }

    fn is_legal(&self, level: &Level) -> bool {
        level.units <= 3
    }

    fn is_marked(&self, level: &Level) -> bool {
        level.units == 0
    }
}

#[test]
fn every_supervisor_that_fits_disables_the_fill_that_can_overflow() {
    use Algorithm::*;
    for algorithm in [Tree, Recursive, Vlp, VlpS, Offline, VlpPo, HeymannLin, Ushio, Rll, Gu, Decentralised] {
        let mut problem = Problem::new(tank());
        problem.set_supervisor(&SupervisorSettings::default().with_window(Window::new(5).unwrap())).unwrap();
        problem.set_supervisor(&SupervisorSettings::new(algorithm)).unwrap();
        problem.set_trace("fill drip").unwrap();
        let mut run = problem.run(&Limits::default()).unwrap();
        assert_eq!(disabled(&problem, &mut run), ["fill"], "{algorithm:?}");
        assert!(
            run.why(Subject::Event(problem.plant().find_event("fill").unwrap())).unwrap().sentence.contains("fill")
        );
        (0..200).for_each(|_| _ = run.tick().unwrap());
        assert_eq!(run.tally().breaches, 0, "{algorithm:?}");
    }
    for algorithm in [Ell, FaultTolerant] {
        let refusal = Problem::new(tank()).set_supervisor(&SupervisorSettings::new(algorithm)).unwrap_err();
        assert!(refusal.to_string().contains("can't be used"));
    }
}

#[test]
fn its_own_flags_are_heeded() {
    let mut hidden = tank();
    hidden.alphabet.set_visibility(hidden.alphabet.find("drip").unwrap(), Visibility::Unobservable);
    let mut problem = Problem::new(hidden);
    problem.set_supervisor(&SupervisorSettings::new(Algorithm::VlpPo).with_agents(2)).unwrap();
    problem.set_trace("fill").unwrap();
    // The level may be 2 already, and from there a fill and a drip overflow.
    assert_eq!(disabled(&problem, &mut problem.run(&Limits::default()).unwrap()), ["fill"]);
}

#[test]
fn every_dispatcher_runs_it_on_another_thread() {
    use Dispatcher::*;
    for dispatcher in [Urgent, Fair, WorstCase, Expected, Learning, Optimum] {
        let mut problem = Problem::new(tank());
        problem.set_dispatcher(dispatcher.with_horizon(4)).unwrap();
        let mut run = problem.run(&Limits::default()).unwrap();
        run.tick().unwrap();
        let worker = std::thread::spawn(move || {
            (0..99).for_each(|_| _ = run.tick().unwrap());
            run
        });
        let run = worker.join().unwrap();
        assert_eq!((run.tally().ticks, run.tally().breaches), (100, 0));
        assert!(run.state().get::<Level>().unwrap().units <= 3 && run.state().get::<u8>().is_none());
    }
    assert!(Problem::new(tank()).set_dispatcher(Expected.with_horizon(0)).is_err());
}

#[test]
fn it_is_analysed_and_exported_and_results_serialise() {
    let (problem, limits, folder) = (Problem::new(tank()), &Limits::default(), tempfile::tempdir().unwrap());
    // Legal: 0, 1 and 2 and 3 that may drip, 2 and 3 that may not. K↑ lacks the 3 that may drip.
    let report = problem.analyze(limits).unwrap();
    assert_eq!((report.legal.states, report.supervisor.states), (6, 5));
    assert_eq!(serde_json::to_value(&report).unwrap()["supervisor"]["states"], 5);
    assert_eq!(problem.offline_supervisor(limits).unwrap().states().len(), 5);

    for format in [Target::Gen, Target::Ron] {
        problem.export(format, folder.path(), limits).unwrap();
    }
    let mut from_gen = Request::default();
    (from_gen.plants, from_gen.specs) = (vec![folder.path().join("plant.gen")], vec![folder.path().join("spec.gen")]);
    for request in [from_gen, Request::named(folder.path().join("problem.ron"))] {
        assert_eq!(request.open().unwrap().analyze(limits).unwrap().supervisor, report.supervisor);
    }

    let mut run = problem.record(limits).unwrap();
    assert_eq!(serde_json::to_value(run.decide().unwrap()).unwrap()["enabled"], serde_json::json!([0, 1]));
    let refusal = problem.save(&run, &folder.path().join("run.ron")).unwrap_err();
    assert!(refusal.to_string().contains("given as code"));
}

#[test]
fn a_run_fires_what_it_is_told_to() {
    let problem = Problem::new(tank());
    let [fill, drip] = ["fill", "drip"].map(|name| problem.plant().find_event(name).unwrap());
    let mut run = problem.run(&Limits::default()).unwrap();
    assert_eq!(run.fire(drip).unwrap_err(), SearchError::NotActive);
    let steps = [fill, drip, fill].map(|event| run.fire(event).unwrap().step);
    assert_eq!(
        steps,
        [(fill, Actor::User), (drip, Actor::User), (fill, Actor::Overrule)].map(|(e, a)| Step::Event(e, a))
    );
    assert_eq!((run.tally().ticks, run.state().get::<Level>().unwrap().units), (3, 3));
}

/// A tank whose capacity can be changed from outside, during a run.
struct Resizable(Tank, Arc<Mutex<(u8, Revision)>>);

impl Plant for Resizable {
    type State = Level;

    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn start(&self) -> Level {
        self.0.start()
    }

    fn successors(&self, level: &Level, visit: impl FnMut(Event, Level)) {
        self.0.successors(level, visit);
    }

    fn is_legal(&self, level: &Level) -> bool {
        level.units <= self.1.lock().unwrap().0
    }

    fn is_marked(&self, level: &Level) -> bool {
        self.0.is_marked(level)
    }

    fn revision(&self) -> Revision {
        self.1.lock().unwrap().1
    }
}

#[test]
fn a_plant_that_changes_during_a_run_gets_new_answers() {
    use Algorithm::*;
    for algorithm in [Vlp, Offline, VlpPo, Rll, Gu] {
        let capacity = Arc::new(Mutex::new((3, Revision::fresh())));
        let mut problem = Problem::new(Resizable(tank(), capacity.clone()));
        problem.set_supervisor(&SupervisorSettings::new(algorithm)).unwrap();
        let mut run = problem.run(&Limits::default()).unwrap();
        assert!(disabled(&problem, &mut run).is_empty(), "{algorithm:?}");
        *capacity.lock().unwrap() = (1, Revision::fresh());
        assert_eq!(disabled(&problem, &mut run), ["fill"], "{algorithm:?}");
    }
}

/// A supervisor that is not `Send`.
struct Local(Lookahead<World>, std::marker::PhantomData<Rc<()>>);

impl Supervise<World> for Local {
    fn reset(&mut self, plant: &World) {
        self.0.reset(plant);
    }

    fn observe(&mut self, plant: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        self.0.observe(plant, event, limits)
    }

    fn decide(&mut self, plant: &World, limits: &Limits) -> Result<Decision, SearchError> {
        self.0.decide(plant, limits)
    }

    fn evidence(
        &mut self,
        plant: &World,
        subject: Subject,
        limits: &Limits,
    ) -> Result<Evidence<llp_tower::problem::State>, SearchError> {
        self.0.evidence(plant, subject, limits)
    }
}

#[test]
fn only_a_supervisor_that_is_send_goes_with_its_run_to_another_thread() {
    let (problem, limits) = (Problem::new(tank()), &Limits::default());
    let lookahead = || Lookahead::new(problem.plant(), Attitude::Optimistic, Window::new(3).unwrap());
    let mut local = problem.run_under(Local(lookahead(), Default::default()), limits).unwrap();
    local.tick().unwrap();
    assert_eq!(std::thread::spawn(move || local.tick().unwrap_err()).join().unwrap(), SearchError::WrongThread);
    let mut sendable = problem.run_with(lookahead(), limits).unwrap();
    assert!(std::thread::spawn(move || sendable.tick().is_ok()).join().unwrap());
}
