//! `guards`, their export, and a batch that follows a live plant.

use serde_json::json;
use tempfile::TempDir;

use super::engines::scenarios;
use super::verification::verdicts;
use super::{answer, call, file, run};

#[test]
fn in_the_small_factory_each_guard_is_one_comparison_or_true() {
    let found = answer("guards small-factory");
    let guards = Vec::from_iter(found["guards"].as_object().unwrap().values().map(|guard| guard.as_str().unwrap()));
    assert!(guards.iter().all(|guard| !guard.contains(['&', '|'])), "{guards:?}");
    assert!(
        guards.contains(&"true") && guards.iter().any(|guard| guard.contains("==")) && found["initial"] == "true",
        "{found}"
    );
    let reasons = run("decide small-factory --attitude offline --explain --trace start1·finish1").out;
    assert!(
        reasons.contains(&format!("guard: {}, which is false here", found["guards"]["start1"].as_str().unwrap())),
        "{reasons}"
    );
}

#[test]
fn a_guard_names_ranges_and_values() {
    let folder = TempDir::new().unwrap();
    // A ticket lets two more cars in, and a lot holds at most 900.
    let text = r#"(controllable: ["ticket", "leave"], forbidden: ["cars > 900"], variables: [(name: "cars", range: (0, 1000))],
        automata: [(name: "Gate", transitions: [("shut", "ticket", "open"), ("open", "enter", "shut", "", "cars += 2"),
        ("shut", "leave", "shut", "", "cars -= 1")])])"#;
    assert_eq!(
        answer(&format!("guards {}", file(&folder, "lot.ron", text)))["guards"],
        json!({ "ticket": "cars <= 898", "leave": "true" })
    );
    let refusal = run("guards amended");
    assert!(refusal.code == Some(2) && refusal.err.contains("only automata and nets"), "{}", refusal.err);
}

/// With its guards as requirements, a problem's legal states are those of its supervisor.
#[test]
fn the_guards_and_the_requirements_allow_just_what_the_supervisor_does() {
    let (folder, mut needed) = (TempDir::new().unwrap(), 0);
    for text in scenarios(400).filter(|text| !text.contains("net:")) {
        let path = file(&folder, "m.ron", &text);
        let (report, found) = (answer(&format!("analyze {path}")), answer(&format!("guards {path}")));
        assert_eq!(found["initial"] == "false", report["supervisor_states"] == 0, "{text}");
        if found["initial"] == "false" {
            continue;
        }
        let guards = found["guards"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(event, guard)| format!("(kind: plant, events: [{event:?}], holds: {guard}), "));
        let conditions =
            format!("conditions: [(kind: initial, holds: {}), {}", found["initial"], String::from_iter(guards));
        let guarded = if text.contains("conditions: [") {
            text.replace("conditions: [", &conditions)
        } else {
            text.replace("automata: [", &format!("{conditions}], automata: ["))
        };
        let guarded = answer(&format!("analyze {}", file(&folder, "guarded.ron", &guarded)));
        assert_eq!(
            (&guarded["legal_states"], &guarded["legal_transitions"]),
            (&report["supervisor_states"], &report["supervisor_transitions"]),
            "{found}\n{text}"
        );
        needed += found["guards"].as_object().unwrap().values().filter(|guard| *guard != "true").count();
    }
    assert!(needed > 50, "{needed}");
}

#[test]
fn exported_guards_pass_all_four_checks() {
    let (folder, mut written) = (TempDir::new().unwrap(), 0);
    let out = folder.path().join("out").display().to_string();
    let bundled = ["small-factory", "transfer-line", "tests/samples/airlock.cif", "tests/faults/cif/verify-guards.cif"]
        .map(str::to_owned);
    let random = scenarios(400).map(|text| text.replace("goal: orbital", "goal: nonblocking"));
    for (problem, text) in bundled
        .into_iter()
        .map(|name| (name.clone(), name))
        .chain(random.map(|text| (file(&folder, "m.ron", &text), text)))
    {
        let outcome = run(&format!("export {problem} --format cif --guards --out {out}"));
        if outcome.code != Some(0) {
            // CIF lets no controllable event choose, and no guard read a next value.
            let is_beyond_cif =
                ["may choose", "next value", "another meaning"].iter().any(|cause| outcome.err.contains(cause));
            assert!(is_beyond_cif && problem != text && !text.contains("net:"), "{}\n{text}", outcome.err);
            continue;
        }
        let report = answer(&format!("verify {out}/problem.cif --supervisor {out}/supervisor.cif"));
        let states = &answer(&format!("analyze {problem}"))["supervisor_states"];
        assert_eq!((verdicts(&report), &report["closed_loop_states"]), ([true; 4], states), "{report}\n{text}");
        written += 1;
    }
    assert!(written > 200, "{written}");
}

#[test]
fn an_export_with_guards_keeps_the_names() {
    let folder = TempDir::new().unwrap();
    let (model, out) = ("tests/samples/airlock.cif", folder.path().display());
    assert_eq!(run(&format!("export {model} --format cif --guards --out {out}")).err, "");
    let question = "--trace Inner.Button.u_push·Inner.Door.c_open --attitude offline";
    let [written, exported] =
        [model.to_owned(), format!("{out}/problem.cif")].map(|path| answer(&format!("decide {path} {question}")));
    assert_eq!((&written["enabled"], &written["disabled"]), (&exported["enabled"], &exported["disabled"]));
    assert_eq!(run(&format!("export {model} --guards --out {out}")).code, Some(2));
}

#[test]
fn a_batch_goes_on_by_single_events() {
    let lines = [
        r#"{"event": "start1"}"#,
        r#"{"event": "start1"}"#,
        r#"{"event": "finish1"}"#,
        r#"{"trace": "start1 finish1"}"#,
        r#"{"event": "start2", "window": 2}"#,
        r#"{"trace": "start1"}"#,
    ];
    let answers = call(["decide", "small-factory", "--batch", "-"], lines.join("\n")).answers();
    let decision = |index: usize| (&answers[index]["enabled"], &answers[index]["disabled"]);
    assert_eq!((decision(0), decision(2)), (decision(5), decision(3)));
    assert_eq!(answers[2]["disabled"], json!(["start1"]));
    assert!(
        answers[1]["invalid"].as_str().unwrap().contains("line 2")
            && answers[4]["invalid"].as_str().unwrap().contains("goes on from the line before")
    );
}
