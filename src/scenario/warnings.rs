//! A problem's warnings, as values for the program and as text for the library's users.

use crate::base::Diagnostic;

#[derive(Clone, Debug, Default)]
pub struct Warnings {
    values: Vec<Diagnostic>,
    in_words: Vec<String>,
}

impl Warnings {
    pub fn extend(&mut self, more: impl IntoIterator<Item = Diagnostic>) {
        for warning in more {
            self.in_words.push(warning.to_string());
            self.values.push(warning);
        }
    }

    pub fn values(&self) -> &[Diagnostic] {
        &self.values
    }

    pub fn in_words(&self) -> &[String] {
        &self.in_words
    }
}
