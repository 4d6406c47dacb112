//! The grammar of CIF. Each token takes the blanks and comments after it.

use std::cell::Cell;
use std::sync::Arc;

use super::syntax::{
    Component, Edge, Equation, Expression, Form, Function, Instance, Invariant, Item, Location, Mistake, Name,
    Parameter, ParameterKind, Predicate, Restricts, Sign, Span, Start, Type, Use,
};
use crate::base::Control;
use crate::base::text::{excerpt, listed, suggestion};
use crate::plants::automata::Role;
use crate::plants::expression::Operator;

const MAX_NESTING: usize = 40;

pub const READABLE_TYPES: &str = "only the types `bool`, `int` and enumerations can be read";

/// The keywords that this grammar gives a meaning. CIF has more, but a file that uses one as a name can still be read.
#[rustfmt::skip]
const KEYWORDS: [&str; 53] = [
    "alg", "alphabet", "and", "any", "automaton", "bool", "const", "cont", "controllable", "def", "disables", "disc", "div",
    "do", "edge", "elif", "else", "end", "enum", "equation", "event", "false", "func", "goto", "group", "if", "import", "in",
    "initial", "input", "int", "invariant", "location", "marked", "mod", "monitor", "namespace", "needs", "not", "now", "or",
    "plant", "real", "requirement", "return", "string", "supervisor", "switch", "tau", "true", "type", "uncontrollable", "when",
];

#[derive(Default)]
pub struct Parsing {
    /// The offset of this file in a [`Span`].
    base: usize,
    depth: Cell<usize>,
    /// The first thing met that is CIF, but can't be read.
    refusal: Cell<Option<(usize, &'static str)>>,
    pub has_annotations: Cell<bool>,
    pub has_output: Cell<bool>,
}

impl Parsing {
    pub fn at(base: usize) -> Self {
        Self { base, ..Self::default() }
    }

    pub fn parse(&self, text: &str) -> Result<Vec<Item>, Mistake> {
        let parsed = cif::file(text, self);
        if let Some((at, cause)) = self.refusal.get() {
            return Err((self.span(at, at), cause.to_owned()));
        }
        parsed.map_err(|error| {
            let at = error.location.offset;
            let mut wanted = Vec::from_iter(error.expected.tokens().map(|token| token.trim_matches('"')));
            wanted.retain(|token| !token.is_empty() && *token != "EOF");
            let rest = &text[at..];
            let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().filter(|word| !word.is_empty());
            let found = match (word, rest.chars().next()) {
                (Some(word), _) => format!("`{}`{}", excerpt(word), suggestion(word, wanted.iter().copied())),
                _ if rest.starts_with("/*") => "a comment that is never closed".to_owned(),
                (None, Some(sign)) => format!("`{}`", excerpt(&sign.to_string())),
                (None, None) => "the end of the file".to_owned(),
            };
            let shown = |token: &&str| if token.contains(' ') { token.to_string() } else { format!("`{token}`") };
            (self.span(at, at), format!("expected {}, found {found}", listed(wanted.iter().map(shown), "or")))
        })
    }

    fn span(&self, start: usize, end: usize) -> Span {
        Span { start: self.base + start, end: self.base + end }
    }

    fn refuse<T>(&self, at: usize, cause: &'static str) -> Result<T, &'static str> {
        self.refusal.set(self.refusal.get().or(Some((at, cause))));
        Err("")
    }

    fn enter(&self, at: usize) -> Result<(), &'static str> {
        crate::platform::pause_point();
        if self.depth.get() >= MAX_NESTING {
            return self.refuse(at, "this is nested more than the limit of 40 deep");
        }
        self.depth.set(self.depth.get() + 1);
        Ok(())
    }
}

fn chained(first: Expression, others: Vec<(Sign, Expression)>) -> Expression {
    let Some((_, last)) = others.last() else { return first };
    Expression { span: Span { end: last.span.end, ..first.span }, form: Form::Chain(Box::new(first), others) }
}

enum LocationPart {
    Predicate(Predicate),
    Equations(Vec<Equation>),
    Edge(Edge),
}

peg::parser! { grammar cif(state: &Parsing) for str {
    pub rule file() -> Vec<Item> = _ items:items() { items }

    // Tokens.

    rule _ = quiet!{ ([' ' | '\t' | '\n' | '\r' | '\u{c}' | '\u{a0}']+ / comment() / annotation())* }
    rule comment() -> () = "//" [^'\n']* {} / "/*" (!"*/" [_])* "*/" {}
    rule annotation() = "@" "@"? word() (":" word())* ([' ' | '\t']* bracketed())? { state.has_annotations.set(true) }
    rule bracketed() -> () = "(" nested(<(text() {} / comment() / bracketed() / [^'(' | ')' | '"'] {})* {}>) ")" {}
    rule text() -> &'input str = "\"" inside:$(("\\" [_] / [^'"' | '\n'])*) "\"" { inside }
    rule word() -> &'input str = $(['a'..='z' | 'A'..='Z' | '_'] ['a'..='z' | 'A'..='Z' | '_' | '0'..='9']*)
    rule k(keyword: &'static str) -> () = quiet!{ w:word() {? (w == keyword).then_some(()).ok_or("") } } _ {} / expected!(keyword)
    rule unreserved() -> () = "$" word() {} / w:word() {? (!KEYWORDS.contains(&w)).then_some(()).ok_or("") }
    rule named(spelling: rule<()>) -> Name
        = quiet!{ start:position!() text:$(spelling()) end:position!() _ {
            Name { text: text.replace('$', ""), span: state.span(start, end) }
        } } / expected!("a name")
    rule id() -> Name = named(<unreserved()>)
    rule name() -> Name = named(<['.' | '^']? unreserved() ("." "$"? word())* {}>)
    rule list<T>(each: rule<T>) -> Vec<T> = each() ++ ("," _)
    rule maybe_list<T>(each: rule<T>) -> Vec<T> = each() ** ("," _)
    rule nested<T>(inner: rule<T>) -> T
        = (at:position!() {? state.enter(at) }) found:inner()? {? state.depth.set(state.depth.get() - 1); found.ok_or("") }
    /// Fails for good if `sign` stands here.
    rule refused<T>(sign: rule<()>, cause: &'static str) -> T = quiet!{ at:position!() sign() {? state.refuse(at, cause) } }

    // Components.

    rule items() -> Vec<Item> = items:(output() { None } / item:item() { Some(item) })* { items.into_iter().flatten().collect() }
    rule output() = quiet!{
        (k("svgfile") / k("svgcopy") / k("svgmove") / k("svgout") / k("svgin") / k("printfile") / k("print"))
        !":" (text() {} / comment() / [^';' | '"'])* ";" _ { state.has_output.set(true) }
    }
    rule item() -> Item
        = k("import") files:list(<path()>) ";" _ { Item::Import(files) }
        / k("namespace") name:name() ";" _ { Item::Namespace(name) }
        / k("group") head:head() items:nested(<items()>) k("end") {
            Item::Component(Component { name: head.0, parameters: head.1, role: None, items, locations: Vec::new() })
        }
        / role:role() k("automaton")? head:head() items:(output() { None } / item:in_automaton() { Some(item) })*
            locations:location()+ output()* k("end")
        {
            let items = items.into_iter().flatten().collect();
            Item::Component(Component { name: head.0, parameters: head.1, role: Some(role), items, locations })
        }
        / refused(<k("automaton")>, "an automaton must be a `plant` or a `requirement`")
        / function:function() { Item::Function(function) }
        / declaration()
        / name:id() ":" _ definition:name() "(" _ arguments:maybe_list(<expression()>) ")" _ ";" _ {
            Item::Instance(Instance { name, definition, arguments })
        }
    rule path() -> Name
        = quiet!{ start:position!() text:text() end:position!() _ { Name { text: text.to_owned(), span: state.span(start, end) } } }
        / expected!("a file's name in quotes")
    rule role() -> Role
        = k("plant") { Role::Plant }
        / k("requirement") { Role::Spec }
        / k("supervisor") { Role::Supervisor }
    rule head() -> (Name, Option<Vec<Parameter>>)
        = k("def") name:id() "(" _ groups:(parameters() ** (";" _)) ")" _ ":" _ {
            (name, Some(groups.into_iter().flatten().collect()))
        }
        / name:id() ":" _ { (name, None) }
    rule parameters() -> Vec<Parameter>
        = kind:parameter_kind() names:list(<name:id() (['!' | '?' | '~'] _)* { name }>) { let kind = Arc::new(kind); names.into_iter().map(|name| Parameter { name, kind: kind.clone() }).collect() }
    rule parameter_kind() -> ParameterKind
        = k("alg") of:type_() { ParameterKind::Value(of) } / control:control() channel_type()? { ParameterKind::Event(control) }
        / k("location") { ParameterKind::Location } / k("input") of:type_() { ParameterKind::Input(of) } / name() { ParameterKind::Component }
    /// A function with statements is skipped here, and refused where it is called.
    rule function() -> Function
        = k("func") found:(returning() / list(<type_()>) name:id() bracketed() _ ":" _ statements() { Function { name, parameters: Vec::new(), value: None } })
            { found }
    rule statements() -> ()
        = nested(<((k("if") / k("while") / k("switch")) statements() / !k("end") (text() {} / "$"? word() {} / [_] {}) _ {})* {}>) k("end")
    rule returning() -> Function
        = type_() name:id() "(" _ groups:((type_() names:list(<id()>) { names }) ** (";" _)) ")" _ ":" _
            k("return") value:expression() ";" _ k("end")
        { Function { name, parameters: groups.into_iter().flatten().collect(), value: Some(value) } }

    // Declarations.

    rule declaration() -> Item = item:(
        control:control() values:channel_type()? names:list(<id()>) { Item::Events(control, values, names) }
        / (k("const") / k("alg")) of:type_() values:list(<name:id() value:("=" _ value:expression() { value })? { (name, value) }>) { Item::Values(of, values) }
            / all:equations() { Item::Equations(all) }
        / k("input") of:type_() names:list(<id()>) { Item::Inputs(of, names) }
        / k("enum") name:id() "=" _ literals:list(<id()>) { Item::Enumeration(name, literals) }
        / k("type") types:list(<name:id() "=" _ of:type_() { (name, of) }>) { Item::Types(types) }
        / predicate:predicate() { Item::Predicate(predicate) }
        / refused(<k("cont")>, "continuous variables can't be read")
    ) ";" _ { item }
    rule equations() -> Vec<Equation> = k("equation") all:list(<name:id() "=" _ value:expression() { (name, value) }>) { all }
    rule in_automaton() -> Item
        = k("alphabet") names:maybe_list(<name()>) ";" _ { Item::Alphabet(names) }
        / k("monitor") names:maybe_list(<name()>) ";" _ { Item::Monitor(names) }
        / k("disc") of:type_() variables:list(<name:id() start:start() { (name, start) }>) ";" _ { Item::Variables(of, variables) }
        / declaration()
    rule start() -> Start
        = "=" _ value:expression() { Start::OneOf(vec![value]) }
        / k("in") start:(k("any") { Start::Any } / "{" _ values:list(<expression()>) "}" _ { Start::OneOf(values) }) { start }
        / { Start::Default }
    rule control() -> Option<Control>
        = k("controllable") k("event")? { Some(Control::Controllable) }
        / k("uncontrollable") k("event")? { Some(Control::Uncontrollable) }
        / k("event") { None }
    rule channel_type() -> Type = quiet!{ of:type_() &id() { of } }
    rule type_() -> Type
        = k("bool") { Type::Truth }
        / k("int") range:("[" _ low:expression() ".." _ high:expression() "]" _ { Box::new([low, high]) })? { Type::Number(range) }
        / at:position!() (k("real") / k("string") / k("list") ("[" _ expression() "]" _ {} / &type_word()) nested(<type_()>) {}) { Type::Unreadable(state.span(at, at)) }
        / refused(
            <(k("set") / k("dict") / k("tuple") / k("dist")) (['[' | '('] / type_word())>,
            READABLE_TYPES
        )
        / name:name() { Type::Named(name) }
    rule type_word() = k("bool") / k("int") / k("real") / k("string")
    rule predicate() -> Predicate
        = start:position!() k("initial") all:maybe_list(<expression()>) end:position!() { Predicate::Initial(all, state.span(start, end)) }
        / start:position!() k("marked") all:maybe_list(<expression()>) end:position!() { Predicate::Marked(all, state.span(start, end)) }
        / role:role() k("invariant")? all:list(<invariant()>) { Predicate::Invariants(role, all) }
        / refused(<k("invariant")>, "an invariant must be a `plant`'s or a `requirement`")
    rule invariant() -> Invariant
        = name:(name:id() ":" _ { name })? start:position!() parts:(
            events:events() k("needs") condition:expression() { (Restricts::Needs(events), condition) }
            / condition:expression() events:(k("disables") events:events() { events })? {
                (events.map_or(Restricts::States, Restricts::Disables), condition)
            }
        ) end:position!() { Invariant { name, restricts: parts.0, condition: parts.1, span: state.span(start, end) } }
    rule events() -> Vec<Name> = "{" _ names:list(<name()>) "}" _ { names } / name:name() { vec![name] }

    // Locations.

    rule location() -> Location
        = start:position!() k("location") name:id()? parts:(";" _ { Vec::new() } / ":" _ parts:location_part()+ { parts }) {
            let mut location = Location { name, predicates: Vec::new(), equations: Vec::new(), edges: Vec::new(), span: state.span(start, start) };
            for part in parts {
                match part {
                    LocationPart::Predicate(predicate) => location.predicates.push(predicate),
                    LocationPart::Equations(all) => location.equations.extend(all),
                    LocationPart::Edge(edge) => location.edges.push(edge),
                }
            }
            location
        }
    rule location_part() -> LocationPart = part:(
        edge:nested(<edge()>) { LocationPart::Edge(edge) }
        / predicate:predicate() { LocationPart::Predicate(predicate) }
        / all:equations() { LocationPart::Equations(all) }
            / refused(<k("urgent")>, "urgency is about time, and can't be read")
    ) ";" _ { part }
    rule edge() -> Edge
        = start:position!() k("edge") events:edge_events()
            guards:(k("when") all:list(<expression()>) { all })?
            not_urgent()
            updates:(k("do") all:list(<update()>) { all })?
            target:(k("goto") name:id() { name })? end:position!()
        {
            let (guards, updates) = (guards.unwrap_or_default(), updates.unwrap_or_default());
            Edge { events, guards, updates, target, span: state.span(start, end) }
        }
    rule not_urgent() -> () = refused(<k("now")>, "urgency is about time, and can't be read") / { }
    rule edge_events() -> Vec<(Name, Use)>
        = refused(<k("when") / k("do") / k("goto") / k("now")>, "an edge needs an event, and `tau` can't be read")
        / list(<refused(<k("tau")>, "an edge needs an event, and `tau` can't be read") / name:name() how:event_use() { (name, how) }>)
    rule event_use() -> Use
        = quiet!{ "!" _ } value:expression()? { Use::Sends(value) } / quiet!{ "?" _ } { Use::Receives } / { Use::Synchronises }
    rule update() -> (Name, Expression)
        = refused(<k("if")>, "an `if` update can't be read; write `x := if … end`")
        / refused(<"(" / name() "[">, "only a whole variable can be assigned, and one at a time")
        / name:name() ":=" _ value:expression() { (name, value) }

    // Expressions, loosest first.

    rule chain(operand: rule<Expression>, sign: rule<Sign>) -> Expression
        = first:operand() others:(s:operator(<sign()>) right:operand() { (s, right) })* { chained(first, others) }
    rule operator(sign: rule<Sign>) -> Sign = quiet!{ s:sign() _ { s } } / expected!("an operator")
    rule expression() -> Expression
        = nested(<first:disjunction() other:(s:operator(<arrow()>) right:disjunction() { (s, right) })? {
            chained(first, other.into_iter().collect())
        }>)
    rule arrow() -> Sign = "=>" { Sign::Implies } / "<=>" { Sign::Equivalent }
    rule disjunction() -> Expression = chain(<conjunction()>, <k("or") { Sign::Plain(Operator::Or) }>)
    rule conjunction() -> Expression = chain(<comparison()>, <k("and") { Sign::Plain(Operator::And) }>)
    rule comparison() -> Expression = chain(<sum()>, <!arrow() operator:(
        "=" { Operator::Equal } / "!=" { Operator::Unequal } / "<=" { Operator::AtMost } / ">=" { Operator::AtLeast }
        / "<" { Operator::Less } / ">" { Operator::Greater }
    ) { Sign::Plain(operator) }>)
    rule sum() -> Expression = chain(<product()>, <"+" { Sign::Plain(Operator::Plus) } / "-" { Sign::Plain(Operator::Minus) }>)
    rule product() -> Expression = chain(<operand()>, <operator:(
        "*" { Operator::Times } / k("div") { Operator::Over } / k("mod") { Operator::Modulo }
        / refused(<"/" !"*">, "`/` gives a real number, which can't be read; whole numbers are divided by `div`")
    ) { Sign::Plain(operator) }>)
    rule operand() -> Expression
        = quiet!{ "(" _ } inner:expression() ")" _ { inner }
        / quiet!{ "+" _ } inner:nested(<operand()>) { inner }
        / start:position!() form:form() end:position!() index:(quiet!{ "[" _ } index:expression() "]" _ { index })? last:position!() {
            let whole = Expression { form, span: state.span(start, end) };
            match index {
                Some(index) => Expression { form: Form::Element(Box::new([whole, index])), span: state.span(start, last) },
                None => whole,
            }
        }
        / expected!("an expression")
    rule form() -> Form
        = quiet!{ k("not") } inner:nested(<operand()>) { Form::Not(Box::new(inner)) }
        / quiet!{ "-" _ } inner:nested(<operand()>) { Form::Negative(Box::new(inner)) }
        / quiet!{ k("if") } cases:((conditions:list(<expression()>) ":" _ value:expression() { (conditions, value) }) ++ k("elif"))
            k("else") otherwise:expression() k("end") { Form::If(cases, Box::new(otherwise)) }
        / quiet!{ k("switch") } subject:expression() ":" _ cases:(k("case") key:expression() ":" _ value:expression() { (key, value) })*
            otherwise:(k("else") value:expression() { Box::new(value) })? k("end") { Form::Switch(Box::new(subject), cases, otherwise) }
        / quiet!{ "[" _ } elements:maybe_list(<expression()>) "]" _ { Form::List(elements) }
        / name:quiet!{ name() } arguments:(quiet!{ "(" _ } all:maybe_list(<expression()>) ")" _ { all })? {
            match arguments { Some(arguments) => Form::Call(name, arguments), None => Form::Name(name) }
        }
        / quiet!{
            k("true") { Form::Truth(true) } / k("false") { Form::Truth(false) } / "?" _ { Form::Received }
            / (text() {} / ['0'..='9']+ "." ['0'..='9']+ {}) _ { Form::Unreadable }
            / at:position!() digits:$(['0'..='9']+) _ {?
                digits.parse().map(Form::Number).or_else(|_| state.refuse(at, "the number is too large"))
            }
        }
}}
