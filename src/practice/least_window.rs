//! The question “what is the least valid window?”, about a whole plant or about one position.

use super::instance::Instance;
use super::mark::{Grade, Mark};
use crate::analysis::exact::Exact;
use crate::analysis::{Figure, LeastWindow};
use crate::base::text::counted;
use crate::base::{Attitude, Cost, Event, Limits, SearchError};
use crate::explain::HORIZON;
use crate::explain::findings::Exhibit;
use crate::plants::world::{Situation, World};
use crate::supervisors::Oracle;

/// The least window, or `None` if there is none, with the position that shows it.
#[derive(Clone, Debug)]
pub struct Key {
    pub window: Option<u32>,
    /// What a window that is too short gets wrong, as a clause. It is `None` if no window is wrong, or there is no supervisor.
    mistake: Option<String>,
    exhibit: Option<Exhibit>,
    /// The sentence that states the key.
    statement: String,
}

pub(super) fn exact(world: &World, limits: &Limits) -> Result<Exact, SearchError> {
    Exact::of(world, false, world.info().state_budget, limits)
}

/// What the attitude gets wrong about the move `event` in the instance's position, or else about the position itself, as a clause.
fn mistake(instance: &Instance, event: Option<Event>, place: &str) -> String {
    match (instance.attitude, event.map(|event| instance.world.label(&instance.situation(), event).words)) {
        (Attitude::Optimistic, Some(words)) => format!("the optimist enables “{words}” {place}, though that loses"),
        (Attitude::Conservative, Some(words)) => {
            format!("the conservative disables “{words}” {place}, though that is safe")
        }
        (Attitude::Optimistic, None) => format!("the optimist does not see that it is lost {place}"),
        (Attitude::Conservative, None) => format!("the conservative has an error {place}, though the plant is safe"),
    }
}

impl Key {
    pub fn of_the_plant(instance: &Instance, limits: &Limits) -> Result<Self, SearchError> {
        let (attitude, report) = (instance.attitude, exact(&instance.world, limits)?.report);
        if let Some(cause) = report.lacks(Figure::Window(attitude)) {
            return Err(cause.clone());
        }
        let least = report.least_window(attitude);
        let statement = match least {
            LeastWindow::From(window, _) => format!("The least valid window is {window}."),
            LeastWindow::Never(_) => "No window is valid.".to_owned(),
            LeastWindow::NoSupervisor => "No window is valid, since this plant has no supervisor at all.".to_owned(),
        };
        let blank = Exhibit { start: 0, trace: Vec::new(), ..instance.exhibit(&[], Vec::new()) };
        let Some(witness) = least.witness() else {
            let exhibit = report.why_empty.as_ref().map(|line| Exhibit { line: line.unrolled(), ..blank });
            return Ok(Self { window: least.window(), mistake: None, exhibit, statement });
        };
        let there =
            Instance { world: witness.start_of(&instance.world).into(), trace: witness.trace.clone(), ..*instance };
        let place = match there.trace[..] {
            [] => "at the start".to_owned(),
            _ => format!("after “{}”", there.world.write_trace(&Situation::start(&there.world), &there.trace)),
        };
        let line = witness.line.as_ref().map_or(Vec::from_iter(witness.event), |line| line.unrolled());
        Ok(Self {
            window: least.window(),
            mistake: Some(mistake(&there, witness.event, &place)),
            exhibit: Some(Exhibit { start: witness.start, trace: there.trace, focus: witness.event, line, ..blank }),
            statement,
        })
    }

    /// The least window at which the supervisor decides this one position as the offline supervisor does.
    pub fn of_the_position(instance: &Instance, limits: &Limits) -> Result<Self, SearchError> {
        instance.with_an_oracle(limits, |oracle| Self::found_by(instance, oracle))
    }

    fn found_by(instance: &Instance, oracle: &mut Oracle<World>) -> Result<Self, SearchError> {
        let (world, situation, attitude) = (&*instance.world, instance.situation(), instance.attitude);
        let moves =
            world.listed_steps(situation.state()).into_iter().filter(|&(event, _)| world.is_controllable(event));
        let subjects = std::iter::once((None, situation.state().clone())).chain(moves.map(|(own, to)| (Some(own), to)));
        // The window that each subject needs, where `u16::MAX` stands for none.
        let (mut hardest, mut offline) = (None, None);
        for (event, state) in subjects {
            let above = u16::from(event.is_some());
            let settling = oracle.settling(&state, HORIZON - above)?;
            // Only what no window settles needs the whole plant to be analysed.
            let is_safe = match (settling, &mut offline) {
                (Some(settling), _) => settling.cost == Cost::Zero,
                (None, Some(Exact { accepts, .. })) => accepts(&state) == Some(true),
                (None, None) => (offline.insert(exact(world, oracle.limits)?).accepts)(&state) == Some(true),
            };
            let need = settling.map_or(u16::MAX, |settling| settling.levels + above);
            if is_safe != attitude.accepts(Cost::Undecided) && hardest.as_ref().is_none_or(|&(most, _, _)| need > most)
            {
                hardest = Some((need, event, state));
            }
            // In a position that is lost, every move is disabled.
            if event.is_none() && !is_safe {
                break;
            }
        }
        let Some((need, event, state)) = hardest.filter(|&(need, ..)| need > 1) else {
            return Ok(Self {
                window: Some(1),
                mistake: None,
                exhibit: None,
                statement: "N = 1 is enough for that position.".to_owned(),
            });
        };
        let window = (need <= HORIZON).then_some(need);
        let line = oracle.line(&state, window.unwrap_or(HORIZON / 4) - u16::from(event.is_some()))?.after(event);
        Ok(Self {
            window: window.map(u32::from),
            mistake: Some(mistake(instance, event, "in that position")),
            exhibit: Some(Exhibit { focus: event, ..instance.exhibit(&[], line.events) }),
            statement: window.map_or(format!("No window up to {HORIZON} is enough for that position."), |window| {
                format!("The least window for that position is {window}.")
            }),
        })
    }

    /// An `answer` of `Some(None)` says that there is no such window.
    pub fn mark(&self, answer: Option<Option<u32>>) -> Mark {
        let (grade, statement) = (Grade::of(answer.as_ref(), &self.window), &self.statement);
        let is_too_short = |&window: &u32| self.window.is_none_or(|least| window < least);
        let short = answer.flatten().filter(is_too_short).or(self.window.map(|least| least - 1));
        let sentence = match (short, &self.mistake, self.window) {
            (Some(short), Some(mistake), Some(least)) if grade == Grade::Wrong && answer.flatten() != Some(short) => {
                let most = counted(least, "event");
                format!("{statement} Nothing takes more than {most} to settle. At N = {short} {mistake}.")
            }
            (Some(short), Some(mistake), _) => format!("At N = {short} {mistake}. {statement}"),
            (None, Some(mistake), _) => format!("{statement} At each, {mistake}."),
            (_, None, _) => statement.clone(),
        };
        let at_that_window = |exhibit: &Exhibit| Exhibit { window: short.or(exhibit.window), ..exhibit.clone() };
        Mark { grade, sentence, exhibit: self.exhibit.as_ref().map(at_that_window) }
    }
}
