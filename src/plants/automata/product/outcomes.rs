//! The outcomes that one event has in one state.
//!
//! Every choice of edges that the plants allow is an outcome, which is illegal if the specifications can't follow it. A
//! variable that a guard primes and no edge assigns may take any value that the guards allow.

use std::ops::Range;

use hashbrown::HashSet;

use super::guarded::{Attempt, Choice, Obstacle, Outcome};
use super::store::Cell;
use super::tuple::Tuple;
use crate::base::alphabet::MAX_OUTCOMES;
use crate::base::text::grouped;
use crate::platform::pause_point;

/// The most choices of edges and values that are tried for one event in one state.
const MAX_TRIED: u32 = 200_000;
const FEW: usize = 16;

/// The different outcomes of an event, in the order of the edges and then of the values. There is nearly always at most
/// one, which needs no allocation.
#[derive(Default)]
pub(crate) struct Outcomes {
    pub first: Option<Outcome>,
    pub others: Vec<Outcome>,
}

impl Outcomes {
    pub fn into_iter(self) -> impl Iterator<Item = Outcome> {
        self.first.into_iter().chain(self.others)
    }
}

impl Attempt<'_> {
    /// There are none if the plants rule the event out.
    #[inline]
    pub fn outcomes(&self) -> Result<Outcomes, String> {
        let mut outcomes = Search::run(self, None)?.outcomes;
        // Where every outcome breaks a rule, it does not matter which comes.
        if outcomes.first.iter().chain(&outcomes.others).all(|outcome| !outcome.is_legal) {
            outcomes.others.clear();
        }
        Ok(outcomes)
    }

    /// Who gets furthest in the way of the outcome with this index, or of the event if it has none, and how, as a
    /// clause. `None` if nobody does, or that component is simply without an edge.
    pub fn objection(&self, outcome: usize) -> Option<(&str, String)> {
        let search = Search::run(self, Some(Vec::new())).ok()?;
        let objections = search.objections?;
        let (index, obstacle) = if objections.is_empty() { search.furthest } else { *objections.get(outcome)? }?;
        Some((&self.shares[index].name, self.in_words(&self.shares[index], &obstacle?)))
    }
}

/// The index of a share that blocks, and its obstacle. There is no obstacle if the share has no edge.
type Objection<'a> = (usize, Option<Obstacle<'a>>);

/// What is done with each choice, or each outcome, as it is found.
type Then<'t, 'a, T> = &'t mut dyn FnMut(&mut Search<'a>, T) -> Result<(), String>;

/// The search for one event's outcomes.
struct Search<'a> {
    attempt: &'a Attempt<'a>,
    outcomes: Outcomes,
    /// The outcomes again, once there are too many to look through.
    seen: HashSet<Outcome>,
    tried: u32,
    /// The objection of the last share, in their order, that has had one.
    furthest: Option<Objection<'a>>,
    /// For each outcome, what makes it illegal. It is kept only for an explanation.
    objections: Option<Vec<Option<Objection<'a>>>>,
}

impl<'a> Search<'a> {
    #[inline]
    fn run(attempt: &'a Attempt, objections: Option<Vec<Option<Objection<'a>>>>) -> Result<Self, String> {
        let mut search =
            Self { attempt, outcomes: Outcomes::default(), seen: HashSet::new(), tried: 0, furthest: None, objections };
        let nothing = attempt.nothing_chosen();
        let plants = attempt.shares.partition_point(|share| !share.is_spec);
        search.choose(0..plants, &nothing, &mut |search, chosen| search.follow(plants, chosen))?;
        Ok(search)
    }

    /// Lets the specifications, which begin at the share `first`, follow what the plants have `chosen`.
    fn follow(&mut self, first: usize, chosen: Choice<'a>) -> Result<(), String> {
        let specs = first..self.attempt.shares.len();
        if specs.is_empty() {
            return self.fill_in(chosen, &mut Self::add);
        }
        self.furthest.take_if(|(index, _)| *index >= first);
        let open = self.open_variables(&chosen);
        // The states that the specifications allow, each with the mask of what an edge has assigned in it.
        let (mut allowed, mut is_all_allowed) = (Vec::new(), false);
        self.choose(specs, &chosen, &mut |search, whole| {
            let assigned = whole.assigned.clone();
            search.fill_in(whole, &mut |search, outcome| {
                is_all_allowed |= open.iter().all(|cell| assigned.get(cell.field) != 0);
                if !is_all_allowed {
                    allowed.push((outcome.next.clone(), assigned.clone()));
                }
                search.add(outcome)
            })
        })?;
        if is_all_allowed {
            return Ok(());
        }
        self.fill_in(chosen, &mut |search, outcome| {
            let agrees = |(next, assigned): &(Tuple, Tuple)| {
                open.iter()
                    .all(|cell| assigned.get(cell.field) != 0 || next.get(cell.field) == outcome.next.get(cell.field))
            };
            if allowed.iter().any(agrees) {
                return Ok(());
            }
            search.add_with(Outcome { is_legal: false, ..outcome }, search.furthest)
        })
    }

    fn add(&mut self, outcome: Outcome) -> Result<(), String> {
        self.add_with(outcome, None)
    }

    #[inline]
    fn add_with(&mut self, outcome: Outcome, objection: Option<Objection<'a>>) -> Result<(), String> {
        let Some(outcome) = self.attempt.under_the_conditions(outcome)? else { return Ok(()) };
        let Outcomes { first, others } = &mut self.outcomes;
        match first {
            None => *first = Some(outcome),
            Some(known) if *known == outcome || others.iter().take(FEW).any(|other| *other == outcome) => return Ok(()),
            Some(_) if others.len() >= FEW && !self.seen.insert(outcome.clone()) => return Ok(()),
            Some(_) if others.len() + 1 == MAX_OUTCOMES => {
                return Err(format!("there are too many outcomes: the limit is {}", grouped(MAX_OUTCOMES)));
            }
            Some(_) => others.push(outcome),
        }
        self.objections.iter_mut().for_each(|objections| objections.push(objection));
        Ok(())
    }

    #[inline]
    fn blame(&mut self, share: usize, obstacle: Option<Obstacle<'a>>) {
        if self.furthest.is_none_or(|(other, _)| share > other) {
            self.furthest = Some((share, obstacle));
        }
    }

    #[inline]
    fn count_a_try(&mut self) -> Result<(), String> {
        pause_point();
        self.tried += 1;
        if self.tried > MAX_TRIED {
            return Err(format!("there are too many possible outcomes to try: the limit is {}", grouped(MAX_TRIED)));
        }
        Ok(())
    }

    /// Calls `then` with each way in which `shares` can add an edge each to what is chosen `so_far`.
    fn choose(
        &mut self,
        mut shares: Range<usize>,
        so_far: &Choice<'a>,
        then: Then<'_, 'a, Choice<'a>>,
    ) -> Result<(), String> {
        let Some(index) = shares.next() else { return then(self, so_far.clone()) };
        let (share, mut has_an_edge) = (&self.attempt.shares[index], false);
        for edge in share.edges_from(self.attempt.state) {
            has_an_edge = true;
            self.count_a_try()?;
            let mut taken = so_far.clone();
            match self.attempt.take(index, edge, &mut taken) {
                Ok(Some(obstacle)) => self.blame(index, Some(obstacle)),
                Ok(None) if shares.is_empty() => then(self, taken)?,
                Ok(None) => self.choose(shares.clone(), &taken, then)?,
                Err(flaw) => {
                    if let Some(outcome) = self.attempt.despite(share.meets(&flaw))? {
                        self.add(outcome)?;
                    }
                }
            }
        }
        if !has_an_edge {
            self.blame(index, None);
        }
        Ok(())
    }

    /// The variables that the waiting guards of `choice` prime, and that no edge has assigned.
    fn open_variables(&self, choice: &Choice) -> Vec<&'a Cell> {
        let mut slots = Vec::from_iter(choice.waiting.iter().flat_map(|(_, guard)| &guard.primed).copied());
        slots.sort_unstable();
        slots.dedup();
        let cells = slots.into_iter().map(|slot| &self.attempt.store.cells[slot]);
        cells.filter(|cell| choice.assigned.get(cell.field) == 0).collect()
    }

    /// Calls `then` with the outcome of `choice` for each value of its open variables that its waiting guards allow.
    #[inline]
    fn fill_in(&mut self, choice: Choice<'a>, then: Then<'_, 'a, Outcome>) -> Result<(), String> {
        if choice.waiting.is_empty() {
            return then(self, choice.outcome);
        }
        let (open, Choice { mut outcome, waiting, .. }) = (self.open_variables(&choice), choice);
        open.iter().for_each(|cell| outcome.next.set(cell.field, 0));
        loop {
            self.count_a_try()?;
            match self.attempt.first_false(&waiting, &outcome.next)? {
                Some((index, guard)) => self.blame(index, Some(Obstacle::Guard(guard))),
                None => then(self, outcome.clone())?,
            }
            // The values are counted up like the digits of a number.
            let can_rise = |cell: &&Cell| cell.low + i64::from(outcome.next.get(cell.field)) < cell.high;
            let Some(rising) = open.iter().rposition(can_rise) else { return Ok(()) };
            let field = open[rising].field;
            outcome.next.set(field, outcome.next.get(field) + 1);
            open[rising + 1..].iter().for_each(|cell| outcome.next.set(cell.field, 0));
        }
    }
}
