//! The descriptions of VLP-S and of the offline supervisor.

use super::exact::Offline;
use super::follower::StateLookahead;
use crate::base::Window;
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
    build: on_the_graph,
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
    build: |context| Ok(Box::new(Offline::new(context.world))),
    ..Descriptor::DEFAULTS
};

fn on_the_graph(context: &BuildContext) -> Built {
    let (attitude, window, budget) =
        (context.settings.attitude(), context.settings.window(), context.world.info().state_budget);
    Ok(Box::new(StateLookahead::new(context.world, attitude, window).with_default_budget(budget)))
}

impl Fork for StateLookahead<World> {
    fn fork(&self) -> Option<BoxedSupervisor> {
        Some(Box::new(self.copy_if_bounded()?))
    }
}
