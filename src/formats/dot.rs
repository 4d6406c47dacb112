//! An automaton as Graphviz DOT.

use std::io::{self, Write};

use crate::base::Control;
use crate::plants::automata::Automaton;

/// `text` as a DOT string. Graphviz gives meaning to backslashes and to entities even between quotes, so both are
/// escaped.
pub fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{}\"", text.replace(char::is_control, " "))
}

pub fn edge_style(controllable: bool) -> &'static str {
    if controllable { "solid" } else { "dashed" }
}

pub fn automaton(automaton: &Automaton, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "digraph {} {{\n  rankdir=LR;", quoted(&automaton.name))?;
    for (id, (name, flags)) in automaton.states.iter().enumerate() {
        writeln!(out, "  s{id} [label={}, peripheries={}];", quoted(name), 1 + u8::from(flags.marked))?;
        if flags.initial {
            writeln!(out, "  start [shape=point];\n  start -> s{id};")?;
        }
    }
    for transition in &automaton.transitions {
        let style = edge_style(automaton.events[transition.event as usize].control == Some(Control::Controllable));
        let label = quoted(automaton.event_name(transition.event));
        writeln!(out, "  s{} -> s{} [label={label}, style={style}];", transition.source, transition.target)?;
    }
    writeln!(out, "}}")
}
