//! Plain automata as CIF.

use std::io::{self, Write};

use indexmap::IndexMap;

use crate::base::Control;
use crate::formats::spelling::spelled_with;
use crate::plants::automata::{Automaton, Role};

/// CIF's keywords and the names of its standard functions, none of which is a name unless `$` stands before it.
const RESERVED: &str = "abs acos acosh alg alphabet and any asin asinh atan atanh attr automaton bernoulli beta binomial bool break \
    cbrt ceil const constant cont continue controllable cos cosh def del der dict disables disc dist div do edge elif else empty end \
    enum equation erlang event exp exponential false file final floor fmt for func gamma geometric goto group id if import in initial \
    input int invariant list ln location log lognormal marked max min mod monitor namespace needs normal not now or plant poisson pop \
    post pow pre print printfile random real requirement return round sample scale self set sign sin sinh size sqrt string sub \
    supervisor svgcopy svgfile svgin svgmove svgout switch tan tanh tau text time to triangle true tuple type uncontrollable uniform \
    urgent value void weibull when while";

/// A name as CIF can hold it: ASCII letters, digits and `_`, and no digit first.
pub fn respelled(name: &str) -> String {
    let plain = String::from_iter(name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }));
    if plain.starts_with(|c: char| c.is_ascii_digit()) { format!("_{plain}") } else { plain }
}

pub(super) fn escaped(name: &str) -> String {
    if RESERVED.split(' ').any(|word| word == name) { format!("${name}") } else { name.to_owned() }
}

/// Writes `automata` as one specification. Their events must be spelled for CIF already.
pub fn write(automata: &[Automaton], out: &mut dyn Write) -> io::Result<()> {
    let events = IndexMap::<_, _>::from_iter(automata.iter().flat_map(|automaton| &automaton.events));
    for (name, flags) in &events {
        let kind = if flags.control == Some(Control::Controllable) { "controllable" } else { "uncontrollable" };
        writeln!(out, "{kind} {};", escaped(name))?;
    }
    let mut taken = hashbrown::HashSet::<String>::from_iter(events.keys().map(|&name| name.clone()));
    for automaton in automata {
        let mut name = respelled(&automaton.name);
        while name.is_empty() || !taken.insert(name.clone()) {
            name.push('_');
        }
        let kind = if automaton.role == Role::Spec { "requirement" } else { "plant" };
        writeln!(out, "\n{kind} automaton {}:", escaped(&name))?;
        write_body(automaton, out)?;
        writeln!(out, "end")?;
    }
    Ok(())
}

fn write_body(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    let states = spelled_with(automaton.states.keys().map(String::as_str), respelled);
    // A location hides an event of the same name, which is then named from the top.
    let hidden = hashbrown::HashSet::<&String>::from_iter(&states);
    let reference = |name: &String| format!("{}{}", if hidden.contains(name) { "." } else { "" }, escaped(name));
    let events = Vec::from_iter(automaton.events.keys().map(reference));
    writeln!(out, "  alphabet {};", events.join(", "))?;
    if states.is_empty() {
        return writeln!(out, "  location;");
    }
    let states = Vec::from_iter(states.iter().map(|state| escaped(state)));
    let mut edges = vec![Vec::new(); states.len()];
    automaton.transitions.iter().for_each(|transition| edges[transition.source as usize].push(transition));
    for ((state, flags), edges) in states.iter().zip(automaton.states.values()).zip(edges) {
        let is_bare = !flags.initial && !flags.marked && edges.is_empty();
        writeln!(out, "  location {state}{}", if is_bare { ";" } else { ":" })?;
        for (_, word) in [(flags.initial, "initial"), (flags.marked, "marked")].into_iter().filter(|&(has, _)| has) {
            writeln!(out, "    {word};")?;
        }
        for edge in edges {
            writeln!(out, "    edge {} goto {};", events[edge.event as usize], states[edge.target as usize])?;
        }
    }
    Ok(())
}
