//! A line of news at the foot of the window.

const SECONDS: f64 = 5.0;

pub struct Notice {
    pub text: String,
    /// When the notice goes. It is `None` for a failure, which stays until it is dismissed.
    pub expires: Option<f64>,
}

impl Notice {
    pub fn news(text: String, now: f64) -> Self {
        Self { text, expires: Some(now + SECONDS) }
    }

    pub fn failure(text: String) -> Self {
        Self { text, expires: None }
    }
}
