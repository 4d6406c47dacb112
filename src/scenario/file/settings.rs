//! The settings among the fields of a RON record. Which there are, and their types, comes from their declarations.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, StringDeserializer};
use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, VariantAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::event_figures::EventFigures;
use crate::base::Window;
use crate::base::text::suggestion;
use crate::scenario::overrides::{Figure, Overrides, RUN_SETTINGS, RunSetting, Slot};
use crate::supervisors::{Setting, Value, all_settings, named};

const ALGORITHM: &str = "algorithm";
const TRAFFIC: &str = "traffic";

/// A number, or the string `"unbounded"`.
#[derive(Clone, Copy, Debug)]
pub struct RawWindow(pub Window);

impl Serialize for RawWindow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0.events() {
            Some(events) => serializer.serialize_u16(events),
            None => serializer.collect_str(&self.0),
        }
    }
}

impl<'de> Deserialize<'de> for RawWindow {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        struct OfWindow;

        impl Visitor<'_> for OfWindow {
            type Value = RawWindow;

            fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.write_str("a window: a whole number, or \"unbounded\" in quotes")
            }

            fn visit_str<E: de::Error>(self, text: &str) -> Result<RawWindow, E> {
                text.parse().map(RawWindow).map_err(E::custom)
            }

            /// Spreadsheets and data frames write 12 as 12.0.
            fn visit_f64<E: de::Error>(self, events: f64) -> Result<RawWindow, E> {
                self.visit_str(&events.to_string())
            }

            fn visit_u64<E: de::Error>(self, events: u64) -> Result<RawWindow, E> {
                self.visit_str(&events.to_string())
            }
        }

        deserializer.deserialize_any(OfWindow)
    }
}

/// A bare word: a field's name, or an algorithm's.
pub struct Word(pub String);

impl<'de> Deserialize<'de> for Word {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_identifier(OfWord)
    }
}

struct OfWord;

impl<'de> Visitor<'de> for OfWord {
    type Value = Word;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a name, with no quotes")
    }

    fn visit_str<E: de::Error>(self, word: &str) -> Result<Word, E> {
        Ok(Word(word.to_owned()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Word, A::Error> {
        let (word, content) = access.variant()?;
        content.unit_variant().map(|()| word)
    }
}

/// A bare word as a value.
struct Variant(String);

/// A word to be written with no quotes.
struct Bare(&'static str);

impl Serialize for Bare {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_unit_variant("Algorithm", 0, self.0)
    }
}

impl<'de> Deserialize<'de> for Variant {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_enum("Algorithm", &[], OfWord).map(|Word(name)| Self(name))
    }
}

/// Adds the fields that `settings` has to `record`.
pub fn write<S: SerializeStruct>(settings: &Overrides, record: &mut S) -> Result<(), S::Error> {
    let choices = &settings.supervisor;
    if let Some(kind) = choices.kind {
        record.serialize_field(ALGORITHM, &Bare(kind.identifier))?;
    }
    all_settings().into_iter().try_for_each(|setting| match choices.settings.given(setting) {
        None | Some(Value::Levels(None)) => Ok(()),
        Some(Value::Attitude(stance)) => record.serialize_field(setting.name, stance),
        Some(Value::Window(window)) => record.serialize_field(setting.name, &RawWindow(*window)),
        Some(Value::Order(names) | Value::Lines(names)) => record.serialize_field(setting.name, names),
        Some(Value::Count(count) | Value::Levels(Some(count))) => record.serialize_field(setting.name, count),
        Some(Value::Word(word, _)) => record.serialize_field(setting.name, &Bare(word)),
    })?;
    settings.traffic().map_or(Ok(()), |traffic| record.serialize_field(TRAFFIC, &traffic))?;
    let mut figures = settings.given().filter_map(|(setting, figure)| Some((setting.field?, figure)));
    figures.try_for_each(|(field, figure)| record.serialize_field(field, figure))
}

/// A record that has settings among its own fields.
pub trait WithSettings: Sized {
    const NAME: &'static str;

    fn read_own<'de, D: Deserializer<'de>>(fields: D) -> Result<Self, D::Error>;

    fn settings_mut(&mut self) -> &mut Overrides;
}

pub fn read<'de, T: WithSettings, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    struct OfRecord<T>(std::marker::PhantomData<T>);

    impl<'de, T: WithSettings> Visitor<'de> for OfRecord<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            write!(f, "struct {}", T::NAME)
        }

        fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<T, A::Error> {
            let mut sieve = Sieve { fields, settings: Overrides::default(), seen: Vec::new() };
            let mut record = T::read_own(MapAccessDeserializer::new(&mut sieve))?;
            *record.settings_mut() = sieve.settings;
            Ok(record)
        }
    }

    deserializer.deserialize_struct(T::NAME, &[], OfRecord(std::marker::PhantomData))
}

/// Wraps a record's fields. It keeps those that are settings, and passes the others on.
struct Sieve<A> {
    fields: A,
    settings: Overrides,
    seen: Vec<String>,
}

impl<'de, A: MapAccess<'de>> Sieve<A> {
    /// Reads the value of the field `name`, if that is a setting, and returns whether it is.
    fn keep(&mut self, name: &str) -> Result<bool, A::Error> {
        if name == ALGORITHM {
            let kind = named(&self.fields.next_value::<Variant>()?.0).map_err(de::Error::custom)?;
            self.settings.supervisor.kind = Some(kind);
        } else if name == TRAFFIC {
            self.fields.next_value::<Option<_>>()?.into_iter().for_each(|own| self.settings.state_traffic(own));
        } else if let Some(setting) = all_settings().into_iter().find(|setting| setting.name == name) {
            self.value(setting)?.into_iter().for_each(|value| self.settings.supervisor.settings.set(setting, value));
        } else if let Some(setting) = RUN_SETTINGS.iter().find(|setting| setting.field == Some(name)) {
            self.figure(setting)?.into_iter().for_each(|figure| self.settings.state(setting, figure));
        } else {
            return Ok(false);
        }
        Ok(true)
    }

    fn value(&mut self, setting: &Setting) -> Result<Option<Value>, A::Error> {
        let parsed = |text: &str| setting.parse(text).map_err(de::Error::custom);
        Ok(match setting.default {
            Value::Attitude(_) => self.fields.next_value::<Option<_>>()?.map(Value::Attitude),
            Value::Window(_) => self.fields.next_value::<Option<RawWindow>>()?.map(|raw| Value::Window(raw.0)),
            Value::Order(_) => Some(Value::Order(self.fields.next_value()?)),
            Value::Lines(_) => Some(Value::Lines(self.fields.next_value()?)),
            Value::Count(_) | Value::Levels(_) => Some(parsed(&self.fields.next_value::<u64>()?.to_string())?),
            Value::Word(..) => Some(parsed(&self.fields.next_value::<Variant>()?.0)?),
        })
    }

    fn figure(&mut self, setting: &RunSetting) -> Result<Option<Figure>, A::Error> {
        Ok(match setting.slot {
            Slot::Seed(_) => Some(Figure::Seed(self.fields.next_value()?)),
            Slot::Horizon(_) => self.fields.next_value::<Option<_>>()?.map(Figure::Horizon),
            Slot::Number(_) => self.fields.next_value::<Option<_>>()?.map(Figure::Number),
            Slot::Dispatcher(_) => self.fields.next_value::<Option<_>>()?.map(Figure::Dispatcher),
            Slot::ByEvent(_) => Some(Figure::ByEvent(self.fields.next_value::<EventFigures>()?.0)),
            Slot::Kind(_) | Slot::Rate(_) | Slot::Switch(_) => unreachable!("those are inside the record `traffic`"),
        })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Sieve<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        while let Some(Word(name)) = self.fields.next_key()? {
            if self.seen.contains(&name) {
                return Err(de::Error::custom(format!("duplicate field `{name}`")));
            }
            if !self.keep(&name)? {
                let key = seed.deserialize(StringDeserializer::<A::Error>::new(name.clone()));
                return key.map(Some).map_err(|error| as_a_misspelt_setting(&name).map_or(error, de::Error::custom));
            }
            self.seen.push(name);
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.fields.next_value_seed(seed)
    }
}

/// What to say of an unknown field, if its `name` is nearly that of a setting.
fn as_a_misspelt_setting(name: &str) -> Option<String> {
    let fields = RUN_SETTINGS.iter().filter_map(|setting| setting.field).chain([ALGORITHM, TRAFFIC]);
    let near = suggestion(name, fields.chain(all_settings().into_iter().map(|setting| setting.name)));
    (!near.is_empty()).then(|| format!("Unexpected field named `{name}`{near}"))
}
