//! A problem that is open.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;

use llp_tower::Plant;
use llp_tower::internal::scripting::{self, Built, Shield};
use pyo3::prelude::*;

use crate::calls::{Callbacks, call};
use crate::decisions::{Decided, Playing};
use crate::episodes::Environment;
use crate::models::ModelParts;
use crate::plant::PythonPlant;

#[pyclass(frozen, module = "llp_tower._native")]
pub struct Opened {
    inner: Arc<scripting::Opened>,
    plant: Callbacks,
}

#[pymethods]
impl Opened {
    /// `code` is an instance of `llp_tower.Plant`, with its controllable and its uncontrollable events.
    #[new]
    fn new(
        py: Python,
        arguments: Vec<OsString>,
        name: PathBuf,
        parts: ModelParts,
        code: Option<(Bound<PyAny>, Vec<String>, Vec<String>)>,
        files: Vec<(PathBuf, String)>,
    ) -> PyResult<Self> {
        let plant = code.map(|(object, own, others)| PythonPlant::new(object, &own, &others)).transpose()?;
        let inner = call(py, &plant, |call| {
            let model = plant.clone().map(Built::model_of).or(parts.build());
            let files = files.into_iter().map(|(name, text)| (name, text.into_bytes().into())).collect();
            scripting::Opened::new(&arguments, Built { model: model.map(|model| (name, model)), files }, call)
        })?;
        Ok(Self { inner: Arc::new(inner), plant })
    }

    fn changed(&self, py: Python, arguments: Vec<OsString>) -> PyResult<Self> {
        let inner = call(py, &self.plant, |call| self.inner.with(&arguments, call))?;
        Ok(Self { inner: Arc::new(inner), plant: self.plant.clone() })
    }

    fn heading(&self) -> (&str, String) {
        self.inner.heading()
    }

    /// Each event, and whether it is controllable.
    fn events(&self) -> Vec<(&str, bool)> {
        let alphabet = self.inner.problem().plant().alphabet();
        alphabet.events().map(|event| (alphabet.name(event), alphabet.is_controllable(event))).collect()
    }

    fn decide(&self, py: Python, trace: Option<&str>) -> PyResult<Decided> {
        let inner = call(py, &self.plant, |call| self.inner.decide(trace, call))?;
        Ok(Decided { inner, plant: self.plant.clone() })
    }

    fn run(&self, py: Python, is_recorded: bool) -> PyResult<Playing> {
        let inner = call(py, &self.plant, |call| scripting::Playing::new(self.inner.clone(), is_recorded, call))?;
        Ok(Playing { inner, plant: self.plant.clone() })
    }

    fn environment(&self, py: Python, has_a_shield: bool) -> PyResult<Environment> {
        let shield = if has_a_shield { Shield::On } else { Shield::Off };
        let inner = call(py, &self.plant, |call| scripting::Environment::new(&self.inner, shield, call))?;
        Ok(Environment { inner: inner.into(), plant: self.plant.clone() })
    }

    fn command(&self, py: Python, arguments: Vec<OsString>) -> PyResult<String> {
        call(py, &self.plant, |call| self.inner.command(&arguments, call))
    }

    fn replay(&self, py: Python) -> PyResult<String> {
        call(py, &self.plant, |call| self.inner.replay(call))
    }

    fn show(&self, py: Python) -> PyResult<()> {
        call(py, &self.plant, |_| self.inner.show())
    }
}
