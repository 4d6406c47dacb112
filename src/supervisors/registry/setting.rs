//! What a supervisor can be told, declared once.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::base::text::{excerpt, listed};
use crate::base::{Attitude, Window};

/// One setting. Its name is its flag and its RON field, and its default's type picks its parser and its widget.
#[derive(Debug, PartialEq)]
pub struct Setting {
    pub name: &'static str,
    pub help: &'static str,
    pub default: Value,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Attitude(AttitudeChoice),
    Window(Window),
    /// Controllable events by name, the most wanted first.
    Order(Vec<String>),
    /// Entries that the supervisor reads for itself.
    Lines(Vec<String>),
    /// A whole number from 1 to [`MAX_COUNTED`].
    Count(u16),
    /// A number of levels of a tree, from 0, unless it is left to the supervisor.
    Levels(Option<u16>),
    /// A word, and the words that it is chosen from.
    Word(&'static str, &'static [&'static str]),
}

pub const MAX_COUNTED: u16 = 256;

pub static ATTITUDE: Setting = Setting {
    name: "attitude",
    help: "What to assume beyond the window: optimistic or conservative. Or `offline`, the supremal supervisor",
    default: Value::Attitude(AttitudeChoice::Optimistic),
};

pub static WINDOW: Setting = Setting {
    name: "window",
    help: "How many events to look ahead: 1 to 10000, or `unbounded`",
    default: Value::Window(Window::new(12).expect("12 is a window")),
};

/// An unknown setting, a value that a setting can't take, or two settings that contradict each other.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SettingError(pub(crate) String);

impl Setting {
    /// Reads a value as it is typed. A list of events stays whole until there is a plant to split it by.
    pub fn parse(&self, text: &str) -> Result<Value, SettingError> {
        let refusal = |wanted: String| SettingError(format!("`{}` is {wanted}, not `{}`", self.name, excerpt(text)));
        match self.default {
            Value::Attitude(_) => text.parse().map(Value::Attitude),
            Value::Window(_) => text.parse().map(Value::Window).map_err(|error| SettingError(format!("{error}"))),
            Value::Order(_) => Ok(Value::Order(vec![text.to_owned()])),
            Value::Lines(_) => Ok(Value::Lines(vec![text.to_owned()])),
            Value::Count(_) => {
                let count = text.trim().parse().ok().filter(|count| (1..=MAX_COUNTED).contains(count));
                count.map(Value::Count).ok_or_else(|| refusal(format!("a whole number from 1 to {MAX_COUNTED}")))
            }
            Value::Levels(_) => text
                .trim()
                .parse()
                .map(|levels| Value::Levels(Some(levels)))
                .map_err(|_| refusal("a whole number less than N".to_owned())),
            Value::Word(_, words) => {
                let word = words.iter().find(|word| word.eq_ignore_ascii_case(text.trim()));
                word.map(|word| Value::Word(word, words)).ok_or_else(|| refusal(listed(words, "or")))
            }
        }
    }
}

/// An attitude as users name it. They may also name `offline`, which needs none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum AttitudeChoice {
    #[serde(alias = "Optimistic")]
    Optimistic,
    #[serde(alias = "Conservative")]
    Conservative,
    #[serde(alias = "Offline")]
    Offline,
}

impl std::str::FromStr for AttitudeChoice {
    type Err = SettingError;

    fn from_str(text: &str) -> Result<Self, SettingError> {
        match text.trim().to_lowercase().as_str() {
            "optimistic" => Ok(Self::Optimistic),
            "conservative" => Ok(Self::Conservative),
            "offline" => Ok(Self::Offline),
            _ => Err(SettingError(format!(
                "an attitude is optimistic, conservative or offline, not `{}`",
                excerpt(text)
            ))),
        }
    }
}

impl From<Attitude> for AttitudeChoice {
    fn from(attitude: Attitude) -> Self {
        match attitude {
            Attitude::Optimistic => Self::Optimistic,
            Attitude::Conservative => Self::Conservative,
        }
    }
}

/// Values by setting. One that is left out has its default.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings(BTreeMap<&'static str, Value>);

impl Settings {
    pub fn given(&self, setting: &Setting) -> Option<&Value> {
        self.0.get(setting.name)
    }

    pub fn get(&self, setting: &'static Setting) -> &Value {
        self.given(setting).unwrap_or(&setting.default)
    }

    pub fn set(&mut self, setting: &Setting, value: Value) {
        self.0.insert(setting.name, value);
    }

    /// Sets a value that has been typed. A list goes on from what has been typed before.
    pub fn add(&mut self, setting: &Setting, value: Value) {
        match (self.0.get_mut(setting.name), value) {
            (Some(Value::Order(earlier) | Value::Lines(earlier)), Value::Order(later) | Value::Lines(later)) => {
                earlier.extend(later);
            }
            (_, value) => self.set(setting, value),
        }
    }

    pub fn unset(&mut self, setting: &Setting) {
        self.0.remove(setting.name);
    }

    pub fn attitude(&self) -> Attitude {
        match self.given(&ATTITUDE) {
            Some(Value::Attitude(AttitudeChoice::Conservative)) => Attitude::Conservative,
            _ => Attitude::Optimistic,
        }
    }

    pub fn window(&self) -> Window {
        let Value::Window(window) = self.get(&WINDOW) else { unreachable!("a value has its setting's type") };
        *window
    }

    /// Every list of events' names, with its setting's name.
    pub fn lists_of_events(&mut self) -> impl Iterator<Item = (&'static str, &mut Vec<String>)> {
        self.0.iter_mut().filter_map(|(&setting, value)| match value {
            Value::Order(names) => Some((setting, names)),
            _ => None,
        })
    }
}
