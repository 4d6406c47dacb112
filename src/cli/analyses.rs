//! `analyze` with `--vary` or `--table`: a row for each combination of values.

use std::collections::BTreeMap;
use std::io::Write;

use serde_json::value::RawValue;
use serde_json::{Value, json};

use super::analyze::{opened, write_analysis};
use super::args::AnalyzeArgs;
use super::console::Console;
use super::failure::Failure;
use super::sweep_plan::refusal_of_vary;
use crate::base::text::grouped;
use crate::base::{Monitor, SearchError};
use crate::experiment::grid::{Grid, Variant};
use crate::experiment::records::Record;
use crate::experiment::source::Command;
use crate::experiment::table::{Markup, Table};
use crate::scenario::Overrides;

/// One analysis, as the members of its JSON object. They stay text, since a count may have more digits than a [`Value`] holds.
struct Answer<'a> {
    variant: &'a Variant,
    members: String,
}

pub fn analyses(args: &AnalyzeArgs, console: &Console, out: &mut dyn Write) -> Result<(), Failure> {
    let grid = Grid::of(args.grid.vary.clone()).map_err(refusal_of_vary)?;
    let problem = opened(args, console)?;
    let variants = grid.variants(&problem).map_err(refusal_of_vary)?;
    if variants[0].settings != Overrides::from(variants[0].settings.supervisor.clone()) {
        console.warn(["an analysis does not depend on the traffic or the dispatcher, so varying them changes nothing"]);
    }
    if !args.json && (args.requirements || args.repairs) {
        return Err(Failure::Input("a table has no room for --requirements or --repairs: use --json".to_owned()));
    }

    let (mut answers, done) = (Vec::new(), Monitor::default());
    // Each analysis keeps its own progress and warnings, since the bar counts the rows and a warning must name its row.
    let analyse = |variant| {
        let own = Console { kept: Some(Default::default()), ..console.clone() };
        let answer = Answer::of(variant, args, &own)?;
        let warnings = own.kept.iter().flat_map(|kept| std::mem::take(&mut kept.lock().warnings));
        let whose = if grid.variations().is_empty() { String::new() } else { variant.in_words() + ": " };
        console.warn(warnings.map(|warning| format!("{whose}{warning}")));
        answers.push(answer);
        done.advance(1).map_err(Failure::from)
    };
    let outcome = console.interruptibly(&console.limits, || {
        console.showing(&done, Some(variants.len() as u64), || variants.iter().try_for_each(analyse))
    });

    if args.json && !answers.is_empty() {
        writeln!(out, "[{}]", Vec::from_iter(answers.iter().map(Answer::as_json)).join(","))?;
    } else {
        let flags = grid.variations().iter().map(|variation| format!("--vary={variation}"));
        let source = args.grid.table.map(|_| Command::of("analyze", &problem, flags.collect()).sentence());
        let table = Table(answers.iter().map(|answer| answer.as_a_row(args)).collect());
        table.write(args.grid.table.unwrap_or(Markup::Markdown), source.as_slice(), out)?;
    }
    outcome.map_err(|failure| match failure {
        Failure::Search(SearchError::Cancelled) => Failure::Interrupted(answers.len()),
        other => other,
    })
}

impl<'a> Answer<'a> {
    fn of(variant: &'a Variant, args: &AnalyzeArgs, console: &Console) -> Result<Self, Failure> {
        let mut text = Vec::new();
        let outcome = write_analysis(&variant.problem, args, true, console, &mut text);
        let text = String::from_utf8_lossy(&text);
        let mut members =
            text.trim().strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or_default().to_owned();
        match outcome {
            Err(Failure::Search(error)) if error.is_for_lack_of_room() => {
                console.warn([Failure::from(error).to_string()]);
                if !(Self { variant, members: members.clone() }).fields().contains_key("over_budget") {
                    let all = r#""supervisor_states":null,"over_budget":["supervisor","legal","optimistic","conservative","error_free"]"#;
                    members = if members.is_empty() { all.to_owned() } else { format!("{all},{members}") };
                }
            }
            other => other?,
        }
        Ok(Self { variant, members })
    }

    fn fields(&self) -> BTreeMap<String, Box<RawValue>> {
        serde_json::from_str(&format!("{{{}}}", self.members)).unwrap_or_default()
    }

    fn varied(&self) -> Vec<(String, Value)> {
        let fields = self.fields();
        self.variant.cells(&|name| fields.contains_key(name))
    }

    fn as_json(&self) -> String {
        let varied = self.varied().into_iter().map(|(name, value)| format!("{}:{value},", json!(name)));
        format!("{{{}{}}}", String::from_iter(varied), self.members)
    }

    fn as_a_row(&self, args: &AnalyzeArgs) -> Record {
        let fields = self.fields();
        let field =
            |key: &str| fields.get(key).and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or(Value::Null);
        let is_over_budget =
            |figure: &str| field("over_budget").as_array().is_some_and(|all| all.contains(&json!(figure)));
        let count = |key: &str, figure| match fields.get(key) {
            Some(digits) if !is_over_budget(figure) => json!(grouped(digits.get())),
            _ => json!("over budget"),
        };
        let least = |value: &Value, figure| match value {
            _ if is_over_budget(figure) => json!("over budget"),
            Value::Null => json!("none"),
            number => number.clone(),
        };
        let mut cells = vec![("supervisor_states", count("supervisor_states", "supervisor"))];
        if args.supervisor_only {
            cells.push(("supervisor_transitions", count("supervisor_transitions", "supervisor")));
        } else {
            cells.insert(0, ("legal_states", count("legal_states", "legal")));
            cells.push(("optimistic N", least(&field("least_valid_window")["optimistic"], "optimistic")));
            cells.push(("conservative N", least(&field("least_valid_window")["conservative"], "conservative")));
            cells.push(("error-free N", least(&field("least_error_free_window"), "error_free")));
        }
        for key in ["n_u_l", "n_u_k", "n_mcfc", "n_mcmc"].into_iter().filter(|_| args.measures) {
            let measure = &field("measures")[key];
            cells.push((
                key,
                match (&measure["value"], measure["why"].as_str()) {
                    (Value::Null, Some("cycle")) => json!("unbounded"),
                    (Value::Null, Some("no_such_string")) => json!("none"),
                    (Value::Null, _) => json!("not found"),
                    (value, _) => value.clone(),
                },
            ));
        }
        self.varied().into_iter().chain(cells.into_iter().map(|(name, cell)| (name.to_owned(), cell))).collect()
    }
}
