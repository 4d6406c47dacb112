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

pub use crate::plants::automata::model::data::Variable;
pub use crate::plants::automata::model::reading::{EventInfo, StateInfo, TransitionInfo};
pub use crate::plants::automata::{Automaton, ModelError, Modular, Role, Tuple};
