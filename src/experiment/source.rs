//! Where a result comes from: the command line that repeats it, and the sentence that goes on each export.

use super::measure::Measure;
use super::plan::Plan;
use super::sweep::{Row, Sweep};
use crate::base::text::counted;
use crate::scenario::Problem;
use crate::scenario::arguments::{self, Arguments};
use crate::supervisors::{ATTITUDE, WINDOW};

/// The program and its version, as exports name it.
pub const PROGRAM: &str = concat!("llp-tower ", env!("CARGO_PKG_VERSION"));
/// The longest command that a caption quotes whole. Only a link, which holds a whole problem, makes one longer.
const LONGEST_QUOTED: usize = 500;

/// The command that repeats an experiment.
pub struct Command {
    title: String,
    verb: &'static str,
    problem: Arguments,
    flags: Vec<String>,
}

impl Command {
    /// It opens the problem's files again, to be sure that the command gives the same problem.
    pub fn of(verb: &'static str, problem: &Problem, flags: Vec<String>) -> Self {
        Self { title: problem.document.title.clone(), verb, problem: Arguments::of(problem), flags }
    }

    fn with(&self, name: &[String]) -> String {
        let is_replaced = |flag: &&String| self.flags.iter().any(|own| arguments::is_the_same_setting(own, flag));
        let settings = self.problem.settings.iter().filter(|flag| !is_replaced(flag));
        let words = name.iter().chain(settings).chain(&self.flags).map(|word| arguments::for_a_shell(word));
        Vec::from_iter([self.verb.to_owned()].into_iter().chain(words)).join(" ")
    }

    /// The whole command, or why there is none.
    pub fn line(&self) -> Result<String, String> {
        Ok(format!("llp-tower {}", self.with(self.problem.name.as_ref().map_err(String::clone)?)))
    }

    /// The problem, the settings and the version, for a caption.
    pub fn sentence(&self) -> String {
        let name = self.problem.name.as_ref().ok().filter(|words| words.concat().len() <= LONGEST_QUOTED);
        let title = match name {
            Some(_) => format!("“{}”", self.title),
            None => format!("“{}”, as it was open and not as any file has it", self.title),
        };
        format!("{PROGRAM} on {title}: {}", self.with(name.map_or(&[], |words| words)))
    }
}

impl Sweep {
    pub fn command(&self) -> Command {
        let Plan { grid, attitudes, windows, dispatchers, horizons, seeds, ticks } = &self.plan;
        let (kind, mut flags) = (self.problem.setup.supervision.kind(), Vec::new());
        let mut flag = |name: &str, value: String| flags.push(format!("--{name}={value}"));
        match Option::<Vec<u16>>::from_iter(windows.iter().map(|window| window.events())) {
            _ if !kind.takes(&WINDOW) => {}
            Some(bounded) => flag("windows", ranges(&bounded)),
            None => flag("window", windows[0].to_string()),
        }
        if let ([attitude], true) = (&attitudes[..], kind.takes(&ATTITUDE)) {
            flag("attitude", attitude.to_string());
        }
        if self.plan.names_dispatchers(&self.problem.setup) {
            flag("dispatchers", Vec::from_iter(dispatchers.iter().map(|own| own.name())).join(","));
        }
        if dispatchers.iter().any(|own| own.has_a_horizon()) {
            flag("horizons", ranges(horizons));
        }
        grid.variations().iter().for_each(|variation| flag("vary", variation.to_string()));
        flag("seed", self.seed(0).to_string());
        flag("seeds", seeds.to_string());
        flag("ticks", ticks.to_string());
        let mut command = Command::of("sweep", &self.problem, flags);
        command.problem.settings.retain(|flag| !flag.starts_with("--attitude="));
        command
    }

    /// The paragraphs under a plot of these `measures` of `rows`. The last says where it comes from.
    pub fn caption(&self, rows: &[Row], measures: &[Measure]) -> Vec<String> {
        [self.method()].into_iter().chain(self.notes(rows, measures)).chain([self.command().sentence()]).collect()
    }

    /// What the numbers are, for the caption of a plot or of a table with intervals.
    pub fn method(&self) -> String {
        match self.plan.seeds {
            1 => format!("One run of {} for each value, so there are no intervals.", counted(self.plan.ticks, "tick")),
            seeds => format!(
                "Means of {} of {}, with 95% intervals by Student’s t.",
                counted(seeds, "run"),
                counted(self.plan.ticks, "tick")
            ),
        }
    }
}

/// Rising numbers as the fewest ranges, such as `1..3,8`.
fn ranges(numbers: &[u16]) -> String {
    let range = |run: &[u16]| match run {
        [first, .., last] => format!("{first}..{last}"),
        _ => run[0].to_string(),
    };
    Vec::from_iter(numbers.chunk_by(|one, next| one + 1 == *next).map(range)).join(",")
}
