use super::history::{self, History};
use super::replay::{self, Replay};
use super::setup::Setup;
use super::simulator::Simulator;
use super::snapshot::Snapshot;
use super::status::Status;
use super::step::{Actor, Step};
use super::traffic_settings::TrafficKind;
use crate::base::{Attitude, Limits, Plant, Window, plant};
use crate::plants::world::Situation;
use crate::scenario::bundled;
use crate::supervisors::{Supervisor, Vlp};
use crate::testing::{record, setup, simulator_after, under};

fn adversarial(window: u16) -> Setup {
    let mut setup = setup("amended", Attitude::Optimistic, window);
    setup.traffic.kind = TrafficKind::Adversarial;
    setup
}

#[test]
fn one_seed_gives_one_run_and_a_rewound_run_repeats_itself() {
    let mut setup = setup("modified", Attitude::Optimistic, 12);
    let (history, _) = record(&setup, &[], 700);
    assert!(record(&setup, &[], 700).0 == history);
    for tick in [0, 255, 256, 513, 700] {
        let mut rewound = history.clone();
        rewound.truncate(tick);
        assert!(rewound == record(&setup, &[], tick).0);
    }
    setup.seed += 1;
    assert_ne!(record(&setup, &[], 700).0.entries(), history.entries());
}

#[test]
fn the_adversary_breaches_a_window_of_12_and_never_one_of_38() {
    assert!(record(&adversarial(12), &[], 1000).1.breaches > 0);
    let (_, tally) = record(&adversarial(38), &[], 100_000);
    assert_eq!((tally.breaches, tally.run_time_errors, tally.gridlocks), (0, 0, 0));
    assert!(tally.flights > 10_000);
}

#[test]
fn the_dispatcher_obeys_and_only_an_error_brings_in_the_fallback() {
    let setup = setup("amended", Attitude::Optimistic, 6);
    let (world, (history, tally)) = (&*setup.world, record(&setup, &[], 5000));
    let (mut supervisor, mut vlp, limits) = (Vlp::default(), Vlp::default(), Limits::default());
    let mut oracle = crate::supervisors::lookahead::oracle::Oracle { plant: world, vlp: &mut vlp, limits: &limits };
    for (tick, entry) in history.entries().iter().enumerate() {
        let situation = history.situation_at(tick);
        let decision =
            supervisor.decide(world, &situation.position, Attitude::Optimistic, Window::clamped(6), &limits).unwrap();
        match entry.step {
            Step::Event(event, Actor::Fallback) => {
                let moves = plant::steps(world, situation.state())
                    .into_iter()
                    .filter(|&(event, _)| world.is_controllable(event));
                let mut survival = |state| oracle.lost_at(&state, 6).unwrap().unwrap_or(u16::MAX);
                let longest = moves.map(|(_, target)| survival(target)).max();
                assert!(
                    decision.error.is_some() && longest == plant::target(world, situation.state(), event).map(survival)
                );
            }
            Step::Event(event, actor) => assert!(
                decision.enabled.contains(&event) && world.is_controllable(event) == (actor == Actor::Dispatcher)
            ),
            Step::Clear => assert!(
                entry.status == Some(Status::Breach) && history.situation_at(tick + 1) == Situation::start(world)
            ),
            Step::Idle => {}
        }
    }
    assert!(tally.breaches > 0 && tally.run_time_errors > tally.breaches, "some errors should pass: {tally:?}");
    assert_eq!(history.incidents().len() as u64, tally.breaches + tally.run_time_errors);
    assert_eq!(replay::go_through(&history, &limits).unwrap(), Replay { tally, first_difference: None });
}

#[test]
fn modified_gridlocks_with_no_error() {
    let (_, tally) = record(&setup("modified", Attitude::Conservative, 16), &[], 5000);
    assert!(
        tally.gridlocks > 0 && tally.ticks_holding > 0 && tally.run_time_errors == 0 && tally.breaches == 0,
        "{tally:?}"
    );
}

#[test]
fn a_radar_gap_costs_certainty_and_never_safety() {
    let setup = bundled::scenario("radar-gap").setup;
    let (history, tally) = record(&setup, &[], 5000);
    assert!(tally.breaches == 0 && tally.flights > 200, "{tally:?}");
    let mut simulator = simulator_after(&setup, &setup.world.read_trace("~rho3 rho3").unwrap().0);
    simulator.decide(&Limits::default()).unwrap();
    assert_eq!(simulator.estimate().unwrap().len(), 3, "SE, S or SW");
    assert!(setup.world.is_legal(history.situation_at(5000).state()));
}

#[test]
fn a_tick_of_history_takes_twelve_bytes() {
    assert!(size_of::<history::Entry>() <= 12);
}

#[test]
fn replay_finds_the_first_tick_that_this_supervisor_would_not_have_had() {
    let short = setup("modified", Attitude::Optimistic, 3);
    let (opening, _) = short.world.read_trace("~rho4 rho4 mu nu alpha ~delta3 delta").unwrap();
    let [nu, beta] = ["nu", "beta"].map(|name| short.world.find_event(name).unwrap());
    let difference = |window, status, step| {
        let mut history = History::opening_with(setup("modified", Attitude::Optimistic, window), &opening);
        history.push(status, step).unwrap();
        replay::go_through(&history, &Limits::default()).unwrap().first_difference.map(|found| found.to_string())
    };
    let running = Some(Status::Running);
    assert_eq!(difference(3, running, Step::Event(nu, Actor::Dispatcher)), None);
    assert_eq!(difference(4, running, Step::Event(nu, Actor::Overrule)), None);
    for (status, step, expected) in [
        (
            running,
            Step::Event(nu, Actor::Dispatcher),
            "at tick 7 the dispatcher took `nu`, which this supervisor disables",
        ),
        (running, Step::Event(beta, Actor::Fallback), "but there is no error"),
        (Some(Status::Holding), Step::Idle, "running, where the record has holding"),
    ] {
        assert!(difference(4, status, step).unwrap().ends_with(expected));
    }
}

#[test]
fn a_tower_sent_to_any_tick_in_any_order_does_what_the_run_did() {
    use rand::RngExt;
    let learner = under("vlp-s", &setup("transfer-line", Attitude::Conservative, 3));
    for setup in [learner, bundled::scenario("radar-gap").setup, setup("amended", Attitude::Optimistic, 5)] {
        let (history, limits) = (record(&setup, &[], 150).0, Limits::default());
        let (mut simulator, dice) = (Simulator::new(&setup), &mut crate::testing::dice(1));
        for tick in (0..150).chain((0..40).map(|_| dice.random_range(0..150))).chain(0..20) {
            simulator.go_to(&Snapshot::of(&history, tick, &setup), &limits).unwrap();
            let (outlook, entry) = (simulator.outlook(&limits).unwrap(), history.entries()[tick]);
            assert_eq!((Some(outlook.status), outlook.next), (entry.status, entry.step), "{}", setup.supervision);
        }
    }
}

#[test]
fn busy_soon_has_an_error_hardly_gridlocks_and_has_no_error_at_12() {
    let opening = bundled::scenario("busy").opening;
    let tally =
        |attitude, window, seed, ticks| record(&Setup { seed, ..setup("busy", attitude, window) }, &opening, ticks).1;
    let has_an_error: Vec<bool> =
        (0..200).map(|seed| tally(Attitude::Optimistic, 3, seed, 60).run_time_errors > 0).collect();
    assert!(has_an_error.iter().filter(|&&has| !has).count() <= 5, "so at least 15 of any 20 of these have one");
    let long = tally(Attitude::Optimistic, 3, 1, 50_000);
    assert!(long.flights > 5_000 && long.gridlocks * 500 <= long.flights, "{long:?}");
    for attitude in Attitude::BOTH {
        assert_eq!(tally(attitude, 12, 1, 20_000).run_time_errors, 0);
    }
}
