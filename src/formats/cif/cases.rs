//! Values that are chosen by case: a `switch`, the equations of locations, and the elements of a constant list.

use super::evaluate::{Context, Evaluator};
use super::scopes::{Entry, Found, ScopeId};
use super::syntax::{Equation, Expression, Form, Mistake, Span};
use super::terms::{Term, Values};
use crate::base::text::{counted, excerpt};
use crate::plants::expression::Builder;

impl<'a> Evaluator<'a> {
    pub(super) fn switch(
        &self,
        subject: &'a Expression,
        cases: &'a [(Expression, Expression)],
        otherwise: Option<&'a Expression>,
        context: Context<'_, 'a>,
    ) -> Result<Term<'a>, Mistake> {
        let keys = cases.iter().map(|(key, _)| key);
        let (conditions, possible): (Result<Vec<_>, Mistake>, _) = match self.automaton_named(subject, context) {
            Some((scope, locations)) => {
                (keys.map(|key| self.is_in_the_location(key, scope)).collect(), Some(locations))
            }
            None => {
                let term = self.term(subject, context)?;
                let possible = match term.values() {
                    Values::Truth => Some(2),
                    Values::Symbols(literals) => Some(literals.len()),
                    Values::Numbers(_) => self.size_of_the_range(subject, context),
                };
                (keys.map(|key| Ok(term.clone().equals(self.typed(key, term.values(), context)?))).collect(), possible)
            }
        };
        let mut cases = Vec::from_iter(conditions?.into_iter().zip(cases.iter().map(|(_, value)| value)));
        let is_complete = possible.is_some_and(|possible| possible <= cases.len());
        let last = otherwise.or_else(|| Some(cases.pop().filter(|_| is_complete)?.1));
        let last =
            last.ok_or_else(|| (subject.span, "this `switch` needs an `else`, or a case for every value".to_owned()))?;
        self.first_of(cases, last, context)
    }

    /// What `expression` names, unless it is no name or is a function's parameter.
    fn entry_named(&self, expression: &Expression, context: Context) -> Option<Found<'a>> {
        let Form::Name(name) = &expression.form else { return None };
        self.scopes
            .find(name, context.scope)
            .ok()
            .filter(|_| context.locals.iter().all(|(local, _)| *local != name.text))
    }

    /// The automaton that `subject` names, with its number of locations.
    fn automaton_named(&self, subject: &Expression, context: Context) -> Option<(ScopeId, usize)> {
        let scope = match (self.entry_named(subject, context), &subject.form) {
            (Some(Found { entry: Entry::Component(scope), .. }), _) => scope,
            (None, Form::Name(name)) if name.text == "self" => context.scope,
            _ => return None,
        };
        Some((scope, self.scopes[scope].automaton?.locations.len()))
    }

    fn is_in_the_location(&self, key: &Expression, automaton: ScopeId) -> Result<Builder, Mistake> {
        match self.entry_named(key, automaton.into()) {
            Some(Found { entry: Entry::Location(index), scope, .. }) if scope == automaton => {
                Ok(self.is_in(scope, index))
            }
            _ => Err((key.span, format!("this is not a location of `{}`", excerpt(&self.scopes[automaton].path)))),
        }
    }

    fn size_of_the_range(&self, subject: &Expression, context: Context) -> Option<usize> {
        let Found { entry: Entry::Variable(_, of, _) | Entry::Input(_, of), scope, .. } =
            self.entry_named(subject, context)?
        else {
            return None;
        };
        let Values::Numbers(Some((low, high))) = self.values(of, scope).ok()? else { return None };
        usize::try_from(high.abs_diff(low)).ok()?.checked_add(1)
    }

    /// The value of the algebraic variable `name` of `scope`, which has one equation, or one in each location.
    pub(super) fn equated(&self, name: &str, at: Span, scope: ScopeId) -> Result<Term<'a>, Mistake> {
        let (own, is_its) = (&self.scopes[scope], |equation: &&Equation| equation.0.text == name);
        let locations = own.automaton.map_or(&[][..], |automaton| &automaton.locations);
        let overall = Vec::from_iter(own.equations.iter().copied().filter(is_its));
        let by_location =
            Vec::from_iter(locations.iter().map(|location| Vec::from_iter(location.equations.iter().filter(is_its))));
        match (&overall[..], by_location.split_last()) {
            ([(_, value)], _) if by_location.iter().all(Vec::is_empty) => self.term(value, scope.into()),
            ([], Some((last, others))) if by_location.iter().all(|found| found.len() == 1) => {
                let cases = others.iter().enumerate().map(|(index, found)| (self.is_in(scope, index), &found[0].1));
                self.first_of(cases.collect(), &last[0].1, scope.into())
            }
            _ => {
                Err((at, format!("`{}` needs a value, one equation, or one equation in each location", excerpt(name))))
            }
        }
    }

    /// Refuses an equation of `scope` that gives a value to nothing that lacks one.
    pub(super) fn check_equations(&self, scope: ScopeId) -> Result<(), Mistake> {
        let own = &self.scopes[scope];
        let of_locations = own
            .automaton
            .into_iter()
            .flat_map(|automaton| &automaton.locations)
            .flat_map(|location| &location.equations);
        let is_idle = |(name, _): &&Equation| !matches!(own.names.get(&*name.text), Some(Entry::Equated(_)));
        match own.equations.iter().copied().chain(of_locations).find(is_idle) {
            Some((name, _)) => Err((
                name.span,
                format!("`{}` is not an algebraic variable that lacks a value here", excerpt(&name.text)),
            )),
            None => Ok(()),
        }
    }

    /// An element of a constant list. An index below 0 counts from the end.
    pub(super) fn element(
        &self,
        list: &'a Expression,
        index: &'a Expression,
        context: Context<'_, 'a>,
    ) -> Result<Term<'a>, Mistake> {
        let (elements, of_the_list) = match (&list.form, self.entry_named(list, context)) {
            (Form::List(elements), _) => (elements, context),
            (_, Some(Found { entry: Entry::Value(Expression { form: Form::List(elements), .. }, scope, _), .. })) => {
                (elements, scope.into())
            }
            _ => return Err((list.span, "only a list that is written out can be indexed".to_owned())),
        };

        let place = self.typed(index, Values::Numbers(None), context)?.value().constant();
        let place = place.ok_or_else(|| (index.span, "an index must be constant".to_owned()))?;
        let place = if place < 0 { place.saturating_add(elements.len() as i64) } else { place };
        let element = usize::try_from(place).ok().and_then(|place| elements.get(place));
        self.term(
            element.ok_or_else(|| (index.span, format!("the list has only {}", counted(elements.len(), "element"))))?,
            of_the_list,
        )
    }
}
