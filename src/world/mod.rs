//! Every kind of built-in plant behind one type, so that the simulator and the window are written once.

mod airspace;
mod automata;
mod build;
mod domain;
mod kinds;
mod models;
mod net;
mod running;
mod state;
mod trace;
mod wording;

pub use automata::Automata;
pub use domain::{AfterAnEdit, Domain, Output, Service, Source, Stream, Symbols, WhenCornered};
pub use kinds::{Model, World};
pub(crate) use kinds::{with_domain, with_plant};
pub use models::{Live, Models};
pub use state::{Label, OwnState, Situation, State, Waits};
pub use trace::TraceError;
