//! Making a problem, running it and asking why: what the command line and the window do.
//!
//! | a problem from | is made by |
//! |---|---|
//! | a built-in name, or files | [`Request`] |
//! | text in memory | [`Problem::from_text`] |
//! | automata or a net built in code | [`Problem::from_model`] |
//! | any [`Plant`](crate::Plant) | [`Problem::new`] |
//!
//! ```
//! use llp_tower::problem::Request;
//! use llp_tower::supervisor::{Reason, Subject};
//! use llp_tower::Limits;
//!
//! let mut problem = Request::named("modified").open()?;
//! problem.set("window", "4")?;
//! problem.set_trace("~rho4 rho4 mu nu alpha ~delta3 delta")?;
//! let nu = problem.plant().find_event("nu").unwrap();
//!
//! let mut run = problem.run(&Limits::default())?;
//! assert_eq!(run.decide()?.disabled, [nu]);
//! let why = run.why(Subject::Event(nu))?;
//! assert_eq!(why.reason, Reason::ProvablyLoses);
//! assert!(why.sentence.ends_with("but A1 blocks N."));
//!
//! for _ in 0..100 {
//!     run.tick()?;
//! }
//! assert!(run.tally().flights > 0);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub use crate::explain::why::Explanation;
#[cfg(feature = "gui")]
pub use crate::gui::WindowError;
pub use crate::plants::petri::PetriNet;
pub use crate::plants::world::Model;
pub use crate::plants::world::{State, TraceError, World};
pub use crate::scenario::export::files::Target;
pub use crate::scenario::{ExportError, LoadError, Problem, Request, SpecAlphabet};
pub use crate::sim::{Actor, Appraisal, Appraised, Difference, Replay, Risk, Run, Sample, Status, Step, Tally, Tick};
pub use crate::sim::{Dispatcher, DispatcherSettings, Rate, Rewards, Traffic, TrafficKind};
pub use crate::supervisors::SettingError;
pub use crate::supervisors::SupervisorSettings;
pub use crate::supervisors::registry::typed::{Algorithm, Voting};
