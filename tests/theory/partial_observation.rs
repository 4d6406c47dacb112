//! VLP-PO against brute force.

use std::collections::BTreeSet;

use llp_tower::supervisor::{Attitude, VlpPo, VlpS, Window};
use llp_tower::{Event, Limits, Visibility};
use rand::RngExt;
use rand::seq::{IndexedRandom, SliceRandom};

use crate::brute;
use crate::toy::{Toy, gist, toys};

fn unseen_reach(toy: &Toy, entered: &BTreeSet<usize>, action: &[Event]) -> BTreeSet<usize> {
    brute::reachable(toy, entered.clone(), |_, event, _| action.contains(&event) && !toy.alphabet.is_observable(event))
}

fn is_safe(toy: &Toy, entered: &BTreeSet<usize>, controllable: &[Event]) -> bool {
    let action: Vec<Event> =
        toy.alphabet.events().filter(|event| !toy.controllable(*event) || controllable.contains(event)).collect();
    let reach = unseen_reach(toy, entered, &action);
    let onward = reach
        .iter()
        .flat_map(|&state| &toy.edges[state])
        .filter(|(event, _)| action.contains(event))
        .map(|&(_, target)| target);
    brute::reachable(toy, onward.chain(reach.clone()), |_, event, _| !toy.controllable(event))
        .iter()
        .all(|&state| toy.legal[state])
}

#[test]
fn vlp_po_is_safe_and_maximal() {
    let (mut refusals, mut uncertain) = (0, 0);
    for (mut toy, mut dice) in toys(4000) {
        let mut priority: Vec<Event> = toy.alphabet.events().collect();
        priority
            .iter()
            .filter(|_| dice.random_bool(0.4))
            .for_each(|&event| toy.alphabet.set_visibility(event, Visibility::Unobservable));
        priority.shuffle(&mut dice);
        let (mut supervisor, mut state, mut entered) = (VlpPo::new(&toy, &priority), 0, BTreeSet::from([0]));
        let can_start = is_safe(&toy, &entered, &[]);
        assert_eq!(supervisor.decide(&toy, &Limits::default()).unwrap().error.is_none(), can_start);
        for _ in (0..10).filter(|_| can_start) {
            let decision = supervisor.decide(&toy, &Limits::default()).unwrap();
            let reach = unseen_reach(&toy, &entered, &decision.enabled);
            assert_eq!(supervisor.estimate().copied().collect::<BTreeSet<_>>(), reach);
            assert!(
                reach.contains(&state) && decision.error.is_none() && is_safe(&toy, &entered, &decision.enabled),
                "{toy:?}"
            );
            for &(event, _) in
                reach.iter().flat_map(|&state| &toy.edges[state]).filter(|(event, _)| !decision.enabled.contains(event))
            {
                assert!(
                    !is_safe(&toy, &entered, &[&decision.enabled[..], &[event]].concat()),
                    "not maximal on {toy:?}"
                );
                refusals += 1;
            }
            uncertain += u32::from(reach.len() > 1);

            let possible: Vec<_> =
                toy.edges[state].iter().filter(|(event, _)| decision.enabled.contains(event)).collect();
            let Some(&&(event, target)) = possible.choose(&mut dice) else { break };
            supervisor.observe(&toy, event, &Limits::default()).unwrap();
            if toy.alphabet.is_observable(event) {
                entered = reach
                    .iter()
                    .flat_map(|&state| &toy.edges[state])
                    .filter(|edge| edge.0 == event)
                    .map(|edge| edge.1)
                    .collect();
            }
            state = target;
        }
    }
    assert!(refusals > 1000 && uncertain > 1000, "{refusals} refusals, {uncertain} uncertain estimates");
}

#[test]
fn vlp_po_equals_vlp_s_on_prefix_closed_problems_when_everything_is_observable() {
    for (toy, mut dice) in toys(2000) {
        let toy = toy.prefix_closed();
        let (mut vlp_po, mut vlp_s, mut state) = (VlpPo::new(&toy, &[]), VlpS::default(), 0);
        for _ in 0..8 {
            let offline = toy.decide(&mut vlp_s, state, Attitude::Optimistic, Window::UNBOUNDED);
            assert_eq!(gist(&vlp_po.decide(&toy, &Limits::default()).unwrap()), gist(&offline), "{toy:?}");
            let Some(&(event, target)) = toy.edges[state].choose(&mut dice) else { break };
            vlp_po.observe(&toy, event, &Limits::default()).unwrap();
            state = target;
        }
    }
}

#[test]
fn an_event_passed_over_gets_its_turn_when_the_estimate_grows() {
    let enabled = |edges: &[(usize, &str, usize)], illegal: &[usize], order: [&str; 2]| {
        let mut toy = Toy::of(edges, &[], illegal);
        toy.alphabet.set_visibility(toy.event("hidden"), Visibility::Unobservable);
        let decision = VlpPo::new(&toy, &order.map(|name| toy.event(name))).decide(&toy, &Limits::default()).unwrap();
        decision.enabled.iter().map(|&event| toy.alphabet.name(event).to_owned()).collect::<Vec<_>>()
    };
    let chain = [(0, "hidden", 1), (1, "a", 2)];
    assert_eq!(enabled(&chain, &[2], ["a", "hidden"]), ["hidden"]);
    assert_eq!(enabled(&chain, &[], ["a", "hidden"]), ["hidden", "a"]);

    let fork = [(0, "hidden", 1), (1, "a", 2), (0, "a", 0)];
    assert_eq!(enabled(&fork, &[2], ["a", "hidden"]), ["a"]);
    assert_eq!(enabled(&fork, &[2], ["hidden", "a"]), ["hidden"]);
}
