//! CIF models, from the command line.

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

#[test]
fn buttons_that_can_not_matter_are_not_searched() {
    let folder = TempDir::new().unwrap();
    let buttons = String::from_iter((0..60).map(|i| format!("B{i}: Button();")));
    let text = format!(
        "plant def Button(): uncontrollable u; location Up: initial; marked; edge u goto Down; location Down: edge u goto Up; end
        {buttons}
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
        let refusal = run(&format!("{command} {model}")).err;
        assert!(refusal.contains("budget of 4,000,000 states") && refusal.contains("can still be asked"), "{refusal}");
    }
}
