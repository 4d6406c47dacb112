//! VLP-S, and the offline supervisor, which is VLP-S with no window.

use super::follower::StateLookahead;
use crate::base::{Attitude, Window};
use crate::plants::world::World;
use crate::supervisors::fork::{BoxedSupervisor, Fork};
use crate::supervisors::registry::descriptor::{Basis, BuildContext, Built, Descriptor, Family, Memory};
use crate::supervisors::registry::setting::{ATTITUDE, WINDOW};

pub static VLP_S: Descriptor = Descriptor {
    identifier: "vlp_s",
    title: "State graph",
    family: Family::FullView,
    summary: "Algorithms 4 and 5: on the state graph, so it recognises cycles",
    settings: &[&ATTITUDE, &WINDOW],
    basis: Basis::StateGraph,
    memory: |settings| if settings.window() == Window::UNBOUNDED { Memory::State } else { Memory::Run },
    build: |context| on_the_graph(context, context.settings.attitude(), context.settings.window()),
    ..Descriptor::DEFAULTS
};

pub static OFFLINE: Descriptor = Descriptor {
    identifier: "offline",
    title: "Exact",
    family: Family::FullView,
    summary: "The supremal supervisor, which needs no window and no attitude",
    settings: &[],
    basis: Basis::StateGraph,
    memory: |_| Memory::State,
    build: |context| on_the_graph(context, Attitude::Optimistic, Window::UNBOUNDED),
    ..Descriptor::DEFAULTS
};

fn on_the_graph(context: &BuildContext, attitude: Attitude, window: Window) -> Built {
    let budget = context.world.info().state_budget;
    Ok(Box::new(StateLookahead::new(context.world, attitude, window).with_default_budget(budget)))
}

impl Fork for StateLookahead<World> {
    fn fork(&self) -> Option<BoxedSupervisor> {
        Some(Box::new(self.copy_if_bounded()?))
    }
}
