//! The question “label this small tree”, which is asked for each stage of Algorithm 1 after the first.

use std::collections::BTreeSet;

use super::instance::{Instance, ending_in_words};
use super::mark::{Grade, Mark};
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Attitude, Event, Limits, SearchError};
use crate::explain::deciding_lines::{DecidingLines, Kind, Node};
use crate::explain::stage::Stage;

/// The most nodes that a person is asked to label.
pub const MAX_NODES: u64 = 45;

/// The tree to label. Its nodes are known by their indices.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The instance that was asked for, with N lowered until the tree is small enough.
    pub instance: Instance,
    pub(crate) lines: DecidingLines,
}

impl Tree {
    /// `None` if the tree is too large even at N = 1.
    pub fn of(instance: &Instance, limits: &Limits) -> Result<Option<Self>, SearchError> {
        let situation = instance.situation();
        let language = PostLanguage::of_state(&*instance.world, situation.state().clone());
        let small = limits.clone().with_budget(MAX_NODES);
        let fitting = (1..=instance.window).take_while(|&n| truncation(&language, n.into(), &small).is_ok());
        let Some(window) = fitting.take(MAX_NODES as usize).last() else {
            return limits.monitor.check().map(|()| None);
        };
        let lines = instance
            .with_an_oracle(limits, |oracle| DecidingLines::staged(oracle, &situation, window, instance.attitude))?;
        Ok(Some(Self { instance: Instance { window, ..instance.clone() }, lines }))
    }

    /// Each node's string.
    pub fn strings(&self) -> Vec<&[Event]> {
        self.lines.nodes.iter().map(|node| &node.path[..]).collect()
    }

    /// Whether `stage` asks about this node. It does not ask again about one that an earlier stage has dropped.
    pub fn asks_about(&self, stage: Stage, index: usize) -> bool {
        let node = &self.lines.nodes[index];
        match stage {
            Stage::Project => false,
            Stage::Legality => index > 0,
            Stage::Attitude => true,
            Stage::Supremal => Stage::Attitude.keeps(node),
            Stage::Action => node.path.len() == 1 && node.by_controllable,
        }
    }

    /// The nodes to pick: the illegal ones, those that the stage drops, or at the last stage the moves that it enables.
    pub fn key(&self, stage: Stage) -> BTreeSet<usize> {
        let is_picked = |node: &Node| match stage {
            Stage::Project | Stage::Legality => node.kind == Kind::Illegal,
            Stage::Attitude | Stage::Supremal => !stage.keeps(node),
            Stage::Action => stage.keeps(node),
        };
        let nodes = &self.lines.nodes;
        (0..nodes.len()).filter(|&index| self.asks_about(stage, index) && is_picked(&nodes[index])).collect()
    }

    /// Picks a node, or takes it back. What follows a dropped string is dropped with it, and what leads to a kept one is kept.
    pub fn toggle(&self, stage: Stage, index: usize, picked: &mut BTreeSet<usize>) {
        let (strings, is_closed) = (self.strings(), matches!(stage, Stage::Attitude | Stage::Supremal));
        if picked.contains(&index) {
            picked.retain(|&other| other != index && !(is_closed && strings[index].starts_with(strings[other])));
        } else {
            let follows = |&other: &usize| other == index || (is_closed && strings[other].starts_with(strings[index]));
            picked.extend((0..strings.len()).filter(follows).filter(|&other| self.asks_about(stage, other)));
        }
    }

    pub fn mark(&self, stage: Stage, answer: Option<&BTreeSet<usize>>, limits: &Limits) -> Result<Mark, SearchError> {
        let (key, instance, nodes) = (self.key(stage), &self.instance, &self.lines.nodes);
        let mistakes = answer.into_iter().flat_map(|answer| answer.symmetric_difference(&key));
        // A prefix's label follows from those of the longer strings, so the longest mistake is the cause of the others.
        let Some(&index) = mistakes.max_by_key(|&&index| (nodes[index].path.len(), !index)) else {
            let sentence = stage.summary(instance.attitude).to_owned();
            return Ok(Mark { grade: Grade::of(answer, &key), sentence, exhibit: None });
        };
        let (why, line) = self.why(stage, index, limits)?;
        let string = match index {
            0 => "“Now”".to_owned(),
            _ => format!("“{}”", instance.world.write_trace(&nodes[0].situation, &nodes[index].path)),
        };
        Ok(Mark {
            grade: Grade::Wrong,
            sentence: format!("{string} {why}."),
            exhibit: Some(instance.exhibit(&[], line)),
        })
    }

    /// Why a node has its label at `stage`, as a predicate, and the string that shows it.
    fn why(&self, stage: Stage, index: usize, limits: &Limits) -> Result<(String, Vec<Event>), SearchError> {
        let (instance, nodes) = (&self.instance, &self.lines.nodes);
        let (node, world) = (&nodes[index], &*instance.world);
        let own = |words: &str| Ok((words.to_owned(), node.path.clone()));
        let is_optimistic = instance.attitude == Attitude::Optimistic;
        match (stage, node.kind) {
            (_, Kind::Illegal) => match world.root_cause(&nodes[0].situation, &node.path) {
                Some(violation) => own(&format!("is illegal: {}", violation.clause)),
                None => own("is illegal"),
            },
            (Stage::Project | Stage::Legality, _) => own("breaks no rule, so it is legal"),
            (Stage::Attitude, Kind::Pending) if is_optimistic => own("is pending, so the optimist keeps it"),
            (Stage::Attitude, Kind::Pending) => own("is pending, so the conservative drops it"),
            (Stage::Attitude, Kind::Marked) => own("is legal and marked, so it is kept"),
            (Stage::Attitude, Kind::Plain) => {
                let last = nodes.iter().rfind(|other| other.path.starts_with(&node.path) && stage.keeps(other));
                let words = "is a prefix of a string that is kept, so it is kept too".to_owned();
                last.map_or(own("is not marked, and nothing after it is kept, so it is dropped"), |last| {
                    Ok((words, last.path.clone()))
                })
            }
            (Stage::Supremal | Stage::Action, _) => {
                // The shortest prefix that the attitude does not accept takes this string with it.
                let mut prefixes = nodes.iter().filter(|other| node.path.starts_with(&other.path));
                let cause = prefixes.find(|prefix| !instance.attitude.accepts(prefix.cost)).unwrap_or(node);
                let levels = self.lines.levels_below(cause);
                let line = instance.with_an_oracle(limits, |oracle| oracle.line(cause.situation.state(), levels))?;
                let verdict = match (stage, stage.keeps(node)) {
                    (Stage::Action, true) => "is enabled",
                    (Stage::Action, false) => "is disabled",
                    (_, true) => "is kept",
                    (_, false) => "is dropped",
                };
                let from = if cause.path == node.path { "it" } else { "a prefix of it" };
                let ending = ending_in_words(world, &cause.situation, &line);
                let why = format!("{verdict}. With best play on both sides, the line from {from} {ending}");
                Ok((why, [&cause.path[..], &line.events].concat()))
            }
        }
    }
}
