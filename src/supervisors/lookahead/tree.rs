//! Algorithm 1, step by step on explicit languages. Slow by design: it is the definition that the others must match.

use crate::base::language::{PostLanguage, Truncation, Word, truncation};
use crate::base::{Alphabet, Attitude, Limits, Plant, Position, SearchError, Window, Work};
use crate::supervisors::decision::Decision;
use crate::supervisors::supervisor::Supervisor;

/// The LLP supervisor of Algorithm 1. It builds the whole tree, and refuses past 5,000,000 nodes by default.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Tree;

/// A sublanguage of the lookahead tree: for each of its strings, whether it belongs.
pub(crate) type Language = Vec<bool>;

/// The languages that Algorithm 1 computes on its way.
pub(crate) struct Stages {
    /// L(G)/s|N: the lookahead tree.
    pub tree: Truncation,
    /// f_a(s): the strings that the attitude accepts.
    pub by_attitude: Language,
    /// The prefix closure of f(s).
    pub supremal_closure: Language,
}

impl Stages {
    pub fn compute<P: Plant>(
        plant: &P,
        state: &P::State,
        attitude: Attitude,
        n: u16,
        limits: &Limits,
    ) -> Result<Self, SearchError> {
        // Step 1: project the plant's behaviour over the next N events.
        let tree = truncation(&PostLanguage::of_state(plant, state.clone()), n.into(), limits)?;

        // Step 2: determine the legality of every string.
        let in_k_closure = |word: &Word| word.legal;
        let in_k = |word: &Word| word.legal && word.marked;

        // Step 3: label the pending strings by the attitude.
        let is_full_length = |word: &Word| word.length == u32::from(n);
        let by_attitude: Language = (tree.words.iter())
            .map(|word| match attitude {
                Attitude::Conservative => in_k(word) && !is_full_length(word),
                Attitude::Optimistic => in_k(word) || (in_k_closure(word) && is_full_length(word)),
            })
            .collect();

        // Step 4: find the supremal controllable sublanguage.
        let supremal = supremal_controllable(&tree, plant.alphabet(), by_attitude.clone(), limits)?;
        let supremal_closure = prefix_closure(&tree, &supremal);
        Ok(Self { tree, by_attitude, supremal_closure })
    }
}

impl<P: Plant> Supervisor<P> for Tree {
    fn decide(
        &mut self,
        plant: &P,
        position: &Position<P::State>,
        attitude: Attitude,
        window: Window,
        limits: &Limits,
    ) -> Result<Decision, SearchError> {
        let n = window.events().ok_or(SearchError::NeedsBoundedWindow)?;
        let Stages { tree, supremal_closure, .. } = Stages::compute(plant, position.state(), attitude, n, limits)?;

        // Step 5: enable the first events of f(s), and whatever is uncontrollable. An empty f(s) is an error.
        let first_events: Vec<_> = (tree.words.iter().zip(&supremal_closure))
            .filter(|&(word, &kept)| kept && word.length == 1)
            .filter_map(|(word, _)| word.extends.map(|(_, event)| event))
            .collect();
        let decision =
            Decision::from_verdicts(plant, position, supremal_closure[0], |e, _| Ok(first_events.contains(&e)))?;
        Ok(Decision { work: Work { examined: tree.words.len() as u64, reused: 0 }, ..decision })
    }
}

pub(crate) fn prefix_closure(tree: &Truncation, language: &Language) -> Language {
    let mut closure = language.clone();
    for (string, word) in tree.words.iter().enumerate().rev() {
        if let Some((prefix, _)) = word.extends {
            closure[prefix as usize] |= closure[string];
        }
    }
    closure
}

/// The strings of `closure` from which a move is needed, and none stays in it.
fn stuck(tree: &Truncation, alphabet: &Alphabet, closure: &[bool]) -> Language {
    let mut stuck = vec![false; closure.len()];
    if tree.needing_a_move.is_empty() {
        return stuck;
    }
    for &string in &tree.needing_a_move {
        stuck[string as usize] = closure[string as usize];
    }
    let kept = tree.words.iter().zip(closure).filter(|&(_, &is_kept)| is_kept).filter_map(|(word, _)| word.extends);
    for (prefix, _) in kept.filter(|&(_, event)| alphabet.is_controllable(event)) {
        stuck[prefix as usize] = false;
    }
    stuck
}

/// Removes every string with a prefix from which an uncontrollable event leaves the closure, until none is left. Under
/// the orbital goal it also removes those with a prefix that needs a move and has none within the closure.
fn supremal_controllable(
    tree: &Truncation,
    alphabet: &Alphabet,
    mut language: Language,
    limits: &Limits,
) -> Result<Language, SearchError> {
    loop {
        limits.monitor.check()?;
        let closure = prefix_closure(tree, &language);
        let mut escapes = stuck(tree, alphabet, &closure);
        for (string, word) in tree.words.iter().enumerate() {
            if let Some((prefix, event)) = word.extends {
                let prefix = prefix as usize;
                escapes[prefix] |= closure[prefix] && !closure[string] && !alphabet.is_controllable(event);
            }
        }
        if !escapes.contains(&true) {
            return Ok(language);
        }
        for (string, word) in tree.words.iter().enumerate() {
            escapes[string] |= word.extends.is_some_and(|(prefix, _)| escapes[prefix as usize]);
            language[string] &= !escapes[string];
        }
    }
}
