//! Uncontrollable events that have no component in common, directly or through others, can happen in any order.
//!
//! While any can happen, moves don't count towards a node's cost. So a cluster runs by itself, and the cost depends only
//! on which clusters can break a rule, and on where and after how many events they all come to a stop. One order of
//! the clusters shows that as well as all of them.

use crate::base::Event;
use crate::plants::automata::product::part::Part;
use crate::plants::automata::product::tuple::Tuple;

/// The most states to search ahead in one cluster. A cluster with more is taken to be able to break a rule.
const MAX_STATES: usize = 16;

/// The uncontrollable events in clusters. Two are in one cluster if components link them.
#[derive(Clone, Debug, Default)]
pub(crate) struct IndependentEvents {
    /// Each event's cluster. It is `None` for a move.
    numbers: Vec<Option<usize>>,
    /// Each cluster's events, and whether any of its components could object to one.
    members: Vec<(Vec<Event>, bool)>,
}

impl IndependentEvents {
    /// Finds the clusters. `parts` lists the components of each event.
    pub fn of(uncontrollable: &[Event], parts: &[Vec<Part>], components: usize) -> Self {
        let events = || uncontrollable.iter().copied();
        let mut events_of = vec![Vec::new(); components];
        events().for_each(|event| parts[event.index()].iter().for_each(|part| events_of[part.component].push(event)));
        let mut clusters = Self { numbers: vec![None; parts.len()], members: Vec::new() };
        for first in events().filter(|event| !parts[event.index()].is_empty()) {
            let (mut open, mut members) = (vec![first], Vec::new());
            while let Some(event) = open.pop() {
                if clusters.numbers[event.index()].is_none() {
                    clusters.numbers[event.index()] = Some(clusters.members.len());
                    members.push(event);
                    parts[event.index()].iter().for_each(|part| open.append(&mut events_of[part.component]));
                }
            }
            let can_object =
                members.iter().flat_map(|event| &parts[event.index()]).any(|part| part.is_spec || part.has_forbidden);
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
    /// no step is uncontrollable, all are kept. `step` returns `None` for an event that is not active, and `Some(None)`
    /// for one that is illegal.
    pub fn thin_out(
        &self,
        state: &Tuple,
        steps: &mut Vec<(Event, Tuple)>,
        step: &impl Fn(&Tuple, Event) -> Option<Option<Tuple>>,
    ) {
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

    fn might_break_a_rule(
        &self,
        state: &Tuple,
        cluster: usize,
        step: &impl Fn(&Tuple, Event) -> Option<Option<Tuple>>,
    ) -> bool {
        let (events, true) = &self.members[cluster] else { return false };
        let (mut ahead, mut next) = (vec![state.clone()], 0);
        while let Some(state) = ahead.get(next).cloned() {
            for target in events.iter().filter_map(|&event| step(&state, event)) {
                let Some(target) = target.filter(|_| ahead.len() <= MAX_STATES) else { return true };
                if !ahead.contains(&target) {
                    ahead.push(target);
                }
            }
            next += 1;
        }
        false
    }
}
