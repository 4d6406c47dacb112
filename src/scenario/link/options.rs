//! What a link asks for: the request that opens its problem, and the changes that its options then make.

use std::path::PathBuf;

use super::syntax::{Link, Source};
use crate::base::Goal;
use crate::base::text::{counted, excerpt};
use crate::scenario::problem::Problem;
use crate::scenario::request::Request;

/// What messages call the text inside a link.
const PACKED_NAME: &str = "the link";

impl Link {
    fn values(&self, wanted: &str) -> impl Iterator<Item = &String> {
        self.options.iter().filter(move |(name, _)| name == wanted).map(|(_, value)| value)
    }

    /// `request`, with this link's problem in the place of its own. A link can name no file.
    pub fn request(&self, request: &Request) -> Result<Request, String> {
        let mut request = match &self.source {
            Source::BuiltIn(name) => Request { problem: Some(PathBuf::from(name)), ..request.clone() },
            Source::Packed(text) => {
                Request { problem: Some(PACKED_NAME.into()), ..request.clone() }.with_content(PACKED_NAME, text)
            }
        };
        request.settings.splice(..0, self.values("set").cloned());
        let goal = self.values("goal").last().map(|goal| match goal.as_str() {
            "nonblocking" => Ok(Goal::Nonblocking),
            "orbital" => Ok(Goal::Orbital),
            _ => Err(format!("`goal` is nonblocking or orbital, not `{}`", excerpt(goal))),
        });
        request.goal = request.goal.or(goal.transpose()?);
        Ok(request)
    }

    /// Turns to the link's page, and applies its settings there.
    pub fn adjust(&self, problem: &mut Problem) -> Result<(), String> {
        self.set_bookmark(problem)?;
        let page = problem.lesson.get(problem.bookmark.page).cloned();
        let own = (problem.setup.clone(), problem.opening.clone());
        match (&problem.history, &page) {
            (Some(history), _) => problem.setup = history.setup_at(history.len()).clone(),
            (None, Some(page)) => (problem.setup, problem.opening) = (page.setup.clone(), page.opening.clone()),
            (None, None) => {}
        }
        self.apply_settings(problem)?;
        if let Some(history) = &mut problem.history {
            history.change_setup(problem.setup.clone());
            (problem.setup, problem.opening) = own;
        } else if let Some(page) = problem.lesson.get_mut(problem.bookmark.page) {
            (page.setup, page.opening) = (problem.setup.clone(), problem.opening.clone());
        }
        Ok(())
    }

    fn set_bookmark(&self, problem: &mut Problem) -> Result<(), String> {
        let number = |name: &str| {
            let wrong = |text: &String| format!("`{name}` needs a whole number, not `{}`", excerpt(text));
            self.values(name).last().map(|text| text.parse::<usize>().map_err(|_| wrong(text))).transpose()
        };
        let pages = problem.lesson.len();
        problem.bookmark.page = match number("page")? {
            None => 0,
            Some(page) if (1..=pages).contains(&page) => page - 1,
            Some(page) => return Err(format!("there is no page {page}: its lesson has {}", counted(pages, "page"))),
        };
        problem.bookmark.tick = number("tick")?;
        if let Some(tick) =
            problem.bookmark.tick.filter(|&tick| problem.history.as_ref().is_none_or(|run| tick > run.len()))
        {
            return Err(format!("it has no run that reaches tick {tick}"));
        }
        let flag = |name: &str| match self.values(name).last().map(String::as_str) {
            None | Some("0" | "false") => Ok(false),
            Some("" | "1" | "true") => Ok(true),
            Some(other) => Err(format!("`{name}` takes no value, and is given `{}`", excerpt(other))),
        };
        problem.bookmark.is_presenting = flag("present")?;
        problem.bookmark.is_editing = flag("edit")?;
        problem.bookmark.is_unsaved = flag("unsaved")?;
        Ok(())
    }

    fn apply_settings(&self, problem: &mut Problem) -> Result<(), String> {
        let mut options = Vec::from_iter(&self.options);
        // The other settings are checked against the algorithm, wherever the link names it.
        options.sort_by_key(|(name, _)| name != "algorithm");
        for (name, value) in options {
            match name.as_str() {
                "set" | "goal" | "page" | "tick" | "present" | "edit" | "unsaved" => {}
                "trace" if problem.history.is_some() => return Err("its run has a trace of its own".to_owned()),
                "trace" => _ = problem.set_trace(value).map_err(|error| error.to_string())?,
                _ => problem.set(name, value).map_err(|error| error.to_string())?,
            }
        }
        Ok(())
    }
}
