//! Links: a problem, its settings and its position, in the fragment of a URL. `docs/files.md` has the format.

mod options;
mod packing;
mod sharing;
mod syntax;

#[cfg(test)]
mod tests;

pub use sharing::{to_keep, to_share};
pub use syntax::{Link, is_one};
