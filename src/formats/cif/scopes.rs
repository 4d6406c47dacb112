//! The components of a specification with every definition instantiated, and what the names in each stand for.

use indexmap::IndexMap;

use super::syntax::{
    Component, Equation, Expression, Form, Function, Instance, Item, Mistake, Name, Parameter, ParameterKind,
    Predicate, Start, Type,
};
use crate::base::Control;
use crate::base::text::{counted, excerpt, grouped, suggestion};

const MAX_SCOPES: usize = 20_000;
const MAX_NAMES: usize = 1_000_000;
const MAX_DEPTH: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ScopeId(usize);

/// The top of the specification.
pub const TOP: ScopeId = ScopeId(0);

/// The top, a group, or an automaton.
#[derive(Default)]
pub struct Scope<'a> {
    /// Its full name. That of the top is empty.
    pub path: String,
    /// Where a name is looked for next. For an instance that is where its definition was written.
    outer: Option<ScopeId>,
    is_an_instance: bool,
    depth: usize,
    pub names: IndexMap<&'a str, Entry<'a>>,
    pub predicates: Vec<&'a Predicate>,
    pub equations: Vec<&'a Equation>,
    pub automaton: Option<&'a Component>,
    /// An instance's parameters, each with its argument and the scope in which that is read.
    pub arguments: Vec<(&'a Parameter, &'a Expression, ScopeId)>,
}

#[derive(Clone, Copy)]
pub enum Entry<'a> {
    Event(Option<Control>, Option<&'a Type>),
    /// An expression, the scope in which it is read, and the type that it must have.
    Value(&'a Expression, ScopeId, Option<&'a Type>),
    /// An algebraic variable whose value is in an equation.
    Equated(&'a Type),
    Variable(&'a Name, &'a Type, &'a Start),
    Input(&'a Name, &'a Type),
    /// An enumeration, by its literals. `Literal` is one of those.
    Enumeration(&'a [Name]),
    Literal(&'a [Name]),
    Type(&'a Type),
    Function(&'a Function),
    /// A location of the scope's own automaton, by its index.
    Location(usize),
    Component(ScopeId),
    Definition(&'a Component),
    /// A parameter that stands for what a name means in another scope.
    Alias(&'a Name, ScopeId),
}

/// What a name has been found to mean, with the scope that declares it and its name there.
#[derive(Clone, Copy)]
pub struct Found<'a> {
    pub entry: Entry<'a>,
    pub scope: ScopeId,
    pub name: &'a str,
}

pub struct Scopes<'a> {
    all: Vec<Scope<'a>>,
    names: usize,
    /// The events of the named files that have been read. Another named file may declare one again, as ESCET's merger allows.
    shared_events: hashbrown::HashSet<(ScopeId, &'a str)>,
    /// The instances that are still empty, each with the scope that it was written in and its own.
    waiting: std::collections::VecDeque<(&'a Instance, ScopeId, ScopeId)>,
}

impl<'a> std::ops::Index<ScopeId> for Scopes<'a> {
    type Output = Scope<'a>;

    fn index(&self, id: ScopeId) -> &Scope<'a> {
        &self.all[id.0]
    }
}

impl<'a> Scopes<'a> {
    /// The scopes of `files`, of which the first so many were `named`, and the rest imported.
    pub fn of(
        files: impl DoubleEndedIterator<Item = &'a [Item]> + ExactSizeIterator,
        named: usize,
    ) -> Result<Self, Mistake> {
        let mut scopes = Self {
            all: vec![Scope::default()],
            names: 0,
            shared_events: Default::default(),
            waiting: Default::default(),
        };
        // What is imported is most often the plant, which people expect to see first.
        for (index, items) in files.enumerate().rev() {
            let (mut home, before) = (TOP, if index < named { scopes.events() } else { Default::default() });
            for item in items {
                if let Item::Namespace(name) = item {
                    home = name.text.split('.').try_fold(TOP, |outer, word| scopes.group(outer, word, name))?;
                }
            }
            let of_the_file = |item: &&Item| !matches!(item, Item::Import(_) | Item::Namespace(_));
            items.iter().filter(of_the_file).try_for_each(|item| scopes.declare(home, item))?;
            if index < named {
                let own = Vec::from_iter(scopes.events().difference(&before).copied());
                scopes.shared_events.extend(own);
            }
        }
        scopes.shared_events.clear();
        while let Some((instance, written_in, own)) = scopes.waiting.pop_front() {
            scopes.instantiate(instance, written_in, own)?;
        }
        Ok(scopes)
    }

    fn events(&self) -> hashbrown::HashSet<(ScopeId, &'a str)> {
        let names =
            self.all.iter().enumerate().flat_map(|(id, scope)| scope.names.iter().map(move |name| (ScopeId(id), name)));
        names.filter(|(_, (_, entry))| matches!(entry, Entry::Event(..))).map(|(id, (&name, _))| (id, name)).collect()
    }

    /// `scope` and all that are within it, in the order in which they were written.
    pub fn within(&self, scope: ScopeId) -> Vec<ScopeId> {
        let inner = self[scope]
            .names
            .values()
            .filter_map(|entry| if let Entry::Component(id) = entry { Some(*id) } else { None });
        [scope].into_iter().chain(inner.flat_map(|id| self.within(id))).collect()
    }

    /// The full name of what is called `name` in `scope`.
    pub fn path(&self, scope: ScopeId, name: &str) -> String {
        if scope == TOP { name.to_owned() } else { format!("{}.{name}", self[scope].path) }
    }

    pub fn find(&self, name: &Name, from: ScopeId) -> Result<Found<'a>, Mistake> {
        self.find_through(name, from, 0)
    }

    fn find_through(&self, name: &Name, from: ScopeId, aliases: usize) -> Result<Found<'a>, Mistake> {
        if aliases > MAX_DEPTH {
            return Err((name.span, format!("`{}` stands for itself", excerpt(&name.text))));
        }
        let outwards = || std::iter::successors(Some(from), |&id| self[id].outer);
        let mut searched: Vec<ScopeId> = match name.text.chars().next() {
            Some('^') => vec![TOP],
            Some('.') => vec![outwards().find(|&id| self[id].is_an_instance).unwrap_or(TOP)],
            _ => outwards().collect(),
        };
        let mut found: Option<Found> = None;
        for word in name.text.trim_start_matches(['^', '.']).split('.') {
            match found {
                None => {}
                Some(Found { entry: Entry::Component(inner), .. }) => searched = vec![inner],
                Some(other) => {
                    return Err((name.span, format!("`{}` is not a component, so it has no `{word}`", other.name)));
                }
            }
            let here = |&scope: &ScopeId| {
                self[scope].names.get_key_value(word).map(|(&name, &entry)| Found { entry, scope, name })
            };
            found = Some(match searched.iter().find_map(here) {
                Some(Found { entry: Entry::Alias(argument, scope), .. }) => {
                    self.find_through(argument, scope, aliases + 1)?
                }
                Some(own) => own,
                None => {
                    let near = suggestion(word, searched.iter().flat_map(|&scope| self[scope].names.keys().copied()));
                    let place =
                        found.map(|_| format!(" in `{}`", excerpt(&self[searched[0]].path))).unwrap_or_default();
                    return Err((name.span, format!("there is no `{}`{place}{near}", excerpt(word))));
                }
            });
        }
        Ok(found.expect("a name has at least one word"))
    }

    fn define(&mut self, scope: ScopeId, name: &'a Name, entry: Entry<'a>) -> Result<(), Mistake> {
        self.define_word(scope, &name.text, name, entry)
    }

    fn define_word(&mut self, scope: ScopeId, word: &'a str, at: &Name, entry: Entry<'a>) -> Result<(), Mistake> {
        crate::platform::pause_point();
        self.names += 1;
        if self.names > MAX_NAMES {
            return Err((
                at.span,
                format!("a model may declare at most {} names, its instances' included", grouped(MAX_NAMES)),
            ));
        }
        match self.all[scope.0].names.insert(word, entry) {
            Some(Entry::Event(before, None))
                if matches!(entry, Entry::Event(now, None) if now == before)
                    && self.shared_events.contains(&(scope, word)) =>
            {
                Ok(())
            }
            Some(_) => Err((at.span, format!("`{}` is declared twice", excerpt(&self.path(scope, word))))),
            None => Ok(()),
        }
    }

    fn open(&mut self, outer: ScopeId, word: &'a str, at: &Name) -> Result<ScopeId, Mistake> {
        if self[outer].depth >= MAX_DEPTH {
            let cause =
                format!("components are nested more than {MAX_DEPTH} deep here; does a definition instantiate itself?");
            return Err((at.span, cause));
        }
        if self.all.len() >= MAX_SCOPES {
            return Err((at.span, format!("a model may have at most {} groups and automata", grouped(MAX_SCOPES))));
        }
        let id = ScopeId(self.all.len());
        self.all.push(Scope {
            path: self.path(outer, word),
            outer: Some(outer),
            depth: self[outer].depth + 1,
            ..Scope::default()
        });
        self.define_word(outer, word, at, Entry::Component(id)).map(|()| id)
    }

    /// The group called `word` in `outer`. Groups of one name are one group.
    fn group(&mut self, outer: ScopeId, word: &'a str, at: &Name) -> Result<ScopeId, Mistake> {
        match self[outer].names.get(word) {
            Some(&Entry::Component(id)) if self[id].automaton.is_none() && !self[id].is_an_instance => Ok(id),
            _ => self.open(outer, word, at),
        }
    }

    fn declare(&mut self, scope: ScopeId, item: &'a Item) -> Result<(), Mistake> {
        match item {
            Item::Import(names) => Err((names[0].span, "an import must stand at the top of its file".to_owned())),
            Item::Namespace(name) => Err((name.span, "a namespace must stand at the top of its file".to_owned())),
            Item::Events(control, values, names) => {
                names.iter().try_for_each(|name| self.define(scope, name, Entry::Event(*control, values.as_ref())))
            }
            Item::Values(of, values) => values.iter().try_for_each(|(name, value)| {
                self.define(
                    scope,
                    name,
                    value.as_ref().map_or(Entry::Equated(of), |value| Entry::Value(value, scope, Some(of))),
                )
            }),
            Item::Equations(all) => {
                self.all[scope.0].equations.extend(all);
                Ok(())
            }
            Item::Variables(of, variables) => variables
                .iter()
                .try_for_each(|(name, start)| self.define(scope, name, Entry::Variable(name, of, start))),
            Item::Inputs(of, names) => {
                names.iter().try_for_each(|name| self.define(scope, name, Entry::Input(name, of)))
            }
            Item::Enumeration(name, literals) => {
                self.define(scope, name, Entry::Enumeration(literals))?;
                literals.iter().try_for_each(|literal| self.define(scope, literal, Entry::Literal(literals)))
            }
            Item::Types(types) => types.iter().try_for_each(|(name, of)| self.define(scope, name, Entry::Type(of))),
            Item::Function(function) => self.define(scope, &function.name, Entry::Function(function)),
            Item::Predicate(predicate) => {
                self.all[scope.0].predicates.push(predicate);
                Ok(())
            }
            Item::Alphabet(_) | Item::Monitor(_) => Ok(()),
            Item::Component(component @ Component { name, .. }) => match (&component.parameters, component.role) {
                (Some(_), _) => self.define(scope, name, Entry::Definition(component)),
                (None, None) => self.group(scope, &name.text, name).and_then(|own| self.fill(own, component)),
                (None, Some(_)) => self.open(scope, &name.text, name).and_then(|own| self.fill(own, component)),
            },
            Item::Instance(instance) => {
                let own = self.open(scope, &instance.name.text, &instance.name)?;
                self.all[own.0].is_an_instance = true;
                self.waiting.push_back((instance, scope, own));
                Ok(())
            }
        }
    }

    fn fill(&mut self, scope: ScopeId, component: &'a Component) -> Result<(), Mistake> {
        self.all[scope.0].automaton = component.role.map(|_| component);
        for (index, location) in component.locations.iter().enumerate() {
            match &location.name {
                Some(name) => self.define(scope, name, Entry::Location(index))?,
                None if component.locations.len() == 1 => {}
                None => return Err((location.span, "a location needs a name unless it is the only one".to_owned())),
            }
        }
        component.items.iter().try_for_each(|item| self.declare(scope, item))
    }

    fn instantiate(&mut self, instance: &'a Instance, written_in: ScopeId, own: ScopeId) -> Result<(), Mistake> {
        let (name, found) = (&instance.definition, self.find(&instance.definition, written_in)?);
        let Entry::Definition(definition) = found.entry else {
            return Err((name.span, format!("`{}` is not a definition", excerpt(&name.text))));
        };
        let parameters = definition.parameters.as_deref().unwrap_or_default();
        if parameters.len() != instance.arguments.len() {
            let wanted = counted(parameters.len(), "argument");
            return Err((
                name.span,
                format!("`{}` takes {wanted}, not {}", excerpt(&name.text), instance.arguments.len()),
            ));
        }
        self.all[own.0].outer = Some(found.scope);
        for (parameter, argument) in parameters.iter().zip(&instance.arguments) {
            let entry = match &argument.form {
                _ if matches!(*parameter.kind, ParameterKind::Value(_)) => Entry::Value(argument, written_in, None),
                Form::Name(name) => Entry::Alias(name, written_in),
                _ => {
                    return Err((
                        argument.span,
                        format!("`{}` needs a name for its argument", excerpt(&parameter.name.text)),
                    ));
                }
            };
            self.define(own, &parameter.name, entry)?;
            self.all[own.0].arguments.push((parameter, argument, written_in));
        }
        self.fill(own, definition)
    }
}
