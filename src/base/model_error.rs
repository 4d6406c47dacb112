//! A mistake in a model that shows only in a state that a search reaches, such as a division by zero.

use std::sync::{Arc, OnceLock};

use super::alphabet::Event;
use super::budgets;
use super::limits::SearchError;
use super::once::get_or_compute;
use super::plant::Plant;
use super::reach::BreadthFirst;

/// Keeps the first model error that any search meets, and is shared by the plant's clones. No answer about the plant
/// can be trusted after one.
#[derive(Debug)]
pub struct FirstModelError<S>(Arc<Kept<S>>);

#[derive(Debug)]
struct Kept<S> {
    found: OnceLock<(S, String)>,
    in_words: OnceLock<String>,
}

impl<S> Default for FirstModelError<S> {
    fn default() -> Self {
        Self(Arc::new(Kept { found: OnceLock::new(), in_words: OnceLock::new() }))
    }
}

impl<S> Clone for FirstModelError<S> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<S: Clone + Eq + std::hash::Hash> FirstModelError<S> {
    #[cold]
    pub fn note(&self, state: &S, cause: String) {
        _ = self.0.found.set((state.clone(), cause));
    }

    #[inline]
    pub fn check(&self, plant: &impl Plant<State = S>) -> Result<(), SearchError> {
        let Some((state, cause)) = self.0.found.get() else { return Ok(()) };
        let in_words = || match shortest_trace(plant, state).as_deref() {
            Some([]) => format!("at the start, {cause}"),
            Some(trace) => format!("after the trace `{}`, {cause}", plant.alphabet().names(trace).join(" ")),
            None => format!("in a state that is reached, {cause}"),
        };
        Err(SearchError::BadModel(get_or_compute(&self.0.in_words, in_words).clone()))
    }
}

fn shortest_trace<P: Plant>(plant: &P, goal: &P::State) -> Option<Vec<Event>> {
    let mut search = BreadthFirst::from([plant.start()]);
    for _ in 0..budgets::TRACE_TO_MODEL_ERROR {
        let state = search.next()?;
        if state == *goal {
            return Some(search.way_here().1);
        }
        if plant.is_legal(&state) {
            plant.successors(&state, |event, target| search.add(event, target));
        }
    }
    None
}
