//! XML into a tree of tags. A DOCTYPE is skipped, so no entity of a file's own is ever loaded or expanded.

use quick_xml::XmlVersion;
use quick_xml::events::{BytesStart, Event};

use super::error::ParseError;
use super::markup::{Builder, Element, TokenKind};

pub fn parse(text: &str) -> Result<Element, ParseError> {
    let mut reader = quick_xml::Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut builder = Builder::default();
    let (mut line, mut counted) = (1, 0);
    loop {
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let malformed = |error: &dyn std::fmt::Display| ParseError::at(line, format!("malformed XML: {error}"));
        match reader.read_event().map_err(|error| malformed(&error))? {
            Event::Start(tag) => builder.open(element(&tag, line).map_err(|error| malformed(&error))?)?,
            Event::End(tag) => builder.close(&String::from_utf8_lossy(tag.local_name().as_ref()), line)?,
            Event::Text(text) if text.trim_ascii().is_empty() && (text.contains(&b'\n') || !builder.is_inside()) => {}
            Event::Text(text) => builder.token(TokenKind::Text, &String::from_utf8_lossy(&text), line)?,
            Event::CData(text) => builder.token(TokenKind::Text, &String::from_utf8_lossy(&text), line)?,
            Event::GeneralRef(name) => {
                let reference = format!("&{};", String::from_utf8_lossy(&name));
                let refusal = |_| {
                    ParseError::at(
                        line,
                        format!("the entity `{reference}` is not one of XML's own, and is never loaded"),
                    )
                };
                builder.token(TokenKind::Text, &quick_xml::escape::unescape(&reference).map_err(refusal)?, line)?;
            }
            Event::Eof => return builder.finish(),
            Event::Empty(_) | Event::Comment(_) | Event::Decl(_) | Event::PI(_) | Event::DocType(_) => {}
        }
    }
}

fn element(tag: &BytesStart, line: usize) -> Result<Element, quick_xml::Error> {
    let mut attributes = Vec::new();
    for attribute in tag.attributes() {
        let attribute = attribute?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0)?.into_owned();
        attributes.push((String::from_utf8_lossy(attribute.key.as_ref()).into_owned(), value));
    }
    Ok(Element {
        name: String::from_utf8_lossy(tag.local_name().as_ref()).into_owned(),
        line,
        attributes,
        items: Vec::new(),
    })
}
