//! The edits of an airspace.

use std::sync::Arc;

use super::routes;
use crate::base::text::excerpt;
use crate::plants::airspace::Layout;
use crate::plants::airspace::Rules;
use crate::plants::airspace::chart::{Place, is_on_the_ground};
use crate::plants::airspace::layout::{Entry, Exit, Square, is_named_as_ground};
use crate::plants::airspace::layout_faults::{MAX_PLACES, misnomer};
use crate::scenario::document::rename_places::Renamed;
use crate::scenario::document::{Description, Document, Kind};

const NEW_GAP: u8 = 4;
const NEW_WAIT: u8 = 2;

/// What can be put on a square.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Piece {
    #[default]
    Cell,
    Entry,
    Exit,
    /// An entry and an exit on the ground.
    Runway,
}

#[derive(Clone, Debug, PartialEq)]
pub enum AirspaceEdit {
    Add(Piece, Square),
    Remove(Place),
    Rename(Place, String),
    /// Lays a route along these squares. An empty one becomes a cell.
    Lay(Vec<Square>),
    RemoveRoute(usize),
    Set {
        rule: String,
        value: String,
    },
    /// Puts an entry in the queue with this index, or else in one of its own.
    Queue {
        entry: usize,
        queue: Option<usize>,
    },
    /// Says whether an entry or an exit is on the ground.
    Ground(Place, bool),
}

impl AirspaceEdit {
    pub(super) fn apply(self, document: &mut Document) -> Result<(), String> {
        // The paper's airspace stays what it is under its own rules.
        if let (Self::Set { rule, value }, Kind::Paper(rules)) = (&self, &mut document.plant.kind)
            && rules.set(rule, value).is_ok()
        {
            return Ok(());
        }
        let before = document.plant.layout().ok_or("this is not an airspace")?;
        let (mut layout, mut renamed) = (Layout::clone(&before), None);
        match self {
            Self::Add(piece, square) => add(&mut layout, piece, square)?,
            Self::Remove(place) => remove(&mut layout, place),
            Self::Rename(place, name) => {
                let old = rename(&mut layout, place, name.trim())?;
                renamed = Some(Renamed { place, old, new: name.trim().to_owned() });
            }
            Self::Lay(squares) => lay(&mut layout, &squares)?,
            Self::RemoveRoute(index) => _ = layout.routes.remove(index),
            Self::Set { rule, value } => layout.set(&rule, &value)?,
            Self::Queue { entry, queue } => requeue(&mut layout, entry, queue),
            Self::Ground(place, is_on_it) => put_on_the_ground(&mut layout, place, is_on_it),
        }
        if layout == *before {
            return Ok(());
        }
        layout.queues.retain(|(name, _)| layout.entries.iter().any(|entry| entry.queue == *name));
        if [layout.cells.len(), layout.entries.len(), layout.exits.len()].iter().any(|&count| count > MAX_PLACES) {
            return Err(format!("an airspace may have at most {MAX_PLACES} cells, and as many entries and exits"));
        }
        document.translate_the_papers_events();
        if matches!(document.plant.kind, Kind::Paper(_)) {
            let is_left_out = |&(index, _): &(usize, &str)| {
                document.plant.without.iter().any(|name| name == Rules::REQUIREMENTS[index])
            };
            document.plant.without =
                Rules::AS_DRAWN.into_iter().filter(is_left_out).map(|(_, name)| name.to_owned()).collect();
        }
        let drawn = Description { kind: Kind::Airspace(before), ..document.plant.clone() };
        document.plant.kind = Kind::Airspace(Arc::new(layout));
        match renamed {
            Some(renamed) => document.rename_place(&drawn, &renamed),
            None => document.forget_lost_events(&drawn),
        }
        Ok(())
    }
}

/// `stem` if it is free and may stand bare, and otherwise `stem` with the lowest free number.
fn fresh(stem: &str, may_be_bare: bool, is_taken: impl Fn(&str) -> bool) -> String {
    let numbered = (if may_be_bare { 2_u32 } else { 1 }..).map(|number| format!("{stem}{number}"));
    may_be_bare.then(|| stem.to_owned()).into_iter().chain(numbered).find(|name| !is_taken(name)).unwrap_or_default()
}

fn fresh_place(layout: &Layout, stem: &str) -> String {
    fresh(stem, stem.len() > 1, |name| layout.places().any(|(own, _)| own == name))
}

fn new_queue(layout: &mut Layout, entry: &str, wait: u8) -> String {
    let name = fresh(&entry.to_lowercase(), true, |name| layout.queue(name).is_some());
    layout.queues.push((name.clone(), wait));
    name
}

fn add(layout: &mut Layout, piece: Piece, at: Square) -> Result<(), String> {
    let is_taken = layout.cell_at(at).is_some()
        || (piece != Piece::Exit && layout.entry_at(at).is_some())
        || (piece != Piece::Entry && layout.exit_at(at).is_some());
    if is_taken {
        return Err("that square is taken; only an entry and an exit can share one".to_owned());
    }
    let (entry, exit) = if piece == Piece::Runway { ("Runway", "Field") } else { ("Gate", "Exit") };
    if piece == Piece::Cell {
        layout.cells.push((fresh_place(layout, "C"), at));
    }
    if matches!(piece, Piece::Entry | Piece::Runway) {
        let name = fresh_place(layout, entry);
        let queue = new_queue(layout, &name, NEW_WAIT);
        layout.entries.push(Entry { name, at, queue, gap: NEW_GAP, on_the_ground: None });
    }
    if matches!(piece, Piece::Exit | Piece::Runway) {
        layout.exits.push(Exit { name: fresh_place(layout, exit), at, gap: 0, on_the_ground: None });
    }
    Ok(())
}

/// Whether the name at this index of a route can stand for `place`. An entry and an exit may share a name.
fn can_be(place: Place, index: usize) -> bool {
    match place {
        Place::Cell(_) => true,
        Place::Entry(_) => index == 0,
        Place::Exit(_) => index > 0,
    }
}

fn remove(layout: &mut Layout, place: Place) {
    let gone = match place {
        Place::Cell(cell) => layout.cells.remove(cell).0,
        Place::Entry(entry) => layout.entries.remove(entry).name,
        Place::Exit(exit) => layout.exits.remove(exit).name,
    };
    routes::cut(layout, |index, name| name == gone && can_be(place, index));
}

/// States that a place is on the ground, or that it is not, if its name says otherwise.
fn put_on_the_ground(layout: &mut Layout, place: Place, is_on_it: bool) {
    let (name, stated) = match place {
        Place::Cell(_) => return,
        Place::Entry(entry) => (layout.entries[entry].name.clone(), &mut layout.entries[entry].on_the_ground),
        Place::Exit(exit) => (layout.exits[exit].name.clone(), &mut layout.exits[exit].on_the_ground),
    };
    *stated = (is_on_it != is_named_as_ground(&name)).then_some(is_on_it);
}

/// Returns the old name. A place stays on the ground, or in the air, whatever its new name suggests.
fn rename(layout: &mut Layout, place: Place, name: &str) -> Result<String, String> {
    misnomer(name).map_or(Ok(()), Err)?;
    let (is_taken, was_on_the_ground) = (layout.places().any(|(own, _)| own == name), is_on_the_ground(layout, place));
    let own = match place {
        Place::Cell(cell) => &mut layout.cells[cell].0,
        Place::Entry(entry) => &mut layout.entries[entry].name,
        Place::Exit(exit) => &mut layout.exits[exit].name,
    };
    if is_taken && own != name {
        return Err(format!("another place is called `{}`", excerpt(name)));
    }
    let old = std::mem::replace(own, name.to_owned());
    put_on_the_ground(layout, place, was_on_the_ground);
    for (index, own) in layout.routes.iter_mut().flat_map(|route| route.iter_mut().enumerate()) {
        if *own == old && can_be(place, index) {
            name.clone_into(own);
        }
    }
    Ok(old)
}

fn lay(layout: &mut Layout, squares: &[Square]) -> Result<(), String> {
    let mut stroke: Vec<String> = Vec::new();
    for (index, &at) in squares.iter().enumerate() {
        let (entry, exit) = (layout.entry_at(at), layout.exit_at(at));
        if entry.is_none() && exit.is_none() && layout.cell_at(at).is_none() {
            add(layout, Piece::Cell, at)?;
        }
        // An entry or an exit that the pointer only crosses is no part of the route.
        let entry = entry.filter(|_| index == 0).map(|entry| &layout.entries[entry].name);
        let exit = exit.filter(|_| index > 0 && index + 1 == squares.len()).map(|exit| &layout.exits[exit].name);
        stroke.extend(layout.cell_at(at).map(|cell| &layout.cells[cell].0).or(entry).or(exit).cloned());
    }
    stroke.dedup();
    if stroke.len() < 2 {
        return Err("a route goes from an entry, across cells, to an exit".to_owned());
    }
    routes::lay(layout, stroke);
    Ok(())
}

fn requeue(layout: &mut Layout, entry: usize, queue: Option<usize>) {
    let Entry { name, queue: present, .. } = layout.entries[entry].clone();
    let wait = layout.queue(&present).map_or(NEW_WAIT, |queue| layout.queues[queue].1);
    layout.entries[entry].queue = match queue {
        Some(queue) => layout.queues[queue].0.clone(),
        None => new_queue(layout, &name, wait),
    };
}
