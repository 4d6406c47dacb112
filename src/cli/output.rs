//! What every command writes in the same way.

use std::io::{self, Write};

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
