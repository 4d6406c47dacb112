//! A whole document: its plant, its settings and its lesson.

use std::borrow::Cow;

use serde::Deserialize;

use super::description::{Description, Kind};
use crate::base::Goal;
use crate::plants::airspace::Rules;
use crate::practice::ExerciseKind;
use crate::scenario::lesson::Shows;
use crate::scenario::overrides::Overrides;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Document {
    pub title: String,
    /// A sentence or two about the problem.
    pub about: String,
    pub plant: Description,
    pub settings: Overrides,
    /// The events after which runs begin.
    pub trace: String,
    pub lesson: Vec<LessonPage>,
    /// Whether the window opens on the scenario's own settings and trace, and not on the lesson's first page.
    pub lesson_is_closed: bool,
}

/// One page of a lesson. What it leaves out is as in the scenario.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(remote = "Self", rename = "Page", default, deny_unknown_fields)]
pub struct LessonPage {
    pub title: String,
    pub caption: String,
    pub try_this: String,
    pub goal: Option<Goal>,
    pub rules: Option<Rules>,
    /// In a file each setting is a field of the page itself, so the file's reader fills these in.
    #[serde(skip)]
    pub settings: Overrides,
    pub trace: Option<String>,
    /// How many ticks have been played when it opens.
    pub ticks: u16,
    /// The move to explain.
    pub focus: Option<String>,
    pub shows: Shows,
    /// The events that are on record after the trace, for Step and Play to go through. The last may break a rule.
    pub then: String,
    pub ask: Option<ExerciseKind>,
}

impl Document {
    pub fn of(title: &str, plant: Description) -> Self {
        Self { title: title.to_owned(), plant, ..Self::default() }
    }

    /// The scenario's settings, and then each page's.
    pub fn all_settings(&mut self) -> impl Iterator<Item = &mut Overrides> {
        std::iter::once(&mut self.settings).chain(self.lesson.iter_mut().map(|page| &mut page.settings))
    }

    /// The plant as it is on the page with this index, or else outside the lesson.
    pub fn plant_on(&self, page: Option<usize>) -> Cow<'_, Description> {
        let mut plant = Cow::Borrowed(&self.plant);
        if let Some(page) = page.and_then(|index| self.lesson.get(index)) {
            page.goal.into_iter().for_each(|goal| plant.to_mut().goal = goal);
            let rules = page.rules.filter(|_| matches!(self.plant.kind, Kind::Paper(_)));
            rules.into_iter().for_each(|rules| plant.to_mut().kind = Kind::Paper(rules));
        }
        plant
    }

    /// Makes `plant` the one that [`plant_on`](Self::plant_on) gives. What the page states is changed on the page.
    pub fn set_plant_on(&mut self, page: Option<usize>, mut plant: Description) {
        if let Some(page) = page.and_then(|index| self.lesson.get_mut(index)) {
            page.goal = page.goal.map(|_| std::mem::replace(&mut plant.goal, self.plant.goal));
            page.rules = page.rules.and_then(|_| match (&mut plant.kind, &self.plant.kind) {
                (Kind::Paper(new), &Kind::Paper(own)) => Some(std::mem::replace(new, own)),
                _ => None,
            });
        }
        self.plant = plant;
    }
}
