//! Every kind of plant behind one type, so that the simulator and the window are written once.

pub mod airspace;
mod airspace_sorts;
pub mod any_plant;
pub mod automata;
pub mod build;
pub mod code;
pub mod domain;
pub mod features;
pub mod kind_info;
pub mod label;
mod leaving_out;
pub mod model;
pub mod model_set;
pub mod net;
pub mod requirements;
pub mod running;
pub mod situation;
pub mod state;
mod statements;
pub mod trace;
pub mod wording;

pub use any_plant::{AnyPlant, World};
pub(crate) use any_plant::{with_domain, with_plant};
pub use automata::Automata;
pub use domain::{Domain, Service};
pub use kind_info::{AfterAnEdit, Output, Stream, Symbols, WhenCornered};
pub use label::Label;
pub use model::Model;
pub use model_set::{Live, Models};
pub use situation::{Situation, Waits};
pub use state::{Identities, OwnState, State};
pub use trace::TraceError;
