//! What an airspace's scope shows of the run, of the supervisor's answer and of the line that is being explained.

use egui::emath::easing;

use crate::base::sorting::sort_by_key;
use crate::base::text::counted;
use crate::base::{Ending, Event};
use crate::gui::background::topic::Topic;
use crate::gui::draw::Signal;
use crate::gui::draw::airspace::danger::{Failure, Ghosts};
use crate::gui::draw::airspace::ports::{EntryStatus, Ports};
use crate::gui::draw::airspace::scene::Scene;
use crate::gui::draw::airspace::tracks::Track;
use crate::gui::draw::airspace::traffic::{Clearance, Tag, Traffic};
use crate::gui::state::view_context::ViewContext;
use crate::gui::state::view_state::{Hover, Tab};
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::roster::{Aircraft, Roster};
use crate::plants::world::airspace::AnyAirspace;
use crate::plants::world::{OwnState, Situation};
use crate::supervisors::Reason;

/// How many of the latest events the trails are drawn from.
const TRAIL_EVENTS: usize = 48;
/// The longest line whose ghosts are shown unasked while the run plays, and in which every aircraft that moves has one.
const SHORT_LINE: usize = 6;

struct Builder<'a, 'b, A> {
    airspace: &'a A,
    shown: &'b ViewContext<'a>,
    /// The latest events, and the aircraft before them.
    recent: Vec<Event>,
    before: Roster,
}

pub fn scene<'a, A: AnyAirspace>(airspace: &'a A, shown: &ViewContext<'a>) -> Scene<'a> {
    let (session, chart) = (shown.session, airspace.chart());
    let (before, recent) = session.history().recent_events(session.cursor(), TRAIL_EVENTS);
    let recent = recent.into_iter().map(|(_, event)| event).collect();
    let builder = Builder { airspace, shown, recent, before: before.identities.aircraft().clone() };
    let mut scene = Scene {
        chart,
        alphabet: airspace.alphabet(),
        ports: builder.ports(shown.situation()),
        traffic: builder.traffic(&[]),
        clearances: Vec::new(),
        tags: Vec::new(),
        ghosts: None,
        what_if: None,
        breach: None,
        at_risk: Vec::new(),
        uncertain: Vec::new(),
    };
    match (&shown.view.hover, &shown.view.preview) {
        (Hover::Future(future, events), _) => {
            let traffic = Traffic::of(chart, Track::all(chart, future.identities.aircraft(), &[]), 0, 0, 0.0);
            scene.ghosts =
                Some(Ghosts { traffic, passing: Vec::new(), now: 0, failure: None, is_past_the_horizon: false });
            scene.ports = builder.ports(future);
            scene.what_if = Some(match events {
                0 => "A state that the plant may be in".to_owned(),
                events => format!("A possible future, {} on", counted(events, "event")),
            });
        }
        (_, Some(preview)) => {
            let line = &preview.events[..preview.step];
            let (now, failure) = (builder.recent.len(), builder.breach_at_the_end_of(&preview.situations, line));
            scene.ghosts = Some(Ghosts {
                traffic: builder.traffic(line),
                passing: Vec::new(),
                now,
                failure,
                is_past_the_horizon: false,
            });
            scene.traffic.time = now as f32;
            scene.what_if = Some("What if: this has not happened".to_owned());
        }
        _ => builder.add_the_present(&mut scene),
    }
    scene
}

impl<'a, A: AnyAirspace> Builder<'a, '_, A> {
    fn ports(&self, situation: &Situation) -> Ports<'a> {
        let (airspace, chart, state) = (self.airspace, self.airspace.chart(), A::State::of(situation.state()));
        let status = |entry| match airspace.refusal_at(state, entry) {
            _ if !airspace.is_legal(state) => EntryStatus::Unknown,
            refusal => refusal.map_or(EntryStatus::Open, EntryStatus::Refusing),
        };
        let exits = (0..chart.layout.exits.len()).map(|exit| airspace.countdown(state, Place::Exit(exit))).collect();
        Ports { chart, entries: (0..chart.layout.entries.len()).map(status).collect(), exits }
    }

    /// The aircraft after the run and then `line`. The last event is under way if it is what has just changed the picture.
    fn traffic(&self, line: &[Event]) -> Traffic<'a> {
        let (chart, events) = (self.airspace.chart(), [&self.recent, line].concat());
        let (end, mut earlier) = (events.len(), self.before.clone());
        events.iter().take(end.saturating_sub(1)).for_each(|&event| earlier.apply(chart, chart.move_of(event)));
        let is_under_way = end > 0 && earlier == *self.shown.view.animation.from.aircraft();
        let left = if is_under_way { 1.0 - easing::sin_in_out(self.shown.animation_progress) } else { 0.0 };
        Traffic::of(chart, Track::all(chart, &self.before, &events), end.saturating_sub(1), end, end as f32 - left)
    }

    /// The rule that the last event of `line` breaks, where `situations` has the one before each event.
    fn breach_at_the_end_of(&self, situations: &[Situation], line: &[Event]) -> Option<Failure> {
        let (chart, before) = (self.airspace.chart(), situations.get(line.len().checked_sub(1)?)?);
        Some(Failure::of(self.airspace.breach_of(A::State::of(before.state()), chart.move_of(*line.last()?))?, chart))
    }

    fn add_the_present(&self, scene: &mut Scene<'a>) {
        let (airspace, shown, situation) = (self.airspace, self.shown, self.shown.situation());
        let (chart, state, at_risk) =
            (airspace.chart(), A::State::of(situation.state()), shown.at_risk().unwrap_or_default());
        scene.clearances = self.clearances();
        let tag = |&aircraft: &Aircraft| {
            let waiting =
                if let Place::Entry(entry) = aircraft.place { airspace.waiting_at(state, entry) } else { None };
            Tag {
                number: aircraft.number,
                next_move: shown.next_move(situation, aircraft).filter(|_| airspace.is_legal(state)),
                may_wait: waiting
                    .filter(|waiting| chart.is_timed[chart.queue_of[waiting.journey.entry]])
                    .map(|waiting| chart.wait_at(waiting.journey.entry).saturating_sub(waiting.delay)),
                waited: shown.waits().and_then(|waits| waits.of(chart.part(aircraft.place)?)),
                is_lit: aircraft.onward(chart).iter().any(|step| Some(step.event) == shown.lit_move()),
                is_alerted: at_risk.involved.contains(&aircraft.number),
            }
        };
        scene.tags = situation.identities.aircraft().aircraft.iter().map(tag).collect();
        // An aircraft at a gate is at the edge of the picture, and has the fewest places for its tag.
        sort_by_key(&mut scene.tags, |tag| tag.may_wait.is_none());
        scene.breach = shown.before_breach().and_then(|(before, event)| self.breach_at_the_end_of(&[before], &[event]));
        scene.ghosts =
            shown.topic().filter(|_| shown.session.shows().has_reasons()).and_then(|topic| self.ghosts(topic));
        scene.at_risk = at_risk.parts;
        let estimate = shown.results.verdict_on(situation).and_then(|verdict| verdict.estimate.as_ref());
        let possible = || estimate.into_iter().flatten().map(A::State::of);
        let is_uncertain =
            |&cell: &usize| possible().any(|other| airspace.bound_for(other, cell) != airspace.bound_for(state, cell));
        scene.uncertain = (0..chart.layout.cells.len()).filter(is_uncertain).collect();
    }

    fn clearances(&self) -> Vec<Clearance> {
        let (shown, situation) = (self.shown, self.shown.situation());
        // Only the paper's symbols say more than the vector does.
        let symbol_of = |event| {
            let label = shown.session.world().label(situation, event);
            label.latex.map_or_else(String::new, |_| label.symbol)
        };
        if shown.session.hides_the_verdicts() {
            let unjudged = |event| Clearance {
                event,
                signal: shown.is_picked(event).then_some(Signal::Enabled),
                symbol: symbol_of(event),
            };
            return shown.moves_to_judge().into_iter().map(unjudged).collect();
        }
        let Some(outlook) = shown.results.verdict_on(situation).map(|verdict| &verdict.outlook) else {
            return Vec::new();
        };
        let reasons = shown.results.reasons_on(situation);
        let rival = shown
            .results
            .rival
            .fresh()
            .and_then(|rival| rival.as_ref().ok())
            .filter(|_| shown.view.tab == Tab::Compare);
        let clearance = |&event: &Event| {
            let own = reasons.and_then(|reasons| reasons.moves.iter().find(|own| own.event == event));
            let reason = match own.map(|own| own.explanation.reason) {
                Some(Reason::PositionInError) => reasons.and_then(|reasons| Some(reasons.position.as_ref()?.reason)),
                reason => reason,
            };
            let is_enabled = outlook.enables(event);
            let signal = if !is_enabled && reason == Some(Reason::NotProvedSafe) {
                Signal::Unproved
            } else {
                Signal::enabled_if(is_enabled)
            };
            let mut symbol = symbol_of(event);
            if is_enabled && shown.past_horizon_on(situation).is_some_and(|past| past.threat_of(event).is_some()) {
                symbol += " ⚠";
            }
            if rival.is_some_and(|rival| rival.enables(event) != is_enabled) {
                symbol += " ≠";
            }
            Clearance { event, signal: Some(signal), symbol: symbol.trim_start().to_owned() }
        };
        outlook.moves.iter().map(clearance).collect()
    }

    /// The aircraft that fly the line which dooms the topic. They set off when the user chooses it.
    fn ghosts(&self, topic: Topic) -> Option<Ghosts<'a>> {
        let (shown, world, line) = (self.shown, self.shown.session.world(), topic.loss()?);
        let is_telling = line.events.len() > 1 && (line.events.len() <= SHORT_LINE || !shown.playback.is_playing);
        if !(is_telling || topic.is_chosen || topic.subject.is_none()) {
            return None;
        }
        let situations = shown.situation().along(world, &line.events);
        let (now, mut traffic) = (self.recent.len(), self.traffic(&line.events));
        let failure = match line.ending {
            Ending::Illegal => self.breach_at_the_end_of(&situations, &line.events)?,
            _ => Failure { place: situations.last()?.identities.aircraft().aircraft.first()?.place, name: "dead end" },
        };

        let matters = |aircraft: Aircraft| line.events.len() <= SHORT_LINE || aircraft.place == failure.place;
        let is_concerned =
            |track: &Track| track.last_moved() > now || track.aircraft.place == failure.place && !track.has_left();
        let tracks = Track::all(traffic.chart, &self.before, &[&self.recent[..], &line.events].concat());
        let (tracks, mut passing): (_, Vec<_>) =
            tracks.into_iter().filter(is_concerned).partition(|track| matters(track.aircraft));
        passing.retain(|_| shown.ghost_progress < 1.0);
        traffic.tracks = tracks;
        traffic.time = now as f32 + line.events.len() as f32 * shown.ghost_progress;
        Some(Ghosts { traffic, passing, now, failure: Some(failure), is_past_the_horizon: topic.threat.is_some() })
    }
}
