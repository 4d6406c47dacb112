//! One plain sentence, and the line that backs it, for each move and for the position as a whole.

use serde::Serialize;

use super::{HORIZON, Oracle};
use crate::analysis::{Ending, Line};
use crate::atc::trouble::Trouble;
use crate::limits::SearchError;
use crate::plant::{self, Event};
use crate::supervisor::{Attitude, Cost, Decision};
use crate::text::counted;
use crate::world::{Situation, State, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Reason {
    ProvablyLoses,
    NotProvedSafe,
    ProvedSafe,
    NotProvedToLose,
    /// VLP-S has found that no marked state can be reached safely.
    Blocks,
    /// VLP-PO can't tell this state from one in which it would be unsafe.
    UnsafeInAPossibleState,
    /// The move may be fine, but an error disables them all.
    PositionInError,
    Holding,
    Gridlock,
}

impl Reason {
    pub fn heading(self) -> &'static str {
        match self {
            Self::ProvablyLoses => "provably loses",
            Self::NotProvedSafe => "not proved safe within N",
            Self::ProvedSafe => "proved safe",
            Self::NotProvedToLose => "not proved to lose",
            Self::Blocks => "blocks",
            Self::UnsafeInAPossibleState => "unsafe in a possible state",
            Self::PositionInError => "an error disables every move",
            Self::Holding => "holding",
            Self::Gridlock => "gridlock",
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub reason: Reason,
    pub sentence: String,
    /// From the present situation. `None` where no one string shows it.
    pub line: Option<Line>,
    pub at_risk: Trouble,
}

/// What a decision was reached from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Basis {
    Tree,
    StateGraph,
    Estimate,
}

/// A decision to be explained.
pub struct Case<'a> {
    pub situation: &'a Situation,
    pub decision: &'a Decision,
    pub basis: Basis,
    pub attitude: Attitude,
    /// `None` if unbounded.
    pub window: Option<u16>,
}

impl Case<'_> {
    /// Why an active controllable event is enabled, or why not.
    pub fn of_move(&self, oracle: &mut Oracle<World>, event: Event) -> Result<Explanation, SearchError> {
        if self.decision.enabled.contains(&event) {
            return self.of_enabled(oracle, event);
        }
        if self.decision.error.is_some() && !self.is_lost(oracle, Some(event))? {
            let error = self.of_refused(oracle, None)?;
            let sentence = format!("The position itself is not accepted, so no move is enabled. {}", error.sentence);
            return Ok(Explanation { reason: Reason::PositionInError, sentence, ..error });
        }
        self.of_refused(oracle, Some(event))
    }

    /// Explains an error, holding or gridlock. `None` while all is well.
    pub fn of_position(&self, oracle: &mut Oracle<World>) -> Result<Option<Explanation>, SearchError> {
        let world = oracle.plant;
        if self.decision.error.is_some() {
            return self.of_refused(oracle, None).map(Some);
        }
        let active = world.listed_steps(self.situation.state());
        let (moves, others): (Vec<_>, Vec<_>) =
            active.iter().map(|&(event, _)| event).partition(|&e| world.is_controllable(e));
        let Some(&first) = moves.first().filter(|_| !moves.iter().any(|event| self.decision.enabled.contains(event)))
        else {
            return Ok(None);
        };
        let example = self.of_refused(oracle, Some(first))?;
        let news = if world.airspace().is_some() { "notification" } else { "uncontrollable event" };
        let (reason, outlook) = if !others.is_empty() {
            (Reason::Holding, format!("Every move is disabled until the next {news} changes the position."))
        } else if self.basis == Basis::Estimate {
            (
                Reason::Gridlock,
                format!("Every move is disabled and no {news} can come. VLP-PO ignores marking, so it may block."),
            )
        } else {
            (
                Reason::Gridlock,
                format!(
                    "Every move is disabled and no {news} can come. The state is marked, so the theory sees no error."
                ),
            )
        };
        Ok(Some(Explanation { reason, sentence: format!("{outlook} {}", example.sentence), ..example }))
    }

    fn depth(&self) -> u16 {
        self.window.or(self.decision.undecided_at.and_then(|window| window.events())).unwrap_or(HORIZON)
    }

    /// The state after `first`, or the present one, with the levels that the window leaves below it.
    fn node(&self, world: &World, first: Option<Event>) -> (State, u16) {
        let child = first.and_then(|event| plant::target(world, self.situation.state(), event));
        child.map_or_else(|| (self.situation.state().clone(), self.depth()), |child| (child, self.depth() - 1))
    }

    fn is_lost(&self, oracle: &mut Oracle<World>, first: Option<Event>) -> Result<bool, SearchError> {
        let (state, levels) = self.node(oracle.plant, first);
        Ok(oracle.lost_at(&state, levels)?.is_some())
    }

    fn line(&self, oracle: &mut Oracle<World>, first: Option<Event>, extra_levels: u16) -> Result<Line, SearchError> {
        let (state, levels) = self.node(oracle.plant, first);
        let levels = oracle.lost_at(&state, levels + extra_levels)?.unwrap_or(levels);
        let mut line = oracle.line(&state, levels)?;
        line.events.splice(0..0, first);
        Ok(line)
    }

    fn of_refused(&self, oracle: &mut Oracle<World>, first: Option<Event>) -> Result<Explanation, SearchError> {
        let world = oracle.plant;
        let opening =
            first.map_or("From here".to_owned(), |event| format!("If {}", world.label(self.situation, event).clause));
        let sees_cycles =
            self.basis == Basis::StateGraph && (self.attitude == Attitude::Optimistic || self.window.is_none());
        let line = self.line(oracle, first, if sees_cycles { HORIZON } else { 0 })?;
        let loses = matches!(line.ending, Ending::Illegal | Ending::DeadEnd);
        let is_unsafe = line.ending == Ending::Illegal
            && line.events.iter().skip(usize::from(first.is_some())).all(|&event| !world.is_controllable(event));
        let without_a_line = |reason, rest: &str| Explanation {
            reason,
            sentence: format!("{opening}, {rest}"),
            line: None,
            at_risk: Trouble::default(),
        };
        Ok(if self.basis == Basis::Estimate && !is_unsafe {
            let rest = "a rule could be broken in a state that the supervisor can't tell from this one.";
            without_a_line(Reason::UnsafeInAPossibleState, rest)
        } else if loses {
            self.of_loss(world, &opening, first.is_some(), line)
        } else if sees_cycles {
            without_a_line(
                Reason::Blocks,
                "the state graph shows no safe way to a marked state, though events can go on.",
            )
        } else {
            let (opponent, depth) = (world.opponent(), self.depth());
            let rest = format!(
                "nothing is proved to go wrong, but within N = {depth} {opponent} can keep the plant from any marked state \
                 where it could stop."
            );
            Explanation { line: Some(line), ..without_a_line(Reason::NotProvedSafe, &rest) }
        })
    }

    fn of_loss(&self, world: &World, opening: &str, begins_with_the_move: bool, line: Line) -> Explanation {
        let rest = &line.events[usize::from(begins_with_the_move)..];
        let at_risk =
            world.crux(self.situation, &line.events).filter(|_| line.ending == Ending::Illegal).unwrap_or_default();
        let (outcome, crux) = match line.ending {
            Ending::Illegal if line.events.is_empty() => ("a breach", "the state is forbidden"),
            Ending::Illegal => ("a breach", at_risk.clause.as_str()),
            _ => ("a dead end", "the plant stops in a state that is not marked"),
        };
        let within = counted(rest.len(), "event");
        // By the end of a long line the aircraft are not where they are now.
        let later = if rest.len() > 4 { "in the end " } else { "" };
        let sentence = if rest.is_empty() {
            format!("{opening}, {crux}.")
        } else if rest.iter().all(|&event| world.is_controllable(event)) {
            format!("{opening}, {outcome} follows within {within}, whatever is done: {later}{crux}.")
        } else {
            format!("{opening}, {} can force {outcome} within {within}: {later}{crux}.", world.opponent())
        };
        Explanation { reason: Reason::ProvablyLoses, sentence, line: Some(line), at_risk }
    }

    fn of_enabled(&self, oracle: &mut Oracle<World>, event: Event) -> Result<Explanation, SearchError> {
        let world = oracle.plant;
        let clause = world.label(self.situation, event).clause;
        let (state, levels) = self.node(world, Some(event));
        let (reason, rest) = match self.basis {
            Basis::Estimate => {
                (Reason::ProvedSafe, "uncontrollable events alone can't break a rule, in any possible state".to_owned())
            }
            Basis::StateGraph if self.window.is_none() || self.attitude == Attitude::Conservative => {
                (Reason::ProvedSafe, "the state graph shows that the plant stays within K↑".to_owned())
            }
            _ if oracle.cost(&state, levels)? == Cost::Zero => (
                Reason::ProvedSafe,
                format!("the plant can always be brought to rest in a marked state, whatever {} do", world.opponent()),
            ),
            _ => (
                Reason::NotProvedToLose,
                format!("no breach can be forced within N = {}; beyond that, it is taken on trust", self.depth()),
            ),
        };
        let line = if self.basis == Basis::Tree { Some(self.line(oracle, Some(event), 0)?) } else { None };
        Ok(Explanation { reason, sentence: format!("If {clause}, {rest}."), line, at_risk: Trouble::default() })
    }
}
