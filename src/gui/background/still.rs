//! The searches behind a figure for print. Unlike the window's, they come in one go, and give only what that figure shows.

use super::results::{Report, Results};
use super::topic::Topic;
use super::{pictures, queries};
use crate::base::{Limits, SearchError, budgets};
use crate::explain::past_horizon::PastHorizon;
use crate::explain::whole_tree::{Frame, WholeTree};
use crate::gui::state::subject::Subject;
use crate::gui::state::view_state::ViewState;
use crate::sim::{Simulator, Snapshot};

/// What is known about `snapshot` for a figure of `subject`. If `view` has no move in focus and nothing is lost, the move
/// that tells the most is put in focus, so that the figure has a deciding line.
pub fn results(
    snapshot: &Snapshot,
    subject: Subject,
    view: &mut ViewState,
    limits: &Limits,
) -> Result<Results, SearchError> {
    let (world, situation) = (&*snapshot.setup.world, &snapshot.situation);
    let (mut simulator, mut reports) = (Simulator::new(&snapshot.setup), Vec::new());
    let verdict = queries::verdict(&mut simulator, snapshot, limits)?;
    let reasons = queries::reasons(&mut simulator, &verdict.outlook, limits)?;
    if subject == Subject::Reasoning {
        reports.push(queries::own_picture(&mut simulator, snapshot, limits));
    }
    let side_limits = limits.or_budget(budgets::WINDOW_LABELS);
    let oracle = &mut simulator.oracle(world, &side_limits);
    let is_plain = snapshot.setup.supervision.kind().is_plain_lookahead();
    let past_horizon = is_plain.then(|| PastHorizon::of(oracle, situation, view.depth).ok()).flatten();
    let topic = |focus| Topic::of(&reasons, past_horizon.as_ref(), focus);
    view.focus = view.focus.or(topic(None).filter(|topic| topic.loss().is_none()).and_then(|topic| topic.event()));
    match subject {
        Subject::Tree => {
            // The tree is plain lookahead's, so another supervisor's lines do not belong in it.
            let line = topic(view.focus).filter(|_| is_plain).and_then(|topic| topic.line());
            let line = line.map_or(&[][..], |line| &line.events);
            let (budget, work) = (limits.budget.unwrap_or(budgets::WINDOW_LABELS), budgets::WINDOW_FANS);
            let frame = Frame { situation, zoom: &view.zoom, line, window: view.depth, rows: view.rows, budget, work };
            reports.push(Report::WholeTree(WholeTree::of(oracle, &frame)?));
        }
        Subject::Stages => reports.push(Report::Picture(pictures::stages(oracle, snapshot, view.depth))),
        Subject::Plant | Subject::Reasoning => {}
    }
    limits.monitor.check()?;
    reports.extend([Report::Verdict(Box::new(Ok(verdict))), Report::Reasons(Box::new(Ok(reasons)))]);
    let mut results = Results::default();
    reports
        .into_iter()
        .chain(past_horizon.map(Report::PastHorizon))
        .for_each(|report| results.receive(report, world, 0.0));
    Ok(results)
}
