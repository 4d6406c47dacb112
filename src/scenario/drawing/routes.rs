//! How a stroke across an airspace becomes a route, and what becomes of routes when a place goes.

use crate::plants::airspace::Layout;

fn has_an_entry(layout: &Layout, route: &[String]) -> bool {
    route.first().is_some_and(|first| layout.entry(first).is_some())
}

fn has_an_exit(layout: &Layout, route: &[String]) -> bool {
    route.len() > 1 && route.last().is_some_and(|last| layout.exit(last).is_some())
}

/// Adds the route that `stroke` draws, which has two or more names.
///
/// A stroke that begins or ends in a cell joins an unfinished route there. Failing that it branches from a route
/// through that cell, or merges into one. So a stroke out of a cell and back again adds a holding pattern.
pub fn lay(layout: &mut Layout, stroke: Vec<String>) {
    let (first, last) = (&stroke[0], &stroke[stroke.len() - 1]);
    let position = |route: &[String], name: &String| route.iter().position(|own| own == name);
    let (mut head, mut tail, mut trunk) = (Vec::new(), Vec::new(), None);
    if !has_an_entry(layout, &stroke) {
        if let Some(index) = layout.routes.iter().position(|route| route.last() == Some(first)) {
            head = layout.routes.remove(index);
            head.pop();
        } else {
            let through = || layout.routes.iter().filter_map(|route| Some((route, position(route, first)?)));
            let goes_the_same_way = through().find(|(route, index)| route[*index..].contains(last));
            let found = goes_the_same_way
                .or_else(|| through().find(|(route, _)| route.contains(last)))
                .or_else(|| through().next());
            if let Some((route, index)) = found {
                (head, trunk) = (route[..index].to_vec(), Some(route.clone()));
            }
        }
    }
    if !has_an_exit(layout, &stroke) {
        if let Some(index) = layout.routes.iter().position(|route| route.first() == Some(last)) {
            tail = layout.routes.remove(index).split_off(1);
        } else {
            let finished = trunk.iter().chain(&layout.routes).filter(|route| has_an_exit(layout, route));
            let rest = |route: &Vec<String>| Some(route[route.iter().rposition(|own| own == last)? + 1..].to_vec());
            tail = finished.filter_map(rest).next().unwrap_or_default();
        }
    }
    let route = [head, stroke, tail].concat();
    if !layout.routes.contains(&route) {
        layout.routes.push(route);
    }
}

/// Cuts every route where `is_gone` accepts an index and a name. A piece stays, to be joined up again, unless another
/// route has all of it.
pub fn cut(layout: &mut Layout, is_gone: impl Fn(usize, &str) -> bool) {
    let is_broken = |route: &mut Vec<String>| route.iter().enumerate().any(|(index, name)| is_gone(index, name));
    for route in Vec::from_iter(layout.routes.extract_if(.., is_broken)) {
        let numbered = Vec::from_iter(route.into_iter().enumerate());
        for piece in numbered.split(|(index, name)| is_gone(*index, name)).filter(|piece| piece.len() > 1) {
            let piece = Vec::from_iter(piece.iter().map(|(_, name)| name.clone()));
            if !layout.routes.iter().any(|other| other.windows(piece.len()).any(|part| part == piece)) {
                layout.routes.push(piece);
            }
        }
    }
}
