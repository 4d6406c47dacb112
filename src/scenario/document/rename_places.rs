//! An airspace's events are named after its places, so the document's mentions of them change when the places do.

use super::description::{Description, Kind};
use super::whole::Document;
use crate::plants::airspace::chart::Place;
use crate::plants::airspace::{Airspace, Charted};
use crate::plants::automata::model::names::EventRenaming;
use crate::plants::world::World;

/// A place that has gone from an old name to a new one.
pub struct Renamed {
    pub place: Place,
    pub old: String,
    pub new: String,
}

impl Renamed {
    /// An entry and an exit may share a name, so only the place's own side of an event changes.
    fn event(&self, event: &str) -> String {
        let Some((from, to)) = event.split_once('>') else { return event.to_owned() };
        let (tilde, from) = from.strip_prefix('~').map_or(("", from), |entry| ("~", entry));
        let from = if from == self.old && !matches!(self.place, Place::Exit(_)) { &self.new } else { from };
        let to = if to == self.old && !matches!(self.place, Place::Entry(_)) { &self.new } else { to };
        format!("{tilde}{from}>{to}")
    }
}

impl Document {
    /// Follows a place's new name through the mentions of events and rules. The plant was `before`.
    pub fn rename_place(&mut self, before: &Description, renamed: &Renamed) {
        self.rename_events_of(before, &|event| Some(renamed.event(event)));
        let new_rule = |rule: &str| {
            let figure = rule.strip_prefix(&renamed.old)?;
            (figure.starts_with('.') && figure != ".wait").then(|| format!("{}{figure}", renamed.new))
        };
        self.all_settings().for_each(|settings| settings.supervisor.rename_in_models(&new_rule));
    }

    /// If the plant is the paper's airspace, gives each event the name that it has in a drawn one.
    pub fn translate_the_papers_events(&mut self) {
        let Kind::Paper(rules) = self.plant.kind else { return };
        let airspace = Airspace::new(rules);
        let world = World::from(airspace.clone());
        let drawn = airspace.chart().alphabet();
        let new_name = |name: &str| Some(world.find_event(name).map_or(name, |event| drawn.name(event)).to_owned());
        self.rename_events(&EventRenaming { split: &|list| world.split_events(list), new_name: &new_name });
    }
}
