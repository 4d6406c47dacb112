//! What every command writes in the same way.

use std::io::{self, Write};

use serde_json::Value;

use crate::analysis::WideCount;
use crate::base::{Ending, Event, Plant};
use crate::plants::world::World;

/// Writes a message to standard error. Unlike `eprintln!`, this survives a closed pipe.
pub fn tell(kind: &str, message: &dyn std::fmt::Display) {
    _ = writeln!(Printable(io::stderr()), "{kind}: {message}");
}

/// A terminal's stream, on which a control character in a name is spelt out, since the terminal would obey it. The spelling
/// is JSON's, so that JSON keeps its meaning. Each write must hold whole characters.
pub struct Printable<W>(pub W);

impl<W: Write> Write for Printable<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let is_a_command = |c: char| c.is_control() && c != '\n' && c != '\t';
        for chunk in bytes.utf8_chunks() {
            let mut written = 0;
            for (at, command) in chunk.valid().char_indices().filter(|&(_, c)| is_a_command(c)) {
                write!(self.0, "{}\\u{:04x}", &chunk.valid()[written..at], u32::from(command))?;
                written = at + command.len_utf8();
            }
            self.0.write_all(&chunk.valid().as_bytes()[written..])?;
            self.0.write_all(chunk.invalid())?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

pub fn write_json(out: &mut dyn Write, value: &impl serde::Serialize) -> io::Result<()> {
    writeln!(out, "{}", serde_json::to_string(value)?)
}

/// A JSON object with the `first` values, which are JSON already, and then the `rest`. A [`Value`] can't hold a wide count.
pub fn object(first: &[(&str, String)], rest: &Value) -> String {
    let first = first.iter().map(|(key, value)| format!("\"{key}\":{value}"));
    let rest = rest.as_object().into_iter().flatten().map(|(key, value)| format!("\"{key}\":{value}"));
    format!("{{{}}}", Vec::from_iter(first.chain(rest)).join(","))
}

/// A count as JSON, with every digit.
pub fn count(count: Option<&WideCount>) -> String {
    count.map_or("null".to_owned(), ToString::to_string)
}

pub fn write_finding(out: &mut dyn Write, topic: &str, text: &str) -> io::Result<()> {
    writeln!(out, "{topic:<16}{text}")
}

pub fn ending_name(ending: Ending) -> &'static str {
    match ending {
        Ending::Illegal => "illegal",
        Ending::DeadEnd => "dead_end",
        Ending::Blocking => "blocking",
        Ending::Pending => "pending",
        Ending::Safe => "safe",
    }
}

pub fn names(world: &World, events: &[Event]) -> Vec<String> {
    world.alphabet().names(events)
}
