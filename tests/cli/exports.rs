//! An export is the same problem, or says what it has lost.

use super::{answer, run};

#[test]
fn every_built_in_scenario_read_back_from_ron_gives_the_same_run() {
    let list = run("list").out;
    let names = list.lines().filter(|line| !line.starts_with('#')).filter_map(|line| line.split(' ').next());
    let names = Vec::from_iter(names.filter(|name| !name.is_empty()));
    assert!(names.len() > 20);
    for name in names.into_iter().chain(["amended --goal orbital"]) {
        let folder = tempfile::tempdir().unwrap();
        let out = folder.path().display();
        let exported = run(&format!("export {name} --format ron --budget 500 --out {out}"));
        assert_eq!(exported.code, Some(0), "{name}: {}", exported.err);
        let played = |problem: &str| {
            let totals = answer(&format!("run {problem} --ticks 40 --record {out}/run.ron"));
            let saved = std::fs::read_to_string(folder.path().join("run.ron")).unwrap();
            (totals, saved.split_once("history:").unwrap().1.to_owned())
        };
        assert_eq!(played(&format!("{out}/problem.ron")), played(name), "{name}");
        let text = std::fs::read_to_string(folder.path().join("problem.ron")).unwrap();
        assert!(text.contains("caption:") || !name.starts_with("lesson"), "{name}");
    }
}

#[test]
fn the_exported_supervisor_keeps_out_the_forbidden_strings() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().display();
    for format in ["ron", "gen"] {
        run(&format!("export monitor --format {format} --out {out}"));
        let after = |trace: &str| run(&format!("decide --plant {out}/supervisor.{format} --trace {trace}")).code;
        assert_eq!((after("open·write"), after("open·write·close")), (Some(0), Some(2)), "{format}");
    }
}

#[test]
fn other_formats_name_what_they_lose() {
    let folder = tempfile::tempdir().unwrap();
    let warnings = |problem: &str| run(&format!("export {problem} --out {}", folder.path().display())).err;
    for (problem, lost) in [
        ("robots", "the labels that events share"),
        ("amended --set max_aircraft=1 --goal orbital", "the orbital goal"),
        ("uncertain-plant", "`models`"),
        ("workshop", "the rewards"),
        ("workshop", "the changes to the plant"),
        ("workshop --format ron --flat", "the dispatcher"),
    ] {
        assert!(warnings(problem).contains(lost), "{problem}: {}", warnings(problem));
    }
    assert!(!warnings("workshop --format ron").contains("leave out"));
}

#[test]
fn a_specification_for_tct_has_loops_for_the_events_that_it_leaves_free() {
    let folder = tempfile::tempdir().unwrap();
    let out = folder.path().display();
    run(&format!("export tests/faults/ads-spec-loops.ron --format ads --out {out}"));
    // TCT takes a specification to be over the plant's alphabet.
    let files = format!("--plant {out}/plant.ads --spec {out}/spec.ads --spec-alphabet plant");
    assert_eq!(super::supervisor_size(&files), [2, 2]);
}

#[test]
fn an_event_that_only_a_specification_has_is_free_though_it_is_not_in_tct() {
    let line = "--plant tests/faults/tct-plant.ads --spec tests/faults/tct-spec.ads --spec-alphabet plant";
    assert_eq!(super::supervisor_size(line), [0, 0]);
    assert!(run(&format!("analyze {line}")).err.contains("only in the specification"));
}
