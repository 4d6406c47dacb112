//! The supervisor's fields of a RON record. Which there are, and their types, comes from the supervisors' descriptions.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, StringDeserializer};
use serde::de::{self, DeserializeSeed, EnumAccess, MapAccess, VariantAccess, Visitor};
use serde::ser::SerializeStruct;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::base::Window;
use crate::supervisors::{SupervisorSettings, Value, all_settings, named};

const ALGORITHM: &str = "algorithm";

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

/// Adds the fields that `choices` has to `record`.
pub fn write<S: SerializeStruct>(choices: &SupervisorSettings, record: &mut S) -> Result<(), S::Error> {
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
    })
}

/// A record that has the supervisor's fields among its own.
pub trait WithChoices: Sized {
    const NAME: &'static str;

    fn read_own<'de, D: Deserializer<'de>>(fields: D) -> Result<Self, D::Error>;

    fn choices_mut(&mut self) -> &mut SupervisorSettings;
}

pub fn read<'de, T: WithChoices, D: Deserializer<'de>>(deserializer: D) -> Result<T, D::Error> {
    struct OfRecord<T>(std::marker::PhantomData<T>);

    impl<'de, T: WithChoices> Visitor<'de> for OfRecord<T> {
        type Value = T;

        fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
            write!(f, "struct {}", T::NAME)
        }

        fn visit_map<A: MapAccess<'de>>(self, fields: A) -> Result<T, A::Error> {
            let mut sieve = Sieve { fields, choices: SupervisorSettings::default() };
            let mut record = T::read_own(MapAccessDeserializer::new(&mut sieve))?;
            *record.choices_mut() = sieve.choices;
            Ok(record)
        }
    }

    deserializer.deserialize_struct(T::NAME, &[], OfRecord(std::marker::PhantomData))
}

/// Wraps a record's fields. It keeps those that are the supervisor's, and passes the others on.
struct Sieve<A> {
    fields: A,
    choices: SupervisorSettings,
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Sieve<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, A::Error> {
        while let Some(Word(name)) = self.fields.next_key()? {
            if name == ALGORITHM {
                if self
                    .choices
                    .kind
                    .replace(named(&self.fields.next_value::<Variant>()?.0).map_err(de::Error::custom)?)
                    .is_some()
                {
                    return Err(de::Error::duplicate_field(ALGORITHM));
                }
                continue;
            }
            let Some(setting) = all_settings().into_iter().find(|setting| setting.name == name) else {
                return seed.deserialize(StringDeserializer::new(name)).map(Some);
            };
            if self.choices.settings.given(setting).is_some() {
                return Err(de::Error::duplicate_field(setting.name));
            }
            let value = match setting.default {
                Value::Attitude(_) => self.fields.next_value::<Option<_>>()?.map(Value::Attitude),
                Value::Window(_) => self.fields.next_value::<Option<RawWindow>>()?.map(|raw| Value::Window(raw.0)),
                Value::Order(_) => Some(Value::Order(self.fields.next_value()?)),
                Value::Lines(_) => Some(Value::Lines(self.fields.next_value()?)),
                Value::Count(_) | Value::Levels(_) => {
                    Some(setting.parse(&self.fields.next_value::<u64>()?.to_string()).map_err(de::Error::custom)?)
                }
                Value::Word(..) => {
                    Some(setting.parse(&self.fields.next_value::<Variant>()?.0).map_err(de::Error::custom)?)
                }
            };
            if let Some(value) = value {
                self.choices.settings.set(setting, value);
            }
        }
        Ok(None)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.fields.next_value_seed(seed)
    }
}
