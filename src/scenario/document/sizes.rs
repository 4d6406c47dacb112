//! A document's sizes, and the placeholders in its names that stand for them and for the number of a copy.

use std::collections::BTreeMap;

use crate::base::text::excerpt;
use crate::plants::automata::MAX_COMPONENTS;
use crate::plants::expression::{Grammar, Written};

/// The placeholders for the number of a copy, each with what it adds to that number.
const INDICES: [(&str, i32); 3] = [("{i}", 0), ("{i-1}", -1), ("{i+1}", 1)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sizes(pub BTreeMap<String, u16>);

/// The values of the placeholders in one copy, or outside any.
#[derive(Clone, Copy)]
pub struct Filling<'a> {
    sizes: &'a Sizes,
    copy: Option<u16>,
}

impl Filling<'_> {
    pub fn changes_nothing(self) -> bool {
        self.sizes.0.is_empty()
    }

    pub fn name(self, template: &str) -> String {
        let mut name = template.to_owned();
        if template.contains('{') {
            for (size, value) in &self.sizes.0 {
                name = name.replace(&format!("{{{size}}}"), &value.to_string());
            }
            for (copy, (index, offset)) in self.copy.into_iter().flat_map(|copy| INDICES.map(|index| (copy, index))) {
                name = name.replace(index, &(i32::from(copy) + offset).to_string());
            }
        }
        name
    }

    pub fn expression<T: Grammar + Clone>(self, template: &Written<T>) -> Written<T> {
        if template.contains('{') { self.name(template).into() } else { template.clone() }
    }
}

impl Sizes {
    pub fn outside_copies(&self) -> Filling<'_> {
        Filling { sizes: self, copy: None }
    }

    /// The filling of each copy of something that has this `each`. With none there is one copy, which has no number.
    pub fn copies(&self, each: Option<&str>) -> Result<Vec<Filling<'_>>, String> {
        let Some(size) = each else { return Ok(vec![self.outside_copies()]) };
        let count =
            self.0.get(size).ok_or_else(|| format!("`{}` is not one of the scenario's `sizes`", excerpt(size)))?;
        Ok((1..=*count).map(|copy| Filling { sizes: self, copy: Some(copy) }).collect())
    }

    /// What a name in a list stands for. One with `{i}` stands for every copy that `exists`. If nothing exists it is
    /// left as it is, to be refused.
    pub fn expanded(&self, name: &str, exists: &dyn Fn(&str) -> bool) -> Vec<String> {
        let sized = self.outside_copies().name(name);
        let most = self.0.values().copied().max().filter(|_| around_the_index(name).is_some()).unwrap_or(0);
        let copies = (1..=most.min(MAX_COMPONENTS as u16)).map(|i| Filling { sizes: self, copy: Some(i) }.name(name));
        match Vec::from_iter(copies.filter(|copy| exists(copy))) {
            copies if !copies.is_empty() => copies,
            _ if exists(&sized) => vec![sized],
            _ => vec![name.to_owned()],
        }
    }
}

/// What stands before and after the number of the copy, in a name that has a placeholder for it.
pub fn around_the_index(template: &str) -> Option<(&str, &str)> {
    INDICES.into_iter().find_map(|(index, _)| template.split_once(index))
}

/// What stands in `name` where `template` has the number of the copy: `2` or `{i+1}`, for `M{i}` and `M2` or `M{i+1}`.
pub fn index_in<'a>(name: &'a str, template: &str) -> Option<&'a str> {
    let (before, after) = around_the_index(template)?;
    let index = name.strip_prefix(before)?.strip_suffix(after)?;
    let placeholder = index.strip_prefix('{').and_then(|inside| inside.strip_suffix('}'));
    let is_a_number = !index.is_empty() && index.bytes().all(|byte| byte.is_ascii_digit());
    (is_a_number || placeholder.is_some_and(|inside| !inside.contains('}'))).then_some(index)
}

/// Whether `name` is `template`, or one of its copies.
pub fn is_copy_of(name: &str, template: &str) -> bool {
    name == template || index_in(name, template).is_some()
}
