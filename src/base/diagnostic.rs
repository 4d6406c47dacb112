//! Errors and warnings as values: where something is wrong, what it is, and what to do about it.
//!
//! A helper may fail with a plain message. Its caller, which knows more, attaches the place and the hints.

use std::fmt;
use std::ops::Add;
use std::path::{Path, PathBuf};

/// An error or a warning. It is shown in the library's [`Wording`] unless another is asked for.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub place: Option<Place>,
    pub message: Words,
    pub hints: Vec<Hint>,
}

/// A place in a file. Lines and columns count from 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Place {
    pub file: PathBuf,
    pub line: Option<usize>,
    pub column: Option<usize>,
}

/// What the user can do about a diagnostic.
#[derive(Clone, Debug, PartialEq)]
pub enum Hint {
    Advice(Words),
    /// Look at the list of built-in scenarios, which only the command line can print.
    ListScenarios,
}

/// Whose names for the options a message uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wording {
    /// The fields of a `Request`.
    Library,
    /// The flags of the command line.
    Program,
    /// The fields of a scenario, where one has the option. The window has no flags of its own.
    Window,
}

/// An option for opening a problem, by its two names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OptionName {
    field: &'static str,
    flag: &'static str,
    is_in_scenarios: bool,
}

/// The options that messages name.
pub mod option {
    use super::OptionName;

    pub const fn named(field: &'static str, flag: &'static str) -> OptionName {
        OptionName { field, flag, is_in_scenarios: false }
    }

    const fn of_a_scenario(field: &'static str, flag: &'static str) -> OptionName {
        OptionName { field, flag, is_in_scenarios: true }
    }

    pub const PLANTS: OptionName = named("plants", "plant");
    pub const SPECS: OptionName = named("specs", "spec");
    pub const SETTINGS: OptionName = named("settings", "set");
    pub const CONTROLLABLE: OptionName = of_a_scenario("controllable", "controllable");
    pub const UNCONTROLLABLE: OptionName = of_a_scenario("uncontrollable", "uncontrollable");
    pub const UNOBSERVABLE: OptionName = of_a_scenario("unobservable", "unobservable");
    pub const ORBITAL: OptionName = of_a_scenario("goal: orbital", "goal orbital");
    pub const OPTIONAL: OptionName = of_a_scenario("optional", "optional");
    pub const PLANT_ALPHABET: OptionName = named("spec_alphabet: plant", "spec-alphabet plant");
    pub const MARKED: OptionName = of_a_scenario("marked", "marked");
    pub const FORBIDDEN: OptionName = of_a_scenario("forbidden", "forbid");
    pub const START: OptionName = of_a_scenario("start", "start");
    pub const WITHOUT: OptionName = of_a_scenario("without", "without");
    pub const SUPERVISORS: OptionName = named("supervisors", "supervisor");
    pub const MARK_ALL: OptionName = named("mark_all", "mark-all");
    pub const DETERMINISE: OptionName = named("determinise", "determinise");
    pub const WITH_SUPERVISORS: OptionName = named("with_supervisors", "with-supervisors");
}

/// A clause that may name options. Its parts are joined with `+`.
#[derive(Clone, Debug, PartialEq)]
pub struct Words(Vec<Word>);

#[derive(Clone, Debug, PartialEq)]
enum Word {
    Text(String),
    Option(OptionName),
}

impl Words {
    fn worded(&self, wording: Wording) -> String {
        let worded = |word: &Word| match (word, wording) {
            (Word::Text(text), _) => text.clone(),
            (Word::Option(name), Wording::Library) => format!("the option `{}`", name.field),
            (Word::Option(name), Wording::Program) => format!("--{}", name.flag),
            (Word::Option(name), Wording::Window) if name.is_in_scenarios => format!("a scenario's `{}`", name.field),
            (Word::Option(name), Wording::Window) => format!("the command line's --{}", name.flag),
        };
        self.0.iter().map(worded).collect()
    }
}

impl From<String> for Words {
    fn from(text: String) -> Self {
        Self(vec![Word::Text(text)])
    }
}

impl From<&str> for Words {
    fn from(text: &str) -> Self {
        text.to_owned().into()
    }
}

impl From<OptionName> for Words {
    fn from(name: OptionName) -> Self {
        Self(vec![Word::Option(name)])
    }
}

impl<T: Into<Words>> Add<T> for Words {
    type Output = Self;

    fn add(mut self, more: T) -> Self {
        self.0.extend(more.into().0);
        self
    }
}

impl<T: Into<Words>> Add<T> for OptionName {
    type Output = Words;

    fn add(self, more: T) -> Words {
        Words::from(self) + more
    }
}

impl<T: Into<Words>> From<T> for Diagnostic {
    fn from(message: T) -> Self {
        Self { place: None, message: message.into(), hints: Vec::new() }
    }
}

impl Diagnostic {
    pub fn new(message: impl Into<Words>) -> Self {
        message.into().into()
    }

    pub fn with_advice(mut self, advice: impl Into<Words>) -> Self {
        self.hints.push(Hint::Advice(advice.into()));
        self
    }

    /// Places it in `file`, unless it has a place already.
    pub fn in_file(mut self, file: &Path) -> Self {
        self.place.get_or_insert_with(|| Place { file: file.to_owned(), line: None, column: None });
        self
    }

    /// The same diagnostic as part of a longer message, which begins with `lead` and has no place of its own.
    pub fn after(self, lead: impl Into<Words>) -> Self {
        let place = self.place.map(|place| format!("{place}: ")).unwrap_or_default();
        Self { place: None, message: lead.into() + place + self.message, hints: self.hints }
    }

    /// With its file's name in the place of its path, which can be longer than its words.
    pub fn in_brief(mut self) -> Self {
        if let Some(Place { file, .. }) = &mut self.place {
            *file = file.file_name().unwrap_or_default().into();
        }
        self
    }

    pub fn worded(&self, wording: Wording) -> String {
        let place = self.place.as_ref().map(|place| format!("{place}: ")).unwrap_or_default();
        let hints = self.hints.iter().filter_map(|hint| match hint {
            Hint::Advice(advice) => Some(format!("; {}", advice.worded(wording))),
            Hint::ListScenarios => (wording == Wording::Program).then(|| "; see `llp-tower list`".to_owned()),
        });
        [place, self.message.worded(wording)].into_iter().chain(hints).collect()
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Wording::Library))
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.file.display())?;
        self.line.map_or(Ok(()), |line| write!(f, ", line {line}"))?;
        self.column.map_or(Ok(()), |column| write!(f, ", column {column}"))
    }
}

/// For callers that deal in plain messages.
impl From<Diagnostic> for String {
    fn from(diagnostic: Diagnostic) -> Self {
        diagnostic.to_string()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_named_for_its_reader_and_users_text_is_left_alone() {
        let diagnostic = Diagnostic::new("`the option `start`` is no state")
            .with_advice(option::MARK_ALL + " marks all")
            .in_file(Path::new("models/a.ron"));
        let lead = "a.ron: `the option `start`` is no state";
        assert_eq!(diagnostic.to_string(), format!("models/{lead}; the option `mark_all` marks all"));
        assert_eq!(diagnostic.in_brief().worded(Wording::Program), format!("{lead}; --mark-all marks all"));
    }
}
