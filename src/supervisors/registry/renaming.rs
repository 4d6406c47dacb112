//! Follows a change of names through the supervisors' settings, each of which has a form of its own.

use super::config::SupervisorSettings;
use super::setting::{Setting, Value};
use crate::plants::automata::model::names::EventRenaming;
use crate::supervisors::survey::diagnosis::FAULTS;
use crate::supervisors::survey::rll::MODELS;
use crate::supervisors::survey::sites::SITES;
use crate::supervisors::survey::strings::STRINGS;

impl SupervisorSettings {
    /// Gives each event its new name, and leaves out those that are gone.
    pub(crate) fn rename_events(&mut self, renaming: &EventRenaming) {
        for (_, names) in self.settings.lists_of_events() {
            *names = names.iter().filter_map(|name| (renaming.new_name)(name)).collect();
        }
        self.change_lines(&FAULTS, |line| Some(renaming.list(line)).filter(|list| !list.is_empty()));
        // A string with an event that is gone can't occur, and a shorter one would forbid something else.
        self.change_lines(&STRINGS, |line| renaming.string(line));
        self.change_lines(&SITES, |line| {
            let Some((name, clauses)) = line.split_once(':') else { return Some(line.to_owned()) };
            let renamed = Vec::from_iter(clauses.split(';').map(|clause| in_a_site(clause, renaming)));
            Some(format!("{name}:{}", renamed.join(";")))
        });
    }

    /// Gives each rule, constant and component that `models` names the name that `new_name` has for it, if any.
    pub(crate) fn rename_in_models(&mut self, new_name: &dyn Fn(&str) -> Option<String>) {
        let side = |text: &str| new_name(text.trim()).unwrap_or_else(|| text.to_owned());
        let change = |change: &str| Vec::from_iter(change.splitn(2, '=').map(side)).join("=");
        self.change_lines(&MODELS, |line| Some(Vec::from_iter(line.split(';').map(change)).join(";")));
    }

    fn change_lines(&mut self, setting: &Setting, change: impl Fn(&str) -> Option<String>) {
        if let Some(Value::Lines(lines)) = self.settings.given(setting) {
            let changed = lines.iter().filter_map(|line| change(line)).collect();
            self.settings.set(setting, Value::Lines(changed));
        }
    }
}

/// One clause of a site, such as `sees all but a b`.
fn in_a_site(clause: &str, renaming: &EventRenaming) -> String {
    let Some((verb, list)) = clause.trim().split_once(' ') else { return clause.to_owned() };
    let exceptions = list.trim().strip_prefix("all but ");
    let names = exceptions.unwrap_or(list).trim();
    match (renaming.list(names), exceptions) {
        (renamed, _) if renamed == names || list.trim() == "all" => clause.to_owned(),
        (renamed, Some(_)) if renamed.is_empty() => format!(" {verb} all"),
        (renamed, Some(_)) => format!(" {verb} all but {renamed}"),
        // An event may be called `all`.
        (renamed, None) if renamed.split(' ').next() == Some("all") => format!(" {verb} \"all\"{}", &renamed[3..]),
        (renamed, None) => format!(" {verb} {renamed}"),
    }
}
