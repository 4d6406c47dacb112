//! What opening and saving do to the window. A failure leaves the open run as it was.

use std::path::PathBuf;

use super::app::App;
use crate::base::text::counted;
use crate::gui::background::job::Job;
use crate::gui::files::content::Content;
use crate::gui::state::dialog::{Dialog, OpenForm, Saving};
use crate::gui::state::message::Message;
use crate::platform::{self, Delivery, Input};
use crate::scenario::export::files::Target;
use crate::scenario::{Problem, Request, bundled};

impl App {
    pub fn save(&mut self, saving: Saving, path: PathBuf) {
        if matches!(saving, Saving::Problem(target) if target != Target::Ron) && self.session.problem().is_unfinished()
        {
            return self.file_failed(
                "The drawing is unfinished, so it has no plant to export. Finish it under Draw.".to_owned(),
            );
        }
        self.session.absorb_changes();
        match Content::of(saving, &path, &self.shown(), &self.jobs) {
            Ok(content) => {
                let holds_the_document = matches!(saving, Saving::Run | Saving::Drawing | Saving::Scenario);
                self.files.problem_in_saving = holds_the_document.then(|| self.session.problem().clone());
                let may_replace = match saving {
                    Saving::Drawing => self.session.file_of_the_drawing().is_some(),
                    Saving::Run => self.session.problem().is_from_a_saved_run(),
                    _ => false,
                };
                let inputs = if may_replace { Vec::new() } else { self.session.problem().files() };
                self.files.save(&self.context, content, path, inputs);
            }
            Err(cause) => self.file_failed(cause),
        }
    }

    pub fn show_dialog(&mut self, dialog: Option<Dialog>) {
        if dialog.is_none() {
            self.files.opening = None;
            self.files.saving = None;
            self.held_back = None;
            self.links.recovered.take_if(|_| self.files.dialog == Some(Dialog::Recover));
        }
        self.playback.is_playing &= dialog.is_none();
        self.files.dialog = dialog;
        self.files.complaint = None;
    }

    pub fn file_failed(&mut self, cause: String) {
        self.links.is_recovering = false;
        if self.files.dialog.is_some() { self.files.complaint = Some(cause) } else { self.report_failure(cause) }
    }

    /// Opens a built-in scenario. It needs no background job, since no file is read.
    pub fn open_bundled(&mut self, name: &str) {
        self.adopt(bundled::scenario(name));
    }

    fn receive_paths(&mut self, paths: Vec<PathBuf>) {
        match (&mut self.files.dialog, paths.last()) {
            (_, None) => {}
            (Some(Dialog::Save(_, typed)), Some(path)) => *typed = path.display().to_string(),
            _ => self.receive_files(|form| paths.into_iter().for_each(|path| form.add(path))),
        }
    }

    fn receive(&mut self, input: Input) {
        match input {
            Input::Files(files) => {
                self.receive_files(|form| {
                    files.into_iter().for_each(|(name, content)| form.add_content(&name, content))
                });
            }
            Input::Link(link) => self.apply(Message::Open(Box::new(Request::named(link)))),
            Input::News(sentence) => self.inform(sentence),
            Input::Failure(sentence) => self.file_failed(sentence),
        }
    }

    /// One file that holds a whole problem opens at once. Others wait in the dialog for their roles.
    fn receive_files(&mut self, add: impl FnOnce(&mut OpenForm)) {
        let mut form =
            if let Some(Dialog::Open(form)) = &self.files.dialog { form.clone() } else { OpenForm::default() };
        add(&mut form);
        match (&self.files.dialog, &form.files[..]) {
            (None, [(_, None)]) => self.apply(Message::Open(Box::new(form.request()))),
            _ => self.show_dialog(Some(Dialog::Open(form))),
        }
    }

    fn reload(&mut self, problem: Problem) {
        if self.session.is_up_to_date_with(&problem) {
            return;
        }
        if self.session.has_unsaved_work() {
            return self.report_failure(
                "The file has changed on disk. It is not read again, since your drawing is not saved.".to_owned(),
            );
        }
        let was_playing = self.playback.is_playing;
        let tab = self.view.tab;
        let view = self.view.tree_view;
        let (session, has_its_position) = self.session.reloaded(problem);
        let warnings = session.warnings().len();
        self.replace_session(session, !was_playing);
        self.view.tab = tab;
        self.view.tree_view = view;
        let loss = if has_its_position { "" } else { " The trace stops at its last legal event." };
        self.inform(format!("Reloaded from disk, with {}.{loss}", counted(warnings, "warning")));
    }

    pub fn poll_files(&mut self) {
        let dropped: Vec<PathBuf> =
            self.context.input(|input| input.raw.dropped_files.iter().map(|file| file.path().to_owned()).collect());
        self.receive_paths(dropped);
        platform::inputs().into_iter().for_each(|input| self.receive(input));
        self.files.reload_if_changed(&self.context);
        match Job::poll(&mut self.files.reloading) {
            Some(Ok(problem)) => self.reload(problem),
            Some(Err(cause)) => self.report_failure(format!("Not reloaded, so the run is as it was. {cause}")),
            None => {}
        }
        let browsed = Job::poll(&mut self.files.browsing).map(|outcome| outcome.map(|paths| self.receive_paths(paths)));
        let opened = Job::poll(&mut self.files.opening).map(|outcome| {
            outcome.map(|opened| {
                self.show_dialog(None);
                self.adopt(opened);
            })
        });
        let saved = Job::poll(&mut self.files.saving).map(|outcome| {
            outcome.map(|(news, delivery)| {
                if let Some(saved) = self.files.problem_in_saving.take().filter(|_| delivery == Delivery::Sure) {
                    self.session.note_saved(&saved);
                    self.links.note_an_edit(self.now);
                }
                self.held_back.take_if(|_| self.session.has_unsaved_work());
                self.go_on();
                match news.warnings.is_empty() {
                    true => self.inform(news.sentence),
                    false => self.show_dialog(Some(Dialog::Saved(news))),
                }
            })
        });
        for cause in [browsed, opened, saved].into_iter().flatten().filter_map(Result::err) {
            self.file_failed(cause);
        }
    }
}
