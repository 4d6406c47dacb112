//! Runs and cycles of uncontrollable events in one automaton.

use super::automaton::Automaton;
use crate::base::reach;

/// The longest run of uncontrollable events among the reachable states of `automaton`. `None` if there is a cycle of
/// them.
pub fn longest_run(automaton: &Automaton, is_forced: impl Fn(&str) -> bool) -> Option<u32> {
    let mut onward = vec![Vec::new(); automaton.states.len()];
    for transition in &automaton.transitions {
        onward[transition.source as usize]
            .push((is_forced(automaton.event_name(transition.event)), transition.target as usize));
    }
    let initial = (0..onward.len()).filter(|&state| automaton.states[state].initial);
    let is_reached = reach::reachable(onward.len(), initial, |state| onward[state].iter().map(|&(_, target)| target));
    let reached = || (0..onward.len()).filter(|&state| is_reached[state]);

    // States are taken in topological order: one is ready once no uncontrollable transition into it is awaited.
    let mut awaited = vec![0; onward.len()];
    for &(is_forced, target) in reached().flat_map(|state| &onward[state]) {
        awaited[target] += u32::from(is_forced);
    }
    let mut ready = Vec::from_iter(reached().filter(|&state| awaited[state] == 0));
    let mut longest = vec![0; onward.len()];
    while let Some(state) = ready.pop() {
        for &(_, target) in onward[state].iter().filter(|&&(is_forced, _)| is_forced) {
            longest[target] = longest[target].max(longest[state] + 1);
            awaited[target] -= 1;
            if awaited[target] == 0 {
                ready.push(target);
            }
        }
    }
    awaited.iter().all(|&left| left == 0).then(|| longest.into_iter().max().unwrap_or(0))
}
