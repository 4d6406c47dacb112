//! What a dialog is asking, and what has been typed into it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use egui::Theme;
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::subject::Subject;
use crate::formats::Format;
use crate::plants::automata::Role;
use crate::platform::HOST;
use crate::scenario::export::files::Target;
use crate::scenario::{Request, SpecAlphabet};

/// What is saved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Saving {
    Run,
    /// The document, with its own opening trace.
    Drawing,
    /// The document, with the position on show as its opening trace.
    Scenario,
    /// The automaton that the supervisor has learnt, as a scenario.
    Learnt,
    /// A figure for print, in the format that the file's name chooses.
    Figure(Subject, Theme),
    TreeDot,
    /// The Compare view's plot, in the format that the file's name chooses.
    Plot,
    /// The rows behind that plot.
    PlotCsv,
    /// The problem and its supervisor, as a folder of files.
    Problem(Target),
    /// The same in CIF, with the supervisor as guards.
    Guarded,
}

impl Saving {
    pub fn title(self) -> String {
        match self {
            Self::Run => "Save the run",
            Self::Drawing => "Save the drawing",
            Self::Scenario => "Save this position as a scenario",
            Self::Learnt => "Save what has been learnt as a scenario",
            Self::Figure(Subject::Plant, _) => "Export a figure of the plant",
            Self::Figure(Subject::Tree, _) => "Export a figure of the trees",
            Self::Figure(Subject::Stages, _) => "Export a figure of Algorithm 1",
            Self::Figure(Subject::Reasoning, _) => "Export a figure of the supervisor’s own reasoning",
            Self::TreeDot => "Export the deciding lines as DOT",
            Self::Plot => "Export the plot",
            Self::PlotCsv => "Export the plot’s rows as CSV",
            Self::Guarded => "Export the model as CIF, with guards",
            Self::Problem(target) => {
                return format!("Export problem and supervisor as {}", format!("{target:?}").to_uppercase());
            }
        }
        .to_owned()
    }

    pub fn usual_name(self) -> &'static str {
        match self {
            Self::Run => "run.ron",
            Self::Drawing => "drawing.ron",
            Self::Scenario => "scenario.ron",
            Self::Learnt => "learnt.ron",
            Self::Figure(Subject::Plant, _) => "plant.svg",
            Self::Figure(Subject::Tree, _) => "tree.svg",
            Self::Figure(Subject::Stages, _) => "algorithm-1.svg",
            Self::Figure(Subject::Reasoning, _) => "reasoning.svg",
            Self::TreeDot => "tree.dot",
            Self::Plot => "plot.svg",
            Self::PlotCsv => "plot.csv",
            Self::Problem(_) | Self::Guarded if !HOST.has_a_disk => "export.zip",
            Self::Problem(_) | Self::Guarded => "export",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenForm {
    pub typed: String,
    /// Each file with the role that it is given. With no role, a file keeps its own.
    pub files: Vec<(PathBuf, Option<Role>)>,
    /// The files that a browser has handed over, which have names and no paths.
    contents: BTreeMap<PathBuf, Arc<[u8]>>,
    pub spec_alphabet: SpecAlphabet,
    pub settings: String,
}

impl OpenForm {
    pub fn add(&mut self, path: PathBuf) {
        let has_roles = !matches!(Format::of(&path), Some(Format::Faudes | Format::Fsm | Format::Ides | Format::Ads));
        let is_first = self.files.iter().all(|(_, role)| role.is_some());
        let looks_like_a_spec =
            path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains("spec"));
        // CIF files state their own roles, and are all read together.
        let keeps_its_own = Format::of(&path) == Some(Format::Cif) || (has_roles && is_first);
        let role = (!keeps_its_own).then_some(if looks_like_a_spec { Role::Spec } else { Role::Plant });
        self.files.push((path, role));
    }

    pub fn add_content(&mut self, name: &str, content: Vec<u8>) {
        // Files from two folders may share a name.
        let is_taken = self.files.iter().any(|(path, _)| path.as_os_str() == name);
        let path =
            PathBuf::from(if is_taken { format!("{}/{name}", self.contents.len() + 1) } else { name.to_owned() });
        self.contents.insert(path.clone(), content.into());
        self.add(path);
    }

    pub fn add_typed(&mut self) {
        let typed = std::mem::take(&mut self.typed);
        if !typed.trim().is_empty() {
            self.add(typed_path(&typed));
        }
    }

    pub fn request(&self) -> Request {
        let mut form = self.clone();
        form.add_typed();
        let having = |wanted| form.files.iter().filter(move |(_, role)| *role == wanted).map(|(path, _)| path.clone());
        Request {
            problem: having(None).next(),
            plants: having(None).skip(1).chain(having(Some(Role::Plant))).collect(),
            specs: having(Some(Role::Spec)).collect(),
            settings: form
                .settings
                .split([' ', ','])
                .filter(|setting| !setting.is_empty())
                .map(str::to_owned)
                .collect(),
            spec_alphabet: form.spec_alphabet,
            contents: self.contents.clone(),
            ..Request::default()
        }
    }
}

/// A path as people paste one: perhaps in quotes, perhaps from `~`.
pub fn typed_path(text: &str) -> PathBuf {
    let text = text.trim().trim_matches(['"', '\'']);
    text.strip_prefix("~/").zip(std::env::home_dir()).map_or_else(|| text.into(), |(rest, home)| home.join(rest))
}

#[derive(Clone, Debug, PartialEq)]
pub enum Dialog {
    Open(OpenForm),
    Save(Saving, String),
    /// What has been saved, with the warnings about it.
    Saved(SavedNews),
    Trace(String),
    /// A link that has been made.
    Link(LinkForm),
    /// What is to become of a drawing that something would take away.
    Unsaved,
    /// Whether to bring back a drawing that an earlier launch left unsaved.
    Recover,
    Course,
    Paper,
    Gallery,
    Help,
}

#[derive(Clone, Debug, PartialEq)]
pub struct SavedNews {
    /// Where it went.
    pub sentence: String,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LinkForm {
    /// Where the page is hosted.
    pub address: String,
    pub fragment: Arc<str>,
    pub is_presenting: bool,
}

impl LinkForm {
    /// The whole link, once the address is one that a browser can open.
    pub fn url(&self) -> Option<String> {
        let address = self.address.split('#').next().unwrap_or_default().trim();
        let host = ["https://", "http://"].iter().find_map(|scheme| address.strip_prefix(scheme))?;
        // Such characters would end the link in a message, or the attribute in an `<iframe>`.
        const ENDS_A_LINK: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'\'').add(b'<').add(b'>');
        (!host.is_empty()).then(|| format!("{}{}", utf8_percent_encode(address, ENDS_A_LINK), self.fragment))
    }
}

impl Dialog {
    pub fn saving(saving: Saving) -> Self {
        Self::Save(saving, saving.usual_name().to_owned())
    }
}
