//! The subset construction.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexSet;

use super::automaton::{Automaton, StateFlags, Transition};
use crate::base::text::{excerpt, grouped};

const MAX_STATES: usize = 200_000;
/// The most states in all the subsets together.
const MAX_MEMBERS: usize = 20_000_000;

impl Automaton {
    pub(crate) fn is_nondeterministic(&self) -> bool {
        !self.silent.is_empty() || self.has_several_starts() || self.has_two_targets()
    }

    pub(crate) fn has_several_starts(&self) -> bool {
        self.states.values().filter(|state| state.initial).count() > 1
    }

    /// Whether some event leads from one state to two.
    pub(crate) fn has_two_targets(&self) -> bool {
        let mut seen = hashbrown::HashSet::new();
        !self.transitions.iter().all(|transition| seen.insert((transition.source, transition.event)))
    }

    /// A deterministic automaton with the same languages. A subset is marked, or forbidden, if any of its members is.
    pub(crate) fn determinised(&self) -> Result<Self, String> {
        let (mut onward, mut silent) = (vec![Vec::new(); self.states.len()], vec![Vec::new(); self.states.len()]);
        self.transitions.iter().for_each(|t| onward[t.source as usize].push((t.event, t.target)));
        self.silent.iter().for_each(|&(source, target)| silent[source as usize].push(target));
        let closed = |mut open: Vec<u32>| {
            let mut members = BTreeSet::new();
            while let Some(state) = open.pop() {
                if members.insert(state) {
                    open.extend(&silent[state as usize]);
                }
            }
            Vec::from_iter(members)
        };
        let initial = closed(
            (0..).zip(self.states.values()).filter(|(_, flags)| flags.initial).map(|(state, _)| state).collect(),
        );
        let mut result = Self { events: self.events.clone(), ..Self::new(&self.name, self.role) };
        let mut subsets = IndexSet::<_>::from_iter(Some(initial).filter(|set| !set.is_empty()));
        let mut members = 0;
        while let Some(subset) = subsets.get_index(result.states.len()).cloned() {
            members += subset.len();
            if subsets.len() > MAX_STATES || members > MAX_MEMBERS {
                return Err(format!(
                    "`{}` is too large to determinise: the limit is {} states",
                    excerpt(&self.name),
                    grouped(MAX_STATES)
                ));
            }
            let any = |has: fn(&StateFlags) -> bool| subset.iter().any(|&state| has(&self.states[state as usize]));
            let flags = StateFlags {
                initial: result.states.is_empty(),
                marked: any(|s| s.marked),
                forbidden: any(|s| s.forbidden),
                position: None,
            };
            let names = subset.iter().map(|&state| self.state_name(state)).collect::<Vec<_>>().join(",");
            let source = result.add_state(&if subset.len() == 1 { names } else { format!("{{{names}}}") }, flags);
            let mut targets: BTreeMap<u32, Vec<u32>> = BTreeMap::new();
            for &(event, target) in subset.iter().flat_map(|&state| &onward[state as usize]) {
                targets.entry(event).or_default().push(target);
            }
            for (event, targets) in targets {
                result.transitions.insert(Transition {
                    source,
                    event,
                    target: subsets.insert_full(closed(targets)).0 as u32,
                });
            }
        }
        Ok(result)
    }
}
