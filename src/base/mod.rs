//! What every other folder builds on: the `Plant` trait, budgets, the recurrence, and state graphs.

pub mod alphabet;
pub mod budgets;
pub mod diagnostic;
pub mod graph;
pub mod in_range;
pub mod language;
pub mod limits;
pub mod line;
pub mod lookahead_terms;
pub mod model_error;
pub mod once;
pub mod plant;
pub mod position;
pub mod reach;
pub mod recurrence;
pub mod sorting;
pub mod text;

pub use alphabet::{Alphabet, Control, Event, Visibility};
pub use diagnostic::Diagnostic;
pub use limits::{Engine, Limits, Meter, Monitor, SearchError, Unit, Work};
pub use line::{Ending, Line};
pub use lookahead_terms::{Attitude, BadWindow, Cost, Window};
pub use plant::{Goal, Plant, Projections, Revision};
pub use position::Position;
