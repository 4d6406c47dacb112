//! A yes-or-no lookahead, for the surveyed supervisors that have no attitude and a rule of their own.
//!
//! [`Vlp`](crate::supervisor::Vlp) can't do this job. Its one record for each state relies on the paper's recurrence,
//! in which a node needs at most one good move and an undecided leaf. `ell` gives its leaves a verdict, and `rll` needs
//! a good child for each live model. So this search remembers each pair of a state and a depth, and takes the rule as
//! an argument.

use std::hash::Hash;

use hashbrown::HashMap;

use crate::base::{Event, Limits, Meter, Plant, Revision, SearchError, Unit, budgets};
use crate::plants::world::World;
use crate::supervisors::fork::Shared;
use crate::supervisors::picture::{GraphPicture, PictureNode};
use crate::supervisors::registry::descriptor::BuildContext;

/// The largest window, which bounds the stack: the search recurses once for each level.
const LARGEST_WINDOW: u16 = 500;

pub fn window_of(context: &BuildContext) -> Result<u16, String> {
    let window = context.settings.window().events().filter(|&events| events <= LARGEST_WINDOW);
    window.ok_or(format!("it needs a window of at most {LARGEST_WINDOW}"))
}

pub enum Node<S> {
    /// The node is good, or is not, whatever lies below it.
    Settled(bool),
    /// The node is good if each of its `needs` has a good child in it. A need is a list of indices into `children`.
    Open { children: Vec<(Event, S)>, needs: Vec<Vec<usize>> },
}

#[derive(Clone)]
pub struct AndOrSearch<S> {
    pub window: u16,
    /// Whether each state is good with so many levels below it.
    known: Shared<HashMap<(S, u16), bool>>,
    /// The revision of the plant that `known` is about.
    revision: Revision,
}

impl<S: Clone + Eq + Hash> AndOrSearch<S> {
    pub fn new(context: &BuildContext) -> Result<Self, String> {
        Ok(Self { window: window_of(context)?, known: Shared::default(), revision: context.world.revision() })
    }

    /// Begins one decision, and returns its meter. What is known is dropped if it has grown large or the plant has changed.
    pub fn begin<'a>(&mut self, world: &World, limits: &'a Limits) -> Meter<'a> {
        let has_changed = std::mem::replace(&mut self.revision, world.revision()) != world.revision();
        if has_changed || self.known.lock().len() as u64 > budgets::SURVEY_DECISION / 4 {
            self.known.lock().clear();
        }
        limits.meter(budgets::SURVEY_DECISION, Unit::States)
    }

    pub fn is_good(
        &mut self,
        state: &S,
        levels: u16,
        rule: &impl Fn(&S, u16) -> Node<S>,
        meter: &mut Meter,
    ) -> Result<bool, SearchError> {
        let key = (state.clone(), levels);
        if let Some(&known) = self.known.lock().get(&key) {
            meter.work.reused += 1;
            return Ok(known);
        }
        meter.examine()?;
        let is_good = match rule(state, levels) {
            Node::Settled(is_good) => return Ok(is_good),
            Node::Open { children, needs } => self.unmet(&children, &needs, levels, rule, meter)?.is_none(),
        };
        self.known.lock().insert(key, is_good);
        Ok(is_good)
    }

    /// The first levels of the tree, each node labelled by `rule`. `look` is given a node, the events that lead to it and
    /// whether it is good. It describes the node, and gives all of its children.
    pub fn picture(
        &mut self,
        caption: &str,
        root: S,
        rule: &impl Fn(&S, u16) -> Node<S>,
        look: impl Fn(&S, &[Event], bool) -> (PictureNode, Vec<(Event, S)>),
        meter: &mut Meter,
    ) -> Result<GraphPicture, SearchError> {
        GraphPicture::explore(caption, (root, Vec::new()), |(state, path): &(S, Vec<Event>), depth| {
            let levels = self.window - depth;
            let (node, children) = look(state, path, self.is_good(state, levels, rule, meter)?);
            let children = children.into_iter().filter(|_| levels > 0 && (depth == 0 || !node.is_illegal));
            let children = children.map(|(event, child)| (event, (child, [&path[..], &[event]].concat()))).collect();
            Ok((node, children))
        })
    }

    /// Follows a node that is not good down to where that is obvious. Returns the events, the state there, and the
    /// levels left.
    pub fn failure(
        &mut self,
        mut state: S,
        mut levels: u16,
        rule: &impl Fn(&S, u16) -> Node<S>,
        meter: &mut Meter,
    ) -> Result<(Vec<Event>, S, u16), SearchError> {
        let mut events = Vec::new();
        while let Node::Open { mut children, needs } = rule(&state, levels) {
            let Some(&index) = self.unmet(&children, &needs, levels, rule, meter)?.and_then(|need| need.first()) else {
                break;
            };
            let (event, child) = children.swap_remove(index);
            events.push(event);
            state = child;
            levels -= 1;
        }
        Ok((events, state, levels))
    }

    fn unmet<'n>(
        &mut self,
        children: &[(Event, S)],
        needs: &'n [Vec<usize>],
        levels: u16,
        rule: &impl Fn(&S, u16) -> Node<S>,
        meter: &mut Meter,
    ) -> Result<Option<&'n [usize]>, SearchError> {
        for need in needs {
            let mut is_met = false;
            for &index in need {
                is_met = is_met || self.is_good(&children[index].1, levels - 1, rule, meter)?;
            }
            if !is_met {
                return Ok(Some(need));
            }
        }
        Ok(None)
    }
}

/// A need for each child that `is_required`.
pub fn each_of<S>(children: &[(Event, S)], is_required: impl Fn(Event) -> bool) -> Vec<Vec<usize>> {
    (0..children.len()).filter(|&index| is_required(children[index].0)).map(|index| vec![index]).collect()
}
