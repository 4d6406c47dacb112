//! Graphviz DOT, of an automaton and of the lookahead tree.

use std::io::{self, Write};

use crate::automata::Automaton;
use crate::explain::outline::{Kind, Outline};
use crate::plant::Control;
use crate::supervisor::{Attitude, Cost};

/// Graphviz gives meaning to backslashes and to entities, even between quotes.
fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;").replace('\n', "\\n");
    format!("\"{}\"", text.replace(char::is_control, " "))
}

fn edge_style(controllable: bool) -> &'static str {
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

pub fn outline(outline: &Outline, out: &mut dyn Write) -> io::Result<()> {
    let legend = "cost, then the optimistic and conservative labels. Dashed edge: uncontrollable. \
                  Double: marked. Dotted: pending. Octagon: illegal.";
    writeln!(
        out,
        "digraph lookahead {{\n  rankdir=LR;\n  label={};",
        quoted(&format!("N = {}. Each node: {legend}", outline.window))
    )?;
    writeln!(out, "  node [fontname=\"DejaVu Sans\"];\n  edge [fontname=\"DejaVu Sans\"];")?;
    for (id, node) in outline.nodes.iter().enumerate() {
        let [optimistic, conservative] =
            Attitude::BOTH.map(|attitude| if attitude.accepts(node.cost) { '✓' } else { '✗' });
        let folded =
            if node.hidden_children > 0 { format!("\n+{} folded", node.hidden_children) } else { String::new() };
        let shape = match node.kind {
            Kind::Illegal => "shape=octagon",
            Kind::Pending => "shape=box, style=dotted",
            Kind::Marked => "shape=box, peripheries=2",
            Kind::Plain => "shape=box",
        };
        let colour = match node.cost {
            Cost::Zero => "darkgreen",
            Cost::Undecided => "darkorange3",
            Cost::Infinite => "red3",
        };
        let label = quoted(&format!("{}  {optimistic}|{conservative}{folded}", node.cost));
        writeln!(out, "  n{id} [label={label}, {shape}, color={colour}];")?;
        if let Some(parent) = node.parent {
            let skipped = if node.skipped > 0 { format!("… {} more … ", node.skipped) } else { String::new() };
            let label = quoted(&format!("{skipped}{}", node.label.full()));
            writeln!(out, "  n{parent} -> n{id} [label={label}, style={}];", edge_style(node.by_controllable))?;
        }
    }
    writeln!(out, "}}")
}
