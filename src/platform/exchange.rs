//! What the program and its platform hand to each other.

/// What a file chooser asks for.
#[cfg_attr(target_family = "wasm", expect(dead_code))]
pub enum Chooser {
    /// Files to open, with these extensions.
    Files(Vec<String>),
    /// Where to save a file, whose usual name this is.
    Destination(&'static str),
    Folder,
}

/// Something that a browser hands to the page. A desktop has paths instead, and sends none.
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub enum Input {
    /// Files that were picked or dropped together, each with its name.
    Files(Vec<(String, Vec<u8>)>),
    /// A link to open, from its `#` on.
    Link(String),
    /// A sentence on something that the browser could not do.
    Failure(String),
}
