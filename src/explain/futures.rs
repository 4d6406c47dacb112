//! How many futures a part of the lookahead tree holds, and how they end. A future is a leaf of that tree.
//!
//! The count goes level by level, with the strings that reach one state taken together. A level that has too many states
//! is thinned to a sample with the same total weight, and the count is then an estimate.

use indexmap::IndexMap;

use crate::base::text::{SUPERSCRIPTS, grouped, scripted};
use crate::base::{Limits, Plant, SearchError, plant};

/// The fewest states that a level is thinned to.
const LEAST_SAMPLE: usize = 12;
/// Counts are divided by 10 to this power whenever they pass it, since a window can be thousands of events long.
const RESCALING: u32 = 100;

/// Each count is to be multiplied by 10 to the `exponent`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Futures {
    /// Those that end by breaking a rule.
    pub illegal: f64,
    /// Those that end before the horizon, in a state that is not marked.
    pub dead_ends: f64,
    /// The others that pass, before the horizon, a marked state in which no uncontrollable event can come.
    pub safe: f64,
    /// The rest, which reach the horizon unsettled.
    pub pending: f64,
    exponent: u32,
    pub is_an_estimate: bool,
    /// Whether any of them is as long as the window.
    pub reach_the_horizon: bool,
}

/// How many strings reach a state: those that have passed a state in which the plant can be stopped, and the others.
#[derive(Clone, Copy, Default)]
struct Strings {
    safe: f64,
    unsettled: f64,
}

impl Strings {
    fn total(self) -> f64 {
        self.safe + self.unsettled
    }

    fn times(self, factor: f64) -> Self {
        Self { safe: self.safe * factor, unsettled: self.unsettled * factor }
    }
}

type Level<S> = IndexMap<S, Strings, foldhash::fast::FixedState>;

impl Futures {
    /// The futures below `roots`, each a state with the levels that are left below it. It follows about `work` transitions.
    pub fn below<P: Plant>(
        plant: &P,
        roots: &[(P::State, u16)],
        mut work: usize,
        limits: &Limits,
    ) -> Result<Self, SearchError> {
        let (mut futures, mut level, mut branching) = (Self::default(), Level::default(), 1);
        for levels in (0..=roots.iter().map(|root| root.1).max().unwrap_or(0)).rev() {
            let one = Strings { safe: 0.0, unsettled: 0.1_f64.powi(futures.exponent as i32) };
            for (state, _) in roots.iter().filter(|root| root.1 == levels) {
                futures.arrive(plant, state.clone(), one, &mut level);
            }
            if levels == 0 {
                futures.reach_the_horizon |= roots.iter().any(|root| root.1 == 0);
                break;
            }
            futures.is_an_estimate |=
                thin(&mut level, (work / (usize::from(levels) * branching)).max(LEAST_SAMPLE), levels);
            let (states, mut transitions) = (level.len(), 0);
            for (state, strings) in std::mem::take(&mut level) {
                limits.monitor.check()?;
                transitions += futures.expand(plant, &state, strings, &mut level);
            }
            (work, branching) = (work.saturating_sub(transitions), transitions.div_ceil(states.max(1)).max(1));
            futures.reach_the_horizon = transitions > 0;
            futures.rescale(&mut level);
        }
        futures.safe += level.values().map(|strings| strings.safe).sum::<f64>();
        futures.pending += level.values().map(|strings| strings.unsettled).sum::<f64>();
        Ok(futures)
    }

    fn arrive<P: Plant>(&mut self, plant: &P, state: P::State, strings: Strings, level: &mut Level<P::State>) {
        if plant.is_legal(&state) {
            let known = level.entry(state).or_default();
            known.safe += strings.safe;
            known.unsettled += strings.unsettled;
        } else {
            self.illegal += strings.total();
        }
    }

    /// Takes `strings` one event on from `state`. Returns the number of transitions.
    fn expand<P: Plant>(
        &mut self,
        plant: &P,
        state: &P::State,
        mut strings: Strings,
        next: &mut Level<P::State>,
    ) -> usize {
        let steps = plant::steps(plant, state);
        let can_be_stopped =
            steps.iter().all(|&(event, _)| plant.alphabet().is_controllable(event)) && plant.is_marked(state);
        if can_be_stopped {
            strings = Strings { safe: strings.total(), unsettled: 0.0 };
        }
        let transitions = steps.len();
        match transitions {
            0 if can_be_stopped => self.safe += strings.total(),
            0 => self.dead_ends += strings.total(),
            _ => steps.into_iter().for_each(|(_, target)| self.arrive(plant, target, strings, next)),
        }
        transitions
    }

    fn rescale<S>(&mut self, level: &mut Level<S>) {
        let factor = 0.1_f64.powi(RESCALING as i32);
        if level.values().any(|strings| strings.total() * factor > 1.0) {
            level.values_mut().for_each(|strings| *strings = strings.times(factor));
            for count in [&mut self.illegal, &mut self.dead_ends, &mut self.safe, &mut self.pending] {
                *count *= factor;
            }
            self.exponent += RESCALING;
        }
    }

    pub fn plus(self, other: Self) -> Self {
        let exponent = self.exponent.max(other.exponent);
        let [own, others] = [self, other].map(|futures| 0.1_f64.powi((exponent - futures.exponent) as i32));
        let sum = |count: fn(Self) -> f64| count(self) * own + count(other) * others;
        Self {
            illegal: sum(|futures| futures.illegal),
            dead_ends: sum(|futures| futures.dead_ends),
            safe: sum(|futures| futures.safe),
            pending: sum(|futures| futures.pending),
            exponent,
            is_an_estimate: self.is_an_estimate || other.is_an_estimate,
            reach_the_horizon: self.reach_the_horizon || other.reach_the_horizon,
        }
    }

    pub fn total(&self) -> f64 {
        self.illegal + self.dead_ends + self.safe + self.pending
    }

    /// The logarithm of the number of futures, to base 10.
    pub fn magnitude(&self) -> f64 {
        self.total().log10() + f64::from(self.exponent)
    }

    /// `96`, `6.6×10²¹`, or for an estimate `≈7×10²¹`.
    pub fn short(&self) -> String {
        if !self.is_an_estimate && self.magnitude() < 5.0 {
            return grouped(self.total().round());
        }
        let (sign, decimals) = if self.is_an_estimate { ("≈", 0) } else { ("", 1) };
        let scientific = format!("{:.decimals$e}", self.total());
        let (digits, power) = scientific.split_once('e').unwrap_or_default();
        match power.parse::<i64>().unwrap_or(0) + i64::from(self.exponent) {
            power @ 0..4 => format!("{sign}{}", grouped(format!("{digits}{}", "0".repeat(power as usize)))),
            power => format!("{sign}{digits}×10{}", scripted(power, &SUPERSCRIPTS)),
        }
    }

    /// `96 futures: 25% illegal, 75% pending`.
    pub fn in_words(&self) -> String {
        let share = |(count, name): (f64, &str)| match 100.0 * count / self.total() {
            ..1.0 => format!("under 1% {name}"),
            percent if percent > 99.0 && count < self.total() => format!("over 99% {name}"),
            percent => format!("{percent:.0}% {name}"),
        };
        let kinds =
            [(self.safe, "safe"), (self.pending, "pending"), (self.dead_ends, "dead ends"), (self.illegal, "illegal")];
        let shares = Vec::from_iter(kinds.into_iter().filter(|&(count, _)| count > 0.0).map(share)).join(", ");
        let method = if self.is_an_estimate { ", estimated from a sample" } else { "" };
        format!("{} future{}{method}: {shares}", self.short(), if self.magnitude() == 0.0 { "" } else { "s" })
    }
}

/// Leaves at most `most` states, each with a chance in proportion to its weight. Returns whether any had to go.
fn thin<S>(level: &mut Level<S>, most: usize, levels: u16) -> bool {
    /// Multiples of the golden ratio spread evenly, so they serve as dice that give the same picture every time.
    const GOLDEN: f64 = 1.618_033_988_749_895;
    if level.len() <= most {
        return false;
    }
    let unit = level.values().map(|strings| strings.total()).sum::<f64>() / most as f64;
    let mut owed = (f64::from(levels) * GOLDEN).fract() * unit;
    level.retain(|_, strings| {
        if strings.total() >= unit {
            return true;
        }
        owed += strings.total();
        let is_kept = owed >= unit;
        if is_kept {
            owed -= unit;
            *strings = strings.times(unit / strings.total());
        }
        is_kept
    });
    true
}
