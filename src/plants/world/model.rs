//! A plant as a scenario or a program describes it, before it is built.

use std::sync::Arc;

use crate::base::{Control, Goal, Plant, Visibility};
use crate::plants::airspace::{Layout, Rules};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::data::{Data, Variable};
use crate::plants::automata::product::change::Change;
use crate::plants::code::SharedPlant;
use crate::plants::petri::PetriNet;

pub const ONE_START: &str = "only automata can have several initial states, so there is no start to choose";

/// The description of a plant: automata with their variables, or a Petri net, and what is marked and forbidden.
///
/// Nothing is checked until [`Problem::from_model`](crate::problem::Problem::from_model). Predicates are
/// expressions, as `docs/files.md` describes them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Model {
    /// The rules of the paper's airspace. A valid model has just one of `rules`, `layout`, `automata`, `net` and `code`.
    pub(crate) rules: Option<Rules>,
    pub(crate) layout: Option<Arc<Layout>>,
    pub(crate) automata: Vec<Arc<Automaton>>,
    pub(crate) net: Option<Arc<PetriNet>>,
    pub(crate) code: Option<SharedPlant>,
    pub(crate) data: Data,
    /// This list and the next two outrank the flags that the plant gives its own events.
    pub(crate) controllable: Vec<String>,
    pub(crate) uncontrollable: Vec<String>,
    pub(crate) unobservable: Vec<String>,
    pub(crate) goal: Goal,
    /// The uncontrollable events that may never come.
    pub(crate) optional: Vec<String>,
    /// The automata that are not part of the plant at its start.
    pub(crate) absent: Vec<String>,
    pub(crate) changes: Vec<Change>,
    /// The index of the initial state in which runs begin, once one of several has been chosen.
    pub(crate) chosen_start: Option<usize>,
}

impl Model {
    /// The product of `automata`.
    pub fn of_automata(automata: impl IntoIterator<Item = Automaton>) -> Self {
        Self { automata: automata.into_iter().map(Arc::new).collect(), ..Self::default() }
    }

    /// A net whose transitions are all controllable, and in which only the initial marking is marked.
    pub fn of_net(net: PetriNet) -> Self {
        Self { net: Some(Arc::new(net)), ..Self::default() }
    }

    /// Adds a variable, for the automata's guards and actions.
    #[must_use]
    pub fn variable(mut self, variable: Variable) -> Self {
        self.data.variables.push(variable);
        self
    }

    /// Gives a name to a number, for use in expressions.
    #[must_use]
    pub fn constant(mut self, name: &str, value: i64) -> Self {
        self.data.constants.insert(name.to_owned(), value.to_string().into());
        self
    }

    /// Adds a predicate for marking. Once there are any, a marked state must meet one of them.
    #[must_use]
    pub fn marked(mut self, predicate: &str) -> Self {
        self.data.marked.push(predicate.into());
        self
    }

    /// Makes every state that meets `predicate` illegal.
    #[must_use]
    pub fn forbidden(mut self, predicate: &str) -> Self {
        self.data.forbidden.push(predicate.into());
        self
    }

    /// Keeps only the initial states that meet `predicate`.
    #[must_use]
    pub fn start(mut self, predicate: &str) -> Self {
        self.data.start = Some(predicate.into());
        self
    }

    /// Says whether `event` can be disabled, whatever the automata or the net say.
    #[must_use]
    pub fn control(mut self, event: &str, control: Control) -> Self {
        self.controllable.retain(|name| name != event);
        self.uncontrollable.retain(|name| name != event);
        match control {
            Control::Controllable => self.controllable.push(event.to_owned()),
            Control::Uncontrollable => self.uncontrollable.push(event.to_owned()),
        }
        self
    }

    /// Hides `event` from the supervisors for partial observation.
    #[must_use]
    pub fn unobservable(mut self, event: &str) -> Self {
        self.unobservable.push(event.to_owned());
        self
    }

    /// Says that the uncontrollable `event` may never come. Only [`Goal::Orbital`] heeds that.
    #[must_use]
    pub fn optional(mut self, event: &str) -> Self {
        self.optional.push(event.to_owned());
        self
    }

    /// Sets what the supervisor must achieve.
    #[must_use]
    pub fn goal(self, goal: Goal) -> Self {
        Self { goal, ..self }
    }

    /// A model with the goal of `plant` and the flags of its events, and nothing else. No event is listed as controllable.
    pub(crate) fn with_flags_of(plant: &impl Plant) -> Self {
        let alphabet = plant.alphabet();
        Self {
            goal: plant.goal(),
            uncontrollable: alphabet.names_where(|event| !alphabet.is_controllable(event)),
            unobservable: alphabet.names_where(|event| !alphabet.is_observable(event)),
            optional: alphabet.names_where(|event| alphabet.is_optional(event)),
            ..Self::default()
        }
    }

    /// The kinds of plant that it describes, in words. A valid model has one.
    pub(crate) fn kinds(&self) -> Vec<&'static str> {
        let kinds = [
            ("the airspace", self.rules.is_some()),
            ("a drawn airspace", self.layout.is_some()),
            ("automata", !self.automata.is_empty()),
            ("a net", self.net.is_some()),
            ("a plant given as code", self.code.is_some()),
        ];
        kinds.into_iter().filter(|kind| kind.1).map(|kind| kind.0).collect()
    }

    /// Checks that it is of one kind, and has nothing that only another kind can have.
    pub(crate) fn check_its_kind(&self) -> Result<(), String> {
        Err(match self.kinds()[..] {
            [one, other, ..] => {
                format!("{one} and {other} can't be mixed: give `rules`, `airspace`, automata or a net, but only one")
            }
            _ if !self.automata.is_empty() => return Ok(()),
            _ if !self.absent.is_empty() || !self.changes.is_empty() => "only automata can come and go".to_owned(),
            _ if !self.data.conditions.is_empty() => "only automata can have `conditions`".to_owned(),
            _ if self.data.start.is_some() || self.chosen_start.is_some() => ONE_START.to_owned(),
            _ if self.net.is_none() && !self.data.is_plain() => Self::why_it_has_no_data(self.code.is_some()),
            _ => return Ok(()),
        })
    }

    pub(crate) fn why_it_has_no_data(is_code: bool) -> String {
        let instead = if is_code { "a plant given as code has its methods" } else { "the airspace has its rules" };
        format!("variables and predicates are for automata and nets; {instead}")
    }

    /// Each event that is listed as controllable, uncontrollable or unobservable, with that flag.
    pub(crate) fn listed_flags(&self) -> Vec<(String, EventFlags)> {
        let control = |control| EventFlags { control: Some(control), visibility: None };
        let lists = [
            (&self.controllable, control(Control::Controllable)),
            (&self.uncontrollable, control(Control::Uncontrollable)),
            (&self.unobservable, EventFlags { control: None, visibility: Some(Visibility::Unobservable) }),
        ];
        lists.into_iter().flat_map(|(names, flags)| names.iter().map(move |name| (name.clone(), flags))).collect()
    }
}
