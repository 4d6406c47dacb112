//! The edges of CIF's automata as transitions of ours.
//!
//! Two things need rewriting. A monitor gets a loop wherever it would block. A channel's receiver reads the sender's
//! value, and a condition makes it illegal to send one that is outside the channel's range.

use indexmap::IndexMap;

use super::evaluate::{Context, Evaluator};
use super::resolved::{Resolved, Written};
use super::scopes::{Entry, Found, ScopeId};
use super::sources::Sources;
use super::syntax::{Edge, Mistake, Span, Type, Use};
use super::terms::{Term, Values};
use crate::base::Control;
use crate::base::text::excerpt;
use crate::plants::automata::model::automaton::Transition;
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::Clause;
use crate::plants::automata::product::ranges::is_beyond;
use crate::plants::automata::product::solver::Solver;
use crate::plants::automata::{Automaton, Role};
use crate::plants::expression::{Actions, Builder};

/// How many of the earlier edges with the same source and event one is compared with.
const MOST_COMPARED: usize = 64;

pub struct Edges<'r, 'a> {
    evaluator: &'r Evaluator<'a>,
    sources: &'r Sources,
    solver: &'r Solver,
    automata: Vec<Resolved<'a>>,
}

impl<'r, 'a> Edges<'r, 'a> {
    /// Looks up the edges of the automata that have these `scopes`.
    pub fn of(
        evaluator: &'r Evaluator<'a>,
        sources: &'r Sources,
        solver: &'r Solver,
        scopes: &[ScopeId],
    ) -> Result<Self, Mistake> {
        let mut count = 0;
        let each = scopes.iter().filter_map(|&scope| Some((scope, evaluator.scopes[scope].automaton?)));
        let automata = each.map(|(scope, component)| Resolved::of(evaluator, scope, component, &mut count));
        Ok(Self { evaluator, sources, solver, automata: automata.collect::<Result<_, _>>()? })
    }

    /// Gives each of the `automata`, which has its states, its events and transitions. Returns the conditions that they need.
    pub fn connect(&self, automata: &mut [Automaton]) -> Result<Vec<Condition>, Mistake> {
        let mut conditions = self.silent_channels()?;
        for (own, automaton) in self.automata.iter().zip(automata) {
            for (event, &control) in &own.alphabet {
                let index = automaton.event_index(event);
                automaton.events[index as usize].control = Some(control);
            }
            for alike in own.edges.values() {
                self.add(own, alike, automaton, &mut conditions)?;
            }
            for event in &own.monitored {
                for source in 0..own.locations {
                    let alike = own.edges.get(&(event.clone(), source)).into_iter().flatten();
                    let otherwise = Builder::any(alike.map(|written| written.guard.clone())).negated();
                    if self.solver.can_hold(&otherwise) != Some(false) {
                        add_edge(automaton, event, [source, source], Clause::new(otherwise.guard(), Actions::EMPTY));
                    }
                }
            }
        }
        Ok(conditions)
    }

    /// A condition that rules out each channel on which nothing is sent, whoever else synchronises with it.
    fn silent_channels(&self) -> Result<Vec<Condition>, Mistake> {
        let mut is_sent = IndexMap::<&str, bool>::new();
        for own in &self.automata {
            for alike in own.edges.values() {
                if matches!(self.evaluator.scopes.find(alike[0].name, own.scope)?.entry, Entry::Event(_, Some(_))) {
                    *is_sent.entry(&alike[0].event).or_default() |=
                        alike.iter().any(|written| matches!(written.how, Use::Sends(_)));
                }
            }
        }
        let ruling_out = |(channel, _): (&str, bool)| Condition {
            kind: ConditionKind::Plant,
            name: format!("that {channel} has a sender"),
            events: vec![channel.to_owned()],
            holds: Builder::truth(false).build(),
            ..Condition::default()
        };
        Ok(is_sent.into_iter().filter(|&(_, is_sent)| !is_sent).map(ruling_out).collect())
    }

    /// A warning for each controllable event that may take two edges at once, where that was no ground for a refusal.
    pub fn doubtful_overlaps(&self) -> Vec<String> {
        let mut events = indexmap::IndexSet::new();
        for own in &self.automata {
            for alike in own.edges.values().filter(|alike| own.alphabet[&alike[0].event] == Control::Controllable) {
                let (event, is_there) = (&alike[0].event, self.evaluator.is_in(own.scope, alike[0].source));
                let may_overlap = |later: usize| {
                    let earlier = Builder::any(alike[..later].iter().map(|written| written.guard.clone()));
                    self.can_overlap(event, is_there.clone().and(alike[later].guard.clone()).and(earlier))
                        != Some(false)
                };
                if !events.contains(event) && (1..alike.len()).any(may_overlap) {
                    events.insert(event);
                }
            }
        }
        let warning = |event: &String| {
            format!(
                "the controllable event `{}` may take two edges at once. If so, the plant chooses, and ESCET would refuse this model",
                excerpt(event)
            )
        };
        events.into_iter().map(warning).collect()
    }

    /// Adds the edges that are `alike` in their source and their event.
    fn add(
        &self,
        own: &Resolved<'a>,
        alike: &[Written<'a>],
        automaton: &mut Automaton,
        conditions: &mut Vec<Condition>,
    ) -> Result<(), Mistake> {
        let (event, source) = (&alike[0].event, alike[0].source);
        let is_there = self.evaluator.is_in(own.scope, source);
        let component = Some(automaton.name.clone());
        let condition = |kind, name: &str, holds: Builder, quote: String| Condition {
            kind,
            name: name.to_owned(),
            component: component.clone(),
            events: vec![event.clone()],
            holds: holds.build(),
            quote: Some(quote),
            place: None,
        };
        let mut effects: Vec<(usize, Actions)> = Vec::new();
        for written in alike {
            let is_taken = is_there.clone().and(written.guard.clone());
            let carried = self.carried(own, written)?;
            if let (Use::Sends(_), Some((Values::Numbers(Some(range)), Term::Number(value)))) = (written.how, &carried)
            {
                let leaves = is_taken.clone().and(is_beyond(value, *range));
                if self.solver.can_hold(&leaves) != Some(false) {
                    let quote = self.sources.quote(written.edge.span);
                    conditions.push(condition(ConditionKind::Range, event, leaves.negated(), quote));
                }
            }
            let locals =
                Vec::from_iter(carried.filter(|_| matches!(written.how, Use::Receives)).map(|(_, value)| ("?", value)));
            let updates = self.updates(written.edge, Context { scope: own.scope, locals: &locals })?;
            let effect = (self.target(own.scope, written)?, Builder::actions(updates.into_iter().collect()));
            if own.alphabet[event] == Control::Controllable {
                let mut rivals =
                    alike.iter().zip(&effects).rev().take(MOST_COMPARED).filter(|(_, other)| **other != effect);
                rivals.try_for_each(|(rival, _)| {
                    self.refuse_overlap(written, is_taken.clone().and(rival.guard.clone()))
                })?;
            }
            if !written.guard.is(false) {
                // Only an action can leave a range, and the reason for that quotes the edge.
                let quote = (!effect.1.is_empty()).then(|| self.sources.quote(written.edge.span));
                let clause = Clause { guard: written.guard.clone().guard(), actions: effect.1.clone(), quote };
                add_edge(automaton, event, [source, effect.0], clause);
            }
            effects.push(effect);
        }
        // The automaton forbids the event by itself. This condition is there so that a reason can quote the author's guard.
        let is_allowed = Builder::any(alike.iter().map(|written| written.guard.clone()));
        if own.role == Role::Spec && !own.monitored.contains(event) && is_allowed.constant().is_none() {
            let quote = Vec::from_iter(alike.iter().map(|written| self.sources.quote(written.edge.span))).join("; ");
            conditions.push(condition(
                ConditionKind::Requirement,
                &automaton.name,
                is_there.negated().or(is_allowed),
                quote,
            ));
        }
        Ok(())
    }

    fn target(&self, scope: ScopeId, written: &Written) -> Result<usize, Mistake> {
        let Some(name) = &written.edge.target else { return Ok(written.source) };
        match self.evaluator.scopes.find(name, scope)? {
            Found { entry: Entry::Location(index), scope: owner, .. } if owner == scope => Ok(index),
            _ => Err((name.span, format!("`{}` is not a location of this automaton", excerpt(&name.text)))),
        }
    }

    /// Each variable that `edge` assigns, by its full name, with its new value.
    fn updates(&self, edge: &'a Edge, context: Context<'_, 'a>) -> Result<IndexMap<String, Builder>, Mistake> {
        let (evaluator, mut updates) = (self.evaluator, IndexMap::new());
        for (name, value) in &edge.updates {
            let refusal = |cause: &str| (name.span, format!("`{}` {cause}", excerpt(&name.text)));
            let Found { entry: Entry::Variable(_, of, _), scope, name: own } =
                evaluator.scopes.find(name, context.scope)?
            else {
                return Err(refusal("is not a `disc` variable, so it can't be assigned"));
            };
            if scope != context.scope {
                return Err(refusal("can be assigned only by its own automaton"));
            }
            let values = evaluator.values(of, scope)?;
            if updates
                .insert(evaluator.scopes.path(scope, own), evaluator.typed(value, values, context)?.value())
                .is_some()
            {
                return Err(refusal("is assigned twice on one edge"));
            }
        }
        Ok(updates)
    }

    /// Whether `both` can hold where every plant allows `event`. It is `None` if a short search does not tell.
    fn can_overlap(&self, event: &str, both: Builder) -> Option<bool> {
        let allowed_by = |plant: &Resolved| {
            Builder::any(
                plant
                    .with_event(event)
                    .map(|edge| self.evaluator.is_in(plant.scope, edge.source).and(edge.guard.clone())),
            )
        };
        let blocks = |each: &&Resolved| {
            each.role == Role::Plant && each.alphabet.contains_key(event) && !each.monitored.contains(event)
        };
        let in_the_plant = || both.clone().and(Builder::all(self.automata.iter().filter(blocks).map(allowed_by)));
        if self.solver.can_hold(&both) == Some(false) { Some(false) } else { self.solver.can_hold(&in_the_plant()) }
    }

    /// Refuses two edges of a controllable event if `both` can be taken.
    fn refuse_overlap(&self, written: &Written, both: Builder) -> Result<(), Mistake> {
        let event = &written.event;
        if self.can_overlap(event, both) != Some(true) {
            return Ok(());
        }
        let cause = "can take this edge and an earlier one, and only an uncontrollable event may choose";
        Err((written.name.span, format!("the controllable event `{}` {cause}", excerpt(event))))
    }

    /// The type of the channel that an edge sends on or receives from, and the value. It is `None` if there is no value.
    fn carried(&self, own: &Resolved<'a>, written: &Written<'a>) -> Result<Option<(Values<'a>, Term<'a>)>, Mistake> {
        if matches!(written.how, Use::Synchronises) {
            return Ok(None);
        }
        let (evaluator, event, at) = (self.evaluator, &written.event, written.name.span);
        let sender = self.sender(event, at)?;
        let Found { entry: Entry::Event(_, Some(of)), scope, .. } = evaluator.scopes.find(written.name, own.scope)?
        else {
            return Err((at, format!("`{}` is not a channel", excerpt(event))));
        };
        if matches!(of, Type::Named(name) if name.text == "void") {
            return Ok(None);
        }
        let (values, mut whole) = (evaluator.values(of, scope)?, None);
        for send in sender.with_event(event) {
            let Use::Sends(Some(value)) = send.how else {
                return Err((send.name.span, "a value must be sent here".to_owned()));
            };
            let value = evaluator.typed(value, values, sender.scope.into())?;
            whole = Some(match whole {
                Some(others) => Term::choose(evaluator.is_in(sender.scope, send.source), value, others),
                None => value,
            });
        }
        Ok(whole.map(|value| (values, value)))
    }

    /// With one sender and one receiver, a channel is an event that the two share. Any other is refused.
    fn sender(&self, channel: &str, at: Span) -> Result<&Resolved<'a>, Mistake> {
        let having = |wanted: fn(&Use) -> bool| {
            let users = Vec::from_iter(
                self.automata.iter().filter(|each| each.with_event(channel).any(|edge| wanted(edge.how))),
            );
            let is_pure =
                |user: &&Resolved| user.role == Role::Plant && user.with_event(channel).all(|edge| wanted(edge.how));
            users.first().copied().filter(|_| users.len() == 1).filter(is_pure)
        };
        let has_no_choice =
            |sender: &&Resolved| sender.edges.values().all(|alike| alike[0].event != channel || alike.len() == 1);
        let sender = having(|how| matches!(how, Use::Sends(_))).filter(has_no_choice);
        sender.filter(|_| having(|how| matches!(how, Use::Receives)).is_some()).ok_or_else(|| {
            let rule = "channels can be read only between one sending plant, with one such edge in a location, and one receiving plant";
            (at, format!("the channel `{}` can't be read: {rule}", excerpt(channel)))
        })
    }
}

fn add_edge(automaton: &mut Automaton, event: &str, [source, target]: [usize; 2], clause: Clause) {
    let transition = Transition { source: source as u32, event: automaton.event_index(event), target: target as u32 };
    automaton.add_edge(transition, clause);
}
