//! A product of automata, with its variables and conditions, as sets.
//!
//! The slots are those of its expressions: the variables and then the components. Last comes the move that is under way.

use super::coding::{Domain, Moment, Space};
use super::formulas::Translator;
use super::kernel::{Outcome, Relation, Set};
use super::of_event::{EventParts, Outcomes};
use super::source::{Sort, Source, Subject, Transitions, Translation, Whole};
use crate::base::Event;
use crate::base::recurrence::EventClass;
use crate::plants::automata::product::guarded::Share;
use crate::plants::automata::product::store::Cell;
use crate::plants::automata::product::tuple::Field;
use crate::plants::automata::{Modular, Tuple};
use crate::plants::expression::{Slot, Values};
use crate::plants::world::{OwnState, State};

pub struct Product {
    plant: Modular,
    fields: Vec<Field>,
}

impl Product {
    pub fn of(plant: &Modular) -> Self {
        let extension = plant.extension.as_ref();
        let variables = extension.iter().flat_map(|extension| extension.store.variables()).map(|cell| cell.field);
        let components = plant.components.iter().map(|component| component.field);
        let fields = variables.chain(components).chain(extension.and_then(|extension| extension.under_way)).collect();
        Self { plant: plant.clone(), fields }
    }

    fn variables(&self) -> &[Cell] {
        self.plant.extension.as_ref().map_or(&[], |extension| extension.store.variables())
    }

    /// The events that some component has.
    fn events(&self) -> impl Iterator<Item = Event> {
        self.plant.alphabet.events().filter(|event| !self.plant.parts[event.index()].is_empty())
    }

    /// The translation without its events.
    fn states(&self, translator: &mut Translator) -> Outcome<Translation> {
        let (space, diagrams) = (translator.space, &translator.space.diagrams);
        let mut possible =
            (0..self.fields.len()).map(|slot| space.in_range(slot, Moment::Now)).collect::<Outcome<Vec<_>>>()?;
        let mut starts = vec![translator.all(&mut self.plant.start_conditions.iter(), &Set::none())?];
        let (mut legal, mut at_rest) = (Vec::new(), Vec::new());
        for (slot, component) in (self.variables().len()..).zip(&self.plant.components) {
            let those = |is_one: &dyn Fn(u32) -> bool| {
                space.among(slot, Moment::Now, &mut (0..component.marked.len() as u32).filter(|&state| is_one(state)))
            };
            starts.push(space.among(slot, Moment::Now, &mut component.initial.iter().copied())?);
            legal.push(diagrams.not(&those(&|state| component.forbids(state))?)?);
            at_rest.push(diagrams.not(&those(&|state| !component.marked[state as usize])?)?);
        }
        let mut flawed_anywhere = Set::none();
        if let Some(extension) = &self.plant.extension {
            let (store, conditions) = (&extension.store, &extension.conditions);
            for (slot, codes) in store.initial.iter().enumerate() {
                let is_any = codes.len() as u64 == u64::from(space.coding.domains[slot].last) + 1;
                starts
                    .extend((!is_any).then(|| space.among(slot, Moment::Now, &mut codes.iter().copied())).transpose()?);
            }
            possible
                .push(translator.all(&mut conditions.of_the_plant.iter().map(|check| &check.formula), &Set::none())?);
            let is_unforbidden = diagrams.not(&translator.any(&store.forbidden)?)?;
            legal.push(translator.all(&mut conditions.required.iter().map(|check| &check.formula), &is_unforbidden)?);
            legal.push(is_unforbidden);
            flawed_anywhere = translator.take_flaws();
            for (_, formulas) in &store.markings {
                at_rest.push(translator.any(formulas)?);
            }
        }
        let (possible, legal) = (diagrams.intersection(possible)?, diagrams.intersection(legal)?);
        let flawed = diagrams.or(&flawed_anywhere, &diagrams.and(&legal, &translator.take_flaws())?)?;
        let under_way = self.plant.may_choose().then(|| space.equals(self.fields.len() - 1, Moment::Now, 0));
        let (idle, (transitions, events)) = (under_way.unwrap_or(Ok(Set::all()))?, Default::default());
        let starts = diagrams.intersection([starts, vec![possible.clone(), idle.clone()]].concat())?;
        Ok(Translation { transitions, events, idle, possible, starts, legal, at_rest, flawed, overflowing: Vec::new() })
    }

    /// The states in which `event` is a move with several outcomes, so that it is under way before one of them comes.
    fn choosing(&self, event: Event, outcomes: &Outcomes, space: &Space, possible: &Set) -> Outcome<Set> {
        let may_choose =
            self.plant.extension.iter().flat_map(|extension| extension.shares(event)).any(Share::may_choose);
        if !may_choose || !self.plant.alphabet.is_controllable(event) {
            return Ok(Set::none());
        }
        let (diagrams, Relation { pairs, written }) = (&space.diagrams, &outcomes.allowed);
        let mut ways = vec![diagrams.and(&diagrams.exists(pairs, written)?, &outcomes.breaking)?];
        for level in outcomes.writes.iter().flat_map(|&slot| space.coding.levels(slot, Moment::Next)) {
            let can_be = |value| diagrams.exists(&diagrams.and(pairs, &diagrams.cube(&[(level, value)])?)?, written);
            ways.push(diagrams.and(&can_be(false)?, &can_be(true)?)?);
        }
        let choosing = diagrams.union(ways)?;
        Ok(if diagrams.and(&choosing, possible)?.is_empty() { Set::none() } else { choosing })
    }

    /// Adds the events of a plant in which a move can be under way. No other event happens meanwhile.
    fn add_in_two_halves(
        &self,
        events: Vec<(Event, Outcomes, Set)>,
        space: &Space,
        whole: &mut Translation,
    ) -> Outcome<()> {
        let (diagrams, slot) = (&space.diagrams, self.fields.len() - 1);
        let (is_idle, own_levels) = (space.equals(slot, Moment::Now, 0)?, space.next_levels(&mut [slot].into_iter())?);
        let mut possible = vec![is_idle.clone()];
        for (event, Outcomes { allowed, breaking, .. }, choosing) in events {
            let (class, code) = (EventClass::of(&self.plant, event), event.index() as u32 + 1);
            let at_once = diagrams.minus(&is_idle, &choosing)?;
            let direct = Relation { pairs: diagrams.and(&allowed.pairs, &at_once)?, written: allowed.written.clone() };
            whole.transitions.push(Transitions {
                class,
                allowed: direct,
                breaking: diagrams.and(&breaking, &at_once)?,
            });
            if choosing.is_empty() {
                continue;
            }
            let is_under_way = diagrams.and(&choosing, &space.equals(slot, Moment::Now, code)?)?;
            let begins =
                diagrams.intersection(vec![choosing, is_idle.clone(), space.equals(slot, Moment::Next, code)?])?;
            whole.transitions.push(Transitions {
                class,
                allowed: Relation { pairs: begins, written: own_levels.clone() },
                breaking: Set::none(),
            });
            let pairs = diagrams.intersection(vec![
                allowed.pairs,
                is_under_way.clone(),
                space.equals(slot, Moment::Next, 0)?,
            ])?;
            let ends = Relation { pairs, written: diagrams.and(&allowed.written, &own_levels)? };
            whole.transitions.push(Transitions {
                class: EventClass::Certain,
                allowed: ends,
                breaking: diagrams.and(&breaking, &is_under_way)?,
            });
            possible.push(is_under_way);
        }
        whole.possible = diagrams.and(&whole.possible, &diagrams.union(possible)?)?;
        Ok(())
    }
}

impl Source for Product {
    fn domains(&self) -> Vec<Domain> {
        let variables =
            self.variables().iter().map(|cell| Domain { low: cell.low, last: (cell.high - cell.low) as u32 });
        let components =
            self.plant.components.iter().map(|component| Domain { low: 0, last: component.marked.len() as u32 - 1 });
        let under_way = self.plant.may_choose().then_some(Domain { low: 0, last: self.plant.parts.len() as u32 });
        variables.chain(components).chain(under_way).collect()
    }

    fn ties(&self) -> Vec<Vec<Slot>> {
        let of_states = self.plant.extension.iter().flat_map(|extension| {
            extension.predicates_on_states().chain(extension.store.markings.iter().flat_map(|(_, formulas)| formulas))
        });
        let of_formulas = of_states.chain(self.plant.start_conditions.iter()).map(|formula| formula.reads.clone());
        self.events().map(|event| EventParts::of(&self.plant, event).slots()).chain(of_formulas).collect()
    }

    fn translate(&self, space: &Space) -> Outcome<Translation> {
        let (diagrams, translator) = (&space.diagrams, &mut Translator::new(space));
        let (mut whole, mut events) = (self.states(translator)?, Vec::new());
        for event in self.events() {
            let outcomes = EventParts::of(&self.plant, event).translate(translator)?;
            whole.flawed = diagrams.or(&whole.flawed, &diagrams.and(&outcomes.flawed, &whole.legal)?)?;
            let choosing = self.choosing(event, &outcomes, space, &whole.possible)?;
            let (allowed, breaking) = (outcomes.allowed.clone(), outcomes.breaking.clone());
            whole.events.push(Whole {
                event,
                is_controllable: self.plant.alphabet.is_controllable(event),
                allowed,
                breaking,
                choosing: choosing.clone(),
            });
            events.push((event, outcomes, choosing));
        }
        if events.iter().any(|(.., choosing)| !choosing.is_empty()) {
            return self.add_in_two_halves(events, space, &mut whole).map(|()| whole);
        }
        whole.possible = diagrams.and(&whole.possible, &whole.idle)?;
        whole.transitions.extend(events.into_iter().map(|(event, Outcomes { allowed, breaking, .. }, _)| {
            Transitions { class: EventClass::of(&self.plant, event), allowed, breaking }
        }));
        Ok(whole)
    }

    fn subject(&self, slot: Slot) -> Option<Subject> {
        let Some(cell) = self.variables().get(slot) else {
            let automaton = &self.plant.components.get(slot - self.variables().len())?.automaton;
            return Some(Subject {
                name: automaton.name.clone(),
                sort: Sort::Named(automaton.states.keys().cloned().collect()),
            });
        };
        let sort = match &cell.values {
            _ if cell.is_a_truth() => Sort::Truth,
            Values::Numbers { .. } => Sort::Number,
            Values::Symbols(names) | Values::States(names) => Sort::Named(names.clone()),
        };
        Some(Subject { name: cell.name.clone(), sort })
    }

    #[inline]
    fn code(&self, state: &State, slot: Slot) -> u32 {
        Tuple::of(state).get(self.fields[slot])
    }

    fn state(&self, codes: &[u32]) -> State {
        let mut state = self.plant.layout.zeros();
        self.fields.iter().zip(codes).for_each(|(&field, &code)| state.set(field, code));
        self.plant.judged(state).wrapped()
    }
}
