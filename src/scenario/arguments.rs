//! The arguments that make the command line open a problem as it now is.

use super::document::{Description, Kind};
use super::link;
use super::overrides::{Figure, Overrides};
use super::problem::{Bookmark, Problem};
use super::request::{Request, SpecAlphabet};
use crate::base::{Goal, Plant};
use crate::sim::{History, Setup};
use crate::supervisors::{Value, all_settings};

/// The longest argument that Windows can be given, less some room for the others.
const LONGEST_LINK: usize = 30_000;

pub struct Arguments {
    /// The problem's name or files with their flags, or else a link that holds it, or why there is neither.
    pub name: Result<Vec<String>, String>,
    /// The flags for the settings and the trace, each as `--name=value`.
    pub settings: Vec<String>,
}

impl Arguments {
    pub fn of(problem: &Problem) -> Self {
        Self::by_request(problem).unwrap_or_else(|| Self::by_link(problem))
    }

    /// The request that the problem was opened by, with the changes since, if that gives the same problem.
    fn by_request(problem: &Problem) -> Option<Self> {
        let request = problem.request.as_deref().filter(|own| own.contents.is_empty() && own.built.is_none())?;
        let mut request = Request { supervisor_follows: true, ..request.clone() };
        let (mut opened, plant) = (request.open_at_a_start().ok()?, problem.at_its_position().runnable().plant.clone());
        let sizes = changed_rules(&opened.document.plant, &plant);
        if !sizes.is_empty() || opened.plant().goal() != plant.goal {
            request.goal =
                request.goal.map(|_| plant.goal).or((opened.plant().goal() != plant.goal).then_some(plant.goal));
            request.settings.extend(sizes);
            opened = request.open_at_a_start().ok()?;
        }
        let mut settings = typed(&opened, problem);
        let mut overrides = Overrides::default();
        settings.iter().try_for_each(|(name, text)| overrides.add(name, text)).ok()?;
        opened.apply(&overrides).ok()?;
        if opened.opening != problem.opening {
            let trace = problem.plant().write_names(&problem.opening);
            opened.set_trace(&trace).ok()?;
            settings.push(("trace", trace));
        }
        let is_the_same = opened.setup == problem.setup && opened.history.is_none();
        is_the_same.then(|| Self { name: Ok(flags_of(&request)), settings: as_flags(settings) })
    }

    fn by_link(problem: &Problem) -> Self {
        let own = Problem { bookmark: Bookmark::default(), ..problem.at_its_position() };
        let link = link::to_keep(&own, &History::opening_with(own.setup.clone(), &own.opening));
        let name = link.and_then(|link| match link.len() {
            0..=LONGEST_LINK => Ok(vec![link]),
            _ => Err("the problem is too large for a command line: save it as a scenario, and open that".to_owned()),
        });
        let usual = Problem::of_setup("", Setup::of(problem.setup.world.clone()));
        Self { name, settings: as_flags(typed(&usual, problem)) }
    }
}

fn as_flags(settings: Vec<(&str, String)>) -> Vec<String> {
    settings.into_iter().map(|(name, text)| format!("--{name}={text}")).collect()
}

/// The paper's rules in which `after` differs from `before`, as `--set` takes them.
fn changed_rules(before: &Description, after: &Description) -> Vec<String> {
    let (Kind::Paper(before), Kind::Paper(after)) = (&before.kind, &after.kind) else { return Vec::new() };
    let changed = before.values().into_iter().zip(after.values()).filter(|(old, new)| old != new);
    changed.map(|(_, (name, value))| format!("{name}={value}")).collect()
}

/// The settings in which `after` differs from `before`, as they are typed.
fn typed(before: &Problem, after: &Problem) -> Vec<(&'static str, String)> {
    let (changes, kind) = (Overrides::between(&before.setup, &after.setup), after.setup.supervision.kind());
    let mut typed = Vec::from_iter((kind != before.setup.supervision.kind()).then(|| ("algorithm", kind.name())));
    for setting in all_settings().into_iter().filter(|setting| kind.takes(setting)) {
        let texts = match changes.supervisor.settings.given(setting) {
            Some(Value::Attitude(_)) => vec![after.setup.supervision.settings().attitude().to_string()],
            Some(Value::Window(window)) => vec![window.to_string()],
            Some(Value::Order(names)) => vec![names.join(",")],
            Some(Value::Lines(lines)) => lines.clone(),
            Some(Value::Count(number) | Value::Levels(Some(number))) => vec![number.to_string()],
            Some(Value::Word(word, _)) => vec![(*word).to_owned()],
            Some(Value::Levels(None)) | None => Vec::new(),
        };
        typed.extend(texts.into_iter().map(|text| (setting.name, text)));
    }
    let mut old = before.setup.clone();
    for (setting, figure) in
        changes.given().filter(|(own, figure)| own.flag.is_some() && own.slot.get(&mut old) != **figure)
    {
        let texts = match figure {
            Figure::ByEvent(figures) => figures.iter().map(|(event, number)| format!("{event}={number}")).collect(),
            Figure::Dispatcher(dispatcher) => vec![dispatcher.name().to_owned()],
            other => vec![serde_json::json!(other).to_string().trim_matches('"').to_owned()],
        };
        typed.extend(texts.into_iter().map(|text| (setting.name, text)));
    }
    typed
}

fn flags_of(request: &Request) -> Vec<String> {
    let paths = |paths: &[std::path::PathBuf]| Vec::from_iter(paths.iter().map(|path| path.display().to_string()));
    let goal = request.goal.map(|goal| if goal == Goal::Orbital { "orbital" } else { "nonblocking" }.to_owned());
    let lists = [
        ("plant", paths(&request.plants)),
        ("spec", paths(&request.specs)),
        ("supervisor", paths(&request.supervisors)),
        ("set", request.settings.clone()),
        ("controllable", request.controllable.clone()),
        ("uncontrollable", request.uncontrollable.clone()),
        ("unobservable", request.unobservable.clone()),
        ("goal", Vec::from_iter(goal)),
        ("optional", request.optional.clone()),
        ("spec-alphabet", Vec::from_iter((request.spec_alphabet == SpecAlphabet::Plant).then(|| "plant".to_owned()))),
        ("marked", request.marked.clone()),
        ("forbid", request.forbidden.clone()),
        ("start", Vec::from_iter(request.start.clone())),
        ("without", request.without.clone()),
    ];
    let switches = [
        ("mark-all", request.mark_all),
        ("determinise", request.determinise),
        ("with-supervisors", request.with_supervisors),
    ];
    let mut flags = paths(request.problem.as_slice());
    flags.extend(lists.iter().flat_map(|(name, values)| values.iter().map(move |value| format!("--{name}={value}"))));
    flags.extend(switches.iter().filter(|(_, is_on)| *is_on).map(|(name, _)| format!("--{name}")));
    flags
}

/// Whether two flags set one thing, as `--windows=1..8` and `--window=3` do.
pub fn is_the_same_setting(one: &str, other: &str) -> bool {
    let setting = |flag: &str| match flag.split('=').next().unwrap_or_default() {
        plural @ ("--windows" | "--dispatchers" | "--horizons") => plural.trim_end_matches('s').to_owned(),
        name => name.to_owned(),
    };
    setting(one) == setting(other)
}

/// An argument as it is typed. Double quotes serve Windows as well as POSIX shells, so they are used where they are enough.
pub fn for_a_shell(argument: &str) -> String {
    let quoted = |word: &str| match () {
        () if !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_=.,/:+".contains(c)) => {
            word.to_owned()
        }
        () if !word.contains(['$', '`', '"', '\\', '!']) => format!("\"{word}\""),
        () => format!("'{}'", word.replace('\'', r"'\''")),
    };
    match argument.split_once('=').filter(|(flag, value)| flag.starts_with("--") && !value.starts_with('-')) {
        Some((flag, value)) => format!("{flag} {}", quoted(value)),
        None => quoted(argument),
    }
}
