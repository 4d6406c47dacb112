//! Every kind of supervisor.

use super::kind::Kind;
use super::setting::{Setting, SettingError};
use super::{decentralised, ell, fault_tolerant, gu, heymann_lin, lookahead, rll, ushio, vlp_po, vlp_s};
use crate::text::{excerpt, listed, suggestion};

/// In the order of the menus.
pub static ALL: &[&Kind] = &[
    &lookahead::TREE,
    &lookahead::RECURSIVE,
    &lookahead::VLP,
    &vlp_s::VLP_S,
    &vlp_s::OFFLINE,
    &vlp_po::VLP_PO,
    &heymann_lin::HEYMANN_LIN,
    &ushio::USHIO,
    &ell::ELL,
    &rll::RLL,
    &gu::GU,
    &decentralised::DECENTRALISED,
    &fault_tolerant::FAULT_TOLERANT,
];

/// In any case, with hyphens or underscores.
pub fn named(name: &str) -> Result<&'static Kind, SettingError> {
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
