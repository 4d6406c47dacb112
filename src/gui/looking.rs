//! What the user has chosen to look at. None of it changes the run.

use crate::atc::roster::Roster;
use crate::explain::outline::Folding;
use crate::plant::Event;
use crate::supervision::Supervision;
use crate::world::Situation;

pub struct Looking {
    /// The slider's N, which the tree keeps to even when the supervisor has no window.
    pub depth: u16,
    pub tab: Tab,
    pub focus: Option<Event>,
    pub hover: Hover,
    pub preview: Option<Preview>,
    pub glide: Glide,
    pub folding: Folding,
    pub camera: Camera,
    pub stage: Option<Stage>,
    pub wants_exact_count: bool,
    /// The second supervisor of the Compare tab.
    pub rival: Supervision,
}

impl Default for Looking {
    fn default() -> Self {
        Self {
            depth: 12,
            tab: Tab::Tree,
            focus: None,
            hover: Hover::Nothing,
            preview: None,
            glide: Glide::default(),
            folding: Folding::default(),
            camera: Camera::Automatic,
            stage: None,
            wants_exact_count: false,
            rival: Supervision::default(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Tree,
    Compare,
    Analysis,
    Model,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Camera {
    /// As much as fits while staying legible.
    Automatic,
    /// All of it, however small.
    Fit,
    Manual {
        zoom: f32,
        offset: egui::Vec2,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Hover {
    #[default]
    Nothing,
    /// A node of the tree, this many events on.
    Future(Situation, usize),
    /// An aircraft or a move, whose branch begins with this event.
    Branch(Event),
}

/// A line being played on the plant, apart from the run.
pub struct Preview {
    pub events: Vec<Event>,
    pub situations: Vec<Situation>,
    pub step: usize,
    /// When to go on. `None` once it has stopped.
    pub next_at: Option<f64>,
}

/// Aircraft on their way from one roster to the next.
#[derive(Default)]
pub struct Glide {
    pub from: Roster,
    pub to: Roster,
    pub began: f64,
}

/// The five steps of Algorithm 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Project,
    Legality,
    Attitude,
    Supremal,
    Action,
}
