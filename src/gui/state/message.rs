//! Everything that the user can ask for. Buttons, clicks and keys all come down to one of these.

use super::dialog::{Dialog, Saving};
use super::editor::Editing;
use super::exercise::Practising;
use super::playback::Dispatch;
use super::preferences::Preferences;
use super::view_state::{Camera, Hover, Pane, Tab, TreeView};
use crate::base::{Attitude, Event};
use crate::experiment::measure::Measure;
use crate::explain::deciding_lines::Fold;
use crate::explain::findings::Exhibit;
use crate::explain::stage::Stage;
use crate::explain::whole_tree::Zoom;
use crate::gui::background::results::Fix;
use crate::gui::background::sweeps::SweepForm;
use crate::scenario::Request;
use crate::scenario::drawing::Edit;
use crate::sim::{DispatcherSettings, Rewards, Traffic};
use crate::supervisors::SupervisorConfig;

pub type Outbox = Vec<Message>;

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
    SupervisorConfig(SupervisorConfig),
    Traffic(Traffic),
    Seed(u64),
    /// Sets one event's own chance.
    Chance(String, f64),
    DispatcherSettings(DispatcherSettings),
    Rewards(Rewards),
    Fix(Fix),
    /// An edit from outside the editor.
    Plant(Edit),
    /// Begins in the initial state with this index.
    Start(usize),

    Editing(Editing),
    Practising(Practising),

    // Time.
    Seek(usize),
    /// Pauses at the incident at this tick, and explains it.
    Inspect(usize),
    Branch,
    /// Takes up the settings that the tick on show was played under.
    FollowTheRecord,
    /// Goes back to the run that the last branch, reset or opening replaced.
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
    View(TreeView),
    Zoom(Zoom),
    Rows(u16),
    /// Opens a pane, or folds it.
    Pane(Pane, bool),
    /// Opens or closes the card of the component with this index.
    Card(usize),
    /// Opens or folds the group of components with this name.
    Group(String),
    Present(bool),
    Fold(Vec<Event>, Fold),
    Unabridge(Event),
    Refold,
    Columns(u16),
    Camera(Camera),
    PlantZoom(f32),
    Stage(Stage),
    CountExactly,
    Tab(Tab),
    Rival(SupervisorConfig),
    Preferences(Preferences),
    DismissNotice,

    // Background work.
    Analyse,
    CancelAnalysis,
    Budget(u64),
    /// Looks for the changes under which there would be a supervisor.
    Repair,
    /// Works out, with the whole budget, whatever the Requirements tab still lacks.
    Diagnose,
    Verify,
    CancelDiagnosis,
    Sweep,
    CancelSweep,
    SweepForm(SweepForm),
    PlotMeasure(Measure),
    /// Opens a typical run of the sweep's case with this index.
    OpenTypicalRun(usize),
    CopySweepCommand,

    // Files.
    Open(Box<Request>),
    OpenBundled(&'static str),
    Save(Saving, std::path::PathBuf),
    Dialog(Option<Dialog>),
    Browse,
    /// Makes a link to the tick on show, which opens in the presenting view if this is true.
    MakeLink(bool),
    CopyLink,
    /// Closes the window.
    Quit,
}
