//! Value iteration over the whole closed loop: to its limit for the Markov optimum, or for a long horizon's ticks.

use super::closed_loop::NodeId;
use super::mdp::Mdp;
use crate::base::SearchError;

/// Iteration ends when no value can be further than this from its limit, as a share of the largest.
const TOLERANCE: f64 = 1e-9;

#[derive(Default)]
pub struct ValueIteration {
    /// The value of each node that existed when the values were last worked out.
    values: Vec<f64>,
}

impl ValueIteration {
    pub fn is_in_use(&self) -> bool {
        !self.values.is_empty()
    }

    /// The value of a node with so many ticks `left`, or with no end. `left` must be the same in every call.
    pub fn of(&mut self, mdp: &mut Mdp, id: NodeId, left: Option<u16>) -> Result<f64, SearchError> {
        if left.is_none() && mdp.discount() >= 1.0 {
            return Err(SearchError::NeedsDiscount);
        }
        if id as usize >= self.values.len() {
            let last = final_values(mdp)?;
            self.values = match left {
                Some(ticks) => (0..ticks).try_fold(last, |later, _| a_tick_earlier(mdp, &later))?,
                None => limit(mdp, last)?,
            };
        }
        Ok(self.values[id as usize])
    }
}

/// Each node's value with no ticks left. Finding them writes the whole closed loop out.
fn final_values(mdp: &mut Mdp) -> Result<Vec<f64>, SearchError> {
    let mut values = Vec::new();
    while values.len() < mdp.graph.len() {
        let id = values.len() as NodeId;
        let model = mdp.model(id)?;
        if !model.is_incident {
            mdp.step(id, model, |_, _| Ok(0.0))?;
        }
        values.try_reserve(1)?;
        values.push(model.final_value);
    }
    Ok(values)
}

#[inline]
fn stepped(mdp: &mut Mdp, id: usize, later: &[f64]) -> Result<f64, SearchError> {
    let model = mdp.model(id as NodeId)?;
    if model.is_incident {
        return Ok(model.final_value);
    }
    mdp.step(id as NodeId, model, |_, next| Ok(later[next as usize]))
}

fn a_tick_earlier(mdp: &mut Mdp, later: &[f64]) -> Result<Vec<f64>, SearchError> {
    mdp.oracle.limits.monitor.check()?;
    (0..later.len()).map(|id| stepped(mdp, id, later)).collect()
}

/// Iterates `values` to their limit. It works in place and from the far end, so that each sweep carries a change a long
/// way.
fn limit(mdp: &mut Mdp, mut values: Vec<f64>) -> Result<Vec<f64>, SearchError> {
    let discount = mdp.discount();
    loop {
        mdp.oracle.limits.monitor.check()?;
        let (mut change, mut largest) = (0.0_f64, 1.0_f64);
        for id in (0..values.len()).rev() {
            let value = stepped(mdp, id, &values)?;
            change = change.max((value - std::mem::replace(&mut values[id], value)).abs());
            largest = largest.max(value.abs());
        }
        // The second bound is rounding, which no further sweep would mend.
        if change * discount <= TOLERANCE * largest * (1.0 - discount) || change <= 8.0 * f64::EPSILON * largest {
            return Ok(values);
        }
    }
}
