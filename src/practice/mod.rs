//! Questions and games about any plant. The engine works out every key, so none is written in a file.

pub mod another;
pub mod enabled;
mod instance;
mod kind;
pub mod least_window;
mod mark;
pub mod neighbours;
pub mod shift;
pub mod stages;
pub mod to_an_error;

pub use instance::Instance;
pub use kind::ExerciseKind;
pub use mark::{Grade, Mark};
