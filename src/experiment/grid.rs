//! The rules, sizes and settings that an experiment varies, and the problem under each combination of their values.

use std::fmt;
use std::str::FromStr;

use indexmap::IndexSet;
use serde_json::{Value, json};

use crate::base::text::{excerpt, grouped};
use crate::plants::world::Stream;
use crate::scenario::{Overrides, Problem};

/// The most combinations in one experiment.
pub const MOST_COMBINATIONS: usize = 1000;

/// The settings that a sweep's plan decides.
const OWN_LISTS: [&str; 6] = ["algorithm", "attitude", "window", "dispatcher", "horizon", "seed"];

/// A name, and the values that it takes in turn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Variation {
    pub name: String,
    pub values: Vec<String>,
}

impl FromStr for Variation {
    type Err = String;

    /// Reads `NAME=A,B,C`, where any value may be a range of whole numbers, such as `3..7`.
    fn from_str(text: &str) -> Result<Self, String> {
        const FORM: &str = "write it as NAME=A,B,C or NAME=FROM..TO";
        let (name, list) = text.split_once('=').filter(|(name, _)| !name.trim().is_empty()).ok_or(FORM)?;
        let mut values = IndexSet::new();
        for item in list.split(',').map(str::trim) {
            match item.split_once("..") {
                _ if item.is_empty() => return Err(format!("a value is missing: {FORM}")),
                None => _ = values.insert(item.to_owned()),
                Some((from, to)) => {
                    let end = |end: &str| end.trim_start_matches('=').trim().parse::<i128>().ok();
                    let (from, to) = end(from).zip(end(to)).filter(|(from, to)| from <= to).ok_or_else(|| {
                        format!(
                            "`{}` is not a rising range of whole numbers; list other values, as in 0.1,0.2",
                            excerpt(item)
                        )
                    })?;
                    values.extend((from..=to).take(MOST_COMBINATIONS + 1).map(|value| value.to_string()));
                }
            }
            if values.len() > MOST_COMBINATIONS {
                return Err(format!("that is more than the limit of {} combinations", grouped(MOST_COMBINATIONS)));
            }
        }
        Ok(Self { name: name.trim().to_owned(), values: values.into_iter().collect() })
    }
}

impl fmt::Display for Variation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.name, self.values.join(","))
    }
}

/// Every combination of some variations' values. With none there is one combination, which changes nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Grid(Vec<Variation>);

/// A problem under one combination.
#[derive(Clone)]
pub struct Variant {
    /// Each varied name, with its value here.
    pub values: Vec<(String, String)>,
    pub problem: Problem,
    /// Those of the values that are settings, and so leave the plant as it is.
    pub settings: Overrides,
}

impl Grid {
    pub fn of(variations: Vec<Variation>) -> Result<Self, String> {
        let mut names = IndexSet::new();
        if let Some(twice) = variations.iter().find(|own| !names.insert(own.name.replace('-', "_"))) {
            return Err(format!("`{}` is varied twice", excerpt(&twice.name)));
        }
        let count = variations.iter().fold(1_u128, |count, own| count.saturating_mul(own.values.len() as u128));
        if count > MOST_COMBINATIONS as u128 {
            return Err(format!(
                "that is {} combinations, and the limit is {}",
                grouped(count),
                grouped(MOST_COMBINATIONS)
            ));
        }
        Ok(Self(variations))
    }

    pub fn variations(&self) -> &[Variation] {
        &self.0
    }

    /// `problem` under each combination, with the last name changing fastest. Every value is checked before any is tried.
    pub fn variants(&self, problem: &Problem) -> Result<Vec<Variant>, String> {
        let mut combinations = vec![Vec::new()];
        for Variation { name, values } in &self.0 {
            let extended = |earlier: &Vec<(String, String)>| {
                Vec::from_iter(values.iter().map(|value| [&earlier[..], &[(name.clone(), value.clone())]].concat()))
            };
            combinations = combinations.iter().flat_map(extended).collect();
        }
        combinations.into_iter().map(|values| Variant::of(problem, values)).collect()
    }
}

impl Variant {
    fn of(problem: &Problem, values: Vec<(String, String)>) -> Result<Self, String> {
        let blame = |cause: String| format!("{}: {cause}", excerpt(&in_words(&values)));
        let (mut settings, mut sizes) = (Overrides::default(), Vec::new());
        for (name, value) in &values {
            match as_a_setting(name, value).filter(|_| !problem.document.plant.has_size(name)) {
                Some((name, _)) if OWN_LISTS.contains(&name.as_str()) => {
                    return Err(format!(
                        "`{name}` can't be varied in this way: a sweep has its own lists of windows, horizons, dispatchers and seeds, and tries both attitudes of one algorithm"
                    ));
                }
                Some((name, value)) => settings.add(&name, &value).map_err(|error| blame(error.to_string()))?,
                None => sizes.push((name.as_str(), value.as_str())),
            }
        }
        let mut problem = if sizes.is_empty() { problem.clone() } else { problem.resized(&sizes).map_err(blame)? };
        problem.apply(&settings).map_err(|error| blame(error.to_string()))?;
        Ok(Self { values, problem, settings })
    }

    /// Such as `arrivals = 0.1, exit_gap = 4`.
    pub fn in_words(&self) -> String {
        in_words(&self.values)
    }

    /// Each value under its name, as JSON. A name that `is_taken` by another column gets `set_` in front.
    pub fn cells(&self, is_taken: &dyn Fn(&str) -> bool) -> Vec<(String, Value)> {
        let cell = |(name, value): &(String, String)| {
            let typed = value.parse::<i64>().map(Value::from).ok();
            let typed = typed.or(value.parse::<f64>().ok().filter(|number| number.is_finite()).map(Value::from));
            let typed = typed.or(value.parse::<bool>().ok().map(Value::from)).unwrap_or_else(|| json!(value));
            (if is_taken(name) { format!("set_{name}") } else { name.clone() }, typed)
        };
        self.values.iter().map(cell).collect()
    }
}

fn in_words(values: &[(String, String)]) -> String {
    Vec::from_iter(values.iter().map(|(name, value)| format!("{name} = {value}"))).join(", ")
}

/// The name and the text that [`Overrides::add`] takes, if `name` is a setting. `chance.fail` is the chance of `fail`.
fn as_a_setting(name: &str, value: &str) -> Option<(String, String)> {
    let (setting, value) = match name.split_once('.') {
        Some((setting @ ("chance" | "reward"), event)) => (setting.to_owned(), format!("{event}={value}")),
        _ => (name.replace('_', "-"), value.to_owned()),
    };
    Overrides::names().any(|known| known == setting).then_some((setting, value))
}

/// Variations that suit `problem`, for a menu: each load, and then each rule or size around its present value.
pub fn suggestions(problem: &Problem) -> Vec<Variation> {
    let world = problem.plant();
    let loads = world.info().streams.iter().filter(|&&stream| world.has_stream(stream)).map(|&stream| {
        let now = problem.setup.traffic.rate(stream).chance().max(0.02);
        let values =
            [now / 2.0, now, (now * 2.0).min(1.0)].map(|chance| super::interval::rounded(chance, 3).to_string());
        (if stream == Stream::Uncontrollable { "rate" } else { stream.name() }.to_owned(), values.into())
    });
    let variation = |(name, values): (String, Vec<String>)| Variation {
        name,
        values: IndexSet::<_>::from_iter(values).into_iter().collect(),
    };
    loads.chain(problem.document.plant.nearby_sizes()).map(variation).collect()
}
