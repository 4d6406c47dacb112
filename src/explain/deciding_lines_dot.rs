//! The lookahead tree as Graphviz DOT.

use std::io::{self, Write};

use super::deciding_lines::{DecidingLines, Kind};
use crate::base::{Attitude, Cost};
use crate::formats::dot::{edge_style, quoted};

pub fn write(lines: &DecidingLines, out: &mut dyn Write) -> io::Result<()> {
    let legend = "cost, then the optimistic and conservative labels. Dashed edge: uncontrollable. \
                  Double: marked. Dotted: pending. Octagon: illegal.";
    writeln!(
        out,
        "digraph lookahead {{\n  rankdir=LR;\n  label={};",
        quoted(&format!("N = {}. Each node: {legend}", lines.window))
    )?;
    writeln!(out, "  node [fontname=\"DejaVu Sans\"];\n  edge [fontname=\"DejaVu Sans\"];")?;
    for (id, node) in lines.nodes.iter().enumerate() {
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
