//! The searches behind one question, most urgent first.

use std::time::Duration;

use super::question::Question;
use super::remedies;
use super::results::{Counts, EFFORT_BUDGET, Efforts, MoveReason, Picture, Reasons, Report, StripRow, Verdict};
use crate::base::language::{PostLanguage, truncation};
use crate::base::{Limits, Plant, SearchError};
use crate::explain::deciding_lines::{MOST_STAGED_NODES, Outline};
use crate::explain::past_horizon::Beyond;
use crate::explain::whole_tree::{Canopy, Frame};
use crate::explain::{HORIZON, count};
use crate::plants::world::{Label, OwnState, Situation, World, with_plant};
use crate::sim::{Moment, Outlook, Status, Tower};
use crate::supervisors::{ALL, Choices, Decision, Oracle, Subject, Turn, WINDOW};

/// For each of the many searches behind labels and the strip.
const SIDE_BUDGET: u64 = 2_000_000;
/// For the first picture of the whole tree, which each tick waits for.
const SKETCH_BUDGET: u64 = 150_000;
const RISK_BUDGET: u64 = 150_000;
const COUNT_BUDGET: usize = 300_000;

#[derive(Default)]
pub struct Desk {
    tower: Option<Tower>,
    /// For other supervisors and other ticks, so that the first keeps its place.
    spare: Option<Tower>,
}

impl Desk {
    pub fn answer(&mut self, question: &Question, limits: &Limits, send: &dyn Fn(Report)) {
        let in_words = |error: SearchError| error.to_string();
        let (moment, world) = (&question.moment, &*question.moment.setup.world);
        let tower = self.tower.get_or_insert_with(|| Tower::new(&moment.setup));
        let spare = self.spare.get_or_insert_with(|| Tower::new(&moment.setup));
        let verdict = verdict(tower, moment, limits).map_err(in_words);
        let outlook = verdict.as_ref().map(|verdict| verdict.outlook.clone()).map_err(String::clone);
        send(Report::Verdict(Box::new(verdict)));
        let why = outlook.clone().and_then(|outlook| reasons(tower, &outlook, limits).map_err(in_words));
        send(Report::Reasons(Box::new(why)));

        if question.wants_appraisal {
            let appraisal = tower.appraise(limits).map(|appraisal| (moment.situation.clone(), appraisal));
            send(Report::Appraisal(appraisal.map_err(in_words)));
        }
        let wants_risk = question.wants_appraisal || outlook.as_ref().is_ok_and(|outlook| outlook.status.is_error());

        let side_limits = &limits.or_budget(SIDE_BUDGET);
        let oracle = &mut tower.oracle(world, side_limits);
        let whole_tree = |oracle: &mut Oracle<World>, budget| {
            let frame = Frame {
                situation: &moment.situation,
                zoom: &question.zoom,
                window: question.depth,
                rows: question.rows,
                budget,
            };
            let canopy = Canopy::of(oracle, &frame).ok()?;
            let is_complete = canopy.is_complete;
            send(Report::Canopy(canopy));
            Some(is_complete)
        };
        let deciding_lines = |oracle: &mut Oracle<World>| {
            let picture = picture(oracle, question);
            let outline = if let Picture::Tree(outline) = &picture { Some(outline.clone()) } else { None };
            send(Report::Picture(picture));
            outline
        };
        let (mut is_sketchy, mut outline) = (false, None);
        if question.leads_with_the_whole_tree {
            is_sketchy = whole_tree(oracle, SKETCH_BUDGET) == Some(false);
        } else {
            outline = deciding_lines(oracle);
        }
        let remedies = outlook.ok().and_then(|outlook| remedies::find(oracle, spare, question, &outlook, limits).ok());
        send(Report::Remedies(remedies.unwrap_or_default()));
        if let Some(rival) = &question.rival {
            send(Report::Rival(decision_at(spare, rival, limits).map_err(in_words)));
        }
        if let Ok(beyond) = Beyond::of(oracle, &moment.situation, question.depth) {
            send(Report::Beyond(beyond));
        }
        if wants_risk {
            send(Report::Risk(tower.risk(&limits.or_budget(RISK_BUDGET)).ok()));
        }
        let oracle = &mut tower.oracle(world, side_limits);
        if is_sketchy {
            whole_tree(oracle, SIDE_BUDGET);
        }
        if question.rival.is_some() {
            send(Report::Efforts(efforts(question, limits)));
        }
        if question.leads_with_the_whole_tree {
            outline = deciding_lines(oracle);
        }
        send(Report::Strip(strip(oracle, &moment.situation).map_err(in_words)));
        // Counting is the dearest part, and wasted while the slider is dragged or the run plays fast.
        let Some(outline) = outline.filter(|_| still_stands_after_a_pause(limits)) else { return };
        let on_request = question.wants_exact_count.then_some(world.traits().state_budget as usize / 2);
        for budget in [COUNT_BUDGET].into_iter().chain(on_request) {
            let Ok(counts) = counts(world, &outline, budget, side_limits) else { return };
            let is_exact = counts.whole.is_exact;
            send(Report::Counts(counts));
            if is_exact {
                return;
            }
        }
    }
}

fn decision_at(tower: &mut Tower, moment: &Moment, limits: &Limits) -> Result<Decision, SearchError> {
    tower.go_to(moment, limits)?;
    tower.decide(limits).cloned()
}

fn verdict(tower: &mut Tower, moment: &Moment, limits: &Limits) -> Result<Verdict, SearchError> {
    tower.go_to(moment, limits)?;
    Ok(Verdict {
        situation: moment.situation.clone(),
        outlook: tower.outlook(limits)?,
        estimate: tower.estimate(),
        notes: tower.notes(),
    })
}

fn reasons(tower: &mut Tower, outlook: &Outlook, limits: &Limits) -> Result<Reasons, SearchError> {
    let mut case = tower.case(limits)?;
    let mut moves = Vec::new();
    for &event in &outlook.moves {
        let (label, explanation) = (case.world.label(case.situation, event), case.of(Subject::Event(event))?);
        moves.push(MoveReason { event, label, is_enabled: outlook.enables(event), explanation });
    }
    let position = if outlook.status == Status::Breach { None } else { case.of_trouble()? };
    Ok(Reasons { situation: case.situation.clone(), position, moves })
}

fn efforts(question: &Question, limits: &Limits) -> Efforts {
    let (Moment { setup, situation, .. }, limits) = (&question.moment, limits.clone().with_budget(EFFORT_BUDGET));
    let effort = |&kind| {
        let supervision = setup.supervision.with(&Choices::of_kind(kind)).at_window(question.depth);
        let mut supervisor = supervision.build(&setup.world, 16 << 20);
        let decision = supervisor.jump_to(&situation.position).then(|| supervisor.decide(&setup.world, &limits))?;
        Some((kind, decision.ok().map(|decision| decision.work.examined)))
    };
    ALL.iter().filter(|kind| kind.takes(&WINDOW)).filter_map(effort).collect()
}

fn still_stands_after_a_pause(limits: &Limits) -> bool {
    (0..50).all(|_| {
        std::thread::sleep(Duration::from_millis(1));
        limits.monitor.check().is_ok()
    })
}

fn picture(oracle: &mut Oracle<World>, question: &Question) -> Picture {
    let (situation, depth) = (&question.moment.situation, &question.depth);
    if question.wants_stages {
        let (language, limits) = (
            PostLanguage::of_state(oracle.plant, situation.state().clone()),
            Limits::default().with_budget(MOST_STAGED_NODES),
        );
        let largest = (1..=*depth).take_while(|&n| truncation(&language, n.into(), &limits).is_ok()).last();
        if largest != Some(*depth) {
            return Picture::TooLarge(largest);
        }
    }
    let outline = match question.wants_stages {
        true => Outline::staged(oracle, situation, *depth, question.moment.setup.supervision.settings().attitude()),
        false => Outline::of(oracle, situation, *depth, &question.folding),
    };
    outline.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

fn strip(oracle: &mut Oracle<World>, situation: &Situation) -> Result<Vec<StripRow>, SearchError> {
    let (world, state) = (oracle.plant, situation.state());
    let turn = oracle.turn(state, HORIZON)?.map(|turn| Turn { levels: turn.levels.max(1), ..turn });
    let mut rows = vec![StripRow { event: None, label: "this position".to_owned(), target: state.clone(), turn }];
    let moves = world.listed_steps(state).into_iter().filter(|&(event, _)| world.is_controllable(event));
    let (legal, illegal): (Vec<_>, Vec<_>) = moves.partition(|(_, target)| world.is_legal(target));
    let folded = illegal.len();
    for (event, target) in legal.into_iter().chain(illegal.into_iter().take(1)) {
        let turn = oracle.turn(&target, HORIZON - 1)?.map(|turn| Turn { levels: turn.levels + 1, ..turn });
        let label = match world.is_legal(&target) || folded == 1 {
            true => world.label(situation, event).full(),
            false => Label::of_illegal_moves(folded).words,
        };
        rows.push(StripRow { event: Some(event), label, target, turn });
    }
    Ok(rows)
}

fn counts(world: &World, outline: &Outline, budget: usize, limits: &Limits) -> Result<Counts, SearchError> {
    let folded = || outline.nodes.iter().filter(|node| node.hidden_children > 0);
    let (whole, sizes) = with_plant!(world, plant => {
        let own = |situation| OwnState::of(Situation::state(situation));
        let subtrees: Vec<_> = folded().map(|node| (Clone::clone(own(&node.situation)), outline.levels_below(node))).collect();
        count::count(plant, (own(&outline.nodes[0].situation), outline.window), &subtrees, budget, limits)?
    });
    let mut sizes = sizes.into_iter();
    Ok(Counts {
        whole,
        folded: outline.nodes.iter().map(|node| (node.hidden_children > 0).then(|| sizes.next()).flatten()).collect(),
    })
}
