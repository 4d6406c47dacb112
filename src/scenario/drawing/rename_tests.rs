//! An edit reaches everything that mentions what it changes. Each expected document is written out by hand.

use super::{AirspaceEdit, AutomataEdit, ComponentEdit, Edge, Edit};
use crate::base::Limits;
use crate::plants::airspace::chart::Place;
use crate::plants::automata::model::data::Range;
use crate::scenario::document::Document;
use crate::scenario::{Problem, Request, bundled};

/// The words in capitals stand for the names that the tests change.
const CELL: &str = r#"(
    sizes: {"n": 2}, controllable: ["GO{i}", "reset"], optional: ["done1"], unobservable: ["GO2"],
    rewards: {"GO{i}": 5, "GO1": 7}, priority: ["GO2", "reset"], strings: ["GO1 done1 GO1"], faults: ["done2"],
    sites: ["Left: sees all but GO1; controls GO1 reset", "Right: sees done2; controls GO2"],
    models: ["ARM1=Spare"], trace: "GO1 done1", changes: [(drop: ["ARM2"], at: 9)],
    variables: [(name: "LOAD", range: (0, 3), marked: "LOAD == 0"), (name: "mode", values: ["CALM", "wild"], initial: "CALM")],
    forbidden: ["ARM1 == BUSY & ARM{n} == BUSY & LOAD > 2"], marked: ["mode == CALM"], cost: "2*LOAD",
    conditions: [(events: ["GO1"], holds: "BUSY != ARM2")],
    automata: [
        (name: "ARM{i}", each: "n", marked: ["idle"], transitions: [
            ("idle", "GO{i}", "BUSY", "LOAD < 3", "LOAD += 1"), ("BUSY", "done{i}", "idle", "", "mode = CALM")]),
        (name: "Guard", role: spec, transitions: [("busy", "GO1", "busy", "Guard == busy"), ("busy", "reset", "busy", "ARM1 != BUSY", "LOAD = 0")]),
        (name: "Spare", role: ignored, states: ["idle"]),
    ],
    lesson: [(caption: "One", trace: "GO2", focus: "GO1", rewards: {"GO2": 1})],
)"#;
const USUAL: [(&str, &str); 5] = [("GO", "go"), ("ARM", "Arm"), ("LOAD", "load"), ("BUSY", "busy"), ("CALM", "calm")];

fn cell_with(word: &str, name: &str) -> Document {
    let fill = |text: String, (own, usual): (&str, &str)| text.replace(own, if own == word { name } else { usual });
    Document::clone(&Problem::from_text("cell.ron", &USUAL.into_iter().fold(CELL.to_owned(), fill)).unwrap().document)
}

fn after(document: &Document, edit: AutomataEdit) -> Result<Document, String> {
    Edit::Automata(edit).applied_to(document, None)
}

fn change_edge(document: &Document, component: usize, index: usize, change: impl FnOnce(&mut Edge)) -> AutomataEdit {
    let mut edge = Edge::all_of(&document.plant.components()[component].automaton).swap_remove(index);
    change(&mut edge);
    AutomataEdit::Component(component, ComponentEdit::ChangeEdge(index, edge))
}

fn legal_states(document: Document) -> u64 {
    Problem::of_document(document, None).unwrap().analyze(&Limits::default()).unwrap().legal.states
}

#[test]
fn a_rename_reaches_every_mention() {
    let cell = cell_with("", "");
    let mut data = cell.plant.data().unwrap().clone();
    data.variables[1].range = Range::Symbols(vec!["quiet".to_owned(), "wild".to_owned()]);
    for (edit, word, name) in [
        (change_edge(&cell, 0, 0, |edge| edge.event = "start{i}".to_owned()), "GO", "start"),
        (AutomataEdit::RenameComponent(0, "Robot{i}".to_owned()), "ARM", "Robot"),
        (AutomataEdit::RenameVariable(0, "parts".to_owned()), "LOAD", "parts"),
        (AutomataEdit::Component(0, ComponentEdit::RenameState(1, "working".to_owned())), "BUSY", "working"),
        (AutomataEdit::Data(data), "CALM", "quiet"),
    ] {
        assert_eq!(after(&cell, edit), Ok(cell_with(word, name)), "{word}");
    }
}

#[test]
fn a_rename_that_would_change_the_meaning_is_refused() {
    let cell = cell_with("", "");
    for (edit, refusal) in [
        (AutomataEdit::RenameVariable(0, "Arm2".to_owned()), "the name `Arm2` is taken"),
        (AutomataEdit::RenameComponent(1, "mode".to_owned()), "the name `mode` is taken"),
        (
            change_edge(&cell, 1, 0, |edge| edge.event = "begin".to_owned()),
            "`go1` is one copy of `go{i}`, so rename that",
        ),
    ] {
        assert_eq!(after(&cell, edit), Err(refusal.to_owned()));
    }
}

#[test]
fn an_event_that_is_deleted_leaves_every_list() {
    let document = after(&cell_with("", ""), AutomataEdit::Component(1, ComponentEdit::RemoveEdge(1))).unwrap();
    let problem = Problem::of_document(document, None).unwrap();
    let mut text = Vec::new();
    crate::scenario::write(&problem, &mut text).unwrap();
    assert!(problem.misfits.is_empty() && !String::from_utf8(text).unwrap().contains("reset"));
}

#[test]
fn the_towers_keep_their_sites_when_the_papers_airspace_is_changed_or_drawn_on() {
    let towers = bundled::scenario("two-towers");
    let limit = AirspaceEdit::Set { rule: "max_aircraft".to_owned(), value: "3".to_owned() };
    for edit in [limit, AirspaceEdit::Rename(Place::Cell(1), "Top".to_owned())] {
        let problem =
            Problem::of_document(Edit::Airspace(edit).applied_to(&towers.document, None).unwrap(), None).unwrap();
        assert_eq!(
            (&problem.misfits[..], problem.setup.supervision.kind().name()),
            (&[][..], "decentralised".to_owned())
        );
    }
}

#[test]
fn a_cif_range_or_guard_that_is_edited_leaves_nothing_behind() {
    let airlock =
        Request::named(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/samples/airlock.cif")).open().unwrap().document;
    let mut data = airlock.plant.data().unwrap().clone();
    let cycles = data.variables.iter_mut().find(|variable| variable.name == "Pump.cycles").unwrap();
    cycles.range = Range::Numbers("0".into(), "5".into());
    assert_eq!(legal_states(Document::clone(&airlock)), 56);
    assert_eq!(legal_states(after(&airlock, AutomataEdit::Data(data)).unwrap()), 88);

    let text =
        "plant P: controllable up; disc int[0..9] n; location: initial; marked; edge up when n < 9 do n := n + 1; end
                requirement R: location: initial; marked; edge P.up when P.n < 2; end";
    let counter = Problem::from_text("counter.cif", text).unwrap().document;
    let edit = change_edge(&counter, 1, 0, |edge| edge.clause.guard = "P.n < 5".into());
    assert_eq!((legal_states(Document::clone(&counter)), legal_states(after(&counter, edit).unwrap())), (3, 6));
}

#[test]
fn a_place_stays_on_the_ground_or_in_the_air_under_any_name() {
    let holding = bundled::scenario("holding").document;
    let entry =
        Edit::Airspace(AirspaceEdit::Rename(Place::Entry(0), "Sheffield".to_owned())).applied_to(&holding, None);
    let both =
        Edit::Airspace(AirspaceEdit::Rename(Place::Exit(0), "Home".to_owned())).applied_to(&entry.unwrap(), None);
    let layout = both.unwrap().plant.layout().unwrap();
    assert_eq!((layout.entries[0].is_on_the_ground(), layout.exits[0].is_on_the_ground()), (false, true));
}
