//! The orbital goal against brute force, on random plants with certain and optional events mixed.

use llp_tower::analysis::{Ending, analyze};
use llp_tower::supervisor::{
    Attitude, Cost, Lookahead, Reason, Recursive, StateLookahead, Subject, Supervise, Supervisor, Tree, Vlp, VlpS,
    Window,
};
use llp_tower::{Alphabet, Event, Goal, Limits, Plant, Position, Revision};
use rand::RngExt;

use crate::brute;
use crate::toy::{ATTITUDES, Toy, gist, toys, window};

#[derive(Debug)]
struct Orbit {
    toy: Toy,
    /// By part and state.
    rests: Vec<Vec<bool>>,
}

impl Plant for Orbit {
    type State = usize;

    fn alphabet(&self) -> &Alphabet {
        &self.toy.alphabet
    }

    fn start(&self) -> usize {
        0
    }

    fn successors(&self, state: &usize, visit: impl FnMut(Event, usize)) {
        self.toy.successors(state, visit);
    }

    fn is_legal(&self, &state: &usize) -> bool {
        self.toy.legal[state]
    }

    fn is_marked(&self, &state: &usize) -> bool {
        self.rests.iter().all(|rests| rests[state])
    }

    fn revision(&self) -> Revision {
        self.toy.revision()
    }

    fn goal(&self) -> Goal {
        Goal::Orbital
    }

    fn parts(&self) -> usize {
        self.rests.len()
    }

    fn is_at_rest(&self, &state: &usize, part: usize) -> bool {
        self.rests[part][state]
    }
}

fn orbits(count: u64) -> impl Iterator<Item = Orbit> {
    toys(count).map(|(mut toy, mut dice)| {
        for event in toy.alphabet.events().filter(|_| dice.random_bool(0.6)).collect::<Vec<_>>() {
            toy.alphabet.set_optional(event);
        }
        let rests =
            (0..dice.random_range(1..=3)).map(|_| toy.states().map(|_| dice.random_bool(0.6)).collect()).collect();
        Orbit { toy, rests }
    })
}

impl Orbit {
    fn children(&self, state: usize, controllable: bool) -> impl Iterator<Item = usize> {
        self.toy.edges[state]
            .iter()
            .filter(move |edge| self.toy.controllable(edge.0) == controllable)
            .map(|edge| edge.1)
    }

    fn is_forced(&self, state: usize) -> bool {
        self.toy.edges[state]
            .iter()
            .any(|edge| !self.toy.controllable(edge.0) && !self.toy.alphabet.is_optional(edge.0))
    }

    /// Each state's cost at each depth up to `most`.
    fn costs(&self, most: usize) -> Vec<Vec<Cost>> {
        let mut table = vec![self.toy.states().map(|state| brute::cost(&self.toy, state, 0)).collect::<Vec<_>>()];
        for depth in 0..most {
            let cost = |state: usize| {
                let of = |controllable| self.children(state, controllable).map(|child| table[depth][child]);
                let own =
                    if self.is_forced(state) || self.is_marked(&state) { Some(Cost::Zero) } else { of(true).min() };
                of(false).chain([own.filter(|_| self.toy.legal[state]).unwrap_or(Cost::Infinite)]).max().unwrap()
            };
            table.push(self.toy.states().map(cost).collect());
        }
        table
    }

    fn policy(&self, attitude: Attitude, n: usize) -> Vec<(Vec<Event>, bool)> {
        let table = self.costs(n);
        let of_state = |state: usize| {
            let is_accepted = attitude.accepts(table[n][state]);
            let allows = |edge: &&(Event, usize)| {
                !self.toy.controllable(edge.0) || (is_accepted && attitude.accepts(table[n - 1][edge.1]))
            };
            let mut enabled: Vec<Event> = self.toy.edges[state].iter().filter(allows).map(|edge| edge.0).collect();
            enabled.sort();
            (enabled, !is_accepted)
        };
        self.toy.states().map(of_state).collect()
    }

    /// The rank of `state` for `part` within `set`, if it is at most `most`.
    fn rank(&self, set: &[bool], part: usize, state: usize, most: u32) -> Option<u32> {
        if self.rests[part][state] {
            return Some(0);
        }
        let below = most.checked_sub(1)?;
        let of = |controllable| {
            self.children(state, controllable)
                .filter(|&child| set[child])
                .map(move |child| self.rank(set, part, child, below))
        };
        let own = if self.is_forced(state) { 0 } else { of(true).flatten().min()? };
        of(false).try_fold(own, |worst, rank| Some(worst.max(rank?))).map(|worst| worst + 1)
    }

    /// The union of every set that the definition allows.
    fn zone(&self) -> Vec<bool> {
        let count = self.toy.edges.len();
        let is_allowed = |set: &Vec<bool>| {
            let members = || self.toy.states().filter(|&state| set[state]);
            members().all(|state| self.toy.legal[state] && self.children(state, false).all(|child| set[child]))
                && members()
                    .all(|state| (0..self.rests.len()).all(|part| self.rank(set, part, state, count as u32).is_some()))
        };
        let sets =
            (0..1_u32 << count).map(|bits| self.toy.states().map(|state| bits >> state & 1 == 1).collect::<Vec<_>>());
        sets.filter(is_allowed)
            .fold(vec![false; count], |union, set| union.iter().zip(set).map(|(a, b)| *a || b).collect())
    }
}

#[test]
fn every_tree_algorithm_follows_the_orbital_recurrence() {
    let (mut differs, limits) = (0, Limits::default());
    for orbit in orbits(1500) {
        let (mut vlp, mut recursive) = (Vlp::default(), Recursive::default());
        for (attitude, n) in ATTITUDES.into_iter().flat_map(|attitude| [3, 1, 4, 2].map(|n| (attitude, n))) {
            let expected = orbit.policy(attitude, n);
            for state in orbit.toy.states().filter(|&state| orbit.toy.legal[state]) {
                let algorithms: [&mut dyn Supervisor<Orbit>; 3] = [&mut vlp, &mut recursive, &mut Tree::default()];
                for algorithm in algorithms {
                    let decision =
                        algorithm.decide(&orbit, &Position::at(state), attitude, window(n as u32), &limits).unwrap();
                    assert_eq!(gist(&decision), expected[state], "{attitude}, N = {n}, state {state} of {orbit:?}");
                }
            }
        }
        let mut certain = orbit.toy.clone();
        certain.marked = orbit.toy.states().map(|state| orbit.is_marked(&state)).collect();
        differs += u32::from(brute::cost(&certain, 0, 4) != orbit.costs(4)[4][0]);
    }
    assert!(differs > 30, "optional events should often matter: {differs}");
}

#[test]
fn the_zone_its_ranks_and_the_least_windows_match_their_definitions() {
    let (mut with_a_zone, mut with_a_window, limits) = (0, 0, Limits::default());
    for orbit in orbits(4000) {
        let (toy, zone) = (&orbit.toy, orbit.zone());
        let offline = brute::staying_in(toy, &zone);
        let mut vlp_s = VlpS::default();
        for state in toy.states().filter(|&state| toy.legal[state]) {
            let decision =
                vlp_s.decide(&orbit, &Position::at(state), Attitude::Optimistic, Window::UNBOUNDED, &limits).unwrap();
            assert_eq!(gist(&decision), (offline[state].clone(), !zone[state]), "state {state} of {orbit:?}");
        }
        let report = analyze(&orbit, &limits).unwrap().report().clone();
        let reached: Vec<usize> = brute::closed_loop(toy, &offline).into_iter().filter(|_| zone[0]).collect();
        let ranks = reached.iter().flat_map(|&state| (0..orbit.rests.len()).map(move |part| (state, part)));
        let most = ranks.map(|(state, part)| orbit.rank(&zone, part, state, 8).unwrap()).max();
        assert_eq!((report.supervisor.states, report.most_events_to_rest), (reached.len() as u64, most), "{orbit:?}");
        for attitude in ATTITUDES {
            let is_valid = |&n: &u32| {
                let policy = orbit.policy(attitude, n as usize);
                let enabled = policy.iter().map(|(enabled, _)| enabled.clone()).collect();
                zone[0]
                    && !policy[0].1
                    && brute::is_sublanguage(toy, &enabled, &offline)
                    && brute::is_sublanguage(toy, &offline, &enabled)
            };
            assert_eq!(report.least_window(attitude).window(), (1..=10).find(is_valid), "{attitude} on {orbit:?}");
            with_a_window += u32::from(report.least_window(attitude).window() > Some(1));
        }
        with_a_zone += u32::from(most > Some(1));
    }
    assert!(with_a_zone > 200 && with_a_window > 200, "{with_a_zone}, {with_a_window}");
}

#[test]
fn a_lost_start_is_shown_by_a_forcing_line_or_by_a_loop_in_which_a_part_starves() {
    let (mut starved, mut forced, limits) = (0, 0, Limits::default());
    for orbit in orbits(4000).filter(|orbit| !orbit.zone()[0]) {
        let (zone, table) = (orbit.zone(), orbit.costs(9));
        let mut offline = StateLookahead::new(&orbit, Attitude::Optimistic, Window::UNBOUNDED);
        let mut online = Lookahead::new(&orbit, Attitude::Optimistic, window(9));
        let online = online.evidence(&orbit, Subject::Position, &limits).unwrap();
        assert_eq!(online.reason == Reason::ProvablyLoses, table[9][0] == Cost::Infinite);
        let lines = [
            analyze(&orbit, &limits).unwrap().report().why_empty.clone(),
            offline.evidence(&orbit, Subject::Position, &limits).unwrap().line,
            online.line.filter(|_| online.reason == Reason::ProvablyLoses),
        ];
        for line in lines.into_iter().flatten() {
            let states: Vec<usize> = (0..=line.events.len())
                .map(|length| *Position::of_trace(&orbit, &line.events[..length]).unwrap().state())
                .collect();
            let end = states[line.events.len()];
            let is_true = match (line.ending, line.loop_from.zip(line.starving)) {
                (Ending::Illegal, None) => !orbit.toy.legal[end],
                (Ending::DeadEnd, None) => {
                    !orbit.is_marked(&end) && !orbit.is_forced(end) && orbit.children(end, true).count() == 0
                }
                (Ending::Blocking, Some((place, part))) => {
                    states[place] == end && states[place..].iter().all(|&state| !orbit.rests[part][state])
                }
                _ => false,
            };
            assert!(is_true && states.iter().all(|&state| !zone[state]), "{line:?} on {orbit:?}");
            *(if line.ending == Ending::Blocking { &mut starved } else { &mut forced }) += 1;
        }
    }
    assert!(starved > 200 && forced > 200, "{starved}, {forced}");
}
