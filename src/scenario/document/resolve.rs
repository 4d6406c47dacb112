//! Resolves a document's settings, trace and lesson against its plant. What does not fit is a fault, and is left out.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::description::Kind;
use super::sizes::{Sizes, around_the_index};
use super::whole::Document;
use crate::base::{Event, Plant};
use crate::plants::world::World;
use crate::scenario::lesson::Page;
use crate::scenario::overrides::Overrides;
use crate::sim::Setup;

/// Something in a document that does not fit its plant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Misfit {
    pub part: Part,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Setting,
    /// The supervisor as a whole. It stays chosen, and says why it has no answer whenever it is asked.
    Supervisor,
    Trace,
    /// The page with this index.
    Page(usize),
}

impl fmt::Display for Misfit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.part {
            Part::Page(index) => write!(f, "lesson page {}: {}", index + 1, self.cause),
            Part::Setting | Part::Supervisor | Part::Trace => f.write_str(&self.cause),
        }
    }
}

impl Misfit {
    /// The misfit, and what is done about it.
    pub fn warning(&self) -> String {
        match self.part {
            Part::Setting => format!("a setting is not used: {}", self.cause),
            Part::Supervisor => self.cause.clone(),
            Part::Trace => format!("the opening trace is not used: {}", self.cause),
            Part::Page(index) => format!("lesson page {} is left out: {}", index + 1, self.cause),
        }
    }
}

pub struct Resolved {
    pub setup: Setup,
    pub opening: Vec<Event>,
    pub lesson: Vec<Page>,
    pub misfits: Vec<Misfit>,
}

impl Document {
    /// `world` is the document's plant, as it is outside the lesson.
    pub fn resolved_on(&self, world: Arc<World>) -> Resolved {
        let mut misfits = Vec::new();
        let setup = laid_over(&self.settings, &self.plant.sizes, Setup::of(world), &mut misfits);
        let opening = setup.world.read_trace(&self.trace).map(|(events, _)| events).unwrap_or_else(|error| {
            misfits.push(Misfit { part: Part::Trace, cause: error.to_string() });
            Vec::new()
        });
        let (mut lesson, is_unfit) = (Vec::new(), misfits.iter().any(|misfit| misfit.part == Part::Supervisor));
        for index in 0..self.lesson.len() {
            let page = self.page(index, &setup, is_unfit).map(|page| lesson.push(page));
            misfits.extend(page.err().map(|cause| Misfit { part: Part::Page(index), cause }));
        }
        Resolved { setup, opening, lesson, misfits }
    }

    /// The settings on a page, or else outside the lesson, as far as they fit `world`.
    pub fn setup_on(&self, page: Option<usize>, world: Arc<World>) -> Setup {
        let of_the_page = page.and_then(|index| self.lesson.get(index)).map(|page| &page.settings);
        let layers = std::iter::once(&self.settings).chain(of_the_page);
        layers.fold(Setup::of(world), |setup, layer| laid_over(layer, &self.plant.sizes, setup, &mut Vec::new()))
    }

    /// The plant on a page, given `world`, which is the plant outside the lesson.
    pub fn world_on(&self, page: Option<usize>, world: &Arc<World>) -> Result<Arc<World>, String> {
        let plant = self.plant_on(page);
        match plant.kind {
            _ if *plant == self.plant => Ok(world.clone()),
            Kind::Paper(_) => Ok(Arc::new(plant.world()?)),
            _ => world.with_goal(plant.goal).map(Arc::new),
        }
    }

    /// `is_unfit` says whether the supervisor of `base` is.
    fn page(&self, index: usize, base: &Setup, is_unfit: bool) -> Result<Page, String> {
        let (page, mut misfits) = (&self.lesson[index], Vec::new());
        let world = self.world_on(Some(index), &base.world)?;
        let setup = laid_over(&page.settings, &self.plant.sizes, Setup { world, ..base.clone() }, &mut misfits);
        // A supervisor that does not fit outside the lesson either is reported once, and not for each page.
        misfits.retain(|misfit| misfit.part != Part::Supervisor || !is_unfit);
        if let Some(first) = misfits.into_iter().next() {
            return Err(first.cause);
        }
        let trace = page.trace.as_ref().unwrap_or(&self.trace);
        let (opening, situation) = setup.world.read_trace(trace).map_err(|error| error.to_string())?;
        let then = setup
            .world
            .read_trace_through_a_breach(situation, &page.then)
            .map_err(|error| format!("`then`: {error}"))?;
        if let Some(breach) = then.breach.as_ref().filter(|breach| breach.unread > 0) {
            return Err(format!("`then`: {}", breach.news()));
        }
        if [page.ticks > 0, !page.then.is_empty(), page.ask.is_some()].iter().filter(|&&has| has).count() > 1 {
            return Err("a page can have only one of `ticks`, `then` and `ask`".to_owned());
        }
        Ok(Page {
            index,
            title: page.title.clone(),
            then: then.legal.into_iter().chain(then.breach.map(|breach| breach.event)).collect(),
            ask: page.ask,
            caption: page.caption.clone(),
            try_this: page.try_this.clone(),
            opening,
            focus: page.focus.as_ref().map(|name| setup.world.event_named(name)).transpose()?,
            shows: page.shows,
            ticks: page.ticks,
            setup,
        })
    }
}

/// `setup`, with as much of what a document `states` as fits its plant.
pub fn laid_over(states: &Overrides, sizes: &Sizes, mut setup: Setup, misfits: &mut Vec<Misfit>) -> Setup {
    let world = setup.world.clone();
    let settings = expanded(states, sizes, &|name| world.alphabet().find(name).is_some());
    let mut note = |part, cause: &dyn ToString| misfits.push(Misfit { part, cause: cause.to_string() });
    let chosen = setup.supervision.with(&settings.supervisor);
    setup.supervision = chosen.clone().with_events_of(&world).unwrap_or_else(|error| {
        note(Part::Setting, &error);
        chosen.carried_to(&world)
    });
    settings.put_figures(&mut setup).iter().for_each(|error| note(Part::Setting, error));
    if let Err(error) = setup.supervision.clone().checked_against(&world) {
        note(Part::Supervisor, &error);
    }
    setup
}

/// `settings`, with each event that `exists` under its own name.
pub fn expanded(settings: &Overrides, sizes: &Sizes, exists: &dyn Fn(&str) -> bool) -> Overrides {
    let mut settings = settings.clone();
    for (_, names) in settings.supervisor.settings.lists_of_events() {
        *names = names.iter().flat_map(|name| sizes.expanded(name, exists)).collect();
    }
    settings.change_by_event(|_, figures| {
        // A figure for one copy outranks that for all of them.
        let (general, special): (Vec<_>, Vec<_>) =
            figures.iter().partition(|(name, _)| around_the_index(name).is_some());
        let mut by_event = BTreeMap::new();
        for (name, &figure) in general.into_iter().chain(special) {
            by_event.extend(sizes.expanded(name, exists).into_iter().map(|event| (event, figure)));
        }
        by_event
    });
    settings
}
