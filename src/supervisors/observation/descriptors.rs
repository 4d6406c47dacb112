//! The descriptors of VLP-PO and of its two relatives.

use super::vlp_po::{InitialAction, VlpPo};
use crate::supervisors::registry::descriptor::{Basis, Descriptor, Family};
use crate::supervisors::registry::setting::{Setting, Value};

pub static PRIORITY: Setting = Setting {
    name: "priority",
    help: "The order in which events get their turn to be enabled",
    default: Value::Order(Vec::new()),
};

pub static AGENTS: Setting = Setting {
    name: "agents",
    help: "How many threads share the estimate. It changes no decision",
    default: Value::Count(1),
};

pub static VLP_PO: Descriptor = Descriptor {
    identifier: "vlp_po",
    title: "Maximal",
    family: Family::UnseenEvents,
    summary: "Partial observation, for safety alone: it ignores marking",
    caveat: Some("for safety alone: it ignores marking"),
    settings: &[&PRIORITY, &AGENTS],
    basis: Basis::Estimate,
    build: |context| {
        let &Value::Count(agents) = context.settings.get(&AGENTS) else {
            unreachable!("a value has its setting's type")
        };
        Ok(Box::new(VlpPo::new(context.world, &context.events(&PRIORITY)).with_agents(agents.into())))
    },
    ..Descriptor::DEFAULTS
};

pub static HEYMANN_LIN: Descriptor = Descriptor {
    identifier: "heymann_lin",
    title: "Normal",
    family: Family::UnseenEvents,
    summary: "After Heymann and Lin: disables whatever is unsafe anywhere that the plant could get to unseen",
    settings: &[],
    build: |context| Ok(Box::new(VlpPo::new(context.world, &[]).beginning_with(InitialAction::NormalAlone))),
    ..VLP_PO
};

pub static USHIO: Descriptor = Descriptor {
    identifier: "ushio",
    title: "Normal, then maximal",
    family: Family::UnseenEvents,
    summary: "After Ushio: begins with Heymann and Lin's action, and adds events until it is maximal",
    settings: &[&PRIORITY],
    build: |context| {
        Ok(Box::new(VlpPo::new(context.world, &context.events(&PRIORITY)).beginning_with(InitialAction::Normal)))
    },
    ..VLP_PO
};
