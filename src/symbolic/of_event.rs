//! One event of a product of automata as a relation. It has the outcomes that `product/outcomes.rs` lists one by one.

use std::collections::{BTreeMap, BTreeSet};

use super::coding::Moment;
use super::formulas::Translator;
use super::kernel::{Outcome, Relation, Set};
use crate::base::Event;
use crate::plants::automata::Modular;
use crate::plants::automata::model::condition::ConditionKind;
use crate::plants::automata::product::conditions::Check;
use crate::plants::automata::product::modular::Component;
use crate::plants::expression::{Assignment, Formula, Slot};

type Slots = BTreeSet<Slot>;

struct Edge<'a> {
    source: u32,
    target: u32,
    guard: Option<&'a Formula>,
    assignments: &'a [Assignment],
}

impl Edge<'_> {
    fn primed(&self) -> impl Iterator<Item = Slot> {
        self.guard.iter().flat_map(|guard| &guard.primed).copied()
    }

    fn assigned(&self) -> impl Iterator<Item = Slot> {
        self.assignments.iter().map(|assignment| assignment.slot)
    }
}

/// One component's edges for the event.
struct Share<'a> {
    slot: Slot,
    component: &'a Component,
    is_spec: bool,
    edges: Vec<Edge<'a>>,
    /// The variables that it may change, with its own state unless every edge is a loop.
    writes: Slots,
}

/// How a choice of edges treats the variables that several components may write. Choices that agree in this are merged.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Treatment {
    assigned: Slots,
    primed: Slots,
    /// The plants' edges that prime such a variable. A specification must be able to follow each of them.
    edges: BTreeSet<(Slot, usize)>,
}

type Choices = BTreeMap<Treatment, Set>;

pub struct Outcomes {
    pub allowed: Relation,
    pub writes: Vec<Slot>,
    /// The states with an outcome that breaks a rule.
    pub breaking: Set,
    pub flawed: Set,
}

pub struct EventParts<'a> {
    shares: Vec<Share<'a>>,
    writes: Slots,
    /// The variables that several components may write.
    contested: Slots,
    before: Vec<&'a Check>,
    /// The plant's conditions on states that the event may make false.
    after: Vec<&'a Formula>,
}

impl<'a> EventParts<'a> {
    pub fn of(plant: &'a Modular, event: Event) -> Self {
        let extension = plant.extension.as_ref();
        let first_component = extension.map_or(0, |extension| extension.store.variables().len());
        let (mut shares, mut writes, mut contested) = (Vec::new(), Slots::new(), Slots::new());
        for (index, part) in plant.parts[event.index()].iter().enumerate() {
            let edges = match extension.and_then(|extension| extension.shares(event).get(index)) {
                Some(share) => Vec::from_iter(share.edges.iter().map(|edge| Edge {
                    source: edge.source,
                    target: edge.target,
                    guard: edge.guard.as_ref(),
                    assignments: &edge.assignments,
                })),
                None => Vec::from_iter(part.column.edges().into_iter().map(|(source, target)| Edge {
                    source,
                    target,
                    guard: None,
                    assignments: &[],
                })),
            };
            let slot = first_component + part.component;
            let of_edge = |edge: &Edge| {
                Vec::from_iter(edge.assigned().chain(edge.primed()).chain((edge.source != edge.target).then_some(slot)))
            };
            let own = Slots::from_iter(edges.iter().flat_map(of_edge));
            contested.extend(own.iter().filter(|&&slot| !writes.insert(slot)));
            shares.push(Share {
                slot,
                component: &plant.components[part.component],
                is_spec: part.is_spec,
                edges,
                writes: own,
            });
        }
        let conditions = extension.map(|extension| &extension.conditions);
        let before = conditions.iter().flat_map(|all| all.before(event)).map(|check| &**check).collect();
        let on_states = conditions.iter().flat_map(|all| &all.of_the_plant).map(|check| &check.formula);
        let after = on_states.filter(|formula| formula.reads.iter().any(|slot| writes.contains(slot))).collect();
        Self { shares, writes, contested, before, after }
    }

    /// The variables that it reads or writes.
    pub fn slots(&self) -> Vec<Slot> {
        let edges = self.shares.iter().flat_map(|share| &share.edges);
        let of_edges =
            edges.flat_map(|edge| edge.guard.into_iter().chain(edge.assignments.iter().map(|each| &each.value)));
        let formulas = of_edges.chain(self.before.iter().map(|check| &check.formula)).chain(self.after.iter().copied());
        // A component that allows the event everywhere, and stays where it is, has no say in it.
        let has_a_say = |share: &&Share| {
            share.edges.len() != share.component.marked.len()
                || share.edges.iter().any(|edge| edge.guard.is_some() || !edge.assignments.is_empty())
        };
        let own = self.shares.iter().filter(has_a_say).map(|share| share.slot).chain(self.writes.iter().copied());
        Slots::from_iter(formulas.flat_map(|formula| &formula.reads).copied().chain(own)).into_iter().collect()
    }

    pub fn translate(&self, translator: &mut Translator) -> Outcome<Outcomes> {
        let (space, diagrams) = (translator.space, &translator.space.diagrams);
        let written = space.next_levels(&mut self.writes.iter().copied())?;
        let (mut plants, mut specs) = (Vec::new(), Vec::new());
        let (mut flawed, mut unstopped) = (Set::none(), Vec::new());
        for share in &self.shares {
            let choices = self.choices_of(share, translator)?;
            let flaws = translator.take_flaws();
            if !share.is_spec {
                unstopped.push(Vec::from_iter(choices.values().cloned().chain([flaws.clone()])));
            }
            flawed = diagrams.or(&flawed, &flaws)?;
            (if share.is_spec { &mut specs } else { &mut plants }).push(choices);
        }
        let (followed, refused) =
            self.follow(&together(plants, translator)?, &together(specs, translator)?, translator)?;
        let either = diagrams.or(&followed, &refused)?;

        let mut meets = |kind: ConditionKind, reached: &Set| {
            translator.all(
                &mut self.before.iter().filter(|check| check.stated.kind == kind).map(|check| &check.formula),
                reached,
            )
        };
        let in_range = meets(ConditionKind::Range, &Set::all())?;
        let is_possible = diagrams.and(&in_range, &meets(ConditionKind::Plant, &in_range)?)?;
        let is_required = meets(ConditionKind::Requirement, &is_possible)?;
        translator.read_later = self.writes.iter().copied().collect();
        let leads_somewhere = translator.all(&mut self.after.iter().copied(), &diagrams.and(&either, &is_possible)?);
        translator.read_later.clear();
        let happening = diagrams.intersection(vec![either.clone(), is_possible.clone(), leads_somewhere?])?;

        let mut permitted = vec![followed, is_required];
        for share in &self.shares {
            let moment = if share.writes.contains(&share.slot) { Moment::Next } else { Moment::Now };
            let mut forbidden =
                share.edges.iter().map(|edge| edge.target).filter(|&state| share.component.forbids(state));
            permitted.push(diagrams.not(&space.among(share.slot, moment, &mut forbidden)?)?);
        }
        let permitted = diagrams.intersection(permitted)?;
        let objected = diagrams.and(&happening, &diagrams.or(&refused, &diagrams.not(&permitted)?)?)?;
        let breaking = diagrams.exists(&diagrams.or(&objected, &diagrams.minus(&either, &in_range)?)?, &written)?;

        flawed = diagrams.minus(&flawed, &diagrams.minus(&in_range, &is_possible)?)?;
        flawed = diagrams.exists(&diagrams.or(&flawed, &translator.take_flaws())?, &written)?;
        for ways in unstopped {
            if !flawed.is_empty() {
                flawed = diagrams.and(&flawed, &diagrams.exists(&diagrams.union(ways)?, &written)?)?;
            }
        }
        let allowed = Relation { pairs: diagrams.and(&happening, &permitted)?, written };
        Ok(Outcomes { allowed, writes: self.writes.iter().copied().collect(), breaking, flawed })
    }

    fn choices_of(&self, share: &Share, translator: &mut Translator) -> Outcome<Choices> {
        let (space, diagrams) = (translator.space, &translator.space.diagrams);
        let mut choices: BTreeMap<Treatment, Vec<Set>> = BTreeMap::new();
        for (index, edge) in share.edges.iter().enumerate() {
            let is_there = space.equals(share.slot, Moment::Now, edge.source)?;
            let mut parts = vec![is_there.clone()];
            parts.extend(edge.primed().map(|slot| space.in_range(slot, Moment::Next)).collect::<Outcome<Vec<_>>>()?);
            let mut is_acted_on = is_there;
            if let Some(guard) = edge.guard {
                let holds = translator.holds(guard, &diagrams.intersection(parts.clone())?)?;
                if guard.primed.is_empty() {
                    is_acted_on = diagrams.and(&is_acted_on, &holds)?;
                }
                parts.push(holds);
            }
            for assignment in edge.assignments {
                parts.push(translator.assigns(assignment, &is_acted_on)?);
            }
            if share.writes.contains(&share.slot) {
                parts.push(space.equals(share.slot, Moment::Next, edge.target)?);
            }
            let touched = Slots::from_iter(edge.assigned().chain(edge.primed()).chain([share.slot]));
            parts.push(space.unchanged(
                &mut share.writes.difference(&touched).copied().filter(|slot| !self.contested.contains(slot)),
            )?);

            let primed = Slots::from_iter(edge.primed().filter(|slot| self.contested.contains(slot)));
            let edges = (!share.is_spec && !primed.is_empty()).then_some((share.slot, index)).into_iter().collect();
            let assigned = edge.assigned().filter(|slot| self.contested.contains(slot)).collect();
            choices.entry(Treatment { assigned, primed, edges }).or_default().push(diagrams.intersection(parts)?);
        }
        choices.into_iter().map(|(treatment, sets)| Ok((treatment, diagrams.union(sets)?))).collect()
    }

    /// The outcomes in which the specifications follow the plants, and the plants' outcomes that they can't follow.
    fn follow(&self, plants: &Choices, specs: &Choices, translator: &Translator) -> Outcome<(Set, Set)> {
        let (space, diagrams) = (translator.space, &translator.space.diagrams);
        let of_specs = self.shares.iter().filter(|share| share.is_spec).flat_map(|share| &share.writes);
        let of_specs_alone = &Slots::from_iter(of_specs.copied()) - &self.contested;
        let (mut followed, mut refused) = (Set::none(), Set::none());
        for (chosen, pairs) in plants {
            let left_alone = &(&self.contested - &chosen.assigned) - &chosen.primed;
            let (left_to_specs, open) = (&left_alone | &of_specs_alone, &chosen.primed - &chosen.assigned);
            let mut unfollowed = pairs.clone();
            for (following, theirs) in specs {
                let (both, untouched) =
                    (diagrams.and(pairs, theirs)?, &(&left_alone - &following.assigned) - &following.primed);
                followed =
                    diagrams.or(&followed, &diagrams.and(&both, &space.unchanged(&mut untouched.into_iter())?)?)?;
                let settled_by_specs = space
                    .next_levels(&mut left_to_specs.iter().chain(open.intersection(&following.assigned)).copied())?;
                unfollowed = diagrams.minus(&unfollowed, &diagrams.exists(&both, &settled_by_specs)?)?;
            }
            refused = diagrams
                .or(&refused, &diagrams.and(&unfollowed, &space.unchanged(&mut left_to_specs.into_iter())?)?)?;
        }
        Ok((followed, refused))
    }
}

/// Every way in which each of the components takes one of its choices.
fn together(components: Vec<Choices>, translator: &Translator) -> Outcome<Choices> {
    let diagrams = &translator.space.diagrams;
    components.into_iter().try_fold(Choices::from([(Treatment::default(), Set::all())]), |so_far, own| {
        let mut joined = Choices::new();
        for ((first, one), (second, other)) in
            so_far.iter().flat_map(|first| own.iter().map(move |second| (first, second)))
        {
            let (assigned, primed) = (&first.assigned | &second.assigned, &first.primed | &second.primed);
            let both = diagrams.and(one, other)?;
            if !both.is_empty() {
                let earlier = joined
                    .entry(Treatment { assigned, primed, edges: &first.edges | &second.edges })
                    .or_insert_with(Set::none);
                *earlier = diagrams.or(earlier, &both)?;
            }
        }
        Ok(joined)
    })
}
