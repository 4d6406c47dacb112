//! Variables as fields of a state, and the predicates on them.

use super::tuple::{Field, Layout, Tuple};
use crate::base::text::{excerpt, listed};
use crate::plants::automata::model::automaton::Automaton;
use crate::plants::automata::model::data::{Data, Range};
use crate::plants::expression::{Formula, Scope, Slot, Values};

/// Something that expressions can read: a variable, or the state of a component.
#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub name: String,
    pub field: Field,
    /// The value that a field of 0 stands for.
    pub low: i64,
    /// The greatest value that it may take.
    pub high: i64,
    pub values: Values,
    /// The values as people are shown them.
    shown: Values,
}

#[derive(Clone, Debug)]
pub(crate) struct Store {
    /// What each slot of an expression reads: the variables, and then the components.
    pub cells: Vec<Cell>,
    /// For each variable, what its field may hold at the start.
    pub initial: Vec<Vec<u32>>,
    /// The conditions that an initial state must meet.
    pub start: Vec<Formula>,
    /// The parts of the plant that are not components, each with its name. Such a part is at rest when any of its
    /// formulas holds.
    pub markings: Vec<(String, Vec<Formula>)>,
    pub forbidden: Vec<Formula>,
    pub cost: Option<Formula>,
}

impl Store {
    /// Builds the store and the scope for its expressions. The variables' fields are taken from `layout`.
    pub fn new(data: &Data, components: &[(&Automaton, Field)], layout: &mut Layout) -> Result<(Self, Scope), String> {
        let (mut scope, mut cells) = (data.scope()?, Vec::new());
        let about = |name: &str, cause: String| format!("variable `{}`: {cause}", excerpt(name));
        for variable in &data.variables {
            let values = variable.values(&scope).map_err(|cause| about(&variable.name, cause))?;
            let (low, high) = match &values {
                Values::Numbers { low, high } => (*low, *high),
                Values::Symbols(names) | Values::States(names) => (0, names.len() as i64 - 1),
            };
            if !scope.declare(&variable.name, cells.len(), &values) {
                return Err(about(&variable.name, "its name is taken".to_owned()));
            }
            let shown = if variable.range == Range::truth() {
                Values::Symbols(vec!["false".into(), "true".into()])
            } else {
                values.clone()
            };
            cells.push(Cell {
                shown,
                name: variable.name.clone(),
                field: layout.field((high - low) as usize + 1),
                low,
                high,
                values,
            });
        }
        for &(automaton, field) in components {
            let values = Values::States(automaton.states.keys().cloned().collect());
            scope.declare(&automaton.name, cells.len(), &values);
            let high = automaton.states.len() as i64 - 1;
            cells.push(Cell { name: automaton.name.clone(), field, low: 0, high, shown: values.clone(), values });
        }
        let (mut initial, mut markings) = (Vec::new(), Vec::new());
        for (slot, (variable, cell)) in data.variables.iter().zip(&cells).enumerate() {
            let values = variable
                .initial
                .as_ref()
                .map_or(Ok(vec![cell.low]), |text| scope.initial(&cell.name, slot, &cell.values, text));
            let values = values.map_err(|cause| about(&cell.name, cause))?;
            initial.push(values.into_iter().map(|value| (value - cell.low) as u32).collect());
            if let Some(text) = &variable.marked {
                markings
                    .push((cell.name.clone(), vec![scope.predicate(text).map_err(|cause| about(&cell.name, cause))?]));
            }
        }
        if !data.marked.is_empty() {
            markings.push(("the marking".to_owned(), scope.predicates("marked", &data.marked)?));
        }
        let forbidden = scope.predicates("forbidden", &data.forbidden)?;
        let start = data.start.as_ref().map_or(Ok(Vec::new()), |text| scope.conditions(text));
        let start = start.map_err(|cause| format!("`start`: {cause}"))?;
        Ok((
            Self {
                cells,
                initial,
                start,
                markings,
                forbidden,
                cost: scope.predicates("cost", data.cost.as_slice())?.pop(),
            },
            scope,
        ))
    }

    pub fn variables(&self) -> &[Cell] {
        &self.cells[..self.initial.len()]
    }

    #[inline]
    pub fn reader(&self, state: &Tuple) -> impl Fn(Slot) -> i64 {
        |slot| self.cells[slot].low + i64::from(state.get(self.cells[slot].field))
    }

    /// The first of `formulas` that holds.
    #[inline]
    pub fn first_true<'a>(&self, formulas: &'a [Formula], state: &Tuple) -> Result<Option<&'a Formula>, String> {
        for formula in formulas {
            if formula.holds(&self.reader(state))? {
                return Ok(Some(formula));
            }
        }
        Ok(None)
    }

    /// The values that `formula` reads, as the end of a clause: `, with n = 2`.
    pub fn with_values(&self, formula: &Formula, state: &Tuple) -> String {
        let read =
            formula.reads.iter().map(|&slot| format!("{} = {}", self.cells[slot].name, self.cells[slot].shown(state)));
        if formula.reads.is_empty() { String::new() } else { format!(", with {}", listed(read, "and")) }
    }
}

impl Cell {
    /// Whether its values are shown as `false` and `true`.
    pub fn is_a_truth(&self) -> bool {
        self.shown != self.values
    }

    pub fn shown(&self, state: &Tuple) -> String {
        match &self.shown {
            Values::Numbers { low, .. } => (low + i64::from(state.get(self.field))).to_string(),
            Values::Symbols(names) | Values::States(names) => names[state.get(self.field) as usize].clone(),
        }
    }
}
