//! The picture of a supervisor that works on the state graph.

use crate::base::{Attitude, Cost, Event, Plant, SearchError, plant};
use crate::supervisors::picture::{Beyond, GraphPicture, Picture, PictureNode};

/// The states around `root`, as far as `radius` if there is one.
pub fn picture<P: Plant>(
    plant: &P,
    root: &P::State,
    attitude: Attitude,
    radius: Option<u16>,
    cost_of: &mut dyn FnMut(&P::State) -> Result<Cost, SearchError>,
) -> Result<Picture<P::State>, SearchError> {
    let caption = match radius {
        Some(_) => "The state graph within N events. Strings that lead to one state are merged, so it sees cycles.",
        None => {
            "The states around the present one. It keeps the plant within K↑, and disables the moves that leave it."
        }
    };
    // The key of an illegal state is its way in, since such states have nothing else in common.
    let graph = GraphPicture::explore(caption, (root.clone(), None), |(state, _), distance| {
        let cost = cost_of(state)?;
        let mut node = PictureNode::of(plant, state, attitude.accepts(cost));
        let is_on_the_edge = radius == Some(distance) && cost == Cost::Undecided;
        let is_left_behind = distance > 0 && (cost == Cost::Infinite || radius == Some(distance));
        match cost {
            Cost::Undecided if is_on_the_edge => node.beyond = Beyond::Unknown,
            Cost::Infinite if !node.is_illegal => "not in K↑".clone_into(&mut node.note),
            _ => {}
        }
        let steps = if is_left_behind { Vec::new() } else { plant::steps(plant, state) };
        let keyed = |(event, target): (Event, P::State)| {
            let way_in = (!plant.is_legal(&target)).then(|| (state.clone(), event));
            (event, (target, way_in))
        };
        Ok((node, steps.into_iter().map(keyed).collect()))
    });
    graph.map(Picture::Graph)
}
