//! A net as a plant.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use super::structure::PetriNet;
use crate::base::model_error::FirstModelError;
use crate::base::text::{counted, excerpt, listed};
use crate::base::{Alphabet, Control, Event, Goal, Plant, Revision, SearchError};
use crate::plants::automata::model::data::Data;
use crate::plants::expression::{Formula, Values};

/// A marking: the tokens on each place.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tokens(pub Box<[u32]>);

/// What one transition asks of one place, and does to it.
#[derive(Clone, Copy, Debug)]
struct Demand {
    place: usize,
    at_least: u32,
    /// From an inhibitor arc, and from the capacity. Negative if nothing will do.
    at_most: i64,
    is_for_room: bool,
    change: i64,
}

#[derive(Clone, Debug)]
pub struct Net {
    pub structure: Arc<PetriNet>,
    pub data: Data,
    alphabet: Alphabet,
    goal: Goal,
    revision: Revision,
    /// By event.
    demands: Arc<[Vec<Demand>]>,
    initial: Tokens,
    /// With none, only the initial marking is marked.
    marked: Vec<Formula>,
    forbidden: Vec<Formula>,
    first_error: FirstModelError<Tokens>,
}

impl Net {
    /// Each transition is a controllable event.
    pub fn new(structure: &Arc<PetriNet>, data: &Data, goal: Goal) -> Result<Self, String> {
        if !data.variables.is_empty() || data.cost.is_some() || structure.places.is_empty() {
            return Err("a net needs places, and can have no variables and no cost".to_owned());
        }
        let mut scope = data.scope()?;
        let mut places = HashMap::new();
        let counts = Values::Numbers { low: 0, high: u32::MAX.into() };
        for (slot, place) in structure.places.iter().enumerate() {
            if place.name.is_empty() || !scope.declare(&place.name, slot, &counts) {
                return Err(format!("place {} needs a name of its own, not `{}`", slot + 1, excerpt(&place.name)));
            }
            if place.capacity.is_some_and(|capacity| place.tokens > capacity) {
                return Err(format!("place `{}` begins with more tokens than its capacity", excerpt(&place.name)));
            }
            places.insert(place.name.as_str(), slot);
        }
        for (slot, id) in
            structure.places.iter().enumerate().filter_map(|(slot, place)| Some((slot, place.id.as_ref()?)))
        {
            scope.declare(id, slot, &counts);
        }
        let (mut alphabet, mut demands) = (Alphabet::default(), Vec::new());
        for transition in &structure.transitions {
            let name = excerpt(&transition.name);
            if name.is_empty() || alphabet.add(&transition.name, Control::Controllable).index() < demands.len() {
                return Err(format!("transition {} needs a name of its own, not `{name}`", demands.len() + 1));
            }
            let takes = &transition.takes;
            let gives = &transition.gives;
            let inhibitors = &transition.inhibitors;
            let mut own = BTreeMap::new();
            for place in takes.keys().chain(gives.keys()).chain(inhibitors.keys()) {
                let slot = *places
                    .get(place.as_str())
                    .ok_or_else(|| format!("transition `{name}`: {}", structure.unknown_place(place)))?;
                let taken = takes.get(place).copied().unwrap_or(0);
                let given = gives.get(place).copied().unwrap_or(0);
                let change = i64::from(given) - i64::from(taken);
                let room = i64::from(structure.places[slot].capacity.unwrap_or(u32::MAX)) - change;
                let uninhibited = inhibitors.get(place).map_or(i64::MAX, |&weight| i64::from(weight) - 1);
                own.insert(
                    slot,
                    Demand {
                        place: slot,
                        at_least: taken,
                        at_most: room.min(uninhibited),
                        is_for_room: room < uninhibited,
                        change,
                    },
                );
            }
            let mut own = Vec::from_iter(own.into_values());
            own.sort_by_key(|demand| demand.at_least == 0);
            demands.push(own);
        }
        let mut first_with = HashMap::new();
        for (event, transition) in alphabet.events().zip(&structure.transitions) {
            alphabet.set_label(
                event,
                *first_with.entry(transition.label.as_ref().unwrap_or(&transition.name)).or_insert(event),
            );
        }
        Ok(Self {
            initial: Tokens(structure.places.iter().map(|place| place.tokens).collect()),
            marked: scope.predicates("marked", &data.marked)?,
            forbidden: scope.predicates("forbidden", &data.forbidden)?,
            data: data.clone(),
            revision: Revision::fresh(),
            demands: demands.into(),
            first_error: FirstModelError::default(),
            alphabet,
            goal,
            structure: structure.clone(),
        })
    }

    pub fn alphabet_mut(&mut self) -> &mut Alphabet {
        self.revision = Revision::fresh();
        &mut self.alphabet
    }

    /// Why `event` can't fire, as a clause.
    pub fn hindrance(&self, tokens: &Tokens, event: Event) -> Option<String> {
        let demand = self.demands[event.index()].iter().find(|demand| !demand.is_met(tokens))?;
        let name = &self.structure.places[demand.place].name;
        let count = tokens.0[demand.place];
        Some(match (count < demand.at_least, demand.is_for_room) {
            (true, _) => format!("it needs {} in {name}, which has {count}", counted(demand.at_least, "token")),
            (false, true) => format!("{name} has no room"),
            (false, false) => format!("{name} inhibits it, with {}", counted(count, "token")),
        })
    }

    /// The constraint that `tokens` breaks, as a clause.
    pub fn violation(&self, tokens: &Tokens) -> Option<String> {
        let met = self.first_true(&self.forbidden, tokens)?;
        let values =
            met.reads.iter().take(6).map(|&slot| format!("{} = {}", self.structure.places[slot].name, tokens.0[slot]));
        Some(format!("the forbidden `{}` comes true, with {}", excerpt(&met.text), listed(values, "and")))
    }

    /// Whether each place is a part, at rest with its initial tokens. Otherwise the net is one part.
    pub fn rests_as_it_began(&self) -> bool {
        self.marked.is_empty()
    }

    #[inline]
    fn first_true<'a>(&self, formulas: &'a [Formula], tokens: &Tokens) -> Option<&'a Formula> {
        let note = |cause| self.first_error.note(tokens, format!("a predicate meets {cause}"));
        formulas.iter().find(|formula| formula.holds(&|slot| tokens.0[slot].into()).map_err(note) == Ok(true))
    }
}

impl Demand {
    #[inline]
    fn is_met(&self, tokens: &Tokens) -> bool {
        let count = tokens.0[self.place];
        count >= self.at_least && i64::from(count) <= self.at_most
    }
}

impl Plant for Net {
    type State = Tokens;

    fn alphabet(&self) -> &Alphabet {
        &self.alphabet
    }

    fn start(&self) -> Tokens {
        self.initial.clone()
    }

    /// Nothing follows a forbidden marking.
    #[inline]
    fn successors(&self, tokens: &Tokens, mut visit: impl FnMut(Event, Tokens)) {
        if !self.is_legal(tokens) {
            return;
        }
        for (place, demands) in self.demands.iter().enumerate() {
            if demands.iter().all(|demand| demand.is_met(tokens)) {
                let mut next = tokens.clone();
                demands.iter().for_each(|demand| {
                    next.0[demand.place] = (i64::from(tokens.0[demand.place]) + demand.change) as u32
                });
                visit(Event::from_index(place), next);
            }
        }
    }

    #[inline]
    fn is_legal(&self, tokens: &Tokens) -> bool {
        self.first_true(&self.forbidden, tokens).is_none()
    }

    fn is_marked(&self, tokens: &Tokens) -> bool {
        if self.rests_as_it_began() { *tokens == self.initial } else { self.first_true(&self.marked, tokens).is_some() }
    }

    fn revision(&self) -> Revision {
        self.revision
    }

    fn goal(&self) -> Goal {
        self.goal
    }

    /// Under the orbital goal, as elsewhere, a marking is marked just when every part is at rest.
    fn parts(&self) -> usize {
        if self.rests_as_it_began() { self.initial.0.len() } else { 1 }
    }

    fn is_at_rest(&self, tokens: &Tokens, part: usize) -> bool {
        if self.rests_as_it_began() { tokens.0[part] == self.initial.0[part] } else { self.is_marked(tokens) }
    }

    fn check(&self) -> Result<(), SearchError> {
        self.first_error.check(self)
    }

    fn heap_bytes_per_state(&self) -> usize {
        size_of_val(&*self.initial.0) + 16
    }
}
