//! Nets are read as their tools mean them, and what is not read is reported.

use serde_json::json;

use crate::{answer, file, run, supervisor_size};

#[test]
fn nets_have_the_supervisors_worked_out_by_hand() {
    for (name, size) in [
        ("final-marking", [3, 2]),
        ("final-marking-in-place", [3, 2]),
        ("tapaal-player", [1, 0]),
        ("pipe-inhibitor-zero", [1, 1]),
        ("module-wrapper", [2, 2]),
    ] {
        assert_eq!(supervisor_size(&format!("tests/faults/{name}.pnml")), size, "{name}");
        assert_eq!(run(&format!("analyze tests/faults/{name}.pnml")).err, "", "{name}");
    }
    let transport = answer("analyze tests/faults/transport-arc.pnml");
    assert_eq!([&transport["legal_states"], &transport["legal_transitions"]], [2, 1]);
}

#[test]
fn flags_outrank_a_file_s_final_marking_and_players() {
    assert_eq!(supervisor_size("tests/faults/final-marking.pnml --marked m==1"), [2, 1]);
    assert_eq!(supervisor_size("tests/faults/tapaal-player.pnml --controllable crash"), [2, 2]);
}

#[test]
fn a_name_outranks_another_node_s_id() {
    assert_eq!(answer("decide tests/faults/names-shifted.pnml")["enabled"], json!(["T1"]));
    assert_eq!(answer("decide tests/faults/names-shifted.pnml --forbid p1>0")["disabled"], json!(["T1"]));
    assert_eq!(answer("decide tests/faults/names-shifted.pnml --trace T1")["enabled"], json!(["T2"]));

    let net = include_str!("../faults/names-shifted.pnml").replace("<name><text>T2</text></name>", "");
    let folder = tempfile::tempdir().unwrap();
    let outcome = run(&format!("decide {} --trace T1 --json", file(&folder, "unnamed.pnml", &net)));
    assert_eq!(outcome.answers()[0]["enabled"], json!(["id_T1"]));
    assert!(outcome.err.contains("called `id_T1`"), "{}", outcome.err);
}

#[test]
fn a_subprocess_replaces_its_transition() {
    assert_eq!(answer("analyze tests/faults/woped-subprocess.pnml")["legal_states"], 3);
    let decision = answer("decide tests/faults/woped-subprocess.pnml --attitude offline");
    assert_eq!([&decision["enabled"], &decision["disabled"]], [&json!(["sub1_ok"]), &json!(["sub1_jam"])]);
}

#[test]
fn what_is_dropped_or_doubtful_is_warned_of() {
    for (name, words) in [
        ("workflow-no-final", r#"--marked "o == 1""#),
        ("data-guard", "the `guard` of a <transition> is dropped"),
        ("data-guard", "<variables> is dropped"),
        ("prom-priority", "priorities are dropped"),
        ("no-token", "no place has a token"),
    ] {
        let outcome = run(&format!("analyze tests/faults/{name}.pnml"));
        assert!(outcome.code == Some(0) && outcome.err.contains(words), "{name}: {}", outcome.err);
    }
    assert_eq!(supervisor_size("tests/faults/workflow-no-final.pnml --marked o==1"), [2, 1]);

    let folder = tempfile::tempdir().unwrap();
    for (name, text) in [
        ("a.xml", include_str!("../samples/kettle.xml").replacen("<Transition ", "<Transition guard=\"x\" ", 1)),
        ("b.xmd", include_str!("../samples/kettle.xmd").replacen("<transition ", "<transition guard=\"x\" ", 1)),
    ] {
        assert!(run(&format!("analyze {}", file(&folder, name, &text))).err.contains("the `guard` of a"), "{name}");
    }
}

#[test]
fn a_refusal_gives_the_cause_that_applies() {
    let folder = tempfile::tempdir().unwrap();
    let with = |tag| include_str!("../faults/no-token.pnml").replacen("</place>", &format!("<{tag}/></place>"), 1);
    for (path, words) in [
        ("tests/faults/inhibitor-backwards.pnml".to_owned(), "from a place to a transition"),
        ("tests/faults/no-places.pnml".to_owned(), "has no places"),
        (file(&folder, "a.pnml", &with("binding")), "coloured"),
        (file(&folder, "b.pnml", &with("valueTokens")), "coloured"),
    ] {
        let outcome = run(&format!("analyze {path}"));
        assert!(outcome.code == Some(2) && outcome.err.contains(words), "{path}: {}", outcome.err);
    }
}

#[test]
fn a_long_ring_with_few_tokens_has_the_states_that_counting_gives() {
    let ring = |places: usize, tokens: usize| {
        let place = |i: usize| format!(r#"(name: "p{i}", tokens: {})"#, if i == 0 { tokens } else { 0 });
        let transition = |i| format!(r#"(name: "t{i}", takes: {{"p{i}": 1}}, gives: {{"p{}": 1}})"#, (i + 1) % places);
        let [places, transitions] = [&place as &dyn Fn(usize) -> String, &transition]
            .map(|each| Vec::from_iter((0..places).map(each)).join(","));
        format!("(net: (places: [{places}], transitions: [{transitions}]))")
    };
    let folder = tempfile::tempdir().unwrap();
    assert_eq!(supervisor_size(&file(&folder, "one.ron", &ring(10_000, 1))), [10_000, 10_000]);
    // Two tokens: 100 markings with both on one place and one move, and 4,950 with two moves.
    assert_eq!(supervisor_size(&file(&folder, "two.ron", &ring(100, 2))), [5_050, 10_000]);
}

#[test]
fn libfaudes_numbers_named_states_as_it_meets_them() {
    assert_eq!(supervisor_size("--plant tests/faults/implicit-index.gen"), [2, 2]);
}
