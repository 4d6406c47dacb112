//! Algorithms 1 to 3, which give the same answers.

use super::follower::Lookahead;
use crate::plants::world::World;
use crate::supervisors::registry::descriptor::{Basis, Brief, Kind, Memory};
use crate::supervisors::registry::setting::{ATTITUDE, WINDOW};

pub static VLP: Kind = Kind {
    identifier: "vlp",
    summary: "Algorithm 3, with a record for each state: the same answers, fast",
    settings: &[&ATTITUDE, &WINDOW],
    basis: Basis::Tree,
    memory: |_| Memory::State,
    build: |brief| Ok(Box::new(lookahead(brief))),
    ..Kind::USUAL
};

pub static TREE: Kind = Kind {
    identifier: "tree",
    summary: "Algorithm 1, literally: builds the whole tree",
    basis: Basis::WholeTree,
    build: |brief| Ok(Box::new(lookahead(brief).by_tree())),
    ..VLP
};

pub static RECURSIVE: Kind = Kind {
    identifier: "recursive",
    summary: "Algorithm 2: backward over the layers, reusing the last tree",
    build: |brief| Ok(Box::new(lookahead(brief).by_layers())),
    ..TREE
};

fn lookahead(brief: &Brief) -> Lookahead<World> {
    Lookahead::new(brief.world, brief.settings.attitude(), brief.settings.window()).with_memory_cap(brief.memory_cap)
}
