//! What is wrong with a layout, and where.

use super::layout::{Layout, Square};
use crate::base::text::{excerpt, suggestion};

/// The most cells, and the most of each of entries, exits and queues.
pub const MAX_PLACES: usize = 64;
const MAX_ROUTES: usize = 1_000;
const MAX_COORDINATE: i16 = 99;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LayoutFault {
    /// It is `None` for a fault of the whole.
    pub at: Option<Square>,
    pub clause: String,
}

fn fault(at: impl Into<Option<Square>>, clause: String) -> LayoutFault {
    LayoutFault { at: at.into(), clause }
}

/// Why `name` can't be that of a place, if it can't. Events are called `From>To` and `~Entry>Exit`.
pub fn misnomer(name: &str) -> Option<String> {
    if name.trim().is_empty() {
        return Some("a name can't be empty".to_owned());
    }
    let is_unfit = name.contains('>') || name.starts_with('~') || name.contains(char::is_control);
    is_unfit.then(|| {
        format!("`{}` can't be a name: events use `>` and a leading `~`, and a name is one line", excerpt(name))
    })
}

impl Layout {
    /// All that keeps this layout from being a plant.
    pub fn faults(&self) -> Vec<LayoutFault> {
        let counts = [
            (self.cells.len(), MAX_PLACES, "cells"),
            (self.entries.len(), MAX_PLACES, "entries"),
            (self.exits.len(), MAX_PLACES, "exits"),
            (self.queues.len(), MAX_PLACES, "queues"),
            (self.routes.len(), MAX_ROUTES, "routes"),
        ];
        if let Some((count, most, what)) = counts.into_iter().find(|(count, most, _)| count > most) {
            return vec![fault(None, format!("an airspace may have at most {most} {what}, and this has {count}"))];
        }
        let mut faults = self.faults_of_places();
        faults.extend((1..).zip(&self.routes).filter_map(|(number, route)| self.fault_of_route(number, route)));
        if self.routes.is_empty() {
            faults.push(fault(None, "there is no route from an entry to an exit".to_owned()));
        }
        faults
    }

    fn faults_of_places(&self) -> Vec<LayoutFault> {
        let mut faults = Vec::new();
        let places = Vec::from_iter(self.places());
        let (entries, exits) = (self.cells.len(), self.cells.len() + self.entries.len());
        for (index, &(name, at)) in places.iter().enumerate() {
            // An exit may share its name and its square with an entry.
            let mut rivals = (0..index).filter(|other| index < exits || !(entries..exits).contains(other));
            let clash = rivals.find_map(|other| match places[other] {
                (same, _) if same == name => Some(format!("two places are called `{}`", excerpt(name))),
                (other, same) if same == at => {
                    Some(format!("`{}` and `{}` are both at {at:?}", excerpt(other), excerpt(name)))
                }
                _ => None,
            });
            let is_near = [at.0, at.1].iter().all(|value| (-MAX_COORDINATE..=MAX_COORDINATE).contains(value));
            let too_far = || format!("`{}` is more than {MAX_COORDINATE} squares from (0, 0)", excerpt(name));
            faults.extend(misnomer(name).or(clash).or((!is_near).then(too_far)).map(|clause| fault(at, clause)));
        }
        for entry in self.entries.iter().filter(|entry| self.queue(&entry.queue).is_none()) {
            let near = suggestion(&entry.queue, self.queues.iter().map(|(name, _)| name.as_str()));
            let (name, queue) = (excerpt(&entry.name), excerpt(&entry.queue));
            faults.push(fault(entry.at, format!("the queue `{queue}` of `{name}` is not among the `queues`{near}")));
        }
        let repeated = self.queues.iter().enumerate().filter(|(index, (name, _))| self.queue(name) != Some(*index));
        faults.extend(repeated.map(|(_, (name, _))| fault(None, format!("two queues are called `{}`", excerpt(name)))));
        faults
    }

    pub fn fault_of_route(&self, number: usize, route: &[String]) -> Option<LayoutFault> {
        let squares = self.squares_of(route);
        let wrong = |at: Option<&Square>, what: String| Some(fault(at.copied(), format!("route {number} {what}")));
        if let Some(unknown) = route.iter().find(|&name| self.places().all(|(own, _)| own != name)) {
            let near = suggestion(unknown, self.places().map(|(name, _)| name));
            return wrong(
                squares.last(),
                format!("names `{}`, which is no cell, entry or exit{near}", excerpt(unknown)),
            );
        }
        match route {
            [] => wrong(None, "is empty".to_owned()),
            [first, ..] if self.entry(first).is_none() => {
                wrong(squares.first(), format!("has no entry: it begins at `{}`", excerpt(first)))
            }
            [.., last] if route.len() == 1 || self.exit(last).is_none() => {
                wrong(squares.last(), format!("has no exit: it ends at `{}`", excerpt(last)))
            }
            [_, _] | [_] => wrong(squares.last(), "needs a cell between its entry and its exit".to_owned()),
            [_, cells @ .., _] => {
                if let Some(index) = cells.iter().position(|name| self.cell(name).is_none()) {
                    let name = excerpt(&cells[index]);
                    return wrong(squares.get(index + 1), format!("passes through `{name}`, which is not a cell"));
                }
                let index = cells.windows(2).position(|pair| pair[0] == pair[1])?;
                let name = excerpt(&cells[index]);
                wrong(
                    squares.get(index + 1),
                    format!("goes from `{name}` to itself; a holding pattern needs two cells"),
                )
            }
        }
    }

    /// What is allowed, but seldom meant: places that no route uses.
    pub fn unused_places(&self) -> Vec<LayoutFault> {
        let unused = self.places().filter(|(name, _)| !self.routes.iter().flatten().any(|used| used == name));
        unused.map(|(name, at)| fault(at, format!("no route uses `{}`", excerpt(name)))).collect()
    }
}
