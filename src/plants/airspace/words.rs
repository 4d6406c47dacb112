//! An airspace's events in plain words.

use super::chart::{Chart, Journey, Move, Place};
use super::roster::{Aircraft, Roster};

pub fn name(aircraft: Option<Aircraft>) -> String {
    aircraft.map_or_else(|| "an aircraft".to_owned(), |aircraft| aircraft.to_string())
}

/// A few words for a label, and a clause for a sentence. They name a place wherever there is a choice of places.
pub fn words(chart: &Chart, kind: Move, roster: &Roster) -> (String, String) {
    let subject = roster.subject(chart, kind);
    let who = name(subject);
    let same = |text: String| (text.clone(), text);
    match kind {
        Move::Hold => same("all hold".to_owned()),
        Move::Announce(journey) => announcement(chart, journey, &who),
        Move::Step { from, to } => {
            let (source, target) = (chart.title(from), chart.title(to));
            let has_a_choice = subject.is_some_and(|aircraft| aircraft.onward(chart).len() > 1);
            let into = if has_a_choice { format!(" into {target}") } else { String::new() };
            match (from, to) {
                (Place::Entry(entry), _) if chart.is_a_runway[entry] => same(format!("{who} takes off{into}")),
                (Place::Entry(_), _) => (format!("{who} enters {target}"), format!("{who} enters at {source}{into}")),
                (_, Place::Exit(_)) if chart.is_on_the_ground(to) => same(format!("{who} lands")),
                (_, Place::Exit(_)) => (format!("{who} leaves"), format!("{who} leaves by {target}")),
                _ => (format!("{who} to {target}"), format!("{who} moves to {target}")),
            }
        }
    }
}

fn announcement(chart: &Chart, Journey { entry, exit }: Journey, who: &str) -> (String, String) {
    let (source, target) = (chart.title(Place::Entry(entry)), chart.title(Place::Exit(exit)));
    let journeys = || chart.journeys().map(|(_, journey)| journey);
    if chart.is_a_runway[entry] {
        return match journeys().any(|other| other.entry != entry && chart.is_a_runway[other.entry]) {
            false => (format!("departure, {target}"), format!("a departure ({who}) calls for {target}")),
            true => (
                format!("departure, {source} to {target}"),
                format!("a departure ({who}) calls at {source} for {target}"),
            ),
        };
    }
    match journeys().any(|other| other.entry == entry && other.exit != exit) {
        false => (format!("arrival, {source}"), format!("an arrival ({who}) calls at {source}")),
        true => {
            (format!("arrival, {source} to {target}"), format!("an arrival ({who}) calls at {source} for {target}"))
        }
    }
}
