//! What links do to the window: making one to share, and keeping the run for a reload.

use super::app::App;
use crate::gui::background::job::Job;
use crate::gui::state::dialog::{Dialog, LinkForm};
use crate::platform::{self, HOST};
use crate::scenario::Bookmark;

impl App {
    pub fn make_link(&mut self, is_presenting: bool) {
        self.links.share(&self.context, &self.session, is_presenting);
        let address = platform::address().unwrap_or_else(|| self.links.address.clone());
        self.show_dialog(Some(Dialog::Link(LinkForm { address, fragment: "".into(), is_presenting })));
    }

    /// Copies the dialog's link, if it is whole.
    pub fn copy_link(&mut self) {
        let Some(Dialog::Link(form)) = &self.files.dialog else { return };
        if let Some(url) = form.url().filter(|_| !form.fragment.is_empty()) {
            self.copy(url, "Copied the link.".to_owned());
        }
    }

    /// Puts `text` on the clipboard, and gives the `news` only once it is there.
    pub fn copy(&mut self, text: String, news: String) {
        if HOST.can_refuse_to_copy {
            platform::copy(&text, &news);
        } else {
            self.context.copy_text(text);
            self.inform(news);
        }
    }

    pub fn poll_links(&mut self) {
        if let Some(Dialog::Link(form)) = &self.files.dialog
            && platform::address().is_none()
        {
            self.links.address.clone_from(&form.address);
        }
        match (Job::poll(&mut self.links.sharing), &mut self.files.dialog) {
            (Some(Ok(fragment)), Some(Dialog::Link(form))) => {
                form.fragment = fragment.into();
                self.copy_link();
            }
            (Some(Err(cause)), _) => self.file_failed(cause),
            _ => {}
        }
        // While the kept run is being opened, the one on show must not take its place.
        if self.files.opening.is_some() {
            return;
        }
        let view = Bookmark {
            is_presenting: self.view.is_presenting,
            is_editing: self.view.editor.is_some(),
            ..Bookmark::default()
        };
        if let Some(failure) = self.links.keep(&self.context, &self.session, view, self.now) {
            self.report_failure(failure);
        }
        // A reload has brought the drawing back already, and a frame in course notes is no place to ask.
        self.links.recovered.take_if(|_| self.session.has_unsaved_work() || self.view.is_presenting);
        if self.links.recovered.is_some() && self.files.dialog.is_none() {
            self.show_dialog(Some(Dialog::Recover));
        }
    }
}
