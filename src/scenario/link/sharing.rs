//! Making a link from a problem and its run.

use std::fmt::Write;

use super::packing;
use super::syntax::{PREFIX, RUN};
use crate::base::text::grouped;
use crate::scenario::bundled;
use crate::scenario::file::saved_run;
use crate::scenario::problem::{Bookmark, Problem};
use crate::scenario::request::Request;
use crate::sim::History;

/// The longest link that is made for sharing. Firefox opens none of over 1,048,576 characters, the address included.
const MAX_SHARED_LENGTH: usize = 1_000_000;

/// The fragment of a link to the end of `history`. It is a short one if that opens the same run.
pub fn to_share(problem: &Problem, history: &History) -> Result<String, String> {
    let link = short(problem, history).map_or_else(|| to_keep(problem, history), Ok)?;
    if link.len() > MAX_SHARED_LENGTH {
        let (length, most) = (grouped(link.len()), grouped(MAX_SHARED_LENGTH));
        return Err(format!("it would have {length} characters, and the limit is {most}. Save the run instead"));
    }
    Ok(link)
}

/// The fragment of a link that holds the whole problem and run, however long.
pub fn to_keep(problem: &Problem, history: &History) -> Result<String, String> {
    let packed = packing::pack(|out| saved_run::write(problem, history, out)).map_err(|error| error.to_string())?;
    // The packed run has the exercise.
    let mut options = view_options(Bookmark { exercise: None, ..problem.bookmark });
    options.push(format!("{RUN}={packed}"));
    Ok(format!("{PREFIX}?{}", options.join("&")))
}

fn view_options(bookmark: Bookmark) -> Vec<String> {
    let options = [
        bookmark.is_presenting.then(|| "present".to_owned()),
        bookmark.is_editing.then(|| "edit".to_owned()),
        bookmark.is_unsaved.then(|| "unsaved".to_owned()),
        bookmark.exercise.map(|exercise| format!("ask={}", exercise.kind.name())),
        bookmark
            .exercise
            .filter(|exercise| exercise.answered > 0)
            .map(|exercise| format!("answered={}", exercise.answered)),
    ];
    options.into_iter().flatten().collect()
}

/// A link by a built-in scenario's name, if at most the attitude and N have been changed and no tick has been played.
fn short(problem: &Problem, history: &History) -> Option<String> {
    let name = bundled::INDEX.iter().find(|entry| entry.title == problem.document.title)?.name;
    let supervision = &history.setup_at(history.len()).supervision;
    let mut options =
        Vec::from_iter(problem.page.filter(|&index| index > 0).map(|index| format!("page={}", index + 1)));
    options.extend(view_options(problem.bookmark));
    options.extend(supervision.attitude().map(|attitude| format!("attitude={attitude}")));
    options.extend(supervision.depth().map(|window| format!("window={window}")));
    let mut link = format!("{PREFIX}{name}");
    if !options.is_empty() {
        write!(link, "?{}", options.join("&")).ok()?;
    }
    let opened = Request::named(&link).open().ok()?;
    let start = History::opening_with(opened.setup.clone(), &opened.opening);
    let page = opened.page.map(|index| &opened.document.lesson[index]);
    // A page that asks something does so whenever it is opened by name.
    let does_more =
        page.is_some_and(|page| page.ticks > 0 || (page.ask.is_some() && problem.bookmark.exercise.is_none()));
    let is_the_same = start.entries() == history.entries()
        && opened.setup == *history.setup_at(history.len())
        && opened.as_it_will_open().document == problem.as_it_will_open().document
        && (opened.page, problem.bookmark.tick, problem.bookmark.is_lesson_closed) == (problem.page, None, false);
    (is_the_same && !does_more).then_some(link)
}
