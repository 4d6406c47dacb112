//! `--explain` gives the grounds of the supervisor that decided.

use serde_json::{Value, json};

use crate::{answer, run};

fn why(line: &str, event: &str) -> Value {
    let answer = answer(&format!("decide {line} --explain"));
    let whys = answer["explanations"].as_array().unwrap();
    let explained: Vec<_> = whys.iter().map(|why| &why["event"]).filter(|event| !event.is_null()).collect();
    assert_eq!(json!(explained), answer["disabled"], "every disabled event has a reason");
    whys.iter().find(|why| why["event"] == event).unwrap().clone()
}

fn sentence(why: &Value) -> &str {
    why["sentence"].as_str().unwrap()
}

#[test]
fn a_breach_seventy_events_away_is_shown_by_whoever_proved_it() {
    for supervisor in
        ["--window unbounded", "--attitude offline", "--algorithm vlp-po", "--algorithm vlp-s --window 71"]
    {
        let why = why(&format!("tests/faults/chain70.ron {supervisor}"), "go");
        assert_eq!((&why["reason"], &why["ending"]), (&json!("provably_loses"), &json!("illegal")), "{supervisor}");
        assert_eq!(why["line"].as_array().unwrap().len(), 71);
        assert!(sentence(&why).contains("can force a breach within 70 events"), "{why}");
    }
}

#[test]
fn an_event_that_is_active_only_in_a_possible_state_has_a_reason() {
    let why = why("tests/faults/unobservable.wmod --trace a1 --algorithm vlp-po", "a1");
    assert_eq!((&why["reason"], &why["line"]), (&json!("unsafe_in_a_possible_state"), &json!(["b1", "a1", "b1"])));
    assert!(sentence(&why).contains("b1 may have happened") && sentence(&why).contains("“Tray” does not allow b1"));
}

#[test]
fn a_line_from_a_state_that_is_not_the_true_one_says_where_it_begins() {
    let why = why("tests/faults/unobservable.wmod --trace a1·b1 --algorithm vlp-po", "a2");
    assert_eq!(
        (&why["line"], &why["elsewhere"]["state"], &why["elsewhere"]["line"]),
        (&json!(null), &json!("w|i|e"), &json!(["a2"]))
    );
}

#[test]
fn an_event_that_loses_to_a_higher_priority_names_its_rival() {
    for (order, loser, winner) in [("", "throw", "depart"), ("--priority throw", "depart", "throw")] {
        let why = why(&format!("unseen-points {order}"), loser);
        assert_eq!(why["reason"], "outranked");
        assert!(sentence(&why).starts_with(&format!("{winner} outranks it in the order of priority")), "{why}");
    }
}

#[test]
fn a_line_with_a_move_in_it_is_not_put_down_to_uncontrollable_events() {
    let why = why("tests/faults/controllable-in-forcing-line.wmod", "c");
    assert_eq!(why["line"], json!(["c", "u", "d"]));
    assert_eq!(
        sentence(&why),
        "If c happens, a dead end can be forced within 2 events, whichever moves are made on the way: the plant stops \
         in a state that is not marked."
    );
}

#[test]
fn an_undecided_livelock_names_the_algorithm_that_shows_its_loop() {
    assert!(run("decide tests/faults/livelock.wmod --window unbounded").out.contains("--algorithm vlp-s"));
    let why = why("tests/faults/livelock.wmod --algorithm vlp-s --window unbounded", "enter");
    assert_eq!(
        (&why["reason"], &why["line"], &why["loop_from"]),
        (&json!("blocks"), &json!(["enter", "spin"]), &json!(1))
    );
    assert!(run("decide tests/faults/livelock.wmod --attitude offline --explain").out.contains("line: enter (spin)*"));
}
