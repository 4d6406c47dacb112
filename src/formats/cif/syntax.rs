//! A CIF file as it is written.

use std::sync::Arc;

use crate::base::Control;
use crate::plants::automata::Role;
use crate::plants::expression::Operator;

/// Some text, by its bytes. They are counted through all the files of a specification, one after another.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// What is wrong, and where.
pub type Mistake = (Span, String);

/// A name, which may have dots and begin with `.` or `^`. It has no `$`.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub span: Span,
}

#[derive(Debug)]
pub struct Expression {
    pub form: Form,
    pub span: Span,
}

#[derive(Debug)]
pub enum Form {
    Truth(bool),
    Number(i64),
    Name(Name),
    /// `?`, the value that a channel has brought.
    Received,
    Not(Box<Expression>),
    Negative(Box<Expression>),
    /// Operators of one precedence, from left to right.
    Chain(Box<Expression>, Vec<(Sign, Expression)>),
    /// Each list of conditions with its value, and the value if none holds.
    If(Vec<(Vec<Expression>, Expression)>, Box<Expression>),
    /// The subject, each key with its value, and the value for any other key.
    Switch(Box<Expression>, Vec<(Expression, Expression)>, Option<Box<Expression>>),
    Call(Name, Vec<Expression>),
    List(Vec<Expression>),
    /// A list, and the index of one of its elements.
    Element(Box<[Expression; 2]>),
    /// A string or a real number, which may stand only in what is never used.
    Unreadable,
}

#[derive(Clone, Copy, Debug)]
pub enum Sign {
    Plain(Operator),
    Implies,
    Equivalent,
}

#[derive(Debug)]
pub enum Type {
    Truth,
    /// With its lowest and its highest value, if it has them.
    Number(Option<Box<[Expression; 2]>>),
    Named(Name),
    /// A string, a real number or a list. Only a constant may have it.
    Unreadable(Span),
}

#[derive(Debug)]
pub enum Item {
    Import(Vec<Name>),
    Namespace(Name),
    /// Events, with the type of their values if they are channels.
    Events(Option<Control>, Option<Type>, Vec<Name>),
    /// Constants or algebraic variables. One with no value here has an equation.
    Values(Type, Vec<(Name, Option<Expression>)>),
    Equations(Vec<Equation>),
    Variables(Type, Vec<(Name, Start)>),
    Inputs(Type, Vec<Name>),
    Enumeration(Name, Vec<Name>),
    Types(Vec<(Name, Type)>),
    Function(Function),
    Predicate(Predicate),
    Alphabet(Vec<Name>),
    Monitor(Vec<Name>),
    Component(Component),
    Instance(Instance),
}

/// An algebraic variable, and its value.
pub type Equation = (Name, Expression);

/// The values that a variable may start with.
#[derive(Debug)]
pub enum Start {
    Default,
    Any,
    OneOf(Vec<Expression>),
}

#[derive(Debug)]
pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    /// It is `None` unless the whole body is one `return`.
    pub value: Option<Expression>,
}

/// What may stand in a component or in a location alike.
#[derive(Debug)]
pub enum Predicate {
    Initial(Vec<Expression>, Span),
    Marked(Vec<Expression>, Span),
    Invariants(Role, Vec<Invariant>),
}

#[derive(Debug)]
pub struct Invariant {
    pub name: Option<Name>,
    pub restricts: Restricts,
    pub condition: Expression,
    /// Its text after the name.
    pub span: Span,
}

#[derive(Debug)]
pub enum Restricts {
    States,
    Needs(Vec<Name>),
    Disables(Vec<Name>),
}

#[derive(Debug)]
pub struct Component {
    pub name: Name,
    /// A definition has these, even if there are none.
    pub parameters: Option<Vec<Parameter>>,
    /// A group has none.
    pub role: Option<Role>,
    pub items: Vec<Item>,
    pub locations: Vec<Location>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: Name,
    /// Parameters that are declared together share it.
    pub kind: Arc<ParameterKind>,
}

#[derive(Debug)]
pub enum ParameterKind {
    Value(Type),
    /// With its control, if that is stated.
    Event(Option<Control>),
    Location,
    Input(Type),
    Component,
}

#[derive(Debug)]
pub struct Instance {
    pub name: Name,
    pub definition: Name,
    pub arguments: Vec<Expression>,
}

#[derive(Debug)]
pub struct Location {
    pub name: Option<Name>,
    pub predicates: Vec<Predicate>,
    pub equations: Vec<Equation>,
    pub edges: Vec<Edge>,
    pub span: Span,
}

#[derive(Debug)]
pub struct Edge {
    pub events: Vec<(Name, Use)>,
    pub guards: Vec<Expression>,
    pub updates: Vec<(Name, Expression)>,
    pub target: Option<Name>,
    pub span: Span,
}

/// How an edge takes part in an event.
#[derive(Debug)]
pub enum Use {
    Synchronises,
    Sends(Option<Expression>),
    Receives,
}
