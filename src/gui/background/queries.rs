//! The searches behind one question, most urgent first.

use super::key::Finished;
use super::pictures::Pictures;
use super::question::Question;
use super::results::{MoveReason, OwnPicture, Reasons, Report, Verdict, WorkByAlgorithm};
use super::strips::Strips;
use super::{reasoning, remedies};
use crate::base::{Limits, SearchError, budgets};
use crate::explain::HORIZON;
use crate::explain::count::{self, Count};
use crate::plants::world::World;
use crate::sim::{Outlook, Simulator, Snapshot, Status};
use crate::supervisors::{ALL, Decision, Subject, SupervisorSettings, WINDOW};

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

        let is_a_new_position = question.finished == Finished::Nothing;
        if is_a_new_position {
            if !snapshot.setup.supervision.kind().is_plain_lookahead() {
                send(own_picture(simulator, snapshot, limits));
            }
            send(Report::SmallSize(small_size(world, question, limits)));
        }
        if question.wants_appraisal {
            let appraisal = simulator.appraise(limits).map(|appraisal| (snapshot.situation.clone(), appraisal));
            send(Report::Appraisal(appraisal.map_err(in_words)));
        }
        // The risk is shown beside an error, and in the appraisal.
        let is_in_error = outlook.as_ref().is_ok_and(|outlook| outlook.status.is_error());
        let wants_risk = if is_in_error { is_a_new_position } else { question.wants_appraisal };

        let first_look = &limits.clone().with_budget(budgets::WINDOW_FIRST_LOOK);
        let side_limits = &limits.or_budget(budgets::WINDOW_LABELS);
        let mut pictures =
            (question.finished < Finished::PositionAndPictures).then(|| Pictures::new(question, why.ok(), send));
        if let Some(pictures) = &mut pictures {
            pictures.look_past_the_horizon(&mut simulator.oracle(world, first_look));
            pictures.draw_the_one_on_show(&mut simulator.oracle(world, side_limits));
        }
        if is_a_new_position {
            if let Ok(strips) =
                Strips::of(&mut simulator.oracle(world, first_look), &snapshot.situation, question.depth)
            {
                send(Report::Strips(Ok(strips)));
            }
            let oracle = &mut simulator.oracle(world, side_limits);
            let remedies =
                outlook.ok().and_then(|outlook| remedies::find(oracle, spare, question, &outlook, limits).ok());
            send(Report::Remedies(remedies.unwrap_or_default()));
        }
        if let Some(rival) = &question.rival {
            send(Report::Rival(decision_at(spare, rival, limits).map_err(in_words)));
        }
        if let Some(pictures) = &mut pictures {
            pictures.look_past_the_horizon(&mut simulator.oracle(world, side_limits));
        }
        if wants_risk {
            send(Report::Risk(simulator.risk(&limits.or_budget(budgets::UNASKED_RISK)).ok()));
        }
        let oracle = &mut simulator.oracle(world, side_limits);
        if let Some(pictures) = &mut pictures {
            pictures.label_in_full(oracle);
        }
        if is_a_new_position {
            send(Report::Strips(
                Strips::of(oracle, &snapshot.situation, HORIZON.max(question.depth)).map_err(in_words),
            ));
        }
        if question.rival.is_some() {
            send(Report::WorkByAlgorithm(efforts(question, limits)));
        }
        if let Some(pictures) = pictures {
            pictures.finish(oracle);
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
