//! TCT's text format, `.ads`. States are numbers from 0, which is initial, and odd events are the controllable ones.

use std::io::{self, Write};

use super::error::{MAX_STATES, ParseError};
use super::import::Import;
use super::spelling::with_only;
use crate::base::Control;
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::{EventFlags, StateFlags, Transition};
use crate::plants::automata::{Automaton, Role};

const LARGEST_EVENT: u32 = 999;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Name,
    Size,
    Marked,
    Vocal,
    Transitions,
}

const HEADINGS: [(&str, Section); 4] = [
    ("state size", Section::Size),
    ("marker states", Section::Marked),
    ("vocal states", Section::Vocal),
    ("transitions", Section::Transitions),
];

pub fn read(text: &str, stem: &str, import: &mut Import) -> Result<Automaton, ParseError> {
    if text.trim().is_empty() {
        return Err(ParseError::new("the file is empty"));
    }
    let text = &text.replace('\u{a0}', " ");
    let mut automaton = Automaton::new(stem, Role::Plant);
    let mut section = Section::Name;
    let uncommented = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim());
    for (line, text) in (1..).zip(uncommented).filter(|(_, text)| !text.is_empty()) {
        let heading = HEADINGS.iter().find(|(heading, _)| text.to_lowercase().starts_with(heading));
        if let Some(&(_, next)) = heading.filter(|&&(_, next)| section != Section::Name || next == Section::Size) {
            section = next;
        } else {
            read_line(&mut automaton, section, text, import).map_err(|cause| ParseError::at(line, cause))?;
        }
    }
    if section != Section::Transitions {
        let heading = if section == Section::Name { "State size" } else { "Transitions:" };
        return Err(ParseError::at(
            text.lines().count(),
            format!("the file ends with no line that begins `{heading}`"),
        ));
    }
    Ok(automaton)
}

fn read_line(automaton: &mut Automaton, section: Section, text: &str, import: &mut Import) -> Result<(), String> {
    let words = || text.split(|c: char| c.is_whitespace() || c == ',').filter(|word| !word.is_empty());
    let number = |word: &str| word.parse::<u32>().map_err(|_| format!("expected a number, found `{}`", excerpt(word)));
    let size = automaton.states.len() as u32;
    let state = |word| {
        number(word).and_then(|state| {
            if state < size { Ok(state) } else { Err(format!("there is no state {state}: the size is {size}")) }
        })
    };
    match section {
        Section::Name => text.clone_into(&mut automaton.name),
        Section::Size if size > 0 => return Err(format!("expected `Marker states:`, found `{}`", excerpt(text))),
        Section::Size => match number(text)? {
            size if u64::from(size) > MAX_STATES => {
                return Err("an automaton may have at most 1,000,000 states".to_owned());
            }
            size => (0..size).for_each(|state| {
                _ = automaton.add_state(&state.to_string(), StateFlags { initial: state == 0, ..StateFlags::default() })
            }),
        },
        Section::Marked if text == "*" => automaton.states.values_mut().for_each(|state| state.marked = true),
        Section::Marked => {
            words().try_for_each(|word| state(word).map(|state| automaton.states[state as usize].marked = true))?
        }
        Section::Vocal => import.warn("vocal outputs are dropped".to_owned()),
        Section::Transitions => {
            for triple in Vec::from_iter(words()).chunks(3) {
                let &[source, event, target] = triple else {
                    return Err(format!("expected a source, an event and a target, found `{}`", excerpt(text)));
                };
                let source = state(source)?;
                let number = number(event)?;
                let target = state(target)?;
                let flags = EventFlags { control: Some(Control::of(number % 2 == 1)), visibility: None };
                let event = automaton.events.insert_full(number.to_string(), flags).0 as u32;
                automaton.transitions.insert(Transition { source, event, target });
            }
        }
    }
    Ok(())
}

/// A number for each event of `automaton`, in order. One that already has a fitting number keeps it.
pub fn event_numbers(automaton: &Automaton) -> Result<Vec<String>, String> {
    let parity = |flags: &EventFlags| u32::from(flags.control == Some(Control::Controllable));
    let mut free = [0, 1].map(|first| {
        (first..=LARGEST_EVENT).step_by(2).map(|n| n.to_string()).filter(|n| !automaton.events.contains_key(n))
    });
    let number = |(name, flags): (&String, &EventFlags)| match name.parse::<u32>() {
        Ok(own) if own.to_string() == *name && own % 2 == parity(flags) => Some(name.clone()),
        _ => free[parity(flags) as usize].next(),
    };
    let numbers: Option<Vec<String>> = automaton.events.iter().map(number).collect();
    numbers.ok_or_else(|| "TCT has numbers for only 500 controllable events and 500 others".to_owned())
}

/// Writes an automaton whose events are already numbers. The format has no alphabet, so events with no transition
/// become loops on an unreachable state.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let initial = automaton.states.values().position(|state| state.initial).unwrap_or(0) as u32;
    let number = |state: u32| {
        if state == initial {
            0
        } else if state == 0 {
            initial
        } else {
            state
        }
    };
    let mut is_used = vec![automaton.states.is_empty(); automaton.events.len()];
    automaton.transitions.iter().for_each(|transition| is_used[transition.event as usize] = true);
    let spare = automaton.states.len();
    let name = with_only(&automaton.name, |c| c.is_ascii_alphanumeric());
    writeln!(out, "# CTCT ADS auto-generated\n\n{name}\n\nState size (State set will be (0,1....,size-1)):")?;
    writeln!(out, "{}\n\nMarker states:", spare + usize::from(is_used.contains(&false)))?;
    for (state, _) in (0..).zip(automaton.states.values()).filter(|(_, flags)| flags.marked) {
        writeln!(out, "{}", number(state))?;
    }
    writeln!(out, "\nVocal states:\n\nTransitions:")?;
    for &Transition { source, event, target } in &automaton.transitions {
        writeln!(out, "{} {} {}", number(source), automaton.event_name(event), number(target))?;
    }
    automaton
        .events
        .keys()
        .zip(is_used)
        .filter(|(_, is_used)| !is_used)
        .try_for_each(|(event, _)| writeln!(out, "{spare} {event} {spare}"))
}
