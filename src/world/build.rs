//! A plant from what a scenario states.

use super::automata::Automata;
use super::domain::Source;
use super::kinds::World;
use crate::atc::Airspace;
use crate::plant::{Control, Event, Goal, Plant, Visibility};

impl World {
    /// The airspace, if `source` has no automata.
    pub(crate) fn of(source: Source) -> Result<Self, String> {
        let optional = source.optional.clone();
        let world = match (source.automata.is_empty(), source.rules) {
            (false, None) => Automata::of(source)?.into(),
            (false, Some(_)) => {
                return Err("the airspace and automata can't be mixed: give `rules` or automata, not both".to_owned());
            }
            (true, _) if !source.absent.is_empty() || !source.changes.is_empty() => {
                return Err("only automata can come and go; the airspace has no components".to_owned());
            }
            (true, rules) => {
                let mut airspace = Airspace::new(rules.unwrap_or_default());
                airspace.set_goal(source.goal);
                let names = Self::from(airspace.clone());
                for name in &source.controllable {
                    airspace.set_control(names.event_named(name)?, Control::Controllable);
                }
                for name in &source.unobservable {
                    airspace.set_visibility(names.event_named(name)?, Visibility::Unobservable);
                }
                Self::from(airspace)
            }
        };
        for name in &optional {
            if world.is_controllable(world.event_named(name).map_err(|cause| format!("`optional`: {cause}"))?) {
                return Err(format!(
                    "`optional`: `{name}` is controllable, and only an uncontrollable event can be optional"
                ));
            }
        }
        Ok(world)
    }

    pub(crate) fn with_optional(&self, event: Event, is_optional: bool) -> Result<Self, String> {
        let (mut source, name) = (self.source(), self.alphabet().name(event));
        source.optional.retain(|other| other != name);
        if is_optional {
            source.optional.push(name.to_owned());
        }
        Self::of(source)
    }

    pub(crate) fn with_goal(&self, goal: Goal) -> Result<Self, String> {
        Self::of(Source { goal, ..self.source() })
    }
}
