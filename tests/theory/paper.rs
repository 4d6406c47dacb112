//! The tutorial's own examples, on the airspace.

use llp_tower::analysis::{Ending, analyze};
use llp_tower::atc::{Airspace, Rules, Sky};
use llp_tower::language::{active_set, post_language, truncation};
use llp_tower::supervisor::Attitude::{self, Conservative, Optimistic};
use llp_tower::supervisor::{ControlError, Decision, Supervisor, Vlp};
use llp_tower::{Event, Limits, Plant, Position};

use crate::toy::window;

const CROSS: &str = "~rho3 rho3 kappa lambda mu nu ~rho3 alpha rho3 kappa lambda mu nu ~rho3 beta rho3 kappa lambda mu alpha ~rho3 rho3 gamma kappa";
const DEPARTURE_IN_E: &str = "~delta3 delta nu alpha beta gamma";

fn events(plant: &Airspace, trace: &str) -> Vec<Event> {
    trace.split_whitespace().map(|name| plant.alphabet().find(name).unwrap()).collect()
}

fn after(plant: &Airspace, trace: &str) -> Position<Sky> {
    Position::of_trace(plant, &events(plant, trace)).unwrap()
}

fn decide(plant: &Airspace, trace: &str, attitude: Attitude, n: u32) -> Decision {
    Vlp::default().decide(plant, &after(plant, trace), attitude, window(n), &Limits::default()).unwrap()
}

#[test]
fn example_1_only_notifications_are_active_at_the_start() {
    let plant = Airspace::new(Rules::ORIGINAL);
    assert_eq!(active_set(&plant, &[]), Some(events(&plant, "~rho1 ~rho2 ~rho3 ~rho4 ~delta1 ~delta3")));
    assert_eq!(active_set(&plant, &events(&plant, "alpha")), None);
}

#[test]
fn example_2_post_language() {
    let plant = Airspace::new(Rules::ORIGINAL);
    let language = post_language(&plant, &events(&plant, DEPARTURE_IN_E)).unwrap();
    for longest in ["theta chi3", "~rho1 theta rho1 chi3 alpha beta gamma eta", "~rho2 rho2 theta gamma chi3 eta"] {
        let string = events(&plant, longest);
        assert!((0..=string.len()).all(|length| language.contains(&string[..length])), "{longest}");
    }
    assert!(!language.contains(&events(&plant, "eta")));
}

#[test]
fn example_3_truncation() {
    let plant = Airspace::new(Rules::ORIGINAL);
    let language = post_language(&plant, &events(&plant, DEPARTURE_IN_E)).unwrap();
    let strings: Vec<_> = truncation(&language, 3, &Limits::default()).unwrap().strings().collect();
    for listed in
        ["theta", "theta chi3", "~rho1", "~rho1 theta", "~rho1 theta rho1", "~rho2", "~rho2 rho2", "~rho2 rho2 theta"]
    {
        assert!(strings.contains(&events(&plant, listed)), "{listed}");
    }
    assert!(strings.iter().all(|string| string.len() <= 3 && language.contains(string)));
}

#[test]
fn the_trace_that_shows_the_supremal_sublanguage_to_be_empty() {
    let plant = Airspace::new(Rules::ORIGINAL);
    let trace = "~rho1 rho1 ~rho1 alpha rho1 ~rho1";
    // Two actions are enough to lose, but a departure can be announced before each.
    assert_eq!(decide(&plant, trace, Optimistic, 4).error, Some(ControlError::RunTime));
    assert!(plant.is_legal(after(&plant, &format!("{trace} beta")).state()));
    for last in ["alpha", "rho1", "gamma"] {
        assert!(!plant.is_legal(after(&plant, &format!("{trace} beta {last}")).state()));
    }
    assert_eq!([8, 9].map(|n| decide(&plant, "", Optimistic, n).error), [None, Some(ControlError::Starting)]);

    let mut smaller = Rules::ORIGINAL;
    smaller.max_aircraft = Some(4);
    let report = analyze(&Airspace::new(smaller), &Limits::default()).unwrap().report().clone();
    assert_eq!((report.supervisor.states, report.why_empty.map(|line| line.ending)), (0, Some(Ending::Illegal)));
}

#[test]
fn in_the_cross_pattern_only_the_landing_is_enabled_from_a_window_of_five() {
    let plant = Airspace::new(Rules::AMENDED);
    assert_eq!(decide(&plant, CROSS, Optimistic, 4).disabled, []);
    for n in [5, 29, 38] {
        let decision = decide(&plant, CROSS, Optimistic, n);
        assert_eq!(decision.disabled, events(&plant, "beta lambda nu"));
        assert!(decision.enabled.contains(&events(&plant, "eta")[0]));
    }
}

#[test]
fn the_28_event_trace_ends_in_a_collision() {
    let plant = Airspace::new(Rules::AMENDED);
    let all_but_last = format!("{CROSS} lambda ~rho4 nu");
    assert_eq!(events(&plant, &all_but_last).len(), 27);
    assert!(plant.is_legal(after(&plant, &all_but_last).state()));
    assert!(!plant.is_legal(after(&plant, &format!("{all_but_last} rho4")).state()));
}

#[test]
fn the_32_event_trace_ends_marked_with_nothing_uncontrollable() {
    let plant = Airspace::new(Rules::MODIFIED);
    let trace = format!("{CROSS} nu beta lambda mu alpha ~rho3 nu rho3");
    assert_eq!(events(&plant, &trace).len(), 32);
    let end = after(&plant, &trace);
    assert!(plant.is_legal(end.state()) && plant.is_marked(end.state()));
    assert!(
        active_set(&plant, &events(&plant, &trace))
            .unwrap()
            .iter()
            .all(|&event| plant.alphabet().is_controllable(event))
    );
}

#[test]
fn the_conservative_attitude_starts_only_in_the_modified_problem() {
    let (amended, modified) = (Airspace::new(Rules::AMENDED), Airspace::new(Rules::MODIFIED));
    assert_eq!(decide(&amended, "", Conservative, 64).error, Some(ControlError::Starting));
    assert_eq!([10, 11].map(|n| decide(&modified, "", Conservative, n).error), [Some(ControlError::Starting), None]);
}

#[test]
fn the_first_decision_at_a_window_of_38_examines_at_most_20_000_states() {
    let decision = decide(&Airspace::new(Rules::AMENDED), "", Optimistic, 38);
    assert!(decision.error.is_none() && decision.work.examined <= 20_000, "{:?}", decision.work);
}

#[test]
fn the_largest_rule_values_do_not_wrap() {
    let mut rules = Rules::AMENDED;
    (rules.hold, rules.arrival_gap, rules.max_departure_delay, rules.max_arrival_delay) = (true, 255, 255, 255);
    let plant = Airspace::new(rules);
    for waiting in ["~delta1", "~rho2"] {
        let is_legal_after =
            |holds: usize| plant.is_legal(after(&plant, &format!("{waiting} {}", "hold ".repeat(holds))).state());
        assert_eq!([255, 256].map(is_legal_after), [true, false]);
    }
    let is_open_after = |holds: usize| {
        Position::of_trace(&plant, &events(&plant, &format!("~rho1 rho1 {} ~rho1", "hold ".repeat(holds)))).is_some()
    };
    assert_eq!([0, 126, 253, 254].map(is_open_after), [false, false, false, true]);
    assert!(rules.set("exit_gap", "256").unwrap_err().to_string().contains("from 0 to 255"));
}
