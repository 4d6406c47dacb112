//! Small plants as tables, and a way of asking any supervisor about them.

use std::collections::BTreeSet;
use std::sync::Arc;

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::base::{Control, Event, Limits, Visibility};
use crate::plants::automata::{Automaton, Role};
use crate::plants::world::{Model, World};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::fork::BoxedSupervisor;
use crate::supervisors::registry::config::{SupervisorConfig, SupervisorSettings};
use crate::supervisors::registry::fact::Fact;
use crate::supervisors::registry::list::{all_settings, named};
use crate::supervisors::registry::setting::Value;

/// Those from `u` on are uncontrollable.
pub const EVENTS: [&str; 5] = ["a", "b", "c", "u", "v"];
pub const MOVES: std::ops::Range<usize> = 0..3;
pub const FORCED: std::ops::Range<usize> = 3..5;

pub type Set = BTreeSet<usize>;
pub type Language = BTreeSet<Vec<usize>>;

#[derive(Clone, Debug)]
pub struct Toy {
    pub next: Vec<[Option<usize>; 5]>,
    pub marked: Vec<bool>,
    pub bad: Vec<bool>,
}

impl Toy {
    /// With `bad`, the last state is illegal.
    pub fn random(dice: &mut ChaCha8Rng, states: usize, [moves, forced]: [f64; 2], bad: bool) -> Self {
        let mut row = || {
            [moves, moves, moves, forced, forced]
                .map(|chance| dice.random_bool(chance).then(|| dice.random_range(0..states)))
        };
        let mut next: Vec<_> = (0..states).map(|_| row()).collect();
        if bad {
            next[states - 1] = [None; 5];
        }
        Self {
            next,
            marked: (0..states).map(|_| dice.random_bool(0.65)).collect(),
            bad: (0..states).map(|state| bad && state == states - 1).collect(),
        }
    }

    /// From text such as `0a1 1u9`, in which 9 is illegal. Every state is marked.
    pub fn of(edges: &str) -> Self {
        let mut toy =
            Self { next: vec![[None; 5]; 10], marked: vec![true; 10], bad: (0..10).map(|state| state == 9).collect() };
        for edge in edges.split(' ') {
            toy.next[edge[..1].parse::<usize>().unwrap()][string(&edge[1..2])[0]] = edge[2..].parse().ok();
        }
        toy
    }

    pub fn automaton(&self, name: &str, role: Role, unseen: &[usize]) -> Automaton {
        let mut automaton = Automaton::new(name, role).initial("0");
        for (event, name) in EVENTS.into_iter().enumerate() {
            automaton = automaton.event(name, Control::of(MOVES.contains(&event)));
            automaton.events[event].visibility = Some(Visibility::of(!unseen.contains(&event)));
        }
        for state in 0..self.next.len() {
            let flags = automaton.flags_of(&state.to_string());
            (flags.marked, flags.forbidden) = (self.marked[state], self.bad[state]);
        }
        for (state, event, target) in
            (0..self.next.len()).flat_map(|state| self.steps(state).map(move |(event, target)| (state, event, target)))
        {
            automaton.connect(&state.to_string(), EVENTS[event], &target.to_string());
        }
        automaton
    }

    pub fn world(&self, unseen: &[usize]) -> World {
        world([self.automaton("P", Role::Plant, unseen)])
    }

    pub fn steps(&self, state: usize) -> impl Iterator<Item = (usize, usize)> + use<> {
        self.next[state].into_iter().enumerate().filter_map(|(event, target)| Some((event, target?)))
    }

    pub fn after(&self, trace: &[usize]) -> Option<usize> {
        trace.iter().try_fold(0, |state, &event| self.next[state][event])
    }

    /// `states`, and what they lead to by the steps that `follow` accepts.
    pub fn reach(&self, mut states: Set, follow: impl Fn(usize, usize) -> bool) -> Set {
        for _ in 0..self.next.len() {
            let steps = Vec::from_iter(states.iter().flat_map(|&state| self.steps(state)));
            states.extend(steps.into_iter().filter(|&(event, target)| follow(event, target)).map(|(_, target)| target));
        }
        states
    }

    pub fn is_safe(&self, state: usize) -> bool {
        self.reach([state].into(), |event, _| FORCED.contains(&event)).iter().all(|&state| !self.bad[state])
    }

    /// The states of K↑.
    pub fn supremal(&self) -> Set {
        (0..self.next.len()).fold(Set::from_iter((0..self.next.len()).filter(|&state| !self.bad[state])), |kept, _| {
            let stays = |&state: &usize| {
                self.steps(state).all(|(event, target)| MOVES.contains(&event) || kept.contains(&target))
                    && self
                        .reach([state].into(), |_, target| kept.contains(&target))
                        .iter()
                        .any(|&state| self.marked[state])
            };
            kept.iter().copied().filter(stays).collect()
        })
    }

    /// The strings of up to `length` events, each of which `allows` accepts after those before it.
    pub fn language(&self, length: usize, mut allows: impl FnMut(&[usize]) -> Set) -> Language {
        let (mut language, mut open) = (Language::new(), vec![Vec::new()]);
        while let Some(string) = open.pop() {
            let state = self.after(&string).unwrap();
            if string.len() < length && !self.bad[state] {
                let allowed = allows(&string);
                open.extend(
                    self.steps(state)
                        .filter(|(event, _)| allowed.contains(event))
                        .map(|(event, _)| [&string[..], &[event]].concat()),
                );
            }
            language.insert(string);
        }
        language
    }
}

pub fn string(letters: &str) -> Vec<usize> {
    letters.chars().map(|letter| EVENTS.iter().position(|name| name.starts_with(letter)).unwrap()).collect()
}

pub fn spelt(string: impl IntoIterator<Item = usize>) -> String {
    Vec::from_iter(string.into_iter().map(|event| EVENTS[event])).join(" ")
}

pub fn world(automata: impl IntoIterator<Item = Automaton>) -> World {
    World::of(Model { automata: automata.into_iter().map(Arc::new).collect(), ..Model::default() }).unwrap()
}

/// One supervisor on one plant.
pub struct Asked<'a>(&'a World, SupervisorConfig);

impl<'a> Asked<'a> {
    pub fn new(world: &'a World, kind: &str, settings: &[(&str, &str)]) -> Self {
        let mut choices = SupervisorSettings::of_kind(named(kind).unwrap());
        for &(name, text) in settings {
            let setting = all_settings().into_iter().find(|setting| setting.name == name).unwrap();
            let lines = matches!(setting.default, Value::Lines(_))
                .then(|| Value::Lines(text.lines().map(str::to_owned).collect()));
            choices = choices.and(setting, lines.unwrap_or_else(|| setting.parse(text).unwrap()));
        }
        Self(world, SupervisorConfig::default().with_typed(&choices, world).unwrap())
    }

    pub fn supervisor(&self) -> BoxedSupervisor {
        self.1.build(self.0, 1 << 16)
    }

    /// With the supervisor's notes. It must be able to explain each of its verdicts.
    pub fn told(&self, trace: &[usize]) -> (Decision, Vec<String>) {
        let (mut supervisor, limits) = (self.supervisor(), &Limits::default());
        trace.iter().for_each(|&event| supervisor.observe(self.0, Event::from_index(event), limits).unwrap());
        let decision = supervisor.decide(self.0, limits).unwrap();
        for subject in decision
            .disabled
            .iter()
            .map(|&event| Subject::Event(event))
            .chain([Subject::Position])
            .filter(|_| trace.len() < 2)
        {
            supervisor.evidence(self.0, subject, limits).unwrap();
        }
        (decision, supervisor.notes(self.0))
    }

    pub fn enabled(&self, trace: &[usize]) -> Set {
        self.told(trace).0.enabled.iter().map(|event| event.index()).collect()
    }

    pub fn errs(&self, trace: &[usize]) -> bool {
        self.told(trace).0.error.is_some()
    }

    pub fn language(&self, toy: &Toy, length: usize) -> Language {
        toy.language(length, |string| self.enabled(string))
    }

    pub fn fact(&self) -> Fact {
        self.1.facts(self.0, &Limits::default()).unwrap().remove(0)
    }

    pub fn warns(&self) -> bool {
        !self.1.warnings(&SupervisorSettings::default(), self.0).is_empty()
    }
}
