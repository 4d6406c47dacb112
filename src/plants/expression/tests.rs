use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::scope::{Scope, Values};
use crate::testing::{dice, mutants};

/// `n` is 7, `zero` is 0, `light` is green and `Oven` is hot.
fn scope() -> Scope {
    let (mut scope, names) = (Scope::default(), |names: [&str; 2]| names.map(str::to_owned).into());
    scope.declare("n", 0, &Values::Numbers { low: -9, high: 9 });
    scope.declare("zero", 1, &Values::Numbers { low: 0, high: 1 });
    scope.declare("light", 2, &Values::Symbols(names(["red", "green"])));
    scope.declare("Oven 1", 3, &Values::States(names(["0", "n"])));
    scope.define("cap", 3);
    scope
}

fn value(text: &str) -> Result<i64, String> {
    scope().predicate(text)?.value(&|slot| [7, 0, 1, 1][slot])
}

#[test]
fn expressions_have_their_usual_values() {
    for (text, expected) in [
        ("1 + 2 * cap - n % 4", 4),
        ("10 - 4 - 3", 3),
        ("-n / 2", -3),
        ("n > 3 & !zero | false", 1),
        ("zero != 0 && n / zero > 1", 0),
        ("light == green & red != light", 1),
        ("`Oven 1` == n & 0 != `Oven 1`", 1),
        ("min(n, 9, cap) + max(1, 2) + ite(zero, 10, 20)", 25),
    ] {
        assert_eq!(value(text), Ok(expected), "{text}");
    }
    assert_eq!(value(&vec!["n"; 50_000].join(" + ")), Ok(350_000));
}

#[test]
fn a_mistake_is_pointed_at() {
    for (text, expected) in [
        ("n + zeor < 3", "`zeor` is not known (did you mean `zero`?), at column 5 of"),
        ("n / zero", "division by zero, at column 3"),
        ("9223372036854775807 + n", "overflow, at column 21"),
        ("99999999999999999999", "too large, at column 1"),
        ("n = 3", "`==`, at column 3"),
        ("1 < n < 9", "can't be chained"),
        ("light + 1", "found a named value, at column 1"),
        ("light == 1", "found a number, at column 10"),
        ("`Oven 1` == red", "`red` is not a state of `Oven 1`"),
        ("(n + 1", "expected `)`, found the end, at column 7"),
        ("n' > 1", "only a guard can read"),
        (&"(".repeat(100_000), "nested more than the limit of 64"),
    ] {
        let refusal = value(text).unwrap_err();
        assert!(refusal.contains(expected), "{refusal}");
    }
}

/// Fully bracketed text, and its value as Rust has it.
fn random(depth: u32, dice: &mut ChaCha8Rng) -> (String, Option<i64>) {
    if depth == 0 {
        let number = dice.random_range(0..4_i64).pow(dice.random_range(1..20));
        return if dice.random_bool(0.3) { ("n".to_owned(), Some(7)) } else { (number.to_string(), Some(number)) };
    }
    let ((left, a), (right, b)) = (random(depth - 1, dice), random(dice.random_range(0..depth), dice));
    type Meaning = fn(i64, i64) -> Option<i64>;
    let operators: [(&str, Meaning); 6] = [
        ("+", i64::checked_add),
        ("-", i64::checked_sub),
        ("*", i64::checked_mul),
        ("/", i64::checked_div),
        ("%", i64::checked_rem),
        ("<=", |a, b| Some(i64::from(a <= b))),
    ];
    let (sign, meaning) = operators[dice.random_range(0..6)];
    (format!("({left} {sign} {right})"), a.zip(b).and_then(|(a, b)| meaning(a, b)))
}

#[test]
fn random_arithmetic_is_exact_or_refused() {
    let mut refused = 0;
    for seed in 0..3000 {
        let (text, expected) = random(4, &mut dice(seed));
        assert_eq!(value(&text).ok(), expected, "{text}");
        refused += u32::from(expected.is_none());
    }
    assert!((300..2700).contains(&refused), "{refused}");
}

#[test]
fn mutated_text_never_panics() {
    let (scope, mut accepted) = (scope(), 0);
    for mutant in
        mutants("n' == ite(light == red, -n, 3 % n) & !(`Oven 1` == 0) ; light = green; n -= max(é, 1)".as_bytes())
    {
        let text = String::from_utf8_lossy(&mutant);
        let (guard, actions) = text.split_once(';').unwrap_or((&text, ""));
        accepted += u32::from(scope.edge(guard, actions).is_ok());
    }
    assert!(accepted > 5);
}

#[test]
fn a_truth_within_bounds_is_that_of_every_value_within_them() {
    let mut scope = Scope::default();
    for (slot, name) in ["x", "y"].into_iter().enumerate() {
        scope.declare(name, slot, &Values::Numbers { low: -3, high: 3 });
    }
    let texts = [
        "x * y < 2",
        "x / 2 == y % 3",
        "x - y >= 1 | !y",
        "min(x, 1) != max(y, 0) & x",
        "ite(x > 0, y, -y) <= x",
        "x % y > 0",
    ];
    let (ranges, mut settled) = (|| (-3..=3).flat_map(|low| (low..=3).map(move |high| (low, high))), 0);
    for formula in texts.map(|text| scope.predicate(text).unwrap()) {
        for bounds in ranges().flat_map(|x| ranges().map(move |y| [x, y])) {
            let Some(truth) = formula.truth_within(&|slot| bounds[slot]) else { continue };
            settled += 1;
            for values in (bounds[0].0..=bounds[0].1).flat_map(|x| (bounds[1].0..=bounds[1].1).map(move |y| [x, y])) {
                assert_eq!(
                    formula.holds(&|slot| values[slot]),
                    Ok(truth),
                    "{} at {values:?} in {bounds:?}",
                    formula.text
                );
            }
        }
    }
    assert!(settled > 1_000);
}
