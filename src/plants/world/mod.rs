//! Every kind of plant behind one type, so that the simulator and the window are written once.

pub mod airspace;
pub mod any_plant;
pub mod automata;
pub mod build;
pub mod domain;
pub mod model_set;
pub mod net;
pub mod running;
pub mod state;
pub mod trace;
pub mod wording;

pub use any_plant::{AnyPlant, World};
pub(crate) use any_plant::{with_domain, with_plant};
pub use automata::Automata;
pub use domain::{AfterAnEdit, Domain, Output, Service, Source, Stream, Symbols, WhenCornered};
pub use model_set::{Live, Models};
pub use state::{Label, OwnState, Situation, State, Waits};
pub use trace::TraceError;
