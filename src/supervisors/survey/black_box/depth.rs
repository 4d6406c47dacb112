//! The least D at which futures tell apart all states that can be told apart.

use indexmap::IndexSet;

use crate::base::sorting::sort_by_key;
use crate::base::{Event, Limits, Plant, SearchError, Unit, plant};

/// Refines the partition of the reachable states by one level at a time, as Moore's algorithm does, until it stays as
/// it is. Returns the number of levels, and how many classes of legal states there then are.
pub fn least<P: Plant>(plant: &P, budget: u64, limits: &Limits) -> Result<(u32, usize), SearchError> {
    let mut meter = limits.meter(budget, Unit::States);
    // An illegal state has no number, since they are all alike.
    let mut states =
        IndexSet::<P::State>::from_iter(plant.initial_states().into_iter().filter(|start| plant.is_legal(start)));
    let mut edges: Vec<Vec<(Event, Option<usize>)>> = Vec::new();
    while let Some(state) = states.get_index(edges.len()) {
        meter.examine()?;
        let mut steps = plant::steps(plant, state);
        sort_by_key(&mut steps, |&(event, _)| event);
        let numbered = |(event, target)| (event, plant.is_legal(&target).then(|| states.insert_full(target).0));
        edges.push(steps.into_iter().map(numbered).collect());
    }
    plant.check()?;
    let mut classes = Vec::from_iter(states.iter().map(|state| usize::from(plant.is_marked(state))));
    let mut count = IndexSet::<usize>::from_iter(classes.iter().copied()).len();
    for levels in 0.. {
        let (mut finer, mut signatures) = (Vec::new(), IndexSet::new());
        for (&class, edges) in classes.iter().zip(&edges) {
            limits.monitor.check()?;
            let targets =
                Vec::from_iter(edges.iter().map(|&(event, target)| (event, target.map(|state| classes[state]))));
            finer.push(signatures.insert_full((class, targets)).0);
        }
        if signatures.len() == count {
            return Ok((levels, count));
        }
        (classes, count) = (finer, signatures.len());
    }
    unreachable!("a partition can be refined only as often as it has states")
}
