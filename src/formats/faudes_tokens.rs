//! libFAUDES's token stream into a tree of tags. It looks like XML, and is not.

use super::error::ParseError;
use super::import::Import;
use super::markup::{Builder, Element, TokenKind};
use crate::base::text::excerpt;

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c.is_control()
}

/// Decodes XML's five entities. Any other stays as written.
fn unescaped(text: &str) -> String {
    if !text.contains('&') {
        return text.to_owned();
    }
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&quot;", "\"").replace("&apos;", "'").replace("&amp;", "&")
}

pub fn parse(text: &str, import: &mut Import) -> Result<Element, ParseError> {
    let mut builder = Builder::default();
    let (mut rest, mut line) = (text, 1);
    while let Some(first) = rest.chars().next() {
        let until = |from: usize, end: &str| {
            let unclosed = || ParseError::at(line, format!("`{}` is never closed by `{end}`", excerpt(rest)));
            rest[from..].split_once(end).ok_or_else(unclosed)
        };
        if builder.is_finished() && !is_blank(first) && first != '%' && !rest.starts_with("<!--") {
            if rest.contains("<Generator") {
                return Err(ParseError::at(line, "another generator follows; a file may hold only one"));
            }
            import.warn(format!("what follows the generator, from line {line}, is dropped"));
            break;
        }
        let after = match first {
            _ if is_blank(first) => rest.trim_start_matches(is_blank),
            '%' => rest.trim_start_matches(|c| c != '\n'),
            '<' if rest.starts_with("<!--") => until(4, "-->")?.1,
            '<' if rest.starts_with("<?") || rest.starts_with("<!") => until(2, ">")?.1,
            '<' if rest.starts_with("</") => {
                let (name, after) = until(2, ">")?;
                builder.close(name.trim(), line)?;
                after
            }
            '<' => tag(&rest[1..], line, &mut builder)?,
            '>' => return Err(ParseError::at(line, "a stray `>`")),
            '=' => {
                return Err(ParseError::at(
                    line,
                    "binary data (a token that begins with `=`) has no meaning in an automaton",
                ));
            }
            '"' | '\'' | '+' => {
                let (inside, after) = until(1, &rest[..1])?;
                builder.token(
                    if first == '+' { TokenKind::Option } else { TokenKind::Text },
                    &unescaped(inside),
                    line,
                )?;
                after
            }
            _ => {
                let (word, after) =
                    rest.split_at(rest.find(|c| is_blank(c) || c == '<' || c == '>').unwrap_or(rest.len()));
                let kind = match word.strip_prefix("0x") {
                    Some(digits) if u64::from_str_radix(digits, 16).is_ok() => TokenKind::Hex,
                    _ if word.bytes().all(|byte| byte.is_ascii_digit()) => TokenKind::Integer,
                    _ => TokenKind::Text,
                };
                builder.token(kind, &unescaped(word), line)?;
                after
            }
        };
        line += rest[..rest.len() - after.len()].matches('\n').count();
        rest = after;
    }
    builder.finish()
}

/// Reads an opening or empty tag from just after its `<`, and returns what follows it.
fn tag<'a>(text: &'a str, line: usize, builder: &mut Builder) -> Result<&'a str, ParseError> {
    let malformed = || ParseError::at(line, format!("the tag `<{}` is malformed", excerpt(text)));
    let ends_word = |c: char| is_blank(c) || c == '>' || c == '/';
    let (name, mut rest) = text.split_at(text.find(ends_word).ok_or_else(malformed)?);
    let mut element = Element { name: name.to_owned(), line, ..Element::default() };
    loop {
        rest = rest.trim_start_matches(is_blank);
        if let Some(after) = rest.strip_prefix('>') {
            return builder.open(element).map(|()| after);
        }
        if let Some(after) = rest.strip_prefix("/>") {
            return builder.open(element).and_then(|()| builder.close(name, line)).map(|()| after);
        }
        let (key, value) = rest.split_once('=').filter(|(key, _)| !key.contains(['<', '>'])).ok_or_else(malformed)?;
        let value = value.trim_start_matches(is_blank);
        let (value, after) = match value.chars().next() {
            Some(quote @ ('"' | '\'')) => value[1..].split_once(quote),
            _ => value.find(ends_word).map(|end| value.split_at(end)),
        }
        .ok_or_else(malformed)?;
        element.attributes.push((key.trim().to_owned(), unescaped(value)));
        rest = after;
    }
}
