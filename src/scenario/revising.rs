//! From one version of a problem's document to the next: after changes of settings, after an edit, and for saving.

use std::sync::Arc;

use super::document::{Description, Document, Kind};
use super::overrides::{Figure, Overrides};
use super::problem::Problem;
use super::warnings::Warnings;
use crate::base::Plant;
use crate::explain::requirements::Requirements;
use crate::plants::airspace::Rules;
use crate::plants::world::World;

impl Document {
    /// Lays `changes` over the settings. One that the page with this index states is changed there.
    pub fn take_changes(&mut self, page: Option<usize>, mut changes: Overrides) {
        if let Some(page) = page.and_then(|index| self.lesson.get_mut(index)) {
            let stated_there = changes.take_shared_with(&page.settings);
            page.settings.overlay(&stated_there);
        }
        self.settings.overlay(&changes);
    }
}

impl Problem {
    /// Makes the changes to the setup part of the document, and returns them. The rest of the document stays as written.
    pub(crate) fn absorb_changes(&mut self) -> Overrides {
        let changes = Overrides::between(&self.stated, &self.setup);
        let start = |world: &World| world.model().chosen_start;
        if self.setup.world != self.stated.world || start(&self.setup.world) != start(&self.stated.world) {
            self.follow_the_plant();
        }
        if self.stated != self.setup {
            self.drop_outdated_figures();
            Arc::make_mut(&mut self.document).take_changes(self.page, changes.clone());
        }
        self.stated = self.setup.clone();
        changes
    }

    fn follow_the_plant(&mut self) {
        let mut document = self.runnable().into_owned();
        let mut plant = document.plant_on(self.page).into_owned();
        plant.follow(&self.setup.world);
        document.set_plant_on(self.page, plant);
        self.set_runnable(document);
    }

    fn set_runnable(&mut self, mut document: Document) {
        if let Some(last_plant) = &mut self.last_plant {
            *last_plant = Arc::new(std::mem::replace(&mut document.plant, self.document.plant.clone()));
        }
        self.document = Arc::new(document);
    }

    /// Takes out the rewards and chances that the setup no longer has, or now has under an event's own name.
    fn drop_outdated_figures(&mut self) {
        let (stated, setup) = (&self.stated, &self.setup);
        Arc::make_mut(&mut self.document).settings.change_by_event(|setting, mut figures| {
            let both = (setting.slot.get(&mut stated.clone()), setting.slot.get(&mut setup.clone()));
            let (Figure::ByEvent(before), Figure::ByEvent(after)) = both else { return figures };
            let own_name = |name: &str| setup.world.find_event(name).map(|event| setup.world.alphabet().name(event));
            figures.retain(|name, _| own_name(name).is_none_or(|own| before.get(own) == after.get(own)));
            if before.keys().all(|event| after.contains_key(event)) { figures } else { after }
        });
    }

    /// The plant that runs, as it is outside the lesson. The changes must have been absorbed.
    fn world_outside_the_lesson(&self) -> Arc<World> {
        let (document, world) = (self.runnable(), &self.setup.world);
        let own = (*document.plant_on(self.page) != document.plant).then(|| document.plant.world().ok());
        own.flatten().map_or_else(|| world.clone(), Arc::new)
    }

    /// The problem of another version of the document, on the page with this index. `world` is that version's plant,
    /// unless it is unfinished. This problem's changes must have been absorbed.
    pub(crate) fn revised(&self, document: Arc<Document>, page: Option<usize>, world: Option<World>) -> Self {
        let last_plant = world.is_none().then(|| Arc::new(self.runnable().plant.clone()));
        let world = world.map_or_else(|| self.world_outside_the_lesson(), Arc::new);
        let mut problem = Self::resolved(document, last_plant, world);
        problem.stay_on(page);
        problem.review();
        Self { origin: self.origin.clone(), request: self.request.clone(), bookmark: self.bookmark, ..problem }
    }

    /// Takes the settings of the page with this index, if there is one, even if the page itself has been left out.
    pub(crate) fn stay_on(&mut self, page: Option<usize>) {
        self.page = page.filter(|&index| index < self.document.lesson.len());
        if self.page.is_some_and(|index| self.turn_to(index).is_err()) {
            let (document, outside) = (self.runnable(), &self.setup.world);
            let world = document.world_on(page, outside).unwrap_or_else(|_| outside.clone());
            self.stated = document.setup_on(page, world);
            self.setup = self.stated.clone();
        }
    }

    /// Replaces the warnings by those about the plant and the document as they are now.
    pub(crate) fn review(&mut self) {
        self.warnings = Warnings::default();
        self.warnings.extend(self.faults().into_iter().chain(self.plant().warnings()));
    }

    /// The model of the plant that runs, with all its requirements, and the names of those that are left out.
    pub(crate) fn requirements(&self) -> Requirements {
        let mut own = Self { history: None, ..self.clone() };
        own.absorb_changes();
        let document = own.runnable();
        let plant = document.plant_on(own.page);
        Requirements::of(plant.model().unwrap_or_else(|_| self.plant().model()), plant.without.clone())
    }

    /// This problem with other values for some rules, constants or sizes, as if it had been opened with them.
    pub(crate) fn resized(&self, sizes: &[(&str, &str)]) -> Result<Self, String> {
        let mut own = self.clone();
        // A start that was guessed is guessed again, since the new plant numbers its initial states differently.
        if own.has_guessed_start {
            own.setup.world = own.stated.world.clone();
        }
        let mut document = own.at_its_position().runnable().into_owned();
        document.lesson.clear();
        for (name, value) in sizes {
            if !document.plant.set(name, value)? {
                return Err(Description::no_such_size([&document.plant].into_iter()));
            }
        }
        let mut problem = Self::of_document(document, None).map_err(|fault| fault.to_string())?;
        if let Some(misfit) = problem.misfits.first() {
            return Err(misfit.to_string());
        }
        if self.has_guessed_start {
            problem.choose_start();
        }
        Ok(problem)
    }

    /// The problem that its file will give, with its changes absorbed.
    pub(crate) fn as_it_will_open(&self) -> Self {
        let mut own = Self { history: None, ..self.clone() };
        own.absorb_changes();
        let mut problem = Self::resolved(own.document.clone(), own.last_plant.clone(), own.world_outside_the_lesson());
        problem.stay_on(own.page);
        Self { origin: own.origin, request: own.request, ..problem }
    }

    /// The problem whose scenario has this one's setup and opening trace. Its lesson's pages stay what they were.
    pub(crate) fn at_its_position(&self) -> Self {
        let mut own = Self { history: None, ..self.clone() };
        own.absorb_changes();
        let mut document = own.runnable().into_owned();
        let before = Self::resolved(Arc::new(document.clone()), None, own.world_outside_the_lesson());
        let (world, outside) = (&own.setup.world, document.plant.clone());
        document.plant = document.plant_on(own.page).into_owned();
        document.settings.overlay(&Overrides::between(&before.setup, &own.setup));
        let trace = (own.opening != before.opening).then(|| world.write_names(&own.opening));
        for index in 0..document.lesson.len() {
            let world = before.document.world_on(Some(index), &before.setup.world).unwrap_or_else(|_| world.clone());
            let [was, is] = [&*before.document, &document].map(|version| version.setup_on(Some(index), world.clone()));
            let written = &mut document.lesson[index];
            written.settings.overlay(&Overrides::between(&is, &was));
            written.trace = written.trace.take().or(trace.as_ref().map(|_| document.trace.clone()));
            written.goal = written.goal.or((outside.goal != document.plant.goal).then_some(outside.goal));
            written.rules = written.rules.or(rules_of(&outside).filter(|_| outside.kind != document.plant.kind));
        }
        if let Some(trace) = trace {
            document.trace = trace;
            if let Kind::Automata(automata) = &mut document.plant.kind {
                automata.chosen_start = world.model().chosen_start.or((world.initial_states().len() > 1).then_some(0));
            }
        }
        document.lesson_is_closed |=
            !document.lesson.is_empty() && (own.page.is_some() || own.bookmark.is_lesson_closed);
        own.set_runnable(document);
        Self { page: None, ..own }
    }
}

fn rules_of(plant: &Description) -> Option<Rules> {
    if let Kind::Paper(rules) = plant.kind { Some(rules) } else { None }
}
