use std::sync::Arc;

use rand::RngExt;
use rand::seq::IndexedRandom;
use rand_chacha::ChaCha8Rng;

use super::airspace_edits::{AirspaceEdit, Piece};
use super::{AutomataEdit, Blank, ComponentEdit, Draft, Edge, Edit, PlantEdit, Spot};
use crate::base::{Attitude, Control, Goal, Limits, Visibility};
use crate::plants::airspace::Layout;
use crate::plants::airspace::chart::Place;
use crate::plants::automata::Role;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags};
use crate::plants::automata::model::data::{Clause, Variable};
use crate::plants::world::World;
use crate::scenario::document::Description;
use crate::scenario::{Problem, Request};
use crate::sim::Setup;

const NAMES: [&str; 8] = ["a", "b", "two words", "\"ρ\\\"", "{i}", "", "x>y", "Runway 9"];

fn airspace_edit(layout: &Layout, dice: &mut ChaCha8Rng) -> Option<AirspaceEdit> {
    let square = |dice: &mut ChaCha8Rng| (dice.random_range(0..5), dice.random_range(0..4));
    let cells = (0..layout.cells.len()).map(Place::Cell);
    let ports = (0..layout.entries.len()).map(Place::Entry).chain((0..layout.exits.len()).map(Place::Exit));
    let place = Vec::from_iter(cells.chain(ports)).choose(dice).copied();
    let index = |count: usize, dice: &mut ChaCha8Rng| (count > 0).then(|| dice.random_range(0..count));
    Some(match dice.random_range(0..11) {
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
        9 => AirspaceEdit::Ground(place?, dice.random()),
        _ => {
            let (rule, values) = layout.other_values().choose(dice)?.clone();
            AirspaceEdit::Set { rule, value: values.choose(dice)?.clone() }
        }
    })
}

fn automata_edit(plant: &Description, dice: &mut ChaCha8Rng) -> Option<AutomataEdit> {
    let component = dice.random_range(0..plant.components().len());
    let (automaton, name) = (&plant.components()[component].automaton, (*NAMES.choose(dice)?).to_owned());
    let edges = Edge::all_of(automaton);
    let mut index = |count: usize| (count > 0).then(|| dice.random_range(0..count));
    let (state, other, edge) = (index(automaton.states.len()), index(automaton.states.len()), index(edges.len()));
    let edit = match dice.random_range(0..20) {
        0 => return Some(AutomataEdit::AddComponent),
        1 => return Some(AutomataEdit::RemoveComponent(component)),
        2 => return Some(AutomataEdit::RenameComponent(component, name)),
        3 => {
            let count = Some(plant.data()?.variables.len()).filter(|&count| count > 0)?;
            return Some(AutomataEdit::RenameVariable(dice.random_range(0..count), name));
        }
        4 => {
            let mut data = plant.data()?.clone();
            data.variables.retain(|variable| variable.name != "n");
            data.variables.push(Variable::integer("n", 0..=dice.random_range(-1..4)));
            return Some(AutomataEdit::Data(data));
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
        16 => ComponentEdit::DetachEdge(edge?),
        _ => {
            let (guard, actions) = *[("", ""), ("", ""), ("n < 2", "n += 1"), ("n <", "")].choose(dice)?;
            let clause = Clause::new(guard.into(), actions.into());
            ComponentEdit::ChangeEdge(edge?, Edge { event: name, clause, ..edges[edge?].clone() })
        }
    };
    Some(AutomataEdit::Component(component, edit))
}

/// Any edit that the window can make to the draft.
pub fn random_edit(draft: &Draft, dice: &mut ChaCha8Rng) -> Option<Edit> {
    let flags =
        EventFlags { control: Some(Control::of(dice.random())), visibility: Some(Visibility::of(dice.random())) };
    Some(match (dice.random_range(0..30), draft.layout()) {
        (0, _) => Edit::New(*[Blank::Airspace, Blank::Automata].choose(dice)?),
        (1, _) => Edit::Plant(PlantEdit::Goal(*[Goal::Nonblocking, Goal::Orbital].choose(dice)?)),
        (2..=4, _) => {
            Edit::Plant(PlantEdit::Flags(Vec::from_iter(draft.plant().event_names()).choose(dice)?.clone(), flags))
        }
        (_, Some(layout)) => Edit::Airspace(airspace_edit(layout, dice)?),
        _ if draft.plant().components().is_empty() => Edit::Plant(PlantEdit::Predicates {
            marked: Vec::new(),
            forbidden: vec![dice.random::<bool>().to_string().into()],
        }),
        _ => Edit::Automata(automata_edit(draft.plant(), dice)?),
    })
}

fn draft_of(text: &str) -> Draft {
    let request = Request { marks_faults: true, ..Request::named("a.ron").with_content("a.ron", text) };
    Draft::of(request.open().unwrap().document, None)
}

fn edited(draft: &mut Draft, edits: impl IntoIterator<Item = AirspaceEdit>) -> Option<World> {
    edits.into_iter().for_each(|edit| assert_eq!(draft.apply(Edit::Airspace(edit)), Ok(true)));
    draft.build()
}

#[test]
fn strokes_draw_the_holding_pattern() {
    let set = |rule: &str, value: &str| AirspaceEdit::Set { rule: rule.to_owned(), value: value.to_owned() };
    let mut draft = Draft::of(Arc::new(Blank::Airspace.document()), None);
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
    let mut draft = draft_of(r#"(unobservable: ["alpha"])"#);
    let world = edited(&mut draft, [AirspaceEdit::Rename(Place::Cell(1), "Top".to_owned())]).unwrap();
    assert_eq!(world.model().unobservable, ["NW>Top"]);
}

#[test]
fn a_fault_of_automata_is_found_where_it_is() {
    let spots = |text: &str| Vec::from_iter(draft_of(text).faults().iter().map(|fault| fault.spot));
    let automata =
        r#"automata: [(name: "A", transitions: [("0", "a", "0", "n < 1"), ("0", "b", "0", "n <")]), (name: "B")]"#;
    let (edge, empty) = (Spot::Edge { component: 0, edge: 1 }, Spot::Component(1));
    assert_eq!(spots(&format!(r#"(variables: [(name: "n", range: (0, 1))], {automata})"#)), [edge, empty]);
    let variables =
        r#"variables: [(name: "n", range: (0, 1)), (name: "m", range: (2, 1)), (name: "k", range: (0, 1))]"#;
    assert_eq!(spots(&format!("({variables}, {automata})")), [Spot::Variable(1), empty]);
    let copies =
        r#"(sizes: {"n": 3}, automata: [(name: "A{i}", each: "n", states: ["0"]), (name: "B{i}", each: "n")])"#;
    assert_eq!(spots(copies), [empty]);
}
