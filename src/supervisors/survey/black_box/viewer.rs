//! Makes the window that the learner is shown. The states stay here.

use hashbrown::HashMap;

use super::trees::{Root, Tree, Trees};
use crate::base::sorting::sort_by_key;
use crate::base::{Event, Meter, Plant, SearchError, plant};

pub struct Viewer<S> {
    /// The tree below each state that has been looked at, by its levels.
    seen: HashMap<(S, u16), Tree>,
    /// The events that no window shows, since nobody foresees them.
    faults: Vec<Event>,
}

impl<S: Clone + Eq + std::hash::Hash> Viewer<S> {
    pub fn hiding(faults: Vec<Event>) -> Self {
        Self { seen: HashMap::new(), faults }
    }

    /// Drops what only saves time, for when the plant has changed or there is much of it.
    pub fn forget(&mut self) {
        self.seen = HashMap::new();
    }

    pub fn len(&self) -> usize {
        self.seen.len()
    }

    pub fn window<P: Plant<State = S>>(
        &mut self,
        plant: &P,
        state: &S,
        levels: u16,
        trees: &mut Trees,
        meter: &mut Meter,
    ) -> Result<Tree, SearchError> {
        if !plant.is_legal(state) {
            return Ok(trees.add(Root::ILLEGAL, plant.alphabet()));
        }
        let key = (state.clone(), levels);
        if let Some(&tree) = self.seen.get(&key) {
            meter.work.reused += 1;
            return Ok(tree);
        }
        meter.examine()?;
        let mut children = Vec::new();
        for (event, target) in if levels > 0 { plant::steps(plant, state) } else { Vec::new() } {
            if !self.faults.contains(&event.without_outcome()) {
                children.push((event, self.window(plant, &target, levels - 1, trees, meter)?));
            }
        }
        sort_by_key(&mut children, |&(event, _)| event);
        let tree =
            trees.add(Root { is_legal: true, is_marked: plant.is_marked(state), levels, children }, plant.alphabet());
        self.seen.insert(key, tree);
        Ok(tree)
    }
}
