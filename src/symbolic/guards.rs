//! The offline supervisor as one condition for each controllable event.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::coding::{Domain, Moment};
use super::cover::{Cover, Cube, Literal, Search, Test};
use super::kernel::{Outcome, Set};
use super::source::{Sort, Source, Subject};
use super::synthesis::Solution;
use crate::base::Event;
use crate::plants::expression::{Builder, Expression, Operator, Slot};
use crate::plants::world::State;

/// How deep a guard's brackets go. The parser allows more.
const MOST_FACTORS: usize = 12;

/// What has had its say before a guard is asked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Basis {
    PlantsAndRequirements,
    /// The guards must then keep the requirements too.
    Plants,
}

pub struct Guards {
    /// Each controllable event that some component has, in the order of the alphabet.
    pub by_event: Vec<(Event, Expression)>,
    /// Which initial states the supervisor accepts.
    pub initial: Expression,
    covers: Vec<Cover>,
    source: Arc<dyn Source>,
    domains: Vec<Domain>,
}

impl Guards {
    /// The guard of `event`, if it is false in a legal `state`.
    pub fn false_in(&self, state: &State, event: Event) -> Option<&Expression> {
        let index = self.by_event.iter().position(|&(own, _)| own == event)?;
        // A place of a net may hold more tokens than any marking that was solved for.
        let code_of = |slot| self.source.code(state, slot).min(self.domains[slot].last);
        let is_known = (0..self.domains.len()).all(|slot| code_of(slot) == self.source.code(state, slot));
        (is_known && !self.covers[index].holds(&code_of)).then_some(&self.by_event[index].1)
    }

    /// For each place of a net, a number of tokens that no legal marking exceeds.
    pub fn bounds(&self) -> impl Iterator<Item = u32> {
        self.domains.iter().map(|domain| domain.last)
    }
}

impl Solution {
    pub fn guards(&self, basis: Basis) -> Outcome<Guards> {
        let (system, diagrams, coding) = (&self.system, self.system.diagrams(), &self.system.space.coding);
        let subjects = Vec::from_iter((0..coding.domains.len()).map(|slot| system.source.subject(slot)));
        let is_ordered =
            &Vec::from_iter(subjects.iter().map(|own| matches!(own, Some(Subject { sort: Sort::Number, .. }))));
        let cover = |changed: &Set, holding, failing| {
            // What lies near the variables that an event changes is the likeliest to be what people would name.
            let changed = diagrams.first(changed).unwrap_or_default();
            let mut by_distance = Vec::from_iter((0..subjects.len()).filter_map(|slot| {
                let level = coding.levels(slot, Moment::Now).next()?;
                let distance = changed.iter().map(|own| own.abs_diff(level)).min().unwrap_or(0);
                Some((if subjects[slot].is_some() { distance } else { u32::MAX } as usize, slot))
            }));
            by_distance.sort_unstable();
            let slots = by_distance.into_iter().rev().map(|(_, slot)| slot).collect();
            Search { space: &system.space, slots, is_ordered }.cover(holding, failing)
        };
        let region = diagrams.and(&self.supervised()?, &system.idle)?;
        let (mut events, mut covers) = (Vec::new(), Vec::new());
        for event in system.events.iter().filter(|event| event.is_controllable) {
            let risky = system.risking(event, &self.kept, &region)?;
            let failing = match basis {
                Basis::Plants => risky.clone(),
                Basis::PlantsAndRequirements => diagrams
                    .or(&system.leading(event, &system.legal, &risky)?, &diagrams.and(&event.choosing, &risky)?)?,
            };
            let staying = if failing.is_empty() { Set::none() } else { system.leading(event, &self.kept, &region)? };
            covers.push(cover(&event.allowed.written, diagrams.minus(&staying, &risky)?, failing)?);
            events.push(event.event);
        }
        let asked =
            if basis == Basis::Plants { system.starts.clone() } else { diagrams.and(&system.starts, &system.legal)? };
        let initial = match diagrams.and(&asked, &self.kept)? {
            safe if safe.is_empty() => Cover { cubes: Vec::new(), is_negated: false },
            safe => cover(&Set::all(), safe, diagrams.minus(&asked, &self.kept)?)?,
        };
        let written = |cover: &Cover| {
            Writer { subjects: &subjects, domains: &coding.domains, is_negated: cover.is_negated }
                .factored(cover.cubes.clone(), 0)
                .build()
        };
        Ok(Guards {
            by_event: events.into_iter().zip(covers.iter().map(written)).collect(),
            initial: written(&initial),
            covers,
            source: system.source.clone(),
            domains: coding.domains.clone(),
        })
    }
}

/// Writes a cover. The negation of one is written with each literal negated, and with `&` and `|` exchanged.
struct Writer<'a> {
    subjects: &'a [Option<Subject>],
    domains: &'a [Domain],
    is_negated: bool,
}

impl Writer<'_> {
    fn all(&self, parts: Vec<Builder>) -> Builder {
        if self.is_negated { Builder::any(parts) } else { Builder::all(parts) }
    }

    fn any(&self, parts: Vec<Builder>) -> Builder {
        if self.is_negated { Builder::all(parts) } else { Builder::any(parts) }
    }

    /// A literal that several cubes share is written once.
    fn factored(&self, mut cubes: Vec<Cube>, depth: usize) -> Builder {
        let mut terms = Vec::new();
        while depth < MOST_FACTORS
            && let Some(shared) = most_shared(&cubes)
        {
            let mut sharing = Vec::from_iter(cubes.extract_if(.., |cube| cube.contains(&shared)));
            sharing.iter_mut().for_each(|cube| cube.retain(|literal| *literal != shared));
            terms.push(self.all(vec![self.literal(&shared), self.factored(sharing, depth + 1)]));
        }
        terms.extend(
            cubes.iter().map(|cube| self.all(cube.iter().rev().map(|literal| self.literal(literal)).collect())),
        );
        self.any(terms)
    }

    fn literal(&self, (slot, test): &Literal) -> Builder {
        let last = self.domains[*slot].last;
        let compared =
            |operators: [Operator; 2], code| self.comparison(*slot, operators[usize::from(self.is_negated)], code);
        let is = |&code: &u32| compared([Operator::Equal, Operator::Unequal], code);
        match test {
            Test::Among(codes) => self.any(codes.iter().map(is).collect()),
            Test::Outside(codes) => {
                self.all(codes.iter().map(|&code| compared([Operator::Unequal, Operator::Equal], code)).collect())
            }
            Test::Between(low, high) if low == high && (*low == 0 || *high < last) => is(low),
            Test::Between(low, high) => {
                let from = (*low > 0).then(|| compared([Operator::AtLeast, Operator::Less], *low));
                self.all(
                    from.into_iter()
                        .chain((*high < last).then(|| compared([Operator::AtMost, Operator::Greater], *high)))
                        .collect(),
                )
            }
        }
    }

    fn comparison(&self, slot: Slot, operator: Operator, code: u32) -> Builder {
        let Some(Subject { name, sort }) = &self.subjects[slot] else { return Builder::truth(true) };
        let (subject, value) = (Builder::name(name), |name: &String| match name.parse::<u32>() {
            Ok(number) if number.to_string() == *name => Builder::number(number.into()),
            _ => Builder::name(name),
        });
        match sort {
            Sort::Truth if (operator == Operator::Equal) == (code == 1) => subject,
            Sort::Truth => subject.negated(),
            Sort::Number => subject.with(operator, Builder::number(self.domains[slot].low + i64::from(code))),
            Sort::Named(names) if names.len() == 2 && operator == Operator::Unequal => {
                subject.with(Operator::Equal, value(&names[1 - code as usize]))
            }
            Sort::Named(names) => subject.with(operator, value(&names[code as usize])),
        }
    }
}

/// The literal that is in the most cubes, if any is in two.
fn most_shared(cubes: &[Cube]) -> Option<Literal> {
    let mut counts = BTreeMap::<&Literal, usize>::new();
    cubes.iter().flatten().for_each(|literal| *counts.entry(literal).or_default() += 1);
    counts
        .into_iter()
        .max_by_key(|&(_, count)| count)
        .filter(|&(_, count)| count > 1)
        .map(|(literal, _)| literal.clone())
}
