//! Partial observation, after Ushio.

use super::descriptors::{PRIORITY, VLP_PO};
use super::vlp_po::{InitialAction, VlpPo};
use crate::supervisors::registry::descriptor::Descriptor;

pub static USHIO: Descriptor = Descriptor {
    identifier: "ushio",
    summary: "After Ushio: begins with Heymann and Lin's action, and adds events until it is maximal",
    settings: &[&PRIORITY],
    build: |context| {
        Ok(Box::new(VlpPo::new(context.world, &context.events(&PRIORITY)).beginning_with(InitialAction::Normal)))
    },
    ..VLP_PO
};
