//! Opening and saving, off the drawing thread. A failure leaves the open run as it was.

use std::path::{Path, PathBuf};

use super::app::App;
use super::draw::svg;
use super::job::Job;
use super::theme::Palette;
use super::views;
use crate::automata::Role;
use crate::explain::{outline_dot, outline_tikz};
use crate::formats::{Format, disk};
use crate::limits::Limits;
use crate::plant::Plant;
use crate::scenario::export::{Export, Target};
use crate::scenario::{self, Opened, Request, SpecAlphabet, bundled, saved_run};
use crate::sim::table;
use crate::text::counted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Document {
    Run,
    Scenario,
    PlantSvg,
    TreeSvg,
    TreeDot,
    TreeTikz,
    PlotsCsv,
    /// A folder of files.
    Problem(Target),
}

impl Document {
    pub fn title(self) -> String {
        match self {
            Self::Run => "Save the run",
            Self::Scenario => "Save this position as a scenario",
            Self::PlantSvg => "Export the plant's picture as SVG",
            Self::TreeSvg => "Export the tree as SVG",
            Self::TreeDot => "Export the tree as DOT",
            Self::TreeTikz => "Export the tree as TikZ",
            Self::PlotsCsv => "Export the plots as CSV",
            Self::Problem(target) => {
                return format!("Export problem and supervisor as {}", format!("{target:?}").to_uppercase());
            }
        }
        .to_owned()
    }

    fn usual_name(self) -> &'static str {
        match self {
            Self::Run => "run.ron",
            Self::Scenario => "scenario.ron",
            Self::PlantSvg => "plant.svg",
            Self::TreeSvg => "tree.svg",
            Self::TreeDot => "tree.dot",
            Self::TreeTikz => "tree.tex",
            Self::PlotsCsv => "plots.csv",
            Self::Problem(_) => "export",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct OpenForm {
    pub typed: String,
    /// With no role, a file keeps its own.
    pub files: Vec<(PathBuf, Option<Role>)>,
    pub spec_alphabet: SpecAlphabet,
    pub settings: String,
}

impl OpenForm {
    pub fn add(&mut self, path: PathBuf) {
        let has_roles = !matches!(Format::of(&path), Some(Format::Faudes | Format::Fsm | Format::Ides));
        let is_first = self.files.iter().all(|(_, role)| role.is_some());
        let looks_like_a_spec =
            path.file_name().is_some_and(|name| name.to_string_lossy().to_lowercase().contains("spec"));
        let role = (!has_roles || !is_first).then_some(if looks_like_a_spec { Role::Spec } else { Role::Plant });
        self.files.push((path, role));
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
            plants: having(Some(Role::Plant)).collect(),
            specs: having(Some(Role::Spec)).collect(),
            settings: form
                .settings
                .split([' ', ','])
                .filter(|setting| !setting.is_empty())
                .map(str::to_owned)
                .collect(),
            spec_alphabet: form.spec_alphabet,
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
    Save(Document, String),
    Trace(String),
    Help,
}

impl Dialog {
    pub fn saving(document: Document) -> Self {
        Self::Save(document, document.usual_name().to_owned())
    }
}

#[derive(Default)]
pub struct Files {
    pub dialog: Option<Dialog>,
    /// Why the dialog's last attempt failed.
    pub complaint: Option<String>,
    opening: Option<Job<Opened>>,
    saving: Option<Job<String>>,
    browsing: Option<Job<Vec<PathBuf>>>,
}

impl Files {
    pub fn are_busy(&self) -> bool {
        self.opening.is_some() || self.saving.is_some()
    }
}

type Writer = Box<dyn FnOnce(&Path, Limits) -> Result<Vec<String>, String> + Send>;

impl App {
    pub fn show_dialog(&mut self, dialog: Option<Dialog>) {
        if dialog.is_none() {
            (self.files.opening, self.files.saving) = (None, None);
        }
        self.is_playing &= dialog.is_none();
        (self.files.dialog, self.files.complaint) = (dialog, None);
    }

    pub fn file_failed(&mut self, cause: String) {
        if self.files.dialog.is_some() { self.files.complaint = Some(cause) } else { self.report_failure(cause) }
    }

    pub fn open(&mut self, request: Request) {
        let load = move || request.open().map_err(|error| error.to_string());
        self.files.opening = Some(Job::start(&self.context, move |_| load()));
    }

    /// At once, since no file is read.
    pub fn open_bundled(&mut self, name: &str) {
        self.adopt(Opened { scenario: bundled::scenario(name), history: None, warnings: Vec::new() });
    }

    pub fn save(&mut self, document: Document, path: PathBuf) {
        let Some(write) = self.writer(document) else {
            return self.file_failed("There is nothing to export yet.".to_owned());
        };
        self.files.saving = Some(Job::start(&self.context, move |limits| {
            let warnings = write(&path, limits)?;
            let shown = path.canonicalize().unwrap_or(path);
            let first = warnings
                .first()
                .map(|first| format!(" With {}, such as: {first}.", counted(warnings.len(), "warning")));
            Ok(format!("Saved {}.{}", shown.display(), first.unwrap_or_default()))
        }));
    }

    /// Takes a copy of what is to be written.
    fn writer(&self, document: Document) -> Option<Writer> {
        fn file(content: impl FnOnce(&mut dyn std::io::Write) -> std::io::Result<()> + Send + 'static) -> Writer {
            Box::new(|path, _| disk::write(path, content).map(|()| Vec::new()).map_err(|error| error.to_string()))
        }
        let (session, palette) = (&self.session, Palette::for_theme(self.context.theme()));
        let (title, setup) = (session.title.clone(), session.setup().clone());
        Some(match document {
            Document::Run => {
                let history = session.history().clone();
                Box::new(move |path, _| {
                    saved_run::save(path, &title, &history).map(|()| Vec::new()).map_err(|error| error.to_string())
                })
            }
            Document::Scenario => {
                let mut trace = session.history().trace_at(session.cursor());
                trace.pop_if(|_| !session.world().is_legal(session.situation().state()));
                file(move |out| scenario::write(&title, &setup, &trace, out))
            }
            Document::PlantSvg | Document::TreeSvg => {
                let figure = if document == Document::PlantSvg {
                    views::plant_figure(self, palette)
                } else {
                    views::tree_figure(self, palette)?
                };
                file(move |out| svg::write(&figure, palette.screen, out))
            }
            Document::TreeDot | Document::TreeTikz => {
                let outline = self.insight.outline()?.clone();
                file(move |out| {
                    if document == Document::TreeDot {
                        outline_dot::write(&outline, out)
                    } else {
                        outline_tikz::write(&outline, out)
                    }
                })
            }
            Document::PlotsCsv => {
                let points = Some(self.studies.points()).filter(|points| !points.is_empty())?;
                file(move |out| table::sweep_csv(&points, out))
            }
            Document::Problem(target) => {
                let budget = self.studies.budget;
                Box::new(move |folder, limits| {
                    let export = Export::of(&setup.world, false, &Limits { budget, ..limits });
                    let export =
                        export.map_err(|error| format!("Not exported: {error}. The Analysis tab sets the budget."))?;
                    let mut warnings = Vec::new();
                    export.write(target, folder, &mut warnings).map(|_| warnings).map_err(|error| error.to_string())
                })
            }
        })
    }

    pub fn browse(&mut self) {
        let dialog = self.files.dialog.clone();
        self.files.browsing = Some(Job::start(&self.context, move |_| {
            let chooser = rfd::FileDialog::new();
            let extensions: Vec<String> =
                Format::EXTENSIONS.iter().flat_map(|(name, _)| [name.to_string(), name.to_uppercase()]).collect();
            let chosen = match dialog {
                Some(Dialog::Save(Document::Problem(_), _)) => chooser.pick_folder().map(|folder| vec![folder]),
                Some(Dialog::Save(document, _)) => {
                    chooser.set_file_name(document.usual_name()).save_file().map(|file| vec![file])
                }
                _ => chooser.add_filter("Models and scenarios", &extensions).pick_files(),
            };
            chosen.ok_or_else(|| "Nothing was chosen. If no chooser appeared, type the path here instead.".to_owned())
        }));
    }

    /// One file that holds a whole problem opens at once. Others wait in the dialog for their roles.
    fn receive_paths(&mut self, paths: Vec<PathBuf>) {
        let mut form = match &mut self.files.dialog {
            Some(Dialog::Save(_, typed)) => {
                return paths.into_iter().for_each(|path| *typed = path.display().to_string());
            }
            Some(Dialog::Open(form)) => form.clone(),
            _ => OpenForm::default(),
        };
        paths.into_iter().for_each(|path| form.add(path));
        match (&self.files.dialog, &form.files[..]) {
            (None, [(_, None)]) => self.open(form.request()),
            _ => self.show_dialog(Some(Dialog::Open(form))),
        }
    }

    pub fn poll_files(&mut self) {
        let dropped: Vec<PathBuf> =
            self.context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        if !dropped.is_empty() {
            self.receive_paths(dropped);
        }
        let browsed = Job::poll(&mut self.files.browsing).map(|outcome| outcome.map(|paths| self.receive_paths(paths)));
        let opened = Job::poll(&mut self.files.opening).map(|outcome| {
            outcome.map(|opened| {
                self.show_dialog(None);
                self.adopt(opened);
            })
        });
        let saved = Job::poll(&mut self.files.saving).map(|outcome| {
            outcome.map(|news| {
                self.show_dialog(None);
                self.inform(news);
            })
        });
        for cause in [browsed, opened, saved].into_iter().flatten().filter_map(Result::err) {
            self.file_failed(cause);
        }
    }
}
