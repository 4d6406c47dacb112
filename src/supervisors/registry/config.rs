//! A kind of supervisor with its settings, and how flags, files and controls change them.

use std::fmt;

use super::descriptor::{Basis, BuildContext, Descriptor, Memory};
use super::fact::Fact;
use super::list::{ALL, all_settings};
use super::setting::{ATTITUDE, AttitudeChoice, Setting, SettingError, Settings, Value, WINDOW};
use super::unfit::Unfit;
use crate::base::{Attitude, Limits, Plant, SearchError, Window, budgets};
use crate::plants::world::World;
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::lookahead::descriptors::VLP;
use crate::supervisors::offline::descriptors::{OFFLINE, VLP_S};
use crate::supervisors::survey::diagnosis::FAULTS;
use crate::supervisors::survey::strings::STRINGS;

/// A kind of supervisor with all its settings.
#[derive(Clone, Debug)]
pub struct SupervisorConfig {
    kind: &'static Descriptor,
    /// The kind to go back to when `offline` is given an attitude or a window.
    online: &'static Descriptor,
    /// The settings that are not at their defaults. Other kinds' are kept too, so that changing to one and back loses
    /// nothing.
    settings: Settings,
}

/// A choice of supervisor and of some of its settings. Whatever it leaves out stays as it was.
///
/// ```
/// use llp_tower::problem::{Algorithm, Request, SupervisorSettings};
/// use llp_tower::supervisor::{Attitude, Window};
///
/// let settings = SupervisorSettings::new(Algorithm::VlpS).with_attitude(Attitude::Conservative);
/// Request::named("small-factory").open()?.set_supervisor(&settings.with_window(Window::new(6).unwrap()))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SupervisorSettings {
    pub(crate) kind: Option<&'static Descriptor>,
    pub(crate) settings: Settings,
}

impl SupervisorSettings {
    pub(crate) fn of_kind(kind: &'static Descriptor) -> Self {
        Self { kind: Some(kind), ..Self::default() }
    }

    pub(crate) fn and(mut self, setting: &Setting, value: Value) -> Self {
        self.settings.set(setting, value);
        self
    }

    /// Sets what to assume beyond the window.
    #[must_use]
    pub fn with_attitude(self, attitude: Attitude) -> Self {
        self.and(&ATTITUDE, Value::Attitude(attitude.into()))
    }

    /// Sets how many events ahead to look.
    #[must_use]
    pub fn with_window(self, window: Window) -> Self {
        self.and(&WINDOW, Value::Window(window))
    }

    /// Takes whatever `later` says.
    pub(crate) fn overlay(&mut self, later: &Self) {
        self.kind = later.kind.or(self.kind);
        for setting in all_settings() {
            match later.settings.given(setting) {
                None => {}
                // A file has no way to say this but by leaving the setting out.
                Some(Value::Levels(None)) => self.settings.unset(setting),
                Some(value) => self.settings.set(setting, value.clone()),
            }
        }
    }

    fn has_offline_attitude(&self) -> bool {
        self.settings.given(&ATTITUDE) == Some(&Value::Attitude(AttitudeChoice::Offline))
    }

    fn has_online_attitude(&self) -> bool {
        self.settings.given(&ATTITUDE).is_some() && !self.has_offline_attitude()
    }

    fn has_bounded_window(&self) -> bool {
        self.settings.given(&WINDOW).is_some() && self.settings.window() != Window::UNBOUNDED
    }

    fn contradiction(&self) -> Option<String> {
        match (self.kind, self.has_offline_attitude()) {
            (Some(kind), true) if *kind != OFFLINE && *kind != VLP_S => Some(format!(
                "the attitude `offline` is a supervisor of its own, so it can't go with `{}`",
                kind.name()
            )),
            (Some(kind), false) if *kind == OFFLINE && self.has_online_attitude() => {
                Some("`offline` takes no attitude".to_owned())
            }
            (kind, is_offline) if (is_offline || kind == Some(&OFFLINE)) && self.has_bounded_window() => {
                Some("the attitude `offline` takes no window".to_owned())
            }
            _ => None,
        }
    }
}

impl Default for SupervisorConfig {
    fn default() -> Self {
        Self { kind: &VLP, online: &VLP, settings: Settings::default() }
    }
}

impl PartialEq for SupervisorConfig {
    fn eq(&self, other: &Self) -> bool {
        self.kind == other.kind && self.settings == other.settings
    }
}

impl SupervisorConfig {
    pub fn kind(&self) -> &'static Descriptor {
        self.kind
    }

    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// The attitude, or `None` for a kind of supervisor that has none.
    pub fn attitude(&self) -> Option<Attitude> {
        self.kind.takes(&ATTITUDE).then(|| self.settings.attitude())
    }

    /// N, if this kind of supervisor has a window and it is bounded.
    pub fn depth(&self) -> Option<u16> {
        self.settings.window().events().filter(|_| self.kind.takes(&WINDOW))
    }

    /// N, if the decisions are those of the lookahead tree.
    pub fn tree_depth(&self) -> Option<u16> {
        self.depth().filter(|_| self.kind.is_plain_lookahead())
    }

    /// Whether its answers are the offline supervisor's.
    pub fn is_offline(&self) -> bool {
        *self.kind == OFFLINE || (*self.kind == VLP_S && self.depth().is_none())
    }

    /// The smallest N that the other settings allow.
    pub fn smallest_window(&self) -> u16 {
        (self.kind().smallest_window)(self.settings())
    }

    pub fn memory(&self) -> Memory {
        (self.kind.memory)(&self.settings)
    }

    pub fn build(&self, world: &World, memory_cap: usize) -> BoxedSupervisor {
        let built = (self.kind.build)(&BuildContext { world, settings: &self.settings, memory_cap });
        built.unwrap_or_else(|cause| Box::new(Unfit(cause)))
    }

    /// Why `kind`, with these settings, can't supervise `world`.
    pub fn misfit(&self, kind: &Descriptor, world: &World) -> Option<String> {
        (kind.build)(&self.context(world)).err()
    }

    /// What this kind of supervisor adds to an analysis, and so does any other kind that has been given a setting of
    /// its own.
    pub fn facts(&self, world: &World, limits: &Limits) -> Result<Vec<Fact>, SearchError> {
        self.analysed_kinds()
            .map(|kind| (kind.facts)(&self.context(world), limits))
            .collect::<Result<Vec<_>, _>>()
            .map(|facts| facts.concat().into_iter().map(|fact| fact.naming_its_start(world)).collect())
    }

    /// Whether `other` has the same [`facts`](Self::facts) on every plant.
    pub fn is_analysed_as(&self, other: &Self) -> bool {
        let heeded = |config: &Self| {
            let settings =
                config.analysed_kinds().flat_map(|kind| kind.analysed.iter().map(move |&setting| (kind, setting)));
            Vec::from_iter(settings.map(|(kind, setting)| (kind, config.settings.get(setting).clone())))
        };
        heeded(self) == heeded(other)
    }

    fn analysed_kinds(&self) -> impl Iterator<Item = &'static Descriptor> {
        let is_given = |setting: &&Setting| matches!(self.settings.given(setting), Some(Value::Lines(_)));
        ALL.iter().copied().filter(move |&kind| kind == self.kind || kind.analysed.iter().any(is_given))
    }

    /// Warnings for the `choices` that make no difference to an analysis, and for forbidden strings, which it leaves out.
    pub fn unheeded_by_analysis(&self, choices: &SupervisorSettings, has_facts: bool) -> Vec<String> {
        let is_heeded =
            |setting: &&Setting| has_facts && self.analysed_kinds().any(|kind| kind.analysed.contains(setting));
        let is_given = |setting: &&Setting| {
            choices.settings.given(setting).is_some()
                || (**setting == STRINGS && self.settings.given(setting).is_some())
        };
        let settings = all_settings().into_iter().filter(is_given).filter(|setting| !is_heeded(setting));
        let kind = choices.kind.filter(|&kind| *kind != OFFLINE && (!has_facts || kind.analysed.is_empty()));
        let names = kind.map(|_| "algorithm").into_iter().chain(settings.map(|setting| setting.name));
        names
            .map(|name| format!("the analysis is of the offline supervisor, and ignores the setting `{name}`"))
            .collect()
    }

    fn context<'a>(&'a self, world: &'a World) -> BuildContext<'a> {
        BuildContext { world, settings: &self.settings, memory_cap: budgets::SHORT_LIVED_RECORD_BYTES }
    }

    /// This configuration with whatever `choices` says. Nothing is checked.
    pub fn with(&self, choices: &SupervisorSettings) -> Self {
        let wants_online = choices.has_online_attitude() || choices.has_bounded_window();
        let named = choices.kind.unwrap_or(if wants_online { self.online } else { self.kind });
        let mut changed = Self {
            kind: if choices.has_offline_attitude() { &OFFLINE } else { named },
            online: if *named == OFFLINE { self.online } else { named },
            settings: self.settings.clone(),
        };
        for setting in all_settings() {
            match choices.settings.given(setting) {
                None | Some(Value::Attitude(AttitudeChoice::Offline)) => {}
                Some(value) if *value == setting.default => changed.settings.unset(setting),
                Some(value) => changed.settings.set(setting, value.clone()),
            }
        }
        changed
    }

    /// The choices that make this configuration of `before`.
    pub fn changes_from(&self, before: &Self) -> SupervisorSettings {
        // The kind is named with any change, since a window or an attitude alone would end `offline`. The attitude goes
        // with another kind, since the choices may be laid over the attitude `offline`.
        let is_changed = |setting: &&'static Setting| {
            self.settings.get(setting) != before.settings.get(setting)
                || (**setting == ATTITUDE && self.kind != before.kind)
        };
        let changed = all_settings().into_iter().filter(is_changed);
        let none = SupervisorSettings { kind: (self != before).then_some(self.kind), ..SupervisorSettings::default() };
        changed.fold(none, |choices, setting| choices.and(setting, self.settings.get(setting).clone()))
    }

    /// The same kind, with `n` as its window if it takes one.
    pub fn at_window(&self, n: u16) -> Self {
        self.with(&SupervisorSettings::of_kind(self.kind).with_window(Window::clamped(n)))
    }

    /// This configuration with `choices` as a user typed them, checked against each other and against the plant.
    pub fn with_typed(&self, choices: &SupervisorSettings, world: &World) -> Result<Self, SettingError> {
        if let Some(contradiction) = choices.contradiction() {
            return Err(SettingError(contradiction));
        }
        let mut choices = choices.clone();
        for (_, lists) in choices.settings.lists_of_events() {
            *lists = lists.iter().flat_map(|list| world.split_events(list)).collect();
        }
        let changed = self.with(&choices).checked_against(world)?;
        if changed.kind.basis == Basis::WholeTree && changed.depth().is_none() {
            let name = changed.kind.name();
            return Err(SettingError(format!("`{name}` builds the whole tree, so it needs a bounded window")));
        }
        Ok(changed)
    }

    /// Checks that the supervisor fits `world`, and gives every event that it names its own name there.
    pub fn checked_against(self, world: &World) -> Result<Self, SettingError> {
        let named = self.with_events_of(world)?;
        match named.misfit(named.kind, world) {
            Some(cause) => Err(SettingError(format!("`{}` can't be used: {cause}", named.kind.name()))),
            None => Ok(named),
        }
    }

    /// Gives every event that the settings name its own name in `world`.
    pub fn with_events_of(mut self, world: &World) -> Result<Self, SettingError> {
        for (setting, names) in self.settings.lists_of_events() {
            for name in names {
                let event = world.event_named(name).map_err(|cause| SettingError(format!("`{setting}`: {cause}")))?;
                world.alphabet().name(event).clone_into(name);
            }
        }
        Ok(self)
    }

    /// This configuration for another plant, without the events that `world` does not have.
    pub fn carried_to(mut self, world: &World) -> Self {
        for (_, names) in self.settings.lists_of_events() {
            names.retain(|name| world.alphabet().find(name).is_some());
        }
        Self::default().with(&SupervisorSettings { kind: Some(self.kind), settings: self.settings })
    }

    /// A warning for each of the `choices` that this kind of supervisor does not take.
    pub fn unheeded(&self, choices: &SupervisorSettings) -> Vec<String> {
        let is_unheeded = |setting: &&Setting| choices.settings.given(setting).is_some() && !self.kind.takes(setting);
        let unheeded = all_settings()
            .into_iter()
            .filter(is_unheeded)
            .filter(|&setting| *self.kind != OFFLINE || (*setting != ATTITUDE && *setting != WINDOW));
        // Dispatchers plan under `vlp` in place of such a supervisor.
        let is_replaced_by_vlp = self.kind.basis == Basis::Own && self.memory() != Memory::State;
        let exception =
            |setting| if is_replaced_by_vlp && VLP.takes(setting) { ", except in a dispatcher's plans" } else { "" };
        unheeded
            .map(|setting| {
                format!("`{}` takes no {}, so that is ignored{}", self.kind.name(), setting.name, exception(setting))
            })
            .collect()
    }

    /// What the user should know about this supervisor on `world`, having asked for `choices`.
    pub fn warnings(&self, choices: &SupervisorSettings, world: &World) -> Vec<String> {
        let mut warnings = self.unheeded(choices);
        warnings.extend(self.own_warning(world));
        let heeds_faults = self.kind.takes(&FAULTS) && self.settings.given(&FAULTS).is_some();
        if self.kind.basis != Basis::Estimate && !heeds_faults {
            let warning = "some events are unobservable, but only the algorithm vlp-po and its relatives heed that";
            warnings.extend(hides_events(world).then(|| warning.to_owned()));
        }
        warnings
    }

    /// What this kind of supervisor itself warns of, on `world`.
    pub fn own_warning(&self, world: &World) -> Option<String> {
        (self.kind.warning)(&self.context(world))
    }

    /// A warning for an answer about the offline supervisor, if some events are not seen.
    pub fn unheeded_offline(world: &World) -> Option<&'static str> {
        hides_events(world).then_some("some events are unobservable, but K↑ is for a supervisor that sees them all")
    }
}

fn hides_events(world: &World) -> bool {
    let alphabet = world.alphabet();
    alphabet.events().any(|event| !alphabet.is_observable(event) || alphabet.label(event) != event)
}

impl fmt::Display for SupervisorConfig {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.kind.name())?;
        for setting in self.kind.settings {
            match self.settings.get(setting) {
                Value::Attitude(_) => write!(f, ", {}", self.settings.attitude())?,
                Value::Window(window) => write!(f, ", N = {window}")?,
                Value::Word(word, _) => write!(f, ", {word}")?,
                Value::Count(count @ 2..) => write!(f, ", {count} {}", setting.name)?,
                Value::Levels(Some(levels)) => write!(f, ", {} {levels}", setting.name)?,
                Value::Order(_) | Value::Lines(_) | Value::Count(_) | Value::Levels(None) => {}
            }
        }
        self.kind.caveat.map_or(Ok(()), |caveat| write!(f, ", {caveat}"))
    }
}
