//! The searches behind one question, most urgent first.

use std::time::Duration;

use super::question::Question;
use super::results::{Counts, MoveReason, OwnPicture, Picture, Reasons, Report, Verdict, WorkByAlgorithm};
use super::strips::Strips;
use super::topic::Topic;
use super::{reasoning, remedies};
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Event, Limits, SearchError, budgets};
use crate::explain::HORIZON;
use crate::explain::count::{self, Count};
use crate::explain::deciding_lines::{DecidingLines, MAX_STAGED_NODES};
use crate::explain::past_horizon::PastHorizon;
use crate::explain::whole_tree::{Frame, WholeTree};
use crate::plants::world::{OwnState, Situation, World, with_plant};
use crate::sim::{Outlook, Simulator, Snapshot, Status};
use crate::supervisors::{ALL, Decision, Oracle, Subject, SupervisorSettings, WINDOW};

#[derive(Default)]
pub struct Answerer {
    simulator: Option<Simulator>,
    /// A second simulator, for other supervisors and other ticks, so that the first can stay where it is.
    spare: Option<Simulator>,
}

impl Answerer {
    pub fn answer(&mut self, question: &Question, limits: &Limits, send: &dyn Fn(Report)) {
        let in_words = |error: SearchError| error.to_string();
        let snapshot = &question.snapshot;
        let world = &*question.snapshot.setup.world;
        let simulator = self.simulator.get_or_insert_with(|| Simulator::new(&snapshot.setup));
        let spare = self.spare.get_or_insert_with(|| Simulator::new(&snapshot.setup));
        let verdict = verdict(simulator, snapshot, limits).map_err(in_words);
        let outlook = verdict.as_ref().map(|verdict| verdict.outlook.clone()).map_err(String::clone);
        send(Report::Verdict(Box::new(verdict)));
        let why = outlook.clone().and_then(|outlook| reasons(simulator, &outlook, limits).map_err(in_words));
        send(Report::Reasons(Box::new(why.clone())));

        if !snapshot.setup.supervision.kind().is_plain_lookahead() {
            send(own_picture(simulator, snapshot, limits));
        }
        send(Report::SmallSize(small_size(world, question, limits)));
        if question.extras.wants_appraisal {
            let appraisal = simulator.appraise(limits).map(|appraisal| (snapshot.situation.clone(), appraisal));
            send(Report::Appraisal(appraisal.map_err(in_words)));
        }
        let wants_risk =
            question.extras.wants_appraisal || outlook.as_ref().is_ok_and(|outlook| outlook.status.is_error());

        let is_plain = snapshot.setup.supervision.kind().is_plain_lookahead();
        let look_past_the_horizon = |oracle: &mut Oracle<World>| {
            let is_wanted = question.extras.wants_past_horizon && is_plain;
            let found = is_wanted.then(|| PastHorizon::of(oracle, &snapshot.situation, question.depth))?.ok()?;
            send(Report::PastHorizon(found.clone()));
            Some(found)
        };
        let first_look = &limits.clone().with_budget(budgets::WINDOW_FIRST_LOOK);
        let mut past_horizon = look_past_the_horizon(&mut simulator.oracle(world, first_look));
        // The tree is plain lookahead's, so another supervisor's lines do not belong in it.
        let deciding_line = |past_horizon: Option<&PastHorizon>| {
            let topic = why
                .as_ref()
                .ok()
                .filter(|_| is_plain)
                .and_then(|why| Topic::of(why, past_horizon, question.picture.focus));
            topic.map_or_else(Vec::new, |topic| topic.deciding_line().to_vec())
        };
        let whole_tree = |oracle: &mut Oracle<World>, line: &[Event], budget, work| {
            let (zoom, rows) = (&question.picture.zoom, question.picture.rows);
            let frame =
                Frame { situation: &snapshot.situation, zoom, line, window: question.depth, rows, budget, work };
            let whole_tree = WholeTree::of(oracle, &frame).ok()?;
            send(Report::WholeTree(whole_tree.clone()));
            Some(whole_tree)
        };
        let side_limits = &limits.or_budget(budgets::WINDOW_LABELS);
        let oracle = &mut simulator.oracle(world, side_limits);
        let deciding_lines = |oracle: &mut Oracle<World>| {
            let picture = picture(oracle, question);
            let lines = if let Picture::Tree(lines) = &picture { Some(lines.clone()) } else { None };
            send(Report::Picture(picture));
            lines
        };
        let (mut tree, mut lines) = (None, None);
        if question.picture.leads_with_the_whole_tree {
            let line = deciding_line(past_horizon.as_ref());
            tree = whole_tree(oracle, &line, budgets::WINDOW_FIRST_PICTURE, budgets::WINDOW_FIRST_FANS);
        } else {
            lines = deciding_lines(oracle);
        }
        if let Ok(strips) = Strips::of(&mut simulator.oracle(world, first_look), &snapshot.situation, question.depth) {
            send(Report::Strips(Ok(strips)));
        }
        let oracle = &mut simulator.oracle(world, side_limits);
        let remedies = outlook.ok().and_then(|outlook| remedies::find(oracle, spare, question, &outlook, limits).ok());
        send(Report::Remedies(remedies.unwrap_or_default()));
        if let Some(rival) = &question.rival {
            send(Report::Rival(decision_at(spare, rival, limits).map_err(in_words)));
        }
        past_horizon = past_horizon.or_else(|| look_past_the_horizon(oracle));
        if wants_risk {
            send(Report::Risk(simulator.risk(&limits.or_budget(budgets::UNASKED_RISK)).ok()));
        }
        let oracle = &mut simulator.oracle(world, side_limits);
        let line = deciding_line(past_horizon.as_ref());
        if tree.as_ref().is_some_and(|tree| !tree.is_labelled || tree.line != line) {
            tree = whole_tree(oracle, &line, budgets::WINDOW_LABELS, budgets::WINDOW_FIRST_FANS);
        }
        send(Report::Strips(Strips::of(oracle, &snapshot.situation, HORIZON.max(question.depth)).map_err(in_words)));
        if question.rival.is_some() {
            send(Report::WorkByAlgorithm(efforts(question, limits)));
        }
        if question.picture.leads_with_the_whole_tree {
            lines = deciding_lines(oracle);
        }

        // Counting is the dearest part, and wasted while the slider is dragged or the run plays fast.
        let Some(lines) = lines.filter(|_| still_stands_after_a_pause(limits)) else { return };
        if tree.is_some_and(|tree| tree.in_the_fans().is_an_estimate) {
            whole_tree(oracle, &line, budgets::WINDOW_LABELS, budgets::WINDOW_FANS);
        }
        let on_request = question.extras.wants_exact_count.then_some(world.info().state_budget as usize / 2);
        for budget in [budgets::WINDOW_COUNT].into_iter().chain(on_request) {
            let Ok(counts) = counts(world, &lines, budget, side_limits) else { return };
            let is_exact = counts.whole.is_exact;
            send(Report::Counts(counts));
            if is_exact {
                return;
            }
        }
    }
}

fn decision_at(simulator: &mut Simulator, snapshot: &Snapshot, limits: &Limits) -> Result<Decision, SearchError> {
    simulator.go_to(snapshot, limits)?;
    simulator.decide(limits).cloned()
}

pub(super) fn verdict(simulator: &mut Simulator, snapshot: &Snapshot, limits: &Limits) -> Result<Verdict, SearchError> {
    simulator.go_to(snapshot, limits)?;
    Ok(Verdict {
        situation: snapshot.situation.clone(),
        outlook: simulator.outlook(limits)?,
        estimate: simulator.estimate(),
        notes: simulator.notes(),
    })
}

pub(super) fn reasons(simulator: &mut Simulator, outlook: &Outlook, limits: &Limits) -> Result<Reasons, SearchError> {
    let mut explainer = simulator.explainer(limits)?;
    let mut moves = Vec::new();
    for &event in &outlook.moves {
        let label = explainer.world.label(explainer.situation, event);
        let explanation = explainer.of(Subject::Event(event))?;
        moves.push(MoveReason { event, label, is_enabled: outlook.enables(event), explanation });
    }
    let position = if outlook.status == Status::Breach { None } else { explainer.of_stoppage()? };
    Ok(Reasons { situation: explainer.situation.clone(), position, moves })
}

fn efforts(question: &Question, limits: &Limits) -> WorkByAlgorithm {
    let Snapshot { setup, situation, .. } = &question.snapshot;
    let limits = limits.clone().with_budget(budgets::WINDOW_COMPARISON);
    let effort = |&kind| {
        let supervision = setup.supervision.with(&SupervisorSettings::of_kind(kind)).at_window(question.depth);
        let mut supervisor = supervision.build(&setup.world, budgets::SHORT_LIVED_RECORD_BYTES);
        let decision = supervisor.jump_to(&situation.position).then(|| supervisor.decide(&setup.world, &limits))?;
        Some((kind, decision.ok().map(|decision| decision.work.examined)))
    };
    ALL.iter().filter(|kind| kind.takes(&WINDOW)).filter_map(effort).collect()
}

fn still_stands_after_a_pause(limits: &Limits) -> bool {
    (0..12).all(|_| {
        crate::platform::sleep(Duration::from_millis(4));
        limits.monitor.check().is_ok()
    })
}

fn picture(oracle: &mut Oracle<World>, question: &Question) -> Picture {
    if question.picture.wants_stages {
        return stages(oracle, &question.snapshot, question.depth);
    }
    let lines = DecidingLines::of(oracle, &question.snapshot.situation, question.depth, &question.picture.folding);
    lines.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

/// The tree of Algorithm 1, if it is small enough to draw.
pub(super) fn stages(oracle: &mut Oracle<World>, snapshot: &Snapshot, depth: u16) -> Picture {
    let language = PostLanguage::of_state(oracle.plant, snapshot.situation.state().clone());
    let limits = Limits::default().with_budget(MAX_STAGED_NODES);
    let largest = (1..=depth).take_while(|&n| truncation(&language, n.into(), &limits).is_ok()).last();
    if largest != Some(depth) {
        return Picture::TooLarge(largest);
    }
    let lines =
        DecidingLines::staged(oracle, &snapshot.situation, depth, snapshot.setup.supervision.settings().attitude());
    lines.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

pub(super) fn own_picture(simulator: &mut Simulator, snapshot: &Snapshot, limits: &Limits) -> Report {
    let own = match simulator.picture(limits) {
        Ok(Some(picture)) => reasoning::for_the_window(picture, &snapshot.setup.world, &snapshot.situation),
        Ok(None) => OwnPicture::Missing("Here this supervisor decides as plain lookahead does.".to_owned()),
        Err(error) => OwnPicture::Missing(format!("There is no picture: {error}.")),
    };
    Report::OwnPicture(snapshot.situation.clone(), own)
}

/// The size of the whole tree, if that can be counted at once.
fn small_size(world: &World, question: &Question, limits: &Limits) -> Option<Count> {
    let state = question.snapshot.situation.state();
    let (whole, _) = count::count(world, (state, question.depth), &[], budgets::WINDOW_FIRST_COUNT, limits).ok()?;
    whole.is_exact.then_some(whole)
}

fn counts(world: &World, lines: &DecidingLines, budget: usize, limits: &Limits) -> Result<Counts, SearchError> {
    let folded = || lines.nodes.iter().filter(|node| node.hidden_children > 0);
    let (whole, sizes) = with_plant!(world, plant => {
        let own = |situation| OwnState::of(Situation::state(situation));
        let subtrees: Vec<_> = folded().map(|node| (Clone::clone(own(&node.situation)), lines.levels_below(node))).collect();
        count::count(plant, (own(&lines.nodes[0].situation), lines.window), &subtrees, budget, limits)?
    });
    let mut sizes = sizes.into_iter();
    Ok(Counts {
        whole,
        folded: lines.nodes.iter().map(|node| (node.hidden_children > 0).then(|| sizes.next()).flatten()).collect(),
    })
}
