//! Where each thing of a model is declared in CIF. A name with dots in it stands for groups, as it did when it was read.

use hashbrown::HashSet;
use indexmap::IndexMap;

use super::write::{escaped, respelled};

/// The names of the scopes around a thing, and then its own.
pub type Path = Vec<String>;

#[derive(Default)]
struct Scope {
    /// How its declaration begins, if it is an automaton.
    automaton: Option<&'static str>,
    taken: HashSet<String>,
    inner: Vec<String>,
    declarations: Vec<String>,
    /// What follows the inner scopes: locations, or invariants.
    body: Vec<String>,
}

#[derive(Default)]
pub struct Names {
    scopes: IndexMap<Path, Scope>,
    /// The names in every scope but the top one. They hide any that the top one has too.
    hiding: HashSet<String>,
}

impl Names {
    fn scope(&mut self, path: &[String]) -> &mut Scope {
        self.scopes.entry(path.to_vec()).or_default()
    }

    pub fn is_free(&mut self, scope: &[String], name: &str) -> bool {
        !self.scope(scope).taken.contains(name)
    }

    /// Takes a name in `scope` that is as near to `wanted` as can be.
    pub fn add_to(&mut self, scope: &[String], wanted: &str) -> Path {
        let mut name = respelled(wanted);
        while name.is_empty() || !self.scope(scope).taken.insert(name.clone()) {
            name.push('_');
        }
        self.hiding.extend((!scope.is_empty()).then(|| name.clone()));
        [scope, &[name]].concat()
    }

    pub fn add_group(&mut self, scope: &[String], wanted: &str) -> Path {
        let path = self.add_to(scope, wanted);
        self.scope(scope).inner.push(path[scope.len()].clone());
        self.scope(&path);
        path
    }

    /// The innermost scope that the parts of a dotted `name` can stand for, and what is left of the name.
    fn entered<'a>(&mut self, mut name: &'a str, may_be_an_automaton: bool) -> (Path, &'a str) {
        let mut scope = Path::new();
        while let Some((first, rest)) = name.split_once('.').filter(|_| self.scope(&scope).automaton.is_none()) {
            let (first, outer) = (respelled(first), scope.clone());
            let inner = [&outer[..], std::slice::from_ref(&first)].concat();
            scope = match self.scopes.get(&inner).map(|own| own.automaton.is_some()) {
                Some(is_an_automaton) if may_be_an_automaton || !is_an_automaton => inner,
                None if !first.is_empty() && self.is_free(&outer, &first) => self.add_group(&outer, &first),
                _ => break,
            };
            name = rest;
        }
        (scope, name)
    }

    pub fn add(&mut self, name: &str) -> Path {
        let (scope, rest) = self.entered(name, true);
        self.add_to(&scope, rest)
    }

    /// `kind` is `plant` or `requirement`.
    pub fn add_automaton(&mut self, name: &str, kind: &'static str) -> Path {
        let (scope, rest) = self.entered(name, false);
        let path = self.add_group(&scope, rest);
        self.scope(&path).automaton = Some(kind);
        path
    }

    /// How the thing at `path` is named from anywhere. Every name must have been added.
    pub fn reference(&self, path: &[String]) -> String {
        let from_the_top = if self.hiding.contains(&path[0]) { "." } else { "" };
        from_the_top.to_owned() + &Vec::from_iter(path.iter().map(|name| escaped(name))).join(".")
    }

    /// Declares the thing at `path`, with the `line` that its own name gives.
    pub fn declare(&mut self, path: &[String], line: impl FnOnce(&str) -> String) {
        let (scope, name) = path.split_at(path.len() - 1);
        self.scope(scope).declarations.push(line(&escaped(&name[0])));
    }

    pub fn add_line(&mut self, scope: &[String], line: String) {
        self.scope(scope).body.push(line);
    }

    /// The whole specification.
    pub fn text(&self) -> String {
        let mut text = String::new();
        self.write(&[], &mut text);
        text.trim_start().to_owned()
    }

    fn write(&self, path: &[String], text: &mut String) {
        let (Some(scope), indent) = (self.scopes.get(path), "  ".repeat(path.len())) else { return };
        scope.declarations.iter().for_each(|line| text.extend([&indent, line, "\n"]));
        for name in &scope.inner {
            let inner = [path, std::slice::from_ref(name)].concat();
            *text += &format!("\n{indent}{} {}:\n", self.scopes[&inner].automaton.unwrap_or("group"), escaped(name));
            self.write(&inner, text);
            text.extend([&indent, "end\n"]);
        }
        text.extend((!scope.inner.is_empty() && !scope.body.is_empty()).then_some("\n"));
        scope.body.iter().for_each(|line| text.extend([&indent, line, "\n"]));
    }
}
