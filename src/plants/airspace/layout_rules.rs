//! A layout's figures as settings, such as `Gate.gap=4`, and the other values that are worth trying.

use super::layout::{Layout, Marking};
use crate::base::text::{excerpt, listed, suggestion};

pub const RANGE: &str = "a whole number from 0 to 255";

/// The values near `value`, the nearest first.
pub fn values_around(value: u8) -> Vec<String> {
    const FURTHEST: u8 = 12;
    let both_ways = (1..=FURTHEST).flat_map(|by| [value.checked_add(by), value.checked_sub(by)]);
    both_ways.flatten().map(|value| value.to_string()).collect()
}

/// The rules that every airspace has, whatever its shape.
pub struct CommonRules<'a> {
    pub max_aircraft: &'a mut Option<u8>,
    pub hold: &'a mut bool,
    pub marking: &'a mut Marking,
}

impl CommonRules<'_> {
    pub const NAMES: [&'static str; 3] = ["max_aircraft", "hold", "marking"];

    /// The other values of each rule, in the order of the names.
    pub fn other_values(max_aircraft: Option<u8>, hold: bool, marking: Marking) -> [Vec<String>; 3] {
        const MOST_TO_TRY: u8 = 10;
        // With no aircraft at all there is nothing to supervise.
        let fewer = (1..max_aircraft.unwrap_or(MOST_TO_TRY).min(MOST_TO_TRY)).rev().map(|limit| limit.to_string());
        let other_marking = if marking == Marking::Empty { "served" } else { "empty" };
        [fewer.collect(), vec![(!hold).to_string()], vec![other_marking.to_owned()]]
    }

    /// Sets one of these rules, or else refuses `rule` as none of the `known` ones.
    pub fn set(self, rule: &str, value: &str, known: &[&str]) -> Result<(), String> {
        match (rule, value.to_lowercase().as_str()) {
            ("max_aircraft", "none" | "unlimited") => *self.max_aircraft = None,
            ("max_aircraft", _) => {
                let refuse = |_| refusal(rule, value, &format!("{RANGE} or `none`"));
                *self.max_aircraft = Some(value.parse().map_err(refuse)?);
            }
            ("hold", flag) => *self.hold = flag.parse().map_err(|_| refusal(rule, value, "`true` or `false`"))?,
            ("marking", "empty") => *self.marking = Marking::Empty,
            ("marking", "served") => *self.marking = Marking::Served,
            ("marking", _) => return Err(refusal(rule, value, "`empty` or `served`")),
            _ => {
                let near = suggestion(rule, known.iter().copied());
                return Err(format!(
                    "there is no rule `{}`{near}; the rules are {}",
                    excerpt(rule),
                    listed(known, "and")
                ));
            }
        }
        Ok(())
    }
}

fn refusal(rule: &str, value: &str, takes: &str) -> String {
    format!("`{rule}` takes {takes}, not `{}`", excerpt(value))
}

pub fn number(rule: &str, value: &str) -> Result<u8, String> {
    value.parse().map_err(|_| refusal(rule, value, RANGE))
}

impl Layout {
    /// The name of the rule that is an exit's gap.
    pub fn exit_rule(&self, name: &str) -> String {
        format!("{name}.{}", if self.entry(name).is_some() { "exit_gap" } else { "gap" })
    }

    /// Each wait and gap, with the name of its rule.
    fn figures(&mut self) -> Vec<(String, &mut u8)> {
        let exit_rules = Vec::from_iter(self.exits.iter().map(|exit| self.exit_rule(&exit.name)));
        let waits = self.queues.iter_mut().map(|(name, wait)| (format!("{name}.wait"), wait));
        let entries = self.entries.iter_mut().map(|entry| (format!("{}.gap", entry.name), &mut entry.gap));
        let exits = exit_rules.into_iter().zip(self.exits.iter_mut().map(|exit| &mut exit.gap));
        waits.chain(entries).chain(exits).collect()
    }

    pub fn set(&mut self, rule: &str, value: &str) -> Result<(), String> {
        let (names, mut figures): (Vec<_>, Vec<_>) = self.figures().into_iter().unzip();
        if let Some(index) = names.iter().position(|name| name == rule) {
            *figures[index] = number(rule, value)?;
            return Ok(());
        }
        let known = Vec::from_iter(CommonRules::NAMES.into_iter().chain(names.iter().map(String::as_str)));
        CommonRules { max_aircraft: &mut self.max_aircraft, hold: &mut self.hold, marking: &mut self.marking }
            .set(rule, value, &known)
    }

    /// Each rule with its other values, the nearest first.
    pub fn other_values(&self) -> Vec<(String, Vec<String>)> {
        let common = CommonRules::other_values(self.max_aircraft, self.hold, self.marking);
        let mut copy = self.clone();
        let figures = copy.figures().into_iter().map(|(rule, value)| (rule, values_around(*value)));
        figures.chain(CommonRules::NAMES.map(str::to_owned).into_iter().zip(common)).collect()
    }
}
