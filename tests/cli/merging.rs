//! Files keep their meaning when they are given together, and when they are written back.

use serde_json::json;
use tempfile::{TempDir, tempdir};

use super::{answer, file, run, supervisor_size};

/// A tank that can be filled up to 9, with the other fields of its scenario.
fn tank(folder: &TempDir, name: &str, fields: &str) -> String {
    let automaton = format!(r#"(name: "Tank {name}", transitions: [("on", "fill_{name}", "on", "", "{name} += 1")])"#);
    let variable = format!(r#"(name: "{name}", range: (0, 9))"#);
    let text = format!(r#"({fields} controllable: ["fill_{name}"], variables: [{variable}], automata: [{automaton}])"#);
    file(folder, &format!("{name}.ron"), &text)
}

fn both_ways(one: &str, other: &str) -> [String; 2] {
    [format!("--plant {one} --plant {other}"), format!("--plant {other} --plant {one}")]
}

#[test]
fn what_two_files_can_not_share_is_refused_with_both_their_names() {
    let folder = tempdir().unwrap();
    for (first, second, cause) in [
        (r#"constants: {"top": 2},"#, r#"constants: {"top": 3},"#, "the constant `top` different values"),
        (r#"cost: "a","#, r#"cost: "b","#, "each has a `cost`"),
        (r#"constants: {"b": 2},"#, "", "something of its own called `b`"),
    ] {
        for files in both_ways(&tank(&folder, "a", first), &tank(&folder, "b", second)) {
            let outcome = run(&format!("analyze {files}"));
            assert_eq!(outcome.code, Some(2));
            assert!(["a.ron", "b.ron", cause].iter().all(|part| outcome.err.contains(part)), "{}", outcome.err);
        }
    }
}

#[test]
fn each_file_keeps_its_own_sizes_and_may_share_a_constant() {
    let folder = tempdir().unwrap();
    let limited = |name: &str, n: u8| {
        tank(
            &folder,
            name,
            &format!(r#"sizes: {{"n": {n}}}, constants: {{"spare": 1}}, forbidden: ["{name} > {{n}} + spare"],"#),
        )
    };
    for files in both_ways(&limited("a", 1), &limited("b", 3)) {
        assert_eq!(supervisor_size(&files)[0], 3 * 5);
        assert_eq!(supervisor_size(&format!("{files} --set n=5"))[0], 7 * 7);
    }
}

#[test]
fn a_marked_state_meets_one_predicate_of_each_file() {
    let folder = tempdir().unwrap();
    let (a, b) = (tank(&folder, "a", r#"marked: ["a == 1", "a == 2"],"#), tank(&folder, "b", r#"marked: ["b == 0"],"#));
    for files in both_ways(&a, &b).into_iter().chain([format!("{a} --plant {b}")]) {
        assert_eq!(answer(&format!("decide {files} --attitude offline"))["disabled"], json!(["fill_b"]));
        assert_eq!(supervisor_size(&files), [3, 2]);
    }
}

#[test]
fn a_component_that_is_renamed_takes_its_predicates_with_it() {
    let folder = tempdir().unwrap();
    let lamp = |event: &str, fields: &str| {
        let automaton = format!(r#"(name: "Lamp{{i}}", each: "n", transitions: [("dark", "{event}{{i}}", "lit")])"#);
        let text = format!(r#"({fields} sizes: {{"n": 1}}, controllable: ["{event}{{i}}"], automata: [{automaton}])"#);
        file(&folder, &format!("{event}.ron"), &text)
    };
    for files in both_ways(&lamp("free", ""), &lamp("barred", r#"forbidden: ["Lamp1 == lit"],"#)) {
        let decision = answer(&format!("decide {files}"));
        assert_eq!((&decision["enabled"], &decision["disabled"]), (&json!(["free1"]), &json!(["barred1"])));
    }
}

#[test]
fn a_scenario_means_the_same_as_a_plant() {
    let folder = tempdir().unwrap();
    let oven = r#"(name: "Oven", marked: ["cold"], transitions: [("cold", "heat", "hot"), ("hot", "cool", "cold")])"#;
    let fan = r#"(name: "Fan", transitions: [("on", "blow", "on")])"#;
    let other = tank(&folder, "a", r#"forbidden: ["a > 0"],"#);
    for (fields, enabled) in [
        (r#"goal: orbital, optional: ["cool"]"#, json!(["blow"])),
        (r#"absent: ["Fan"], changes: [(add: ["Fan"], at: 3)]"#, json!(["heat"])),
        (r#"sizes: {"n": 0}, forbidden: ["Oven == hot & {n} == 0"]"#, json!(["blow"])),
    ] {
        let text = format!(r#"({fields}, controllable: ["heat", "blow"], automata: [{oven}, {fan}])"#);
        let path = file(&folder, "kitchen.ron", &text);
        for files in [path.clone(), format!("--plant {path}")].into_iter().chain(both_ways(&path, &other)) {
            assert_eq!(answer(&format!("decide {files} --attitude offline"))["enabled"], enabled, "{fields}: {files}");
        }
        assert_eq!(answer(&format!("run --plant {path} --ticks 20")), answer(&format!("run {path} --ticks 20")));
    }
}

#[test]
fn the_settings_of_one_file_among_several_are_not_dropped_in_silence() {
    let folder = tempdir().unwrap();
    let [files, _] = both_ways(&tank(&folder, "a", "window: 3,"), &tank(&folder, "b", ""));
    let warnings = run(&format!("decide {files}")).err;
    assert!(warnings.contains("a.ron: only its plant is used") && !warnings.contains("b.ron"), "{warnings}");
}

#[test]
fn an_exported_scenario_keeps_its_sizes_and_says_that_its_comments_are_gone() {
    let folder = tempdir().unwrap();
    let text = r#"// Switches.
        (sizes: {"n": 2}, controllable: ["on{i}"],
         automata: [(name: "S{i}", each: "n", initial: "{n}", transitions: [("2", "on{i}", "3"), ("3", "off{i}", "2")])])"#;
    let out = folder.path().join("out");
    let export = run(&format!("export {} --format ron --out {}", file(&folder, "switches.ron", text), out.display()));
    assert!(export.err.contains("switches.ron: its comments are not in the export"), "{}", export.err);
    let exported = out.join("problem.ron");
    assert_eq!(supervisor_size(&format!("{} --set n=3", exported.display())), [8, 24]);
    assert!(
        run(&format!("analyze {} --set n=4", exported.display())).err.contains("`4`, which is not one of its states")
    );
}

#[test]
fn a_file_can_say_that_a_place_is_not_on_the_ground() {
    let folder = tempdir().unwrap();
    let flights = |name: &str, fields: &str| {
        let places = format!(
            r#"entries: [(name: "{name}", at: (0, 0), queue: "q", {fields})], exits: [(name: "East", at: (2, 0))]"#
        );
        let airspace =
            format!(r#"cells: {{"C": (1, 0)}}, {places}, queues: {{"q": 2}}, routes: [["{name}", "C", "East"]]"#);
        let path =
            file(&folder, "a.ron", &format!("(airspace: ({airspace}), traffic: (arrivals: 0.4, departures: 0.0))"));
        answer(&format!("run {path} --ticks 100"))["flights"].as_u64().unwrap()
    };
    let from_the_air = flights("West", "");
    assert!(from_the_air > 0);
    assert_eq!(
        [
            flights("Wakefield", "on_the_ground: false"),
            flights("Wakefield", ""),
            flights("West", "on_the_ground: true")
        ],
        [from_the_air, 0, 0]
    );
}

#[test]
fn a_link_gets_the_checks_and_the_warnings_that_flags_get() {
    for (link, flags) in [
        ("rate=0.3", "--rate 0.3"),
        ("agents=2", "--agents 2"),
        ("attitude=offline&window=3", "--attitude offline --window 3"),
        ("chance=rho1%3D0.5", "--chance rho1=0.5"),
        (
            "algorithm=gu&strings=rho1+alpha&strings=rho2+gamma",
            "--algorithm gu --strings rho1·alpha --strings rho2·gamma",
        ),
    ] {
        let (linked, flagged) = (
            run(&format!("run #busy?{link} --ticks 200 --json")),
            run(&format!("run busy {flags} --ticks 200 --json")),
        );
        assert_eq!(
            (linked.out, linked.err.replace("The link can't be opened: ", "")),
            (flagged.out, flagged.err),
            "{link}"
        );
    }
}
