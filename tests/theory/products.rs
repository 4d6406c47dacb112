//! Random products of automata, in the shapes that the short cuts for large plants look for.

use llp_tower::Control;
use llp_tower::automata::{Automaton, Modular, Role};
use rand::RngExt;
use rand::seq::SliceRandom;
use rand_chacha::ChaCha8Rng;

/// Each component has some events of its own, and some of its neighbour's. With `padding` the alphabet is large.
pub fn random(dice: &mut ChaCha8Rng, padding: usize) -> Modular {
    let component = |place: usize| {
        let (is_spec, states) = (place == 3, dice.random_range(2..=4));
        let mut automaton =
            Automaton::new(&place.to_string(), if is_spec { Role::Spec } else { Role::Plant }).initial("0").marked("0");
        let neighbour = (place + dice.random_range(1..3)) % 3;
        let own = [format!("a{place}"), format!("b{place}"), format!("u{place}")].into_iter().filter(|_| !is_spec);
        let borrowed = [
            format!("a{neighbour}"),
            format!("{}{neighbour}", if is_spec || dice.random_bool(0.2) { "u" } else { "b" }),
        ];
        for (event, source) in
            own.chain(borrowed).flat_map(|event| (0..states).map(move |source| (event.clone(), source)))
        {
            let is_move = !event.starts_with('u');
            automaton = automaton.event(&event, if is_move { Control::Controllable } else { Control::Uncontrollable });
            let target = if is_move || is_spec || source == 0 {
                dice.random_range(0..states)
            } else {
                dice.random_range(0..source)
            };
            if dice.random_bool(if is_spec {
                0.85
            } else if is_move || source > 0 {
                0.6
            } else {
                0.1
            }) {
                automaton = automaton.transition(&source.to_string(), &event, &target.to_string());
            }
        }
        automaton = (0..padding)
            .fold(automaton, |automaton, unused| automaton.event(&format!("x{unused}"), Control::Controllable));
        match dice.random_range(0..6) {
            0 => automaton.forbidden("3"),
            1 | 2 => automaton.marked("1"),
            _ => automaton,
        }
    };
    Modular::new((0..4).map(component)).unwrap()
}

/// What sets the first of three copies apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Oddity {
    None,
    Marking,
    Forbidding,
    Control,
    Target,
    /// The specification that they share treats it differently.
    Treatment,
}

/// Three copies under one specification. Each lists its transitions in its own order, and so numbers its states.
pub fn copies(dice: &mut ChaCha8Rng, oddity: Oddity) -> Modular {
    let mut random_edges = |states: usize, share: f64| {
        let pairs = (0..states).flat_map(|source| ["a", "b", "u"].map(|kind| (source, kind)));
        let drawn = pairs.map(|(source, kind)| (source, kind, dice.random_range(0..states), dice.random_bool(share)));
        Vec::from_iter(drawn.filter(|edge| edge.3).map(|(source, kind, target, _)| (source, kind, target)))
    };
    let (mut edges, shared, odd_shared) = (random_edges(4, 0.55), random_edges(2, 0.9), random_edges(2, 0.9));
    let mut spec = Automaton::new("spec", Role::Spec).initial("0").marked("0");
    let mut automata = Vec::new();
    for place in 0..3 {
        let has = |this: Oddity| place == 0 && oddity == this;
        let mut copy = Automaton::new(&place.to_string(), Role::Plant);
        for kind in ["a", "b", "u"] {
            let is_move = kind == "a" || (kind == "b" && !has(Oddity::Control));
            let control = if is_move { Control::Controllable } else { Control::Uncontrollable };
            copy = copy.event(&format!("{kind}{place}"), control);
        }
        edges.shuffle(dice);
        for (order, &(source, kind, target)) in edges.iter().enumerate() {
            let target = if order == 0 && has(Oddity::Target) { (target + 1) % 4 } else { target };
            copy = copy.transition(&source.to_string(), &format!("{kind}{place}"), &target.to_string());
        }
        for &(source, kind, target) in if has(Oddity::Treatment) { &odd_shared } else { &shared } {
            spec = spec.transition(&source.to_string(), &format!("{kind}{place}"), &target.to_string());
        }
        copy = copy.initial("0").marked("0").marked(if has(Oddity::Marking) { "2" } else { "1" });
        automata.push(if has(Oddity::Forbidding) { copy.forbidden("3") } else { copy });
    }
    Modular::new(automata.into_iter().chain([spec])).unwrap()
}

/// Three machines whose uncontrollable events race, and something that is marked or not by the last event.
pub fn race(dice: &mut ChaCha8Rng) -> Modular {
    let events = |place: usize| ["a", "u", "v"].map(|kind| format!("{kind}{place}"));
    let (mut automata, mut observer) = (Vec::new(), Automaton::new("observer", Role::Spec).initial("0").marked("1"));
    for place in 0..3 {
        let [start, finish, other] = events(place);
        let mut machine = Automaton::new(&place.to_string(), Role::Plant).initial("0").marked("0");
        machine = machine.event(&start, Control::Controllable).marked(&dice.random_range(0..3).to_string());
        let borrowed = dice.random_bool(0.3).then(|| format!("u{}", (place + 1) % 3));
        for source in 0..3_u32 {
            let rarely = if source == 0 { 0.05 } else { 0.3 };
            let usual = [(&start, 0.6, (source + 1) % 3), (&finish, 2.5 * rarely, source.saturating_sub(1))];
            let others = [(&other, rarely, 0)].into_iter().chain(borrowed.iter().map(|event| (event, 0.8, source)));
            for (event, share, target) in usual.into_iter().chain(others) {
                let target = if dice.random_bool(0.15) { dice.random_range(0..4) } else { target };
                if dice.random_bool(share) {
                    machine = machine.transition(&source.to_string(), event, &target.to_string());
                }
            }
        }
        automata.push(if dice.random_bool(0.3) { machine.forbidden("3") } else { machine });
        for event in events(place) {
            let target = dice.random_range(0..2).to_string();
            for source in ["0", "1"] {
                let target = if dice.random_bool(0.08) { source } else { &target };
                observer = observer.transition(source, &event, target);
            }
        }
    }
    Modular::new(automata.into_iter().chain([observer])).unwrap()
}
