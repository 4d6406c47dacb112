//! libFAUDES `.gen`: the token flavour, the XML flavour and the old wrappers.

use std::io::{self, Write};

use hashbrown::HashMap;

use super::error::{MAX_STATES, ParseError};
use super::faudes_tokens;
use super::import::Import;
use super::markup::{Element, Item, Token, TokenKind};
use super::spelling::{spelled_with, with_only};
use crate::base::text::excerpt;
use crate::base::{Control, Visibility};
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::{Automaton, Role};

pub fn read(text: &str, stem: &str, import: &mut Import) -> Result<Automaton, ParseError> {
    let root = faudes_tokens::parse(text, import)?;
    let is_wrapped = root.name != "Generator";
    let generator = if is_wrapped && root.name.ends_with("Generator") { root.child("Generator") } else { Some(&root) };
    let generator = generator.filter(|element| element.name == "Generator");
    let generator =
        generator.ok_or_else(|| root.error("is not a libFAUDES generator, which begins with <Generator>"))?;
    let name = generator.attribute("name").or_else(|| Some(&generator.items.first()?.token()?.text));
    let name = name.filter(|&name| !name.is_empty() && name != "Generator").unwrap_or(stem);

    let has_its_name_first = generator.items.first().is_some_and(|item| item.token().is_some());
    if let Some(stray) = generator.tokens().nth(usize::from(has_its_name_first)) {
        return Err(ParseError::at(
            stray.line,
            format!("`{}` stands between sections, where it means nothing", excerpt(&stray.text)),
        ));
    }

    let mut reader = Reader {
        automaton: Automaton::new(name, Role::Plant),
        by_index: HashMap::new(),
        by_name: HashMap::new(),
        highest_index: 0,
        import,
    };
    if generator.child("TransitionRelation").is_some() {
        reader.xml_flavour(generator)?;
    } else {
        reader.token_flavour(generator)?;
    }
    if is_wrapped {
        root.children()
            .filter(|section| section.name != "Generator")
            .try_for_each(|section| reader.wrapper_section(section))?;
    }

    // libFAUDES leaves default flags out. So only a plain generator with none at all leaves them to other files.
    let mut automaton = reader.automaton;
    let is_a_system = is_wrapped || generator.attribute("ftype").is_some_and(|kind| kind.ends_with("System"));
    if is_a_system || automaton.events.values().any(|flags| *flags != EventFlags::default()) {
        for flags in automaton.events.values_mut() {
            flags.control.get_or_insert(Control::Uncontrollable);
            flags.visibility.get_or_insert(Visibility::Observable);
        }
    }
    Ok(automaton)
}

/// How a file refers to a state.
#[derive(Clone, Copy)]
enum Reference<'a> {
    Index(u64),
    Name(&'a str),
}

impl<'a> Reference<'a> {
    fn of(token: &'a Token) -> Self {
        let index = token.text.parse().ok().filter(|_| token.kind == TokenKind::Integer);
        index.map_or(Self::Name(&token.text), Self::Index)
    }
}

struct Reader<'a> {
    automaton: Automaton,
    by_index: HashMap<u64, u32>,
    by_name: HashMap<String, u32>,
    highest_index: u64,
    import: &'a mut Import,
}

fn is_word(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Text | TokenKind::Integer)
}

fn consecutive(element: &Element) -> Result<std::ops::RangeInclusive<u64>, ParseError> {
    let attributes = element.attribute("from").into_iter().chain(element.attribute("to"));
    let ends: Vec<_> = attributes.chain(element.tokens().map(|token| &*token.text)).map(str::parse::<u64>).collect();
    match ends[..] {
        [Ok(from), Ok(to)] if to.saturating_sub(from) < MAX_STATES => Ok(from..=to),
        [Ok(_), Ok(_)] => Err(ParseError::too_many_states(element.line)),
        _ => Err(element.error("needs a first and a last index")),
    }
}

impl Reader<'_> {
    fn dropped(&mut self, item: &Item) {
        match item {
            Item::Element(element) => self.dropped_section(element),
            Item::Token(_) => self.import.warn("flags on states or transitions are dropped".to_owned()),
        }
    }

    fn dropped_section(&mut self, element: &Element) {
        let meaning = match element.name.as_str() {
            "Timing" | "Invariant" | "Clocks" => "timing",
            "Colors" => "coloured marking",
            _ => "extra data",
        };
        self.import.warn_of_dropping(&format!("{meaning} (<{}>)", excerpt(&element.name)));
    }

    fn declare_state(&mut self, index: Option<u64>, name: Option<&str>, line: usize) -> Result<u32, ParseError> {
        if self.automaton.states.len() as u64 >= MAX_STATES {
            return Err(ParseError::too_many_states(line));
        }
        let shown = name.map_or_else(|| index.unwrap_or_default().to_string(), str::to_owned);
        let state = self.import.add_state(&mut self.automaton, &shown, StateFlags::default());
        self.highest_index = self.highest_index.max(index.unwrap_or(0)).min(u64::MAX - 1);
        let repeats = index.is_some_and(|index| self.by_index.insert(index, state).is_some())
            || name.is_some_and(|name| self.by_name.insert(name.to_owned(), state).is_some());
        if repeats {
            Err(ParseError::at(line, format!("state `{}` is declared twice, by name or by index", excerpt(&shown))))
        } else {
            Ok(state)
        }
    }

    fn state(&mut self, reference: Reference, may_be_new: bool, line: usize) -> Result<u32, ParseError> {
        let (found, index, name) = match reference {
            Reference::Index(index) => (self.by_index.get(&index), Some(index), None),
            Reference::Name(name) => (self.by_name.get(name), None, Some(name)),
        };
        match found {
            Some(&index) => Ok(index),
            // libFAUDES numbers a named state as it meets it, and later sections may use that number.
            None if may_be_new => self.declare_state(index.or(Some(self.highest_index + 1)), name, line),
            None => {
                let shown = name.map_or_else(|| index.unwrap_or_default().to_string(), excerpt);
                Err(ParseError::at(line, format!("state `{shown}` is not declared")))
            }
        }
    }

    fn event(&mut self, name: &str, may_be_new: bool, line: usize) -> Result<u32, ParseError> {
        if may_be_new || self.automaton.events.contains_key(name) {
            Ok(self.automaton.event_index(name))
        } else {
            Err(ParseError::at(line, format!("event `{}` is not in the alphabet", excerpt(name))))
        }
    }

    fn token_flavour(&mut self, generator: &Element) -> Result<(), ParseError> {
        let mut has_transitions = false;
        for section in generator.children() {
            match section.name.as_str() {
                "Alphabet" | "A" => self.alphabet(section)?,
                "States" | "S" => self.states(section)?,
                "TransRel" | "T" => {
                    self.transitions(section)?;
                    has_transitions = true;
                }
                "InitStates" | "I" => self.flag_states(section, |flags| flags.initial = true)?,
                "MarkedStates" | "M" => self.flag_states(section, |flags| flags.marked = true)?,
                _ => self.dropped_section(section),
            }
        }
        if has_transitions { Ok(()) } else { Err(generator.error("has no <TransRel>, <T> or <TransitionRelation>")) }
    }

    /// Reads the alphabet, in either flavour.
    fn alphabet(&mut self, section: &Element) -> Result<(), ParseError> {
        let mut latest = None;
        for item in &section.items {
            match item {
                Item::Token(name) if is_word(name) => latest = Some(self.automaton.event_index(&name.text)),
                Item::Token(option) => {
                    let event = latest.ok_or_else(|| ParseError::at(option.line, "a flag comes before any event"))?;
                    self.event_option(event as usize, option);
                }
                Item::Element(event) if event.name == "Event" => {
                    let index = self.automaton.event_index(event.required("name")?) as usize;
                    for flag in event.children() {
                        let is_set = || flag.flag("value", true);
                        match flag.name.as_str() {
                            "Controllable" => self.automaton.events[index].control = Some(Control::of(is_set()?)),
                            "Observable" => self.automaton.events[index].visibility = Some(Visibility::of(is_set()?)),
                            _ => self.dropped_section(flag),
                        }
                    }
                }
                Item::Element(_) => self.dropped(item),
            }
        }
        Ok(())
    }

    fn event_option(&mut self, event: usize, option: &Token) {
        let flags = &mut self.automaton.events[event];
        if option.kind == TokenKind::Hex {
            let bits = u64::from_str_radix(&option.text[2..], 16).unwrap_or_default();
            *flags = EventFlags {
                control: Some(Control::of(bits & 1 != 0)),
                visibility: Some(Visibility::of(bits & 2 != 0)),
            };
            return;
        }
        for letter in option.text.chars() {
            match letter {
                'C' | 'c' => flags.control = Some(Control::of(letter == 'C')),
                'O' | 'o' => flags.visibility = Some(Visibility::of(letter == 'O')),
                'f' | 'p' => {}
                _ => self.import.warn(format!("in the flag +{}+ only C, c, O and o are heeded", excerpt(&option.text))),
            }
        }
    }

    fn states(&mut self, section: &Element) -> Result<(), ParseError> {
        let mut names_have_indices = None;
        for item in &section.items {
            match item {
                Item::Token(token) if is_word(token) => {
                    let (index, name) = match Reference::of(token) {
                        Reference::Index(index) => (index, None),
                        Reference::Name(text) => {
                            let indexed =
                                text.rsplit_once('#').and_then(|(name, index)| Some((index.parse().ok()?, Some(name))));
                            if *names_have_indices.get_or_insert(indexed.is_some()) != indexed.is_some() {
                                return Err(ParseError::at(
                                    token.line,
                                    "state names with and without `#index` are mixed",
                                ));
                            }
                            indexed.unwrap_or((self.automaton.states.len() as u64 + 1, Some(text)))
                        }
                    };
                    self.declare_state(Some(index), name, token.line)?;
                }
                Item::Element(range) if range.name == "Consecutive" => {
                    consecutive(range)?
                        .try_for_each(|index| self.declare_state(Some(index), None, range.line).map(drop))?;
                }
                Item::Element(state) if state.name == "State" => self.xml_state(state)?,
                _ => self.dropped(item),
            }
        }
        Ok(())
    }

    fn xml_state(&mut self, state: &Element) -> Result<(), ParseError> {
        let name = state.attribute("name").filter(|name| !name.is_empty());
        let index = match state.attribute("id") {
            None if name.is_some() => self.automaton.states.len() as u64 + 1,
            _ => state.required("id")?.parse().map_err(|_| state.error("has an `id` that is not a number"))?,
        };
        let index = self.declare_state(Some(index), name, state.line)? as usize;
        for flag in state.children() {
            match flag.name.as_str() {
                "Initial" => self.automaton.states[index].initial = flag.flag("value", true)?,
                "Marked" => self.automaton.states[index].marked = flag.flag("value", true)?,
                _ => self.dropped_section(flag),
            }
        }
        Ok(())
    }

    /// Reads the transitions, in either flavour. An alphabet or a list of states that is absent or empty is taken from
    /// them.
    fn transitions(&mut self, section: &Element) -> Result<(), ParseError> {
        let new_states = self.automaton.states.is_empty();
        let new_events = self.automaton.events.is_empty();
        let mut triple: Vec<&Token> = Vec::new();
        for item in &section.items {
            let (source, event, target, line) = match (item, &triple[..]) {
                (Item::Token(target), &[source, event]) if is_word(target) => {
                    triple.clear();
                    (Reference::of(source), &*event.text, Reference::of(target), target.line)
                }
                (Item::Token(token), _) if is_word(token) => {
                    triple.push(token);
                    continue;
                }
                (Item::Element(tag), _) if tag.name == "Transition" => {
                    tag.children().for_each(|extra| self.dropped_section(extra));
                    let end = |key| {
                        tag.required(key).map(|text| text.parse().map_or(Reference::Name(text), Reference::Index))
                    };
                    (end("x1")?, tag.required("event")?, end("x2")?, tag.line)
                }
                _ => {
                    self.dropped(item);
                    continue;
                }
            };
            let declared = self.automaton.states.len();
            let source = self.state(source, true, line)?;
            let target = self.state(target, true, line)?;
            if let Some((name, _)) = self.automaton.states.get_index(declared).filter(|_| !new_states) {
                self.import.warn(format!(
                    "state `{}` on line {line} is not declared; it is added, as libFAUDES does",
                    excerpt(name)
                ));
            }
            let event = self.event(event, new_events, line)?;
            self.automaton.transitions.insert(Transition { source, event, target });
        }
        triple.first().map_or(Ok(()), |token| {
            Err(ParseError::at(token.line, "the last transition lacks its event or its target"))
        })
    }

    fn flag_states(&mut self, section: &Element, set: impl Fn(&mut StateFlags)) -> Result<(), ParseError> {
        let flag = |reader: &mut Self, reference, line| {
            reader.state(reference, false, line).map(|index| set(&mut reader.automaton.states[index as usize]))
        };
        for item in &section.items {
            match item {
                Item::Token(token) if is_word(token) => flag(self, Reference::of(token), token.line)?,
                Item::Element(range) if range.name == "Consecutive" => {
                    consecutive(range)?.try_for_each(|index| flag(self, Reference::Index(index), range.line))?;
                }
                _ => self.dropped(item),
            }
        }
        Ok(())
    }

    fn xml_flavour(&mut self, generator: &Element) -> Result<(), ParseError> {
        for section in generator.children() {
            match section.name.as_str() {
                "Alphabet" => self.alphabet(section)?,
                "StateSet" => self.states(section)?,
                "TransitionRelation" => self.transitions(section)?,
                _ => self.dropped_section(section),
            }
        }
        Ok(())
    }

    fn wrapper_section(&mut self, section: &Element) -> Result<(), ParseError> {
        let set: fn(&mut EventFlags, bool) = match section.name.as_str() {
            "Controllable" => |flags, listed| flags.control = Some(Control::of(listed)),
            "Observable" => |flags, listed| flags.visibility = Some(Visibility::of(listed)),
            "EventAttributes" if section.tokens().next().is_none() => {
                return section.children().try_for_each(|inner| self.wrapper_section(inner));
            }
            _ => {
                self.dropped_section(section);
                return Ok(());
            }
        };
        self.automaton.events.values_mut().for_each(|flags| set(flags, false));
        for token in section.tokens() {
            let event = self.event(&token.text, false, token.line)?;
            set(&mut self.automaton.events[event as usize], true);
        }
        Ok(())
    }
}

/// Whether libFAUDES accepts `c` in a name.
fn allows(c: char) -> bool {
    c.is_ascii_graphic() && c != '"' && c != '#'
}

/// Writes a generator. The events' names must already be ones that [`respelled`] leaves alone.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let quoted = |name: &str| format!("\"{}\"", quick_xml::escape::partial_escape(name));
    let name: String = automaton.name.chars().map(|c| if allows(c) || c == ' ' { c } else { '_' }).collect();
    writeln!(out, "<Generator name={} ftype=\"System\">\n<Alphabet>", quoted(&name))?;
    let events: Vec<String> = automaton.events.keys().map(|name| quoted(name)).collect();
    for (name, flags) in events.iter().zip(automaton.events.values()) {
        let option =
            match (flags.control == Some(Control::Controllable), flags.visibility == Some(Visibility::Unobservable)) {
                (true, true) => " +Co+",
                (true, false) => " +C+",
                (false, true) => " +o+",
                (false, false) => "",
            };
        writeln!(out, "{name}{option}")?;
    }
    writeln!(out, "</Alphabet>\n<States>")?;
    for name in spelled_with(automaton.states.keys().map(String::as_str), respelled) {
        writeln!(out, "{}", quoted(&name))?;
    }
    writeln!(out, "</States>\n<TransRel>")?;
    for transition in &automaton.transitions {
        writeln!(out, "{} {} {}", transition.source + 1, events[transition.event as usize], transition.target + 1)?;
    }
    writeln!(out, "</TransRel>")?;
    let mut list = |tag: &str, has: fn(&StateFlags) -> bool| {
        writeln!(out, "<{tag}>")?;
        (1..)
            .zip(automaton.states.values())
            .filter(|(_, flags)| has(flags))
            .try_for_each(|(index, _)| writeln!(out, "{index}"))?;
        writeln!(out, "</{tag}>")
    };
    list("InitStates", |flags| flags.initial)?;
    list("MarkedStates", |flags| flags.marked)?;
    writeln!(out, "</Generator>")
}

pub fn respelled(name: &str) -> String {
    with_only(name, allows)
}
