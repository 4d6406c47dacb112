//! VLP-PO.

use super::kind::{Basis, Kind, Memory};
use super::setting::{Setting, Value};
use crate::supervisor::VlpPo;

pub static PRIORITY: Setting = Setting {
    name: "priority",
    help: "The order in which events get their turn to be enabled",
    default: Value::Order(Vec::new()),
};

pub static VLP_PO: Kind = Kind {
    identifier: "vlp_po",
    summary: "Partial observation, for safety alone: it ignores marking",
    caveat: Some("for safety alone: it ignores marking"),
    settings: &[&PRIORITY],
    basis: Basis::Estimate,
    memory: |_| Memory::Trace,
    build: |brief| Box::new(VlpPo::new(brief.world, &brief.events(&PRIORITY))),
};
