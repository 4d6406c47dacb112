//! A supervisor's evidence as one plain sentence, for each move and for the position as a whole.

use serde::Serialize;

use super::{forcing, needless_events};
use crate::base::text::{counted, listed};
use crate::base::{Ending, Event, Goal, Limits, Line, Plant, SearchError};
use crate::plants::violation::Violation;
use crate::plants::world::{Situation, State, World};
use crate::supervisors::{Decision, Evidence, Reason, Subject, Supervise};

/// Why a supervisor gave a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// The kind of grounds.
    pub reason: Reason,
    /// The grounds in plain words.
    pub sentence: String,
    /// The string that shows the reason, from the present state. `None` where no one string from there does.
    pub line: Option<Line>,
    /// Why the line has events that play no part in its breach, and the line without them.
    #[serde(skip)]
    pub(crate) aside: Option<String>,
    /// A string that shows the reason from another state that the plant may be in, for all that the supervisor knows.
    #[serde(skip)]
    pub(crate) elsewhere: Option<(Situation, Line)>,
    #[serde(skip)]
    pub(crate) at_risk: Violation,
    /// Whether the line's own ending is sure to come if the plant plays well, and not just some failure or other.
    #[serde(skip)]
    pub(crate) is_ending_forced: bool,
}

/// A decision to be explained, and the supervisor that made it.
pub struct Explainer<'a> {
    pub world: &'a World,
    pub situation: &'a Situation,
    pub decision: &'a Decision,
    pub supervisor: &'a mut dyn Supervise<World>,
    pub limits: &'a Limits,
}

impl Explainer<'_> {
    /// Why a controllable event is enabled, or why not; or why the position is accepted, or not.
    pub fn of(&mut self, subject: Subject) -> Result<Explanation, SearchError> {
        let evidence = self.supervisor.evidence(self.world, subject, self.limits)?;
        if evidence.reason == Reason::PositionInError && subject != Subject::Position {
            let error = self.of(Subject::Position)?;
            let sentence = format!("The position itself is not accepted, so no move is enabled. {}", error.sentence);
            return Ok(Explanation { reason: Reason::PositionInError, sentence, ..error });
        }
        let supposed = evidence.elsewhere.clone().map(|state| self.situation.supposing(self.world, state));
        let mut wording = Wording {
            world: self.world,
            from: supposed.as_ref().unwrap_or(self.situation),
            subject: subject.event(),
            is_accepted: self.decision.accepts(subject),
            evidence: &evidence,
            is_ending_forced: false,
        };
        wording.is_ending_forced = wording.find_if_ending_is_forced(self.limits)?;
        let explanation = Explanation {
            reason: evidence.reason,
            sentence: wording.sentence(),
            line: None,
            aside: None,
            elsewhere: None,
            at_risk: wording.root_cause().unwrap_or_default(),
            is_ending_forced: wording.is_ending_forced,
        };
        Ok(match supposed {
            None => {
                let losing = evidence.line.as_ref().filter(|_| evidence.reason == Reason::ProvablyLoses);
                let aside = losing.and_then(|line| needless_events::aside(self.world, self.situation, line));
                Explanation { line: evidence.line, aside, ..explanation }
            }
            supposed => Explanation { elsewhere: supposed.zip(evidence.line), ..explanation },
        })
    }

    /// Explains an error, holding or gridlock. `None` while all is well.
    pub fn of_stoppage(&mut self) -> Result<Option<Explanation>, SearchError> {
        let (world, state) = (self.world, self.situation.state());
        if self.decision.error.is_some() {
            return self.of(Subject::Position).map(Some);
        }
        let active = world.listed_steps(state).into_iter().map(|(event, _)| event);
        let (moves, others): (Vec<_>, Vec<_>) = active.partition(|&event| world.is_controllable(event));
        if moves.is_empty() || moves.iter().any(|event| self.decision.enables(*event)) {
            return Ok(None);
        }
        let example = self.of(Subject::Event(moves[0]))?;
        let uncontrollable_event = world.info().uncontrollable_event;
        let (reason, outlook) = if others.is_empty() {
            let excuse = match world.is_marked(state) {
                true => "The state is marked, so the theory sees no error",
                false => "This supervisor does not look out for blocking",
            };
            (Reason::Gridlock, format!("Every move is disabled and no {uncontrollable_event} can come. {excuse}."))
        } else {
            (
                Reason::Holding,
                format!("Every move is disabled until the next {uncontrollable_event} changes the position."),
            )
        };
        Ok(Some(Explanation { reason, sentence: format!("{outlook} {}", example.sentence), ..example }))
    }
}

/// What the offline supervisor's states are called under the plant's goal.
pub fn supremal_name(world: &World) -> &'static str {
    match world.goal() {
        Goal::Nonblocking => "K↑",
        Goal::Orbital => "the zone",
    }
}

pub fn who_starves(world: &World, from: &Situation, line: &Line) -> Option<String> {
    Some(world.part_name(from.along(world, &line.events).last()?, line.starving?))
}

/// One piece of evidence, being put into words.
struct Wording<'a> {
    world: &'a World,
    /// The situation in which the evidence's line begins.
    from: &'a Situation,
    subject: Option<Event>,
    is_accepted: bool,
    evidence: &'a Evidence<State>,
    is_ending_forced: bool,
}

impl Wording<'_> {
    fn events(&self) -> &[Event] {
        self.evidence.line.as_ref().map_or(&[], |line| &line.events)
    }

    /// The line's events before the subject, and after it.
    fn around_the_subject(&self) -> (&[Event], &[Event]) {
        let events = self.events();
        match events.iter().position(|&event| Some(event) == self.subject) {
            Some(index) => (&events[..index], &events[index + 1..]),
            None => (&[], events),
        }
    }

    fn find_if_ending_is_forced(&self, limits: &Limits) -> Result<bool, SearchError> {
        let Some(line) = self.evidence.line.as_ref().filter(|_| self.evidence.reason == Reason::ProvablyLoses) else {
            return Ok(false);
        };
        let (_, rest) = self.around_the_subject();
        if !rest.iter().any(|&event| self.world.is_controllable(event)) {
            return Ok(true);
        }
        let Some(there) = self.from.along(self.world, &line.events[..line.events.len() - rest.len()]).pop() else {
            return Ok(false);
        };
        forcing::is_forced(self.world, there.state(), line.ending, rest.len(), limits)
    }

    fn root_cause(&self) -> Option<Violation> {
        self.evidence.line.as_ref().filter(|line| line.ending == Ending::Illegal)?;
        self.world.root_cause(self.from, self.events())
    }

    fn sentence(&self) -> String {
        let (world, (before, _)) = (self.world, self.around_the_subject());
        let situations = self.from.along(world, before);
        let mut sentence = String::new();
        if self.evidence.reason == Reason::Outranked {
            let rivals = listed(self.evidence.rivals.iter().map(|&rival| world.label(self.from, rival).words), "and");
            let (verb, own) = if self.evidence.rivals.len() == 1 { ("outranks", "is") } else { ("outrank", "are") };
            sentence += &format!(
                "{rivals} {verb} it in the order of priority and {own} enabled, and together they are not safe. "
            );
        }
        if self.evidence.elsewhere.is_some() {
            let state = world.state_name(self.from.state());
            sentence += &format!("For all that the supervisor has seen, the plant may be in the state {state}. ");
        }
        if !before.is_empty() {
            let unseen = situations.iter().zip(before).map(|(situation, &event)| world.label(situation, event).words);
            sentence += &format!("Unseen, {} may have happened. ", listed(unseen, "and"));
        }
        let opening = match self.subject.zip(situations.last()) {
            Some((event, there)) => format!("If {}", world.label(there, event).clause),
            None if sentence.is_empty() => "From here".to_owned(),
            None => "From there".to_owned(),
        };
        format!("{sentence}{opening}, {}.", self.evidence.remark.clone().unwrap_or_else(|| self.consequence()))
    }

    fn consequence(&self) -> String {
        let within = self.evidence.window.map_or("as far as it looks".to_owned(), |n| format!("within N = {n}"));
        match self.evidence.reason {
            Reason::ProvablyLoses | Reason::UnsafeInAPossibleState | Reason::Outranked => self.loss(),
            Reason::Blocks => self.livelock(),
            Reason::ProvedSafe => self.safety(),
            Reason::AllowedOffline => {
                format!("the state graph shows that the plant stays within {}", supremal_name(self.world))
            }
            Reason::SafeInEveryPossibleState => {
                "uncontrollable events alone can't break a rule, in any possible state".to_owned()
            }
            Reason::NotProvedToLose => format!("no breach can be forced {within}; beyond that, it is taken on trust"),
            Reason::NotProvedSafe => format!(
                "nothing is proved to go wrong. But {within} there is no sure way to a marked state in which the plant \
                 can be stopped"
            ),
            Reason::OwnRule | Reason::PositionInError | Reason::Holding | Reason::Gridlock => {
                format!("the supervisor {} it", if self.is_accepted { "accepts" } else { "does not accept" })
            }
        }
    }

    fn loss(&self) -> String {
        let Some(line) = &self.evidence.line else { return "a rule can be broken".to_owned() };
        let (outcome, root_cause) = match (line.ending, self.root_cause()) {
            (Ending::Illegal, Some(violation)) => ("a breach", violation.clause),
            (Ending::Illegal, None) => ("a breach", "the state is forbidden".to_owned()),
            _ if self.world.goal() == Goal::Orbital => {
                ("a dead end", "a part is away from rest, with no move left".to_owned())
            }
            _ => ("a dead end", "the plant stops in a state that is not marked".to_owned()),
        };
        let (_, rest) = self.around_the_subject();
        let within = counted(rest.len(), "event");
        // By the end of a long line the aircraft are not where they are now.
        let root_cause = if rest.len() > 4 { format!("in the end {root_cause}") } else { root_cause };
        let moves = rest.iter().filter(|&&event| self.world.is_controllable(event)).count();
        match moves {
            _ if rest.is_empty() => root_cause,
            0 => format!("{} can force {outcome} within {within}: {root_cause}", self.world.info().opponent),
            _ if self.evidence.reason != Reason::ProvablyLoses => {
                format!("{outcome} can follow within {within}, before the supervisor can step in: {root_cause}")
            }
            _ if !self.is_ending_forced => format!(
                "a breach or a dead end can be forced, whichever moves are made on the way. For example, {outcome} \
                 can come after {within}: {root_cause}"
            ),
            _ => format!("{outcome} can be forced within {within}, whichever moves are made on the way: {root_cause}"),
        }
    }

    fn livelock(&self) -> String {
        let stuck = match self.evidence.line.as_ref().and_then(|line| who_starves(self.world, self.from, line)) {
            Some(part) => format!("{part} can be kept from ever coming to rest"),
            None if self.evidence.line.is_none() => "there is no safe way to a marked state".to_owned(),
            None => "there is no safe way to a marked state, though events can go on".to_owned(),
        };
        match self.evidence.line.as_ref().and_then(|line| Some(&line.events[line.loop_from?..])) {
            Some(cycle) if cycle.len() <= 8 => {
                format!("{stuck}: {} can repeat for ever", self.world.write_names(cycle))
            }
            Some(cycle) => format!("{stuck}: a loop of {} can repeat for ever", counted(cycle.len(), "event")),
            None => stuck,
        }
    }

    /// Says all that "safe" promises, which may be less than it sounds.
    fn safety(&self) -> String {
        let (world, info) = (self.world, self.world.info());
        let promise = format!(
            "no rule need be broken before the plant can be stopped, whatever {} do: {}, and no {} can come",
            info.opponent,
            world.marking(),
            info.uncontrollable_event
        );
        let end = self.from.along(world, self.events()).pop().filter(|_| self.evidence.line.is_some());
        match end.and_then(|end| world.unfinished(end.state())) {
            Some(left) => format!("{promise}. Safe means no more than that: at the end of this line {left}"),
            None => promise,
        }
    }
}
