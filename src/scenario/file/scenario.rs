//! Between a file's record and its document.

use std::mem::take;
use std::num::NonZeroUsize;
use std::sync::Arc;

use super::automaton::RawAutomaton;
use super::data::{Predicate, RawVariable, Term};
use super::record::Record;
use crate::base::text::excerpt;
use crate::plants::airspace::Rules;
use crate::plants::automata::model::data::Data;
use crate::plants::petri::PetriNet;
use crate::plants::world::Model;
use crate::scenario::document::{Description, Document, EventLists, Kind, Names, Sizes};

/// What a scenario file holds.
#[derive(Default)]
pub struct Scenario {
    /// Its plant is the last one that worked, if there is an `unfinished` one.
    pub document: Document,
    pub unfinished: Option<Description>,
    /// Whether it was saved with settings, a trace or pages that do not fit its plant.
    pub has_faults: bool,
}

/// Whether a scenario is all that has been given.
#[derive(Clone, Copy)]
pub enum Given<'a> {
    /// With no plant of its own, it is of the paper's airspace.
    Alone,
    /// Its plant may be in other files. Its markings are then about this net.
    WithOthers(Option<&'a PetriNet>),
}

impl Record {
    pub fn scenario(mut self, given: Given) -> Result<Scenario, String> {
        let unfinished = self.unfinished.take().map(|mut record| record.take_plant(Given::WithOthers(None)));
        let unfinished = unfinished.transpose().map_err(|cause| format!("`unfinished`: {cause}"))?;
        let plant = self.take_plant(given)?;
        let Self { title, about, settings, trace, lesson, lesson_is_closed, has_faults, .. } = self;
        let document = Document { title, about, plant, settings, trace, lesson, lesson_is_closed };
        Ok(Scenario { document, unfinished, has_faults })
    }

    fn take_plant(&mut self, given: Given) -> Result<Description, String> {
        if let Some(both) = self.controllable.iter().find(|name| self.uncontrollable.contains(name)) {
            return Err(format!("`{}` is given as both controllable and uncontrollable", excerpt(both)));
        }
        let components = take(&mut self.automata).into_iter().map(|raw| raw.component(!self.sizes.is_empty()));
        let components = components.collect::<Result<Vec<_>, _>>()?;
        let mut model = Model {
            data: self.take_data(given)?,
            automata: components.iter().map(|component| component.automaton.clone()).collect(),
            rules: self.rules,
            layout: self.airspace.take().map(Arc::new),
            net: self.net.take().map(Arc::new),
            goal: self.goal,
            absent: take(&mut self.absent),
            changes: take(&mut self.changes),
            chosen_start: self.chosen_start.map(|number| number.get() - 1),
            ..Model::default()
        };
        if model.kinds().is_empty() && matches!(given, Given::Alone) {
            model.rules = Some(Rules::default());
        }
        let mut plant = Description::of_model(model)?;
        plant.components_mut().iter_mut().zip(components).for_each(|(plain, own)| *plain = own);
        let names = |list: &mut Vec<String>| take(list).into_iter().collect();
        let events = EventLists {
            controllable: names(&mut self.controllable),
            uncontrollable: names(&mut self.uncontrollable),
            unobservable: names(&mut self.unobservable),
            optional: names(&mut self.optional),
        };
        Ok(Description { events, sizes: Sizes(take(&mut self.sizes)), without: take(&mut self.without), ..plant })
    }

    fn take_data(&mut self, given: Given) -> Result<Data, String> {
        let net = self.net.as_ref().or(if let Given::WithOthers(net) = given { net } else { None });
        let expressions = |field: &str, predicates: Vec<Predicate>| {
            let each = predicates.into_iter().map(|predicate| predicate.expression(net));
            each.collect::<Result<_, _>>().map_err(|cause| format!("`{field}`: {cause}"))
        };
        Ok(Data {
            marked: expressions("marked", take(&mut self.marked))?,
            forbidden: expressions("forbidden", take(&mut self.forbidden))?,
            constants: take(&mut self.constants).into_iter().map(|(name, term)| (name, term.into())).collect(),
            variables: take(&mut self.variables).into_iter().map(RawVariable::variable).collect::<Result<_, _>>()?,
            cost: self.cost.take(),
            start: self.start.take(),
            conditions: take(&mut self.conditions),
        })
    }

    /// It fails for a plant that is given as code.
    pub fn of(Scenario { document, unfinished, has_faults }: Scenario) -> Result<Self, &'static str> {
        let Document { title, about, plant, settings, trace, lesson, lesson_is_closed } = document;
        let unfinished = unfinished.map(Self::of_plant).transpose()?.map(Box::new);
        Ok(Self {
            title,
            about,
            settings,
            trace,
            lesson,
            lesson_is_closed,
            unfinished,
            has_faults,
            ..Self::of_plant(plant)?
        })
    }

    fn of_plant(Description { kind, goal, events, sizes, without }: Description) -> Result<Self, &'static str> {
        let own = match kind {
            Kind::Paper(rules) => Self { rules: Some(rules), ..Self::default() },
            Kind::Airspace(layout) => Self { airspace: Some(Arc::unwrap_or_clone(layout)), ..Self::default() },
            Kind::Net(net, data) => Self { net: Some(Arc::unwrap_or_clone(net)), ..Self::of_data(data) },
            Kind::Automata(own) => Self {
                automata: own.components.iter().map(RawAutomaton::of).collect(),
                absent: own.absent,
                changes: own.changes,
                chosen_start: own.chosen_start.and_then(|index| NonZeroUsize::new(index + 1)),
                ..Self::of_data(own.data)
            },
            Kind::Code(_) => return Err("a plant given as code has no scenario; export it to write its states out"),
        };
        let list = |names: Names| names.into_iter().collect();
        Ok(Self {
            controllable: list(events.controllable),
            uncontrollable: list(events.uncontrollable),
            unobservable: list(events.unobservable),
            optional: list(events.optional),
            sizes: sizes.0,
            without,
            goal,
            ..own
        })
    }

    fn of_data(Data { constants, variables, marked, forbidden, cost, start, conditions }: Data) -> Self {
        Self {
            constants: constants.iter().map(|(name, value)| (name.clone(), Term::from(value))).collect(),
            variables: variables.iter().map(RawVariable::of).collect(),
            marked: marked.into_iter().map(Predicate::Text).collect(),
            forbidden: forbidden.into_iter().map(Predicate::Text).collect(),
            cost,
            start,
            conditions,
            ..Self::default()
        }
    }
}
