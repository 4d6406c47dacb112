//! Small models whose supervisors can be counted by hand, and text that is wrong.

use std::path::PathBuf;

use rand::RngExt;
use rand::seq::IndexedRandom;

use crate::base::{Limits, Plant};
use crate::scenario::{LoadError, Problem, Request};
use crate::testing::{dice, mutants};

const AIRLOCK: &str = include_str!("../../../tests/samples/airlock.cif");
const PARTS: &str = include_str!("../../../tests/samples/airlock-parts.cif");

fn open(text: &str) -> Result<Problem, LoadError> {
    Problem::from_text("m.cif", text)
}

/// The initial states, and the states of the supervisor.
fn counts(text: &str) -> (usize, u64) {
    let report = open(text).unwrap_or_else(|error| panic!("{error}")).analyze(&Limits::default()).unwrap();
    (report.starts, report.supervisor.states)
}

/// A plant that counts from 0 to 3 on `e`, with further text in its location and after it.
fn counter(control: &str, within: &str, after: &str) -> String {
    format!("{control} e; plant P: disc int[0..3] x; location: initial; marked; {within} end {after}")
}

#[test]
fn the_rules_that_differ_from_ours_hold() {
    let (bounded, unbounded) = ("edge e when x < 3 do x := x + 1;", "edge e do x := x + 1;");
    for (text, states) in [
        // Leaving a range is illegal, and not impossible.
        (counter("controllable", unbounded, ""), 4),
        (counter("uncontrollable", unbounded, ""), 0),
        (counter("uncontrollable", bounded, ""), 4),
        (counter("uncontrollable", unbounded, "plant e needs P.x < 3;"), 0),
        // A plant's invariant removes, and a requirement forbids.
        (counter("uncontrollable", bounded, "plant invariant P.x < 2;"), 2),
        (counter("uncontrollable", bounded, "requirement invariant P.x < 2;"), 0),
        (counter("controllable", bounded, "requirement P.x = 2 disables e;"), 3),
        (counter("uncontrollable", bounded, "plant e needs P.x != 1;"), 2),
        // No `marked` marks nothing, and all markings hold at once.
        (counter("controllable", bounded, "plant Q: location: initial; end"), 0),
        (counter("controllable", bounded, "marked P.x > 0; marked P.x < 3;"), 3),
        // An uncontrollable event may choose.
        (counter("uncontrollable", "edge e when x = 0 do x := 1; edge e when x = 0 do x := 3;", ""), 3),
        // A monitor never blocks, and an invariant in a location holds only there.
        (
            counter(
                "controllable",
                bounded,
                "plant M: monitor; location A: initial; marked; edge e when P.x = 1 goto B; location B: marked; end",
            ),
            4,
        ),
        (
            counter(
                "controllable",
                bounded,
                "plant M: location A: initial; marked; edge e goto B; location B: marked; requirement P.x < 3; edge e; end",
            ),
            3,
        ),
        (counter("controllable", bounded, "input bool i; input int[1..3] j; plant invariant i => j = 1;"), 16),
        (counter("controllable", bounded, "initial P.x = 1;"), 0),
    ] {
        assert_eq!(counts(&text).1, states, "{text}");
    }
}

#[test]
fn expressions_mean_what_they_do_in_cif() {
    for (condition, values) in [
        ("not x = 1 = false", None),
        ("x = 1 = false", Some(7)),
        ("x - 2 - 1 = 0 or x - (2 - 1) = 0", Some(2)),
        ("-x div 2 = -1 and -x mod 2 = -1", Some(1)),
        ("x > 1 => x > 5", Some(4)),
        ("x > 1 <=> x < 5", Some(3)),
        ("if x < 2: a elif x < 4, x > 2: b else c end = if x = 3: b else a end", Some(3)),
        ("abs(x - 3) = 2 or max(x, 6) = 7 or min(x, 1) = 0", Some(4)),
        ("twice(x + 1) = 6 or $end = x", Some(2)),
        ("x = .g.y and x = ^g.y", Some(1)),
    ] {
        let text = format!(
            "enum E = a, b, c; const int $end = 7; func int twice(int n): return 2 * n; end group g: alg int y = 4; end
            plant P: disc int[0..7] x in any; initial {condition}; location: initial; marked; end"
        );
        assert_eq!(open(&text).ok().map(|problem| problem.plant().initial_states().len()), values, "{condition}");
    }
}

#[test]
fn initial_states_are_found_among_very_many_candidates() {
    let features = String::from_iter((0..40).map(|i| format!("F{i}: Feature();")));
    let sum = Vec::from_iter((0..40).map(|i| format!("F{i}.n"))).join(" + ");
    let text = format!(
        "plant def Feature(): disc int[0..1] n in any; location: initial; marked; end {features} initial {sum} = 2;"
    );
    assert_eq!(counts(&text), (40 * 39 / 2, 40 * 39 / 2));
}

#[test]
fn a_channel_between_two_plants_carries_its_value() {
    let text = "controllable int[0..5] c;
        plant S: disc int[0..2] n; location: initial; marked; edge c!2 * n when n < 2 do n := n + 1; end
        plant R: disc int[0..5] got = 5; location: initial; marked; edge c? do got := ?; end";
    assert_eq!(counts(text).1, 3);
    assert_eq!(counts(&format!("{text} requirement R.got != 2;")).1, 2);
    let second = format!("{text} plant T: location: initial; marked; edge c!0; end");
    assert!(open(&second).unwrap_err().to_string().contains("the channel `c` can't be read"));
}

#[test]
fn a_mistake_has_its_place_its_line_and_a_near_name() {
    let text = "controllable start;\nplant P:\n  location Idle:\n    initial;\n    edge strat goto Idle; // é\nend\n";
    assert_eq!(
        open(text).unwrap_err().to_string(),
        "m.cif, line 5, column 10: there is no `strat` (did you mean `start`?)\n    edge strat goto Idle; // é\n         ^"
    );
    let deep = format!("initial {}true{};", "(".repeat(100_000), ")".repeat(100_000));
    let doubling = String::from_iter((1..60).map(|i| format!("alg int a{i} = a{0} + a{0};", i - 1)))
        + "alg int a0 = P.x; initial a59 = 0;";
    let branching = String::from_iter((1..30).map(|i| format!("group def G{i}(): a: G{0}(); b: G{0}(); end ", i - 1)));
    for (within, after, words) in [
        ("egde e;", "", "found `egde` (did you mean `edge`?)"),
        ("edge e when x;", "", "expected a condition, found a number"),
        ("edge e do x := 1; edge e when x > 2 do x := 2;", "", "only an uncontrollable event may choose"),
        ("edge tau;", "", "`tau` can't be read"),
        ("edge e do if x > 0: x := 0 end;", "", "an `if` update"),
        ("", "plant Q: location: initial; edge e do P.x := 1; end", "only by its own automaton"),
        ("", "plant Q: disc int n; location: initial; end", "needs a range"),
        ("", "plant Q: cont t der 1; location: initial; end", "continuous"),
        ("", "func int f(int n): int m = n; return m; end initial f(1) = 1;", "a function can be read only if"),
        ("", "controllable e;", "`e` is declared twice"),
        ("", "initial switch P.x: case 0: true end;", "needs an `else`"),
        ("", "alg bool a; initial a;", "needs a value, one equation"),
        ("", "equation nobody = 1;", "not an algebraic variable"),
        ("", "const list[1] int L = [1]; initial L[1] = 1;", "has only 1 element"),
        ("", "const string S = \"s\"; initial S = S;", "only the types"),
        ("", "alg bool a = b, b = a; initial a;", "in terms of itself"),
        ("", "type A = B, B = A; input A i;", "in terms of itself"),
        ("", "group def G(): g: G(); end g: G();", "instantiate itself"),
        ("", "group def G(event a): end g: G(g.a); plant g.a needs true;", "stands for itself"),
        ("", "import \"none.cif\";", "`none.cif` can't be imported"),
        ("", "/* unfinished", "never closed"),
        ("", &deep, "nested more than"),
        ("", &doubling, "too long"),
        ("", &format!("group def G0(): end {branching} g: G29();"), "at most 20,000 groups"),
    ] {
        let message =
            open(&counter("controllable", within, after)).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(words) && message.starts_with("m.cif, line 1, column "), "{words}: {message}");
    }
}

#[test]
fn files_in_memory_import_each_other_in_any_order() {
    for (first, second) in [("airlock.cif", "AIRLOCK-PARTS.cif"), ("AIRLOCK-PARTS.cif", "airlock.cif")] {
        let request = Request { plants: vec![PathBuf::from(second)], ..Request::named(first) };
        let request = request.with_content("airlock.cif", AIRLOCK).with_content("AIRLOCK-PARTS.cif", PARTS);
        assert_eq!(request.open().unwrap().automata().len(), 5);
    }
    let main = "import \"../lib/part.cif\"; group n: controllable f; end plant n.e needs false;";
    let part = "namespace n; controllable e; plant P: location: initial; marked; edge e, f; end";
    let problem = Request::named("m.cif").with_content("m.cif", main).with_content("part.cif", part).open().unwrap();
    assert_eq!(
        problem.run(&Limits::default()).unwrap().decide().unwrap().enabled,
        [problem.plant().find_event("n.f").unwrap()]
    );
}

/// `LLP_FUZZ_ROUNDS` makes it go on for longer.
#[test]
fn no_text_makes_the_reader_panic() {
    let whole = format!("{AIRLOCK}{PARTS}").replace("import", "//")
        + "type T = int[0..2]; input T i; uncontrollable T k; func int f(int n): return abs(n); end @doc(\"(\")
        plant S: alphabet; location: initial i > 0; marked; edge k!f(i) mod 2; end
        plant R: disc T t in {1, i}; monitor; location: initial; marked; plant t < 3; edge k? do t := if ? > 0: ? else 9 end; end";
    let read = |bytes: &[u8]| {
        let problem = Request::named("m.cif").with_content("m.cif", bytes).open();
        problem
            .map(|problem| _ = problem.run(&Limits::default().with_budget(200)).and_then(|mut run| run.tick()))
            .is_ok()
    };
    assert!(read(whole.as_bytes()));
    mutants(whole.as_bytes()).for_each(|bytes| _ = read(&bytes));

    let words = Vec::from_iter(whole.split_inclusive(|c: char| !c.is_alphanumeric() && c != '_'));
    let rounds = std::env::var("LLP_FUZZ_ROUNDS").map_or(1_500, |rounds| rounds.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..rounds {
        let (dice, mut changed) = (&mut dice(seed), words.clone());
        for _ in 0..dice.random_range(1..4) {
            let at = dice.random_range(0..changed.len());
            let ends_alike = |other: &&&str| other.chars().last() == changed[at].chars().last();
            changed[at] = Vec::from_iter(words.iter().filter(ends_alike)).choose(dice).unwrap();
        }
        accepted += u64::from(read(changed.concat().as_bytes()));
    }
    assert!(accepted * 50 > rounds, "{accepted}");
}
