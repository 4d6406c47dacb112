//! A Waters module's constants, variables, guards and actions, as text in our own grammar.

use hashbrown::HashMap;

use super::error::ParseError;
use super::import::Import;
use super::markup::Element;
use crate::base::text::excerpt;
use crate::plants::automata::model::data::{Clause, Range, Variable};
use crate::plants::expression::{Operator, spelled};

pub const ACCEPTING: &str = ":accepting";
pub const FORBIDDEN: &str = ":forbidden";

/// The children of `element` that mean something, which leaves out layout and comments.
pub fn parts(element: &Element) -> impl Iterator<Item = &Element> {
    element
        .children()
        .filter(|child| !child.name.ends_with("Geometry") && child.name != "Comment" && child.name != "AttributeMap")
}

pub fn read(root: &Element, import: &mut Import) -> Result<(), ParseError> {
    let mut ranges = HashMap::new();
    for alias in root.listed("ConstantAliasList", "ConstantAlias") {
        let name = alias.required("Name")?;
        let value = inside(alias, "ConstantAliasExpression")?;
        if value.name == "EnumSetExpression" || value.attribute("Operator") == Some("..") {
            ranges.insert(name, value);
        } else {
            import.data.constants.insert(name.to_owned(), text(value)?.into());
        }
    }
    for variable in root.listed("ComponentList", "VariableComponent") {
        let name = variable.required("Name")?;
        let range = inside(variable, "VariableRange")?;
        let range = range.attribute("Name").and_then(|alias| ranges.get(alias).copied()).unwrap_or(range);
        let range = match (&*range.name, range.attribute("Operator"), &Vec::from_iter(parts(range))[..]) {
            ("EnumSetExpression", _, values) => Range::Symbols(
                values.iter().map(|value| value.required("Name").map(str::to_owned)).collect::<Result<_, _>>()?,
            ),
            (_, Some(".."), [low, high]) => Range::Numbers(text(low)?.into(), text(high)?.into()),
            _ => return Err(range.error(format!("is no range for `{}`", excerpt(name)))),
        };
        let mut accepting = Vec::new();
        for marking in variable.all("VariableMarking") {
            let [proposition, predicate] = Vec::from_iter(parts(marking))[..] else {
                return Err(marking.error("needs a proposition and a predicate"));
            };
            match proposition.required("Name")? {
                ACCEPTING => accepting.push(text(predicate)?),
                FORBIDDEN => import.data.forbidden.push(text(predicate)?.into()),
                other => import
                    .warn(format!("the proposition `{}` is dropped; only {ACCEPTING} marks a state", excerpt(other))),
            }
        }
        let initial = match inside(variable, "VariableInitial")? {
            // Here a number is a predicate, where we would take it for a value.
            constant if constant.name == "IntConstant" => format!("{0} == {0} & {1}", spelled(name), text(constant)?),
            predicate => text(predicate)?,
        };
        let marked = (!accepting.is_empty()).then(|| accepting.join(" | ").into());
        import.data.variables.push(Variable { initial: Some(initial.into()), marked, ..Variable::of(name, range) });
    }
    Ok(())
}

pub fn clause(edge: &Element) -> Result<Clause, ParseError> {
    let of = |kind| Vec::from_iter(edge.listed("GuardActionBlock", kind).flat_map(parts));
    let guard = match of("Guards")[..] {
        [only] => text(only)?,
        ref all => {
            all.iter().map(|guard| within(guard, Operator::And.level())).collect::<Result<Vec<_>, _>>()?.join(" & ")
        }
    };
    let actions = of("Actions").into_iter().map(text).collect::<Result<Vec<_>, _>>()?.join("; ");
    Ok(Clause::new(guard.into(), actions.into()))
}

fn inside<'a>(element: &'a Element, name: &str) -> Result<&'a Element, ParseError> {
    element.child(name).and_then(|child| parts(child).next()).ok_or_else(|| element.error(format!("has no <{name}>")))
}

/// The text of an expression, in brackets unless it binds at least as tightly as `level`.
fn within(element: &Element, level: u8) -> Result<String, ParseError> {
    let operator =
        element.attribute("Operator").filter(|_| element.name == "BinaryExpression").and_then(Operator::written);
    let own = text(element)?;
    Ok(if operator.is_some_and(|operator| operator.level() < level) { format!("({own})") } else { own })
}

fn text(element: &Element) -> Result<String, ParseError> {
    let operands = Vec::from_iter(parts(element));
    Ok(match (&*element.name, element.attribute("Operator"), &operands[..]) {
        ("IntConstant", ..) => {
            let value: i64 =
                element.required("Value")?.trim().parse().map_err(|_| element.error("is not a whole number"))?;
            value.to_string()
        }
        ("SimpleIdentifier", ..) => spelled(element.required("Name")?),
        ("UnaryExpression", Some("'"), [inner]) => format!("{}'", text(inner)?),
        ("UnaryExpression", Some(sign @ ("!" | "-")), [inner]) => format!("{sign}{}", within(inner, u8::MAX)?),
        ("BinaryExpression", Some(sign @ ("=" | "+=" | "-=" | "*=" | "/=" | "%=")), [left, right]) => {
            format!("{} {sign} {}", text(left)?, text(right)?)
        }
        ("BinaryExpression", Some(sign), [left, right]) => {
            let operator = Operator::written(sign)
                .ok_or_else(|| element.error(format!("has the unknown operator `{}`", excerpt(sign))))?;
            let level = operator.level();
            let is_strict = u8::from(operator.is_comparison());
            format!("{} {sign} {}", within(left, level + is_strict)?, within(right, level + 1)?)
        }
        ("QualifiedIdentifier", _, [component, state]) => format!("({} == {})", text(component)?, text(state)?),
        ("FunctionCallExpression", _, arguments) => {
            let arguments = arguments.iter().map(|argument| text(argument)).collect::<Result<Vec<_>, _>>()?;
            format!("{}({})", spelled(element.required("FunctionName")?.trim_start_matches('\\')), arguments.join(", "))
        }
        ("IndexedIdentifier", ..) => return Err(element.error("uses templates, which can't be read")),
        _ => return Err(element.error("is not an expression that can be read")),
    })
}
