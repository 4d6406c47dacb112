//! Limited-lookahead supervisory control of discrete-event systems, after Chung, Lafortune and Lin.
//!
//! A supervisor looks N events ahead in a [`Plant`], and disables what it can't accept. That lookahead tree can have
//! 10²¹ nodes, but a node's cost depends only on its state and on the depth left, and changes at most once as that depth
//! grows. So [`supervisor::Vlp`] keeps one small record a state instead of a tree. Keeping a cost for each pair of
//! state and depth would be simpler, and would be of no use after the next event or at another N.
//!
//! ```
//! use llp_tower::atc::{Airspace, Rules};
//! use llp_tower::supervisor::{Attitude, Supervisor, Vlp, Window};
//! use llp_tower::{Limits, Plant, Position};
//!
//! let plant = Airspace::new(Rules::AMENDED);
//! let event = |name| plant.alphabet().find(name).unwrap();
//!
//! // One aircraft in N, an arrival waiting at gate 4, and a departure on the runway.
//! let trace = ["~rho1", "rho1", "alpha", "~rho4", "~delta1"].map(event);
//! let position = Position::of_trace(&plant, &trace).unwrap();
//!
//! let mut supervisor = Vlp::default();
//! let window = Window::new(38).unwrap();
//! let decision = supervisor.decide(&plant, &position, Attitude::Optimistic, window, &Limits::default())?;
//!
//! // Anything but letting the arrival in would allow the neighbours to force a collision.
//! assert_eq!(decision.enabled, [event("rho4")]);
//! assert_eq!(decision.error, None);
//! # Ok::<(), llp_tower::SearchError>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | make or load a problem, run it, ask why, and open the window on it | [`problem`] |
//! | supervise a system of your own, finite or not | [`Plant`], and `examples/own_plant.rs` |
//! | write a supervisor | [`supervisor::Supervise`], and `examples/own_supervisor.rs` |
//! | ask an algorithm directly, with no simulator | [`supervisor::Supervisor`], and `examples/petri_net.rs` |
//! | compose automata, or read other tools' files | [`automata`], [`formats`] |
//! | choose an algorithm | [`supervisor`] |
//! | find K↑ and the least valid window | [`analysis`] |
//!
//! The window is behind the default feature `gui`. Turn that off to use the library without egui.

// Some of the private layers serve only the window.
#![cfg_attr(not(feature = "gui"), allow(dead_code, unused_imports))]

pub mod analysis;
pub mod formats;

mod api;
mod base;
mod cli;
mod experiment;
mod explain;
#[cfg(feature = "gui")]
mod gui;
mod plants;
mod platform;
#[doc(hidden)]
mod practice;
mod scenario;
mod scripting;
mod sim;
mod supervisors;
mod symbolic;

#[cfg(test)]
mod testing;

pub use api::{atc, automata, language, problem, supervisor};
pub use base::{
    Alphabet, Control, Event, Goal, Limits, Meter, Monitor, Plant, Position, Revision, SearchError, Unit, Visibility,
    Work,
};

/// For this package's own binary, tests, benchmarks and Python package. It is no part of the API, and may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::cli::{main, main_with};
    #[cfg(feature = "gui")]
    pub use crate::gui::Headless;
    pub use crate::scripting::exports as scripting;

    /// The questions and games, for the tests that check their keys by brute force.
    pub mod practice {
        pub use crate::explain::stage::Stage;
        pub use crate::practice::*;
        pub use crate::scenario::bundled::exercises as bundled;
    }

    /// Limits under which exact answers come from decision diagrams alone, or from the explicit search alone.
    pub fn limits_for_one_engine(by_diagrams: bool) -> crate::Limits {
        use crate::base::Engine;
        crate::Limits { engine: if by_diagrams { Engine::Symbolic } else { Engine::Explicit }, ..Default::default() }
    }
}
