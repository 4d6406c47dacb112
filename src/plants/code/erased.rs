//! Any [`Plant`] and its states, behind trait objects. `Plant` itself can't be one, since it has generic methods.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::base::{Alphabet, Event, Goal, Plant, Revision, SearchError};

/// A state of any plant.
#[derive(Clone)]
pub struct CodeState(Arc<dyn DynState>);

trait DynState: Any + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn hash_into(&self, hasher: &mut dyn Hasher);
}

impl<S: Any + Eq + Hash + Send + Sync> DynState for S {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn hash_into(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }
}

impl CodeState {
    fn new(state: impl DynState) -> Self {
        Self(Arc::new(state))
    }

    pub fn as_any(&self) -> &dyn Any {
        &*self.0
    }

    fn own<S: Any>(&self) -> &S {
        self.as_any().downcast_ref().expect("a state is given only to its own plant")
    }
}

impl PartialEq for CodeState {
    fn eq(&self, other: &Self) -> bool {
        DynState::equals(&*self.0, other.as_any())
    }
}

impl Eq for CodeState {}

impl Hash for CodeState {
    // Hashing through a trait object would force the caller's hasher into memory, which slows the other kinds of state.
    #[inline]
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u64(self.fingerprint());
    }
}

impl CodeState {
    /// A hash that is the same each time the program runs.
    #[inline(never)]
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = std::hash::BuildHasher::build_hasher(&foldhash::quality::FixedState::default());
        DynState::hash_into(&*self.0, &mut hasher);
        hasher.finish()
    }
}

impl fmt::Debug for CodeState {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "state {:016x}", self.fingerprint())
    }
}

/// The methods of [`Plant`], on [`CodeState`]s.
pub trait DynPlant: Send + Sync {
    fn alphabet(&self) -> &Alphabet;
    fn start(&self) -> CodeState;
    fn successors(&self, state: &CodeState, visit: &mut dyn FnMut(Event, CodeState));
    fn is_legal(&self, state: &CodeState) -> bool;
    fn is_marked(&self, state: &CodeState) -> bool;
    fn describe_state(&self, state: &CodeState) -> Option<String>;
    fn revision(&self) -> Revision;
    fn goal(&self) -> Goal;
    fn parts(&self) -> usize;
    fn is_at_rest(&self, state: &CodeState, part: usize) -> bool;
    fn after_change(&self, state: &CodeState, event: Event) -> Option<CodeState>;
    fn deciding_successors(&self, state: &CodeState, visit: &mut dyn FnMut(Event, CodeState));
    fn keep_earliest(&self, state: &CodeState, uncontrollable: &mut Vec<Event>);
    fn representative(&self, state: &CodeState) -> CodeState;
    fn represented(&self, state: &CodeState) -> u64;
    fn is_doomed(&self, state: &CodeState) -> bool;
    fn distance_to_marked(&self, state: &CodeState) -> Option<u32>;
    fn distance_to_danger(&self, state: &CodeState) -> Option<u32>;
    fn running_cost(&self, state: &CodeState) -> f64;
    fn check(&self) -> Result<(), SearchError>;
    fn heap_bytes_per_state(&self) -> usize;
    fn heap_bytes(&self, state: &CodeState) -> usize;
}

struct Erased<P>(P);

/// The heap memory of a state itself, behind an `Arc` and its two counters.
fn boxed_bytes<S>() -> usize {
    size_of::<S>() + 2 * size_of::<usize>()
}

impl<P: Plant<State: Send + Sync + 'static> + Send + Sync> DynPlant for Erased<P> {
    fn alphabet(&self) -> &Alphabet {
        self.0.alphabet()
    }

    fn start(&self) -> CodeState {
        CodeState::new(self.0.start())
    }

    fn successors(&self, state: &CodeState, visit: &mut dyn FnMut(Event, CodeState)) {
        self.0.successors(state.own(), |event, target| visit(event, CodeState::new(target)));
    }

    fn is_legal(&self, state: &CodeState) -> bool {
        self.0.is_legal(state.own())
    }

    fn is_marked(&self, state: &CodeState) -> bool {
        self.0.is_marked(state.own())
    }

    fn describe_state(&self, state: &CodeState) -> Option<String> {
        self.0.describe_state(state.own())
    }

    fn revision(&self) -> Revision {
        self.0.revision()
    }

    fn goal(&self) -> Goal {
        self.0.goal()
    }

    fn parts(&self) -> usize {
        self.0.parts()
    }

    fn is_at_rest(&self, state: &CodeState, part: usize) -> bool {
        self.0.is_at_rest(state.own(), part)
    }

    fn after_change(&self, state: &CodeState, event: Event) -> Option<CodeState> {
        self.0.after_change(state.own(), event).map(CodeState::new)
    }

    fn deciding_successors(&self, state: &CodeState, visit: &mut dyn FnMut(Event, CodeState)) {
        self.0.deciding_successors(state.own(), |event, target| visit(event, CodeState::new(target)));
    }

    fn keep_earliest(&self, state: &CodeState, uncontrollable: &mut Vec<Event>) {
        self.0.keep_earliest(state.own(), uncontrollable);
    }

    fn representative(&self, state: &CodeState) -> CodeState {
        CodeState::new(self.0.representative(state.own()))
    }

    fn represented(&self, state: &CodeState) -> u64 {
        self.0.represented(state.own())
    }

    fn is_doomed(&self, state: &CodeState) -> bool {
        self.0.is_doomed(state.own())
    }

    fn distance_to_marked(&self, state: &CodeState) -> Option<u32> {
        self.0.distance_to_marked(state.own())
    }

    fn distance_to_danger(&self, state: &CodeState) -> Option<u32> {
        self.0.distance_to_danger(state.own())
    }

    fn running_cost(&self, state: &CodeState) -> f64 {
        self.0.running_cost(state.own())
    }

    fn check(&self) -> Result<(), SearchError> {
        self.0.check()
    }

    fn heap_bytes_per_state(&self) -> usize {
        self.0.heap_bytes_per_state() + boxed_bytes::<P::State>()
    }

    fn heap_bytes(&self, state: &CodeState) -> usize {
        self.0.heap_bytes(state.own()) + boxed_bytes::<P::State>()
    }
}

/// A plant of any type. Two are equal if they are the same object.
#[derive(Clone)]
pub struct SharedPlant(pub Arc<dyn DynPlant>);

impl SharedPlant {
    pub fn new(plant: impl Plant<State: Send + Sync + 'static> + Send + Sync + 'static) -> Self {
        Self(Arc::new(Erased(plant)))
    }
}

impl PartialEq for SharedPlant {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for SharedPlant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a plant given as code")
    }
}
