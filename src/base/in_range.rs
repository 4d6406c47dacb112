//! Whole numbers in a file. One that does not fit its field is refused with the field's range.

use std::collections::BTreeMap;

use serde::de::{DeserializeOwned, Error};
use serde::{Deserialize, Deserializer};

use super::text::grouped;

/// A whole number, or something that holds some.
pub trait InRange: Sized {
    /// The same, with room for any number.
    type Wide: DeserializeOwned;

    fn narrowed(wide: Self::Wide) -> Result<Self, String>;
}

/// For `deserialize_with`.
pub fn in_range<'de, D: Deserializer<'de>, T: InRange>(deserializer: D) -> Result<T, D::Error> {
    T::narrowed(T::Wide::deserialize(deserializer)?).map_err(D::Error::custom)
}

macro_rules! whole_numbers {
    ($($number:ty),*) => {$(
        impl InRange for $number {
            type Wide = i64;

            fn narrowed(wide: i64) -> Result<Self, String> {
                let refusal = |_| format!("this takes a whole number from {} to {}, not {wide}", Self::MIN, grouped(Self::MAX));
                wide.try_into().map_err(refusal)
            }
        }
    )*};
}
whole_numbers!(u8, i16, u16, u32);

impl<T: InRange> InRange for Option<T> {
    type Wide = Option<T::Wide>;

    fn narrowed(wide: Self::Wide) -> Result<Self, String> {
        wide.map(T::narrowed).transpose()
    }
}

impl<T: InRange> InRange for (T, T) {
    type Wide = (T::Wide, T::Wide);

    fn narrowed((first, second): Self::Wide) -> Result<Self, String> {
        Ok((T::narrowed(first)?, T::narrowed(second)?))
    }
}

impl<T: InRange> InRange for BTreeMap<String, T> {
    type Wide = BTreeMap<String, T::Wide>;

    fn narrowed(wide: Self::Wide) -> Result<Self, String> {
        wide.into_iter().map(|(name, value)| Ok((name, T::narrowed(value)?))).collect()
    }
}
