//! VLP-S, and the offline supervisor, which is VLP-S with no window.

use super::kind::{Basis, Brief, Kind, Memory};
use super::setting::{ATTITUDE, WINDOW};
use crate::supervisor::{Attitude, StateLookahead, Supervise, Window};
use crate::world::World;

pub static VLP_S: Kind = Kind {
    identifier: "vlp_s",
    summary: "Algorithms 4 and 5: on the state graph, so it recognises cycles",
    caveat: None,
    settings: &[&ATTITUDE, &WINDOW],
    basis: Basis::StateGraph,
    memory: |settings| if settings.window() == Window::UNBOUNDED { Memory::State } else { Memory::Run },
    build: |brief| on_the_graph(brief, brief.settings.attitude(), brief.settings.window()),
};

pub static OFFLINE: Kind = Kind {
    identifier: "offline",
    summary: "The supremal supervisor, which needs no window and no attitude",
    caveat: None,
    settings: &[],
    basis: Basis::StateGraph,
    memory: |_| Memory::State,
    build: |brief| on_the_graph(brief, Attitude::Optimistic, Window::UNBOUNDED),
};

fn on_the_graph(brief: &Brief, attitude: Attitude, window: Window) -> Box<dyn Supervise<World>> {
    let budget = brief.world.traits().state_budget;
    Box::new(StateLookahead::new(brief.world, attitude, window).with_default_budget(budget))
}
