//! Decisions, and the runs that make them.

use std::path::PathBuf;

use llp_tower::Plant;
use llp_tower::internal::scripting::{self, Played};
use llp_tower::problem::Status;
use pyo3::prelude::*;

use crate::calls::{Callbacks, call};
use crate::plant::PythonState;

#[pyclass(frozen, module = "llp_tower._native")]
pub struct Decided {
    pub inner: scripting::Decided,
    pub plant: Callbacks,
}

/// A variant as the command line's JSON spells it.
fn spelled(variant: serde_json::Value) -> String {
    variant.as_str().unwrap_or_default().to_owned()
}

fn status_name(status: Status) -> String {
    spelled(serde_json::json!(status))
}

impl Decided {
    fn names(&self, events: &[llp_tower::Event]) -> Vec<&str> {
        events.iter().map(|&event| self.inner.plant().alphabet().name(event)).collect()
    }
}

#[pymethods]
impl Decided {
    fn enabled(&self) -> Vec<&str> {
        self.names(&self.inner.verdict.decision.enabled)
    }

    fn disabled(&self) -> Vec<&str> {
        self.names(&self.inner.verdict.decision.disabled)
    }

    fn error(&self) -> bool {
        self.inner.verdict.decision.error.is_some()
    }

    fn undecided(&self) -> bool {
        self.inner.verdict.decision.undecided_at.is_some()
    }

    fn status(&self) -> String {
        status_name(self.inner.verdict.status)
    }

    fn why(&self, py: Python, event: Option<&str>) -> PyResult<String> {
        call(py, &self.plant, |call| self.inner.why(event, call))
    }

    fn report(&self, py: Python, explain: bool, values: bool, risk: bool, count: bool) -> PyResult<String> {
        call(py, &self.plant, |call| self.inner.report([explain, values, risk, count], call))
    }

    fn pictures(&self, py: Python) -> PyResult<Vec<String>> {
        call(py, &self.plant, |call| self.inner.pictures(call))
    }
}

#[pyclass(module = "llp_tower._native")]
pub struct Playing {
    pub inner: scripting::Playing,
    pub plant: Callbacks,
}

/// The status before a tick, its event, who made that happen, and whether the plant went back to its start.
type Tick = (String, Option<String>, Option<String>, bool);

fn tick_of(played: Played) -> Tick {
    let (event, actor) = played.event.map(|(event, actor)| (event, spelled(serde_json::json!(actor)))).unzip();
    (status_name(played.status), event, actor, played.has_cleared)
}

#[pymethods]
impl Playing {
    fn tick(&mut self, py: Python) -> PyResult<Tick> {
        call(py, &self.plant, |call| self.inner.tick(call)).map(tick_of)
    }

    fn fire(&mut self, py: Python, event: &str) -> PyResult<Tick> {
        call(py, &self.plant, |call| self.inner.fire(event, call)).map(tick_of)
    }

    fn play(&mut self, py: Python, ticks: u64) -> PyResult<()> {
        call(py, &self.plant, |call| self.inner.play(ticks, call))
    }

    fn decide(&self, py: Python) -> PyResult<Decided> {
        Ok(Decided { inner: call(py, &self.plant, |call| self.inner.decide(call))?, plant: self.plant.clone() })
    }

    fn state(&self, py: Python) -> PyResult<Py<PyAny>> {
        let (state, name) = call(py, &self.plant, |_| Ok(self.inner.state()))?;
        match state.get::<PythonState>() {
            Some(state) => Ok(state.known.0.value.clone_ref(py)),
            None => Ok(name.into_pyobject(py)?.into_any().unbind()),
        }
    }

    fn totals(&self, py: Python) -> PyResult<String> {
        call(py, &self.plant, |_| Ok(self.inner.totals()))
    }

    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        call(py, &self.plant, |_| self.inner.save(&path))
    }

    fn save_learnt(&self, py: Python, path: PathBuf) -> PyResult<()> {
        call(py, &self.plant, |call| self.inner.save_learnt(&path, call))
    }
}
