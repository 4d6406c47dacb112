//! Supervisors that can't see every event: VLP-PO and its relatives.

pub mod agents;
pub mod descriptors;
pub mod heymann_lin;
pub mod safety;
pub mod ushio;
pub mod vlp_po;
