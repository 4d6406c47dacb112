//! Whether the run is going on, and who makes its moves.

#[derive(Default)]
pub struct Playback {
    pub is_playing: bool,
    pub dispatch: Dispatch,
    /// Steps asked for before the supervisor had answered.
    pub steps_owed: usize,
    /// The tick whose incident the user has chosen to play through.
    pub acknowledged: Option<usize>,
    pub last_tick_at: f64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Dispatch {
    #[default]
    Automatic,
    Manual,
}

impl Dispatch {
    pub fn other(self) -> Self {
        if self == Self::Manual { Self::Automatic } else { Self::Manual }
    }
}
