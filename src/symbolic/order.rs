//! Orders of the variables in which those that an event or a predicate ties together lie close together.

use std::collections::{BTreeMap, VecDeque};

use crate::plants::expression::Slot;
use crate::platform::pause_point;

/// The variables that have something to do with others, numbered from 0, and the ties among them.
struct Ties {
    members: Vec<Vec<usize>>,
    weights: Vec<f64>,
    /// For each variable, the ties that it is in.
    of_variable: Vec<Vec<usize>>,
}

/// The most places of variables that one improvement of an order may look at.
const MOST_WORK: usize = 3_000_000;

/// Some orders, from the top down, with the most promising first. A variable that is tied to no other comes last.
pub fn candidates(widths: &[u32], ties: &[Vec<Slot>]) -> Vec<Vec<Slot>> {
    let mut counts: BTreeMap<Vec<Slot>, u32> = BTreeMap::new();
    for tie in ties {
        let mut tie = Vec::from_iter(tie.iter().copied().filter(|&slot| widths[slot] > 0));
        tie.sort_unstable();
        if tie.len() > 1 {
            *counts.entry(tie).or_default() += 1;
        }
    }
    let mut of_variable = vec![Vec::new(); widths.len()];
    for (index, tie) in counts.keys().enumerate() {
        tie.iter().for_each(|&slot| of_variable[slot].push(index));
    }
    let (tied, free): (Vec<_>, Vec<_>) = (0..widths.len()).partition(|&slot| !of_variable[slot].is_empty());
    // Many events between the same variables matter more than one, but far less than as many between different ones.
    let weights = counts.values().map(|&count| f64::from(count).sqrt()).collect();
    let ties = Ties { members: counts.into_keys().collect(), weights, of_variable };

    let by_neighbours = ties.breadth_first(&tied);
    let mut from_the_far_end = by_neighbours.clone();
    from_the_far_end.reverse();
    let starts = [tied.clone(), by_neighbours, ties.breadth_first(&from_the_far_end)];
    let mut orders = Vec::from_iter(starts.into_iter().map(|order| ties.sifted(ties.pulled_together(order))));
    orders.sort_by(|one, other| ties.span(one).total_cmp(&ties.span(other)));
    orders.push(tied);
    let mut all = Vec::new();
    for mut order in orders {
        let mut reversed = Vec::from_iter(order.iter().rev().copied());
        if ties.depth(&reversed) > ties.depth(&order) {
            std::mem::swap(&mut order, &mut reversed);
        }
        for order in [order, reversed].map(|order| [order, free.clone()].concat()) {
            if !all.contains(&order) {
                all.push(order);
            }
        }
    }
    all
}

impl Ties {
    fn places(&self, order: &[Slot]) -> Vec<usize> {
        let mut places = vec![0; self.of_variable.len()];
        order.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);
        places
    }

    /// The first and the last place of a tie's members.
    fn ends(&self, tie: usize, places: &[usize]) -> (usize, usize) {
        self.members[tie]
            .iter()
            .fold((usize::MAX, 0), |(first, last), &slot| (first.min(places[slot]), last.max(places[slot])))
    }

    fn sum(&self, order: &[Slot], of_ends: fn((usize, usize)) -> usize) -> f64 {
        let places = self.places(order);
        (0..self.members.len()).map(|tie| self.weights[tie] * of_ends(self.ends(tie, &places)) as f64).sum()
    }

    fn span(&self, order: &[Slot]) -> f64 {
        self.sum(order, |(first, last)| last - first)
    }

    /// How far down the ties begin. Saturation does the more on small diagrams, the greater this is.
    fn depth(&self, order: &[Slot]) -> f64 {
        self.sum(order, |(first, _)| first)
    }

    /// Each variable soon after one that it is tied to, beginning with the first of `roots`.
    fn breadth_first(&self, roots: &[Slot]) -> Vec<Slot> {
        let (mut order, mut is_placed, mut is_followed) =
            (Vec::new(), vec![false; self.of_variable.len()], vec![false; self.members.len()]);
        for &root in roots {
            let mut waiting = VecDeque::from([root]);
            while let Some(slot) = waiting.pop_front() {
                if !std::mem::replace(&mut is_placed[slot], true) {
                    order.push(slot);
                    let fresh =
                        self.of_variable[slot].iter().filter(|&&tie| !std::mem::replace(&mut is_followed[tie], true));
                    waiting.extend(fresh.flat_map(|&tie| &self.members[tie]));
                }
            }
        }
        order
    }

    /// The FORCE heuristic of Aloul and others: each variable moves to the mean of its ties' centres, again and again.
    fn pulled_together(&self, mut order: Vec<Slot>) -> Vec<Slot> {
        let size = self.members.iter().map(Vec::len).sum::<usize>().max(1);
        let mut best = (self.span(&order), order.clone());
        for _ in 0..(MOST_WORK / size).clamp(1, 60) {
            pause_point();
            let places = self.places(&order);
            let centre =
                |tie: &Vec<usize>| tie.iter().map(|&slot| places[slot]).sum::<usize>() as f64 / tie.len() as f64;
            let centres = Vec::from_iter(self.members.iter().map(centre));
            let pull = |ties: &Vec<usize>| {
                let sum = |of: &dyn Fn(usize) -> f64| ties.iter().map(|&tie| self.weights[tie] * of(tie)).sum::<f64>();
                sum(&|tie| centres[tie]) / sum(&|_| 1.0)
            };
            let pulls = Vec::from_iter(self.of_variable.iter().map(pull));
            order.sort_by(|&one, &other| pulls[one].total_cmp(&pulls[other]));
            let span = self.span(&order);
            if span < best.0 {
                best = (span, order.clone());
            }
        }
        best.1
    }

    /// Moves each variable in turn to the place where the ties are shortest, for as long as that helps.
    fn sifted(&self, mut order: Vec<Slot>) -> Vec<Slot> {
        let size = order.len() + self.members.iter().map(Vec::len).sum::<usize>();
        let mut span = self.span(&order);
        for _ in 0..(4 * MOST_WORK / (size * order.len()).max(1)).min(8) {
            for slot in order.clone() {
                pause_point();
                order.retain(|&other| other != slot);
                let place = self.best_place(slot, &order);
                order.insert(place, slot);
            }
            if std::mem::replace(&mut span, self.span(&order)) <= span {
                break;
            }
        }
        order
    }

    /// Where to put `slot` among all the `others`.
    fn best_place(&self, slot: Slot, others: &[Slot]) -> usize {
        let places = self.places(others);
        // The sum of the spans changes by `jumps` at a place, and its slope by `bends`.
        let (mut jumps, mut bends, mut slope) = (vec![0.0; others.len() + 2], vec![0.0; others.len() + 2], 0.0);
        for (members, &weight) in self.members.iter().zip(&self.weights) {
            let rest = members.iter().filter(|&&member| member != slot);
            let (first, last) = rest
                .fold((usize::MAX, 0), |(first, last), &member| (first.min(places[member]), last.max(places[member])));
            if members.binary_search(&slot).is_ok() {
                slope -= weight;
                bends[first] += weight;
                bends[last + 1] += weight;
            } else {
                jumps[first + 1] += weight;
                jumps[last + 1] -= weight;
            }
        }
        let (mut cost, mut best) = (0.0, (0.0, 0));
        for place in 1..=others.len() {
            slope += bends[place - 1];
            cost += slope + jumps[place];
            if cost < best.0 {
                best = (cost, place);
            }
        }
        best.1
    }
}
