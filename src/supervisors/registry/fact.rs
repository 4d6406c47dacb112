//! One answer about a whole plant that a kind of supervisor adds to an analysis.

use serde::Serialize;

use crate::base::Event;
use crate::base::Plant;
use crate::plants::world::{AnyPlant, Domain, World};

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct Fact {
    /// The fact's key in JSON.
    #[serde(skip)]
    pub key: &'static str,
    #[serde(skip)]
    pub topic: &'static str,
    /// Whether the property holds, or the measure has a value.
    pub holds: bool,
    pub value: Option<u32>,
    pub sentence: String,
    /// The trace that shows a failure.
    pub witness: Option<String>,
}

impl Fact {
    /// This fact, saying which initial state it is about if `world` has several.
    pub fn naming_its_start(mut self, world: &World) -> Self {
        let starts = world.initial_states();
        if let Some(index) = starts.iter().position(|start| *start == world.start()).filter(|_| starts.len() > 1) {
            self.sentence += &format!(" (from the start with {})", world.start_in_words(index));
        }
        self
    }
    pub fn holding(key: &'static str, topic: &'static str, sentence: impl Into<String>) -> Self {
        Self { key, topic, holds: true, value: None, sentence: sentence.into(), witness: None }
    }

    /// The window that Theorem 9 gives for a product of automata. It needs no composition, so it is at hand when
    /// nothing else is.
    pub fn modular_window(world: &World) -> Option<Self> {
        let (AnyPlant::Automata(automata), key, topic) = (&world.0, "modular_window", "Modular window") else {
            return None;
        };
        Some(match automata.plant().longest_uncontrollable_run() {
            Ok(run) => {
                let outcomes =
                    if automata.plant().may_choose() { ". A move with several outcomes needs one more" } else { "" };
                let sentence = format!(
                    "the plants' N_u add up to {run}, so by Theorem 9 the optimistic N = {} is valid if K is prefix-closed and K↑ is not empty{outcomes}",
                    run + 1
                );
                Self { value: Some(run + 1), ..Self::holding(key, topic, sentence) }
            }
            Err(cause) => Self { holds: false, ..Self::holding(key, topic, format!("none: {cause}")) },
        })
    }

    /// A property that fails. `clause` says what is wrong after `trace`.
    pub fn failing(key: &'static str, topic: &'static str, world: &World, trace: &[Event], clause: &str) -> Self {
        let witness = world.write_names(trace);
        let place = if trace.is_empty() { "at the start".to_owned() } else { format!("after {witness}") };
        Self {
            key,
            topic,
            holds: false,
            value: None,
            sentence: format!("no: {place}, {clause}"),
            witness: Some(witness),
        }
    }
}
