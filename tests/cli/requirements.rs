//! `analyze --requirements`, `--without` and `--repairs`.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde_json::{Value, json};
use tempfile::TempDir;

use super::product::{EVENTS, Machine, Product, Tuple};
use super::{answer, file, run};

/// Whether two problems' supervisors allow and mark the same strings.
fn have_one_language(products: [&Product; 2]) -> bool {
    let kept = products.map(Product::supervised);
    let within = |side: usize, state: Option<Tuple>| state.filter(|state| kept[side].contains(state));
    let (mut seen, mut open) = (BTreeSet::new(), vec![[0, 1].map(|side| within(side, Some(products[side].start())))]);
    while let Some(pair) = open.pop() {
        match pair {
            [None, None] => {}
            [Some(one), Some(other)] if products[0].is_marked(&one) == products[1].is_marked(&other) => {
                let after =
                    |event| [within(0, products[0].step(&one, event)), within(1, products[1].step(&other, event))];
                open.extend((0..5).map(after).filter(|pair| seen.insert(pair.clone())));
            }
            _ => return false,
        }
    }
    true
}

fn names(list: &Value) -> Vec<&str> {
    list.as_array().unwrap().iter().map(|name| name.as_str().unwrap()).collect()
}

#[test]
fn every_diagnosis_is_that_of_a_brute_force() {
    let (folder, mut redundant, mut conflicts, mut dead) = (TempDir::new().unwrap(), 0, 0, 0);
    for seed in 0..300 {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let roles = [("P1", "plant"), ("R1", "spec"), ("R2", "spec"), ("R3", "spec")];
        let all = Product(roles.iter().map(|(name, role)| Machine::random(dice, name, role)).collect());
        let (text, kept) = (all.ron(), all.supervised());
        let (path, engine) = (file(&folder, "m.ron", &text), if seed % 2 == 0 { "explicit" } else { "symbolic" });
        let report = answer(&format!("analyze {path} --requirements --repairs --engine {engine}"));
        let mut helping = Vec::new();
        for (index, name) in ["R1", "R2", "R3"].into_iter().enumerate() {
            let freer = all.only(|own| own.name != name);
            let (states, is_redundant) = (freer.supervised().len(), have_one_language([&all, &freer]));
            assert_eq!(
                report["requirements"][index],
                json!({ "name": name, "states_without": states, "redundant": is_redundant }),
                "{text}"
            );
            redundant += u32::from(is_redundant && states > 0);
            helping.extend((kept.is_empty() && states > 0).then_some(name));
        }
        assert_eq!(names(&report["repairs"]["without"]), helping, "{text}");
        assert_eq!(
            answer(&format!("analyze {path} --without R2"))["supervisor_states"],
            report["requirements"][1]["states_without"]
        );

        let happens = |event| kept.iter().any(|state| all.step(state, event).is_some_and(|next| kept.contains(&next)));
        let never = Vec::from_iter((0..5).filter(|&event| !happens(event)).map(|event| EVENTS[event]));
        assert_eq!(names(&report["dead_events"]), never, "{text}");
        let is_idle = !kept.is_empty() && !(0..3).any(happens);
        assert_eq!(
            run(&format!("analyze {path} --engine {engine}")).out.contains("no controllable event ever happens"),
            is_idle,
            "{text}"
        );
        dead += u32::from(is_idle);

        assert_eq!(report["conflict"].is_null(), !kept.is_empty(), "{text}");
        if kept.is_empty() {
            let conflict = names(&report["conflict"]);
            let is_hopeless = |spared: &str| {
                all.only(|own| own.role == "plant" || (conflict.contains(&&*own.name) && own.name != spared))
                    .supervised()
                    .is_empty()
            };
            assert!(is_hopeless("") && !conflict.iter().any(|spared| is_hopeless(spared)), "{conflict:?}: {text}");
            conflicts += u32::from(conflict.len() > 1);
        }
    }
    assert!(redundant > 30 && conflicts > 3 && dead > 5, "{redundant} redundant, {conflicts} conflicts, {dead} idle");
}

#[test]
fn an_invariant_goes_by_its_name_or_its_line_and_stays_out_when_saved() {
    let folder = TempDir::new().unwrap();
    let model =
        "plant P: controllable up; disc int[0..9] n; location: initial; marked; edge up when n < 9 do n := n + 1; end
        requirement Low: P.n <= 2;
        requirement P.up needs P.n < 5;
        requirement Count: disc int[0..7] seen; location: initial; marked; edge P.up do seen := seen + 1; end";
    let path = file(&folder, "m.cif", model);
    let cost =
        |name, states, is_redundant| json!({ "name": name, "states_without": states, "redundant": is_redundant });
    let all = answer(&format!("analyze {path} --requirements"));
    assert_eq!(all["requirements"], json!([cost("Count", 3, true), cost("Low", 6, false), cost("m.cif:3", 3, true)]));
    let fewer = format!("{path} --without Low --without m.cif:3");
    assert_eq!(answer(&format!("analyze {fewer} --requirements"))["requirements"], json!([cost("Count", 10, false)]));

    let out = folder.path().join("out").display().to_string();
    run(&format!("export {fewer} --format ron --out {out}"));
    assert_eq!(answer(&format!("analyze {out}/problem.ron"))["supervisor_states"], 8);
    let refusal = run(&format!("decide {path} --without Lwo"));
    assert!(
        refusal.code == Some(2) && refusal.err.contains("`Lwo` is not a requirement") && refusal.err.contains("`Low`"),
        "{}",
        refusal.err
    );
}

#[test]
fn a_specification_that_is_read_elsewhere_goes_on_following_the_plant() {
    let folder = TempDir::new().unwrap();
    // Without `Once`, `go` may come again, and `stop` is still allowed only after a `go`.
    let model = "plant P: controllable go, stop; location: initial; marked; edge go, stop; end
        requirement Once: location Before: initial; marked; edge P.go goto After; location After: marked; end
        requirement P.stop needs Once.After;";
    let problem = format!("{} --without Once --attitude offline", file(&folder, "m.cif", model));
    assert_eq!(answer(&format!("decide {problem}"))["enabled"], json!(["P.go"]));
    assert_eq!(answer(&format!("decide {problem} --trace P.go·P.go"))["enabled"], json!(["P.go", "P.stop"]));
}

#[test]
fn an_airspace_s_rules_can_be_left_out() {
    // An arrival may wait for one action, and here it waits for two.
    let late = "--trace ~rho1·rho1·~rho3·alpha·beta";
    assert!(run(&format!("decide amended {late}")).err.contains("max_arrival_delay"));
    let folder = TempDir::new().unwrap();
    let saved = folder.path().join("run.ron").display().to_string();
    assert_eq!(run(&format!("decide amended --without max_arrival_delay {late}")).code, Some(0));
    let totals =
        answer(&format!("run amended --without max_arrival_delay --without exit_gap --ticks 300 --record {saved}"));
    assert_eq!(answer(&format!("run --replay {saved}")), totals);
    // A gap that is left out is a gap of 0.
    for (problem, rule) in [
        ("amended --set max_aircraft=2 --set departure_gap=0", "exit_gap"),
        ("amended --set max_aircraft=2", "arrival_gap"),
    ] {
        let [without, at_zero] = ["--without RULE", "--set RULE=0"]
            .map(|how| answer(&format!("analyze {problem} {}", how.replace("RULE", rule))));
        assert_eq!(without["supervisor_transitions"], at_zero["supervisor_transitions"], "{rule}");
    }
    // A lone aircraft never waits, and is never kept from an exit for good.
    let report = answer("analyze amended --set max_aircraft=1 --requirements");
    assert!(report["requirements"].as_array().unwrap().iter().all(|own| own["redundant"] == true), "{report}");
}

#[test]
fn the_original_problem_says_which_of_its_rules_clash() {
    let problem = "original --set max_aircraft=4";
    let report = answer(&format!("analyze {problem} --requirements"));
    let conflict = names(&report["conflict"]);
    let has_none = |spared: &str| {
        let others = ["max_arrival_delay", "max_departure_delay", "exit_gap"]
            .into_iter()
            .filter(|own| !conflict.contains(own) || *own == spared);
        let flags = String::from_iter(others.map(|name| format!(" --without {name}")));
        answer(&format!("analyze {problem} {flags}"))["supervisor_states"] == 0
    };
    assert!(
        conflict.contains(&"max_arrival_delay") && has_none("") && !conflict.iter().any(|spared| has_none(spared)),
        "{conflict:?}"
    );
}

#[test]
fn a_run_in_which_every_move_is_disabled_says_so() {
    let folder = TempDir::new().unwrap();
    let text = r#"(controllable: ["go"], automata: [(name: "M", forbidden: ["2"], transitions: [("0", "go", "1"), ("1", "u", "2")])])"#;
    assert!(run(&format!("run {}", file(&folder, "m.ron", text))).err.contains("no controllable event ever happened"));
    assert!(!run("run small-factory").err.contains("no controllable event"));
}
