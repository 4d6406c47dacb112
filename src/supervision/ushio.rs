//! Partial observation, after Ushio.

use super::kind::Kind;
use super::vlp_po::{PRIORITY, VLP_PO};
use crate::supervisor::{Outset, VlpPo};

pub static USHIO: Kind = Kind {
    identifier: "ushio",
    summary: "After Ushio: begins with Heymann and Lin's action, and adds events until it is maximal",
    settings: &[&PRIORITY],
    build: |brief| Ok(Box::new(VlpPo::new(brief.world, &brief.events(&PRIORITY)).beginning_with(Outset::Normal))),
    ..VLP_PO
};
