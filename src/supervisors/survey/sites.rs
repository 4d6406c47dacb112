//! The sites of a decentralised supervisor, and what each can know within K↑.

use std::collections::BTreeSet;

use indexmap::IndexMap;

use crate::base::reach::BreadthFirst;
use crate::base::text::excerpt;
use crate::base::{Attitude, Event, Limits, Plant, Position, SearchError, Unit, Window, budgets, plant};
use crate::plants::world::{State, World};
use crate::supervisors::decision::Decision;
use crate::supervisors::offline::vlp_s::VlpS;
use crate::supervisors::registry::descriptor::BuildContext;
use crate::supervisors::registry::setting::{Setting, Value};
use crate::supervisors::supervisor::Supervisor;

pub static SITES: Setting = Setting {
    name: "sites",
    help: "A site, as \"North: sees a b; controls c\". Either list may begin with `all but` (repeatable)",
    default: Value::Lines(Vec::new()),
};

#[derive(Clone)]
pub struct Site {
    pub name: String,
    sees: BTreeSet<Event>,
    pub controls: BTreeSet<Event>,
}

pub fn sites(context: &BuildContext) -> Result<Vec<Site>, String> {
    let alphabet = context.world.alphabet();
    let usual = |name: &str| Site { name: name.to_owned(), sees: BTreeSet::new(), controls: BTreeSet::new() };
    let mut sites = Vec::new();
    for line in Vec::from_iter(context.lines(&SITES))
        .into_iter()
        .chain(context.lines(&SITES).next().is_none().then_some("The only site: sees all; controls all"))
    {
        let malformed = || format!("`sites`: write `{}` as NAME: sees EVENTS; controls EVENTS", excerpt(line));
        let (name, clauses) = line.split_once(':').ok_or_else(malformed)?;
        let mut site = usual(name.trim());
        for clause in clauses.split(';').map(str::trim) {
            let (verb, list) = clause.split_once(' ').unwrap_or((clause, ""));
            let (own, is_possible): (_, &dyn Fn(Event) -> bool) = match verb {
                "sees" => (&mut site.sees, &|event| alphabet.is_observable(event)),
                "controls" => (&mut site.controls, &|event| alphabet.is_controllable(event)),
                _ => return Err(malformed()),
            };
            let exceptions = (list.trim() == "all").then_some("").or(list.trim().strip_prefix("all but "));
            let named = context.events_in(&SITES, exceptions.unwrap_or(list))?;
            if let Some(&event) = named.iter().find(|&&event| exceptions.is_none() && !is_possible(event)) {
                return Err(format!("`sites`: nobody {verb} `{}`, by the plant's own flags", alphabet.name(event)));
            }
            own.extend(
                alphabet.events().filter(|&event| is_possible(event) && named.contains(&event) != exceptions.is_some()),
            );
        }
        sites.push(site);
    }
    match alphabet
        .events()
        .find(|&event| alphabet.is_controllable(event) && sites.iter().all(|site| !site.controls.contains(&event)))
    {
        Some(event) => Err(format!("no site controls `{}`", alphabet.name(event))),
        None => Ok(sites),
    }
}

/// A state's active events, each with its target's number if that is in K↑.
pub type Steps = Vec<(Event, Option<usize>)>;

/// States of K↑, by number.
pub type Estimate = BTreeSet<usize>;

/// The part of K↑ that has been needed so far.
#[derive(Default)]
pub struct Supremal {
    offline: VlpS<World>,
    pub states: IndexMap<State, Option<Steps>>,
}

impl Supremal {
    pub fn decide(&mut self, world: &World, state: &State, limits: &Limits) -> Result<Decision, SearchError> {
        let limits = &limits.or_budget(world.info().state_budget);
        self.offline.decide(world, &Position::at(state.clone()), Attitude::Optimistic, Window::UNBOUNDED, limits)
    }

    pub fn number(&mut self, state: State) -> usize {
        let entry = self.states.entry(state);
        let number = entry.index();
        entry.or_default();
        number
    }

    pub fn steps(&mut self, world: &World, number: usize, limits: &Limits) -> Result<Steps, SearchError> {
        if self.states[number].is_none() {
            let state = self.states.get_index(number).expect("a state's number").0.clone();
            let decision = self.decide(world, &state, limits)?;
            let steps = plant::steps(world, &state)
                .into_iter()
                .map(|(event, target)| (event, decision.enables(event).then(|| self.number(target))));
            self.states[number] = Some(steps.collect());
        }
        Ok(self.states[number].clone().unwrap_or_default())
    }

    /// The `entered` states, and every state of K↑ that they lead to by events that `site` does not see.
    pub fn closure(
        &mut self,
        world: &World,
        site: &Site,
        entered: Vec<usize>,
        limits: &Limits,
    ) -> Result<Estimate, SearchError> {
        let mut meter = limits.meter(budgets::STATE_ESTIMATE, Unit::States);
        let mut search = BreadthFirst::from(entered);
        while let Some(state) = search.next() {
            meter.examine()?;
            for (event, target) in self.steps(world, state, limits)? {
                if let Some(target) = target.filter(|_| !site.sees.contains(&event.without_outcome())) {
                    search.add(event, target);
                }
            }
        }
        Ok(search.into_nodes().collect())
    }

    /// Each site's estimate at the start. They are all empty if K↑ is.
    pub fn first_estimates(
        &mut self,
        world: &World,
        sites: &[Site],
        limits: &Limits,
    ) -> Result<Vec<Estimate>, SearchError> {
        let start = Vec::from_iter(
            self.decide(world, &world.start(), limits)?.error.is_none().then(|| self.number(world.start())),
        );
        sites.iter().map(|site| self.closure(world, site, start.clone(), limits)).collect()
    }

    pub fn after(
        &mut self,
        world: &World,
        site: &Site,
        estimate: &Estimate,
        event: Event,
        limits: &Limits,
    ) -> Result<Estimate, SearchError> {
        if !site.sees.contains(&event.without_outcome()) {
            return Ok(estimate.clone());
        }
        let looks_alike = |other: &Event| {
            site.sees.contains(&other.without_outcome())
                && world.alphabet().label(*other) == world.alphabet().label(event)
        };
        let mut entered = Vec::new();
        for &state in estimate {
            entered.extend(
                self.steps(world, state, limits)?
                    .into_iter()
                    .filter(|(other, _)| looks_alike(other))
                    .filter_map(|(_, target)| target),
            );
        }
        self.closure(world, site, entered, limits)
    }

    pub fn objections(
        &mut self,
        world: &World,
        site: &Site,
        estimate: &Estimate,
        is_cautious: bool,
        limits: &Limits,
    ) -> Result<BTreeSet<Event>, SearchError> {
        let (mut safe, mut unsafe_events) = (BTreeSet::new(), BTreeSet::new());
        for &state in estimate {
            for (event, target) in
                self.steps(world, state, limits)?.into_iter().filter(|(event, _)| site.controls.contains(event))
            {
                if target.is_some() { &mut safe } else { &mut unsafe_events }.insert(event);
            }
        }
        Ok(if is_cautious { unsafe_events } else { &unsafe_events - &safe })
    }
}
