//! Partial observation, after Ushio.

use super::descriptors::{PRIORITY, VLP_PO};
use super::vlp_po::{Outset, VlpPo};
use crate::supervisors::registry::descriptor::Kind;

pub static USHIO: Kind = Kind {
    identifier: "ushio",
    summary: "After Ushio: begins with Heymann and Lin's action, and adds events until it is maximal",
    settings: &[&PRIORITY],
    build: |brief| Ok(Box::new(VlpPo::new(brief.world, &brief.events(&PRIORITY)).beginning_with(Outset::Normal))),
    ..VLP_PO
};
