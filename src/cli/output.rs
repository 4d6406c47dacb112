//! What every command writes in the same way.

use std::io::{self, Write};

use crate::base::{Ending, Event, Plant};
use crate::plants::world::World;
use crate::scenario::request;

/// Writes a message to standard error. Unlike `eprintln!`, this survives a closed pipe.
pub fn tell(kind: &str, message: &dyn std::fmt::Display) {
    _ = writeln!(io::stderr(), "{kind}: {}", request::with_flag_names(&message.to_string()));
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
