//! Makes one plant of several files' plants. Each keeps its meaning, or the two that can't go together are named.

use std::path::PathBuf;
use std::sync::Arc;

use super::description::{Automata, Description, Kind};
use super::event_lists::{EventLists, Events};
use super::rename::NameChange;
use crate::base::text::excerpt;
use crate::base::{Control, Diagnostic, Goal, Visibility};
use crate::plants::automata::Automaton;
use crate::plants::automata::model::automaton::EventFlags;
use crate::plants::automata::model::condition::{Condition, ConditionKind};
use crate::plants::automata::model::data::Data;
use crate::plants::expression::{Expression, Operator};

/// One file's plant.
pub struct Part {
    pub file: PathBuf,
    pub plant: Description,
}

/// Adds the `parts` to `main`, the scenario whose flags outrank theirs. `as_read` has every automaton of the parts, with
/// the flags that its own file gives it.
pub fn merged(main: Part, mut parts: Vec<Part>, as_read: &[Arc<Automaton>]) -> Result<Description, Diagnostic> {
    let (mut whole, own_events) =
        (Description { events: EventLists::default(), ..main.plant.clone() }, main.plant.events.clone());
    // One file's `marked` can stay as it is, if no other has any. The marking that a request gives then replaces it.
    let is_alone = parts.len() == 1 && whole.data().is_some_and(|data| data.marked.is_empty());
    parts.insert(0, main);
    for index in 1..parts.len() {
        let (earlier, Part { file, plant }) = (&parts[..index], &parts[index]);
        let placed = |cause: String| Diagnostic::new(cause).in_file(file);
        let mut plant = apart_from(&whole, plant).map_err(placed)?;
        for other in earlier {
            if let Some(clash) = clash(&other.plant, &plant) {
                return Err(placed(format!("it can't be given together with {}: {clash}", other.file.display())));
            }
        }
        if let (Kind::Automata(automata), false) = (&mut plant.kind, is_alone) {
            marking_as_a_condition(&mut automata.data);
        }
        add(&mut whole, plant.clone()).map_err(placed)?;
        parts[index].plant = plant;
    }
    let known = whole.event_names();
    let events = Events { sizes: &whole.sizes, known: &known };
    if !as_read.is_empty() {
        settle(&mut whole.events, &EventLists::of_automata(as_read), events);
    }
    whole.events.overlay(&own_events, events);
    Ok(whole)
}

/// `plant`, with sizes and components that can't be taken for those of `whole`.
fn apart_from(whole: &Description, plant: &Description) -> Result<Description, String> {
    let names = |plant: &Description| Vec::from_iter(plant.component_names().into_iter().map(|(_, name)| name));
    let mut taken = names(whole);
    let is_sized_otherwise = |(name, count)| whole.sizes.0.get(name).is_some_and(|own| own != count);
    let shares_a_name = names(plant).iter().any(|name| taken.contains(name));
    let must_be_written_out =
        plant.sizes.0.iter().any(is_sized_otherwise) || (shares_a_name && !plant.sizes.0.is_empty());
    let mut plant = if must_be_written_out { plant.written_out()? } else { plant.clone() };
    let own = names(&plant);
    if let (Kind::Automata(automata), true) = (&mut plant.kind, plant.sizes.0.is_empty()) {
        for (index, old) in own.iter().enumerate() {
            let mut new = old.clone();
            while taken.contains(&new) || (new != *old && own.contains(&new)) {
                new = format!("{new} ({})", taken.len() + 1);
            }
            if own[..index].contains(old) {
                // Where one file has two automata of a name, its expressions mean the first.
                automata.components[index].edited().name.clone_from(&new);
            } else if new != *old {
                automata.rename_thing(NameChange { old, new: &new });
            }
            taken.push(new);
        }
    }
    Ok(plant)
}

/// Why two plants can't be parts of one.
fn clash(one: &Description, other: &Description) -> Option<String> {
    let is_empty = |plant: &Description| plant.automata().is_some_and(|automata| automata.components.is_empty());
    if !is_empty(one) && (one.automata().is_none() || other.automata().is_none()) {
        let [one, other] = [one, other].map(|plant| plant.kind.in_words());
        return Some(match one == other {
            true => format!("a problem can have only one {}", one.trim_start_matches("a ")),
            false => format!("{one} and {other} can't be mixed"),
        });
    }
    let (mine, theirs) = (one.data()?, other.data()?);
    let value = |plant: &Description, expression: &Expression| plant.sizes.outside_copies().name(expression);
    let differs = |a: Option<&Expression>, b: Option<&Expression>| {
        a.zip(b).is_some_and(|(a, b)| value(one, a) != value(other, b))
    };
    if let Some(name) =
        mine.constants.keys().find(|name| differs(mine.constants.get(*name), theirs.constants.get(*name)))
    {
        return Some(format!("they give the constant `{}` different values", excerpt(name)));
    }
    if differs(mine.cost.as_ref(), theirs.cost.as_ref()) {
        return Some("each has a `cost`".to_owned());
    }
    let is_one_constant = |name: &String| mine.constants.contains_key(name) && theirs.constants.contains_key(name);
    let own = other.thing_names();
    let name = one.thing_names().into_iter().find(|name| own.contains(name) && !is_one_constant(name))?;
    Some(format!("each has something of its own called `{}`", excerpt(&name)))
}

/// A marked state must meet one predicate of each file, and one list would let it meet one of any file.
fn marking_as_a_condition(data: &mut Data) {
    if !data.marked.is_empty() {
        let holds = Expression::joining(Operator::Or, &std::mem::take(&mut data.marked));
        data.conditions.push(Condition { kind: ConditionKind::Marked, holds, ..Condition::default() });
    }
}

fn add(whole: &mut Description, part: Description) -> Result<(), String> {
    let Description { kind, goal, events, sizes, without } = part;
    whole.without.extend(without);
    whole.sizes.0.extend(sizes.0);
    if goal != Goal::default() {
        whole.goal = goal;
    }
    let lists = whole.events.all_mut().into_iter();
    lists
        .zip([events.controllable, events.uncontrollable, events.unobservable, events.optional])
        .for_each(|(list, more)| list.extend(more));
    // Anything else has been refused as a clash.
    let Kind::Automata(own) = &mut whole.kind else { return Ok(()) };
    match kind {
        Kind::Automata(more) => {
            own.components.extend(more.components);
            own.absent.extend(more.absent);
            own.changes.extend(more.changes);
            own.chosen_start = own.chosen_start.or(more.chosen_start);
            add_data(&mut own.data, more.data);
        }
        other => {
            // The scenario has no plant of its own, so its predicates are about this one.
            let mut model = Description { kind: other, ..Description::default() }.model()?;
            let Automata { mut data, absent, changes, chosen_start, .. } = std::mem::take(own);
            if !data.marked.is_empty() {
                model.data.marked.clear();
            }
            add_data(&mut data, std::mem::take(&mut model.data));
            (model.data, model.absent, model.changes, model.chosen_start) = (data, absent, changes, chosen_start);
            whole.kind = Description::of_model(model)?.kind;
        }
    }
    Ok(())
}

fn add_data(data: &mut Data, more: Data) {
    data.constants.extend(more.constants);
    data.variables.extend(more.variables);
    data.marked.extend(more.marked);
    data.forbidden.extend(more.forbidden);
    data.conditions.extend(more.conditions);
    data.cost = data.cost.take().or(more.cost);
    data.narrow_start(more.start);
}

/// Corrects the files' `lists` where they disagree with each other, or where one's `{i}` would reach another's events.
fn settle(lists: &mut EventLists, settled: &EventLists, events: Events) {
    let stated = lists.expanded(events);
    for name in events.known {
        let (is_controllable, is_hidden) = (settled.controllable.contains(name), settled.unobservable.contains(name));
        let is_in_both = lists.controllable.contains(name) && lists.uncontrollable.contains(name);
        let flags = EventFlags {
            control: (is_in_both || is_controllable != stated.controllable.contains(name))
                .then(|| Control::of(is_controllable)),
            visibility: (is_hidden != stated.unobservable.contains(name)).then(|| Visibility::of(!is_hidden)),
        };
        lists.set(name, flags, events);
    }
}
