//! Reads a map from events to numbers, so that an error names the event whose number is wrong.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Error, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};

use crate::base::text::excerpt;

pub struct EventFigures(pub BTreeMap<String, f64>);

impl<'de> Deserialize<'de> for EventFigures {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(ByEvent).map(Self)
    }
}

struct ByEvent;

impl<'de> Visitor<'de> for ByEvent {
    type Value = BTreeMap<String, f64>;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(r#"events with numbers, such as {"start": 0.5}"#)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
        let mut figures = BTreeMap::new();
        while let Some(name) = map.next_key::<String>()? {
            let refusal = |cause: &str| Error::custom(format!("`{}` {cause}", excerpt(&name)));
            let figure = map.next_value().map_err(|_| refusal("needs a number"))?;
            if figures.insert(name.clone(), figure).is_some() {
                return Err(refusal("is given twice"));
            }
        }
        Ok(figures)
    }
}
