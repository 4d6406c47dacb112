//! The searches behind one question, most urgent first.

use std::time::Duration;

use super::question::Question;
use super::results::{Counts, MoveReason, OwnPicture, Picture, Reasons, Report, StripRow, Verdict, WorkByAlgorithm};
use super::{reasoning, remedies};
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Limits, Plant, SearchError, budgets};
use crate::explain::HORIZON;
use crate::explain::count::{self, Count};
use crate::explain::deciding_lines::{DecidingLines, MAX_STAGED_NODES};
use crate::explain::past_horizon::PastHorizon;
use crate::explain::whole_tree::{Frame, WholeTree};
use crate::plants::world::{Label, OwnState, Situation, World, with_plant};
use crate::sim::{Outlook, Simulator, Snapshot, Status};
use crate::supervisors::{ALL, Decision, Oracle, Settling, Subject, SupervisorSettings, WINDOW};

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
        send(Report::Reasons(Box::new(why)));

        if !snapshot.setup.supervision.kind().is_plain_lookahead() {
            let own = match simulator.picture(limits) {
                Ok(Some(picture)) => reasoning::for_the_window(picture, world, &snapshot.situation),
                Ok(None) => OwnPicture::Missing("Here this supervisor decides as plain lookahead does.".to_owned()),
                Err(error) => OwnPicture::Missing(format!("There is no picture: {error}.")),
            };
            send(Report::OwnPicture(snapshot.situation.clone(), own));
        }
        send(Report::SmallSize(small_size(world, question, limits)));
        if question.wants_appraisal {
            let appraisal = simulator.appraise(limits).map(|appraisal| (snapshot.situation.clone(), appraisal));
            send(Report::Appraisal(appraisal.map_err(in_words)));
        }
        let wants_risk = question.wants_appraisal || outlook.as_ref().is_ok_and(|outlook| outlook.status.is_error());

        let side_limits = &limits.or_budget(budgets::WINDOW_LABELS);
        let oracle = &mut simulator.oracle(world, side_limits);
        let whole_tree = |oracle: &mut Oracle<World>, budget| {
            let frame = Frame {
                situation: &snapshot.situation,
                zoom: &question.zoom,
                window: question.depth,
                rows: question.rows,
                budget,
            };
            let whole_tree = WholeTree::of(oracle, &frame).ok()?;
            let is_complete = whole_tree.is_complete;
            send(Report::WholeTree(whole_tree));
            Some(is_complete)
        };
        let deciding_lines = |oracle: &mut Oracle<World>| {
            let picture = picture(oracle, question);
            let lines = if let Picture::Tree(lines) = &picture { Some(lines.clone()) } else { None };
            send(Report::Picture(picture));
            lines
        };
        let (mut is_sketchy, mut lines) = (false, None);
        if question.leads_with_the_whole_tree {
            is_sketchy = whole_tree(oracle, budgets::WINDOW_FIRST_PICTURE) == Some(false);
        } else {
            lines = deciding_lines(oracle);
        }
        let remedies = outlook.ok().and_then(|outlook| remedies::find(oracle, spare, question, &outlook, limits).ok());
        send(Report::Remedies(remedies.unwrap_or_default()));
        if let Some(rival) = &question.rival {
            send(Report::Rival(decision_at(spare, rival, limits).map_err(in_words)));
        }
        let is_about_this_supervisor = snapshot.setup.supervision.kind().is_plain_lookahead();
        let past_horizon = (question.wants_past_horizon && is_about_this_supervisor)
            .then(|| PastHorizon::of(oracle, &snapshot.situation, question.depth));
        if let Some(Ok(past_horizon)) = past_horizon {
            send(Report::PastHorizon(past_horizon));
        }
        if wants_risk {
            send(Report::Risk(simulator.risk(&limits.or_budget(budgets::UNASKED_RISK)).ok()));
        }
        let oracle = &mut simulator.oracle(world, side_limits);
        if is_sketchy {
            whole_tree(oracle, budgets::WINDOW_LABELS);
        }
        if question.rival.is_some() {
            send(Report::WorkByAlgorithm(efforts(question, limits)));
        }
        if question.leads_with_the_whole_tree {
            lines = deciding_lines(oracle);
        }
        send(Report::Strip(strip(oracle, &snapshot.situation).map_err(in_words)));
        // Counting is the dearest part, and wasted while the slider is dragged or the run plays fast.
        let Some(lines) = lines.filter(|_| still_stands_after_a_pause(limits)) else { return };
        let on_request = question.wants_exact_count.then_some(world.info().state_budget as usize / 2);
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

fn verdict(simulator: &mut Simulator, snapshot: &Snapshot, limits: &Limits) -> Result<Verdict, SearchError> {
    simulator.go_to(snapshot, limits)?;
    Ok(Verdict {
        situation: snapshot.situation.clone(),
        outlook: simulator.outlook(limits)?,
        estimate: simulator.estimate(),
        notes: simulator.notes(),
    })
}

fn reasons(simulator: &mut Simulator, outlook: &Outlook, limits: &Limits) -> Result<Reasons, SearchError> {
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
    let (situation, depth) = (&question.snapshot.situation, &question.depth);
    if question.wants_stages {
        let language = PostLanguage::of_state(oracle.plant, situation.state().clone());
        let limits = Limits::default().with_budget(MAX_STAGED_NODES);
        let largest = (1..=*depth).take_while(|&n| truncation(&language, n.into(), &limits).is_ok()).last();
        if largest != Some(*depth) {
            return Picture::TooLarge(largest);
        }
    }
    let lines = match question.wants_stages {
        true => {
            DecidingLines::staged(oracle, situation, *depth, question.snapshot.setup.supervision.settings().attitude())
        }
        false => DecidingLines::of(oracle, situation, *depth, &question.folding),
    };
    lines.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

fn strip(oracle: &mut Oracle<World>, situation: &Situation) -> Result<Vec<StripRow>, SearchError> {
    let (world, state) = (oracle.plant, situation.state());
    let settling =
        oracle.settling(state, HORIZON)?.map(|settling| Settling { levels: settling.levels.max(1), ..settling });
    let mut rows = vec![StripRow { event: None, label: "this position".to_owned(), target: state.clone(), settling }];
    let moves = world.listed_steps(state).into_iter().filter(|&(event, _)| world.is_controllable(event));
    let (legal, illegal): (Vec<_>, Vec<_>) = moves.partition(|(_, target)| world.is_legal(target));
    let folded = illegal.len();
    for (event, target) in legal.into_iter().chain(illegal.into_iter().take(1)) {
        let settling =
            oracle.settling(&target, HORIZON - 1)?.map(|settling| Settling { levels: settling.levels + 1, ..settling });
        let label = match world.is_legal(&target) || folded == 1 {
            true => world.label(situation, event).full(),
            false => Label::of_illegal_moves(folded).words,
        };
        rows.push(StripRow { event: Some(event), label, target, settling });
    }
    Ok(rows)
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
