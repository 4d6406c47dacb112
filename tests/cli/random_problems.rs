//! Seeded problems in which every supervisor, kind of plant, goal and dispatcher meet.

use std::io::Write;

use base64::Engine;
use llp_tower::problem::{Problem, State, World};
use llp_tower::{Event, Plant};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

#[rustfmt::skip]
const ALGORITHMS: [&str; 14] = [
    "tree", "recursive", "vlp", "vlp_s", "offline", "vlp_po", "heymann_lin", "ushio", "ell", "rll", "gu",
    "decentralised", "fault_tolerant", "black_box",
];
const DISPATCHERS: [&str; 6] = ["urgent", "fair", "worst_case", "expected", "learning", "optimum"];
pub const HORIZON: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Automata,
    Variables,
    Choices,
    Changes,
    Net,
    Airspace,
    DrawnAirspace,
    SeveralStarts,
    Cif,
}
pub const KINDS: [Kind; 9] = [
    Kind::Automata,
    Kind::Variables,
    Kind::Choices,
    Kind::Changes,
    Kind::Net,
    Kind::Airspace,
    Kind::DrawnAirspace,
    Kind::SeveralStarts,
    Kind::Cif,
];

/// A random automaton over the moves `a` and `b`, the event `u` and the unobservable `f`.
fn automaton(kind: Kind, dice: &mut ChaCha8Rng) -> String {
    let mut transitions = Vec::new();
    for (source, event) in (0..4).flat_map(|source| ["a", "b", "u", "f"].map(|event| (source, event))) {
        let share = match event {
            "a" | "b" => 0.7,
            _ => 0.3,
        };
        for _ in 0..if kind == Kind::Choices { 2 } else { 1 } {
            let clause = match kind {
                Kind::Variables => {
                    [r#", "n < 2", "n += 1""#, r#", "", "n = 0""#, r#", "n' <= n""#, ""][dice.random_range(0..4)]
                }
                _ => "",
            };
            if dice.random_bool(share) {
                transitions.push(format!(r#"("{source}", "{event}", "{}"{clause})"#, dice.random_range(0..6)));
            }
        }
    }
    let initial = match kind {
        Kind::Choices => r#"["1", "0"]"#,
        Kind::SeveralStarts => r#"["3", "1", "0"]"#,
        _ => r#""0""#,
    };
    let forbidden = if kind == Kind::Automata { "" } else { r#""4""# };
    format!(
        r#"(name: "G", states: ["0", "1", "2", "3", "4", "5"], events: ["a", "b", "u", "f"], initial: {initial},
            marked: ["0", "2"], forbidden: [{forbidden}], transitions: [{}])"#,
        transitions.join(", ")
    )
}

/// The fields of a scenario that describe a random plant of this `kind`.
fn plant(kind: Kind, dice: &mut ChaCha8Rng) -> String {
    let flags = r#"controllable: ["a", "b"], unobservable: ["f"], strings: ["a b"], rewards: {"a": 1, "b": 2, "u": 5}"#;
    let spec = r#"(name: "S", role: spec, transitions: [("0", "a", "1"), ("1", "a", "1"), ("1", "u", "0")])"#;
    let own = automaton(kind, dice);
    match kind {
        Kind::Automata => format!("{flags}, automata: [{own}, {spec}]"),
        Kind::Variables => format!(r#"{flags}, variables: [(name: "n", range: (0, 2))], automata: [{own}]"#),
        Kind::Choices | Kind::SeveralStarts => format!("{flags}, automata: [{own}]"),
        Kind::Changes => format!(
            r#"{flags}, changes: [(drop: ["S"], chance: 0.2), (add: ["S"], chance: 0.2)], automata: [{own}, {spec}]"#
        ),
        Kind::Net => {
            let transitions = ["a", "b", "u", "f"].map(|name| {
                let [from, to] = [0, 1].map(|_| dice.random_range(0..3));
                format!(r#"(name: "{name}", takes: {{"p{from}": 1}}, gives: {{"p{to}": 1}})"#)
            });
            format!(
                r#"uncontrollable: ["u", "f"], unobservable: ["f"], forbidden: ["p2 > 1"], marked: ["p0 > 0"],
                net: (places: [(name: "p0", tokens: 2), (name: "p1"), (name: "p2")], transitions: [{}])"#,
                transitions.join(", ")
            )
        }
        Kind::Airspace => "rules: (max_aircraft: 2, max_arrival_delay: 1), traffic: (arrivals: 0.6)".to_owned(),
        Kind::DrawnAirspace => drawn_airspace(dice),
        Kind::Cif => unreachable!("a CIF model is no scenario"),
    }
}

/// Two routes that share cells. The first may hold in a loop.
fn drawn_airspace(dice: &mut ChaCha8Rng) -> String {
    let first = [r#""A", "B""#, r#""A", "B", "C", "A", "B""#][dice.random_range(0..2)];
    let second = [r#""C", "B""#, r#""C", "A", "B""#][dice.random_range(0..2)];
    format!(
        r#"traffic: (arrivals: 0.6), airspace: (cells: {{"A": (1, 0), "B": (2, 0), "C": (2, 1)}},
        entries: [(name: "West", at: (0, 0), queue: "w"), (name: "South", at: (2, 2), queue: "s")],
        exits: [(name: "Field", at: (3, 0))], queues: {{"w": {}, "s": {}}}, max_aircraft: 2,
        routes: [["West", {first}, "Field"], ["South", {second}, "Field"]])"#,
        dice.random_range(1..4),
        dice.random_range(1..4)
    )
}

/// A random plant with a counter, and two requirements.
fn cif(dice: &mut ChaCha8Rng) -> String {
    let mut text =
        "controllable a, b; uncontrollable u, f; plant G: alphabet a, b, u, f; disc int[0..2] n = 0;".to_owned();
    for location in 0..4 {
        text += &format!("\nlocation L{location}: {}", ["initial; marked;", "", "marked;", ""][location]);
        for (event, share) in [("a", 0.7), ("b", 0.7), ("u", 0.3), ("f", 0.3)] {
            let clause = ["when n < 2 do n := n + 1", "do n := 0", "when n > 0", ""][dice.random_range(0..4)];
            if dice.random_bool(share) || (event == "a" && location % 2 == 1) {
                text += &format!(" edge {event} {clause} goto L{};", dice.random_range(0..4));
            }
        }
    }
    text + "\nend requirement invariant not (G.L3 and G.n = 2); requirement b needs G.n < 2;"
}

/// A problem, and the file that it came from.
pub struct Case {
    pub kind: Kind,
    pub algorithm: &'static str,
    /// The text of a scenario that opens as `problem`.
    pub text: String,
    pub problem: Problem,
}

/// A case for each supervisor, kind of plant and goal, several times over with different dispatchers. A supervisor that
/// does not fit its plant must say so, and is then left out.
pub fn cases() -> impl Iterator<Item = Case> {
    let crossed = |kinds: &'static [Kind]| {
        let goals =
            DISPATCHERS.into_iter().flat_map(|dispatcher| ["nonblocking", "orbital"].map(|goal| (dispatcher, goal)));
        goals
            .flat_map(move |aim| kinds.iter().flat_map(move |&kind| ALGORITHMS.map(|algorithm| (kind, algorithm, aim))))
    };
    let all = crossed(&KINDS[..6]).chain(crossed(&KINDS[6..]));
    (0..).zip(all).filter_map(|(seed, (kind, algorithm, (dispatcher, goal)))| {
        let dice = &mut ChaCha8Rng::seed_from_u64(seed);
        let lookahead = match algorithm {
            "offline" => String::new(),
            _ => format!("attitude: {}, window: {},", ["optimistic", "conservative"][dice.random_range(0..2)], dice.random_range(1..5)),
        };
        let settings = format!("algorithm: {algorithm}, {lookahead} goal: {goal}, dispatcher: {dispatcher}, horizon: {HORIZON}, seed: {seed}");
        let text = match kind {
            Kind::Cif => format!("({settings}, {})", as_fields(&cif(dice))),
            _ => format!("({settings}, {})", plant(kind, dice)),
        };
        // The airspace is far larger than the others, so it gets a share of the cases.
        if kind == Kind::Airspace && !dice.random_bool(0.3) {
            return None;
        }
        match Problem::from_text("case.ron", &text) {
            Ok(problem) => Some(Case { kind, algorithm, text, problem }),
            Err(error) => {
                assert!(error.to_string().contains("can't be used"), "{error}\n{text}");
                None
            }
        }
    })
}

/// The fields of the scenario that a CIF model is saved as, without its settings.
fn as_fields(cif: &str) -> String {
    let problem = Problem::from_text("case.cif", cif).unwrap_or_else(|error| panic!("{error}\n{cif}"));
    let folder = tempfile::tempdir().unwrap();
    let (files, _) = problem.export(llp_tower::problem::Target::Ron, folder.path(), &Default::default()).unwrap();
    let saved = std::fs::read_to_string(&files[0]).unwrap();
    let is_a_setting = |line: &&str| {
        ["algorithm", "attitude", "window", "goal", "dispatcher", "horizon", "seed"]
            .iter()
            .any(|name| line.starts_with(&format!("    {name}:")))
    };
    let fields = saved.lines().filter(|line| line.starts_with(' ') && !is_a_setting(line));
    Vec::from_iter(fields).join("\n")
}

/// A link to a saved run, made as `docs/files.md` describes.
pub fn link_to(saved_run: &[u8]) -> String {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(saved_run).unwrap();
    format!("#v1/?run={}", base64::engine::general_purpose::URL_SAFE_NO_PAD.encode(encoder.finish().unwrap()))
}

pub fn steps(world: &World, state: &State) -> Vec<(Event, State)> {
    let mut steps = Vec::new();
    world.successors(state, |event, target| steps.push((event, target)));
    steps
}
