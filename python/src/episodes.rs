//! What `llp_tower.gym.Env` steps.

use std::sync::{Mutex, PoisonError};

use llp_tower::internal::scripting::{self, Call, Feedback, Refusal};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::calls::{Callbacks, call};
use crate::plant::PythonState;

#[pyclass(module = "llp_tower._native")]
pub struct Environment {
    /// A Python object must be `Sync`, and a supervisor need not be. The lock is never contended.
    pub inner: Mutex<scripting::Environment>,
    pub plant: Callbacks,
}

/// The reward, whether the episode is over, and whether there was a breach, an error, or an action that was refused.
type Outcome = (f64, bool, bool, bool, bool);

impl Environment {
    fn own(&mut self) -> &mut scripting::Environment {
        self.inner.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    fn step(
        &mut self,
        py: Python,
        step: impl FnOnce(&mut scripting::Environment, &Call) -> Result<Feedback, Refusal> + Send,
    ) -> PyResult<Outcome> {
        let (plant, own) = (self.plant.clone(), self.own());
        let Feedback { reward, is_over, has_breach, has_error, was_refused } =
            call(py, &plant, |call| step(own, call))?;
        Ok((reward, is_over, has_breach, has_error, was_refused))
    }
}

#[pymethods]
impl Environment {
    fn moves(&mut self) -> Vec<String> {
        self.own().moves()
    }

    fn features(&mut self) -> Vec<(String, Option<u32>)> {
        self.own().features().into_iter().map(|feature| (feature.name, feature.most)).collect()
    }

    fn begin(&mut self, py: Python, seed: u64) -> PyResult<Outcome> {
        self.step(py, |own, call| own.begin(seed, call))
    }

    fn act(&mut self, py: Python, action: usize) -> PyResult<Outcome> {
        self.step(py, |own, call| own.act(action, call))
    }

    /// The state of a plant that is written in Python.
    fn state(&mut self, py: Python) -> Option<Py<PyAny>> {
        self.own().state().get::<PythonState>().map(|state| state.known.0.value.clone_ref(py))
    }

    fn state_name(&mut self, py: Python) -> PyResult<String> {
        let (plant, own) = (self.plant.clone(), self.own());
        call(py, &plant, move |_| Ok(own.state_name()))
    }

    /// The bytes of an array of `float32`.
    fn observation<'py>(&mut self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        let bytes = self.own().observation().into_iter().flat_map(|value| (value as f32).to_ne_bytes());
        PyByteArray::new(py, &Vec::from_iter(bytes))
    }

    /// The bytes of an array of `bool`.
    fn mask<'py>(&mut self, py: Python<'py>) -> Bound<'py, PyByteArray> {
        PyByteArray::new(py, &Vec::from_iter(self.own().mask().map(u8::from)))
    }
}
