//! A CIF specification as automata, variables and conditions.

use hashbrown::HashSet;

use super::arguments;
use super::edges::Edges;
use super::evaluate::Evaluator;
use super::scopes::{Entry, ScopeId, Scopes, TOP};
use super::sources::Sources;
use super::syntax::{Component, Invariant, Mistake, Name, Predicate, Restricts, Span, Start, Type};
use super::terms::{Symbol, Term, Values};
use crate::base::Control;
use crate::base::text::{excerpt, grouped};
use crate::formats::error::FileError;
use crate::formats::import::Import;
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::{Clause, Leaving, Range, Variable};
use crate::plants::automata::product::solver::Solver;
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};
use crate::plants::expression::{Builder, Operator};

/// What a location with no name is called.
const NAMELESS: &str = "*";
/// The most values of a variable that may start at any of them, as an input does.
const MAX_OPEN_VALUES: u64 = 1_000_000;

const MOST_QUOTED_EVENTS: usize = 3;

pub fn read(sources: &Sources) -> Result<Import, FileError> {
    let read = || {
        let scopes = Scopes::of(sources.files.iter().map(|file| &file.items[..]), sources.named)?;
        let evaluator = Evaluator::new(&scopes);
        Reader { sources, evaluator: &evaluator, import: Import::default(), inputs: Vec::new() }.read()
    };
    let import: Import = read().map_err(|mistake| sources.error(mistake))?;
    Ok(Import { diagnostics: [sources.warnings.clone(), import.diagnostics].concat(), ..import })
}

struct Reader<'r, 'a> {
    sources: &'r Sources,
    evaluator: &'r Evaluator<'a>,
    import: Import,
    /// The automata that change the input variables.
    inputs: Vec<Automaton>,
}

impl<'a> Reader<'_, 'a> {
    fn read(mut self) -> Result<Import, Mistake> {
        let scopes = self.evaluator.scopes;
        let all = scopes.within(TOP);
        for &scope in &all {
            arguments::check(self.evaluator, scope)?.into_iter().for_each(|warning| self.import.warn(warning));
            self.evaluator.check_equations(scope)?;
            for entry in scopes[scope].names.values() {
                match *entry {
                    Entry::Variable(name, of, start) => self.add_variable(scope, name, of, start)?,
                    Entry::Input(name, of) => self.add_input(scope, name, of)?,
                    _ => {}
                }
            }
            scopes[scope].automaton.map_or(Ok(()), |component| self.add_automaton(scope, component))?;
        }
        let solver =
            Solver::new(&self.import.data, self.import.automata.iter()).map_err(|cause| (Span::default(), cause))?;
        let edges = Edges::of(self.evaluator, self.sources, &solver, &all)?;
        let of_edges = edges.connect(&mut self.import.automata)?;
        edges.doubtful_overlaps().into_iter().for_each(|warning| self.import.warn(warning));
        self.import.data.conditions.extend(of_edges);
        self.import.automata.append(&mut self.inputs);

        let events: HashSet<String> =
            self.import.automata.iter().flat_map(|each| each.events.keys().cloned()).collect();
        for &scope in &all {
            for predicate in &scopes[scope].predicates {
                self.add_predicate(scope, predicate, &events)?;
            }
            for (index, location) in scopes[scope].automaton.iter().flat_map(|own| &own.locations).enumerate() {
                for predicate in &location.predicates {
                    if let Predicate::Invariants(role, invariants) = predicate {
                        invariants
                            .iter()
                            .try_for_each(|each| self.add_invariant(scope, Some(index), *role, each, &events))?;
                    }
                }
            }
        }
        Ok(self.import)
    }

    /// Adds a condition that was written in `scope`, unless it always holds.
    fn add_condition(&mut self, scope: ScopeId, holds: Builder, span: Span, rest: Condition) {
        let own = &self.evaluator.scopes[scope];
        let (component, mut quote) = (own.automaton.map(|_| own.path.clone()), self.sources.quote(span));
        // A reason is about one event, and a long list of others would hide the condition.
        if let Some((from, to)) =
            quote.find('{').zip(quote.find('}')).filter(|_| rest.events.len() > MOST_QUOTED_EVENTS)
        {
            quote.replace_range(from + 1..to, "…");
        }
        let quote = Some(quote);
        let name = match (rest.name.is_empty(), scope == TOP) {
            (true, false) => format!("in {}", own.path),
            _ => rest.name,
        };
        if !holds.is(true) {
            self.import.data.conditions.push(Condition { name, component, holds: holds.build(), quote, ..rest });
        }
    }

    fn add_variable(&mut self, scope: ScopeId, name: &Name, of: &'a Type, start: &'a Start) -> Result<(), Mistake> {
        let values = self.evaluator.values(of, scope)?;
        let path = values.variable_name(&self.evaluator.scopes.path(scope, &name.text));
        let refusal = |cause: &str| Err((name.span, format!("the variable `{}` {cause}", excerpt(&name.text))));
        let (range, (low, high)) = match values {
            Values::Truth => (Range::truth(), (0, 1)),
            Values::Numbers(None) => return refusal("needs a range, such as `int[0..5]`"),
            Values::Numbers(Some((low, high))) if high.abs_diff(low) > u32::MAX.into() => {
                return refusal("has more than 2³² values");
            }
            Values::Numbers(Some((low, high))) => {
                (Range::Numbers(Builder::number(low).build(), Builder::number(high).build()), (low, high))
            }
            Values::Symbols(literals) => {
                (Range::Symbols(literals.iter().map(|each| each.text.clone()).collect()), (0, 0))
            }
        };
        let written = if let Start::OneOf(all) = start { &all[..] } else { &[] };
        let terms = written
            .iter()
            .map(|each| self.evaluator.typed(each, values, scope.into()))
            .collect::<Result<Vec<_>, _>>()?;
        let initial = match (start, &terms[..]) {
            (Start::Default, _) => matches!(values, Values::Numbers(_)).then(|| Builder::number(0.clamp(low, high))),
            (_, [Term::Symbol(Symbol::Literal(literal), _)]) => Some(Builder::name(literal)),
            (_, [Term::Truth(only) | Term::Number(only)]) if let Some(value) = only.constant() => {
                if !(low..=high).contains(&value) {
                    return refusal(&format!("starts at {value}, which is outside its range"));
                }
                Some(only.clone())
            }
            _ if high.abs_diff(low) >= MAX_OPEN_VALUES => {
                return refusal(&format!(
                    "needs one constant to start at, since it has over {} values",
                    grouped(MAX_OPEN_VALUES)
                ));
            }
            _ => {
                if let Some((first, last)) = written.first().zip(written.last()) {
                    let holds = Builder::any(terms.into_iter().map(|term| values.read(&path).equals(term)));
                    let rest =
                        Condition { kind: ConditionKind::Initial, name: format!("of {path}"), ..Condition::default() };
                    self.add_condition(scope, holds, Span { end: last.span.end, ..first.span }, rest);
                }
                Some(Builder::name(&path).with(Operator::Equal, Builder::name(&path)))
            }
        };
        let leaving = if matches!(values, Values::Numbers(_)) { Leaving::Illegal } else { Leaving::Impossible };
        let initial = initial.map(Builder::build);
        self.import.data.variables.push(Variable { initial, leaving, ..Variable::of(&path, range) });
        Ok(())
    }

    /// An input is a variable that an uncontrollable event of its own name may give any other value at any time.
    fn add_input(&mut self, scope: ScopeId, name: &Name, of: &'a Type) -> Result<(), Mistake> {
        self.add_variable(scope, name, of, &Start::Any)?;
        let path = self.evaluator.scopes.path(scope, &name.text);
        let values = self.evaluator.values(of, scope)?;
        let (variable, mut clause) = (values.variable_name(&path), Clause::default());
        let now = Builder::name(&variable);
        match values {
            Values::Truth => clause.actions = Builder::actions(vec![(path.clone(), now.negated())]),
            _ => clause.guard = Builder::next(&variable).with(Operator::Unequal, now).build(),
        }
        let changer = Automaton::new(&format!("{path} (input)"), Role::Plant).initial(NAMELESS).marked(NAMELESS);
        let mut changer = changer.event(&path, Control::Uncontrollable);
        changer.add_edge(Transition { source: 0, event: 0, target: 0 }, clause);
        self.inputs.push(changer);
        self.check_the_count(name)
    }

    fn check_the_count(&self, latest: &Name) -> Result<(), Mistake> {
        if self.import.automata.len() + self.inputs.len() > MAX_COMPONENTS {
            return Err((
                latest.span,
                format!("a model may have at most {} automata and inputs", grouped(MAX_COMPONENTS)),
            ));
        }
        Ok(())
    }

    /// Adds an automaton with its locations. One that is initial or marked only under a condition gets that condition too.
    fn add_automaton(&mut self, scope: ScopeId, component: &'a Component) -> Result<(), Mistake> {
        let mut automaton = Automaton::new(&self.evaluator.scopes[scope].path, component.role.unwrap_or_default());
        for (index, location) in component.locations.iter().enumerate() {
            let (mut initial, mut marked) = (None, None);
            for predicate in &location.predicates {
                let (flag, kind, conditions, span) = match predicate {
                    Predicate::Initial(all, span) => (&mut initial, ConditionKind::Initial, all, span),
                    Predicate::Marked(all, span) => (&mut marked, ConditionKind::Marked, all, span),
                    Predicate::Invariants(..) => continue,
                };
                let holds = self.evaluator.all(conditions, scope.into())?;
                *flag = Some(flag.unwrap_or(true) && !holds.is(false));
                if holds.constant().is_none() {
                    let holds = self.evaluator.is_in(scope, index).negated().or(holds);
                    self.add_condition(scope, holds, *span, Condition { kind, ..Condition::default() });
                }
            }
            let flags =
                StateFlags { initial: initial == Some(true), marked: marked == Some(true), ..StateFlags::default() };
            automaton.add_state(location.name.as_ref().map_or(NAMELESS, |name| &name.text), flags);
        }
        if automaton.states.values().all(|state| !state.initial) {
            self.import.warn(format!("`{}` has no initial location", excerpt(&automaton.name)));
            automaton.states[0].initial = true;
            let rest = Condition { kind: ConditionKind::Initial, ..Condition::default() };
            self.add_condition(scope, Builder::truth(false), component.name.span, rest);
        }
        if automaton.role == Role::Supervisor {
            self.import.left_out.push((automaton.name.clone(), "supervisor"));
        }
        self.import.automata.push(automaton);
        self.check_the_count(&component.name)
    }

    fn add_predicate(
        &mut self,
        scope: ScopeId,
        predicate: &'a Predicate,
        events: &HashSet<String>,
    ) -> Result<(), Mistake> {
        let (kind, conditions, span) = match predicate {
            Predicate::Initial(all, span) => (ConditionKind::Initial, all, span),
            Predicate::Marked(all, span) => (ConditionKind::Marked, all, span),
            Predicate::Invariants(role, all) => {
                return all.iter().try_for_each(|each| self.add_invariant(scope, None, *role, each, events));
            }
        };
        let holds = self.evaluator.all(conditions, scope.into())?;
        self.add_condition(scope, holds, *span, Condition { kind, ..Condition::default() });
        Ok(())
    }

    /// Adds an invariant of `scope`, or of the `location` with that index in it. `known` has the events of every alphabet.
    fn add_invariant(
        &mut self,
        scope: ScopeId,
        location: Option<usize>,
        role: Role,
        invariant: &'a Invariant,
        known: &HashSet<String>,
    ) -> Result<(), Mistake> {
        let evaluator = self.evaluator;
        let condition = evaluator.all(std::slice::from_ref(&invariant.condition), scope.into())?;
        let (holds, names) = match &invariant.restricts {
            Restricts::States => (condition, &[][..]),
            Restricts::Needs(names) => (condition, &names[..]),
            Restricts::Disables(names) => (condition.negated(), &names[..]),
        };
        let mut events = Vec::new();
        for name in names {
            match evaluator.event(name, scope)?.0 {
                event if known.contains(&event) => events.push(event),
                event => {
                    self.import.warn(format!("an invariant restricts `{}`, which no automaton has", excerpt(&event)))
                }
            }
        }
        if events.is_empty() && !names.is_empty() {
            return Ok(());
        }
        let is_elsewhere = location.map_or(Builder::truth(false), |index| evaluator.is_in(scope, index).negated());
        let kind = match role {
            Role::Plant => ConditionKind::Plant,
            Role::Supervisor => ConditionKind::Supervisor,
            _ => ConditionKind::Requirement,
        };
        let place = invariant.name.is_none().then(|| self.sources.place(invariant.span));
        if role == Role::Supervisor {
            self.import.left_out.push((self.sources.place(invariant.span), "supervisor's invariant"));
        }
        let name = invariant.name.as_ref().map(|name| evaluator.scopes.path(scope, &name.text)).unwrap_or_default();
        self.add_condition(
            scope,
            is_elsewhere.or(holds),
            invariant.span,
            Condition { kind, name, events, place, ..Condition::default() },
        );
        Ok(())
    }
}
