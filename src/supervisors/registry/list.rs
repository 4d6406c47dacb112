//! Every kind of supervisor.

use super::descriptor::Descriptor;
use super::setting::{Setting, SettingError};
use crate::base::text::{excerpt, listed, suggestion};
use crate::supervisors::lookahead::descriptors::{RECURSIVE, TREE, VLP};
use crate::supervisors::observation::descriptors::{HEYMANN_LIN, USHIO, VLP_PO};
use crate::supervisors::offline::descriptors::{OFFLINE, VLP_S};
use crate::supervisors::survey::{black_box, decentralised, ell, fault_tolerant, gu, rll};

/// Every descriptor, in the order of the menus and of [`Algorithm`](crate::problem::Algorithm).
pub static ALL: &[&Descriptor] = &[
    &TREE,
    &RECURSIVE,
    &VLP,
    &VLP_S,
    &OFFLINE,
    &VLP_PO,
    &HEYMANN_LIN,
    &USHIO,
    &ell::ELL,
    &rll::RLL,
    &gu::GU,
    &decentralised::DECENTRALISED,
    &fault_tolerant::FAULT_TOLERANT,
    &black_box::BLACK_BOX,
];

/// The supervisor called `name`, in upper or lower case, with hyphens or underscores.
pub fn named(name: &str) -> Result<&'static Descriptor, SettingError> {
    let wanted = name.trim().to_lowercase().replace('-', "_");
    ALL.iter().copied().find(|kind| kind.identifier == wanted).ok_or_else(|| {
        let names: Vec<String> = ALL.iter().map(|kind| kind.name()).collect();
        let near = suggestion(name, names.iter().map(String::as_str));
        SettingError(format!("there is no algorithm `{}`{near}; they are {}", excerpt(name), listed(&names, "and")))
    })
}

/// Each setting that any kind takes, once.
pub fn all_settings() -> Vec<&'static Setting> {
    let mut settings = Vec::new();
    for &setting in ALL.iter().flat_map(|kind| kind.settings) {
        if !settings.contains(&setting) {
            settings.push(setting);
        }
    }
    settings
}
