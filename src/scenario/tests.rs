use std::sync::Arc;

use super::export::files::{Export, Shape, Target};
use super::file::saved_run;
use super::problem::Problem;
use super::request::{Request, SpecAlphabet};
use super::{bundled, catalogue, *};
use crate::analysis::analyze;
use crate::base::{Attitude, Limits, Plant, Window};
use crate::plants::airspace::{Airspace, Rules};
use crate::plants::automata::{Modular, Role};
use crate::plants::world::{Situation, World};
use crate::sim::{self, Actor, Setup, Step, replay};
use crate::testing::{dice, mutants, open_text, random_automaton, record, setup};

#[test]
fn every_bundled_scenario_loads_with_no_warning_and_runs() {
    for (name, _) in crate::scenario::catalogue::all() {
        let opened = Request::named(name).open().unwrap();
        assert_eq!(opened.warnings(), [""; 0], "{name}");
        assert_eq!(record(&opened.setup, &opened.opening, 50).1.ticks, 50);
    }
    for (name, rules) in [("original", Rules::ORIGINAL), ("amended", Rules::AMENDED), ("modified", Rules::MODIFIED)] {
        assert_eq!(bundled::scenario(name).setup.world.model().rules.unwrap(), rules);
    }
}

#[test]
fn the_bundled_classics_have_their_textbook_supervisors() {
    for (name, states) in [("cat-and-mouse", 6), ("small-factory", 12)] {
        let analysis = analyze(&*bundled::scenario(name).setup.world, &Limits::default()).unwrap();
        assert_eq!(analysis.report().supervisor.states, states, "{name}");
    }
}

#[test]
fn omitted_fields_have_defaults_and_mistakes_are_named() {
    let folder = tempfile::tempdir().unwrap();
    let open = |text: &str| open_text(folder.path(), "mine.ron", text).map_err(|error| error.to_string());
    let scenario = open("(rules: (exit_gap: 6), window: \"unbounded\", trace: \"ρ̃¹₁ρ¹₁ alpha_1\")").unwrap();
    assert_eq!(scenario.setup.world.model().rules.unwrap(), Rules { exit_gap: 6, ..Rules::MODIFIED });
    assert_eq!(
        (scenario.setup.supervision.settings().window(), scenario.opening.len(), &*scenario.document.title),
        (Window::UNBOUNDED, 3, "mine")
    );

    for (text, expected) in [
        ("(\n  windw: 3,\n)", "mine.ron, line 2: Unexpected field named `windw`"),
        ("(rules: (exit_gapp: 3))", "exit_gapp"),
        ("(rules: (exit_gap: 256))", "from 0 to 255, not 256"),
        ("(window: 0)", "from 1 to 10000"),
        ("(traffic: (arrivals: 1.5))", "a chance from 0 to 1"),
        ("(version: 2, novelty: 1)", "format version 2"),
        ("(trace: \"~rho1 beta\")", "event 2 of the trace, `beta`"),
        (
            "(automata: [(name: \"M\", marked: [\"idel\"], transitions: [(\"idle\", \"a\", \"idle\")])])",
            "did you mean `idle`?",
        ),
        (
            "(sizes: {\"n\": 5001}, automata: [(name: \"M{i}\", each: \"n\", initial: \"0\")])",
            "at most 5,000 components",
        ),
    ] {
        let refusal = open(text).err().unwrap();
        assert!(refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn likely_mistakes_across_files_are_warned_of() {
    let folder = tempfile::tempdir().unwrap();
    let file = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        vec![folder.path().join(name)]
    };
    let plants = file("g.fsm", "1\n0\t1\t2\n\\Large a\t0\tuc\to\nb\t0\tuc\to\n");
    let request =
        Request { plants, specs: file("h.fsm", "1\n0\t0\t2\n\\large a\t0\tuc\to\nb\t0\tc\to\n"), ..Request::default() };
    let warnings = request.open().unwrap().warnings().join("\n");
    for expected in [
        "did you mean `\\Large a`?",
        "`b` is uncontrollable in `g` but not in `h`",
        "no event is controllable",
        "no marked state in `h`",
        "the option `spec_alphabet: plant`",
    ] {
        assert!(warnings.contains(expected), "{warnings}");
    }
    let settled =
        Request { controllable: vec!["\\Large a,b".to_owned()], spec_alphabet: SpecAlphabet::Plant, ..request };
    assert_eq!(settled.open().unwrap().warnings().len(), 2);
}

#[test]
fn a_scenario_with_awkward_names_is_shown_typed_and_saved() {
    let folder = tempfile::tempdir().unwrap();
    let events = ["two words", r"\Large {$\alpha_1$}", r"\large {$\alpha_1$}", r"$\beta_{12}$", "\"a\",b"];
    for seed in 0..60 {
        let automata = [("P", Role::Plant), ("S", Role::Spec), ("X", Role::Ignored)]
            .map(|(name, role)| random_automaton(name, role, &events, &mut dice(seed + role as u64)));
        let world = Arc::new(World::from(Modular::new(automata).unwrap()));
        let setup = Setup { world: world.clone(), ..setup("modified", Attitude::Optimistic, 3) };
        let history = record(&setup, &[], 12).0;
        let mut trace = history.trace_at(history.len());
        trace.pop_if(|_| !world.is_legal(history.situation_at(history.len()).state()));
        assert_eq!(world.read_trace(&world.write_trace(&Situation::start(&world), &trace)).unwrap().0, trace);

        let mut text = Vec::new();
        write(
            &Problem { opening: trace.clone(), ..Problem::of_setup("t", setup.clone()) }.at_its_position(),
            &mut text,
        )
        .unwrap();
        let back = open_text(folder.path(), "t.ron", text).unwrap();
        assert_eq!((back.setup.world.alphabet(), back.opening), (world.alphabet(), trace));
        assert_eq!(record(&back.setup, &[], 12).0.entries(), history.entries());
    }
    assert_eq!(crate::plants::automata::model::names::readable(events[3]), "β₁₂");
}

fn eventful_run() -> sim::History {
    let (mut history, _) = record(&setup("amended", Attitude::Optimistic, 4), &[], 400);
    history.change_setup(setup("amended", Attitude::Conservative, 9));
    history.push(None, Step::Clear).unwrap();
    let world = Arc::new(World::from(Airspace::new(Rules { hold: true, ..Rules::ORIGINAL })));
    history.change_setup(Setup { world: world.clone(), seed: u64::MAX, ..setup("amended", Attitude::Optimistic, 2) });
    for (name, actor) in [("~rho1", Actor::User), ("hold", Actor::Overrule), ("rho1", Actor::Opening)] {
        history.push(None, Step::Event(world.find_event(name).unwrap(), actor)).unwrap();
    }
    history
}

#[test]
fn a_saved_run_reloads_to_the_same_history_and_a_truncated_one_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.ron");
    let recorded = |name| record(&bundled::scenario(name).setup, &[], 300).0;
    for history in [eventful_run(), recorded("radar-gap"), recorded("transfer-line"), recorded("unseen-points")] {
        crate::testing::save_run(&path, &history);
        let reloaded = Request::named(&path).open().unwrap().history.unwrap();
        assert!(reloaded == history);
        assert_eq!(replay::go_through(&reloaded, &Limits::default()).unwrap().first_difference, None);

        let text = std::fs::read_to_string(&path).unwrap();
        for length in (0..text.trim_end().len()).rev().step_by(97) {
            assert!(saved_run::parse(&text[..length], false).is_err(), "{length}");
        }
    }
    assert!(!eventful_run().incidents().is_empty());
}

/// What users saved with a released version must open in every later one.
#[test]
fn a_run_in_format_version_1_still_opens() {
    let history = saved_run::parse(include_str!("../../tests/samples/run-v1.ron"), false).unwrap().history.unwrap();
    assert_eq!((history.len(), history.incidents().len()), (12, 2));
    assert_eq!(history.setup_at(12).supervision.to_string(), "vlp-s, conservative, N = 20");
    assert_eq!(history.setup_at(0).world.model().rules.unwrap(), Rules::AMENDED);
}

#[test]
fn no_truncated_or_mutated_scenario_or_run_panics() {
    let folder = tempfile::tempdir().unwrap();
    for sample in [
        catalogue::text("transfer-line").unwrap(),
        catalogue::text("lesson-7").unwrap(),
        include_str!("../../tests/samples/run-v1.ron"),
    ] {
        let refused =
            mutants(sample.as_bytes()).filter(|bytes| open_text(folder.path(), "m.ron", bytes).is_err()).count();
        assert!(refused > sample.len() / 2);
    }
}

#[test]
fn an_exported_problem_has_the_same_supervisor_in_every_format() {
    let size = |world: &World| analyze(world, &Limits::default()).unwrap().report().supervisor;
    let mut with_a_supervisor = 0;
    for seed in 0..150 {
        let dice = &mut dice(seed);
        let events = ["a b", "a_b", r"\Large {$\alpha_1$}", "say \"hi\"\tnow", "#é"];
        let mut automata = [("P", Role::Plant), ("Q", Role::Plant), ("S", Role::Spec)]
            .map(|(name, role)| random_automaton(name, role, &events, dice));
        automata[seed as usize % 3].states.values_mut().skip(2).for_each(|state| state.forbidden = true);
        let world = World::from(Modular::new(automata).unwrap());
        with_a_supervisor += u32::from(size(&world).states > 1);
        for (target, shape) in [
            (Target::Gen, Shape::AsGiven),
            (Target::Gen, Shape::Flat),
            (Target::Fsm, Shape::AsGiven),
            (Target::Fsm, Shape::Flat),
            (Target::Ron, Shape::AsGiven),
            (Target::Ron, Shape::Flat),
            (Target::Ads, Shape::AsGiven),
            (Target::Cif, Shape::AsGiven),
            (Target::Cif, Shape::Flat),
        ] {
            let folder = tempfile::tempdir().unwrap();
            let files = Export::of(&Problem::of_setup("", Setup::of(world.clone())), target, shape, &Limits::default())
                .unwrap()
                .write(folder.path(), &[], &mut Vec::new())
                .unwrap();
            let named = |stem: &str| {
                files
                    .iter()
                    .filter(|file| file.file_name().unwrap().to_str().unwrap().starts_with(stem))
                    .cloned()
                    .collect::<Vec<_>>()
            };
            let problem = Request {
                problem: named("problem").pop(),
                plants: named("plant"),
                specs: named("spec"),
                ..Request::default()
            };
            assert_eq!(size(&problem.open().unwrap().setup.world), size(&world), "seed {seed}, {target:?}");
            if size(&world).states > 0 {
                assert_eq!(size(&Request::named(&named("supervisor")[0]).open().unwrap().setup.world), size(&world));
            }
        }
    }
    assert!(with_a_supervisor >= 10);
}

#[test]
fn a_set_of_files_is_titled_after_all_of_them() {
    let [plants, specs] = ["plant", "spec"].map(|role| vec![format!("tests/faults/tct-{role}.ads").into()]);
    let request = Request { plants, specs, ..Request::default() };
    assert_eq!(request.open().unwrap().document.title, "tct-plant and tct-spec");
}
