//! The explicit search and decision diagrams give the same answers, and the diagrams go on where the search can't.

use llp_tower::analysis::{Ending, LeastWindow, Report};
use llp_tower::problem::{Problem, State, World};
use llp_tower::supervisor::{Attitude, Supervisor, Vlp, VlpS, Window};
use llp_tower::{Event, Limits, Plant, Position};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};

use super::random_problems::steps;
use super::{answer, file, run};

fn pick<'a>(dice: &mut ChaCha8Rng, among: &[&'a str]) -> &'a str {
    among[dice.random_range(0..among.len())]
}

#[rustfmt::skip]
const GUARDS: [&str; 14] = [
    "", "", "", "n < 2", "m + n > 0", "n * m <= 1", "n != 0 & 4 / n > 2", "(m - n) % 2 == 0", "n' > n", "n' != m'",
    "min(n, m) < max(1, m)", "ite(n == 1, m, -m) < 1", "mode == slow", "m / 2 == -1 | A == s1",
];
const ACTIONS: [&str; 10] =
    ["", "", "", "n += 1", "n = 0", "m -= 1", "m = n - 1; n = 1", "m = -m", "mode = fast", "mode = slow"];

/// Plants and specifications, with or without variables, choices, several starts and conditions.
fn automata(dice: &mut ChaCha8Rng) -> String {
    let (has_data, has_choices) = (dice.random_bool(0.5), dice.random_bool(0.4));
    let mut component = |name: &str, role: &str| {
        let events =
            Vec::from_iter(["a", "b", "c", "u", "v"].into_iter().filter(|_| name == "A" || dice.random_bool(0.5)));
        let mut edges = Vec::new();
        for (source, event) in (0..3).flat_map(|source| events.iter().map(move |event| (source, event))) {
            let share = if role == "spec" {
                0.85
            } else if *event < "u" {
                0.7
            } else {
                0.35
            };
            for _ in 0..1 + usize::from(has_choices && dice.random_bool(0.3)) {
                let (guard, action) = if has_data { (pick(dice, &GUARDS), pick(dice, &ACTIONS)) } else { ("", "") };
                let edge =
                    format!(r#"("s{source}", "{event}", "s{}", "{guard}", "{action}")"#, dice.random_range(0..3));
                edges.extend(dice.random_bool(share).then_some(edge));
            }
        }
        let initial = if has_choices { pick(dice, &[r#""s0""#, r#"["s0", "s1"]"#]) } else { r#""s0""# };
        let (marked, forbidden) = (pick(dice, &[r#""s0""#, r#""s0", "s1""#]), pick(dice, &["", "", "", r#""s2""#]));
        format!(
            r#"(name: "{name}", role: {role}, states: ["s0", "s1", "s2"], events: {events:?}, initial: {initial}, marked: [{marked}],
            forbidden: [{forbidden}], transitions: [{}])"#,
            edges.join(", ")
        )
    };
    let components = [component("A", "plant"), component("B", "plant"), component("S", "spec")].join(", ");
    let mut data = String::new();
    if has_data {
        let conditions = [
            r#"(kind: plant, name: "p", holds: "n + m < 4")"#,
            r#"(kind: plant, name: "q", events: ["u"], holds: "m != 0")"#,
            r#"(kind: requirement, name: "r", events: ["a"], holds: "n < 2 & mode == slow")"#,
            r#"(kind: requirement, name: "s", holds: "m > -2")"#,
        ];
        let conditions = Vec::from_iter(conditions.into_iter().filter(|_| dice.random_bool(0.25))).join(", ");
        data = format!(
            r#"variables: [(name: "n", range: (0, 2), leaving: {}), (name: "m", range: (-2, 2), initial: "{}"),
            (name: "mode", values: ["slow", "fast"])], forbidden: [{}], conditions: [{conditions}],"#,
            pick(dice, &["impossible", "illegal"]),
            pick(dice, &["0", "m >= 1"]),
            pick(dice, &["", r#""n == 2 & m < 0""#]),
        );
    }
    format!(
        r#"controllable: ["a", "b", "c"], optional: [{}], {data} automata: [{components}]"#,
        pick(dice, &["", r#""v""#])
    )
}

/// A net that is bounded by its capacities or by its rule.
fn net(dice: &mut ChaCha8Rng) -> String {
    let transitions = ["a", "b", "c", "d", "u", "v"].map(|name| {
        let ([from, to, other], [taken, given]) = ([(); 3].map(|()| dice.random_range(0..4)), [(); 2].map(|()| pick(dice, &["1", "1", "2"])));
        let inhibitors = if dice.random_bool(0.2) { format!(r#""p{other}": 2"#) } else { String::new() };
        format!(r#"(name: "{name}", takes: {{"p{from}": {taken}}}, gives: {{"p{to}": {given}}}, inhibitors: {{{inhibitors}}})"#)
    });
    format!(
        r#"uncontrollable: ["u", "v"], forbidden: ["p0 + p1 + p2 > 7"], marked: [{}], net: (places: [(name: "p0", tokens: 2),
        (name: "p1", tokens: 1), (name: "p2"), (name: "p3", capacity: 2)], transitions: [{}])"#,
        pick(dice, &["", r#""p0 > 0", "p3 == 2""#]),
        transitions.join(", ")
    )
}

pub fn scenarios(count: u64) -> impl Iterator<Item = String> {
    (0..count).map(|seed| {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let plant = if seed % 4 == 0 { net(dice) } else { automata(dice) };
        format!("(goal: {}, {plant})", pick(dice, &["nonblocking", "nonblocking", "orbital"]))
    })
}

fn along(world: &World, start: &State, events: &[Event]) -> State {
    let step = |state: State, event: &Event| steps(world, &state).into_iter().find(|step| step.0 == *event).unwrap().1;
    events.iter().fold(start.clone(), step)
}

/// Each witness is a position that the offline supervisor allows, and that one window less gets wrong.
fn check_witnesses(world: &World, report: &Report, text: &str) {
    let limits = &Limits::default();
    let is_kept = |state: &State| {
        let decided = VlpS::default().decide(
            world,
            &Position::at(state.clone()),
            Attitude::Optimistic,
            Window::UNBOUNDED,
            limits,
        );
        world.is_legal(state) && decided.unwrap().error.is_none()
    };
    for attitude in [Attitude::Optimistic, Attitude::Conservative] {
        let least = report.least_window(attitude);
        let Some(witness) = least.witness() else { continue };
        let start = &world.initial_states()[witness.start];
        let there = along(world, start, &witness.trace);
        let window = Window::new(least.window().map_or(60, |window| window as u16 - 1)).unwrap();
        let decision = Vlp::default().decide(world, &Position::at(there.clone()), attitude, window, limits).unwrap();
        let (online, offline) = match witness.event {
            Some(event) => {
                assert!(
                    (0..=witness.trace.len()).all(|length| is_kept(&along(world, start, &witness.trace[..length]))),
                    "{text}"
                );
                (decision.enables(event), is_kept(&along(world, &there, &[event])))
            }
            None => (decision.error.is_none(), is_kept(&there)),
        };
        assert_eq!((online, offline), (attitude == Attitude::Optimistic, attitude == Attitude::Conservative), "{text}");

        let line = witness.line.as_ref().unwrap();
        let end = along(world, &there, &line.events);
        assert_eq!(line.ending == Ending::Illegal, !world.is_legal(&end), "{text}");
        match (least, line.loop_from) {
            (LeastWindow::Never(_), Some(index)) => {
                assert_eq!(along(world, &there, &line.events[..index]), end, "{text}")
            }
            (LeastWindow::From(window, _), None) => {
                assert_eq!(line.events.len() as u32 + u32::from(line.ending != Ending::Illegal), *window, "{text}");
            }
            _ => panic!("{least:?}\n{text}"),
        }
    }
}

/// The figures of a report, with the length of each witness in its place.
fn figures(report: &Report) -> Value {
    let mut all = json!(report);
    for attitude in [Attitude::Optimistic, Attitude::Conservative] {
        let least = report.least_window(attitude);
        all[attitude.to_string()] =
            json!((least.window(), least.witness().map(|witness| (witness.trace.len(), witness.event.is_some()))));
    }
    all["why_empty"] = json!(report.why_empty.as_ref().map(|line| line.ending == Ending::Blocking));
    all
}

#[test]
fn both_engines_give_the_same_analysis_with_true_witnesses() {
    let (mut windows, mut livelocks, mut empty) = (0, 0, 0);
    for text in scenarios(1500) {
        let problem = Problem::from_text("case.ron", &text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let [explicit, symbolic] = [false, true].map(|by_diagrams| {
            let report = problem.analyze(&llp_tower::internal::limits_for_one_engine(by_diagrams));
            report.unwrap_or_else(|error| panic!("{error}, with diagrams: {by_diagrams}\n{text}"))
        });
        assert_eq!(figures(&symbolic), figures(&explicit), "{text}");
        [&explicit, &symbolic].into_iter().for_each(|report| check_witnesses(problem.plant(), report, &text));
        let optimistic = explicit.least_window(Attitude::Optimistic).window();
        windows += u32::from(optimistic > Some(2));
        livelocks += u32::from(optimistic != explicit.least_error_free_window);
        empty += u32::from(explicit.why_empty.is_some());
    }
    assert!(windows > 50 && livelocks > 50 && empty > 50, "{windows} windows, {livelocks} livelocks, {empty} empty");
}

#[test]
fn both_engines_give_the_same_run_and_the_same_kinds_of_reason() {
    let mut reasons = 0;
    for text in scenarios(400) {
        let mut problem = Problem::from_text("case.ron", &text).unwrap();
        problem.set("attitude", "offline").unwrap();
        let world = problem.plant();
        let mut runs = [false, true]
            .map(|by_diagrams| problem.run(&llp_tower::internal::limits_for_one_engine(by_diagrams)).unwrap());
        for _ in 0..15 {
            let [explicit, symbolic] = runs.each_mut().map(|run| {
                let (state, decision) = (run.state().clone(), run.decide().unwrap().clone());
                let whys = Vec::from_iter(decision.disabled.iter().map(|&event| {
                    let why = run.why(llp_tower::supervisor::Subject::Event(event)).unwrap();
                    let line = why.line.unwrap();
                    assert_eq!(
                        line.ending == Ending::Illegal,
                        !world.is_legal(&along(world, &state, &line.events)),
                        "{text}"
                    );
                    // An error disables every move, and an engine need not find out whether the move would lose as well.
                    decision.error.is_none().then_some(why.reason)
                }));
                (decision.enabled, decision.error, whys, run.tick().unwrap().step)
            });
            assert_eq!(symbolic, explicit, "{text}");
            reasons += explicit.2.len();
        }
    }
    assert!(reasons > 1000, "{reasons}");
}

#[test]
fn the_least_window_with_no_error_is_found_where_none_is_valid() {
    for (name, window) in [("merge", 7), ("head-on", 9), ("holding", 4)] {
        assert_eq!(answer(&format!("analyze {name}"))["least_error_free_window"], window, "{name}");
    }
    // `spin` leads to a livelock, which raises no error. From there `go` is followed by two events, the last of them illegal.
    let edges = r#"("0", "spin", "1"), ("1", "spin", "1"), ("1", "go", "2"), ("2", "u", "3"), ("3", "u", "4")"#;
    let text = format!(
        r#"(controllable: ["spin", "go"], automata: [(name: "M", marked: ["0"], forbidden: ["4"], transitions: [{edges}])])"#
    );
    let folder = tempfile::tempdir().unwrap();
    for engine in ["explicit", "symbolic"] {
        let report = answer(&format!("analyze {} --engine {engine}", file(&folder, "spin.ron", &text)));
        assert_eq!(
            (&report["least_valid_window"]["optimistic"], &report["least_error_free_window"]),
            (&json!(null), &json!(3))
        );
    }
}

#[test]
fn counts_beyond_64_bits_have_every_digit() {
    // Each of 100 lamps is on or off, and has one event in either state.
    let lamp = r#"(name: "L{i}", each: "n", transitions: [("off", "on{i}", "on"), ("on", "off{i}", "off")])"#;
    let folder = tempfile::tempdir().unwrap();
    let path =
        file(&folder, "lamps.ron", &format!(r#"(sizes: {{"n": 100}}, controllable: ["on{{i}}"], automata: [{lamp}])"#));
    let said = run(&format!("analyze {path} --json")).out;
    let expected = format!(r#""supervisor_states":{},"supervisor_transitions":{},"#, 1_u128 << 100, 100_u128 << 100);
    assert!(said.contains(&expected), "{said}");
}

#[test]
fn inputs_with_very_many_values_need_no_start() {
    for (name, states) in [("many-inputs", 1 << 23), ("wide-input", 2 * 2001)] {
        let path = format!("tests/faults/cif/{name}.cif");
        assert_eq!(answer(&format!("analyze {path}"))["supervisor_states"], states, "{name}");
        for supervisor in ["", "--attitude offline"] {
            let decision = answer(&format!("decide {path} {supervisor}"));
            assert_eq!(
                (decision["disabled"].as_array().unwrap().len(), &decision["error"]),
                (1, &json!(false)),
                "{name}"
            );
        }
    }
}

#[test]
fn a_witness_may_begin_in_a_start_that_is_not_listed() {
    let inputs = Vec::from_iter((1..=24).map(|number| format!("s{number}"))).join(", ");
    let model = format!(
        "plant P: controllable c; uncontrollable u, w; disc bool {inputs} in any;
         location A: initial; marked; edge c when s1 goto B;
         location B: marked; edge u goto C; location C: marked; edge w goto A; end
         requirement P.w needs false;"
    )
    .replace(", s", " in any, s");
    let folder = tempfile::tempdir().unwrap();
    let report = answer(&format!("analyze {}", file(&folder, "many.cif", &model)));
    assert_eq!((&report["starts"], &report["least_valid_window"]["optimistic"]), (&json!(1 << 24), &json!(3)));
    let witness = &report["witness"]["optimistic"];
    assert!(witness["start"].as_str().unwrap().contains("P.s1 = true"), "{witness}");
    assert_eq!(witness["why"]["line"], json!(["P.c", "P.u", "P.w"]));
}

#[test]
fn a_figure_that_is_over_budget_leaves_the_others() {
    // Once `open` has happened, `u` can break a rule, and the plant can count to a million one by one.
    let text = r#"(controllable: ["open", "x"], variables: [(name: "a", range: (0, 1000000), initial: 1)],
        automata: [(name: "M", marked: ["shut"], forbidden: ["bad"],
        transitions: [("shut", "open", "wide"), ("wide", "x", "wide", "", "a += 1"), ("wide", "u", "bad")])])"#;
    let folder = tempfile::tempdir().unwrap();
    let outcome = run(&format!("analyze {} --budget 2000 --json", file(&folder, "counter.ron", text)));
    let report: Value = serde_json::from_str(&outcome.out).unwrap();
    assert_eq!((&report["supervisor_states"], &report["legal_states"]), (&json!(1), &json!(null)));
    assert_eq!((&report["least_valid_window"]["optimistic"], &report["over_budget"]), (&json!(2), &json!(["legal"])));
    assert!(outcome.code == Some(1) && outcome.err.contains("--budget"), "{}", outcome.err);
}

#[test]
fn diagrams_say_when_they_do_not_suit_a_plant() {
    assert!(run("analyze merge --engine symbolic").err.contains("decision diagrams can't be used on this plant"));
}
