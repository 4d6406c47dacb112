//! A net as a plant.

use std::collections::BTreeMap;
use std::sync::Arc;

use hashbrown::HashMap;

use super::marking::{Encoding, Tokens};
use super::structure::PetriNet;
use crate::base::model_error::FirstModelError;
use crate::base::sorting::sort_by_key;
use crate::base::text::{counted, excerpt, listed};
use crate::base::{Alphabet, Control, Event, Goal, Plant, Revision, SearchError};
use crate::plants::automata::model::data::Data;
use crate::plants::expression::{Formula, Values};

/// What one transition asks of one place, and does to it.
#[derive(Clone, Copy, Debug)]
pub struct Demand {
    pub place: usize,
    pub at_least: u32,
    /// The most tokens that the place may have, by an inhibitor arc or by its capacity. It is negative if no count will do.
    pub at_most: i64,
    is_for_room: bool,
    pub change: i64,
}

#[derive(Clone, Debug)]
pub struct Net {
    pub structure: Arc<PetriNet>,
    pub data: Data,
    alphabet: Alphabet,
    goal: Goal,
    revision: Revision,
    /// What each transition asks of its places. A place that it takes from comes first, if there is one.
    pub demands: Arc<[Vec<Demand>]>,
    pub encoding: Encoding,
    /// For a sparse net, the transitions whose first demand is tokens from each place. Last come those that take none.
    by_first_place: Arc<[Vec<Event>]>,
    initial: Tokens,
    /// The predicates for marking. With none, only the initial marking is marked.
    pub marked: Vec<Formula>,
    pub forbidden: Vec<Formula>,
    first_error: FirstModelError<Tokens>,
}

impl Net {
    /// Builds the plant, in which each transition is a controllable event.
    pub fn new(structure: &Arc<PetriNet>, data: &Data, goal: Goal) -> Result<Self, String> {
        if structure.places.is_empty() {
            return Err("the net has no places".to_owned());
        }
        if !data.variables.is_empty() || data.cost.is_some() {
            return Err("a net can have no variables and no cost".to_owned());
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
            sort_by_key(&mut own, |demand| demand.at_least == 0);
            demands.push(own);
        }
        let mut first_with = HashMap::new();
        for (event, transition) in alphabet.events().zip(&structure.transitions) {
            alphabet.set_label(
                event,
                *first_with.entry(transition.label.as_ref().unwrap_or(&transition.name)).or_insert(event),
            );
        }
        let mut by_first_place = vec![Vec::new(); structure.places.len() + 1];
        for (event, own) in alphabet.events().zip(&demands) {
            let first = own.first().filter(|demand| demand.at_least > 0);
            by_first_place[first.map_or(structure.places.len(), |demand| demand.place)].push(event);
        }
        let initial = Vec::from_iter(structure.places.iter().map(|place| place.tokens));
        let encoding = Encoding::suiting(&initial);
        Ok(Self {
            initial: encoding.encode(&initial),
            encoding,
            by_first_place: by_first_place.into(),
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

    /// How many tokens `place` has.
    #[inline]
    pub fn count(&self, tokens: &Tokens, place: usize) -> u32 {
        self.encoding.count(tokens, place)
    }

    /// Each place that has tokens, with its count.
    pub fn occupied(&self, tokens: &Tokens) -> Vec<(usize, u32)> {
        self.encoding.occupied(tokens)
    }

    /// Fires `event`, if its places allow that.
    #[inline(always)]
    fn fired(&self, encoding: Encoding, tokens: &Tokens, event: Event) -> Option<Tokens> {
        let demands = &self.demands[event.index()];
        let is_enabled = demands.iter().all(|demand| demand.is_met(encoding.count(tokens, demand.place)));
        is_enabled.then(|| encoding.changed(tokens, demands.iter().map(|demand| (demand.place, demand.change))))
    }

    /// Why `event` can't fire, as a clause.
    pub fn hindrance(&self, tokens: &Tokens, event: Event) -> Option<String> {
        let demand =
            self.demands[event.index()].iter().find(|demand| !demand.is_met(self.count(tokens, demand.place)))?;
        let name = &self.structure.places[demand.place].name;
        let count = self.count(tokens, demand.place);
        Some(match (count < demand.at_least, demand.is_for_room) {
            (true, _) => format!("it needs {} in {name}, which has {count}", counted(demand.at_least, "token")),
            (false, true) => format!("{name} has no room"),
            (false, false) => format!("{name} inhibits it, with {}", counted(count, "token")),
        })
    }

    /// The constraint that `tokens` breaks, as a clause.
    pub fn violation(&self, tokens: &Tokens) -> Option<String> {
        let met = self.first_true(&self.forbidden, tokens)?;
        let values = met
            .reads
            .iter()
            .take(6)
            .map(|&slot| format!("{} = {}", self.structure.places[slot].name, self.count(tokens, slot)));
        Some(format!("the forbidden `{}` comes true, with {}", excerpt(&met.text), listed(values, "and")))
    }

    /// Whether each place is a part, at rest with its initial tokens. Otherwise the net is one part.
    pub fn rests_as_it_began(&self) -> bool {
        self.marked.is_empty()
    }

    #[inline]
    fn first_true<'a>(&self, formulas: &'a [Formula], tokens: &Tokens) -> Option<&'a Formula> {
        let note = |cause| self.first_error.note(tokens, format!("a predicate meets {cause}"));
        formulas.iter().find(|formula| formula.holds(&|slot| self.count(tokens, slot).into()).map_err(note) == Ok(true))
    }
}

impl Demand {
    #[inline]
    fn is_met(&self, count: u32) -> bool {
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
        if self.encoding == Encoding::Dense {
            for event in self.alphabet.events() {
                self.fired(Encoding::Dense, tokens, event).into_iter().for_each(|next| visit(event, next));
            }
            return;
        }
        // A sparse net has far more transitions than tokens, so only those next to a token are tried.
        let places = self.occupied(tokens).into_iter().map(|(place, _)| place).chain([self.structure.places.len()]);
        let mut candidates = Vec::from_iter(places.flat_map(|place| &self.by_first_place[place]).copied());
        candidates.sort_unstable();
        for event in candidates {
            self.fired(Encoding::Sparse, tokens, event).into_iter().for_each(|next| visit(event, next));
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
        if self.rests_as_it_began() { self.structure.places.len() } else { 1 }
    }

    fn is_at_rest(&self, tokens: &Tokens, part: usize) -> bool {
        if self.rests_as_it_began() {
            self.count(tokens, part) == self.count(&self.initial, part)
        } else {
            self.is_marked(tokens)
        }
    }

    fn check(&self) -> Result<(), SearchError> {
        self.first_error.check(self)
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.initial.heap_bytes()
    }

    fn heap_bytes(&self, tokens: &Tokens) -> usize {
        tokens.heap_bytes()
    }
}
