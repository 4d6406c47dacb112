//! `ell`, `rll` and `gu`.

use rand::RngExt;

use super::toy::{Asked, FORCED, MOVES, Set, Toy, spelt, string, world};
use crate::plants::automata::Role;
use crate::testing::dice;

/// The usual recurrence, with `leaf` at the edge of the window.
fn is_good(toy: &Toy, state: usize, levels: usize, leaf: &dyn Fn(usize) -> bool) -> bool {
    let below = |events: std::ops::Range<usize>| {
        events.filter_map(|event| toy.next[state][event]).map(|child| is_good(toy, child, levels - 1, leaf))
    };
    match levels {
        _ if toy.bad[state] => false,
        0 => leaf(state),
        _ if below(FORCED).count() > 0 => below(FORCED).all(|good| good),
        _ => toy.marked[state] || below(MOVES).any(|good| good),
    }
}

fn enabled(toy: &Toy, trace: &[usize], n: usize, leaf: &dyn Fn(usize) -> bool) -> Set {
    let state = toy.after(trace).unwrap();
    let is_enabled = |&(event, child): &(usize, usize)| {
        FORCED.contains(&event) || (is_good(toy, state, n, leaf) && is_good(toy, child, n - 1, leaf))
    };
    toy.steps(state).filter(is_enabled).map(|(event, _)| event).collect()
}

/// State `3 * p + q`, and 9 for an event that the specification refuses.
fn product(plant: &Toy, spec: &Toy) -> Toy {
    let row = |state: usize| {
        std::array::from_fn(|e| {
            Some(spec.next[state % 3][e].map_or(9, |q| 3 * plant.next[state / 3][e].unwrap_or(0) + q))
                .filter(|_| plant.next[state / 3][e].is_some())
        })
    };
    let marked = (0..10).map(|state| state < 9 && plant.marked[state / 3] && spec.marked[state % 3]).collect();
    Toy { next: (0..9).map(row).chain([[None; 5]]).collect(), marked, bad: (0..10).map(|state| state == 9).collect() }
}

#[test]
fn ell_lies_between_the_attitudes_and_within_the_supremal_if_marking_agrees() {
    let (mut agreeing, mut gains, mut failures) = (0, 0, 0);
    for seed in 0..1500 {
        let dice = &mut dice(seed);
        let (plant, spec) = (Toy::random(dice, 3, [0.5, 0.25], false), Toy::random(dice, 3, [0.8, 0.9], false));
        let (both, model) = (
            product(&plant, &spec),
            world([plant.automaton("P", Role::Plant, &[]), spec.automaton("S", Role::Spec, &[])]),
        );
        let is_a_haven = |q: usize| {
            spec.reach([q].into(), |e, _| FORCED.contains(&e))
                .iter()
                .all(|&q| spec.marked[q] && FORCED.into_iter().all(|e| spec.next[q][e].is_some()))
        };
        let changed = Toy {
            bad: (0..10).map(|s| s == 9 || (plant.marked[s / 3] && !spec.marked[s % 3])).collect(),
            ..both.clone()
        };
        let reached = both.reach([0].into(), |_, target| target != 9);
        let marking_agrees = reached.iter().all(|&s| !spec.marked[s % 3] || plant.marked[s / 3]);
        let (mut smaller, supremal) = (None, both.supremal());
        for n in 1..=3 {
            let ell = Asked::new(&model, "ell", &[("window", &n.to_string())]);
            assert_eq!(ell.warns(), !marking_agrees);
            let language = ell.language(&both, 3);
            for trace in language.iter().filter(|trace| both.after(trace) != Some(9)) {
                let [cautious, own, bold] = [&(|_| false) as &dyn Fn(usize) -> bool, &|s| is_a_haven(s % 3), &|_| true]
                    .map(|leaf| enabled(&changed, trace, n, leaf));
                assert!(ell.enabled(trace) == own && cautious.is_subset(&own) && own.is_subset(&bold), "seed {seed}");
                gains += u32::from(cautious != own);
            }
            if ell.errs(&[]) {
                continue;
            }
            let is_sound =
                language.iter().all(|trace| supremal.contains(&both.after(trace).unwrap()) && !ell.errs(trace))
                    && smaller.replace(language.clone()).is_none_or(|smaller| smaller.is_subset(&language));
            assert!(is_sound || !marking_agrees, "seed {seed}");
            (agreeing, failures) = (agreeing + u32::from(marking_agrees), failures + u32::from(!is_sound));
        }
    }
    assert!(agreeing > 300 && gains > 300 && failures > 30, "{agreeing}, {gains}, {failures}");
}

#[test]
fn ell_enables_what_the_conservative_attitude_never_does() {
    let model = world(
        [
            Toy::of("0a1 1u1").automaton("P", Role::Plant, &[]),
            Toy::of("0a0 0b0 0c0 0u0 0v0").automaton("S", Role::Spec, &[]),
        ]
        .map(|mut automaton| {
            automaton.flags_of("9").forbidden = false;
            automaton
        }),
    );
    assert_eq!(Asked::new(&model, "ell", &[("window", "1")]).enabled(&[]), [0].into());
    assert_eq!(Asked::new(&model, "vlp", &[("window", "50"), ("attitude", "conservative")]).enabled(&[]), [].into());
}

/// State `5 * x + y`, where 4 is a model that has dropped out. Also whether each model is alive and unmarked there.
fn joint(models: &[Toy; 2]) -> (Toy, impl Fn(usize, usize) -> Option<bool>) {
    let own = |state: usize, model: usize| Some([state / 5, state % 5][model]).filter(|&own| own < 4);
    let target =
        |state, event: usize| [0, 1].map(|model| own(state, model).and_then(|own| models[model].next[own][event]));
    let row = |state| {
        std::array::from_fn(|event| {
            Some(target(state, event))
                .filter(|both| *both != [None; 2])
                .map(|[x, y]| 5 * x.unwrap_or(4) + y.unwrap_or(4))
        })
    };
    let is_marked = move |state, model: usize| own(state, model).map(|own| models[model].marked[own]);
    let bad =
        (0..25).map(|state| (0..2).any(|model| own(state, model).is_some_and(|own| models[model].bad[own]))).collect();
    (
        Toy {
            next: (0..25).map(row).collect(),
            marked: (0..25).map(|state| (0..2).all(|model| is_marked(state, model) != Some(false))).collect(),
            bad,
        },
        is_marked,
    )
}

#[test]
fn rll_is_nonblocking_in_every_model_and_valid_one_past_n_nnf() {
    let (mut started, mut bounded, mut needs_the_extra_one) = (0, 0, 0);
    for seed in 0..2500 {
        let dice = &mut dice(seed);
        let first = Toy::random(dice, 4, [0.4, 0.12], true);
        let mut second = first.clone();
        for _ in 0..2 {
            second.next[dice.random_range(0..3)][dice.random_range(0..5)] =
                dice.random_bool(0.7).then(|| dice.random_range(0..4));
        }
        let model = world([first.automaton("P", Role::Plant, &[]), second.automaton("Q", Role::Ignored, &[])]);
        let models = [first, second];
        let ((both, is_marked), n) = (joint(&models), dice.random_range(1..=4));
        let alone = Asked::new(&model, "rll", &[("window", &n.to_string())]);
        assert_eq!(
            alone.language(&models[0], 3),
            models[0].language(3, |trace| enabled(&models[0], trace, n, &|_| false))
        );

        let rll = |n: u32| Asked::new(&model, "rll", &[("window", &n.to_string()), ("models", "P=Q")]);
        let can_rest = |state: usize, kept: &dyn Fn(usize, usize) -> bool| {
            (0..2).all(|model| {
                is_marked(state, model).is_none()
                    || both.reach([state].into(), kept).iter().any(|&end| is_marked(end, model) == Some(true))
            })
        };
        if !rll(n as u32).errs(&[]) {
            started += 1;
            let language = rll(n as u32).language(&both, n + 1);
            for trace in language.iter().filter(|trace| trace.len() <= 1) {
                let ends = Vec::from_iter(
                    language
                        .iter()
                        .filter(|longer| longer.starts_with(trace))
                        .map(|longer| both.after(longer).unwrap()),
                );
                let state = both.after(trace).unwrap();
                assert!((0..2).all(|model| is_marked(state, model).is_none()
                    || ends.iter().any(|&end| is_marked(end, model) == Some(true))));
            }
            assert!(
                language.iter().all(|trace| !both.bad[both.after(trace).unwrap()] && !rll(n as u32).errs(trace)),
                "seed {seed}"
            );
        }

        let offline = (0..25).fold(Set::from_iter((0..25).filter(|&state| !both.bad[state])), |kept, _| {
            let stays = |&state: &usize| {
                both.steps(state).all(|(e, target)| MOVES.contains(&e) || kept.contains(&target))
                    && can_rest(state, &|_, target| kept.contains(&target))
            };
            kept.iter().copied().filter(stays).collect()
        });
        let legal = |from: usize| both.reach([from].into(), |_, target| !both.bad[target]);
        let is_a_frontier =
            |&state: &usize| both.marked[state] && FORCED.into_iter().all(|event| both.next[state][event].is_none());
        if let Some(n_nnf) = rll(1)
            .fact()
            .value
            .filter(|_| offline.contains(&0) && legal(0).iter().all(|&state| legal(state).iter().any(is_a_frontier)))
        {
            let wanted = both.language(4, |trace| {
                both.steps(both.after(trace).unwrap())
                    .filter(|(_, target)| offline.contains(target))
                    .map(|(e, _)| e)
                    .collect()
            });
            assert_eq!(rll(n_nnf + 1).language(&both, 4), wanted, "seed {seed}");
            bounded += 1;
            needs_the_extra_one += u32::from(n_nnf > 0 && rll(n_nnf).language(&both, 4) != wanted);
        }
    }
    assert!(started > 300 && bounded > 200 && needs_the_extra_one > 50, "{started}, {bounded}, {needs_the_extra_one}");
}

#[test]
fn rll_refuses_what_each_model_would_allow() {
    let [one, other] = ["0a1 1b2 1c9", "0a1 1c2 1b9"]
        .map(|edges| Toy { marked: (0..10).map(|state| state != 1).collect(), ..Toy::of(edges) });
    assert!([&one, &other].iter().all(|toy| Asked::new(&toy.world(&[]), "offline", &[]).enabled(&[]) == [0].into()));
    let model = world([one.automaton("P", Role::Plant, &[]), other.automaton("Q", Role::Ignored, &[])]);
    assert_eq!(Asked::new(&model, "rll", &[("window", "9"), ("models", "P=Q")]).enabled(&[]), [].into());
}

#[test]
fn gu_is_optimistic_lookahead_on_the_plant_times_a_matcher() {
    fn survives(toy: &Toy, trace: &[usize], levels: usize, strings: &[Vec<usize>]) -> bool {
        let state = toy.after(trace).unwrap();
        let forced = || toy.steps(state).filter(|(event, _)| levels > 0 && FORCED.contains(event));
        !toy.bad[state]
            && !strings.iter().any(|string| trace.ends_with(string))
            && forced().all(|(event, _)| survives(toy, &[trace, &[event]].concat(), levels - 1, strings))
    }
    let mut refused_for_a_string = 0;
    for seed in 0..500 {
        let dice = &mut dice(seed);
        let (toy, n) = (Toy::random(dice, 4, [0.6, 0.3], true), dice.random_range(1..=3));
        let strings = [(); 3].map(|()| Vec::from_iter((0..dice.random_range(2..=3)).map(|_| dice.random_range(0..5))));
        let (model, text) = (toy.world(&[]), strings.each_ref().map(|string| spelt(string.clone())).join("\n"));
        let gu = Asked::new(&model, "gu", &[("window", &n.to_string()), ("strings", &text)]);
        for trace in gu.language(&toy, 3).iter().filter(|trace| survives(&toy, trace, n, &strings)) {
            let passing = |strings: &[Vec<usize>]| {
                let active = toy.steps(toy.after(trace).unwrap()).map(|(event, _)| event);
                Set::from_iter(active.filter(|&event| survives(&toy, &[&trace[..], &[event]].concat(), n - 1, strings)))
            };
            assert_eq!(gu.enabled(trace), passing(&strings), "seed {seed}");
            refused_for_a_string += u32::from(passing(&[]) != passing(&strings));
        }
    }
    assert!(refused_for_a_string > 300, "{refused_for_a_string}");
    let model = Toy::of("0a1 1b2 2u3").world(&[]);
    let enabled =
        ["1", "2"].map(|n| Asked::new(&model, "gu", &[("window", n), ("strings", "a b u")]).enabled(&string("a")));
    assert_eq!(enabled, [[1].into(), [].into()]);
}
