//! How many nodes a lookahead tree has, counted by state so that it is never built.

use std::fmt;

use crate::base::graph::Graph;
use crate::base::limits::filled;
use crate::base::text::{SUPERSCRIPTS, grouped, scripted};
use crate::base::{Limits, Plant, SearchError, Unit, budgets};

/// The size of a tree. The root is counted, and illegal strings are leaves.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Count {
    pub nodes: u128,
    /// Whether `nodes` is the count. If not, it is a lower bound.
    pub is_exact: bool,
    estimate: Option<Estimate>,
}

/// The size that a tree would have if it went on growing as in the last level that was counted.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Estimate {
    /// To base 10.
    logarithm: f64,
    /// Whether every level that was counted grew alike. Otherwise not even the first digit can be trusted.
    is_steady: bool,
}

impl Count {
    /// The leading digits and the power of ten of an estimate, if the count is not exact.
    pub fn estimated(self) -> Option<(f64, u32)> {
        let logarithm = self.estimate?.logarithm;
        let digits = (10_f64.powf(logarithm.fract()) * 10.0).round() / 10.0;
        Some(if digits < 10.0 { (digits, logarithm as u32) } else { (1.0, logarithm as u32 + 1) })
    }

    /// The count or its lower bound, and any estimate with no more digits than it has.
    pub fn in_words(self) -> String {
        let power = |power: u32| format!("10{}", scripted(power, &SUPERSCRIPTS));
        match self.estimate.zip(self.estimated()) {
            Some((Estimate { is_steady: true, .. }, (digits, exponent))) => {
                format!("an estimated {digits:.1}×{} nodes", power(exponent))
            }
            Some((Estimate { logarithm, .. }, _)) => {
                format!(
                    "{self} nodes, and at a rough estimate {}",
                    power((logarithm.round() as u32).max(self.nodes.ilog10() + 1))
                )
            }
            None => format!("{self} node{}", if self.nodes == 1 { "" } else { "s" }),
        }
    }

    /// `6.6×10²¹`, with `≥` before a lower bound.
    pub fn short(self) -> String {
        let digits = self.nodes.to_string();
        let size = match digits.len() {
            ..=5 => grouped(self.nodes),
            length => format!("{}.{}×10{}", &digits[..1], &digits[1..2], scripted(length - 1, &SUPERSCRIPTS)),
        };
        if self.is_exact { size } else { format!("≥{size}") }
    }
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", if self.is_exact { "" } else { "at least " }, grouped(self.nodes))
    }
}

/// The size of the tree of `levels` below `root`, and of `subtrees` of it, each a state with its own levels.
/// At most `budget` states are expanded, nearest first.
pub fn count<P: Plant>(
    plant: &P,
    (root, levels): (&P::State, u16),
    subtrees: &[(P::State, u16)],
    budget: usize,
    limits: &Limits,
) -> Result<(Count, Vec<Count>), SearchError> {
    // The top bit marks a lower bound, so that a count stays sixteen bytes.
    const INEXACT: u128 = 1 << 127;
    let unpack = |packed: u128| Count { nodes: packed & !INEXACT, is_exact: packed & INEXACT == 0, estimate: None };
    let unlimited = limits.clone().with_budget(u64::MAX);
    let mut edges_left = budget.saturating_mul(4);
    let (graph, table) = Graph::explore(
        plant,
        [root.clone()],
        |state, at| {
            let goes_on = at.distance < levels.into() && at.id < budget && edges_left > 0 && plant.is_legal(state);
            if goes_on {
                plant.successors(state, |_, _| edges_left = edges_left.saturating_sub(1));
            }
            goes_on
        },
        &mut unlimited.meter(0, Unit::States),
    )?;

    let mut found: Vec<Count> =
        subtrees.iter().map(|&(_, levels)| Count { nodes: 1, is_exact: levels == 0, estimate: None }).collect();
    let mut below = filled(1_u128, graph.len())?;
    let mut here = filled(1_u128, graph.len())?;
    for level in 1..=levels {
        limits.monitor.check()?;
        let in_the_tree = graph.states_within((levels - level).into());
        for state in in_the_tree.clone() {
            let flags = graph.flags[state];
            let own = if flags.is_legal() && !flags.is_expanded() { 1 | INEXACT } else { 1 };
            here[state] = graph.edges(state).iter().map(|edge| below[edge.target()]).fold(own, |sum, child| {
                match (sum & !INEXACT) + (child & !INEXACT) {
                    INEXACT.. => u128::MAX,
                    total => total | (sum | child) & INEXACT,
                }
            });
        }
        for ((state, _), count) in subtrees.iter().zip(&mut found).filter(|((_, levels), _)| *levels == level) {
            *count = table.find(state).filter(|id| in_the_tree.contains(id)).map_or(*count, |id| unpack(here[id]));
        }
        std::mem::swap(&mut below, &mut here);
    }
    let mut whole = unpack(below[0]);
    if !whole.is_exact {
        let least = (whole.nodes as f64).log10();
        whole.estimate = estimate(&graph, levels).map(|own| Estimate { logarithm: own.logarithm.max(least), ..own });
    }

    // A small subtree far from the root lies outside what was expanded, but is quick to count from its own root.
    for ((state, levels), known) in subtrees.iter().zip(&mut found).filter(|(_, known)| !known.is_exact) {
        let (own, _) = count(plant, (state, *levels), &[], budgets::SUBTREE_COUNT.min(budget), limits)?;
        if own.is_exact || own.nodes > known.nodes {
            *known = own;
        }
    }
    Ok((whole, found))
}

/// The sum 1 + τ + … + τᴺ, where τ is the ratio of the last two levels that `graph` holds in full. After
/// Winacott and others.
fn estimate(graph: &Graph, levels: u16) -> Option<Estimate> {
    let first_open = graph.states().find(|&state| graph.flags[state].is_legal() && !graph.flags[state].is_expanded());
    // Each state's share of the level, since the level itself may be beyond any float.
    let (mut shares, mut ratios) = (vec![1.0], Vec::new());
    for level in 0..usize::from(levels) {
        if first_open.is_some_and(|open| open < graph.states_within(level).end) {
            break;
        }
        let mut next = vec![0.0; graph.states_within(level + 1).end];
        for (state, share) in shares.iter().enumerate() {
            graph.edges(state).iter().for_each(|edge| next[edge.target()] += share);
        }
        let growth = next.iter().sum::<f64>();
        ratios.push(growth);
        shares = next.into_iter().map(|share| share / growth).collect();
    }
    let ratio = ratios.last().copied().filter(|ratio| *ratio > 0.0)?;
    let terms = f64::from(levels) + 1.0;
    let logarithm = match ratio {
        _ if (ratio - 1.0).abs() < 1e-9 => terms.log10(),
        _ if ratio < 1.0 => ((1.0 - ratio.powf(terms)) / (1.0 - ratio)).log10(),
        _ => terms * ratio.log10() + ((1.0 - ratio.powf(-terms)) / (ratio - 1.0)).log10(),
    };
    Some(Estimate { logarithm, is_steady: ratios.len() > 1 && ratios.iter().all(|own| (own - ratio).abs() < 1e-9) })
}
