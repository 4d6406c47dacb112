//! The dialog that is open, and the reading and writing that go on off the drawing thread.

use std::path::PathBuf;

use super::content::Content;
use super::watch::Watch;
use crate::base::diagnostic::Wording;
use crate::formats::Format;
use crate::gui::background::job::Job;
use crate::gui::state::dialog::{Dialog, SavedNews, Saving};
use crate::platform::{self, Chooser, Delivery, HOST};
use crate::scenario::{Origin, Problem, Request};

#[derive(Default)]
pub struct Files {
    pub dialog: Option<Dialog>,
    /// Why the dialog's last attempt failed.
    pub complaint: Option<String>,
    pub opening: Option<Job<Problem>>,
    pub reloading: Option<Job<Problem>>,
    watch: Option<(Watch, Request)>,
    pub saving: Option<Job<(SavedNews, Delivery)>>,
    /// The version of the problem that the file being saved will hold.
    pub problem_in_saving: Option<Problem>,
    pub browsing: Option<Job<Vec<PathBuf>>>,
}

impl Files {
    /// From now on, reloads the files of `origin` when they change.
    pub fn watch(&mut self, context: &egui::Context, origin: Option<&Origin>) {
        self.reloading = None;
        self.watch = origin
            .filter(|origin| HOST.has_a_disk && !origin.is_a_saved_run)
            .map(|origin| (Watch::start(context, origin.request.files()), origin.request.clone()));
    }

    pub fn reload_if_changed(&mut self, context: &egui::Context) {
        if let Some((_, request)) = self.watch.as_ref().filter(|(watch, _)| watch.has_seen_a_change()) {
            // A file that is half way through an edit elsewhere must not take the place of the run.
            self.reloading = Some(opening(context, Request { marks_faults: false, ..request.clone() }));
        }
    }

    pub fn open(&mut self, context: &egui::Context, request: Request) {
        self.opening = Some(opening(context, Request { marks_faults: true, ..request }));
    }

    /// Writes `content` at `path`, or on a page downloads it under that name.
    pub fn save(&mut self, context: &egui::Context, content: Content, path: PathBuf, inputs: Vec<PathBuf>) {
        self.saving = Some(Job::start(context, move |limits| {
            let (sentence, delivery, warnings) = if !HOST.has_a_disk {
                let ((bytes, warnings), name) = (content.bytes(limits)?, path.to_string_lossy());
                let delivery = platform::download(&name, &bytes).map_err(|error| error.to_string())?;
                let doubt = match delivery {
                    Delivery::Sure => "",
                    Delivery::Unknown => {
                        " If nothing comes, this frame forbids downloads: copy a link, and open it in a tab."
                    }
                };
                (format!("Asked the browser to download {name}.{doubt}"), delivery, warnings)
            } else {
                let warnings = content.write(&path, &inputs, limits)?;
                (format!("Saved {}.", std::path::absolute(&path).unwrap_or(path).display()), Delivery::Sure, warnings)
            };
            let warnings = warnings.into_iter().map(|warning| warning.in_brief().worded(Wording::Window)).collect();
            Ok((SavedNews { sentence, warnings }, delivery))
        }));
    }

    pub fn browse(&mut self, context: &egui::Context) {
        let dialog = self.dialog.clone();
        self.browsing = Some(Job::start(context, move |_| {
            let extensions: Vec<String> =
                Format::EXTENSIONS.iter().flat_map(|(name, _)| [name.to_string(), name.to_uppercase()]).collect();
            let chosen = platform::choose(match dialog {
                Some(Dialog::Save(Saving::Problem(_) | Saving::Guarded, _)) => Chooser::Folder,
                Some(Dialog::Save(saving, _)) => Chooser::Destination(saving.usual_name()),
                _ => Chooser::Files(extensions),
            });
            chosen.ok_or_else(|| "Nothing was chosen. If no chooser appeared, type the path here instead.".to_owned())
        }));
    }

    pub fn are_busy(&self) -> bool {
        self.opening.is_some() || self.reloading.is_some() || self.saving.is_some()
    }
}

fn opening(context: &egui::Context, request: Request) -> Job<Problem> {
    Job::start(context, move |_| request.open_at_a_start().map_err(|error| error.worded(Wording::Window)))
}
