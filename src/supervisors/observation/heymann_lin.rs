//! Partial observation, after Heymann and Lin.

use super::descriptors::VLP_PO;
use super::vlp_po::{InitialAction, VlpPo};
use crate::supervisors::registry::descriptor::Descriptor;

pub static HEYMANN_LIN: Descriptor = Descriptor {
    identifier: "heymann_lin",
    summary: "After Heymann and Lin: disables whatever is unsafe anywhere that the plant could get to unseen",
    settings: &[],
    build: |context| Ok(Box::new(VlpPo::new(context.world, &[]).beginning_with(InitialAction::NormalAlone))),
    ..VLP_PO
};
