//! The files of one specification, with all that they import, and the places in them.

use std::path::{Component, Path, PathBuf};

use super::grammar::Parsing;
use super::syntax::{Item, Mistake, Predicate, Span};
use crate::base::diagnostic::{Diagnostic, Words, option};
use crate::base::text::{excerpt, grouped};
use crate::formats::error::{FileError, ParseError};
use crate::plants::automata::Role;

const MAX_FILES: usize = 1_000;
const MAX_BYTES: usize = 64 << 20;

/// Finds the file that an import means, and gives its path and its text.
pub type Fetch<'a> = &'a mut dyn FnMut(&Path) -> Result<(PathBuf, String), String>;

pub struct Source {
    pub path: PathBuf,
    /// What tells it from every other file, however it was reached.
    identity: PathBuf,
    text: String,
    line_starts: Vec<usize>,
    /// Its offset in a [`Span`].
    base: usize,
    pub(super) items: Vec<Item>,
}

#[derive(Default)]
pub struct Sources {
    /// A file comes before those that it imports.
    pub files: Vec<Source>,
    /// How many of the files were named, and not only imported. They come first.
    pub named: usize,
    pub warnings: Vec<Diagnostic>,
}

impl Sources {
    /// Reads the `named` files and their imports. Each file counts once, so a cycle of imports does no harm.
    pub fn read(named: Vec<(PathBuf, String)>, fetch: Fetch) -> Result<Self, FileError> {
        let (mut sources, mut next) = (Self::default(), 0);
        named.into_iter().try_for_each(|(path, text)| sources.add(path, text))?;
        sources.named = sources.files.len();
        while let Some(file) = sources.files.get(next) {
            let folder = file.path.parent().unwrap_or(Path::new("")).to_owned();
            let imports =
                file.items.iter().filter_map(|item| if let Item::Import(names) = item { Some(names) } else { None });
            for name in Vec::from_iter(imports.flatten().cloned()) {
                let wanted = tidied(&folder.join(name.text.replace("\\\\", "/").replace('\\', "/")));
                if sources.has(&wanted) {
                    continue;
                }
                let refusal = |cause| (name.span, format!("`{}` can't be imported: {cause}", excerpt(&name.text)));
                let (path, text) = fetch(&wanted).map_err(|cause| sources.error(refusal(cause)))?;
                sources.add(path, text)?;
            }
            next += 1;
        }
        Ok(sources)
    }

    /// Makes requirements of the plants in a file that was given as a specification. A file that has requirements already
    /// is taken to mean what it says, with a warning either way.
    pub fn take_as_a_specification(&mut self, path: &Path) {
        let mut roles = self.roles_of(path);
        if roles.iter().all(|role| **role == Role::Supervisor) {
            roles.iter_mut().for_each(|role| **role = Role::Spec);
        }
        if !roles.iter().any(|role| **role == Role::Plant) {
            return;
        }
        let warning = if roles.iter().any(|role| **role == Role::Spec) {
            Words::from("it has requirements of its own, so its plants stay plants in spite of ") + option::SPECS
        } else {
            roles.into_iter().for_each(|role| *role = Role::Spec);
            Words::from("it has only plants, and ") + option::SPECS + " makes each a spec"
        };
        self.warnings.push(Diagnostic::new(warning).in_file(path));
    }

    /// Makes supervisors of all that is in a file, unless it says which are.
    pub fn take_as_a_supervisor(&mut self, path: &Path) -> Result<(), FileError> {
        let roles = self.roles_of(path);
        if roles.is_empty() {
            return Err(ParseError::new("there is no automaton or invariant in it").in_file(path));
        }
        if roles.iter().all(|role| **role != Role::Supervisor) {
            roles.into_iter().for_each(|role| *role = Role::Supervisor);
        }
        Ok(())
    }

    fn roles_of(&mut self, path: &Path) -> Vec<&mut Role> {
        let (identity, mut roles) = (identity_of(path), Vec::new());
        self.files
            .iter_mut()
            .filter(|file| file.identity == identity)
            .for_each(|file| roles_in(&mut file.items, &mut roles));
        roles
    }

    /// The name of the file that `span` is in, and its line there.
    pub(super) fn place(&self, span: Span) -> String {
        let file = self.file_of(span);
        let line = file.line_starts.partition_point(|&start| start <= span.start - file.base);
        format!("{}:{line}", file.path.file_name().unwrap_or_default().display())
    }

    fn has(&self, path: &Path) -> bool {
        let identity = identity_of(path);
        self.files.iter().any(|file| file.identity == identity)
    }

    fn add(&mut self, path: PathBuf, text: String) -> Result<(), FileError> {
        if self.has(&path) {
            return Ok(());
        }
        let base = self.files.last().map_or(0, |last| last.base + last.text.len() + 1);
        if self.files.len() >= MAX_FILES || base + text.len() > MAX_BYTES {
            let limits = format!("{} files and {} MiB", grouped(MAX_FILES), MAX_BYTES >> 20);
            return Err(ParseError::new(format!("with its imports, a model may have at most {limits}")).in_file(&path));
        }
        let parsing = Parsing::at(base);
        let parsed = parsing.parse(&text);
        for (is_there, what) in
            [(&parsing.has_annotations, "annotations"), (&parsing.has_output, "SVG and print declarations")]
        {
            let warning = || format!("its {what} are skipped, since they do not change what it means");
            self.warnings.extend(is_there.get().then(|| Diagnostic::new(warning()).in_file(&path)));
        }
        let line_starts = std::iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.files.push(Source { identity: identity_of(&path), path, text, line_starts, base, items: Vec::new() });
        let last = self.files.len() - 1;
        self.files[last].items = parsed.map_err(|mistake| self.error(mistake))?;
        Ok(())
    }

    fn file_of(&self, span: Span) -> &Source {
        &self.files[self.files.partition_point(|file| file.base <= span.start) - 1]
    }

    /// The mistake with its file, line and column, and below it the line with a mark under the place.
    pub(super) fn error(&self, (span, cause): Mistake) -> FileError {
        const CONTEXT: usize = 60;
        let file = self.file_of(span);
        let (before, after) = file.text.split_at(span.start - file.base);
        let lead = Vec::from_iter(before.rsplit('\n').next().unwrap_or_default().chars());
        let printable = |c: char| if c.is_control() { ' ' } else { c };
        let shown_lead = String::from_iter(lead[lead.len().saturating_sub(CONTEXT)..].iter().copied().map(printable));
        let shown_lead = shown_lead.trim_start();
        let rest = String::from_iter(after.chars().take_while(|&c| c != '\n').take(CONTEXT).map(printable));
        let cause = format!("{cause}\n    {shown_lead}{rest}\n    {}^", " ".repeat(shown_lead.chars().count()));
        ParseError::at(before.matches('\n').count() + 1, cause).in_column(lead.len() + 1).in_file(&file.path)
    }

    /// What is written at `span`, on one line and without its comments.
    pub(super) fn quote(&self, span: Span) -> String {
        let file = self.file_of(span);
        let (mut rest, mut kept) = (&file.text[span.start - file.base..span.end - file.base], String::new());
        while let Some((at, _)) = rest.match_indices('/').find(|&(at, _)| rest[at + 1..].starts_with(['/', '*'])) {
            let closing = if rest[at + 1..].starts_with('/') { "\n" } else { "*/" };
            kept.extend([&rest[..at], " "]);
            rest = rest[at + 2..].split_once(closing).map_or("", |(_, after)| after);
        }
        (kept + rest).split_whitespace().collect::<Vec<_>>().join(" ")
    }
}

/// Adds the role of each automaton and invariant among `items`.
fn roles_in<'a>(items: &'a mut [Item], roles: &mut Vec<&'a mut Role>) {
    for item in items {
        match item {
            Item::Predicate(Predicate::Invariants(role, _)) => roles.push(role),
            Item::Component(component) => {
                roles.extend(&mut component.role);
                roles_in(&mut component.items, roles);
                for predicate in component.locations.iter_mut().flat_map(|location| &mut location.predicates) {
                    if let Predicate::Invariants(role, _) = predicate {
                        roles.push(role);
                    }
                }
            }
            _ => {}
        }
    }
}

/// `path` with no `.`, and with each `..` taken against the folder before it.
fn tidied(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for part in path.components() {
        match part {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => _ = tidy.pop(),
            part => tidy.push(part),
        }
    }
    tidy
}

fn identity_of(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| tidied(path))
}

/// The file on disk that `path` names if case is ignored, as it is on Windows, where many models are written.
pub fn ignoring_case(path: &Path) -> Option<PathBuf> {
    path.components().try_fold(PathBuf::new(), |folder, part| {
        let exact = folder.join(part);
        if exact.exists() {
            return Some(exact);
        }
        let entries =
            std::fs::read_dir(Path::new(".").join(&folder)).ok()?.filter_map(|entry| Some(entry.ok()?.file_name()));
        entries.filter(|name| name.eq_ignore_ascii_case(part)).min().map(|name| folder.join(name))
    })
}
