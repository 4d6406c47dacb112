//! Algorithms 1 to 3, which give the same answers.

use super::follower::Lookahead;
use crate::plants::world::World;
use crate::supervisors::fork::{BoxedSupervisor, Fork};
use crate::supervisors::registry::descriptor::{Basis, BuildContext, Descriptor, Family, Memory};
use crate::supervisors::registry::setting::{ATTITUDE, WINDOW};

pub static VLP: Descriptor = Descriptor {
    identifier: "vlp",
    title: "Lookahead",
    family: Family::FullView,
    summary: "Algorithm 3, with a record for each state: the same answers, fast",
    settings: &[&ATTITUDE, &WINDOW],
    basis: Basis::Tree,
    memory: |_| Memory::State,
    build: |context| Ok(Box::new(lookahead(context))),
    ..Descriptor::DEFAULTS
};

pub static TREE: Descriptor = Descriptor {
    identifier: "tree",
    title: "Every node",
    family: Family::FullView,
    summary: "Algorithm 1, literally: builds the whole tree",
    basis: Basis::WholeTree,
    build: |context| Ok(Box::new(lookahead(context).by_tree())),
    ..VLP
};

pub static RECURSIVE: Descriptor = Descriptor {
    identifier: "recursive",
    title: "Reused tree",
    family: Family::FullView,
    summary: "Algorithm 2: backward over the layers, reusing the last tree",
    build: |context| Ok(Box::new(lookahead(context).by_layers())),
    ..TREE
};

fn lookahead(context: &BuildContext) -> Lookahead<World> {
    Lookahead::new(context.world, context.settings.attitude(), context.settings.window())
        .with_memory_cap(context.memory_cap)
}

impl Fork for Lookahead<World> {
    fn fork(&self) -> Option<BoxedSupervisor> {
        None
    }
}
