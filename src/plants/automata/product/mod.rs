//! The synchronous product of automata, computed one state at a time.

pub mod change;
pub mod component;
pub mod conditions;
pub mod event_index;
pub mod events;
pub mod extension;
pub mod guarded;
pub mod inspection;
pub mod modular;
pub mod outcomes;
pub mod part;
pub mod portable;
pub mod projected;
pub mod ranges;
pub mod solutions;
pub mod solver;
pub mod starts;
pub mod stepping;
pub mod store;
pub mod tuple;
pub mod uncontrollable_runs;
