//! An instance of `llp_tower.Plant`, as a [`Plant`].
//!
//! The methods of `Plant` can't fail. So when a callback raises, the exception is put aside and the search is unwound, which
//! leaves no made-up answer in anybody's records. Callbacks are made one at a time, and only by threads that don't hold the GIL.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread::ThreadId;

use llp_tower::{Alphabet, Control, Event, Plant, Revision};
use pyo3::exceptions::{PyRuntimeError, PyTypeError};
use pyo3::intern;
use pyo3::prelude::*;

use crate::memory::{Answers, Interner, Known, Steps, Successors};

pyo3::import_exception!(llp_tower._errors, InputError);

/// A guess at what a state takes in Python and here, for the memory caps.
const BYTES_PER_STATE: usize = 250;

#[derive(Clone)]
pub struct PythonPlant(Arc<Inner>);

struct Inner {
    object: Py<PyAny>,
    alphabet: Alphabet,
    start: Known,
    /// Its lock is held for the whole of each callback.
    interner: Mutex<Interner>,
    successors: Mutex<Successors>,
    standing: Mutex<Standing>,
}

struct Standing {
    /// The thread that is in a callback.
    asker: Option<ThreadId>,
    /// The exception that ends the present call. While there is one, no callback is made.
    raised: Option<PyErr>,
    revision: Revision,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct PythonState {
    pub known: Known,
    /// Whether an illegal state came before. The engine needs whatever follows one to be illegal too.
    follows_a_breach: bool,
}

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl PythonPlant {
    pub fn new(object: Bound<PyAny>, controllable: &[String], uncontrollable: &[String]) -> PyResult<Self> {
        let mut alphabet = Alphabet::default();
        for (names, control) in [(controllable, Control::Controllable), (uncontrollable, Control::Uncontrollable)] {
            names.iter().for_each(|name| _ = alphabet.add(name, control));
        }
        let mut interner = Interner::default();
        let start = interned(&mut interner, object.call_method0("start")?, || Ok("`start`".to_owned()))?;
        let standing = Mutex::new(Standing { asker: None, raised: None, revision: Revision::fresh() });
        let (object, interner) = (object.unbind(), Mutex::new(interner));
        Ok(Self(Arc::new(Inner { object, alphabet, start, interner, successors: Mutex::default(), standing })))
    }

    /// A callback that asked about its own problem would wait for itself.
    pub fn refuse_reentry(&self) -> PyResult<()> {
        if locked(&self.0.standing).asker == Some(std::thread::current().id()) {
            return Err(PyRuntimeError::new_err("a plant's methods can't ask about that plant's own problem"));
        }
        Ok(())
    }

    /// Ends the present call with `raised`, unless something was raised before.
    pub fn fail(&self, raised: PyErr) {
        locked(&self.0.standing).raised.get_or_insert(raised);
    }

    pub fn has_failed(&self) -> bool {
        locked(&self.0.standing).raised.is_some()
    }

    /// The exception that has ended a call, if one has. A new revision makes searches drop what they had half built.
    pub fn recover(&self) -> Option<PyErr> {
        let mut standing = locked(&self.0.standing);
        let raised = standing.raised.take()?;
        standing.revision = Revision::fresh();
        Some(raised)
    }

    /// What is `remembered`, or else what `ask` gets from Python and remembers.
    fn answer<T>(
        &self,
        remembered: impl Fn() -> Option<T>,
        ask: impl FnOnce(&Bound<PyAny>, &mut Interner) -> PyResult<T>,
    ) -> T {
        if let Some(answer) = remembered() {
            return answer;
        }
        let mut interner = locked(&self.0.interner);
        // Another thread may have asked while this one waited.
        if let Some(answer) = remembered() {
            return answer;
        }
        if !self.has_failed() {
            locked(&self.0.standing).asker = Some(std::thread::current().id());
            let outcome = Python::try_attach(|py| ask(self.0.object.bind(py), &mut interner));
            locked(&self.0.standing).asker = None;
            match outcome {
                Some(Ok(answer)) => return answer,
                Some(Err(raised)) => self.fail(raised),
                None => {}
            }
        }
        drop(interner);
        std::panic::resume_unwind(Box::new("the plant's own code has raised an exception"))
    }

    /// What `method` says of `state`. It is asked once, and the answer is kept in `slot`.
    fn property<T: Clone>(
        &self,
        state: &PythonState,
        method: &str,
        slot: fn(&Answers) -> &OnceLock<T>,
        read: fn(Bound<PyAny>) -> PyResult<T>,
    ) -> T {
        let answers = &state.known.0;
        self.answer(
            || slot(answers).get().cloned(),
            |object, _| {
                let answer = object.call_method1(method, (&answers.value,))?;
                if answer.is_none() {
                    let state = answers.value.bind(object.py()).repr()?;
                    return Err(PyTypeError::new_err(format!("`{method}` returns None for the state {state}")));
                }
                let answer = read(answer)?;
                Ok(slot(answers).get_or_init(|| answer).clone())
            },
        )
    }

    fn ask_for_steps(&self, object: &Bound<PyAny>, interner: &mut Interner, state: &Known) -> PyResult<Steps> {
        let source = state.0.value.bind(object.py());
        let from = || Ok::<_, PyErr>(format!("`successors` of the state {}", source.repr()?));
        let pairs = object.call_method1(intern!(object.py(), "successors"), (source,))?;
        if pairs.is_none() {
            return Err(PyTypeError::new_err(format!("{} returns None, and not (event, state) pairs", from()?)));
        }
        let mut steps: Vec<(Event, Known)> = Vec::new();
        for pair in pairs.try_iter()? {
            let pair = pair?;
            let parts =
                pair.extract::<[Bound<PyAny>; 2]>().ok().filter(|_| !pair.is_instance_of::<pyo3::types::PyString>());
            let Some([name, target]) = parts else {
                return Err(PyTypeError::new_err(format!(
                    "{} gives {}, which is not an (event, state) pair",
                    from()?,
                    pair.repr()?
                )));
            };
            let Some(event) = name.extract::<&str>().ok().and_then(|name| self.0.alphabet.find(name)) else {
                let cause = "which is in neither `controllable` nor `uncontrollable`";
                return Err(InputError::new_err(format!(
                    "{} gives the undeclared event {}, {cause}",
                    from()?,
                    name.repr()?
                )));
            };
            let target = interned(interner, target, from)?;
            match steps.iter().find(|(other, _)| *other == event) {
                None => steps.push((event, target)),
                Some((_, first)) if *first == target => {}
                Some((_, first)) => {
                    let [first, second] = [first, &target].map(|each| each.0.value.bind(object.py()).repr());
                    let both = format!("{} and {}", first?, second?);
                    return Err(InputError::new_err(format!(
                        "{} gives two targets for the event {}: {both}",
                        from()?,
                        name.repr()?
                    )));
                }
            }
        }
        Ok(steps.into())
    }
}

/// The [`Known`] of a `value` that a callback has given. `giver` names that callback.
fn interned(interner: &mut Interner, value: Bound<PyAny>, giver: impl Fn() -> PyResult<String>) -> PyResult<Known> {
    match value.hash() {
        Ok(hash) => interner.known(value, hash),
        Err(cause) if cause.is_instance_of::<PyTypeError>(value.py()) => {
            let advice = "use tuples, frozensets or frozen dataclasses";
            let error =
                PyTypeError::new_err(format!("{} gives the unhashable state {}; {advice}", giver()?, value.repr()?));
            error.set_cause(value.py(), Some(cause));
            Err(error)
        }
        Err(raised) => Err(raised),
    }
}

impl Plant for PythonPlant {
    type State = PythonState;

    fn alphabet(&self) -> &Alphabet {
        &self.0.alphabet
    }

    fn start(&self) -> PythonState {
        PythonState { known: self.0.start.clone(), follows_a_breach: false }
    }

    fn successors(&self, state: &PythonState, mut visit: impl FnMut(Event, PythonState)) {
        let known = &state.known;
        let steps = self.answer(
            || locked(&self.0.successors).of(known),
            |object, interner| {
                let steps = self.ask_for_steps(object, interner, known)?;
                locked(&self.0.successors).remember(known, &steps);
                Ok(steps)
            },
        );
        let follows_a_breach = !self.is_legal(state);
        steps.iter().for_each(|(event, known)| visit(*event, PythonState { known: known.clone(), follows_a_breach }));
    }

    fn is_legal(&self, state: &PythonState) -> bool {
        !state.follows_a_breach
            && self.property(state, "is_legal", |answers| &answers.is_legal, |answer| answer.is_truthy())
    }

    fn is_marked(&self, state: &PythonState) -> bool {
        self.property(state, "is_marked", |answers| &answers.is_marked, |answer| answer.is_truthy())
    }

    fn describe_state(&self, state: &PythonState) -> Option<String> {
        Some(self.property(
            state,
            "describe_state",
            |answers| &answers.description,
            |answer| Ok(answer.str()?.to_string()),
        ))
    }

    fn revision(&self) -> Revision {
        locked(&self.0.standing).revision
    }

    fn heap_bytes_per_state(&self) -> usize {
        BYTES_PER_STATE
    }
}
