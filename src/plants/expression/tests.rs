use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use super::scope::{Scope, Values};
use super::{Actions, Builder, Expression, Mention, Operator, Renaming};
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
    scope().predicate(&text.into())?.value(&|slot| [7, 0, 1, 1][slot])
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
        accepted += u32::from(scope.edge(&guard.into(), &actions.into()).is_ok());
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
    for formula in texts.map(|text| scope.predicate(&text.into()).unwrap()) {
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

/// A tree that is built in code, and its value as Rust has it. `n` is 7.
fn built(depth: u32, dice: &mut ChaCha8Rng) -> (Builder, i64) {
    if depth == 0 {
        let number = dice.random_range(-2..3);
        return if dice.random_bool(0.7) { (Builder::name("n"), 7) } else { (Builder::number(number), number) };
    }
    let ((left, a), (right, b)) = (built(depth - 1, dice), built(dice.random_range(0..depth), dice));
    let is_positive = |number: Builder| number.with(Operator::Greater, Builder::number(0));
    match dice.random_range(0..9) {
        0 => (left.with(Operator::Plus, right), a + b),
        1 => (left.with(Operator::Minus, right), a - b),
        2 => (left.with(Operator::Times, right), a * b),
        3 => (left.with(Operator::Equal, right), (a == b).into()),
        4 => (is_positive(left).and(is_positive(right)), (a > 0 && b > 0).into()),
        5 => (is_positive(left).or(is_positive(right)), (a > 0 || b > 0).into()),
        6 => (left.negated(), (a == 0).into()),
        7 => (left.min(right), a.min(b)),
        _ => (left.choice(right, Builder::number(3)), if a != 0 { b } else { 3 }),
    }
}

#[test]
fn a_built_tree_and_its_text_mean_the_same() {
    for seed in 0..2000 {
        let (tree, expected) = built(4, &mut dice(seed));
        let expression = tree.build();
        assert_eq!(scope().predicate(&expression).unwrap().value(&|_| 7), Ok(expected), "{expression}");
        assert_eq!(value(&expression), Ok(expected), "{expression}");
    }
}

#[test]
fn a_built_tree_is_refused_where_its_text_would_be() {
    let nested = |depth| (0..depth).fold(Builder::name("n"), |inner, _| inner.negated()).build();
    for depth in [63, 64] {
        assert_eq!(nested(depth).tree().is_ok(), depth == 63);
        assert_eq!(value(&nested(depth)).is_ok(), depth == 63);
    }
    assert!(nested(100_000).tree().unwrap_err().contains("nested more than"));
    let division =
        Builder::number(1).with(Operator::Plus, Builder::name("n").with(Operator::Over, Builder::name("zero")));
    let failure = scope().predicate(&division.build()).unwrap().value(&|_| 0);
    assert_eq!(failure, Err("division by zero, at column 7 of `1 + n / zero`".to_owned()));
}

/// Renames one thing or value, in a model where the component `M` has the states `n` and `3`.
struct Only(Mention<'static>, &'static str);

impl Renaming for Only {
    fn has_values(&self, name: &str) -> bool {
        name == "M"
    }

    fn has_value(&self, owner: &str, value: &str) -> bool {
        owner == "M" && ["n", "3"].contains(&value)
    }

    fn new_name(&self, mention: Mention) -> Option<String> {
        (mention == self.0).then(|| self.1.to_owned())
    }
}

#[test]
fn a_rename_changes_what_refers_to_the_thing_and_nothing_else() {
    let guard = Expression::from("(n)+nn>3 & M==n | ( 3 != M ) & n' == x{i}");
    let state = |value| Mention::Value { owner: "M", value };
    for (renaming, expected) in [
        (Only(Mention::Thing("n"), "a b"), "(`a b`)+nn>3 & M==n | ( 3 != M ) & `a b`' == x{i}"),
        (Only(state("n"), "idle"), "(n)+nn>3 & M==idle | ( 3 != M ) & n' == x{i}"),
        (Only(state("3"), "full"), "(n)+nn>3 & M==n | ( full != M ) & n' == x{i}"),
        (Only(Mention::Thing("M"), "Oven"), "(n)+nn>3 & Oven==n | ( 3 != Oven ) & n' == x{i}"),
        (Only(Mention::Thing("x{i}"), "y{i}"), "(n)+nn>3 & M==n | ( 3 != M ) & n' == y{i}"),
    ] {
        assert_eq!(guard.renamed(&renaming).text(), expected);
    }
    let actions = Actions::from("n += n; m = ite(M == n, n, 0)").renamed(&Only(Mention::Thing("n"), "k"));
    assert_eq!(actions.text(), "k += k; m = ite(M == n, k, 0)");
}
