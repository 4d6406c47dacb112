//! A Petri net as sets. A place's bound is not known beforehand, so it gets more bits whenever it is seen to need them.

use super::coding::{Domain, Moment, Space};
use super::formulas::Translator;
use super::kernel::{Outcome, Relation, Set};
use super::source::{Sort, Source, Subject, Transitions, Translation, Whole};
use super::words::{Arithmetic, Word};
use crate::base::Plant;
use crate::base::recurrence::EventClass;
use crate::plants::expression::Slot;
use crate::plants::petri::{Net, Tokens};
use crate::plants::world::{OwnState, State};

/// A place that holds this many times what the whole net begins with is taken to have no bound.
const MOST_GROWTH: u64 = 64;

/// The domain of all the counts that have no more bits than `count`.
fn holding(count: u32) -> Domain {
    Domain { low: 0, last: u32::MAX >> count.max(1).leading_zeros() }
}

impl Source for Net {
    fn domains(&self) -> Vec<Domain> {
        self.structure.places.iter().map(|place| holding(place.capacity.unwrap_or(place.tokens))).collect()
    }

    fn ties(&self) -> Vec<Vec<Slot>> {
        let of_transitions = self.demands.iter().map(|demands| demands.iter().map(|demand| demand.place).collect());
        of_transitions.chain(self.marked.iter().chain(&self.forbidden).map(|formula| formula.reads.clone())).collect()
    }

    fn widened(&self, domain: Domain) -> Option<Domain> {
        let tokens = self.structure.places.iter().map(|place| place.tokens);
        let largest_change =
            self.demands.iter().flatten().map(|demand| demand.change.unsigned_abs()).max().unwrap_or(0);
        let at_first = tokens.clone().map(u64::from).sum::<u64>() + largest_change;
        let larger = domain.last.checked_add(1).filter(|&larger| u64::from(larger) <= MOST_GROWTH * at_first)?;
        Some(holding(tokens.fold(larger, u32::max)))
    }

    fn translate(&self, space: &Space) -> Outcome<Translation> {
        let (diagrams, arithmetic, translator) =
            (&space.diagrams, Arithmetic(&space.diagrams), &mut Translator::new(space));
        let (mut transitions, mut events, mut overflowing) = (Vec::new(), Vec::new(), Vec::new());
        for (event, demands) in self.alphabet().events().zip(self.demands.iter()) {
            let (mut needs, mut effects, mut excesses) = (Vec::new(), Vec::new(), Vec::new());
            for demand in demands {
                let count = translator.variable(demand.place, Moment::Now, None)?;
                needs.push(diagrams.not(&arithmetic.less(&count, &Word::constant(demand.at_least.into()))?)?);
                needs.push(diagrams.not(&arithmetic.less(&Word::constant(demand.at_most), &count)?)?);
                if demand.change != 0 {
                    let after = arithmetic.plus(&count, &Word::constant(demand.change))?;
                    effects.push(arithmetic.equal(&translator.variable(demand.place, Moment::Next, None)?, &after)?);
                    let last = Word::constant(space.coding.domains[demand.place].last.into());
                    excesses.push((demand.place, arithmetic.less(&last, &after)?));
                }
            }
            let is_enabled = diagrams.intersection(needs)?;
            for (place, excess) in excesses {
                overflowing
                    .extend(Some((place, diagrams.and(&is_enabled, &excess)?)).filter(|(_, set)| !set.is_empty()));
            }
            let written = space
                .next_levels(&mut demands.iter().filter(|demand| demand.change != 0).map(|demand| demand.place))?;
            let allowed = Relation { pairs: diagrams.and(&is_enabled, &diagrams.intersection(effects)?)?, written };
            let is_controllable = self.alphabet().is_controllable(event);
            events.push(Whole {
                event,
                is_controllable,
                allowed: allowed.clone(),
                breaking: Set::none(),
                choosing: Set::none(),
            });
            transitions.push(Transitions { class: EventClass::of(self, event), allowed, breaking: Set::none() });
        }
        let places = &self.structure.places;
        let legal = diagrams.not(&translator.any(&self.forbidden)?)?;
        let flawed_anywhere = translator.take_flaws();
        let at_rest = match self.rests_as_it_began() {
            true => (0..places.len())
                .map(|slot| space.equals(slot, Moment::Now, places[slot].tokens))
                .collect::<Outcome<_>>()?,
            false => vec![translator.any(&self.marked)?],
        };
        let flawed = diagrams.or(&flawed_anywhere, &diagrams.and(&legal, &translator.take_flaws())?)?;
        let starts = space.state(&|slot| places[slot].tokens)?;
        Ok(Translation {
            transitions,
            events,
            idle: Set::all(),
            possible: Set::all(),
            starts,
            legal,
            at_rest,
            flawed,
            overflowing,
        })
    }

    fn subject(&self, slot: Slot) -> Option<Subject> {
        Some(Subject { name: self.structure.places[slot].name.clone(), sort: Sort::Number })
    }

    fn code(&self, state: &State, slot: Slot) -> u32 {
        self.count(Tokens::of(state), slot)
    }

    fn state(&self, codes: &[u32]) -> State {
        self.encoding.encode(codes).wrapped()
    }
}
