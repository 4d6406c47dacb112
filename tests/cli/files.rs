//! Files are read as their own tools read them, nothing is dropped in silence, and nothing precious is overwritten.

use serde_json::json;
use tempfile::TempDir;

use crate::{Outcome, answer, file, run};

/// `@` stands for the folder of faults.
fn on_faults(line: &str) -> Outcome {
    run(&line.replace('@', "tests/faults/"))
}

fn refuses(line: &str, words: &str) {
    let outcome = on_faults(line);
    assert!(outcome.code != Some(0) && outcome.err.contains(words), "{line}: {}", outcome.err);
}

#[test]
fn each_file_has_its_known_supervisor_and_its_warning() {
    for (problem, states, transitions, warning) in [
        ("--plant @system-no-flags/plant.gen --spec @system-no-flags/spec.gen", 0, 0, "flags conflict"),
        ("--plant @oven.fsm --plant @packer.fsm --spec @tray-supervisor.xml", 6, 8, ""),
        ("--plant @oven.fsm --plant @packer.fsm @tray-supervisor.xml --with-supervisors", 6, 8, ""),
        ("@ides-content.xml", 1, 1, ""),
        ("@nadzoru2.xml", 1, 1, ""),
        ("@oven.ads", 2, 2, ""),
        ("--plant @xml-flags.gen", 1, 0, "<Flags>"),
        ("--plant @trailing-section.gen", 2, 2, "from line 12"),
        ("--plant @undeclared-states.gen", 2, 2, "`1` on line 6"),
        ("--plant @two-in-one.fsm", 4, 8, ""),
        ("@unmarked.fsm", 0, 0, "--mark-all"),
        ("@unmarked.fsm --mark-all", 2, 2, ""),
        ("@variable-counter.wmod", 4, 3, "no event is controllable"),
        ("@guard-names-state.wmod", 4, 7, ""),
        ("@prio.ron", 1, 2, ""),
        ("tests/samples/store.pnml", 8, 11, ""),
        ("tests/samples/store.pnml --forbid shelf>2", 6, 7, ""),
        ("tests/samples/store.pnml --forbid shelf>2 --uncontrollable t1", 0, 0, ""),
    ] {
        let outcome = on_faults(&format!("analyze {problem} --json"));
        let report = outcome.answers().remove(0);
        assert_eq!(
            [&report["supervisor_states"], &report["supervisor_transitions"]],
            [states, transitions],
            "{problem}"
        );
        assert!(
            outcome.err.contains(warning) && outcome.err.is_empty() == warning.is_empty(),
            "{problem}: {}",
            outcome.err
        );
    }
    assert!(
        on_faults("decide --plant @cell.wmod").err.contains("is a specification there, and --plant makes it a plant")
    );
    assert!(on_faults("decide @forgot-each.ron").err.contains("`Guard{i}` keeps its braces"));
    assert_eq!(answer("decide amended --trace ~rho4·rho4·µ"), answer("decide amended --trace ~rho4·rho4·mu"));
}

#[test]
fn what_can_not_be_read_is_refused_by_name() {
    let folder = TempDir::new().unwrap();
    refuses("analyze --plant @stray-words.gen", "line 8: `busy` stands between sections");
    let store = include_str!("../samples/store.pnml");
    for (name, text, words) in [
        ("m.des", "Z8^0L;1\0\0", "TCT's binary"),
        ("m.cif", "data_quartz\n_cell_length_a 4.916\nloop_\n_atom_site_label\n", "Crystallographic"),
        ("m.jff", "<?xml version=\"1.0\"?><!-- <Module> --><structure/>", "JFLAP"),
        ("m.pnml", &store.replace("ptnet", "symmetricnet"), "coloured"),
        ("m.pnml", &store.replace("Default,2", "Red,2,Blue,1"), "coloured"),
        ("m.pnml", &store.replace("\"inhibitor\"", "\"reset\""), "`reset`"),
        ("m.ads", "State size\n2\nMarker states:\n2\n", "line 4: there is no state 2"),
    ] {
        refuses(&format!("decide {}", file(&folder, name, text)), words);
    }
}

#[test]
fn a_mistake_that_shows_only_in_a_state_is_refused_with_the_way_there() {
    let folder = TempDir::new().unwrap();
    let model = |edges: &str| {
        let text = format!(
            r#"(variables: [(name: "n", range: (0, 9))], controllable: ["up"], automata: [(name: "P", transitions: [("s", "up", "s", "", "n += 1"), {edges}])])"#
        );
        file(&folder, "m.ron", &text)
    };
    let split = model(r#"("s", "go", "t", "n >= 2"), ("s", "go", "u", "n == 2 & 1 / (n - 2) > 0")"#);
    assert_eq!(answer(&format!("decide {split} --window 2"))["error"], false);
    for command in [
        "decide --trace up",
        "analyze",
        "run",
        "run --algorithm vlp-po",
        "decide --trace up --attitude offline",
        "decide --algorithm tree --window 4",
    ] {
        refuses(
            &format!("{command} {split}"),
            "m.ron: after the trace `up up`, on the event `go`, “P” meets division by zero",
        );
    }
    refuses(
        &format!("analyze {}", model(r#"("s", "go", "s", "6 / (n - 1) > 0")"#)),
        "`up`, on the event `go`, “P” meets division by zero, at column 3",
    );
    refuses(&format!("analyze {}", model(r#"("s", "go", "s", "m > 0")"#)), "on `go` from `s`: `m` is not known");
}

#[test]
fn why_names_the_guard_and_the_values_that_it_read() {
    let folder = TempDir::new().unwrap();
    let text = r#"(controllable: ["add"], variables: [(name: "load", range: (0, 4000000000), initial: 2), (name: "waiting", range: (1, 1))],
        automata: [(name: "P", transitions: [("s", "add", "s", "", "load += 1")]),
            (name: "Limit", role: spec, transitions: [("s", "add", "s", "load + waiting < 3")])])"#;
    let decision = answer(&format!("decide {} --explain", file(&folder, "m.ron", text)));
    assert_eq!(decision["disabled"], json!(["add"]));
    let sentence = decision["explanations"][0]["sentence"].as_str().unwrap();
    assert!(
        sentence.contains("the guard `load + waiting < 3` of “Limit” is false, with load = 2 and waiting = 1"),
        "{sentence}"
    );
}

#[test]
fn no_input_and_no_read_only_file_is_overwritten() {
    let folder = TempDir::new().unwrap();
    let (out, text) = (folder.path().display(), include_str!("../samples/kettle.gen"));
    let plant = file(&folder, "plant.gen", text);
    refuses(&format!("export --plant {plant} --out {out}/."), "one of the problem's own files");
    refuses(&format!("run --plant {plant} --record {plant}"), "one of the problem's own files");
    let mut permissions = std::fs::metadata(&plant).unwrap().permissions();
    permissions.set_readonly(true);
    std::fs::set_permissions(&plant, permissions).unwrap();
    refuses(&format!("export @oven.ads --out {out}"), "read-only");
    assert!(std::fs::read_to_string(&plant).unwrap() == text && std::fs::read_dir(folder.path()).unwrap().count() == 1);
    refuses(&format!("run amended --ticks 4000000 --record {out}/none/run.ron"), "no such folder");
}

#[test]
fn a_supervisor_that_does_not_exist_reads_back_as_none() {
    for format in ["gen", "fsm", "ads", "ron"] {
        let folder = TempDir::new().unwrap();
        let outcome = on_faults(&format!("export @unmarked.fsm --format {format} --out {}", folder.path().display()));
        assert!(outcome.err.contains("K↑ is empty"), "{}", outcome.err);
        let again = on_faults(&format!("analyze {} --json", outcome.out.lines().last().unwrap()));
        assert_eq!(["legal_states", "supervisor_states"].map(|key| again.answers()[0][key].clone()), [0, 0]);
        assert_eq!(again.err.contains("has no states"), format != "ron", "{}", again.err);
    }
}

#[test]
fn whatever_is_exported_reads_back_and_any_change_is_warned_of() {
    for (problem, format, warning) in [
        ("--plant @tuple-names.fsm --spec @tuple-names-spec.fsm", "fsm", "respelled"),
        ("@state-respelled.ron", "gen", "respelled"),
        ("@empty-trace.ron", "fsm", "`_EMPTY_TRACE`"),
        ("small-factory", "ads", "`start1`; it is written as `1`"),
        ("@guard-names-state.wmod", "gen", ""),
        ("philosophers", "fsm", ""),
    ] {
        let folder = TempDir::new().unwrap();
        let outcome = on_faults(&format!("export {problem} --format {format} --out {}", folder.path().display()));
        assert!(outcome.err.contains(warning), "{problem}: {}", outcome.err);
        let (supervisor, parts) =
            (outcome.out.lines().last().unwrap(), outcome.out.lines().filter(|path| !path.contains("supervisor")));
        assert!(!std::fs::read_to_string(supervisor).unwrap().contains("\n("));
        let flag = |path: &str| format!(" --{} {path}", if path.contains("/plant") { "plant" } else { "spec" });
        let transitions = |problem: &str| {
            on_faults(&format!("analyze {problem} --json")).answers()[0]["supervisor_transitions"].clone()
        };
        assert_eq!(
            [transitions(&String::from_iter(parts.map(flag))), transitions(supervisor)],
            [transitions(problem), transitions(problem)]
        );
    }
    let folder = TempDir::new().unwrap();
    let export =
        |cells| run(&format!("export transfer-line --set cells={cells} --out {}", folder.path().display())).err;
    assert!(export(3).is_empty() && export(2).contains("which this export did not write"));
}

#[test]
fn a_saved_run_is_known_by_its_content() {
    let folder = TempDir::new().unwrap();
    let saved = folder.path().join("run.txt").display().to_string();
    for problem in [
        "amended --uncontrollable eta",
        "philosophers --goal orbital --dispatcher fair",
        "tests/faults/guard-names-state.wmod",
    ] {
        let tally = answer(&format!("run {problem} --ticks 60 --record {saved}"));
        assert_eq!(answer(&format!("run --replay {saved}")), tally);
    }
}

#[test]
fn a_batch_may_have_any_line_ends() {
    for end in ["\n", "\r\n", "\r"] {
        let answers = super::call(["decide", "modified", "--batch", "-"], ["{}", "", "{}", "?"].join(end)).answers();
        assert!(answers.len() == 3 && answers[..2].iter().all(|answer| answer["error"] == false), "{answers:?}");
        assert_eq!(answers[2]["invalid"], "line 4: a question is a JSON object");
    }
}
