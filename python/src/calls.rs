//! How every call into the engine is made: without the GIL, stoppable by Ctrl-C, and with no panic getting out.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::time::{Duration, Instant};

use llp_tower::internal::scripting::{Call, Progress, Refusal};
use pyo3::prelude::*;

use crate::plant::{InputError, PythonPlant};

pyo3::import_exception!(llp_tower._errors, Error);
pyo3::import_exception!(llp_tower._errors, BudgetError);

/// How often a search takes the GIL to look for a signal.
const BETWEEN_POLLS: Duration = Duration::from_millis(40);

/// The plant that a call may ask about, if it is written in Python.
pub type Callbacks = Option<PythonPlant>;

pub fn call<T: Send>(
    py: Python,
    plant: &Callbacks,
    work: impl FnOnce(&Call) -> Result<T, Refusal> + Send,
) -> PyResult<T> {
    plant.iter().try_for_each(PythonPlant::refuse_reentry)?;
    let call = Call::default();
    let (outcome, seen) = py.detach(|| {
        let seen = Rc::new(Cell::new(Seen::default()));
        let watcher = watcher(plant.clone(), seen.clone());
        (catch_unwind(AssertUnwindSafe(|| call.watched(watcher, || work(&call)))), seen.take())
    });
    let raised = plant.as_ref().and_then(PythonPlant::recover).or(seen.interruption);
    if let Some(display) = seen.display {
        display.call_method0(py, "close")?;
    }
    // An experiment that is cut short hands over what it has finished.
    let with_output = |raised: PyErr| {
        let output = call.unfinished_output();
        if !output.is_empty() {
            _ = raised.value(py).setattr("output", output);
        }
        raised
    };
    if let Some(raised) = raised {
        return Err(with_output(raised));
    }
    for warning in call.warnings() {
        py.import("llp_tower._errors")?.call_method1("warn", (warning,))?;
    }
    match outcome {
        Ok(Ok(answer)) => Ok(answer),
        Ok(Err(Refusal::Input(cause))) => Err(InputError::new_err(cause)),
        Ok(Err(Refusal::OverBudget(cause))) => Err(with_output(BudgetError::new_err(cause))),
        Ok(Err(Refusal::Other(cause))) => Err(Error::new_err(cause)),
        Err(panic) => {
            let text =
                panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
            Err(Error::new_err(format!("an internal error: {}", text.unwrap_or("no details"))))
        }
    }
}

/// What the polls of one call have come across.
#[derive(Default)]
struct Seen {
    /// What a signal's handler has raised.
    interruption: Option<PyErr>,
    /// The `_progress.Display` of this call.
    display: Option<Py<PyAny>>,
}

fn watcher(plant: Callbacks, seen: Rc<Cell<Seen>>) -> impl FnMut(&Call) -> bool {
    let mut polled_at = Instant::now();
    move |call| {
        if polled_at.elapsed() < BETWEEN_POLLS {
            return false;
        }
        let mut display = seen.take().display;
        let mut interruption = Python::try_attach(|py| poll(py, call.progress(), &mut display)).and_then(Result::err);
        // Other threads may be asking a slow plant, and would look at the call's monitor only much later.
        if let Some((plant, raised)) = plant.as_ref().and_then(|plant| Some((plant, interruption.take()?))) {
            plant.fail(raised);
        }
        let must_stop = interruption.is_some() || plant.as_ref().is_some_and(PythonPlant::has_failed);
        seen.set(Seen { interruption, display });
        polled_at = Instant::now();
        must_stop
    }
}

fn poll(py: Python, progress: Progress, display: &mut Option<Py<PyAny>>) -> PyResult<()> {
    py.check_signals()?;
    let (done, total) = match progress {
        Progress::States(0) => return Ok(()),
        Progress::States(done) => (done, None),
        Progress::Steps(done, total) => (done, Some(total)),
    };
    let display = match display {
        Some(display) => display,
        None => display.insert(py.import("llp_tower._progress")?.call_method0("Display")?.unbind()),
    };
    display.call_method1(py, "update", (done, total)).map(drop)
}
