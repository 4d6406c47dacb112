//! From a request to a problem: its files are read and merged into one document, which is changed and then resolved.

mod changes;
mod loader;
mod open;
mod supervisor_files;
