//! The formats in which a figure or a plot can be written.

use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageFormat {
    Svg,
    Png,
    Tex,
}

impl ImageFormat {
    /// The format that the ending of `path` chooses.
    pub fn of(path: &Path) -> Result<Self, String> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("svg") => Ok(Self::Svg),
            Some("png") => Ok(Self::Png),
            Some("tex") => Ok(Self::Tex),
            _ => Err(format!("{}: the name must end in .svg, .png or .tex", path.display())),
        }
    }
}
