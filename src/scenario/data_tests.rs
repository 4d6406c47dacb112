//! Models with variables, and nets, against the plain automata that they stand for.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;
use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::problem::Problem;
use crate::analysis::analyze;
use crate::base::{Attitude, Control, Limits, Plant, Position, Window};
use crate::plants::automata::{Automaton, Modular, Role};
use crate::plants::world::World;
use crate::supervisors::{Supervisor, Vlp};
use crate::testing::{dice, mutants, open_text};

/// The last is uncontrollable.
const EVENTS: [&str; 4] = ["a", "b", "c", "u"];

/// The reachable states of a model written here in Rust. `step` gives `Some(None)` for an illegal event.
fn flattened(
    start: Vec<i64>,
    step: impl Fn(&[i64], usize) -> Option<Option<Vec<i64>>>,
    is_marked: impl Fn(&[i64]) -> bool,
) -> Modular {
    let mut flat = Automaton::new("flat", Role::Plant).initial("0").forbidden("illegal");
    for name in EVENTS {
        flat = flat.event(name, Control::of(name != "u"));
    }
    let (mut states, mut next) = (IndexSet::from([start]), 0);
    while let Some(state) = states.get_index(next).cloned() {
        flat.flags_of(&next.to_string()).marked = is_marked(&state);
        for (name, target) in
            EVENTS.into_iter().enumerate().filter_map(|(event, name)| Some((name, step(&state, event)?)))
        {
            flat.connect(
                &next.to_string(),
                name,
                &target.map_or("illegal".to_owned(), |target| states.insert_full(target).0.to_string()),
            );
        }
        next += 1;
    }
    Modular::new([flat]).unwrap()
}

/// Returns whether its supervisor disables anything.
fn decides_alike(world: &World, flat: &Modular, dice: &mut ChaCha8Rng) -> bool {
    let limits = &Limits::default();
    let (ours, theirs) =
        (analyze(world, limits).unwrap().report().clone(), analyze(flat, limits).unwrap().report().clone());
    assert_eq!((ours.legal, ours.supervisor), (theirs.legal, theirs.supervisor));
    let (mut here, mut there) = (Position::start(world), Position::start(flat));
    for _ in 0..12 {
        let (attitude, window) = (Attitude::BOTH[dice.random_range(0..2)], Window::clamped(dice.random_range(1..6)));
        let own = Vlp::default().decide(world, &here, attitude, window, limits).unwrap();
        let other = Vlp::default().decide(flat, &there, attitude, window, limits).unwrap();
        let sorted = BTreeSet::from_iter;
        assert_eq!(sorted(world.alphabet().names(&own.enabled)), sorted(flat.alphabet().names(&other.enabled)));
        assert_eq!((own.error, own.disabled.len()), (other.error, other.disabled.len()));
        let name = EVENTS[dice.random_range(0..4)];
        if let Some(next) =
            here.after(world, world.find_event(name).unwrap()).filter(|next| world.is_legal(next.state()))
        {
            (here, there) = (next, there.after(flat, flat.alphabet().find(name).unwrap()).unwrap());
        }
    }
    ours.supervisor.states > 1 && ours.supervisor != ours.legal
}

/// Over `[x, y, P's state, S's state]`.
type Function = fn(&[i64]) -> i64;
const GUARDS: [(&str, Function); 5] = [
    ("true", |_| 1),
    ("x < y + 1", |s| (s[0] < s[1] + 1).into()),
    ("x % 2 == 0 | y == -1", |s| (s[0] % 2 == 0 || s[1] == -1).into()),
    ("P == 1 & x != top", |s| (s[2] == 1 && s[0] != 3).into()),
    ("y >= 0", |s| (s[1] >= 0).into()),
];
const ACTIONS: [(&str, &[(usize, Function)]); 6] = [
    ("", &[]),
    ("", &[]),
    ("x += 1", &[(0, |s| s[0] + 1)]),
    ("x = 0", &[(0, |_| 0)]),
    ("y -= 1", &[(1, |s| s[1] - 1)]),
    ("x = y + 1; y = x - 1", &[(0, |s| s[1] + 1), (1, |s| s[0] - 1)]),
];

#[test]
fn a_model_with_variables_decides_as_its_flattened_automaton() {
    let (folder, mut telling) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..400 {
        let dice = &mut dice(seed);
        // For each component, state and event: a guard, and a target and an action for when it holds and when not.
        let mut edges = BTreeMap::new();
        let mut texts = [String::new(), String::new()];
        for (component, source, event) in (0..16).map(|n| (n / 8, n as i64 / 4 % 2, n % 4)) {
            let guard = dice.random_range(0..GUARDS.len());
            for holds in [true, false] {
                if dice.random_bool(if component == 0 && event == 3 { 0.25 } else { 0.8 }) {
                    let (target, action) = (dice.random_range(0..2_i64), dice.random_range(0..[6, 3][component]));
                    edges.insert((component, source, event, holds), (guard, target, action));
                    let (name, not, guard, action) =
                        (EVENTS[event], if holds { "" } else { "!" }, GUARDS[guard].0, ACTIONS[action].0);
                    texts[component] +=
                        &format!(r#"("{source}", "{name}", "{target}", "{not}({guard})", "{action}"),"#);
                }
            }
        }
        let step = |state: &[i64], event: usize| {
            let (mut next, mut assigned) = (state.to_vec(), [false; 2]);
            let mut take = |component: usize| {
                let mut own = [true, false]
                    .into_iter()
                    .filter_map(|holds| Some((holds, edges.get(&(component, state[2 + component], event, holds))?)));
                let (_, &(_, target, action)) =
                    own.find(|&(holds, &(guard, ..))| (GUARDS[guard].1(state) != 0) == holds)?;
                next[2 + component] = target;
                ACTIONS[action]
                    .1
                    .iter()
                    .all(|&(variable, value)| {
                        let agrees =
                            !std::mem::replace(&mut assigned[variable], true) || next[variable] == value(state);
                        next[variable] = value(state);
                        agrees && [0..=3, -1..=2][variable].contains(&next[variable])
                    })
                    .then_some(())
            };
            take(0)?;
            Some(take(1).map(|()| next).filter(|next| next[0] + next[1] <= 3))
        };
        let flat = flattened(vec![0; 4], step, |state| state[2] == 0 && state[0] < 2);
        let [plant, spec] = texts;
        let text = format!(
            r#"(controllable: ["a", "b", "c"], constants: {{"top": "2 + 1"}}, forbidden: ["x + y > 3"],
            variables: [(name: "x", range: (0, "top"), marked: "x < 2"), (name: "y", range: (-1, 2), initial: 0)],
            automata: [(name: "P", states: ["0", "1"], events: {EVENTS:?}, marked: ["0"], transitions: [{plant}]),
                (name: "S", role: spec, states: ["0", "1"], events: {EVENTS:?}, transitions: [{spec}])])"#
        );
        let problem = open_text(folder.path(), "model.ron", text).unwrap();
        telling += u32::from(decides_alike(problem.plant(), &flat, dice));
        assert!(saved_and_reopened(&problem).plant() == problem.plant());
    }
    assert!(telling > 60, "{telling}");
}

fn saved_and_reopened(problem: &Problem) -> Problem {
    let (folder, mut bytes) = (tempfile::tempdir().unwrap(), Vec::new());
    super::write(&Problem::of_setup("", problem.setup.clone()), &mut bytes).unwrap();
    open_text(folder.path(), "saved.ron", bytes).unwrap()
}

#[test]
fn a_bounded_net_decides_as_its_reachability_graph() {
    let (folder, mut telling) = (tempfile::tempdir().unwrap(), 0);
    for seed in 0..600 {
        let dice = &mut dice(seed);
        let start: Vec<i64> = (0..3).map(|_| dice.random_range(0..=2)).collect();
        let mut weights =
            |chance| [(); 4].map(|()| [(); 3].map(|()| i64::from(dice.random_bool(chance)) * dice.random_range(1..=2)));
        let (takes, gives, inhibitors) = (weights(0.3), weights(0.3), weights(0.1));
        let step = |tokens: &[i64], t: usize| {
            let next: Vec<i64> = (0..3).map(|p| tokens[p] - takes[t][p] + gives[t][p]).collect();
            let allows = |p: usize| {
                tokens[p] >= takes[t][p] && next[p] <= 4 && (inhibitors[t][p] == 0 || tokens[p] < inhibitors[t][p])
            };
            (0..3).all(allows).then(|| Some(next.clone()).filter(|next| next[0] + 2 * next[1] <= 7))
        };
        let has_its_own_marking = seed % 2 == 0;
        let flat = flattened(start.clone(), step, |tokens| {
            if has_its_own_marking { tokens[2] == 0 || tokens == [0, 0, 2] } else { tokens == start }
        });
        let arcs = |side: [i64; 3]| {
            format!("{:?}", BTreeMap::from_iter(["p", "q", "the rest"].into_iter().zip(side).filter(|arc| arc.1 > 0)))
        };
        let transition = |t: usize| {
            format!(
                "(name: {:?}, takes: {}, gives: {}, inhibitors: {}),",
                EVENTS[t],
                arcs(takes[t]),
                arcs(gives[t]),
                arcs(inhibitors[t])
            )
        };
        let place = |(name, tokens)| format!(r#"(name: "{name}", tokens: {tokens}, capacity: 4),"#);
        let text = format!(
            r#"(uncontrollable: ["u"], forbidden: ["p + 2 * q > 7"], marked: [{}], net: (places: [{}], transitions: [{}]))"#,
            if has_its_own_marking { r#""`the rest` == 0", {"the rest": 2}"# } else { "" },
            String::from_iter(["p", "q", "the rest"].into_iter().zip(&start).map(place)),
            String::from_iter((0..4).map(transition)),
        );
        let problem = open_text(folder.path(), "net.ron", text).unwrap();
        telling += u32::from(decides_alike(problem.plant(), &flat, dice));
        assert!(saved_and_reopened(&problem).plant() == problem.plant());
    }
    assert!(telling > 60, "{telling}");
}

const SAMPLES: [(&str, &str); 5] = [
    ("store.pnml", include_str!("../../tests/samples/store.pnml")),
    ("oven.ads", include_str!("../../tests/faults/oven.ads")),
    ("lamp.xml", include_str!("../../tests/faults/nadzoru2.xml")),
    ("counter.wmod", include_str!("../../tests/faults/variable-counter.wmod")),
    ("guard.wmod", include_str!("../../tests/faults/guard-names-state.wmod")),
];

#[test]
fn no_new_reader_panics_on_truncated_or_mutated_samples() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in SAMPLES {
        let decides = |bytes| {
            open_text(folder.path(), name, bytes)
                .is_ok_and(|problem| problem.run(&Limits::default()).unwrap().tick().is_ok())
        };
        let refused = mutants(text.as_bytes()).map(decides).filter(|opened| !opened).count();
        assert!(refused > text.len() / 2, "{name} refused only {refused}");
    }
}

#[test]
fn a_file_is_the_same_however_it_was_saved_or_named() {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in SAMPLES {
        let plain = open_text(folder.path(), name, text).unwrap();
        let utf16 =
            |bytes: fn(u16) -> [u8; 2]| format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
        let code_page = encoding_rs::WINDOWS_1252.encode(&text.replace("UTF-8", "windows-1252")).0.into_owned();
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            code_page,
            text.replace('\n', "\r\n").into_bytes(),
        ];
        let (stem, extension) = name.split_once('.').unwrap();
        for (bytes, extension) in variants.into_iter().zip([extension, &extension.to_uppercase(), "txt", "gen", "ron"])
        {
            let variant = open_text(folder.path(), &format!("{stem}.{extension}"), bytes).unwrap();
            assert!(variant.plant() == plain.plant(), "{name} as .{extension}");
        }
    }
}

#[test]
fn determinising_keeps_both_languages() {
    for seed in 0..300 {
        let (dice, mut automaton) =
            (&mut dice(seed), Automaton::new("A", Role::Plant).initial("0").initial("1").marked("3"));
        automaton.state_index("2");
        for _ in 0..7 {
            let [source, target] = [(); 2].map(|()| dice.random_range(0..4).to_string());
            automaton.connect(&source, EVENTS[dice.random_range(0..2)], &target);
        }
        automaton.silent.push((dice.random_range(0..4), dice.random_range(0..4)));
        let plant = Modular::new([automaton.determinised().unwrap()]).unwrap();
        let (mut possible, mut position) = (vec![0, 1], Some(Position::start(&plant)));
        for _ in 0..6 {
            possible.extend(
                automaton
                    .silent
                    .iter()
                    .filter(|(from, _)| possible.contains(from))
                    .map(|&(_, to)| to)
                    .collect::<Vec<_>>(),
            );
            let is_marked = possible.iter().any(|&state| automaton.states[state as usize].marked);
            assert_eq!(
                position.as_ref().map(|at| plant.is_marked(at.state())),
                (!possible.is_empty()).then_some(is_marked)
            );
            let name = EVENTS[dice.random_range(0..2)];
            let onward = automaton
                .transitions
                .iter()
                .filter(|t| possible.contains(&t.source) && automaton.event_name(t.event) == name);
            possible = onward.map(|t| t.target).collect();
            position = position.and_then(|at| at.after(&plant, plant.alphabet().find(name)?));
        }
    }
}

#[test]
fn the_initial_predicate_holds_in_the_initial_states_alone() {
    let text = r#"(
        start: "n + m != 3", conditions: [(kind: initial, holds: "A == b | n == 0")],
        variables: [(name: "n", range: (0, 3), initial: "n < 3"), (name: "m", range: (1, 4)), (name: "v", values: ["x", "y z"], initial: "y z")],
        automata: [(name: "A", initial: ["a", "b"], states: ["a", "b", "c"])],
    )"#;
    let model = Problem::from_text("a.ron", text).unwrap().plant().model();
    let mut open = crate::plants::world::Model { chosen_start: None, ..model.clone() };
    (open.data.start, open.data.conditions) = (Some(model.initial_predicate()), Vec::new());
    open.data.variables.iter_mut().for_each(|own| own.initial = Some(format!("{0} == {0}", own.name).into()));
    std::sync::Arc::make_mut(&mut open.automata[0]).states.values_mut().for_each(|state| state.initial = true);
    let world = crate::plants::world::World::of(open).unwrap();
    let starts = Vec::from_iter(world.initial_states().iter().map(|state| world.state_name(state)));
    assert_eq!(starts.len(), 3, "{starts:?}");
    assert!(starts.iter().all(|start| start.contains("y z") && !start.contains('c')), "{starts:?}");
}

#[test]
fn a_requirement_keeps_its_name_when_others_go() {
    let names = |requirements: &str| {
        let text = format!(
            "plant P: controllable up; disc int[0..3] n; location: initial; marked; edge up do n := 1; end {requirements}"
        );
        Problem::from_text("a.cif", &text)
            .unwrap()
            .plant()
            .model()
            .requirements()
            .into_iter()
            .map(|own| own.name)
            .collect::<Vec<_>>()
    };
    let (last, rest) = (
        "requirement P.n < 3;",
        "requirement Low: P.n < 2; requirement P.up needs P.n = 0; requirement R: location: initial; marked; edge P.up when P.n < 1; end",
    );
    assert_eq!(names(rest), ["R", "Low", "a.cif:1"]);
    assert_eq!(names(&format!("{rest}\n{last}")), ["R", "Low", "a.cif:1", "a.cif:2"]);
}
