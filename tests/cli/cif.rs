//! CIF models, from the command line.

use serde_json::json;
use tempfile::TempDir;

use super::{answer, file, run};

const AIRLOCK: &str = "tests/samples/airlock.cif";

#[test]
fn a_reason_names_and_quotes_the_requirement() {
    let reasons = run(&format!("decide {AIRLOCK} --trace Inner.Button.u_push·Inner.Door.c_open --explain")).out;
    for words in [
        "the requirement Sealed (`{Pump.c_raise, Pump.c_lower} needs sealed`) is not met, with Inner.Door = Open",
        "the requirement in Outer (`Door.c_open needs Button.Down and Pump.pressure = outside`) is not met",
    ] {
        assert!(reasons.contains(words), "{reasons}");
    }
    let reasons = run(&format!("decide {AIRLOCK} --explain --trace {}", "Pump.c_lower·Pump.c_raise·".repeat(3))).out;
    assert!(reasons.contains("the range of Pump.cycles (`edge c_lower when pressure = high do"), "{reasons}");
}

#[test]
fn it_is_the_same_problem_when_saved_and_when_exported() {
    let folder = TempDir::new().unwrap();
    let out = folder.path().display();
    // Four states of the buttons, seven of the pump, and the one door that suits the pressure open or shut.
    assert_eq!(answer(&format!("analyze {AIRLOCK}"))["supervisor_states"], 4 * 7 * 2);
    for format in ["ron", "cif"] {
        assert_eq!(run(&format!("export {AIRLOCK} --format {format} --out {out}")).code, Some(0));
        assert_eq!(answer(&format!("analyze {out}/problem.{format}"))["supervisor_states"], 4 * 7 * 2);
    }
    let totals = answer(&format!("run {AIRLOCK} --ticks 200 --record {out}/run.ron"));
    assert_eq!(answer(&format!("run --replay {out}/run.ron"))["actions"], totals["actions"]);
}

#[test]
fn an_import_is_found_in_any_case_and_is_never_overwritten() {
    let folder = TempDir::new().unwrap();
    let part = file(
        &folder,
        "Part.cif",
        "\u{feff}controllable e;\r\nplant P:\r\n location: initial; marked; edge e;\r\nend\r\n",
    );
    let main = file(&folder, "main.cif", "/* A comment. */ import \"part.CIF\";");
    assert_eq!(answer(&format!("decide {main}"))["enabled"][0], "e");
    assert_eq!(run(&format!("run {main} --record {part}")).code, Some(1));
}

/// CIF for `count` buttons, from `B0` on, that can always be pressed and released.
fn buttons(count: usize) -> String {
    let instances = String::from_iter((0..count).map(|i| format!("B{i}: Button();")));
    format!(
        "plant def Button(): uncontrollable u; location Up: initial; marked; edge u goto Down; location Down: edge u goto Up; end
        {instances}"
    )
}

#[test]
fn buttons_that_can_not_matter_are_not_searched() {
    let folder = TempDir::new().unwrap();
    let buttons = buttons(60);
    let text = format!(
        "{buttons}
        plant Tank: controllable open; uncontrollable rise; disc int[0..4] level;
          location Shut: initial; marked; edge open goto Open;
          location Open: edge rise when B7.Down do level := level + 1;
        end"
    );
    let model = file(&folder, "m.cif", &text);
    // The move, the button, and five rises of which the last overflows.
    for (window, disabled) in [(6, 0), (7, 1), (1000, 1)] {
        let decision = answer(&format!("decide {model} --window {window}"));
        assert_eq!(decision["disabled"].as_array().unwrap().len(), disabled);
        assert!(decision["examined"].as_u64().unwrap() < 50);
    }
    let conservative = answer(&format!("decide {model} --attitude conservative --explain"));
    assert_eq!(conservative["advice"], "No N works, since uncontrollable events never stop.");
    assert!(conservative["error"] == true && conservative["notes"][0].as_str().unwrap().contains("never blocking"));
    for command in ["analyze", "analyze --supervisor-only", "decide --attitude offline"] {
        let refusal = run(&format!("{command} {model} --engine explicit")).err;
        assert!(refusal.contains("budget of 4,000,000 states") && refusal.contains("can still be asked"), "{refusal}");
    }
    // The tank stays shut, and each button is up or down.
    let report = answer(&format!("analyze {model}"));
    assert_eq!(
        (&report["supervisor_states"], &report["least_valid_window"]["optimistic"]),
        (&json!(1_u64 << 60), &json!(7))
    );
    assert_eq!(answer(&format!("decide {model} --attitude offline"))["disabled"], json!(["Tank.open"]));
}

#[test]
fn a_long_way_to_a_breach_is_found_beside_more_buttons_than_can_be_written_out() {
    let folder = TempDir::new().unwrap();
    let buttons = buttons(40);
    // Nothing can stop the 700 rises that break the requirement, so there is no supervisor.
    let text = format!(
        "{buttons}
        plant Tank: uncontrollable rise; disc int[0..705] level;
          location: initial; marked; edge rise when level < 705 do level := level + 1;
        end
        requirement invariant Tank.level < 700;"
    );
    let model = file(&folder, "m.cif", &text);
    for engine in ["auto", "explicit"] {
        assert_eq!(answer(&format!("analyze {model} --supervisor-only --engine {engine}"))["supervisor_states"], 0);
        assert_eq!(answer(&format!("decide {model} --attitude offline --engine {engine}"))["error"], true);
    }
}

/// Each count is ESCET's, from its data-based synthesis with forward reachability.
#[test]
fn small_models_have_the_states_that_escet_finds() {
    let counts = [
        ("channel-only-synchronised", 1),
        ("constant-functions", 7),
        ("constant-list", 3),
        ("display-function", 4),
        ("display-string", 2),
        ("equation", 4),
        ("input-named-like-literal", 2),
        ("long-if", 60),
        ("main-namespace", 2),
        ("print-after-locations", 2),
        ("state-size-comment", 2),
        ("svg-after-locations", 2),
        ("svg-string", 2),
        ("switch", 10),
    ];
    for (name, states) in counts {
        assert_eq!(crate::supervisor_size(&format!("tests/faults/cif/{name}.cif"))[0], states, "{name}");
    }
    let both = "--plant tests/faults/cif/event-in-two-files.cif --spec tests/faults/cif/event-in-two-files-rule.cif";
    assert_eq!(crate::supervisor_size(both)[0], 2);
}

#[test]
fn what_escet_refuses_is_refused_or_warned_of() {
    let analyze = |name: &str| crate::run(&format!("analyze tests/faults/cif/{name}.cif"));
    for (name, cause) in [
        ("argument-control", "needs a controllable event"),
        ("argument-location", "needs a controllable event"),
        ("argument-type", "expected a number"),
    ] {
        let outcome = analyze(name);
        assert!(outcome.code == Some(2) && outcome.err.contains(cause), "{name}: {}", outcome.err);
    }
    for name in ["argument-range", "overlap-far-apart", "overlap-same-effect", "overlap-unreachable"] {
        let outcome = analyze(name);
        assert!(outcome.code == Some(0) && outcome.err.contains("ESCET would refuse"), "{name}: {}", outcome.err);
    }
    assert!(!analyze("switch").err.contains("ESCET"));
}

/// The lamp is lit in `On` alone, so the counter may rise only there: 2 locations and 3 counts.
#[test]
fn a_switch_on_an_automaton_and_the_equations_of_its_locations_agree() {
    let folder = tempfile::tempdir().unwrap();
    let text = "plant Lamp: controllable c_flip; alg bool lit; alg int[0..2] room = switch self: case Off: 0 case On: 2 end;
        location Off: initial; marked; equation lit = false; edge c_flip goto On;
        location On: marked; equation lit = true; edge c_flip goto Off; end
        plant Count: controllable c_up; disc int[0..5] n; location: initial; marked; edge c_up when Lamp.lit, n < Lamp.room do n := n + 1; end";
    assert_eq!(crate::supervisor_size(&crate::file(&folder, "lamp.cif", text)), [6, 8]);
}

/// The sizes are those of libFAUDES's `SupCon`.
#[test]
fn a_cif_file_that_is_given_as_a_specification_is_one() {
    let pair = "--plant tests/faults/cif/spec-flag-on-cif.gen --spec tests/faults/cif/spec-flag-on-cif.cif";
    assert_eq!(crate::supervisor_size(pair), [2, 2]);
    assert!(crate::run(&format!("analyze {pair}")).err.contains("makes each a spec"));

    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().display();
    assert_eq!(
        crate::run(&format!("export tests/faults/cif/cif-export-pair.ron --format cif --out {out}")).code,
        Some(0)
    );
    assert_eq!(crate::supervisor_size(&format!("{out}/problem.cif --spec {out}/supervisor.cif")), [6, 8]);
}
