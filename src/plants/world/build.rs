//! A plant from what a scenario states.

use super::any_plant::{AnyPlant, World};
use super::automata::Automata;
use super::domain::Source;
use crate::base::{Control, Event, Goal, Plant, Visibility};
use crate::plants::airspace::Airspace;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::petri::Net;

impl World {
    /// The airspace, if `source` has no automata and no net.
    pub(crate) fn of(source: Source) -> Result<Self, String> {
        let optional = source.optional.clone();
        let kinds = [
            ("the airspace", source.rules.is_some()),
            ("automata", !source.automata.is_empty()),
            ("a net", source.net.is_some()),
        ];
        if let [one, other, ..] = Vec::from_iter(kinds.into_iter().filter(|kind| kind.1).map(|kind| kind.0))[..] {
            return Err(format!("{one} and {other} can't be mixed: give `rules`, automata or a net, but only one"));
        }
        let world = if !source.automata.is_empty() {
            Automata::of(source)?.into()
        } else if !source.absent.is_empty() || !source.changes.is_empty() {
            return Err("only automata can come and go".to_owned());
        } else {
            Self::without_automata(&source)?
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

    fn without_automata(source: &Source) -> Result<Self, String> {
        let mut world = match &source.net {
            Some(structure) => Self::from(Net::new(structure, &source.data, source.goal)?),
            None if !source.data.is_plain() => {
                return Err("variables and predicates are for automata and nets; the airspace has its rules".to_owned());
            }
            None => {
                let mut airspace = Airspace::new(source.rules.unwrap_or_default());
                airspace.set_goal(source.goal);
                Self::from(airspace)
            }
        };
        let control = |control| EventFlags { control: Some(control), visibility: None };
        let unseen = EventFlags { control: None, visibility: Some(Visibility::Unobservable) };
        let lists = [
            (&source.controllable, control(Control::Controllable)),
            (&source.uncontrollable, control(Control::Uncontrollable)),
            (&source.unobservable, unseen),
        ];
        for (name, flags) in lists.into_iter().flat_map(|(names, flags)| names.iter().map(move |name| (name, flags))) {
            world = world.with_flags(world.event_named(name)?, flags)?;
        }
        let optional: Vec<Event> = source.optional.iter().filter_map(|name| world.find_event(name)).collect();
        if let AnyPlant::Net(net) = &mut world.0 {
            optional.into_iter().for_each(|event| net.alphabet_mut().set_optional(event));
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
