//! Checks that each argument of an instance is of its parameter's kind.

use super::evaluate::Evaluator;
use super::scopes::{Entry, Found, ScopeId};
use super::syntax::{Form, Mistake, ParameterKind};
use super::terms::Values;
use crate::base::Control;
use crate::base::text::excerpt;

/// Returns a warning for each constant that is outside its parameter's range, since the model has a meaning all the same.
pub fn check<'a>(evaluator: &Evaluator<'a>, instance: ScopeId) -> Result<Vec<String>, Mistake> {
    let (scopes, mut warnings) = (evaluator.scopes, Vec::new());
    for &(parameter, argument, written_in) in &scopes[instance].arguments {
        let name = excerpt(&scopes.path(instance, &parameter.name.text));
        if let ParameterKind::Value(of) = &*parameter.kind {
            let values = evaluator.values(of, instance)?;
            let value = evaluator.typed(argument, values, written_in.into())?.value().constant();
            if let (Values::Numbers(Some((low, high))), Some(value)) = (values, value)
                && !(low..=high).contains(&value)
            {
                warnings.push(format!("`{name}` is given {value}, which is outside its range {low}..{high}, so ESCET would refuse this model"));
            }
            continue;
        }
        let Form::Name(given) = &argument.form else { continue };
        let Found { entry, scope, .. } = scopes.find(given, written_in)?;
        let wanted = match (&*parameter.kind, entry) {
            (ParameterKind::Event(wanted), Entry::Event(control, _)) if wanted.is_none() || *wanted == control => {
                continue;
            }
            (ParameterKind::Input(wanted), Entry::Input(_, of) | Entry::Variable(_, of, _))
                if evaluator.values(wanted, instance)?.suit(evaluator.values(of, scope)?) =>
            {
                continue;
            }
            (ParameterKind::Location, Entry::Location(_))
            | (ParameterKind::Component, Entry::Component(_))
            | (ParameterKind::Value(_), _) => continue,
            (ParameterKind::Event(Some(Control::Controllable)), _) => "a controllable event",
            (ParameterKind::Event(Some(_)), _) => "an uncontrollable event",
            (ParameterKind::Event(None), _) => "an event",
            (ParameterKind::Input(_), _) => "a variable of its own type",
            (ParameterKind::Location, _) => "a location",
            (ParameterKind::Component, _) => "a component",
        };
        return Err((
            argument.span,
            format!("`{name}` needs {wanted} for its argument, and `{}` is not one", excerpt(&given.text)),
        ));
    }
    Ok(warnings)
}
