//! Plants made of any number of finite automata, composed on the fly.
//!
//! ```
//! use llp_tower::automata::{Automaton, Modular, Role};
//! use llp_tower::{Control, Limits, analysis};
//!
//! let machine = Automaton::new("machine", Role::Plant)
//!     .event("start", Control::Controllable)
//!     .transition("idle", "start", "busy")
//!     .transition("busy", "finish", "idle")
//!     .initial("idle")
//!     .marked("idle");
//! let once = Automaton::new("once", Role::Spec).transition("0", "finish", "1").initial("0").marked("1");
//! let plant = Modular::new([machine, once])?;
//! assert_eq!(analysis::analyze(&plant, &Limits::default())?.report().supervisor.states, 3);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod automaton;
pub(crate) mod change;
mod clusters;
mod compass;
mod component;
mod confluence;
pub(crate) mod data;
pub(crate) mod determinise;
mod extension;
pub(crate) mod flags;
pub(crate) mod flatten;
mod guarded;
mod inspection;
mod leads;
mod modular;
pub(crate) mod names;
mod part;
pub(crate) mod review;
mod runs;
mod stepping;
mod store;
mod symmetry;
mod tuple;

pub use automaton::{Automaton, Role};
pub use component::ModelError;
pub use modular::Modular;
pub use tuple::Tuple;

pub(crate) use component::{DETERMINISE, MOST_COMPONENTS};
