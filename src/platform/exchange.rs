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
    /// A sentence on something that the browser has done.
    News(String),
    /// A sentence on something that the browser could not do.
    Failure(String),
}

/// Whether a file that was given to the platform has reached the user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(target_family = "wasm"), expect(dead_code))]
pub enum Delivery {
    Sure,
    /// The page is in a frame, whose sandbox may forbid downloads without a word.
    Unknown,
}
