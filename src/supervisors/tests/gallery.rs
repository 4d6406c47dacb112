//! The gallery's scenarios run cleanly, are needed, and do what their pages say.

use crate::base::{Event, Limits, Plant, Position, SearchError, plant};
use crate::plants::world::{State, World};
use crate::scenario::{Problem, Request};
use crate::sim::{Run, Tally};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::supervise::Supervise;
use crate::testing::{open_text, simulator_after};

const NAMES: [&str; 12] = [
    "extension",
    "uncertain-plant",
    "unsure-tower",
    "robots",
    "two-sites",
    "two-towers",
    "fault",
    "power-grid",
    "switching-circuit",
    "task-allocation",
    "monitor",
    "threads",
];

/// No supervisor at all.
struct Careless(Position<State>);

impl Supervise<World> for Careless {
    fn reset(&mut self, world: &World) {
        self.0 = Position::start(world);
    }

    fn observe(&mut self, world: &World, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.0.advance(world, event)
    }

    fn decide(&mut self, world: &World, _: &Limits) -> Result<Decision, SearchError> {
        Ok(Decision::new(
            world.alphabet(),
            plant::steps(world, self.0.state()).into_iter().map(|(event, _)| event),
            |_| true,
        ))
    }

    fn evidence(&mut self, _: &World, _: Subject, _: &Limits) -> Result<Evidence<State>, SearchError> {
        Ok(Evidence::new(Reason::OwnRule))
    }
}

/// With how often data was lost, in `monitor`.
fn played(problem: &Problem, run: &mut Run, ticks: u32) -> (Tally, usize) {
    let trace = Vec::from_iter((0..ticks).filter_map(|_| run.tick().unwrap().step.event()));
    (run.tally().clone(), problem.plant().write_names(&trace).matches("write close evict").count())
}

#[test]
fn each_runs_cleanly_saves_and_replays_and_has_trouble_without_its_supervisor() {
    let (folder, limits) = (tempfile::tempdir().unwrap(), &Limits::default());
    for name in NAMES {
        let mut problem = Request::named(name).open().unwrap();
        for seed in ["1", "2", "3"] {
            problem.set("seed", seed).unwrap();
            let mut run = problem.record(limits).unwrap();
            let (tally, losses) = played(&problem, &mut run, 2000);
            assert!(
                tally.breaches + tally.gridlocks + tally.run_time_errors == 0 && losses == 0 && tally.actions > 100,
                "{name}: {tally:?}"
            );
            problem.save(&run, &folder.path().join("run.ron")).unwrap();
            let replay = Request::named(folder.path().join("run.ron")).open().unwrap().replay(limits).unwrap().unwrap();
            assert_eq!(
                (replay.first_difference, replay.tally.flights, replay.tally.moves_enabled),
                (None, tally.flights, tally.moves_enabled)
            );
        }
        problem.set("dispatcher", "urgent").unwrap();
        let mut run = problem.run_under(Careless(Position::start(problem.plant())), limits).unwrap();
        let (tally, losses) = played(&problem, &mut run, 2000);
        assert!(tally.breaches + tally.gridlocks > 0 || losses > 0, "{name} needs no supervisor");
    }
}

#[test]
fn each_page_shows_what_it_says() {
    let limits = &Limits::default();
    for (name, page, window, disabled, words) in [
        ("extension", 0, 64, "spin", ""),
        ("extension", 1, 1, "", "is in W"),
        ("uncertain-plant", 0, 4, "fill", "2 of 2"),
        ("uncertain-plant", 1, 4, "", "1 of 2"),
        ("robots", 0, 4, "clean", ""),
        ("two-sites", 0, 3, "", "Gatehouse: open, occupied, waiting or shut; objects to nothing"),
        ("two-sites", 1, 3, "lower", "objects to lower"),
        ("fault", 0, 3, "", "No fault detected"),
        ("fault", 1, 3, "start", "detected at observation 2"),
        ("power-grid", 0, 4, "plug3", ""),
        ("power-grid", 0, 2, "", ""),
        ("task-allocation", 0, 3, "inspect1", ""),
        ("monitor", 0, 2, "close", "ends with write"),
        ("monitor", 0, 1, "", ""),
        ("threads", 0, 3, "\"B takes 2\"", ""),
    ] {
        let mut page = Request::named(name).open().unwrap().lesson.remove(page);
        page.setup.supervision = page.setup.supervision.at_window(window);
        let mut simulator = simulator_after(&page.setup, &page.opening);
        assert_eq!(page.setup.world.write_names(&simulator.decide(limits).unwrap().disabled), disabled, "{name}");
        assert!(simulator.notes().join(" ").contains(words), "{name}: {:?}", simulator.notes());
    }
    let circuit = Request::named("switching-circuit").open().unwrap();
    let mut run = circuit.run(limits).unwrap();
    let mut step = |()| run.tick().map(|_| circuit.plant().state_name(run.state())).unwrap();
    assert_eq!([(); 4].map(&mut step), [5000, 7500, 3750, 6875].map(|value| format!("ready|millivolts={value}")));
}

#[test]
fn a_supervisor_that_does_not_fit_or_names_an_unknown_event_is_refused() {
    for (name, setting, value, words) in [
        ("amended", "algorithm", "ell", "would gain nothing"),
        ("small-factory", "algorithm", "fault-tolerant", "no fault"),
        ("two-sites", "sites", "Box: sees trian; controls lower", "did you mean `train`"),
        ("two-sites", "sites", "Box: sees train", "no site controls `lower`"),
        ("fault", "faults", "laek", "did you mean `leak`"),
        ("monitor", "strings", "write clsoe", "did you mean `close`"),
        ("uncertain-plant", "models", "Vavle=Valve", "did you mean `Valve`"),
    ] {
        let refusal = Request::named(name).open().unwrap().set(setting, value).unwrap_err().to_string();
        assert!(refusal.contains(words), "{refusal}");
    }
    let text = include_str!("../../../scenarios/uncertain-plant.ron")
        .replace(r#"("probing", "buzz", "idle")"#, r#"("probing", "buzs", "idle")"#);
    let refusal = open_text(tempfile::tempdir().unwrap().path(), "plant.ron", text).unwrap_err().to_string();
    assert!(refusal.contains("did you mean `buzz`"), "{refusal}");
}
