//! What a link asks for: the request that opens its problem, and the changes that its options then make.

use std::path::PathBuf;

use super::syntax::{Link, Source};
use crate::base::text::excerpt;
use crate::base::{Diagnostic, Goal};
use crate::practice::ExerciseKind;
use crate::scenario::overrides::Overrides;
use crate::scenario::overrides::usage::{Usage, Use};
use crate::scenario::problem::{ExerciseBookmark, Problem};
use crate::scenario::request::Request;
use crate::supervisors::SupervisorSettings;

/// What messages call the text inside a link.
const PACKED_NAME: &str = "the link";
/// The options that are not settings.
const OWN_OPTIONS: [&str; 10] =
    ["set", "goal", "trace", "page", "tick", "present", "edit", "unsaved", "ask", "answered"];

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
        request.supervisor_follows |= self.overrides()?.supervisor != SupervisorSettings::default();
        Ok(request)
    }

    fn overrides(&self) -> Result<Overrides, String> {
        let mut overrides = Overrides::default();
        for (name, value) in self.options.iter().filter(|(name, _)| !OWN_OPTIONS.contains(&name.as_str())) {
            overrides.add(name, value).map_err(|error| error.to_string())?;
        }
        Ok(overrides)
    }

    /// Turns to the link's page, and applies its settings there. In a recorded run they apply from its last tick on.
    pub fn adjust(&self, problem: &mut Problem) -> Result<(), String> {
        match self.number("page")? {
            Some(0) => return Err("there is no page 0: pages count from 1".to_owned()),
            Some(page) => problem.turn_to(page - 1)?,
            None => problem.open_its_lesson(),
        }
        self.set_bookmark(problem)?;
        let mut illegal = None;
        if let Some(trace) = self.values("trace").last() {
            problem.history.as_ref().map_or(Ok(()), |_| Err("its run has a trace of its own"))?;
            match problem.set_trace(trace).map(drop) {
                Err(_) if problem.request.as_ref().is_some_and(|request| request.marks_faults) => illegal = Some(trace),
                outcome => outcome.map_err(|error| error.to_string())?,
            }
        }
        if let Some(history) = &problem.history {
            problem.setup = history.setup_at(history.len()).clone();
        }
        self.apply_settings(problem)?;
        if let Some(history) = &mut problem.history {
            history.change_setup(problem.setup.clone());
            problem.setup = history.setup_at(0).clone();
        }
        illegal.map_or(Ok(()), |trace| problem.show_trace(trace)).map_err(|error| error.to_string())
    }

    fn number(&self, name: &str) -> Result<Option<usize>, String> {
        let wrong = |text: &String| format!("`{name}` needs a whole number, not `{}`", excerpt(text));
        self.values(name).last().map(|text| text.parse().map_err(|_| wrong(text))).transpose()
    }

    fn set_bookmark(&self, problem: &mut Problem) -> Result<(), String> {
        problem.bookmark.tick = self.number("tick")?.or(problem.bookmark.tick);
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
        let kind =
            self.values("ask").last().map(|name| ExerciseKind::named(name).map_err(|cause| format!("`ask`: {cause}")));
        let answered = self.number("answered")?.unwrap_or(0);
        let asked = kind.transpose()?.map(|kind| ExerciseBookmark { kind, answered });
        problem.bookmark.exercise = asked.or(problem.bookmark.exercise);
        Ok(())
    }

    fn apply_settings(&self, problem: &mut Problem) -> Result<(), String> {
        let overrides = self.overrides()?;
        if overrides == Overrides::default() {
            return Ok(());
        }
        problem.apply(&overrides).map_err(|error| error.to_string())?;
        let setup = &problem.setup;
        let usage = Usage { setup, dispatchers: &[setup.dispatching.dispatcher], purpose: Use::Window };
        let unheeded = setup.supervision.unheeded(&overrides.supervisor).into_iter().map(Diagnostic::new);
        problem.warnings.extend(unheeded.chain(overrides.ignored(&usage)));
        Ok(())
    }
}
