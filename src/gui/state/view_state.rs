//! What the user has chosen to look at. None of it changes the run.

use std::collections::{BTreeMap, BTreeSet};

use super::editor::EditorView;
use crate::base::Event;
use crate::explain::deciding_lines::Folding;
use crate::explain::stage::Stage;
use crate::explain::whole_tree::Zoom;
use crate::plants::world::{Identities, Situation};
use crate::supervisors::SupervisorConfig;

pub struct ViewState {
    /// The slider's N, which the tree keeps to even when the supervisor has no window.
    pub depth: u16,
    pub tab: Tab,
    pub focus: Option<Event>,
    /// When the user last chose a move to be explained.
    pub chosen_at: f64,
    pub hover: Hover,
    pub preview: Option<Preview>,
    pub animation: Animation,
    pub tree_view: TreeView,
    pub zoom: Zoom,
    /// How many nodes with words on them fit in the whole tree, one above another.
    pub rows: u16,
    pub folding: Folding,
    /// The camera of the deciding lines.
    pub camera: Camera,
    /// How many times larger than its pane the plant is drawn.
    pub plant_zoom: f32,
    pub stage: Option<Stage>,
    pub wants_exact_count: bool,
    /// The second supervisor of the Compare tab.
    pub rival: SupervisorConfig,
    /// The panes that the user has opened or folded. The others follow the room that there is.
    pub panes: BTreeMap<Pane, bool>,
    /// The indices of the components whose cards the user has opened or closed.
    pub cards: BTreeSet<usize>,
    /// The groups of components that the user has opened.
    pub groups: BTreeSet<String>,
    pub is_presenting: bool,
    /// It is `None` while the editor is closed.
    pub editor: Option<EditorView>,
}

impl Default for ViewState {
    fn default() -> Self {
        Self {
            depth: 12,
            tab: Tab::Tree,
            focus: None,
            chosen_at: f64::NEG_INFINITY,
            hover: Hover::Nothing,
            preview: None,
            animation: Animation::default(),
            tree_view: TreeView::Whole,
            zoom: Zoom::default(),
            rows: 12,
            folding: Folding::default(),
            camera: Camera::Automatic,
            plant_zoom: 1.0,
            stage: None,
            wants_exact_count: false,
            rival: SupervisorConfig::default(),
            panes: BTreeMap::new(),
            cards: BTreeSet::new(),
            groups: BTreeSet::new(),
            is_presenting: false,
            editor: None,
        }
    }
}

impl ViewState {
    /// Goes back to the tree, and forgets how the last run was being looked at.
    pub fn reset(&mut self) {
        self.tab = Tab::Tree;
        self.stage = None;
        self.camera = Camera::Automatic;
        self.plant_zoom = 1.0;
        self.rows = Self::default().rows;
        self.folding = Folding::default();
        self.cards.clear();
        self.groups.clear();
        self.editor = None;
    }

    pub fn is_open(&self, pane: Pane, by_default: bool) -> bool {
        self.panes.get(&pane).copied().unwrap_or(by_default)
    }

    pub fn shows_the_whole_tree(&self) -> bool {
        self.tree_view != TreeView::Lines && self.stage.is_none()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TreeView {
    /// The picture of the supervisor in charge. For plain lookahead that is the whole tree.
    Whole,
    /// Plain lookahead's whole tree, whichever supervisor is in charge.
    Plain,
    /// Each first move, and the line that decides it.
    Lines,
}

/// What can be folded away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Pane {
    Strips,
    /// The trace and the plot of traffic, above the scrubber.
    Timeline,
    /// The prompt that leads a newcomer through four things to try.
    Guide,
    Lesson,
    Variables,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Tree,
    Dispatcher,
    Compare,
    Analysis,
    Requirements,
    AnyPlant,
    Settings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Camera {
    /// Shows as much as fits while staying legible.
    Automatic,
    /// Shows everything, however small.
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
    /// When to show the next step. `None` once the line has stopped.
    pub next_at: Option<f64>,
}

/// The movement of the things in the plant, from where they were before the last event to where they are now.
#[derive(Default)]
pub struct Animation {
    pub from: Identities,
    pub to: Identities,
    pub began: f64,
}
