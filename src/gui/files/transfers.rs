//! The dialog that is open, and the reading and writing that go on off the drawing thread.

use std::path::{Path, PathBuf};

use super::watch::Watch;
use crate::base::Limits;
use crate::base::text::counted;
use crate::formats::Format;
use crate::gui::background::job::Job;
use crate::gui::state::dialog::{Dialog, Document};
use crate::scenario::{Origin, Problem, Request};

/// Writes to a path, and returns any warnings.
pub type Writer = Box<dyn FnOnce(&Path, Limits) -> Result<Vec<String>, String> + Send>;

#[derive(Default)]
pub struct Files {
    pub dialog: Option<Dialog>,
    /// Why the dialog's last attempt failed.
    pub complaint: Option<String>,
    pub opening: Option<Job<Problem>>,
    pub reloading: Option<Job<Problem>>,
    watch: Option<(Watch, Request)>,
    pub saving: Option<Job<String>>,
    pub browsing: Option<Job<Vec<PathBuf>>>,
}

impl Files {
    /// From now on, reloads the files of `origin` when they change.
    pub fn watch(&mut self, context: &egui::Context, origin: Option<&Origin>) {
        self.reloading = None;
        self.watch = origin.map(|origin| (Watch::start(context, origin.request.files()), origin.request.clone()));
    }

    pub fn reload_if_changed(&mut self, context: &egui::Context) {
        if let Some((_, request)) = self.watch.as_ref().filter(|(watch, _)| watch.has_seen_a_change()) {
            let request = request.clone();
            self.reloading = Some(Job::start(context, move |_| request.open().map_err(|error| error.to_string())));
        }
    }

    pub fn open(&mut self, context: &egui::Context, request: Request) {
        let load = move || request.open().map_err(|error| error.to_string());
        self.opening = Some(Job::start(context, move |_| load()));
    }

    pub fn save(&mut self, context: &egui::Context, write: Writer, path: PathBuf) {
        self.saving = Some(Job::start(context, move |limits| {
            let warnings = write(&path, limits)?;
            let shown = path.canonicalize().unwrap_or(path);
            let first = warnings
                .first()
                .map(|first| format!(" With {}, such as: {first}.", counted(warnings.len(), "warning")));
            Ok(format!("Saved {}.{}", shown.display(), first.unwrap_or_default()))
        }));
    }

    pub fn browse(&mut self, context: &egui::Context) {
        let dialog = self.dialog.clone();
        self.browsing = Some(Job::start(context, move |_| {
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

    pub fn are_busy(&self) -> bool {
        self.opening.is_some() || self.reloading.is_some() || self.saving.is_some()
    }
}
