//! Choosing and setting a supervisor with types, for programs. The descriptors do the same by name, for text.

use super::config::SupervisorSettings;
use super::descriptor::Descriptor;
use super::list;
use super::setting::{MAX_COUNTED, Setting, Value};
use crate::plants::automata::model::names;
use crate::supervisors::observation::descriptors::{AGENTS, PRIORITY};
use crate::supervisors::survey::black_box::DEPTH;
use crate::supervisors::survey::decentralised::VOTING;
use crate::supervisors::survey::diagnosis::FAULTS;
use crate::supervisors::survey::rll::MODELS;
use crate::supervisors::survey::sites::SITES;
use crate::supervisors::survey::strings::STRINGS;

/// The supervisors that come with the library. `docs/supervisors.md` says which to use when.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Algorithm {
    /// Algorithm 1, which builds the whole lookahead tree.
    Tree,
    /// Algorithm 2, which reuses the last tree.
    Recursive,
    /// Algorithm 3, which gives the same answers quickly.
    Vlp,
    /// Algorithms 4 and 5, on the state graph.
    VlpS,
    /// The supremal supervisor, which needs no window and no attitude.
    Offline,
    /// A maximal safe action under partial observation.
    VlpPo,
    /// Partial observation, after Heymann and Lin.
    HeymannLin,
    /// Partial observation, after Ushio.
    Ushio,
    /// Extension-based lookahead, after Kumar, Cheung and Marcus.
    Ell,
    /// Lookahead that is robust to which of several models is the plant.
    Rll,
    /// Forbidden strings of events, after Gu and others.
    Gu,
    /// Several sites, each with its own view.
    Decentralised,
    /// Detects an unseen fault, and then switches supervisor.
    FaultTolerant,
    /// Has no model, and learns one from its windows.
    BlackBox,
}

impl Algorithm {
    fn descriptor(self) -> &'static Descriptor {
        list::ALL[self as usize]
    }
}

/// When a site of [`Algorithm::Decentralised`] objects to an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Voting {
    /// When the event is unsafe in any state that the site thinks possible.
    Cautious,
    /// Only when it is unsafe in all of them.
    Permissive,
}

impl SupervisorSettings {
    /// Chooses `algorithm`, and leaves every setting as it is.
    pub fn new(algorithm: Algorithm) -> Self {
        Self::of_kind(algorithm.descriptor())
    }

    /// Sets the order in which events get their turn to be enabled, under partial observation.
    #[must_use]
    pub fn with_priority(self, events: &[&str]) -> Self {
        self.and(&PRIORITY, Value::Order(events.iter().map(|&event| names::quoted(event)).collect()))
    }

    /// Sets how many threads share the estimate of [`Algorithm::VlpPo`]. It is kept between 1 and 256.
    #[must_use]
    pub fn with_agents(self, agents: u16) -> Self {
        self.and(&AGENTS, Value::Count(agents.clamp(1, MAX_COUNTED)))
    }

    /// Sets the depth to which [`Algorithm::BlackBox`] compares subtrees. It must be less than the window.
    #[must_use]
    pub fn with_depth(self, depth: u16) -> Self {
        self.and(&DEPTH, Value::Levels(Some(depth)))
    }

    /// Adds a string of events that [`Algorithm::Gu`] must never let occur.
    #[must_use]
    pub fn with_forbidden_string(self, events: &[&str]) -> Self {
        self.with_entry(&STRINGS, typed_list(events))
    }

    /// Adds another model for [`Algorithm::Rll`]: the plant with each named rule, constant or component replaced.
    #[must_use]
    pub fn with_model(self, replacements: &[(&str, &str)]) -> Self {
        let replacements = Vec::from_iter(replacements.iter().map(|(name, value)| format!("{name}={value}")));
        self.with_entry(&MODELS, replacements.join(";"))
    }

    /// Adds a site for [`Algorithm::Decentralised`].
    #[must_use]
    pub fn with_site(self, name: &str, sees: &[&str], controls: &[&str]) -> Self {
        self.with_entry(&SITES, format!("{name}: sees {}; controls {}", typed_list(sees), typed_list(controls)))
    }

    /// Sets how the sites vote.
    #[must_use]
    pub fn with_voting(self, voting: Voting) -> Self {
        let word = if voting == Voting::Cautious { "cautious" } else { "permissive" };
        self.and(&VOTING, VOTING.parse(word).expect("the setting takes both words"))
    }

    /// Says which events are the faults, for [`Algorithm::FaultTolerant`] and [`Algorithm::BlackBox`].
    #[must_use]
    pub fn with_faults(self, events: &[&str]) -> Self {
        self.with_entry(&FAULTS, typed_list(events))
    }

    fn with_entry(self, setting: &'static Setting, entry: String) -> Self {
        let Value::Lines(earlier) = self.settings.get(setting) else { unreachable!("a value has its setting's type") };
        let entries = earlier.iter().cloned().chain([entry]).collect();
        self.and(setting, Value::Lines(entries))
    }
}

fn typed_list(events: &[&str]) -> String {
    Vec::from_iter(events.iter().map(|&event| names::quoted(event))).join(" ")
}

#[cfg(test)]
mod tests {
    use super::Algorithm::*;

    #[test]
    fn each_algorithm_has_the_descriptor_of_its_name() {
        let all = [
            Tree,
            Recursive,
            Vlp,
            VlpS,
            Offline,
            VlpPo,
            HeymannLin,
            Ushio,
            Ell,
            Rll,
            Gu,
            Decentralised,
            FaultTolerant,
            BlackBox,
        ];
        assert_eq!(all.len(), super::list::ALL.len());
        for algorithm in all {
            assert_eq!(algorithm.descriptor().identifier.replace('_', ""), format!("{algorithm:?}").to_lowercase());
        }
    }
}
