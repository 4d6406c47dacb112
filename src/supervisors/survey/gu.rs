//! Forbidden states and forbidden substrings, after Gu and others.

use super::and_or_search::{AndOrSearch, Node, each_of};
use super::strings::{STRINGS, Strings};
use crate::base::{Ending, Event, Limits, Line, Plant, Position, SearchError, plant};
use crate::plants::world::{State, World};
use crate::supervisors::decision::{Decision, Subject};
use crate::supervisors::evidence::{Evidence, Reason};
use crate::supervisors::picture::{Picture, PictureNode};
use crate::supervisors::registry::descriptor::{BuildContext, Built, Descriptor, Family};
use crate::supervisors::registry::setting::WINDOW;
use crate::supervisors::supervise::Supervise;

pub static GU: Descriptor = Descriptor {
    identifier: "gu",
    title: "Forbidden strings",
    family: Family::FullView,
    summary: "After Gu and others: avoids forbidden strings of events as well as forbidden states",
    caveat: Some("for safety alone: it ignores marking"),
    settings: &[&WINDOW, &STRINGS],
    build,
    ..Descriptor::DEFAULTS
};

/// A state, with the longest end of the past that begins a forbidden string or is one.
type Watched = (State, Vec<Event>);

#[derive(Clone)]
struct Gu {
    strings: Strings,
    search: AndOrSearch<Watched>,
    position: Position<State>,
    recent: Vec<Event>,
}

fn build(context: &BuildContext) -> Built {
    Ok(Box::new(Gu {
        strings: Strings::of(context.world, context.settings)?,
        search: AndOrSearch::new(context)?,
        position: Position::start(context.world),
        recent: Vec::new(),
    }))
}

impl Strings {
    fn node(&self, world: &World, (state, recent): &Watched, levels: u16) -> Node<Watched> {
        let is_bad = !world.is_legal(state) || self.met_by(recent).is_some();
        if is_bad || levels == 0 {
            return Node::Settled(!is_bad);
        }
        let forced = plant::steps(world, state).into_iter().filter(|&(event, _)| !world.is_controllable(event));
        let children = Vec::from_iter(
            forced.map(|(event, target)| (event, (target, self.after(world.alphabet(), recent, event)))),
        );
        Node::Open { needs: each_of(&children, |_| true), children }
    }
}

impl Supervise<World> for Gu {
    fn reset(&mut self, world: &World) {
        self.position = Position::start(world);
        self.recent = Vec::new();
    }

    fn observe(&mut self, world: &World, event: Event, _: &Limits) -> Result<(), SearchError> {
        self.recent = self.strings.after(world.alphabet(), &self.recent, event);
        self.position.advance(world, event)
    }

    fn decide(&mut self, world: &World, limits: &Limits) -> Result<Decision, SearchError> {
        let (rule, levels, mut meter) = (
            &|node: &Watched, levels| self.strings.node(world, node, levels),
            self.search.window - 1,
            self.search.begin(world, limits),
        );
        let decision = Decision::from_verdicts(world, &self.position, true, |event, target| {
            self.search.is_good(
                &(target.clone(), self.strings.after(world.alphabet(), &self.recent, event)),
                levels,
                rule,
                &mut meter,
            )
        })?;
        Ok(Decision { work: meter.work(), ..decision })
    }

    fn evidence(&mut self, world: &World, subject: Subject, limits: &Limits) -> Result<Evidence<State>, SearchError> {
        let is_accepted = self.decide(world, limits)?.accepts(subject);
        let Some(event) = subject.event().filter(|_| !is_accepted) else {
            return Ok(Evidence::new(Reason::OwnRule).with_remark(
                "every string that can be forced within the window is of type II: it meets nothing forbidden",
            ));
        };
        let (rule, mut meter) =
            (&|node: &Watched, levels| self.strings.node(world, node, levels), self.search.begin(world, limits));
        let child =
            (self.position.state_after(world, Some(event))?, self.strings.after(world.alphabet(), &self.recent, event));
        let (events, (end, recent), _) = self.search.failure(child, self.search.window - 1, rule, &mut meter)?;
        let (string, length) = (self.strings.met_by(&recent), events.len() + 1);
        let line =
            Line::new(events, if world.is_legal(&end) { Ending::Pending } else { Ending::Illegal }).after(Some(event));
        let remark = match string.map(|string| (string.len() <= length, world.write_names(string))) {
            None => "a string of type I can be forced: it meets a forbidden state".to_owned(),
            Some((true, names)) => format!("a string of type I can be forced: it holds the forbidden {names}"),
            Some((false, names)) => {
                format!("a string of type III can be forced: with the past in front, it holds the forbidden {names}")
            }
        };
        Ok(Evidence::new(Reason::OwnRule).with_line(line).with_remark(remark))
    }

    fn picture(&mut self, world: &World, limits: &Limits) -> Result<Option<Picture<State>>, SearchError> {
        let (strings, mut meter) = (&self.strings, self.search.begin(world, limits));
        let look = |(state, recent): &Watched, path: &[Event], is_good: bool| {
            let (is_the_root, met) = (path.is_empty(), strings.met_by(recent).filter(|_| !path.is_empty()));
            let kind = match met {
                _ if is_the_root => "",
                _ if !world.is_legal(state) => "type I",
                Some(string) if string.len() <= path.len() => "type I",
                Some(_) => "type III",
                None => "type II",
            };
            // This supervisor judges only moves, so the present is always accepted.
            let plain = PictureNode::of(world, state, is_good || is_the_root);
            let node = PictureNode { note: kind.to_owned(), is_illegal: plain.is_illegal || met.is_some(), ..plain };
            let steps = plant::steps(world, state)
                .into_iter()
                .filter(|&(event, _)| is_the_root || !world.is_controllable(event));
            (
                node,
                steps
                    .map(|(event, target)| (event, (target, strings.after(world.alphabet(), recent, event))))
                    .collect(),
            )
        };
        let caption = "Each move, and what can be forced after it. Type I meets something forbidden, type III does so with the past in front, and type II does not.";
        let (root, rule) = ((self.position.state().clone(), self.recent.clone()), &|node: &Watched, levels| {
            strings.node(world, node, levels)
        });
        Ok(Some(Picture::Graph(self.search.picture(caption, root, rule, look, &mut meter)?)))
    }

    fn notes(&self, world: &World) -> Vec<String> {
        vec![match (self.strings.met_by(&self.recent), &self.recent[..]) {
            (Some(string), _) => format!("The forbidden {} has just occurred.", world.write_names(string)),
            (None, []) => "No forbidden string has begun.".to_owned(),
            (None, recent) => {
                format!("The past ends with {}, which begins a forbidden string.", world.write_names(recent))
            }
        }]
    }
}
