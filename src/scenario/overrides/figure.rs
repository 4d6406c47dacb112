//! The types that a setting of the traffic or the dispatcher can have.

use std::collections::BTreeMap;
use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::base::text::excerpt;
use crate::sim::{Dispatcher, Rate, Setup, TrafficKind};
use crate::supervisors::SettingError;

pub type ByEvent = BTreeMap<String, f64>;

macro_rules! types {
    ($($variant:ident($type:ty)),*) => {
        /// Where a setting is kept in a [`Setup`]. Its type picks its parser and its form in a file.
        #[derive(Clone, Copy, Debug)]
        pub enum Slot {
            $($variant(fn(&mut Setup) -> &mut $type)),*
        }

        /// A value of a setting.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Figure {
            $($variant($type)),*
        }

        impl Slot {
            pub fn get(self, setup: &mut Setup) -> Figure {
                match self {
                    $(Self::$variant(place) => Figure::$variant(place(setup).clone())),*
                }
            }

            pub fn set(self, setup: &mut Setup, figure: Figure) {
                match (self, figure) {
                    $((Self::$variant(place), Figure::$variant(value)) => *place(setup) = value,)*
                    _ => unreachable!("a figure has its setting's type"),
                }
            }
        }

        impl Serialize for Figure {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                match self {
                    $(Self::$variant(value) => value.serialize(serializer)),*
                }
            }
        }
    };
}

types!(
    Kind(TrafficKind),
    Rate(Rate),
    Switch(bool),
    Seed(u64),
    Horizon(u16),
    Number(f64),
    Dispatcher(Dispatcher),
    ByEvent(ByEvent)
);

impl Slot {
    /// Reads a value of the setting `name` as it is typed.
    pub fn parse(self, name: &str, text: &str) -> Result<Figure, SettingError> {
        Ok(match self {
            Self::Kind(_) => Figure::Kind(text.parse()?),
            Self::Rate(_) => Figure::Rate(text.parse()?),
            Self::Dispatcher(_) => Figure::Dispatcher(text.parse()?),
            Self::Switch(_) => Figure::Switch(parse(name, text, "true or false")?),
            Self::Seed(_) => Figure::Seed(parse(name, text, "a whole number")?),
            Self::Horizon(_) => Figure::Horizon(parse(name, text, "a whole number from 1 to 1000")?),
            Self::Number(_) => Figure::Number(parse(name, text, "a number")?),
            Self::ByEvent(_) => {
                let malformed = || SettingError(format!("write a {name} as EVENT=NUMBER, not `{}`", excerpt(text)));
                let (event, number) = text.rsplit_once('=').ok_or_else(malformed)?;
                Figure::ByEvent([(event.trim().to_owned(), parse(event, number, "a number")?)].into())
            }
        })
    }
}

fn parse<T: FromStr>(name: &str, text: &str, what: &str) -> Result<T, SettingError> {
    text.trim().parse().map_err(|_| SettingError(format!("`{}` needs {what}, not `{}`", excerpt(name), excerpt(text))))
}
