//! Uncontrollable events that have no component or variable in common, directly or through others, can happen in any order.
//!
//! While any can happen, moves don't count towards a node's cost. So a cluster runs by itself, and the cost depends only
//! on which clusters can break a rule, and on where and after how many events they all come to a stop. One order of
//! the clusters shows that as well as all of them.

use hashbrown::HashMap;

use crate::base::Event;

use crate::plants::automata::product::tuple::Tuple;

/// The most states to search ahead in one cluster. A cluster with more is taken to be able to break a rule.
const MAX_STATES: usize = 16;

/// What ties one uncontrollable event to others.
#[derive(Clone, Default)]
pub(crate) struct Ties {
    /// The numbers of the components, or the slots, that it has a part in.
    pub links: Vec<usize>,
    /// Whether anything could make it illegal.
    pub can_be_illegal: bool,
}

/// Calls its last argument with each target of an event in a state, or with `None` for one that is illegal.
pub(crate) trait Step: Fn(&Tuple, Event, &mut dyn FnMut(Option<Tuple>)) {}

impl<F: Fn(&Tuple, Event, &mut dyn FnMut(Option<Tuple>))> Step for F {}

/// The uncontrollable events in clusters. Two are in one cluster if their ties link them.
#[derive(Clone, Debug, Default)]
pub(crate) struct IndependentEvents {
    /// Each event's cluster. It is `None` for a move.
    numbers: Vec<Option<usize>>,
    /// Each cluster's events, and whether any of its components could object to one.
    members: Vec<(Vec<Event>, bool)>,
}

impl IndependentEvents {
    /// Finds the clusters. `ties` has an entry for each event, which is `None` for a move or for an event that nothing has.
    pub fn of(ties: &[Option<Ties>]) -> Self {
        let events =
            || ties.iter().enumerate().filter_map(|(index, ties)| Some((Event::from_index(index), ties.as_ref()?)));
        let mut events_of = HashMap::<usize, Vec<_>>::new();
        for (event, ties) in events() {
            ties.links.iter().for_each(|&link| events_of.entry(link).or_default().push((event, ties)));
        }
        let mut clusters = Self { numbers: vec![None; ties.len()], members: Vec::new() };
        for first in events() {
            let (mut open, mut members, mut can_object) = (vec![first], Vec::new(), false);
            while let Some((event, ties)) = open.pop() {
                if clusters.numbers[event.index()].is_none() {
                    clusters.numbers[event.index()] = Some(clusters.members.len());
                    members.push(event);
                    can_object |= ties.can_be_illegal;
                    open.extend(ties.links.iter().filter_map(|link| events_of.remove(link)).flatten());
                }
            }
            if !members.is_empty() {
                clusters.members.push((members, can_object));
            }
        }
        clusters
    }

    pub fn are_several(&self) -> bool {
        self.members.len() > 1
    }

    /// Keeps only the `steps` of the clusters that might break a rule or, if none might, those of the first cluster. If
    /// no step is uncontrollable, all are kept.
    pub fn thin_out(&self, state: &Tuple, steps: &mut Vec<(Event, Tuple)>, step: &impl Step) {
        let number = |(event, _): &(Event, Tuple)| self.numbers[event.index()];
        let mut active = Vec::from_iter(steps.iter().filter_map(number));
        active.sort_unstable();
        active.dedup();
        let Some(&first) = active.first() else { return };
        if active.len() > 1 {
            active.retain(|&cluster| self.might_break_a_rule(state, cluster, step));
        }
        steps.retain(|step| {
            number(step).is_some_and(|own| if active.is_empty() { own == first } else { active.contains(&own) })
        });
    }

    fn might_break_a_rule(&self, state: &Tuple, cluster: usize, step: &impl Step) -> bool {
        let (events, true) = &self.members[cluster] else { return false };
        let (mut ahead, mut next, mut might) = (vec![state.clone()], 0, false);
        while let Some(state) = ahead.get(next).filter(|_| !might).cloned() {
            for &event in events {
                step(&state, event, &mut |target| match target.filter(|_| ahead.len() <= MAX_STATES) {
                    Some(target) if ahead.contains(&target) => {}
                    Some(target) => ahead.push(target),
                    None => might = true,
                });
            }
            next += 1;
        }
        might
    }
}
