//! Value iteration over the whole closed loop: to its limit for the Markov optimum, or for a long horizon's ticks.

use super::closed_loop::NodeId;
use super::mdp::Prospect;
use crate::base::SearchError;

/// Iteration ends when no value can be further than this from its limit, as a share of the largest.
const TOLERANCE: f64 = 1e-9;

#[derive(Default)]
pub struct Whole {
    /// For the nodes that there were when it was last worked out.
    values: Vec<f64>,
}

impl Whole {
    pub fn is_in_use(&self) -> bool {
        !self.values.is_empty()
    }

    /// With so many ticks `left`, which must be the same each time, or with no end.
    pub fn of(&mut self, prospect: &mut Prospect, id: NodeId, left: Option<u16>) -> Result<f64, SearchError> {
        if left.is_none() && prospect.discount() >= 1.0 {
            return Err(SearchError::NeedsDiscount);
        }
        if id as usize >= self.values.len() {
            let last = final_values(prospect)?;
            self.values = match left {
                Some(ticks) => (0..ticks).try_fold(last, |later, _| a_tick_earlier(prospect, &later))?,
                None => limit(prospect, last)?,
            };
        }
        Ok(self.values[id as usize])
    }
}

/// Writes the closed loop out as it goes.
fn final_values(prospect: &mut Prospect) -> Result<Vec<f64>, SearchError> {
    let mut values = Vec::new();
    while values.len() < prospect.graph.len() {
        let id = values.len() as NodeId;
        let prices = prospect.prices(id)?.clone();
        if !prices.is_incident {
            prospect.step(id, &prices, |_, _| Ok(0.0))?;
        }
        values.try_reserve(1)?;
        values.push(prices.final_value);
    }
    Ok(values)
}

#[inline]
fn stepped(prospect: &mut Prospect, id: usize, later: &[f64]) -> Result<f64, SearchError> {
    let prices = prospect.prices(id as NodeId)?.clone();
    if prices.is_incident {
        return Ok(prices.final_value);
    }
    prospect.step(id as NodeId, &prices, |_, next| Ok(later[next as usize]))
}

fn a_tick_earlier(prospect: &mut Prospect, later: &[f64]) -> Result<Vec<f64>, SearchError> {
    prospect.oracle.limits.monitor.check()?;
    (0..later.len()).map(|id| stepped(prospect, id, later)).collect()
}

/// In place and from the far end, so that each sweep carries news a long way.
fn limit(prospect: &mut Prospect, mut values: Vec<f64>) -> Result<Vec<f64>, SearchError> {
    let discount = prospect.discount();
    loop {
        prospect.oracle.limits.monitor.check()?;
        let (mut change, mut largest) = (0.0_f64, 1.0_f64);
        for id in (0..values.len()).rev() {
            let value = stepped(prospect, id, &values)?;
            change = change.max((value - std::mem::replace(&mut values[id], value)).abs());
            largest = largest.max(value.abs());
        }
        // The second bound is rounding, which no further sweep would mend.
        if change * discount <= TOLERANCE * largest * (1.0 - discount) || change <= 8.0 * f64::EPSILON * largest {
            return Ok(values);
        }
    }
}
