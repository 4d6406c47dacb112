//! Partial observation, after Heymann and Lin.

use super::descriptors::VLP_PO;
use super::vlp_po::{Outset, VlpPo};
use crate::supervisors::registry::descriptor::Kind;

pub static HEYMANN_LIN: Kind = Kind {
    identifier: "heymann_lin",
    summary: "After Heymann and Lin: disables whatever is unsafe anywhere that the plant could get to unseen",
    settings: &[],
    build: |brief| Ok(Box::new(VlpPo::new(brief.world, &[]).beginning_with(Outset::NormalAlone))),
    ..VLP_PO
};
