//! A set of overrides: how it is typed, combined with another, and laid over a setup.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::declared::{IGNORE_PROBABILITIES, RUN_SETTINGS, RunSetting};
use super::figure::{ByEvent, Figure, Slot};
use super::usage::Usage;
use crate::base::diagnostic::{Diagnostic, option};
use crate::base::text::{excerpt, listed};
use crate::plants::automata::model::names::{self, EventRenaming};
use crate::sim::{Rewards, Setup, Traffic};
use crate::supervisors::{SettingError, SupervisorSettings, all_settings, named};

/// Values for some of the settings. Whatever it leaves out stays as it was.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Overrides {
    pub supervisor: SupervisorSettings,
    figures: BTreeMap<&'static str, Figure>,
}

impl From<SupervisorSettings> for Overrides {
    fn from(supervisor: SupervisorSettings) -> Self {
        Self { supervisor, figures: BTreeMap::new() }
    }
}

impl Overrides {
    /// Adds a setting as it is typed. One that is repeatable adds to what has been typed before.
    pub fn add(&mut self, name: &str, text: &str) -> Result<(), SettingError> {
        let typeable = || RUN_SETTINGS.iter().filter(|setting| setting.flag.is_some());
        if name == "algorithm" {
            self.supervisor.kind = Some(named(text)?);
        } else if let Some(setting) = all_settings().into_iter().find(|setting| setting.name == name) {
            self.supervisor.settings.add(setting, setting.parse(text)?);
        } else if let Some(setting) = typeable().find(|setting| setting.name == name) {
            self.add_figure(setting, setting.slot.parse(name, text)?);
        } else {
            let known = listed(Self::names(), "and");
            return Err(SettingError(format!("there is no setting `{}`; they are {known}", excerpt(name))));
        }
        Ok(())
    }

    /// The names that [`add`](Self::add) takes.
    pub fn names() -> impl Iterator<Item = &'static str> {
        let typeable = RUN_SETTINGS.iter().filter(|setting| setting.flag.is_some()).map(|setting| setting.name);
        ["algorithm"].into_iter().chain(typeable).chain(all_settings().into_iter().map(|own| own.name))
    }

    /// Adds a value that has been typed. Naming a dispatcher makes the probabilities in a plant's files count.
    pub fn add_figure(&mut self, setting: &RunSetting, figure: Figure) {
        if matches!(figure, Figure::Dispatcher(_)) {
            self.figures.insert(IGNORE_PROBABILITIES, Figure::Switch(false));
        }
        self.state(setting, figure);
    }

    /// Gives `setting` a value. Figures by event join those that it has.
    pub fn state(&mut self, setting: &RunSetting, figure: Figure) {
        match (self.figures.get_mut(setting.name), figure) {
            (Some(Figure::ByEvent(earlier)), Figure::ByEvent(later)) => earlier.extend(later),
            (_, Figure::ByEvent(none)) if none.is_empty() => {}
            (_, figure) => _ = self.figures.insert(setting.name, figure),
        }
    }

    pub fn given(&self) -> impl Iterator<Item = (&'static RunSetting, &Figure)> {
        RUN_SETTINGS.iter().filter_map(|setting| Some((setting, self.figures.get(setting.name)?)))
    }

    /// Whether they leave the default settings as they are.
    pub fn are_the_defaults(&self) -> bool {
        let (mut setup, usual) = (Setup::usual(), Setup::usual());
        self.given().for_each(|(setting, figure)| setting.slot.set(&mut setup, figure.clone()));
        setup == usual && usual.supervision.with(&self.supervisor) == usual.supervision
    }

    pub fn gives(&self, name: &str) -> bool {
        self.figures.contains_key(name)
    }

    /// The record `traffic`, if any of it is given.
    pub fn traffic(&self) -> Option<Traffic> {
        let (mut setup, mut parts) = (Setup::usual(), self.given().filter(|(own, _)| own.field.is_none()).peekable());
        parts.peek()?;
        parts.for_each(|(setting, figure)| setting.slot.set(&mut setup, figure.clone()));
        Some(setup.traffic)
    }

    pub fn state_traffic(&mut self, traffic: Traffic) {
        let mut setup = Setup { traffic, ..Setup::usual() };
        for setting in RUN_SETTINGS.iter().filter(|setting| setting.field.is_none()) {
            self.state(setting, setting.slot.get(&mut setup));
        }
    }

    /// The settings in which `after` differs from `before`. A figure for an event that `after` lacks is not among them.
    pub fn between(before: &Setup, after: &Setup) -> Self {
        let mut changes = Self::from(after.supervision.changes_from(&before.supervision));
        if before.traffic != after.traffic {
            changes.state_traffic(after.traffic);
        }
        let (mut before, mut after) = (before.clone(), after.clone());
        for setting in &RUN_SETTINGS {
            match (setting.slot.get(&mut before), setting.slot.get(&mut after)) {
                (Figure::ByEvent(old), Figure::ByEvent(mut new)) => {
                    new.retain(|event, figure| old.get(event) != Some(figure));
                    changes.state(setting, Figure::ByEvent(new));
                }
                (old, new) if old != new => changes.state(setting, new),
                _ => {}
            }
        }
        changes
    }

    /// Lays `later` over these.
    pub fn overlay(&mut self, later: &Self) {
        self.supervisor.overlay(&later.supervisor);
        later.given().for_each(|(setting, figure)| self.state(setting, figure.clone()));
    }

    /// Takes out the settings that `other` gives too, and returns them. The supervisor's go together.
    pub fn take_shared_with(&mut self, other: &Self) -> Self {
        let mut shared = Self::default();
        if other.supervisor != SupervisorSettings::default() {
            shared.supervisor = std::mem::take(&mut self.supervisor);
        }
        for (setting, theirs) in other.given() {
            match (self.figures.remove(setting.name), theirs) {
                (Some(Figure::ByEvent(own)), Figure::ByEvent(theirs)) => {
                    let (both, rest) = own.into_iter().partition(|(event, _)| theirs.contains_key(event));
                    shared.state(setting, Figure::ByEvent(both));
                    self.state(setting, Figure::ByEvent(rest));
                }
                (own, _) => own.into_iter().for_each(|figure| shared.state(setting, figure)),
            }
        }
        shared
    }

    /// Lets `change` work on each setting that is given by event.
    pub fn change_by_event(&mut self, change: impl Fn(&RunSetting, ByEvent) -> ByEvent) {
        for setting in RUN_SETTINGS.iter().filter(|setting| matches!(setting.slot, Slot::ByEvent(_))) {
            if let Some(Figure::ByEvent(figures)) = self.figures.remove(setting.name) {
                self.state(setting, Figure::ByEvent(change(setting, figures)));
            }
        }
    }

    /// Gives each event its new name, and leaves out those that are gone.
    pub fn rename_events(&mut self, renaming: &EventRenaming) {
        self.supervisor.rename_events(renaming);
        self.change_by_event(|_, figures| {
            figures.into_iter().filter_map(|(name, figure)| Some(((renaming.new_name)(&name)?, figure))).collect()
        });
    }

    /// Leaves out the events that are not `known`.
    pub fn keep_events(&mut self, known: &IndexSet<String>) {
        let split = |list: &str| names::split(list, known.iter().map(String::as_str));
        self.rename_events(&EventRenaming { split: &split, new_name: &|name| known.get(name).cloned() });
    }

    /// Lays the settings of the traffic and the dispatcher over `setup`. Each that is wrong is left out, and returned.
    pub fn put_figures(&self, setup: &mut Setup) -> Vec<SettingError> {
        let mut mistakes = Vec::new();
        let plain = Setup { chances: BTreeMap::new(), rewards: Rewards::default(), ..setup.clone() };
        let checked = |slot: Slot, figure: Figure| {
            let mut trial = plain.clone();
            slot.set(&mut trial, figure);
            trial.checked().map(|mut trial| slot.get(&mut trial))
        };
        for (setting, figure) in self.given() {
            let (Slot::ByEvent(place), Figure::ByEvent(figures)) = (setting.slot, figure) else {
                let outcome = checked(setting.slot, figure.clone());
                mistakes.extend(outcome.map(|figure| setting.slot.set(setup, figure)).err());
                continue;
            };
            let mut own = ByEvent::new();
            for (name, &number) in figures {
                match checked(setting.slot, Figure::ByEvent([(name.clone(), number)].into())) {
                    Ok(Figure::ByEvent(one)) if one.keys().all(|event| !own.contains_key(event)) => own.extend(one),
                    Ok(_) => {
                        let field = setting.field.unwrap_or(setting.name);
                        mistakes.push(SettingError(format!("`{field}`: `{}` is given twice", excerpt(name))));
                    }
                    Err(mistake) => mistakes.push(mistake),
                }
            }
            place(setup).extend(own);
        }
        mistakes
    }

    /// A warning for each setting of the traffic and the dispatcher that can have no effect.
    pub fn ignored(&self, usage: &Usage) -> Vec<Diagnostic> {
        let warning = |setting: &RunSetting| {
            let cause = usage.ignores_all().or((setting.ignored)(usage))?;
            Some(Diagnostic::new(option::named(setting.name, setting.name) + " is ignored: " + cause))
        };
        self.given().filter(|(setting, _)| setting.flag.is_some()).filter_map(|(setting, _)| warning(setting)).collect()
    }
}
