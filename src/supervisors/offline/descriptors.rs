//! VLP-S, and the offline supervisor, which is VLP-S with no window.

use super::follower::StateLookahead;
use crate::base::{Attitude, Window};
use crate::supervisors::registry::descriptor::{Basis, Brief, Built, Kind, Memory};
use crate::supervisors::registry::setting::{ATTITUDE, WINDOW};

pub static VLP_S: Kind = Kind {
    identifier: "vlp_s",
    summary: "Algorithms 4 and 5: on the state graph, so it recognises cycles",
    settings: &[&ATTITUDE, &WINDOW],
    basis: Basis::StateGraph,
    memory: |settings| if settings.window() == Window::UNBOUNDED { Memory::State } else { Memory::Run },
    build: |brief| on_the_graph(brief, brief.settings.attitude(), brief.settings.window()),
    ..Kind::USUAL
};

pub static OFFLINE: Kind = Kind {
    identifier: "offline",
    summary: "The supremal supervisor, which needs no window and no attitude",
    settings: &[],
    basis: Basis::StateGraph,
    memory: |_| Memory::State,
    build: |brief| on_the_graph(brief, Attitude::Optimistic, Window::UNBOUNDED),
    ..Kind::USUAL
};

fn on_the_graph(brief: &Brief, attitude: Attitude, window: Window) -> Built {
    let budget = brief.world.traits().state_budget;
    Ok(Box::new(StateLookahead::new(brief.world, attitude, window).with_default_budget(budget)))
}
