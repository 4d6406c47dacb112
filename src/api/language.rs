//! The paper's three operations on languages: active set, post-language and truncation (Definitions 1 to 3).

pub use crate::base::language::{PostLanguage, Truncation, active_set, post_language, truncation};
