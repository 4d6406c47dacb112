//! A line of news at the foot of the window.

const SECONDS: f64 = 5.0;

pub struct Notice {
    pub text: String,
    /// When the notice goes. It is `None` for a warning or a failure, which stays until it is dismissed.
    pub expires: Option<f64>,
    pub is_a_failure: bool,
}

impl Notice {
    pub fn news(text: String, now: f64) -> Self {
        Self { text, expires: Some(now + SECONDS), is_a_failure: false }
    }

    pub fn warning(text: String) -> Self {
        Self { text, expires: None, is_a_failure: false }
    }

    pub fn failure(text: String) -> Self {
        Self { text, expires: None, is_a_failure: true }
    }
}
