use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::charted::Charted;
use super::drawn::Drawn;
use super::layout::Marking;
use super::paper::{Airspace, Rules};
use crate::base::{Goal, Plant, plant};
use crate::scenario::Problem;

/// The two plants share no stepping, so each checks the other.
#[test]
fn the_papers_airspace_runs_as_its_layout_does() {
    let mut dice = ChaCha8Rng::seed_from_u64(20);
    for _ in 0..60 {
        let rules = Rules {
            waived: [false; 3],
            max_arrival_delay: dice.random_range(0..4),
            max_departure_delay: dice.random_range(0..12),
            exit_gap: dice.random_range(0..7),
            arrival_gap: dice.random_range(0..7),
            departure_gap: dice.random_range(0..12),
            max_aircraft: Some(dice.random_range(1..9)).filter(|&most| most < 8),
            hold: dice.random(),
            marking: if dice.random() { Marking::Empty } else { Marking::Served },
        };
        let paper = Airspace::new(rules);
        let drawn = Drawn::new(paper.chart().layout.clone(), Goal::Nonblocking).unwrap();
        let (mut sky, mut state) = (paper.start(), drawn.start());
        for _ in 0..300 {
            assert_eq!(paper.is_marked(&sky), drawn.is_marked(&state));
            assert!((0..paper.parts()).all(|part| paper.is_at_rest(&sky, part) == drawn.is_at_rest(&state, part)));
            let (ours, theirs) = (plant::steps(&paper, &sky), plant::steps(&drawn, &state));
            assert_eq!(ours.len(), theirs.len());
            let mut legal = Vec::new();
            for (event, target) in ours {
                let kind = paper.chart().move_of(event);
                let (_, other) = theirs.iter().find(|(event, _)| drawn.chart().move_of(*event) == kind).unwrap();
                assert_eq!(paper.is_legal(&target), drawn.is_legal(other));
                assert_eq!(paper.is_legal(&target), paper.breach_of(&sky, kind).is_none());
                legal.extend(paper.is_legal(&target).then(|| (target, other.clone())));
            }
            (sky, state) = legal.choose(&mut dice).cloned().unwrap_or_else(|| (paper.start(), drawn.start()));
        }
    }
}

#[test]
fn a_wrong_layout_is_refused_with_its_cause() {
    let good = r#"(airspace: (cells: {"A": (1, 0), "B": (2, 0)}, queues: {"q": 1},
        entries: [(name: "In", at: (0, 0), queue: "q", gap: 2)], exits: [(name: "Out", at: (3, 0), gap: 0)],
        routes: [["In", "A", "B", "Out"]]))"#;
    assert!(Problem::from_text("good.ron", good).unwrap().warnings().is_empty());
    let crowd = String::from_iter((0..63).map(|cell| format!(r#""X{cell}": ({cell}, 5), "#)));
    for (old, new, cause) in [
        (r#""B", "Out""#, r#""B""#, "route 1 has no exit: it ends at `B`"),
        (r#"["In", "A""#, r#"["A""#, "route 1 has no entry"),
        (r#""A", "B", "Out""#, r#""Out""#, "needs a cell"),
        (r#""A", "B", "Out""#, r#""A", "A", "B", "Out""#, "to itself"),
        (r#""A", "B", "Out""#, r#""A", "Out", "B", "Out""#, "passes through `Out`"),
        (r#""B", "Out""#, r#""Bb", "Out""#, "names `Bb`"),
        (r#"[["In", "A", "B", "Out"]]"#, "[]", "no route"),
        (r#""B": (2, 0)"#, r#""B": (2, 0), "A": (5, 5)"#, "two places are called `A`"),
        ("(2, 0)", "(1, 0)", "both at (1, 0)"),
        ("(2, 0)", "(-32768, 0)", "more than 99 squares"),
        (r#"{"q": 1}"#, r#"{"r": 1}"#, "the queue `q`"),
        (r#"{"q": 1}"#, r#"{"q": 1, "q": 2}"#, "two queues"),
        (r#""B""#, r#""B>C""#, "can't be a name"),
        (r#"cells: {"#, &format!("cells: {{{crowd}"), "at most 64 cells, and this has 65"),
        ("(airspace:", "(rules: (), airspace:", "can't be mixed"),
        ("gap: 2", "gap: 2, wait: 1", "wait"),
    ] {
        let error = Problem::from_text("bad.ron", &good.replace(old, new)).unwrap_err().to_string();
        assert!(error.contains(cause) && error.starts_with("bad.ron"), "{cause}: {error}");
    }
    let idle = Problem::from_text("idle.ron", &good.replace(r#""A", "B", "Out""#, r#""A", "Out""#)).unwrap();
    assert_eq!(idle.warnings(), ["no route uses `B`"]);
}

#[test]
fn a_drawn_airspace_is_explained_in_the_papers_words() {
    let problem = crate::scenario::bundled::scenario("holding");
    let world = problem.plant();
    let trace = "~Gate>Field Gate>In In>Fix Fix>Final Final>Field ~Gate>Field Gate>In In>Fix";
    let (_, situation) = world.read_trace(trace).unwrap();
    let event = |name| world.event_named(name).unwrap();
    assert_eq!(world.label(&situation, event("Fix>H1")).clause, "A2 moves to H1");
    let on_final = situation.after(world, event("Fix>Final")).unwrap();
    assert_eq!(world.label(&on_final, event("Final>Field")).words, "A2 lands");
    let breach = world.breach(&on_final, event("Final>Field")).unwrap();
    assert_eq!(breach.clause, "A2 lands less than 7 actions after the last");
    assert_eq!(breach.rule.as_deref(), Some("Field.gap"));
    assert_eq!(
        world
            .read_trace(
                &world.write_trace(&crate::plants::world::Situation::start(world), &world.read_trace(trace).unwrap().0)
            )
            .unwrap()
            .1,
        situation
    );
}
