//! What plain lookahead says of each move at every N.

use crate::base::{Cost, Event, Plant, SearchError};
use crate::plants::world::{Label, Situation, State, World};
use crate::supervisors::{Oracle, Settling};

pub struct Strips {
    pub situation: Situation,
    /// The largest window that has been looked at.
    pub reach: u16,
    /// Where the position itself stops being undecided. Its `levels` is a window.
    pub position: Option<Settling>,
    pub moves: Vec<MoveStrip>,
}

pub struct MoveStrip {
    pub event: Event,
    pub label: Label,
    pub target: State,
    /// Where the verdict stops being undecided. A move is enabled only in a position that is accepted, so both count.
    pub settling: Option<Settling>,
}

impl Strips {
    pub fn of(oracle: &mut Oracle<World>, situation: &Situation, reach: u16) -> Result<Self, SearchError> {
        let (world, state) = (oracle.plant, situation.state());
        let position = oracle.settling(state, reach)?.map(|own| Settling { levels: own.levels.max(1), ..own });
        let steps = world.listed_steps(state).into_iter().filter(|&(event, _)| world.is_controllable(event));
        // Automata can have very many illegal moves, which then share a strip. An aircraft always has its own.
        let (own, shared): (Vec<_>, Vec<_>) =
            steps.partition(|(_, target)| world.is_legal(target) || world.chart().is_some());
        let (mut moves, sharing) = (Vec::new(), shared.len());
        for (event, target) in own.into_iter().chain(shared.into_iter().take(1)) {
            let own = oracle.settling(&target, reach - 1)?.map(|own| Settling { levels: own.levels + 1, ..own });
            let is_shared = sharing > 1 && !world.is_legal(&target);
            let label = if is_shared { Label::of_illegal_moves(sharing) } else { world.label(situation, event) };
            moves.push(MoveStrip { event, label, target, settling: worse(position, own) });
        }
        Ok(Self { situation: situation.clone(), reach, position, moves })
    }

    /// The cost at `window` of something that has this `settling`, unless that is past what has been looked at.
    pub fn cost_at(&self, settling: Option<Settling>, window: u16) -> Option<Cost> {
        let settled = settling.filter(|settling| settling.levels <= window).map(|settling| settling.cost);
        settled.or((settling.is_some() || window <= self.reach).then_some(Cost::Undecided))
    }
}

/// Where the worse of two costs stops being undecided: as soon as either is lost, or once both are safe.
fn worse(one: Option<Settling>, other: Option<Settling>) -> Option<Settling> {
    let losses = one.into_iter().chain(other).filter(|settling| settling.cost == Cost::Infinite);
    losses
        .min_by_key(|settling| settling.levels)
        .or_else(|| Some(std::cmp::max_by_key(one?, other?, |settling| settling.levels)))
}
