//! The search thread. It answers the latest question, most urgent part first, and abandons any earlier one.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use super::insight::{
    Counts, EFFORT_BUDGET, Efforts, MoveReason, Picture, Reasons, Remedies, Report, Rewind, StripRow, Verdict,
};
use super::job::panic_message;
use crate::explain::outline::{Folding, MOST_STAGED_NODES, Outline};
use crate::explain::{HORIZON, Oracle, Turn, advice, blame, count};
use crate::language::{PostLanguage, truncation};
use crate::limits::{Limits, Monitor, SearchError};
use crate::plant::{Event, Plant, Revision};
use crate::scenario::bundled;
use crate::sim::{Algorithm, Outlook, Setup, Status, Supervision, Supervisors, Tower};
use crate::supervisor::{Attitude, Decision, Supervisor, Window};
use crate::world::{OwnState, Situation, World, with_plant};

/// For each of the many searches behind labels and explanations.
const SIDE_BUDGET: u64 = 2_000_000;
const COUNT_BUDGET: usize = 300_000;

pub struct Question {
    pub setup: Setup,
    pub situation: Situation,
    pub tick: usize,
    /// The whole trace for VLP-PO, and otherwise empty.
    pub trace: Vec<Event>,
    /// The last events with their ticks, and the situation before them.
    pub recent: (Situation, Vec<(usize, Event)>),

    /// The depth of the tree to draw.
    pub depth: u16,
    pub folding: Folding,
    pub wants_stages: bool,
    pub wants_exact_count: bool,
    pub rival: Option<(Attitude, u16)>,
}

pub struct Scout {
    questions: Sender<(u64, Question, Monitor)>,
    reports: Receiver<(u64, Report)>,
    serial: u64,
    monitor: Monitor,
}

impl Scout {
    pub fn new(context: egui::Context) -> Self {
        let (questions, inbox) = mpsc::channel::<(u64, Question, Monitor)>();
        let (outbox, reports) = mpsc::channel();
        // An outline is built by recursion, a call for each node of a line.
        let thread = std::thread::Builder::new().stack_size(32 << 20).spawn(move || {
            let mut desk = Desk::default();
            while let Ok(first) = inbox.recv() {
                let (serial, question, monitor) = inbox.try_iter().last().unwrap_or(first);
                let send = |report| {
                    if monitor.check().is_ok() && outbox.send((serial, report)).is_ok() {
                        context.request_repaint();
                    }
                };
                let limits = Limits::default().with_monitor(monitor.clone());
                if let Err(panic) = catch_unwind(AssertUnwindSafe(|| desk.answer(&question, &limits, &send))) {
                    desk = Desk::default();
                    send(Report::Verdict(Err(panic_message(&*panic))));
                }
                send(Report::Done);
            }
        });
        thread.expect("the window needs a thread to search on");
        Self { questions, reports, serial: 0, monitor: Monitor::default() }
    }

    pub fn ask(&mut self, question: Question) {
        std::mem::take(&mut self.monitor).cancel();
        self.serial += 1;
        _ = self.questions.send((self.serial, question, self.monitor.clone()));
    }

    /// What has come in about the latest question.
    pub fn reports(&self) -> impl Iterator<Item = Report> {
        self.reports.try_iter().filter(|(serial, _)| *serial == self.serial).map(|(_, report)| report)
    }

    pub fn progress(&self) -> u64 {
        self.monitor.progress()
    }
}

impl Drop for Scout {
    fn drop(&mut self) {
        self.monitor.cancel();
    }
}

#[derive(Default)]
struct Desk {
    tower: Tower,
    /// What VLP-PO has been told, and under what setup.
    observed: Option<(Setup, Vec<Event>)>,
    /// Kept while only the view changes, since deciding again would zero the work counters.
    decided: Option<((Revision, Supervision, Situation), Decision)>,
}

impl Desk {
    fn answer(&mut self, question: &Question, limits: &Limits, send: &dyn Fn(Report)) {
        let in_words = |error: SearchError| error.to_string();
        let verdict = self.verdict(question, limits).map_err(in_words);
        let outlook = verdict.as_ref().map(|verdict| verdict.outlook.clone()).map_err(String::clone);
        send(Report::Verdict(verdict));
        let (world, limits) = (&*question.setup.world, &limits.or_budget(SIDE_BUDGET));
        let oracle = &mut Oracle { plant: world, vlp: &mut self.tower.foresight, limits };
        send(Report::Reasons(
            outlook.clone().and_then(|outlook| reasons(oracle, question, &outlook).map_err(in_words)),
        ));
        let picture = picture(oracle, question);
        let outline = if let Picture::Tree(outline) = &picture { Some(outline.clone()) } else { None };
        send(Report::Picture(picture));
        send(Report::Remedies(
            outlook.ok().and_then(|outlook| remedies(oracle, question, &outlook).ok()).unwrap_or_default(),
        ));
        if let Some((attitude, window)) = question.rival {
            let decision =
                oracle.vlp.decide(world, &question.situation.position, attitude, Window::clamped(window), limits);
            send(Report::Rival(decision.map_err(in_words)));
            send(Report::Efforts(efforts(question, limits)));
        }
        send(Report::Strip(strip(oracle, &question.situation).map_err(in_words)));
        // Counting is the dearest part, and wasted while the slider is dragged or the run plays fast.
        let Some(outline) = outline.filter(|_| still_stands_after_a_pause(limits)) else { return };
        let on_request = question.wants_exact_count.then_some(world.state_budget() as usize / 2);
        for budget in [COUNT_BUDGET].into_iter().chain(on_request) {
            let Ok(counts) = counts(world, &outline, budget, limits) else { return };
            let is_exact = counts.whole.is_exact;
            send(Report::Counts(counts));
            if is_exact {
                return;
            }
        }
    }

    fn verdict(&mut self, question: &Question, limits: &Limits) -> Result<Verdict, SearchError> {
        let Question { setup, situation, trace, .. } = question;
        let supervisors = &mut self.tower.supervisors;
        let continued = self.observed.take().filter(|(before, told)| before == setup && trace.starts_with(told));
        if continued.is_none() {
            supervisors.restart();
        }
        supervisors.observe(
            &setup.world,
            &setup.supervision,
            &trace[continued.map_or(0, |(_, told)| told.len())..],
            limits,
        )?;
        self.observed = Some((setup.clone(), trace.clone()));
        let asked = (setup.world.revision(), setup.supervision.clone(), situation.clone());
        let decision = match &self.decided {
            Some((before, decision)) if *before == asked && setup.supervision.algorithm != Algorithm::VlpPo => {
                decision.clone()
            }
            _ => supervisors.decide(&setup.world, &setup.supervision, &situation.position, limits)?,
        };
        self.decided = Some((asked, decision.clone()));
        let outlook = self.tower.act_on(decision, setup, situation, question.tick as u64, limits)?;
        let supervisors = &self.tower.supervisors;
        let records = if setup.supervision.algorithm == Algorithm::Vlp { supervisors.vlp.records() } else { 0 };
        Ok(Verdict { situation: situation.clone(), outlook, records, estimate: supervisors.estimate() })
    }
}

fn still_stands_after_a_pause(limits: &Limits) -> bool {
    (0..50).all(|_| {
        std::thread::sleep(Duration::from_millis(1));
        limits.monitor.check().is_ok()
    })
}

fn reasons(oracle: &mut Oracle<World>, question: &Question, outlook: &Outlook) -> Result<Reasons, SearchError> {
    let situation = &question.situation;
    let case = question.setup.supervision.case(situation, &outlook.decision);
    let mut moves = Vec::new();
    for &event in &outlook.moves {
        let explanation = case.of_move(oracle, event)?;
        moves.push(MoveReason {
            event,
            label: oracle.plant.label(situation, event),
            is_enabled: outlook.enables(event),
            explanation,
        });
    }
    let position = if outlook.status == Status::Breach { None } else { case.of_position(oracle)? };
    Ok(Reasons { situation: situation.clone(), position, moves })
}

fn picture(oracle: &mut Oracle<World>, question: &Question) -> Picture {
    let Question { situation, depth, .. } = question;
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
        true => Outline::staged(oracle, situation, *depth, question.setup.supervision.attitude),
        false => Outline::of(oracle, situation, *depth, &question.folding),
    };
    outline.map_or_else(|error| Picture::Failed(error.to_string()), Picture::Tree)
}

fn remedies(oracle: &mut Oracle<World>, question: &Question, outlook: &Outlook) -> Result<Remedies, SearchError> {
    let (world, supervision) = (oracle.plant, &question.setup.supervision);
    let mut remedies = Remedies::default();
    if let Some(window) = supervision.tree_depth().filter(|_| outlook.status.is_error()) {
        remedies.advice =
            advice::for_the_start(oracle, supervision.attitude, window, &bundled::alternatives_to(world))?;
    }
    if outlook.status == Status::RunTimeError || outlook.status == Status::Breach {
        let (before, recent) = &question.recent;
        let events: Vec<Event> = recent.iter().map(|&(_, event)| event).collect();
        let situations = before.along(world, &events);
        let states: Vec<_> = situations.iter().map(|situation| situation.state().clone()).collect();
        remedies.rewind = blame::last_choice(oracle, &states, &events, question.depth)?.map(|blame| {
            let (tick, event) = recent[blame.place];
            Rewind { tick, event, label: world.label(&situations[blame.place], event), window: blame.window }
        });
    }
    Ok(remedies)
}

fn strip(oracle: &mut Oracle<World>, situation: &Situation) -> Result<Vec<StripRow>, SearchError> {
    let (world, state) = (oracle.plant, situation.state());
    let turn = oracle.turn(state, HORIZON)?.map(|turn| Turn { levels: turn.levels.max(1), ..turn });
    let mut rows = vec![StripRow { event: None, label: "this position".to_owned(), target: state.clone(), turn }];
    for (event, target) in world.listed_steps(state) {
        if world.is_controllable(event) {
            let turn = oracle.turn(&target, HORIZON - 1)?.map(|turn| Turn { levels: turn.levels + 1, ..turn });
            rows.push(StripRow { event: Some(event), label: world.label(situation, event).full(), target, turn });
        }
    }
    Ok(rows)
}

fn efforts(question: &Question, limits: &Limits) -> Efforts {
    let limits = limits.clone().with_budget(EFFORT_BUDGET);
    let effort = |algorithm| {
        let supervision =
            Supervision { algorithm, window: Window::clamped(question.depth), ..question.setup.supervision.clone() };
        let decision =
            Supervisors::default().decide(&question.setup.world, &supervision, &question.situation.position, &limits);
        (algorithm, decision.ok().map(|decision| decision.work.examined))
    };
    [Algorithm::Tree, Algorithm::Recursive, Algorithm::Vlp, Algorithm::VlpS].map(effort).to_vec()
}

fn counts(world: &World, outline: &Outline, budget: usize, limits: &Limits) -> Result<Counts, SearchError> {
    let folded = || outline.nodes.iter().filter(|node| node.hidden_children > 0);
    let (whole, sizes) = with_plant!(world, plant => {
        let own = |situation| OwnState::within(Situation::state(situation)).expect("the outline is of this world");
        let subtrees: Vec<_> = folded().map(|node| (Clone::clone(own(&node.situation)), outline.levels_below(node))).collect();
        count::count(plant, (own(&outline.nodes[0].situation), outline.window), &subtrees, budget, limits)?
    });
    let mut sizes = sizes.into_iter();
    Ok(Counts {
        whole,
        folded: outline.nodes.iter().map(|node| (node.hidden_children > 0).then(|| sizes.next()).flatten()).collect(),
    })
}
