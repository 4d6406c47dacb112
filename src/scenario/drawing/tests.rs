use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::airspace_edits::{AirspaceEdit, Piece};
use super::automata_edits::{AutomataEdit, ComponentEdit, Edge};
use super::draft::{Blank, Draft, Edit};
use super::faults::Spot;
use crate::base::{Attitude, Control, Limits, Plant, Visibility};
use crate::plants::airspace::Layout;
use crate::plants::airspace::chart::Place;
use crate::plants::automata::Role;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags};
use crate::plants::automata::model::data::{Clause, Data, Variable};
use crate::plants::world::{Model, World};
use crate::scenario::bundled;
use crate::scenario::file::ron_text;
use crate::scenario::file::scenario::RawScenario;
use crate::scenario::problem::Problem;
use crate::sim::Setup;

const NAMES: [&str; 8] = ["a", "b", "two words", "\"ρ\\\"", "{i}", "", "x>y", "Runway 9"];

fn airspace_edit(layout: &Layout, dice: &mut ChaCha8Rng) -> Option<AirspaceEdit> {
    let square = |dice: &mut ChaCha8Rng| (dice.random_range(0..5), dice.random_range(0..4));
    let cells = (0..layout.cells.len()).map(Place::Cell);
    let ports = (0..layout.entries.len()).map(Place::Entry).chain((0..layout.exits.len()).map(Place::Exit));
    let place = Vec::from_iter(cells.chain(ports)).choose(dice).copied();
    let index = |count: usize, dice: &mut ChaCha8Rng| (count > 0).then(|| dice.random_range(0..count));
    Some(match dice.random_range(0..10) {
        0..=2 => {
            AirspaceEdit::Add(*[Piece::Cell, Piece::Entry, Piece::Exit, Piece::Runway].choose(dice)?, square(dice))
        }
        3 => AirspaceEdit::Remove(place?),
        4 => AirspaceEdit::Rename(place?, (*NAMES.choose(dice)?).to_owned()),
        5 => AirspaceEdit::Lay((0..dice.random_range(1..5)).map(|_| square(dice)).collect()),
        6 => AirspaceEdit::Lay(vec![layout.entries.choose(dice)?.at, square(dice), layout.exits.choose(dice)?.at]),
        7 => AirspaceEdit::RemoveRoute(index(layout.routes.len(), dice)?),
        8 => AirspaceEdit::Queue {
            entry: index(layout.entries.len(), dice)?,
            queue: index(layout.queues.len(), dice).filter(|_| dice.random()),
        },
        _ => {
            let (rule, values) = layout.other_values().choose(dice)?.clone();
            AirspaceEdit::Set { rule, value: values.choose(dice)?.clone() }
        }
    })
}

fn automata_edit(model: &Model, dice: &mut ChaCha8Rng) -> Option<AutomataEdit> {
    let component = dice.random_range(0..model.automata.len());
    let (automaton, name) = (&model.automata[component], (*NAMES.choose(dice)?).to_owned());
    let edges = Edge::all_of(automaton);
    let mut index = |count: usize| (count > 0).then(|| dice.random_range(0..count));
    let (state, other, edge) = (index(automaton.states.len()), index(automaton.states.len()), index(edges.len()));
    let edit = match dice.random_range(0..18) {
        0 => return Some(AutomataEdit::AddComponent),
        1 => return Some(AutomataEdit::RemoveComponent(component)),
        2 => return Some(AutomataEdit::RenameComponent(component, name)),
        3 => {
            let flags = EventFlags {
                control: Some(Control::of(dice.random())),
                visibility: Some(Visibility::of(dice.random())),
            };
            return Some(AutomataEdit::Flags(edges.get(edge?)?.event.clone(), flags));
        }
        4 => {
            let variables = vec![Variable::integer("n", 0..=dice.random_range(-1..4))];
            return Some(AutomataEdit::Data(Data { variables, ..model.data.clone() }));
        }
        5 => ComponentEdit::Role(*[Role::Plant, Role::Spec, Role::Ignored].choose(dice)?),
        6..=8 => ComponentEdit::Arrange(
            (0..=automaton.states.len()).map(|_| [dice.random_range(0.0..500.0), 40.0]).collect(),
        ),
        9 => ComponentEdit::RenameState(state?, name),
        10 => {
            let flags = StateFlags {
                initial: dice.random(),
                marked: dice.random(),
                forbidden: dice.random(),
                ..automaton.states[state?]
            };
            ComponentEdit::FlagState(state?, flags)
        }
        11 => ComponentEdit::RemoveState(state?),
        12..=14 => ComponentEdit::Connect(state?, other?),
        15 => ComponentEdit::RemoveEdge(edge?),
        _ => {
            let (guard, actions) = *[("", ""), ("", ""), ("n < 2", "n += 1"), ("n <", "")].choose(dice)?;
            let clause = Clause { guard: guard.to_owned(), actions: actions.to_owned() };
            ComponentEdit::ChangeEdge(edge?, Edge { event: name, clause, ..edges[edge?].clone() })
        }
    };
    Some(AutomataEdit::Component(component, edit))
}

fn text_of(problem: &Problem) -> String {
    let mut text = Vec::new();
    crate::scenario::write(problem, &mut text).unwrap();
    String::from_utf8(text).unwrap()
}

/// A model's parts, but for its events' flags, which a file states once for all components.
fn parts(model: &Model) -> impl PartialEq + std::fmt::Debug {
    let component = |automaton: &crate::plants::automata::Automaton| {
        let events = Vec::from_iter(automaton.events.keys().cloned());
        (
            automaton.name.clone(),
            automaton.role,
            Vec::from_iter(automaton.states.clone()),
            events,
            Edge::all_of(automaton),
        )
    };
    (
        model.layout.clone(),
        model.rules,
        model.data.clone(),
        Vec::from_iter(model.automata.iter().map(|own| component(own))),
    )
}

#[test]
fn random_edits_can_be_undone_and_redone_and_survive_saving() {
    let (mut whole, mut half_made) = (0, 0);
    for seed in 0..48 {
        let mut dice = ChaCha8Rng::seed_from_u64(seed);
        let mut world = World::clone(
            &bundled::scenario(["radar-gap", "head-on", "small-factory", "power-grid"][seed as usize % 4]).setup.world,
        );
        let mut draft = Draft::of(world.model());
        let mut versions = vec![draft.model().clone()];
        let blank = (seed % 3 == 0)
            .then(|| Edit::Replace(Box::new(if seed % 4 < 2 { Blank::Airspace } else { Blank::Automata }.model())));
        let mut next = blank;
        for _ in 0..40 {
            let edit = next.take().or_else(|| match draft.layout() {
                Some(layout) => airspace_edit(layout, &mut dice).map(Edit::Airspace),
                None => automata_edit(draft.model(), &mut dice).map(Edit::Automata),
            });
            if edit.map(|edit| draft.apply(edit)) != Some(Ok(true)) {
                assert_eq!(Some(draft.model()), versions.last());
                continue;
            }
            assert!(draft.undo() && Some(draft.model()) == versions.last() && draft.redo());
            versions.push(draft.model().clone());
            let built = draft.build();
            assert_eq!(built.is_some(), draft.faults().is_empty());
            *(if built.is_some() { &mut whole } else { &mut half_made }) += 1;
            let unfinished = built.is_none().then(|| draft.model().clone());
            world = built.unwrap_or(world);

            let problem = Problem { unfinished, ..Problem::of_setup("drawing", Setup::of(world.clone())) };
            let text = text_of(&problem);
            let opened = crate::scenario::Request::named("a.ron").with_content("a.ron", &text).open_with_all_starts();
            let opened = opened.unwrap_or_else(|error| panic!("seed {seed}: {error}\n{text}"));
            assert_eq!(text_of(&opened), text, "seed {seed}");
            assert_eq!(opened.plant().alphabet(), world.alphabet(), "seed {seed}");
            assert_eq!(
                parts(&opened.unfinished.clone().unwrap_or_else(|| opened.plant().model())),
                parts(draft.model()),
                "seed {seed}"
            );
        }
        for version in versions.iter().rev().skip(1) {
            assert!(draft.undo() && draft.model() == version);
        }
        assert!(!draft.undo() && !draft.is_unsaved());
    }
    assert!(whole > 200 && half_made > 200, "{whole} and {half_made}");
}

fn edited(draft: &mut Draft, edits: impl IntoIterator<Item = AirspaceEdit>) -> Option<World> {
    edits.into_iter().for_each(|edit| assert_eq!(draft.apply(Edit::Airspace(edit)), Ok(true)));
    draft.build()
}

#[test]
fn strokes_draw_the_holding_pattern() {
    let set = |rule: &str, value: &str| AirspaceEdit::Set { rule: rule.to_owned(), value: value.to_owned() };
    let mut draft = Draft::of(Blank::Airspace.model());
    let ends = [AirspaceEdit::Add(Piece::Entry, (0, 1)), AirspaceEdit::Add(Piece::Exit, (4, 1))];
    assert!(edited(&mut draft, ends.into_iter().chain([AirspaceEdit::Lay(vec![(0, 1), (1, 1), (2, 1)])])).is_none());
    assert_eq!(
        (draft.faults()[0].spot, &*draft.faults()[0].clause),
        (Spot::Square((2, 1)), "route 1 has no exit: it ends at `C2`")
    );
    let strokes = [vec![(2, 1), (3, 1), (4, 1)], vec![(2, 1), (2, 0), (3, 0), (2, 1)]].map(AirspaceEdit::Lay);
    let world = edited(&mut draft, strokes.into_iter().chain([set("gate.wait", "1"), set("Exit.gap", "7")])).unwrap();
    let report = Problem::of_setup("", Setup::of(world)).analyze(&Limits::default()).unwrap();
    assert_eq!((report.supervisor.states, report.legal.states), (501, 545));
    assert_eq!(report.least_window(Attitude::Optimistic).window(), Some(4));

    // Without one cell of the pattern, the straight route is left, and what remains of the other is marked.
    assert!(edited(&mut draft, [AirspaceEdit::Remove(Place::Cell(4))]).is_none());
    assert_eq!(
        draft.layout().unwrap().routes,
        [vec!["Gate", "C1", "C2", "C3", "Exit"], vec!["Gate", "C1", "C2", "C4"]]
    );
}

#[test]
fn an_unseen_move_stays_unseen_when_the_papers_airspace_is_drawn_on() {
    let mut draft = Draft::of(Problem::from_text("a.ron", r#"(unobservable: ["alpha"])"#).unwrap().plant().model());
    let world = edited(&mut draft, [AirspaceEdit::Rename(Place::Cell(1), "Top".to_owned())]).unwrap();
    assert_eq!(world.model().unobservable, ["NW>Top"]);
}

#[test]
fn a_fault_of_automata_is_found_where_it_is() {
    let spots = |text: &str| {
        let model = ron_text::parse::<RawScenario>(text).unwrap().whole_model().unwrap();
        Vec::from_iter(Draft::of(model).faults().iter().map(|fault| fault.spot))
    };
    let automata =
        r#"automata: [(name: "A", transitions: [("0", "a", "0", "n < 1"), ("0", "b", "0", "n <")]), (name: "B")]"#;
    let (edge, empty) = (Spot::Edge { component: 0, edge: 1 }, Spot::Component(1));
    assert_eq!(spots(&format!(r#"(variables: [(name: "n", range: (0, 1))], {automata})"#)), [edge, empty]);
    let variables =
        r#"variables: [(name: "n", range: (0, 1)), (name: "m", range: (2, 1)), (name: "k", range: (0, 1))]"#;
    assert_eq!(spots(&format!("({variables}, {automata})")), [Spot::Variable(1), empty]);
}
