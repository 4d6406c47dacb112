//! Plants made of finite automata, composed on the fly.

pub mod model;
pub mod product;
pub mod reductions;

pub use model::automaton::{Automaton, Role};
pub use product::component::{MAX_COMPONENTS, ModelError};
pub use product::modular::Modular;
pub use product::tuple::Tuple;
