//! Lookahead that is robust to which of several models is the plant, after Boroomand and Hashtrudi-Zad.

use super::and_or_search::{AndOrSearch, Node, each_of};
use crate::analysis::{self, Measure};
use crate::base::text::{excerpt, listed};
use crate::base::{Ending, Event, Goal, Limits, Line, Plant, Position, SearchError, plant};
use crate::plants::world::{Live, Models, State, World};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::picture::{Beyond, Picture, PictureNode};
use crate::supervisors::registry::descriptor::{BuildContext, Built, Descriptor, Family};
use crate::supervisors::registry::fact::Fact;
use crate::supervisors::registry::setting::{Setting, Value, WINDOW};
use crate::supervisors::supervise::Supervise;

pub static MODELS: Setting = Setting {
    name: "models",
    help: "Another model that the plant might be: RULE=VALUE, CONSTANT=VALUE or COMPONENT=OTHER, joined by `;` (repeatable)",
    default: Value::Lines(Vec::new()),
};

pub static RLL: Descriptor = Descriptor {
    identifier: "rll",
    title: "Several models",
    family: Family::UncertainModel,
    summary: "After Boroomand and Hashtrudi-Zad: safe and nonblocking in each model that still fits the trace",
    settings: &[&WINDOW, &MODELS],
    build,
    facts,
    analysed: &[&MODELS],
    ..Descriptor::DEFAULTS
};

#[derive(Clone)]
struct Rll {
    models: Models,
    /// Each model's name. The plant itself is the first, though the supervisor makes no use of that.
    names: Vec<String>,
    search: AndOrSearch<Live>,
    position: Position<Live>,
}

fn models(context: &BuildContext) -> Result<Models, String> {
    if context.world.goal() != Goal::Nonblocking {
        return Err("it is for the nonblocking goal".to_owned());
    }
    let varied =
        |changes| context.world.varied(changes).map_err(|cause| format!("the model `{}`: {cause}", excerpt(changes)));
    let worlds =
        [Ok(context.world.clone())].into_iter().chain(context.lines(&MODELS).map(varied)).collect::<Result<_, _>>()?;
    Models::new(worlds).map_err(|cause| format!("`models`: {cause}"))
}

fn build(context: &BuildContext) -> Built {
    let models = models(context)?;
    let names = ["as drawn"].into_iter().chain(context.lines(&MODELS)).map(|name| format!("“{name}”")).collect();
    Ok(Box::new(Rll { position: Position::start(&models), models, names, search: AndOrSearch::new(context)? }))
}

fn node(models: &Models, live: &Live, levels: u16) -> Node<Live> {
    if levels == 0 || !models.is_legal(live) {
        return Node::Settled(false);
    }
    let children = plant::steps(models, live);
    let mut needs = each_of(&children, |event| !models.alphabet().is_controllable(event));
    for (number, ..) in models.each(live).filter(|(_, world, state)| !world.is_marked(state)) {
        needs.push((0..children.len()).filter(|&index| children[index].1[number].is_some()).collect());
    }
    Node::Open { children, needs }
}

/// N_nnf is N_mcmc of the models taken as one plant.
fn facts(context: &BuildContext, limits: &Limits) -> Result<Vec<Fact>, SearchError> {
    let models = models(context).map_err(SearchError::BadModel)?;
    let key = "n_nnf";
    let topic = "N_nnf";
    let limits = &limits.or_budget(context.world.info().state_budget / 4);
    let undefined = |cause: &str| Fact { holds: false, ..Fact::holding(key, topic, format!("undefined: {cause}")) };
    Ok(vec![match analysis::analyze(&models, limits)?.measures(&models, limits)?.to_marked_controllable {
        Measure::Defined(value) => {
            let sentence = format!(
                "{value}, so `rll` is valid at N = {} if it starts and every legal state can reach a frontier",
                value + 1
            );
            Fact { value: Some(value), ..Fact::holding(key, topic, sentence) }
        }
        Measure::Unbounded { trace, cycle } => {
            let clause =
                format!("{} can repeat for ever without meeting a frontier state", context.world.write_names(&cycle));
            Fact::failing(key, topic, context.world, &trace, &clause)
        }
        Measure::NoSuchString => undefined("no legal string leads to a frontier state"),
        Measure::OverBudget => undefined("it is over the budget"),
    }])
}

impl Rll {
    fn named(&self, live: &Live, is_meant: impl Fn(&World, &State) -> bool) -> String {
        listed(
            self.models
                .each(live)
                .filter(|(_, world, state)| is_meant(world, state))
                .map(|(number, ..)| &self.names[number]),
            "and",
        )
    }
}

impl Supervise<World> for Rll {
    fn reset(&mut self, _: &World) {
        self.position = Position::start(&self.models);
    }

    fn observe(&mut self, _: &World, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.position.advance(&self.models, event)?;
        // A run ends when a rule is broken, so if it goes on, a model that had one broken was wrong.
        let mut live = self.position.state().clone();
        let wrong =
            self.models.each(&live).filter(|(_, world, state)| !world.is_legal(state)).map(|(number, ..)| number);
        let wrong = Vec::from_iter(wrong);
        if wrong.first() != Some(&0) {
            wrong.into_iter().for_each(|number| live[number] = None);
        }
        self.position = Position::at(live);
        Ok(())
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        let (rule, window, mut meter) = (
            &|live: &Live, levels| node(&self.models, live, levels),
            self.search.window,
            self.search.begin(world, limits),
        );
        let is_good = self.search.is_good(self.position.state(), window, rule, &mut meter)?;
        let decision = Decision::from_verdicts(&self.models, &self.position, is_good, |_, child| {
            self.search.is_good(child, window - 1, rule, &mut meter)
        })?;
        Ok(Decision { work: meter.work(), ..decision })
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let (decision, first) = (self.decide(world, limits)?, subject.event());
        if decision.accepts(subject) {
            return Ok(Evidence::new(Reason::OwnRule)
                .with_remark("each live model can be brought to rest within the window, with no rule broken in any"));
        }
        if first.is_some() && decision.error.is_some() {
            return Ok(Evidence::new(Reason::PositionInError));
        }
        let (rule, mut meter) =
            (&|live: &Live, levels| node(&self.models, live, levels), self.search.begin(world, limits));
        let levels = self.search.window - u16::from(first.is_some());
        let (events, end, left) =
            self.search.failure(self.position.state_after(&self.models, first)?, levels, rule, &mut meter)?;
        let line = Line::new(events, Ending::Pending).after(first);
        let outcome = match left {
            _ if !self.models.is_legal(&end) => {
                format!("breaks a rule in the model {}", self.named(&end, |world, state| !world.is_legal(state)))
            }
            0 => "reaches the edge of the window before every model is at rest".to_owned(),
            _ => format!("leaves no way on in the model {}", self.named(&end, |world, state| !world.is_marked(state))),
        };
        let remark =
            format!("no way on suits every live model. For example, {} {outcome}", world.write_names(&line.events));
        // The line can be played only if the plant itself has it.
        let line = end[0].as_ref().map(|state| Line {
            ending: if world.is_legal(state) { Ending::Pending } else { Ending::Illegal },
            ..line
        });
        Ok(Evidence { line, ..Evidence::new(Reason::OwnRule).with_remark(remark) })
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        let (models, mut meter) = (&self.models, self.search.begin(world, limits));
        let look = |live: &Live, _: &[Event], is_accepted| {
            let numbers = |is_legal| {
                let meant = models.each(live).filter(|(_, world, state)| world.is_legal(state) == is_legal);
                Vec::from_iter(meant.map(|(number, ..)| (number + 1).to_string())).join(", ")
            };
            let is_illegal = !models.is_legal(live);
            let node = PictureNode {
                name: format!("{{{}}}", numbers(true)),
                note: if is_illegal { format!("illegal in {}", numbers(false)) } else { String::new() },
                is_accepted,
                is_illegal,
                is_marked: !is_illegal && models.is_marked(live),
                beyond: Beyond::Nothing,
            };
            (node, plant::steps(models, live))
        };
        let key = listed((1..).zip(&self.names).map(|(number, name)| format!("{number} is {name}")), "and");
        let caption =
            format!("Each node lists the models that are alive on its branch: {key}. Each must be brought to rest.");
        let rule = &|live: &Live, levels| node(models, live, levels);
        Ok(Some(Picture::Graph(self.search.picture(
            &caption,
            self.position.state().clone(),
            rule,
            look,
            &mut meter,
        )?)))
    }

    fn notes(&self, _: &World) -> Vec<String> {
        let (live, all) = (self.position.state(), self.names.len());
        vec![format!(
            "Models still alive, {} of {all}: {}.",
            self.models.each(live).count(),
            self.named(live, |_, _| true)
        )]
    }
}
