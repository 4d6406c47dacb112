//! The command line's contract, on the real binary.
#![allow(clippy::unwrap_used)]

mod cases;
mod choices;
mod cif;
mod contract;
mod crossing;
mod engines;
mod experiments;
mod exports;
#[cfg(feature = "gui")]
mod figures;
mod files;
mod flow;
mod guards;
mod holding;
mod manual;
mod merging;
mod methods;
mod nets;
mod outputs;
mod product;
mod promises;
mod random_problems;
mod reasons;
mod refusals;
mod released;
mod reports;
mod requirements;
mod risk;
mod settings;
mod starts;
mod totals;
mod verification;
mod wording;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

struct Outcome {
    code: Option<i32>,
    out: String,
    err: String,
}

fn command<'a>(args: impl IntoIterator<Item = &'a str>) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_llp-tower"));
    command
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .args(args)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn call<'a>(args: impl IntoIterator<Item = &'a str>, input: impl Into<Vec<u8>>) -> Outcome {
    let mut child = command(args).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.into());
    std::thread::spawn(move || stdin.write_all(&input));
    let output = child.wait_with_output().unwrap();
    Outcome {
        code: output.status.code(),
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
    }
}

impl Outcome {
    fn answers(&self) -> Vec<Value> {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }
}

/// Arguments split at blanks, with `·` for a blank inside one.
fn run(line: &str) -> Outcome {
    let args: Vec<String> = line.split_whitespace().map(|arg| arg.replace('·', " ")).collect();
    call(args.iter().map(String::as_str), "")
}

/// Writes a file into `folder`, and returns its path.
fn file(folder: &tempfile::TempDir, name: &str, text: &str) -> String {
    std::fs::write(folder.path().join(name), text).unwrap();
    folder.path().join(name).display().to_string()
}

fn answer(line: &str) -> Value {
    run(&format!("{line} --json")).answers().remove(0)
}

/// The states and transitions of K↑, as `analyze` counts them.
fn supervisor_size(problem: &str) -> [u64; 2] {
    let report = answer(&format!("analyze {problem}"));
    ["supervisor_states", "supervisor_transitions"].map(|key| report[key].as_u64().unwrap())
}
