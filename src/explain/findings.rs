//! An analysis in words, for the command line and the window alike.

use super::why::{supremal_name, who_starves};
use crate::analysis::{Figure, LeastWindow, Measure, Measures, Report, TheoremBound, WideSize, Witness};
use crate::base::text::{capitalised, counted, grouped, listed};
use crate::base::{Attitude, Ending, Event, Goal, Line, Plant};
use crate::plants::world::{Situation, World};

pub const IDLE: &str =
    "no controllable event ever happens under the offline supervisor, so the requirements may ask for too much";

#[derive(Clone)]
pub struct Finding {
    pub topic: String,
    pub text: String,
    pub exhibit: Option<Exhibit>,
}

/// A position that shows a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exhibit {
    /// The index of the initial state in which the trace begins.
    pub start: usize,
    pub trace: Vec<Event>,
    pub focus: Option<Event>,
    pub attitude: Attitude,
    /// The window at which to show the position, or `None` if any will do.
    pub window: Option<u32>,
    /// The events to play from the position.
    pub line: Vec<Event>,
}

fn finding(topic: &str, text: String) -> Finding {
    Finding { topic: topic.to_owned(), text, exhibit: None }
}

fn size(size: &WideSize) -> String {
    format!("{}, {}", counted(&size.states, "state"), counted(&size.transitions, "transition"))
}

/// What `text` gives, unless `figure` was over budget.
fn if_known(report: &Report, figure: Figure, text: impl FnOnce() -> String) -> String {
    report.lacks(figure).map_or_else(text, |cause| format!("not known: {cause}"))
}

pub(super) fn trace(world: &World, events: &[Event]) -> String {
    if events.is_empty() { "the empty trace".to_owned() } else { world.write_trace(&Situation::start(world), events) }
}

/// The paper's closing question, answered in a sentence. `None` unless the goal is orbital.
pub fn answer(world: &World, report: &Report) -> Option<String> {
    let finishing = world.info().finishing;
    let sentence = match (report.most_events_to_rest, report.least_window(Attitude::Optimistic).window()) {
        (Some(events), Some(least)) => {
            format!("with N = {} no rule is broken, and {finishing}, given the dispatcher `fair`", events.max(least))
        }
        (Some(_), None) => {
            format!("no window is enough, but under the offline supervisor no rule is broken, and {finishing}")
        }
        (None, _) => format!("no supervisor can make sure both that no rule is broken and that {finishing}"),
    };
    (world.goal() == Goal::Orbital && report.known_window(Attitude::Optimistic).is_some()).then_some(sentence)
}

/// A line from `start`, and how it loses.
pub(super) fn losing_line(world: &World, start: &Situation, line: &Line) -> String {
    let root_cause = world.root_cause(start, &line.events).map(|violation| violation.clause);
    let outcome = match (line.ending, root_cause, who_starves(world, start, line)) {
        (Ending::Illegal, Some(root_cause), _) => format!("ends in a breach: {root_cause}"),
        (Ending::Illegal, None, _) => "is already illegal".to_owned(),
        (Ending::DeadEnd, ..) => "ends in a state that is not marked and has no move".to_owned(),
        (.., Some(part)) => format!("comes round in a loop, in which {part} starves"),
        _ => "comes round in a loop, from which no marked state can be reached safely".to_owned(),
    };
    let events = if line.events.is_empty() { trace(world, &[]) } else { world.write_line(start, line) };
    format!("{events} {outcome}")
}

/// `plant_blocks` is the cause, if K↑ would be empty with no requirements too.
pub fn of_report(world: &World, report: &Report, plant_blocks: Option<&str>) -> Vec<Finding> {
    let topic = capitalised(supremal_name(world));
    let supervisor = match (&report.why_empty, plant_blocks) {
        (None, _) if report.supervisor.states == 0 => finding(&topic, "empty".to_owned()),
        (None, _) => finding(&topic, size(&report.wide.supervisor)),
        (Some(_), Some(cause)) => finding(&topic, format!("empty, because {cause}")),
        (Some(line), None) => {
            let world = &world.starting_at(0);
            let exhibit = Exhibit {
                start: 0,
                trace: Vec::new(),
                focus: None,
                attitude: Attitude::Optimistic,
                window: report.optimistic_starting_error_from,
                line: line.unrolled(),
            };
            let (from, line) = (from_start(world, report, 0), losing_line(world, &Situation::start(world), line));
            Finding {
                exhibit: Some(exhibit),
                ..finding(&topic, format!("empty. With best play on both sides{from}, {line}"))
            }
        }
    };
    let mut findings = Vec::from_iter(answer(world, report).map(|answer| finding("Answer", answer)));
    if report.starts > 1 {
        let text = format!(
            "{}, of which {} safe",
            counted(&report.wide.starts, "initial state"),
            match report.safe_starts {
                1 => "1 is".to_owned(),
                _ => format!("{} are", grouped(&report.wide.safe_starts)),
            }
        );
        findings.push(finding("Starts", text));
    }
    findings.extend([finding("Legal", if_known(report, Figure::Legal, || size(&report.wide.legal))), supervisor]);
    findings.extend(report.is_idle.then(|| finding("Warning", IDLE.to_owned())));
    if let Some(events) = report.most_events_to_rest {
        findings.push(finding("Way to rest", format!("at most {} for any one part", counted(events, "event"))));
    }
    findings.extend(Attitude::BOTH.map(|attitude| of_window(world, report, attitude)));
    if report.least_error_free_window != report.least_window(Attitude::Optimistic).window()
        || report.lacks(Figure::ErrorFreeWindow).is_some()
    {
        let caveat =
            if report.known_window(Attitude::Optimistic).is_some() { ", though it can enter a livelock" } else { "" };
        let text = || {
            format!(
                "the optimistic attitude has no error from N = {}{caveat}",
                report.least_error_free_window.unwrap_or(1)
            )
        };
        findings.push(finding("Free of errors", if_known(report, Figure::ErrorFreeWindow, text)));
    }
    let optimistic = if_known(report, Figure::Window(Attitude::Optimistic), || {
        report.optimistic_starting_error_from.map_or("never".to_owned(), |n| format!("from N = {n}"))
    });
    let conservative =
        if_known(report, Figure::Window(Attitude::Conservative), || match report.conservative_starts_from {
            None => "at every N".to_owned(),
            Some(1) => "never".to_owned(),
            Some(n) => format!("below N = {n}"),
        });
    let everywhere = if report.starts > 1 { "in every start: " } else { "" };
    findings
        .push(finding("Starting error", format!("{everywhere}optimistic {optimistic}; conservative {conservative}")));
    findings
}

/// The words that name the initial state with this index, if there are several.
fn from_start(world: &World, report: &Report, index: usize) -> String {
    if report.starts > 1 { format!(" from the start with {}", world.start_in_words(index)) } else { String::new() }
}

fn of_window(world: &World, report: &Report, attitude: Attitude) -> Finding {
    let kept = supremal_name(world);
    let mistake = |witness: &Witness| {
        let world = &witness.start_of(world);
        let from = from_start(world, report, witness.start);
        let there =
            Situation::start(world).along(world, &witness.trace).pop().unwrap_or_else(|| Situation::start(world));
        let (event, after) =
            (witness.event.map(|event| world.label(&there, event).full()), trace(world, &witness.trace));
        let mistake = match (attitude, event) {
            (Attitude::Optimistic, None) => format!("it lacks the starting error that it should have{from}"),
            (Attitude::Conservative, None) => format!("it has a starting error{from}"),
            (Attitude::Optimistic, Some(event)) => {
                format!("it enables {event}, which {kept} does not, after {after}{from}")
            }
            (Attitude::Conservative, Some(event)) => {
                format!("it disables {event}, which {kept} allows, after {after}{from}")
            }
        };
        let Some(line) = &witness.line else { return mistake };
        let line = match (attitude, line.loop_from) {
            (Attitude::Optimistic, _) => losing_line(world, &there, line),
            (_, Some(_)) => format!("{} never comes to a stop", world.write_line(&there, line)),
            (_, None) => format!(
                "{} takes {} to come to a stop",
                world.write_line(&there, line),
                counted(line.events.len(), "event")
            ),
        };
        format!("{mistake}. With best play on both sides from there, {line}")
    };
    let (topic, least) = (capitalised(&attitude.to_string()), report.least_window(attitude));
    if report.known_window(attitude).is_none() {
        return finding(&topic, if_known(report, Figure::Window(attitude), String::new));
    }
    let mut text = match least {
        LeastWindow::NoSupervisor => format!("never valid, since {kept} is empty"),
        LeastWindow::From(n, None) => format!("valid from N = {n}"),
        LeastWindow::From(n, Some(witness)) => format!("valid from N = {n}. At N = {} {}", n - 1, mistake(witness)),
        LeastWindow::Never(witness) => {
            let cause = match attitude {
                Attitude::Optimistic => "no tree shows a livelock".to_owned(),
                Attitude::Conservative => format!(
                    "{} can keep the plant from ever resting, and no tree proves an endless orbit safe",
                    world.info().opponent
                ),
            };
            format!("never valid: {cause}. At every N {}", mistake(witness))
        }
    };
    if let Some(n) =
        report.conservative_language_from.filter(|&n| attitude == Attitude::Conservative && Some(n) != least.window())
    {
        text += &format!(". (From N = {n} its errors disable nothing, so its language is already right)");
    }
    let exhibit = least.witness().filter(|witness| witness.unlisted_start.is_none()).map(|witness| Exhibit {
        start: witness.start,
        trace: witness.trace.clone(),
        focus: witness.event,
        attitude,
        window: least.window().map(|n| n - 1),
        line: Vec::new(),
    });
    Finding { topic, text, exhibit }
}

pub fn of_measures(world: &World, report: &Report, measures: &Measures) -> Vec<Finding> {
    let measure = |name: &str, measure: &Measure| {
        let text = match measure {
            Measure::Defined(value) => value.to_string(),
            Measure::NoSuchString => "undefined: there is no such string".to_owned(),
            Measure::OverBudget => "not computed: the plant has too many states beyond its illegal events".to_owned(),
            Measure::Unbounded { trace: before, cycle } => {
                format!(
                    "undefined: after {}, the cycle {} can repeat for ever",
                    trace(world, before),
                    world.write_names(cycle)
                )
            }
        };
        finding(name, text)
    };
    let bound = |bound: &TheoremBound| {
        let exact = report.least_window(bound.attitude).window().map_or("none".to_owned(), |n| n.to_string());
        let says = match bound.window {
            Some(n) => format!("N ≥ {n} is enough"),
            None => format!("no bound, since {}", listed(&bound.failed, "and")),
        };
        finding(
            &format!("Theorem {}", bound.theorem),
            format!("{}: {says} (the exact least window: {exact})", bound.attitude),
        )
    };
    let mut findings = vec![
        finding(
            "K↓",
            measures.infimal.map_or("not computed: too many states lie beyond the illegal events".to_owned(), |own| {
                size(&own.into())
            }),
        ),
        measure("N_u(L)", &measures.uncontrollable_in_plant),
        measure("N_u(K)", &measures.uncontrollable_in_legal),
        measure("N_mcfc", &measures.to_crossing),
        measure("N_mcmc", &measures.to_marked_controllable),
    ];
    findings.extend(measures.bounds.iter().map(bound));
    findings
}
