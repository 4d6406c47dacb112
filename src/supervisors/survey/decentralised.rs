//! Several sites, each with its own view and its own events, after Dai and Lin.

use std::collections::BTreeSet;

use indexmap::IndexSet;

use super::sites::{Estimate, SITES, Site, Supremal, sites};
use crate::base::reach::BreadthFirst;
use crate::base::text::{counted, excerpt, listed};
use crate::base::{Event, Limits, Plant, Position, Revision, SearchError, Unit, budgets, plant};
use crate::plants::world::{State, Symbols, World};
use crate::supervisors::decision::{ControlError, Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::fork::Shared;
use crate::supervisors::picture::{self, EstimatePicture, MoveFate, Picture};
use crate::supervisors::registry::descriptor::{Basis, BuildContext, Built, Descriptor, Family};
use crate::supervisors::registry::fact::Fact;
use crate::supervisors::registry::setting::{Setting, Value};
use crate::supervisors::supervise::Supervise;

pub static VOTING: Setting = Setting {
    name: "voting",
    help: "A cautious site objects to what is unsafe anywhere in its estimate, and a permissive one to what is unsafe everywhere",
    default: Value::Word("cautious", &["cautious", "permissive"]),
};

pub static DECENTRALISED: Descriptor = Descriptor {
    identifier: "decentralised",
    title: "Several sites",
    family: Family::UnseenEvents,
    summary: "After Dai and Lin: sites with their own estimates, and an event is enabled if all that control it agree",
    settings: &[&SITES, &VOTING],
    basis: Basis::Estimate,
    build,
    facts,
    analysed: &[&SITES],
    ..Descriptor::DEFAULTS
};

#[derive(Clone)]
struct Decentralised {
    sites: Vec<Site>,
    is_cautious: bool,
    supremal: Shared<Supremal>,
    /// The revision of the plant that `supremal` is about.
    revision: Revision,
    position: Position<State>,
    /// Each site's estimate. The list is empty until it is first needed.
    estimates: Vec<Estimate>,
    objections: Vec<BTreeSet<Event>>,
}

const NO_CHANGES: &str = "its sites can't follow a plant that changes";

fn build(context: &BuildContext) -> Built {
    if !context.world.model().changes.is_empty() {
        return Err(NO_CHANGES.to_owned());
    }
    let is_cautious = *context.settings.get(&VOTING) == VOTING.default;
    let (supremal, estimates, objections) = Default::default();
    Ok(Box::new(Decentralised {
        sites: sites(context)?,
        is_cautious,
        supremal,
        revision: context.world.revision(),
        position: Position::start(context.world),
        estimates,
        objections,
    }))
}

/// K↑ is co-observable if, wherever an event would leave it, some site that controls the event is sure of that.
fn facts(context: &BuildContext, limits: &Limits) -> Result<Vec<Fact>, SearchError> {
    let world = context.world;
    let sites = sites(context).map_err(SearchError::BadModel)?;
    let key = "co_observable";
    let topic = "Co-observable";
    let mut supremal = Supremal::default();
    let mut meter = limits.meter(budgets::OBSERVER_CHECK, Unit::States);
    let first = supremal.first_estimates(world, &sites, limits)?;
    if first[0].is_empty() {
        return Ok(vec![Fact::holding(key, topic, "yes, but only because K↑ is empty")]);
    }
    // An estimate is large and comes up again and again, so it goes by its number.
    let mut estimates: IndexSet<Estimate> = IndexSet::new();
    let numbered = Vec::from_iter(first.into_iter().map(|estimate| estimates.insert_full(estimate).0));
    let mut search = BreadthFirst::from([(supremal.number(world.start()), numbered)]);
    while let Some((state, own)) = search.next() {
        meter.examine()?;
        for (event, target) in supremal.steps(world, state, limits)? {
            let (mut onward, mut is_refused) = (Vec::new(), false);
            for (site, &estimate) in sites.iter().zip(&own) {
                if target.is_some() {
                    let after = supremal.after(world, site, &estimates[estimate], event, limits)?;
                    onward.push(estimates.insert_full(after).0);
                } else {
                    is_refused |=
                        supremal.objections(world, site, &estimates[estimate], false, limits)?.contains(&event);
                }
            }
            if let Some(target) = target {
                search.add(event, (target, onward));
            } else if !is_refused {
                let clause = format!(
                    "{} leaves K↑, and no site that controls it can be sure of that",
                    world.alphabet().name(event)
                );
                return Ok(vec![Fact::failing(key, topic, world, &search.way_here().1, &clause)]);
            }
        }
    }
    Ok(vec![Fact::holding(key, topic, "yes, so permissive sites achieve exactly K↑")])
}

impl Decentralised {
    fn prepare(&mut self, world: &World, limits: &Limits) -> Result<(), SearchError> {
        if world.revision() != self.revision {
            return Err(SearchError::BadModel(format!("`decentralised` can't be used: {NO_CHANGES}")));
        }
        if self.estimates.is_empty() {
            self.estimates = self.supremal.lock().first_estimates(world, &self.sites, limits)?;
        }
        Ok(())
    }

    fn objectors(&self, event: Event) -> Vec<&str> {
        self.sites
            .iter()
            .zip(&self.objections)
            .filter(|(_, events)| events.contains(&event))
            .map(|(site, _)| &*site.name)
            .collect()
    }
}

impl Supervise<World> for Decentralised {
    fn reset(&mut self, world: &World) {
        self.position = Position::start(world);
        self.estimates = Vec::new();
        self.objections = Vec::new();
    }

    fn observe(&mut self, world: &World, event: Event, limits: &Limits) -> Result<(), SearchError> {
        self.prepare(world, limits)?;
        let onward = self
            .sites
            .iter()
            .zip(&self.estimates)
            .map(|(site, estimate)| self.supremal.lock().after(world, site, estimate, event, limits));
        self.estimates = onward.collect::<Result<_, _>>()?;
        self.position.advance(world, event)
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        self.prepare(world, limits)?;
        let votes =
            self.sites.iter().zip(&self.estimates).map(|(site, estimate)| {
                self.supremal.lock().objections(world, site, estimate, self.is_cautious, limits)
            });
        self.objections = votes.collect::<Result<_, _>>()?;
        let active = plant::steps(world, self.position.state()).into_iter().map(|(event, _)| event);
        let mut decision = match self.estimates.iter().any(Estimate::is_empty) {
            true => Decision::in_error(world.alphabet(), active, ControlError::on(self.position.is_start())),
            false => Decision::new(world.alphabet(), active, |event| self.objectors(event).is_empty()),
        };
        decision.work.examined = self.estimates.iter().map(|estimate| estimate.len() as u64).sum();
        Ok(decision)
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let decision = self.decide(world, limits)?;
        let remark = match (subject, decision.error) {
            (Subject::Event(_), Some(_)) => return Ok(Evidence::new(Reason::PositionInError)),
            (Subject::Position, Some(_)) => "nothing in K↑ fits what a site has seen, so it has no estimate".to_owned(),
            (Subject::Position, None) => "every site has an estimate within K↑".to_owned(),
            (Subject::Event(event), None) => {
                let is_safe = self.supremal.lock().decide(world, self.position.state(), limits)?.accepts(subject);
                let objectors = listed(self.objectors(event), "and");
                match (decision.accepts(subject), is_safe) {
                    (true, true) => "the plant stays within K↑, and every site that controls it agrees".to_owned(),
                    (true, false) => {
                        "the plant leaves K↑, but no site that controls it can be sure of that, so none objects"
                            .to_owned()
                    }
                    (false, false) => format!("the plant leaves K↑, so it gets a no from {objectors}"),
                    (false, true) => format!(
                        "the plant in fact stays within K↑. But it gets a no from {objectors}, for fear of another state that fits what has been seen there"
                    ),
                }
            }
        };
        Ok(Evidence::new(Reason::OwnRule).with_remark(remark))
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        let moves = self.decide(world, limits)?.moves(world.alphabet());
        let (supremal, mut estimates) = (&mut *self.supremal.lock(), Vec::new());
        for (site, estimate) in self.sites.iter().zip(&self.estimates) {
            let mut rows = Vec::new();
            for &number in estimate {
                let steps = supremal.steps(world, number, limits)?;
                let fate = |event: &Event| match steps.iter().find(|step| step.0 == *event) {
                    None => MoveFate::Inactive,
                    Some((_, Some(_))) => MoveFate::Safe,
                    Some((_, None)) => MoveFate::Unsafe,
                };
                rows.extend(
                    supremal
                        .states
                        .get_index(number)
                        .map(|(state, _)| (state.clone(), Vec::from_iter(moves.iter().map(fate)))),
                );
            }
            let mut own = picture::Estimate::cautious(&site.name, moves.len(), rows);
            for (index, event) in moves.iter().enumerate() {
                let is_safe_somewhere = own.states.iter().any(|(_, fates)| fates[index] == MoveFate::Safe);
                own.votes[index] = match own.votes[index] {
                    // A site with no estimate stops every move.
                    _ if estimate.is_empty() => Some(false),
                    _ if !site.controls.contains(event) => None,
                    vote => vote.map(|vote| vote || (!self.is_cautious && is_safe_somewhere)),
                };
            }
            estimates.push(own);
        }
        let caption = match self.is_cautious {
            true => {
                "Each site has its own estimate. Being cautious, it votes against a move that leaves K↑ in any of its states."
            }
            false => {
                "Each site has its own estimate. Being permissive, it votes against a move only if that leaves K↑ wherever it is active."
            }
        };
        Ok(Some(Picture::Estimates(EstimatePicture::new(caption, moves, estimates))))
    }

    fn notes(&self, world: &World) -> Vec<String> {
        const MAX_NAMED: usize = 4;
        let name = |&state: &usize| {
            self.supremal
                .lock()
                .states
                .get_index(state)
                .map(|(state, _)| excerpt(&world.state_name(state)))
                .unwrap_or_default()
        };
        let note = |((site, estimate), objections): ((&Site, &Estimate), &BTreeSet<Event>)| {
            let states = if world.info().symbols == Symbols::Names && (1..=MAX_NAMED).contains(&estimate.len()) {
                listed(estimate.iter().map(name), "or")
            } else {
                counted(estimate.len(), "possible state")
            };
            let refused = if objections.is_empty() {
                "nothing".to_owned()
            } else {
                listed(objections.iter().map(|&event| world.alphabet().name(event)), "and")
            };
            format!("{}: {states}; objects to {refused}.", site.name)
        };
        self.sites.iter().zip(&self.estimates).zip(&self.objections).map(note).collect()
    }
}
