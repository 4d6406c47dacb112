//! Notices what is probably a mistake in a net.

use std::collections::BTreeSet;

use super::firing::Net;
use super::structure::{PetriNet, Place};
use crate::base::Plant;
use crate::base::diagnostic::{Diagnostic, Words, option};
use crate::base::text::excerpt;
use crate::plants::expression::spelled;

impl Net {
    /// What is allowed in a net, but seldom meant.
    pub fn review(&self) -> Vec<Diagnostic> {
        let mut warnings = Vec::new();
        if let Some(clause) = self.violation(&self.start()) {
            warnings.push(format!("the initial marking is illegal: {clause}").into());
        }
        if self.structure.places.iter().all(|place| place.tokens == 0) {
            warnings.push("no place has a token at the start".into());
        }
        if let Some(predicate) = self.likely_final_marking() {
            let warning = Diagnostic::new(
                "this looks like a workflow net with no final marking. Only the initial marking is marked, and it can't \
                 recur",
            );
            let advice = Words::from("you probably mean ") + option::MARKED + format!(" \"{predicate}\"");
            warnings.push(warning.with_advice(advice));
        } else if let Some(place) = self.drained_places().first() {
            let warning = Diagnostic::new(format!(
                "only the initial marking is marked, and nothing returns the tokens of `{}`, so taking them is disabled",
                excerpt(&place.name)
            ));
            warnings.push(warning.with_advice(option::MARKED + " says where the net may end"));
        }
        warnings
    }

    /// For a workflow net in which nothing has been marked: the predicate that its one sink has the source's tokens.
    pub fn likely_final_marking(&self) -> Option<String> {
        let [source] = self.drained_places()[..] else { return None };
        let (taken, given) = self.structure.connected_places();
        let is_a_sink = |place: &&Place| given.contains(&*place.name) && !taken.contains(&*place.name);
        let [sink] = Vec::from_iter(self.structure.places.iter().filter(is_a_sink))[..] else { return None };
        Some(format!("{} == {}", spelled(&sink.name), source.tokens))
    }

    /// The places whose tokens are taken and never returned, if only the initial marking is marked.
    fn drained_places(&self) -> Vec<&Place> {
        let (taken, given) = self.structure.connected_places();
        let is_drained =
            |place: &&Place| place.tokens > 0 && taken.contains(&*place.name) && !given.contains(&*place.name);
        self.structure.places.iter().filter(|place| self.rests_as_it_began() && is_drained(place)).collect()
    }
}

impl PetriNet {
    /// The names of the places that some transition takes from, and of those that some transition gives to.
    fn connected_places(&self) -> (BTreeSet<&str>, BTreeSet<&str>) {
        let taken = self.transitions.iter().flat_map(|transition| transition.takes.keys());
        let given = self.transitions.iter().flat_map(|transition| transition.gives.keys());
        (taken.map(String::as_str).collect(), given.map(String::as_str).collect())
    }
}
