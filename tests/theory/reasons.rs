//! Every supervisor's evidence against brute force. Nothing that is expected comes from the supervisor.

use std::collections::{BTreeMap, BTreeSet};

use llp_tower::analysis::{Ending, Line};
use llp_tower::supervisor::{
    Attitude, Cost, Evidence, Lookahead, Reason, StateLookahead, Subject, Supervise, VlpPo, Window,
};
use llp_tower::{Event, Limits, Visibility};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};
use rand_chacha::ChaCha8Rng;

use crate::brute;
use crate::toy::{ATTITUDES, Toy, toys, window};

fn after(toy: &Toy, state: usize, event: Event) -> Option<usize> {
    toy.edges[state].iter().find(|edge| edge.0 == event).map(|edge| edge.1)
}

/// Each state's cost at each depth, by the recurrence.
fn costs(toy: &Toy, most: usize) -> Vec<Vec<Cost>> {
    let mut table = vec![toy.states().map(|state| brute::cost(toy, state, 0)).collect::<Vec<_>>()];
    for depth in 0..most {
        let cost = |state: usize| {
            let children = |controllable| {
                let edges = toy.edges[state].iter().filter(move |edge| toy.controllable(edge.0) == controllable);
                edges.map(|edge| table[depth][edge.1])
            };
            match children(false).max() {
                _ if !toy.legal[state] => Cost::Infinite,
                Some(worst) => worst,
                None if toy.marked[state] => Cost::Zero,
                None => children(true).min().unwrap_or(Cost::Infinite),
            }
        };
        table.push(toy.states().map(cost).collect());
    }
    table
}

/// The states along `line`, which must be a string of the plant that ends as it says.
fn walk(toy: &Toy, from: usize, line: &Line) -> Vec<usize> {
    let mut states = vec![from];
    for &event in &line.events {
        let last = states[states.len() - 1];
        assert!(toy.legal[last], "nothing follows a breach");
        states.push(after(toy, last, event).unwrap());
    }
    let end = states[states.len() - 1];
    let ends_as_it_says = match (line.ending, line.loop_from) {
        (Ending::Illegal, None) => !toy.legal[end],
        (Ending::DeadEnd, None) => toy.legal[end] && !toy.marked[end] && toy.edges[end].is_empty(),
        (Ending::Safe, None) => brute::is_haven(toy, end),
        (Ending::Pending, None) => toy.legal[end],
        (Ending::Blocking, Some(place)) => {
            place < line.events.len() && states[place] == end && states[place..].iter().all(|&s| !toy.marked[s])
        }
        _ => false,
    };
    assert!(ends_as_it_says, "{line:?} on {toy:?}");
    states
}

/// Checks the evidence of a supervisor that sees every event, with `n` as its window if it has a tree.
fn check(toy: &Toy, kept: &[bool], at: usize, subject: Subject, evidence: &Evidence<usize>, n: Option<u16>) {
    let first = if let Subject::Event(event) = subject { Some(event) } else { None };
    let (state, skip) = (first.map_or(at, |event| after(toy, at, event).unwrap()), usize::from(first.is_some()));
    let table = costs(toy, toy.edges.len() + 8);
    let for_ever = &table[table.len() - 1];
    let cost = n.map_or(for_ever[state], |n| table[usize::from(n) - skip][state]);
    let states = evidence.line.as_ref().map(|line| walk(toy, at, line)).unwrap_or_default();
    let ending = evidence.line.as_ref().map(|line| line.ending);
    for line in evidence.line.iter() {
        assert!(first.is_none_or(|first| line.events[0] == first));
        // A move is made only where no uncontrollable event could come instead.
        for (&event, &source) in line.events.iter().zip(&states).skip(skip) {
            assert!(!toy.controllable(event) || toy.edges[source].iter().all(|edge| toy.controllable(edge.0)));
        }
    }
    let is_true = match evidence.reason {
        Reason::ProvablyLoses => {
            // Neither side could have done better.
            let least = table.iter().position(|costs| costs[state] == Cost::Infinite);
            let length = states.len() - 1 - skip + usize::from(ending == Some(Ending::DeadEnd));
            cost == Cost::Infinite
                && matches!(ending, Some(Ending::Illegal | Ending::DeadEnd))
                && (least == Some(length) || n.is_none() && least < Some(length))
        }
        Reason::Blocks => ending == Some(Ending::Blocking) && states[skip..].iter().all(|&state| !kept[state]),
        Reason::ProvedSafe => cost == Cost::Zero && ending == Some(Ending::Safe),
        Reason::AllowedOffline => kept[state],
        Reason::NotProvedSafe | Reason::NotProvedToLose => match (n, evidence.window) {
            (Some(n), _) => cost == Cost::Undecided && states.len() == usize::from(n) + 1,
            (None, window) => window.is_some(),
        },
        Reason::PositionInError => first.is_some() && (n.is_none() || cost != Cost::Infinite),
        _ => false,
    };
    assert!(is_true, "{evidence:?} about {subject:?} in state {at} of {toy:?}");
}

fn is_a_refusal(reason: Reason) -> bool {
    !matches!(
        reason,
        Reason::ProvedSafe | Reason::AllowedOffline | Reason::NotProvedToLose | Reason::SafeInEveryPossibleState
    )
}

/// Follows a random legal trace, and hands `visit` the evidence for every verdict on the way.
fn along_a_trace(
    toy: &Toy,
    supervisor: &mut dyn Supervise<Toy>,
    dice: &mut ChaCha8Rng,
    mut visit: impl FnMut(usize, Subject, &Evidence<usize>),
) {
    let (mut state, limits) = (0, Limits::default());
    for _ in 0..4 {
        let decision = supervisor.decide(toy, &limits).unwrap();
        let moves = decision.enabled.iter().chain(&decision.disabled).filter(|&&event| toy.controllable(event));
        for subject in moves.map(|&event| Subject::Event(event)).chain([Subject::Position]) {
            let evidence = supervisor.evidence(toy, subject, &limits).unwrap();
            assert_eq!(is_a_refusal(evidence.reason), !decision.accepts(subject), "{evidence:?} on {toy:?}");
            assert!(evidence.reason != Reason::PositionInError || decision.error.is_some());
            visit(state, subject, &evidence);
        }
        let legal: Vec<_> = toy.edges[state].iter().filter(|edge| toy.legal[edge.1]).collect();
        let Some(&&(event, target)) = legal.choose(dice) else { return };
        supervisor.observe(toy, event, &limits).unwrap();
        state = target;
    }
}

#[test]
fn every_reason_of_every_fully_observing_supervisor_is_true() {
    let mut seen = BTreeMap::new();
    for (toy, mut dice) in toys(1200) {
        let (attitude, n) = (*ATTITUDES.choose(&mut dice).unwrap(), dice.random_range(1..=5));
        let (bounded, kept) = (window(n.into()), brute::supremal(&toy));
        let supervisors: [(Box<dyn Supervise<Toy>>, _); 5] = [
            (Box::new(Lookahead::new(&toy, attitude, bounded)), Some(n)),
            (Box::new(Lookahead::new(&toy, attitude, bounded).by_tree()), Some(n)),
            (Box::new(Lookahead::new(&toy, attitude, bounded).by_layers()), Some(n)),
            (Box::new(StateLookahead::new(&toy, attitude, bounded)), None),
            (Box::new(StateLookahead::new(&toy, attitude, Window::UNBOUNDED)), None),
        ];
        for (mut supervisor, n) in supervisors {
            along_a_trace(&toy, &mut *supervisor, &mut dice, |state, subject, evidence| {
                check(&toy, &kept, state, subject, evidence, n);
                *seen.entry(evidence.reason.heading()).or_insert(0) += 1;
            });
        }
    }
    assert!(seen.len() == 7 && seen.values().all(|&times| times > 100), "{seen:?}");
}

#[test]
fn an_unbounded_window_gives_the_reasons_of_the_window_that_it_reached() {
    let (mut settled, mut undecided) = (0, 0);
    for (toy, mut dice) in toys(150) {
        let attitude = *ATTITUDES.choose(&mut dice).unwrap();
        let (mut vlp, kept) = (Lookahead::new(&toy, attitude, Window::UNBOUNDED), brute::supremal(&toy));
        let table = costs(&toy, toy.edges.len() + 1);
        along_a_trace(&toy, &mut vlp, &mut dice, |state, subject, evidence| match evidence.reason {
            Reason::NotProvedSafe | Reason::NotProvedToLose => {
                let states = walk(&toy, state, evidence.line.as_ref().unwrap());
                assert_eq!(table[table.len() - 1][states[usize::from(subject != Subject::Position)]], Cost::Undecided);
                undecided += 1;
            }
            _ => {
                check(&toy, &kept, state, subject, evidence, None);
                settled += 1;
            }
        });
    }
    assert!(settled > 300 && undecided > 30, "{settled}, {undecided}");
}

#[test]
fn a_cause_any_number_of_events_away_is_named_with_its_line() {
    for length in [63, 64, 65, 70, 200, 1000] {
        let chain = || (1..=length).map(|state| (state, "u", state + 1)).chain([(0, "go", 1)]);
        let breach = Toy::of(&chain().collect::<Vec<_>>(), &[0], &[length + 1]);
        let livelock = Toy::of(&chain().chain([(length + 1, "u", length)]).collect::<Vec<_>>(), &[0], &[]);
        let why = |toy: &Toy, supervisor: &mut dyn Supervise<Toy>| {
            assert_eq!(supervisor.decide(toy, &Limits::default()).unwrap().disabled, [toy.event("go")]);
            let evidence = supervisor.evidence(toy, Subject::Event(toy.event("go")), &Limits::default()).unwrap();
            let line = evidence.line.unwrap();
            walk(toy, 0, &line);
            (evidence.reason, line.events.len(), line.loop_from)
        };
        let (optimistic, just_enough) = (Attitude::Optimistic, window(length as u32 + 1));
        let supervisors: [&mut dyn Supervise<Toy>; 7] = [
            &mut Lookahead::new(&breach, optimistic, Window::UNBOUNDED),
            &mut Lookahead::new(&breach, optimistic, just_enough),
            &mut Lookahead::new(&breach, Attitude::Conservative, just_enough).by_tree(),
            &mut Lookahead::new(&breach, optimistic, just_enough).by_layers(),
            &mut StateLookahead::new(&breach, optimistic, just_enough),
            &mut StateLookahead::new(&breach, optimistic, Window::UNBOUNDED),
            &mut VlpPo::new(&breach, &[]),
        ];
        for supervisor in supervisors {
            assert_eq!(why(&breach, supervisor), (Reason::ProvablyLoses, length + 1, None));
        }
        let offline = &mut StateLookahead::new(&livelock, optimistic, Window::UNBOUNDED);
        assert_eq!(why(&livelock, offline), (Reason::Blocks, length + 2, Some(length)));
    }
}

/// Whether no rule can be broken from `entered` before an action with these `controllable` events can be changed.
fn is_safe(toy: &Toy, entered: &BTreeSet<usize>, controllable: &[Event]) -> bool {
    let allows = |event| !toy.controllable(event) || controllable.contains(&event);
    let reach = unseen_reach(toy, entered, controllable);
    let onward = reach.iter().flat_map(|&state| &toy.edges[state]).filter(|edge| allows(edge.0)).map(|edge| edge.1);
    let forced = brute::reachable(toy, onward.chain(reach.clone()), |_, event, _| !toy.controllable(event));
    forced.iter().all(|&state| toy.legal[state])
}

fn unseen_reach(toy: &Toy, entered: &BTreeSet<usize>, controllable: &[Event]) -> BTreeSet<usize> {
    brute::reachable(toy, entered.clone(), |_, event, _| {
        !toy.alphabet.is_observable(event) && (!toy.controllable(event) || controllable.contains(&event))
    })
}

/// Of the maximal safe actions over the events that are active under them, the best in the order of `priority`.
fn by_priority(toy: &Toy, entered: &BTreeSet<usize>, priority: &[Event]) -> Vec<Event> {
    let (mut action, mut waiting) = (Vec::new(), priority.to_vec());
    loop {
        let reach = unseen_reach(toy, entered, &action);
        let is_active = |&event: &Event| reach.iter().any(|&state| after(toy, state, event).is_some());
        let Some(place) = waiting.iter().position(is_active) else { return action };
        action.push(waiting.remove(place));
        if !is_safe(toy, entered, &action) {
            action.pop();
        }
    }
}

#[test]
fn vlp_po_obeys_its_priority_and_gives_true_reasons() {
    let (mut seen, mut order_mattered, limits) = (BTreeMap::new(), 0, Limits::default());
    for (mut toy, mut dice) in toys(20_000) {
        for event in toy.alphabet.events().filter(|_| dice.random_bool(0.4)).collect::<Vec<_>>() {
            toy.alphabet.set_visibility(event, Visibility::Unobservable);
        }
        let mut priority: Vec<Event> = toy.alphabet.events().filter(|&event| toy.controllable(event)).collect();
        priority.shuffle(&mut dice);
        let (mut supervisor, mut state, mut entered) = (VlpPo::new(&toy, &priority), 0, BTreeSet::from([0]));
        if !is_safe(&toy, &entered, &[]) {
            let line = supervisor.evidence(&toy, Subject::Position, &limits).unwrap().line.unwrap();
            assert!(
                !toy.legal[walk(&toy, 0, &line).pop().unwrap()] && !line.events.iter().any(|&e| toy.controllable(e))
            );
            continue;
        }
        for _ in 0..5 {
            let decision = supervisor.decide(&toy, &limits).unwrap();
            let set = |events: Vec<Event>| events.into_iter().filter(|&e| toy.controllable(e)).collect::<BTreeSet<_>>();
            let action = by_priority(&toy, &entered, &priority);
            assert_eq!(set(decision.enabled.clone()), set(action.clone()), "{priority:?} on {toy:?}");
            let reversed: Vec<Event> = priority.iter().rev().copied().collect();
            order_mattered += u32::from(set(by_priority(&toy, &entered, &reversed)) != set(action.clone()));

            let reach = unseen_reach(&toy, &entered, &action);
            for &event in &decision.disabled {
                let evidence = supervisor.evidence(&toy, Subject::Event(event), &limits).unwrap();
                let (from, line) = (evidence.elsewhere.unwrap_or(state), evidence.line.as_ref().unwrap());
                walk(&toy, from, line);
                assert!(reach.contains(&from) && line.ending == Ending::Illegal && line.events.contains(&event));
                assert!(
                    line.events.iter().all(|e| *e == event || decision.enabled.contains(e) || !toy.controllable(*e))
                );
                let rank = |event| priority.iter().position(|&other| other == event);
                let is_true = match evidence.reason {
                    Reason::ProvablyLoses => !is_safe(&toy, &BTreeSet::from([after(&toy, state, event).unwrap()]), &[]),
                    Reason::UnsafeInAPossibleState => reach.len() > 1 || !toy.alphabet.is_observable(event),
                    Reason::Outranked => {
                        let outranks = |rival: &Event| rank(*rival) < rank(event) && action.contains(rival);
                        is_safe(&toy, &entered, &[event])
                            && !evidence.rivals.is_empty()
                            && evidence.rivals.iter().all(|rival| outranks(rival) && line.events.contains(rival))
                    }
                    _ => false,
                };
                assert!(is_true, "{evidence:?} about {event:?} in state {state} of {toy:?}");
                *seen.entry(evidence.reason.heading()).or_insert(0) += 1;
            }

            let possible: Vec<_> = toy.edges[state].iter().filter(|edge| decision.enabled.contains(&edge.0)).collect();
            let Some(&&(event, target)) = possible.choose(&mut dice) else { break };
            supervisor.observe(&toy, event, &limits).unwrap();
            if toy.alphabet.is_observable(event) {
                entered = reach.iter().filter_map(|&state| after(&toy, state, event)).collect();
            }
            state = target;
        }
    }
    assert!(seen.len() == 3 && seen.values().all(|&times| times > 100) && order_mattered > 100, "{seen:?}");
}
