//! Value iteration over the whole closed loop: to its limit for the Markov optimum, or for a long horizon's ticks.

use super::closed_loop::NodeId;
use super::mdp::Mdp;
use crate::base::SearchError;

/// Iteration ends when no value can be further than this from its limit, as a share of the largest.
const TOLERANCE: f64 = 1e-9;

#[derive(Default)]
pub struct ValueIteration {
    /// For the nodes that there were when it was last worked out.
    values: Vec<f64>,
}

impl ValueIteration {
    pub fn is_in_use(&self) -> bool {
        !self.values.is_empty()
    }

    /// With so many ticks `left`, which must be the same each time, or with no end.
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

/// Writes the closed loop out as it goes.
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

/// In place and from the far end, so that each sweep carries news a long way.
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
