//! What a dispatcher makes of the enabled moves, and why one wins.

use serde::Serialize;

use super::settings::Dispatcher;
use crate::base::Event;
use crate::base::text::{capitalised, counted, listed};
use crate::plants::world::{Situation, World};

/// What the dispatcher makes of the enabled moves.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Appraisal {
    /// Each enabled move, in the plant's order.
    pub moves: Vec<Appraised>,
    /// The best moves, among which the dice decide.
    pub best: Vec<Event>,
    /// The supervisor that the values assume after this move, in words, if that is not the one in charge.
    pub stand_in: Option<String>,
    pub(crate) dispatcher: Dispatcher,
    /// Whether `learning` takes the best moves in order to try a move that it has never made.
    #[serde(skip)]
    pub(crate) is_a_trial: bool,
    /// The part that `fair` serves.
    #[serde(skip)]
    pub(crate) serves: Option<usize>,
}

/// One enabled move.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Appraised {
    /// The move.
    pub event: Event,
    /// The move's reward with all that follows, or for `urgent` its urgency. For `fair` less is better: it is the
    /// number of events until the part that is served comes to rest, or infinity.
    pub value: f64,
    /// The part of `value` that the move earns by itself.
    #[serde(skip)]
    pub(crate) at_once: f64,
}

impl Appraisal {
    pub(crate) fn figure(&self, value: f64) -> String {
        match self.dispatcher {
            _ if value.is_infinite() => "not in sight".to_owned(),
            Dispatcher::Urgent | Dispatcher::Fair => format!("{value:.0}"),
            _ => format!("{value:.3}"),
        }
    }

    /// Why the best move wins, with whatever the values assume.
    pub(crate) fn sentence(&self, world: &World, situation: &Situation) -> String {
        let verdict = self.verdict(world, situation);
        match &self.stand_in {
            Some(other) if !self.moves.is_empty() => format!(
                "{verdict} These values assume that {other} takes over after this move, since the supervisor in charge \
                 depends on the past."
            ),
            _ => verdict,
        }
    }

    fn verdict(&self, world: &World, situation: &Situation) -> String {
        let words = |event| world.label(situation, event).words;
        let (winners, others): (Vec<&Appraised>, Vec<_>) =
            self.moves.iter().partition(|m| self.best.contains(&m.event));
        let runner_up = others.into_iter().max_by(|a, b| a.value.total_cmp(&b.value));
        let Some(winner) = winners.first() else {
            return "No move is enabled, so there is nothing to choose.".to_owned();
        };
        if self.moves.len() == 1 {
            return format!("{} is the only enabled move.", words(winner.event));
        }
        let names = listed(self.best.iter().map(|&event| words(event)), "and");
        let subject =
            if winners.len() == 1 { format!("{names} wins") } else { format!("{names} tie, so the dice decide") };
        match (self.dispatcher, self.serves, runner_up) {
            _ if self.is_a_trial => {
                format!(
                    "{subject}. It is the shortest way to try a move that has never been made, whose reward is only a hope so far."
                )
            }
            (Dispatcher::Fair, Some(part), _) => format!(
                "{subject}. {} has been away from rest for {}, and this way is sure to be back within {}.",
                capitalised(&world.part_name(situation, part)),
                counted(situation.waits.of(part).unwrap_or(0), "event"),
                counted(winner.value as u32, "event"),
            ),
            (Dispatcher::Fair, None, _) => {
                format!("{subject}, by the rule of thumb: no move is sure to bring a part to rest.")
            }
            (Dispatcher::Urgent, ..) => format!("{subject}, by the rule of thumb."),
            (.., None) => format!("{subject}."),
            (.., Some(rival)) if winner.value - rival.value < 5e-4 => {
                format!("{subject}, with next to nothing between it and {}.", words(rival.event))
            }
            (.., Some(rival)) => {
                let lead = winner.value - rival.value;
                let at_once = winner.at_once - rival.at_once;
                let gap = |amount: f64| match amount {
                    _ if amount.abs() < 5e-4 => "the same".to_owned(),
                    _ => format!("{:.3} {}", amount.abs(), if amount < 0.0 { "less" } else { "more" }),
                };
                format!(
                    "{subject}. Beside {}, it earns {} at once, and {} afterwards.",
                    words(rival.event),
                    gap(at_once),
                    gap(lead - at_once)
                )
            }
        }
    }
}
