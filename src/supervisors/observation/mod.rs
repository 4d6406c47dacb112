//! Supervisors that can't see every event: VLP-PO and its relatives.

pub mod agents;
pub mod descriptors;
pub mod safety;
pub mod vlp_po;
