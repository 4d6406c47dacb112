//! Everything that the user can ask for. Buttons, clicks and keys all come down to one of these.

use super::app::{Camera, Hover, Tab};
use super::files::{Dialog, Document};
use super::preferences::Preferences;
use super::studies::SweepSize;
use crate::atc::Rules;
use crate::automata::Role;
use crate::explain::advice::Remedy;
use crate::explain::findings::Exhibit;
use crate::explain::outline::Fold;
use crate::plant::{Control, Event, Visibility};
use crate::scenario::Request;
use crate::sim::{Algorithm, Traffic};
use crate::supervisor::Attitude;

/// The five steps of Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Project,
    Legality,
    Attitude,
    Supremal,
    Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    Automatic,
    Manual,
}

impl Dispatch {
    pub fn other(self) -> Self {
        if self == Self::Manual { Self::Automatic } else { Self::Manual }
    }
}

pub enum Message {
    // Playing.
    TogglePlay,
    Step,
    Reset,
    /// The user makes an event happen, whatever the supervisor says.
    Fire(Event),
    Dispatch(Dispatch),

    // Settings.
    Attitude(Attitude),
    Window(u16),
    Unbounded(bool),
    Algorithm(Algorithm),
    Priority(Vec<Event>),
    Traffic(Traffic),
    Seed(u64),
    Remedy(Remedy),

    // The plant.
    Rules(Rules),
    Role(usize, Role),
    Control(Event, Control),
    Visibility(Event, Visibility),

    // Time.
    Seek(usize),
    /// To the choice that led to an error, with that move explained.
    Rewind(usize, Event),
    Branch,
    /// Back to the run that the last branch, reset or opening replaced.
    Restore,
    CopyTrace,
    EnterTrace(String),
    Exhibit(Exhibit),
    Page(usize),
    CloseLesson,

    // Looking.
    Focus(Option<Event>),
    Hover(Hover),
    PlayLine(Vec<Event>),
    /// Shows one step of the line being played, and stops there.
    ShowStep(usize),
    StopLine,
    Fold(Vec<Event>, Fold),
    Unabridge(Event),
    Refold,
    Columns(u16),
    Camera(Camera),
    Stage(Option<Stage>),
    CountExactly,
    Tab(Tab),
    Rival(Attitude, u16),
    Preferences(Preferences),
    DismissNotice,

    // Background work.
    Analyse,
    CancelAnalysis,
    Budget(u64),
    Sweep,
    CancelSweep,
    SweepSize(SweepSize),

    // Files.
    Open(Request),
    OpenBundled(&'static str),
    Save(Document, std::path::PathBuf),
    Dialog(Option<Dialog>),
    Browse,
}
