//! UMDES, DESUMA and DESops `.fsm`.

use std::io::{self, Write};

use super::error::{MAX_STATES, ParseError};
use super::import::Import;
use super::spelling::{spelled_with, with_only};
use crate::base::sorting::sort_by_key;
use crate::base::text::{counted, excerpt};
use crate::base::{Control, Visibility};
use crate::plants::automata::model::automaton::{StateFlags, Transition};
use crate::plants::automata::{Automaton, MAX_COMPONENTS, Role};

const EMPTY_STRING: &str = "EMPTY_TRACE";

/// Splits a line on tabs, since names may hold blanks. A line that was typed with no tab is split on blanks.
fn fields(line: &str) -> Vec<&str> {
    if line.trim().contains('\t') {
        line.split('\t').map(str::trim).filter(|field| !field.is_empty()).collect()
    } else {
        line.split_whitespace().collect()
    }
}

/// Reads the automata of a file, which may hold several, one after another.
pub fn read(text: &str, stem: &str, import: &mut Import) -> Result<Vec<Automaton>, ParseError> {
    let mut lines = (1..).zip(text.lines()).filter(|(_, line)| !line.trim().is_empty()).peekable();
    let mut automata = vec![automaton(&mut lines, stem, import)?];
    while let Some(&(line, next)) = lines.peek() {
        if next.trim().parse::<u64>().is_err() || automata.len() >= MAX_COMPONENTS {
            let states = counted(automata[automata.len() - 1].states.len(), "state");
            return Err(ParseError::at(
                line,
                format!("expected the end of the file, after {states}, found `{}`", excerpt(next.trim())),
            ));
        }
        automata.push(automaton(&mut lines, &format!("{stem} ({})", automata.len() + 1), import)?);
    }
    Ok(automata)
}

fn automaton<'a>(
    lines: &mut impl Iterator<Item = (usize, &'a str)>,
    stem: &str,
    import: &mut Import,
) -> Result<Automaton, ParseError> {
    let (first, count) = lines.next().ok_or_else(|| ParseError::new("the file is empty"))?;
    let expected = |line, what: &str, found: &str| {
        ParseError::at(line, format!("expected {what}, found `{}`", excerpt(found.trim())))
    };
    let count: u64 = count.trim().parse().map_err(|_| expected(first, "the number of states", count))?;
    if count > MAX_STATES {
        return Err(ParseError::too_many_states(first));
    }

    let mut automaton = Automaton::new(stem, Role::Plant);
    let mut moves = Vec::new();
    for read_so_far in 0..count {
        let ends_early = || {
            ParseError::at(
                first,
                format!("the file promises {}, and ends after {read_so_far}", counted(count, "state")),
            )
        };
        let (line, header) = lines.next().ok_or_else(ends_early)?;
        let what =
            "a state's name, 0 or 1, and its number of transitions (is the count of the state before it too small?)";
        let [name, marked @ ("0" | "1"), transitions] = fields(header)[..] else {
            return Err(expected(line, what, header));
        };
        let transitions: u64 = transitions.parse().map_err(|_| expected(line, what, header))?;
        if automaton.states.contains_key(name) {
            return Err(ParseError::at(line, format!("state `{}` is declared twice", excerpt(name))));
        }
        let source = automaton
            .add_state(name, StateFlags { initial: read_so_far == 0, marked: marked == "1", ..StateFlags::default() });
        for _ in 0..transitions {
            let promise = || format!("state `{}` promises {}", excerpt(name), counted(transitions, "transition"));
            let (line, text) =
                lines.next().ok_or_else(|| ParseError::at(line, format!("{}, and the file ends first", promise())))?;
            let [event, target, control @ ("c" | "uc"), ref rest @ ..] = fields(text)[..] else {
                return Err(expected(line, &format!("an event, a target, c or uc, and o or uo ({})", promise()), text));
            };
            if event == EMPTY_STRING {
                import.allow_silence(stem, |cause| ParseError::at(line, format!("{EMPTY_STRING}: {cause}")))?;
                moves.push((line, source, None, target));
                continue;
            }
            let event = read_event(&mut automaton, event, control, rest, import);
            if let Some(probability) = rest.get(1) {
                automaton.set_chance(source, event, probability).map_err(|cause| ParseError::at(line, cause))?;
            }
            moves.push((line, source, Some(event), target));
        }
    }
    for (line, source, event, target) in moves {
        let undeclared = || ParseError::at(line, format!("the target `{}` is not a declared state", excerpt(target)));
        let target = automaton.states.get_index_of(target).ok_or_else(undeclared)? as u32;
        match event {
            Some(event) => _ = automaton.transitions.insert(Transition { source, event, target }),
            None => automaton.silent.push((source, target)),
        }
    }
    Ok(automaton)
}

/// As in DESops, one `uc` or `uo` on any transition settles the event's flag.
fn read_event(automaton: &mut Automaton, name: &str, control: &str, rest: &[&str], import: &mut Import) -> u32 {
    if let Some(odd) = rest.first().filter(|flag| !["o", "uo"].contains(flag)) {
        import.warn(format!("`{}` stands where o or uo should, and is read as o", excerpt(odd)));
    }
    if rest.len() > 2 {
        import.warn("what follows the probability, in a sixth column, is dropped".to_owned());
    }
    let control = Control::of(control == "c");
    let visibility = Visibility::of(rest.first() != Some(&"uo"));
    let index = automaton.event_index(name);
    let flags = &mut automaton.events[index as usize];
    if *flags.control.get_or_insert(control) != control {
        flags.control = Some(Control::Uncontrollable);
        import.warn(format!("flags conflict: `{}` is both c and uc; it is taken as uncontrollable", excerpt(name)));
    }
    if *flags.visibility.get_or_insert(visibility) != visibility {
        flags.visibility = Some(Visibility::Unobservable);
        import.warn(format!("flags conflict: `{}` is both o and uo; it is taken as unobservable", excerpt(name)));
    }
    index
}

/// `name` as the format can hold it. DESops reads a name that begins with a bracket as Python, so that gets a prefix.
pub fn respelled(name: &str) -> String {
    let name = with_only(name, |c| !c.is_control());
    if name.starts_with('(') || name == EMPTY_STRING { format!("_{name}") } else { name }
}

/// Writes an automaton. The format has no alphabet, so events with no transition become loops on an unreachable state.
pub fn write(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let mut is_used = vec![automaton.states.is_empty(); automaton.events.len()];
    let mut outgoing = vec![Vec::new(); automaton.states.len()];
    for transition in &automaton.transitions {
        is_used[transition.event as usize] = true;
        outgoing[transition.source as usize].push((transition.event as usize, transition.target as usize));
    }
    let mut names = spelled_with(automaton.states.keys().map(String::as_str), respelled);
    let mut order: Vec<usize> = (0..names.len()).collect();
    sort_by_key(&mut order, |&state| !automaton.states[state].initial);
    if is_used.contains(&false) {
        let spare = (1..).map(|n| format!("unreachable{}", "_".repeat(n - 1))).find(|name| !names.contains(name));
        outgoing.push((0..is_used.len()).filter(|&event| !is_used[event]).map(|event| (event, names.len())).collect());
        order.push(names.len());
        names.extend(spare);
    }
    writeln!(out, "{}", order.len())?;
    for state in order {
        let is_marked = automaton.states.get_index(state).is_some_and(|(_, flags)| flags.marked);
        writeln!(out, "\n{}\t{}\t{}", names[state], u8::from(is_marked), outgoing[state].len())?;
        for &(event, target) in &outgoing[state] {
            let flags = automaton.events[event];
            let control = if flags.control == Some(Control::Controllable) { "c" } else { "uc" };
            let visibility = if flags.visibility == Some(Visibility::Unobservable) { "uo" } else { "o" };
            let chance = automaton
                .chances
                .get(&(state as u32, event as u32))
                .map(|chance| format!("\t{chance}"))
                .unwrap_or_default();
            writeln!(
                out,
                "{}\t{}\t{control}\t{visibility}{chance}",
                automaton.event_name(event as u32),
                names[target]
            )?;
        }
    }
    Ok(())
}
