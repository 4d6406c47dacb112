//! The settings of `black-box`, and what it adds to an analysis.

use super::depth;
use super::supervisor::BlackBox;
use crate::base::text::counted;
use crate::base::{Goal, Limits, Plant, SearchError};
use crate::plants::world::with_plant;
use crate::supervisors::registry::descriptor::{BuildContext, Built, Descriptor, Family, Memory};
use crate::supervisors::registry::fact::Fact;
use crate::supervisors::registry::setting::{ATTITUDE, Setting, Settings, Value, WINDOW};
use crate::supervisors::survey::and_or_search::window_of;
use crate::supervisors::survey::diagnosis::{FAULTS, named_faults};

pub static DEPTH: Setting = Setting {
    name: "depth",
    help: "D: nodes whose subtrees agree to this depth are taken to be one state. It is less than N",
    default: Value::Levels(None),
};

pub static BLACK_BOX: Descriptor = Descriptor {
    identifier: "black_box",
    title: "Learning",
    family: Family::UncertainModel,
    summary: "After Dai and Lin: has no model, and learns an automaton from the windows that it sees",
    settings: &[&ATTITUDE, &WINDOW, &DEPTH, &FAULTS],
    memory: |_| Memory::Run,
    smallest_window: |settings| given_depth(settings).unwrap_or(0).saturating_add(1),
    build,
    warning: |context| {
        let warning = "no `depth` is given, so `black-box` begins at 0 and raises it at each contradiction. Until it is \
                       enough, even the conservative attitude may be unsafe; `analyze` gives the least depth that is";
        given_depth(context.settings).is_none().then(|| warning.to_owned())
    },
    facts,
    analysed: &[&DEPTH],
    ..Descriptor::DEFAULTS
};

fn given_depth(settings: &Settings) -> Option<u16> {
    let &Value::Levels(depth) = settings.get(&DEPTH) else { unreachable!("a value has its setting's type") };
    depth
}

fn facts(context: &BuildContext, limits: &Limits) -> Result<Vec<Fact>, SearchError> {
    let budget = context.world.info().state_budget / 4;
    let (least, classes) = with_plant!(context.world, plant => depth::least(plant, budget, limits))?;
    let shortfall = given_depth(context.settings)
        .filter(|&given| u32::from(given) < least)
        .map(|given| format!(", and {given} does not"));
    let sentence = format!(
        "D = {least} tells apart all {} that can be told apart{}. `black-box` then needs N of at least {}",
        counted(classes, "legal state"),
        shortfall.unwrap_or_default(),
        least + 1
    );
    Ok(vec![Fact { value: Some(least), ..Fact::holding("least_depth", "Least depth", sentence) }])
}

fn build(context: &BuildContext) -> Built {
    let (window, depth) = (window_of(context)?, given_depth(context.settings).unwrap_or(0));
    if context.world.goal() != Goal::Nonblocking {
        return Err("it is for the nonblocking goal".to_owned());
    }
    if depth >= window {
        return Err(format!("its `depth` must be less than N, and {depth} is not less than {window}"));
    }
    Ok(Box::new(BlackBox::new(context.world, context.settings.attitude(), window, depth, named_faults(context)?)))
}
