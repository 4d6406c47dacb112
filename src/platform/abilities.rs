//! What differs between the platforms, as questions that the rest of the program can ask.

/// What a platform can do.
pub struct Abilities {
    /// Whether files have paths, so that they can be read, written and watched. Without a disk they are handed over and
    /// downloaded.
    pub has_a_disk: bool,
    pub has_a_command_line: bool,
    /// Whether the user can reload the program, as F5 does in a browser. The run must then be kept at all times.
    pub can_be_reloaded: bool,
    /// Whether the clipboard can refuse a text. The platform then copies it, and reports how that went.
    pub can_refuse_to_copy: bool,
    /// Whether memory is too scarce for a larger budget than the default.
    pub has_little_memory: bool,
    /// The most bits that a state may have in a decision diagram. Its operations call themselves once or twice for each.
    pub deepest_recursion: u32,
    /// The most items that a loop may sort or fill between two pause points.
    pub items_between_pauses: usize,
}
