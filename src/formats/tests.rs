use std::collections::BTreeSet;
use std::path::Path;

use super::format::Format;
use super::import::{Import, Nondeterminism};
use super::read::parse;
use super::{disk, faudes, fsm};
use crate::base::{Control, Visibility};
use crate::plants::automata::{Automaton, Modular, Role};
use crate::testing::{dice, mutants, random_automaton};

const GEN: &str = include_str!("../../tests/samples/kettle.gen");
const FSM: &str = include_str!("../../tests/samples/kettle.fsm");
const XMD: &str = include_str!("../../tests/samples/kettle.xmd");
const XML: &str = include_str!("../../tests/samples/kettle.xml");
const WMOD: &str = include_str!("../../tests/samples/kettle.wmod");

/// The same kettle in every format.
const SAMPLES: [(Format, &str); 7] = [
    (Format::Faudes, GEN),
    (Format::Faudes, include_str!("../../tests/samples/kettle-xml.gen")),
    (Format::Faudes, include_str!("../../tests/samples/kettle-wrapped.gen")),
    (Format::Fsm, FSM),
    (Format::Ides, XMD),
    (Format::Supremica, XML),
    (Format::Waters, WMOD),
];

fn read(format: Format, text: impl AsRef<[u8]>) -> Result<Import, String> {
    let parsed = |text: String| parse(format, "kettle", &text, Nondeterminism::Refuse);
    disk::decode(text.as_ref(), &mut Vec::new())
        .and_then(parsed)
        .map_err(|error| error.in_file(Path::new("file")).to_string())
}

/// What an automaton means, whatever order its file gave things in. An unreachable spare state does not count.
fn meaning(automaton: &Automaton) -> BTreeSet<String> {
    let states = automaton.states.iter().map(|(name, flags)| format!("{name} {} {}", flags.initial, flags.marked));
    let events = automaton.events.iter().map(|(name, flags)| {
        format!(
            "{name} {} {}",
            flags.control == Some(Control::Controllable),
            flags.visibility != Some(Visibility::Unobservable)
        )
    });
    let transitions = automaton.named_transitions().map(|(source, event, target)| format!("{source} {event} {target}"));
    states.chain(events).chain(transitions).filter(|fact| !fact.starts_with("unreachable")).collect()
}

#[test]
fn every_format_reads_the_same_kettle() {
    let expected = [
        "cold true true",
        "heating false false",
        "hot false false",
        "on true true",
        "boil false true",
        "off true false",
        "cold on heating",
        "heating boil hot",
        "hot off cold",
    ];
    for (format, text) in SAMPLES {
        let import = read(format, text).unwrap();
        assert_eq!(meaning(&import.automata[0]), expected.map(str::to_owned).into(), "{format:?}");
        assert_eq!((import.automata[0].name(), import.diagnostics), ("kettle", vec![]));
    }
    for (format, text) in [(Format::Ides, XMD), (Format::Waters, WMOD)] {
        assert_eq!(read(format, text).unwrap().automata[0].states["cold"].position, Some([40.0, 60.0]));
    }
}

#[test]
fn encodings_byte_order_marks_and_line_ends_change_nothing() {
    for (format, text) in SAMPLES {
        let text = text.replace("cold", "kühl").replace("ISO-8859-1", "UTF-8");
        let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect::<Vec<u8>>()
        };
        let variants = [
            format!("\u{feff}{text}").into_bytes(),
            text.replace('\n', "\r\n").into_bytes(),
            text.replace('\n', "\r").into_bytes(),
            utf16("\u{feff}", u16::to_le_bytes),
            utf16("\u{feff}", u16::to_be_bytes),
            utf16("", u16::to_le_bytes),
            encoding_rs::WINDOWS_1252.encode(&text.replace("UTF-8", "windows-1252")).0.into_owned(),
        ];
        let expected = read(format, &text).unwrap().automata;
        assert!(expected[0].states.contains_key("kühl"));
        for (index, bytes) in variants.into_iter().enumerate() {
            assert_eq!(read(format, bytes).unwrap().automata, expected, "variant {index} of {format:?}");
        }
    }
    assert_eq!(Format::of(Path::new("KETTLE.GEN")), Some(Format::Faudes));
}

#[test]
fn refusals_name_the_index_and_the_cause() {
    let guard = r#"<GuardActionBlock><Guards><IndexedIdentifier Name="x"/></Guards></GuardActionBlock></Edge>"#;
    let entity = r#"<!DOCTYPE model [<!ENTITY secret SYSTEM "kettle.fsm">]><model"#;
    let cases = [
        (
            Format::Faudes,
            GEN.replace("hot off 1", "hot off 1 hot off hot"),
            "`kettle`: it is nondeterministic: from state `hot`, event `off`",
        ),
        (Format::Faudes, GEN.replace("<InitStates> cold", "<InitStates>"), "`kettle`: it has no initial state"),
        (Format::Faudes, GEN.replace("hot off 1", "hot pour 1"), "line 8: event `pour` is not in the alphabet"),
        (Format::Faudes, GEN.replace("hot off 1", "hot off"), "line 8: the last transition lacks"),
        (Format::Faudes, GEN.replace("heating hot <", "heating cold <"), "line 4: state `cold` is declared twice"),
        (Format::Faudes, GEN.replace("1 1", "1 99999999999"), "at most 1,000,000 states"),
        (Format::Faudes, "<a>".repeat(100_000), "nested more than the limit of 64"),
        (Format::Fsm, FSM.replace("cold\t1\t1", "cold\t1\t2"), "line 6: expected an event"),
        (Format::Fsm, FSM.replace("boil\thot", "boil\twarm"), "line 7: the target `warm` is not a declared state"),
        (Format::Fsm, FSM.replace("boil", "EMPTY_TRACE"), "empty-string move"),
        (
            Format::Fsm,
            FSM.replace("uc\to", "uc\to\t-0.5"),
            "line 7: the probability of `boil` must be a number from 0 to 1",
        ),
        (Format::Fsm, "0\n".to_owned(), "no initial state"),
        (Format::Ides, XMD.replace(r#" event="2""#, ""), "line 11: <transition> has no event"),
        (
            Format::Ides,
            XMD.replace("<model", entity).replace(">hot<", ">&secret;<"),
            "`&secret;` is not one of XML's own, and is never loaded",
        ),
        (
            Format::Supremica,
            XML.replace(r#"label="on""#, r#"label="on" prioritized="false""#),
            "`on` of `kettle` is not prioritized",
        ),
        (Format::Supremica, format!("<Automata>{}", "<a/>".repeat(2_000_000)), "at most 2,000,000 tags"),
        (Format::Supremica, "<nta/>".to_owned(), "<nta> is not a root that can be read"),
        (Format::Waters, WMOD.replacen("</Edge>", guard, 1), "line 22: <IndexedIdentifier> uses templates"),
        (
            Format::Waters,
            WMOD.replace("</ComponentList>", r#"<VariableComponent Name="v"/></ComponentList>"#),
            "<VariableComponent> has no <VariableRange>",
        ),
        (
            Format::Waters,
            WMOD.replace("</ComponentList>", r#"<ForeachComponent Name="i"/></ComponentList>"#),
            "the module uses templates",
        ),
    ];
    for (format, text, expected) in cases {
        let refusal = read(format, text).unwrap_err();
        assert!(refusal.starts_with("file") && refusal.contains(expected), "{refusal}");
    }
}

#[test]
fn whatever_is_dropped_or_guessed_is_warned_of() {
    let cases = [
        (Format::Faudes, GEN.replace("hot off 1", "hot off 1 <Timing> </Timing>"), "timing (<Timing>) is dropped"),
        (Format::Faudes, GEN.replace("hot off 1", "hot off \"1\""), "state `1` on line 8 is not declared"),
        (Format::Faudes, GEN.replace("+C+", "+UC+"), "in the flag +UC+"),
        (Format::Fsm, FSM.replace("uc\to", "uc\to\t0.5\tx"), "sixth column"),
        (Format::Fsm, FSM.replace("uc\to", "uc\t0"), "`0` stands where o or uo should"),
        (Format::Fsm, FSM.replace("boil", "on"), "`on` is both c and uc"),
        (Format::Supremica, XML.replace("Plant", "Supervisor"), "`kettle` is a supervisor, and is left out"),
    ];
    for (format, text, expected) in cases {
        let warnings = read(format, text).unwrap().take_warnings("a file".as_ref());
        assert!(warnings.iter().any(|warning| warning.to_string().contains(expected)), "{warnings:?}");
    }
}

#[test]
fn no_reader_panics_on_truncated_or_mutated_samples() {
    for (format, text) in SAMPLES {
        let refused = mutants(text.as_bytes())
            .filter(|bytes| read(format, bytes).map(|import| Modular::new(import.automata)).is_err())
            .count();
        assert!(refused > text.len() / 2, "{format:?} refused only {refused}");
    }
}

#[test]
fn what_we_write_reads_back_the_same() {
    for seed in 0..300 {
        let automaton = random_automaton("kettle", Role::Plant, &["a", "12", "<x&y>", "+C+", r"b\n'"], &mut dice(seed));
        for (format, write) in
            [(Format::Faudes, faudes::write as fn(&Automaton, &mut dyn std::io::Write) -> _), (Format::Fsm, fsm::write)]
        {
            let mut bytes = Vec::new();
            write(&automaton, &mut bytes).unwrap();
            assert_eq!(meaning(&read(format, bytes).unwrap().automata[0]), meaning(&automaton), "{format:?}");
        }
    }
}

#[test]
fn a_failed_write_leaves_the_old_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("run.ron");
    std::fs::write(&path, "old").unwrap();
    let failure =
        disk::write(&path, |out| out.write_all(&[0; 100_000]).and(Err(std::io::Error::other("the disk is full"))));
    assert!(failure.unwrap_err().to_string().ends_with("run.ron: can't be written: the disk is full"));
    assert_eq!((std::fs::read(&path).unwrap(), folder.path().read_dir().unwrap().count()), (b"old".to_vec(), 1));
}
