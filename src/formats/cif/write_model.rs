//! A model of automata as CIF, with its variables and conditions, and a supervisor of guards for it.

use hashbrown::HashMap;
use indexmap::{IndexMap, IndexSet};

use super::write::{escaped, respelled};
use super::written_names::{Names, Path};
use super::written_terms::{Terms, Thing};
use crate::base::{Alphabet, Event};
use crate::plants::automata::model::automaton::Transition;
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::{Clause, Data, Leaving};
use crate::plants::automata::model::supervisors;
use crate::plants::automata::product::solver::Solver;
use crate::plants::automata::product::store::Cell;
use crate::plants::automata::{Automaton, Role};
use crate::plants::expression::{Builder, Expression, Operator, Values};
use crate::plants::world::Model;

/// The file that the supervisor's imports.
pub const PROBLEM: &str = "problem.cif";

pub struct Written {
    pub problem: String,
    pub supervisor: String,
    /// The events whose names CIF can't hold, each with the name that it gets.
    pub respelled: Vec<(String, String)>,
}

/// What each controllable event needs, and what an initial state does.
pub struct Supervisor<'a> {
    pub guards: Vec<(Event, Vec<&'a Expression>)>,
    pub initial: &'a Expression,
}

/// `alphabet` is that of `model`. An error says what CIF can't express.
pub fn write(model: &Model, alphabet: &Alphabet, supervisor: &Supervisor) -> Result<Written, String> {
    let data = &*supervisors::data_without(&model.data, &model.automata);
    let all = Vec::from_iter(model.automata.iter().map(AsRef::as_ref).filter(|own: &&Automaton| own.role.takes_part()));
    let solver = &Solver::new(data, all.iter().copied())?;
    let (changers, automata): (Vec<_>, Vec<_>) = all.into_iter().partition(|own| input_of(own, data).is_some());
    let inputs = changers.iter().filter_map(|own| Some((input_of(own, data)?, own.event_name(0)))).collect();
    let mut writer = Writer {
        data,
        solver,
        automata,
        inputs,
        names: Names::default(),
        terms: Terms::default(),
        paths: Paths::default(),
    };
    let name = writer.place_everything(alphabet);
    writer.declare_everything(alphabet)?;
    (0..writer.automata.len()).try_for_each(|index| writer.write_automaton(index))?;
    writer.write_owners()?;
    writer.write_predicates()?;
    let spellings = writer.paths.events.iter().map(|(&name, path)| (name.to_owned(), path.join(".")));
    Ok(Written {
        problem: writer.names.text(),
        supervisor: writer.supervisor(&name, alphabet, supervisor)?,
        respelled: spellings.filter(|(name, spelling)| name != spelling).collect(),
    })
}

/// The variable that `automaton` changes, if it was made for one of CIF's inputs.
fn input_of<'a>(automaton: &Automaton, data: &'a Data) -> Option<&'a str> {
    let path = automaton.name.strip_suffix(" (input)").filter(|&path| automaton.events.keys().eq([path]))?;
    data.variables.iter().map(|variable| variable.name.as_str()).find(|name| name.trim_start_matches('^') == path)
}

#[derive(Default)]
struct Paths<'a> {
    events: IndexMap<&'a str, Path>,
    automata: Vec<Path>,
    /// Each automaton's, of which there are none if it has one with no name.
    locations: Vec<Vec<Path>>,
    constants: Vec<Path>,
    variables: Vec<Path>,
    /// For each list of named values, its type and its literals.
    enumerations: IndexMap<&'a [String], (Path, Vec<Path>)>,
    /// By the index of the condition.
    invariants: HashMap<usize, Path>,
    /// The indices of the variables that have an automaton of their own, since in CIF only one may assign a variable.
    shared: Vec<usize>,
}

struct Writer<'a> {
    data: &'a Data,
    solver: &'a Solver,
    automata: Vec<&'a Automaton>,
    /// The event that changes each input.
    inputs: HashMap<&'a str, &'a str>,
    names: Names,
    terms: Terms,
    paths: Paths<'a>,
}

impl<'a> Writer<'a> {
    fn cells(&self) -> &'a [Cell] {
        self.solver.store.variables()
    }

    /// Events come first where names collide, since traces are made of them. Returns the supervisor's name.
    fn place_everything(&mut self, alphabet: &'a Alphabet) -> String {
        let (cells, names, paths) = (self.cells(), &mut self.names, &mut self.paths);
        let (dotted, plain): (Vec<_>, Vec<_>) =
            alphabet.events().map(|event| alphabet.name(event)).partition(|name| name.contains('.'));
        paths.events.extend(plain.into_iter().map(|name| (name, names.add(name))));
        let kind = |own: &Automaton| if own.role == Role::Spec { "requirement" } else { "plant" };
        paths.automata.extend(self.automata.iter().map(|own| names.add_automaton(&own.name, kind(own))));
        paths.events.extend(dotted.into_iter().map(|name| (name, names.add(name))));
        for (automaton, path) in self.automata.iter().zip(&paths.automata) {
            let named = automaton.states.keys().filter(|_| !automaton.states.keys().eq(["*"]));
            paths.locations.push(named.map(|state| names.add_to(path, state)).collect());
        }
        let mut writers = HashMap::<&str, Vec<usize>>::new();
        for (index, automaton) in self.automata.iter().enumerate() {
            automaton.assigned().into_iter().for_each(|variable| writers.entry(variable).or_default().push(index));
        }
        for (index, Cell { name, .. }) in cells.iter().enumerate() {
            let (owner, rest) = name.rsplit_once('.').unwrap_or(("", name));
            let namesake = self.automata.iter().position(|own| own.name == owner);
            let path = match (self.inputs.get(name.as_str()), writers.get(name.as_str()).map(Vec::as_slice), namesake) {
                (Some(event), ..) => paths.events[event].clone(),
                (_, Some(&[only]), _) | (_, None, Some(only)) => {
                    names.add_to(&paths.automata[only], if namesake == Some(only) { rest } else { name })
                }
                _ => {
                    paths.shared.push(index);
                    let owner = names.add_automaton(name, "plant");
                    names.add_to(&owner, "current")
                }
            };
            paths.variables.push(path);
        }
        paths.constants.extend(self.data.constants.keys().map(|name| names.add(name)));
        for cell in cells {
            let Values::Symbols(values) = &cell.values else { continue };
            paths.enumerations.entry(values).or_insert_with(|| {
                let own = respelled(cell.name.trim_start_matches('^'));
                let are_free = values.iter().all(|value| names.is_free(&[], &respelled(value)));
                let scope = if are_free { Path::new() } else { names.add_group(&[], &format!("{own}_values")) };
                let literals = values.iter().map(|value| names.add_to(&scope, value)).collect();
                (names.add_to(&scope, &format!("{own}_type")), literals)
            });
        }
        for (index, condition) in self.data.conditions.iter().enumerate().filter(|(_, own)| is_a_named_invariant(own)) {
            paths.invariants.insert(index, names.add(&condition.name));
        }
        names.add_to(&[], "sup").concat()
    }

    fn declare_everything(&mut self, alphabet: &Alphabet) -> Result<(), String> {
        let (cells, names, paths, terms) = (self.cells(), &mut self.names, &self.paths, &mut self.terms);
        let inputs = IndexSet::<&str>::from_iter(self.inputs.values().copied());
        for event in alphabet.events().filter(|&event| !inputs.contains(alphabet.name(event))) {
            let kind = if alphabet.is_controllable(event) { "controllable" } else { "uncontrollable" };
            names.declare(&paths.events[alphabet.name(event)], |name| format!("{kind} {name};"));
        }
        for ((name, text), path) in self.data.constants.iter().zip(&paths.constants) {
            let value = self.solver.scope.constant(text)?;
            names.declare(path, |name| format!("const int {name} = {value};"));
            terms.0.insert(name.clone(), Thing::Number(names.reference(path)));
        }
        for (path, literals) in paths.enumerations.values() {
            let literals = Vec::from_iter(literals.iter().map(|own| escaped(&own[own.len() - 1]))).join(", ");
            names.declare(path, |name| format!("enum {name} = {literals};"));
        }
        for ((cell, path), codes) in cells.iter().zip(&paths.variables).zip(&self.solver.store.initial) {
            let reference = names.reference(path);
            let (of, thing) = match &cell.values {
                _ if cell.is_a_truth() => ("bool".to_owned(), Thing::Truth(reference)),
                Values::Numbers { low, high } => (format!("int[{low}..{high}]"), Thing::Number(reference)),
                Values::Symbols(values) | Values::States(values) => {
                    let (of, literals) = &paths.enumerations[&values[..]];
                    let literals = values.iter().cloned().zip(literals.iter().map(|own| names.reference(own)));
                    (names.reference(of), Thing::Symbol(reference, literals.collect()))
                }
            };
            let value = |&code: &u32| match &thing {
                Thing::Truth(_) => (code == 1).to_string(),
                Thing::Symbol(_, values) => values[code as usize].clone(),
                _ => (cell.low + i64::from(code)).to_string(),
            };
            let declaration = |name: &str| match &codes[..] {
                _ if self.inputs.contains_key(cell.name.as_str()) => format!("input {of} {name};"),
                [only] => format!("disc {of} {name} = {};", value(only)),
                all if all.len() as u64 == cell.high.abs_diff(cell.low) + 1 => format!("disc {of} {name} in any;"),
                some => format!("disc {of} {name} in {{{}}};", Vec::from_iter(some.iter().map(value)).join(", ")),
            };
            names.declare(path, declaration);
            terms.0.insert(cell.name.clone(), thing);
        }
        for (automaton, locations) in self.automata.iter().zip(&paths.locations) {
            let references = locations.iter().map(|own| names.reference(own)).chain(["true".to_owned()]);
            terms
                .0
                .entry(automaton.name.clone())
                .or_insert(Thing::Component(automaton.states.keys().cloned().zip(references).collect()));
        }
        Ok(())
    }

    fn event(&self, name: &str) -> String {
        self.names.reference(&self.paths.events[name])
    }

    fn truth(&self, condition: &Expression) -> Result<String, String> {
        self.terms.truth(condition.tree()?)
    }

    /// An edge's guard. Where a value that would leave its range makes the edge unavailable, CIF has to be told.
    fn guard(&self, automaton: &Automaton, transition: Transition, clause: &Clause) -> Builder {
        let (tests, actions) = clause.taken_apart();
        let mut guard = Builder::all(tests.into_iter().map(Builder::of));
        for (name, value) in actions {
            let own = self
                .data
                .variables
                .iter()
                .zip(self.cells())
                .find(|(own, _)| own.name == name && own.leaving == Leaving::Impossible);
            let Some((_, &Cell { values: Values::Numbers { low, high }, .. })) = own else { continue };
            for (operator, end) in [(Operator::AtLeast, low), (Operator::AtMost, high)] {
                let fits = Builder::of(value).with(operator, Builder::number(end));
                let leaves = automaton.is_in(transition.source).and(guard.clone()).and(fits.clone().negated());
                if self.solver.can_hold(&leaves) != Some(false) {
                    guard = guard.and(fits);
                }
            }
        }
        guard
    }

    fn write_automaton(&mut self, index: usize) -> Result<(), String> {
        let (automaton, path) = (self.automata[index], self.paths.automata[index].clone());
        let location =
            |state: u32| self.paths.locations[index].get(state as usize).map(|own| escaped(&own[path.len()]));
        let mut edges = vec![Vec::new(); automaton.states.len()];
        for (transition, clause) in automaton.edges() {
            let mut edge = format!("  edge {}", self.event(automaton.event_name(transition.event)));
            let guard = self.guard(automaton, transition, clause);
            if !guard.is(true) {
                edge += &format!(" when {}", self.truth(&guard.build())?);
            }
            let mut updates = Vec::new();
            for (name, value) in clause.taken_apart().1 {
                let own = self
                    .cells()
                    .iter()
                    .position(|cell| cell.name == name)
                    .map(|variable| &self.paths.variables[variable]);
                if let Some(own) = own.filter(|own| own.starts_with(&path)) {
                    updates.push(format!("{} := {}", escaped(&own[path.len()]), self.terms.value(value, name)?));
                }
            }
            edge.extend((!updates.is_empty()).then(|| format!(" do {}", updates.join(", "))));
            edge.extend(
                location(transition.target)
                    .filter(|_| transition.target != transition.source)
                    .map(|name| format!(" goto {name}")),
            );
            edges[transition.source as usize].push(edge + ";");
        }
        let mut lines = vec![format!(
            "alphabet {};",
            Vec::from_iter(automaton.events.keys().map(|name| self.event(name))).join(", ")
        )];
        for ((state, flags), edges) in (0..).zip(automaton.states.values()).zip(edges) {
            let words =
                [(flags.initial, "  initial;"), (flags.marked, "  marked;")].into_iter().filter(|&(has, _)| has);
            let body = Vec::from_iter(words.map(|(_, word)| word.to_owned()).chain(edges));
            let name = location(state).map_or(String::new(), |name| format!(" {name}"));
            lines.push(format!("location{name}{}", if body.is_empty() { ";" } else { ":" }));
            lines.extend(body);
        }
        lines.into_iter().for_each(|line| self.names.add_line(&path, line));
        Ok(())
    }

    /// Gives each shared variable's automaton an edge for each event that assigns it, which does what the others would have.
    fn write_owners(&mut self) -> Result<(), String> {
        for index in self.paths.shared.clone() {
            let (variable, path) = (&self.cells()[index].name, self.paths.variables[index].clone());
            let mut cases = IndexMap::<&str, Vec<Case>>::new();
            for (writer, automaton) in self.automata.iter().enumerate() {
                for (transition, clause) in automaton.edges() {
                    for (_, value) in clause.taken_apart().1.into_iter().filter(|(name, _)| name == variable) {
                        let is_taken =
                            automaton.is_in(transition.source).and(self.guard(automaton, transition, clause));
                        let case = Case {
                            writer,
                            is_taken: self.truth(&is_taken.build())?,
                            value: self.terms.value(value, variable)?,
                        };
                        cases.entry(automaton.event_name(transition.event)).or_default().push(case);
                    }
                }
            }
            let (owner, own) = (&path[..path.len() - 1], escaped(&path[path.len() - 1]));
            let edge = |(event, cases): (&&str, &Vec<Case>)| {
                format!(
                    "  edge {}{} do {own} := {};",
                    self.event(event),
                    Case::agreement(cases),
                    Case::value(cases, &own)
                )
            };
            let lines = Vec::from_iter(
                ["location:", "  initial;", "  marked;"].map(str::to_owned).into_iter().chain(cases.iter().map(edge)),
            );
            lines.into_iter().for_each(|line| self.names.add_line(owner, line));
        }
        Ok(())
    }

    fn write_predicates(&mut self) -> Result<(), String> {
        let data = self.data;
        let mut stated = Vec::from_iter(data.start.iter().map(|own| ("initial", own.clone())));
        stated.extend(data.variables.iter().filter_map(|variable| Some(("marked", variable.marked.clone()?))));
        stated.extend((!data.marked.is_empty()).then(|| ("marked", Expression::joining(Operator::Or, &data.marked))));
        for predicate in &data.forbidden {
            stated.push(("requirement invariant", Builder::of(predicate.tree()?).negated().build()));
        }
        for automaton in &self.automata {
            let forbidden = (0..).zip(automaton.states.values()).filter(|(_, flags)| flags.forbidden);
            stated.extend(
                forbidden.map(|(state, _)| ("requirement invariant", automaton.is_in(state).negated().build())),
            );
        }
        for (word, predicate) in stated {
            let line = format!("{word} {};", self.truth(&predicate)?);
            self.names.add_line(&[], line);
        }
        for (index, condition) in data.conditions.iter().enumerate().filter(|(_, own)| !own.repeats_its_automaton()) {
            let word = match condition.kind {
                ConditionKind::Initial => "initial",
                ConditionKind::Marked => "marked",
                ConditionKind::Plant => "plant invariant",
                ConditionKind::Requirement | ConditionKind::Range | ConditionKind::Supervisor => {
                    "requirement invariant"
                }
            };
            let events = match &Vec::from_iter(condition.events.iter().map(|name| self.event(name)))[..] {
                [] => String::new(),
                [only] => format!("{only} needs "),
                several => format!("{{{}}} needs ", several.join(", ")),
            };
            let (scope, name) = match self.paths.invariants.get(&index).and_then(|path| path.split_last()) {
                Some((name, scope)) => (scope.to_vec(), format!("{}: ", escaped(name))),
                None => (Path::new(), String::new()),
            };
            let line = format!("{word} {name}{events}{};", self.truth(&condition.holds)?);
            match self.paths.automata.contains(&scope) {
                true => self.names.declare(&[&scope[..], &[name]].concat(), |_| line),
                false => self.names.add_line(&scope, line),
            }
        }
        Ok(())
    }

    fn supervisor(&self, name: &str, alphabet: &Alphabet, supervisor: &Supervisor) -> Result<String, String> {
        let events = Vec::from_iter(supervisor.guards.iter().map(|&(event, _)| self.event(alphabet.name(event))));
        let initial = Some(self.truth(supervisor.initial)?)
            .filter(|text| text != "true")
            .map_or(String::new(), |text| format!(" {text}"));
        let mut text =
            format!("import \"{PROBLEM}\";\n\nsupervisor automaton {name}:\n  alphabet {};\n", events.join(", "));
        text += &format!("  location:\n    initial{initial};\n    marked;\n");
        for (event, (_, guards)) in events.iter().zip(&supervisor.guards) {
            text += &format!(
                "    edge {event} when {};\n",
                self.truth(&Expression::joining(Operator::And, guards.iter().copied()))?
            );
        }
        Ok(text + "end\n")
    }
}

/// The value that one edge gives to a shared variable.
struct Case {
    /// The index of the edge's automaton.
    writer: usize,
    is_taken: String,
    value: String,
}

impl Case {
    /// The value of the first of `cases` that is taken, or else the `present` one.
    fn value(cases: &[Self], present: &str) -> String {
        if cases[0].is_taken == "true" {
            return cases[0].value.clone();
        }
        let each = Vec::from_iter(cases.iter().map(|case| format!("{}: {}", case.is_taken, case.value)));
        format!("if {} else {present} end", each.join(" elif "))
    }

    /// A guard under which no two automata give different values, since those would rule the event out.
    fn agreement(cases: &[Self]) -> String {
        let pairs = cases.iter().flat_map(|one| cases.iter().map(move |other| (one, other)));
        let rivals = pairs.filter(|(one, other)| one.writer < other.writer && one.value != other.value);
        let agree = |(one, other): (&Self, &Self)| {
            format!("(({}) and ({}) => ({}) = ({}))", one.is_taken, other.is_taken, one.value, other.value)
        };
        let all = Vec::from_iter(rivals.map(agree));
        if all.is_empty() { String::new() } else { format!(" when {}", all.join(" and ")) }
    }
}

/// In CIF an invariant with a name is about one event at most.
fn is_a_named_invariant(condition: &Condition) -> bool {
    matches!(condition.kind, ConditionKind::Requirement | ConditionKind::Plant)
        && !(condition.name.is_empty() || condition.name.contains(' ') || condition.repeats_its_automaton())
        && condition.events.len() <= 1
}
