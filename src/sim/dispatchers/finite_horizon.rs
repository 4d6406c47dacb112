//! What a state is worth with some ticks left, worked out on demand. It depends on nothing else, so it is kept for
//! later ticks.

use super::closed_loop::NodeId;
use super::mdp::Mdp;
use crate::base::SearchError;

/// Where a node's values are in the table. It has one for each number of ticks left, from 1 to `width`.
#[derive(Clone, Copy, Default)]
struct Row {
    first: u32,
    width: u16,
}

#[derive(Default)]
pub struct FiniteHorizon {
    rows: Vec<Row>,
    with_a_row: Vec<NodeId>,
    /// The values, which are NaN until they are known.
    table: Vec<f64>,
}

impl FiniteHorizon {
    /// The most values to keep. A long horizon can need far more values than states, so the budget of states is not
    /// enough.
    const MOST: usize = 100_000_000;

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.table) + size_of_val(&*self.rows) + size_of_val(&*self.with_a_row)
    }

    /// Forgets every value, in a time that depends only on how many there are.
    pub fn forget(&mut self) {
        self.with_a_row.drain(..).for_each(|id| self.rows[id as usize] = Row::default());
        self.table.clear();
    }

    #[inline]
    pub fn of(&mut self, mdp: &mut Mdp, id: NodeId, left: u16) -> Result<f64, SearchError> {
        if left == 0 {
            return Ok(mdp.model(id)?.final_value);
        }
        let row = self.rows.get(id as usize).filter(|row| left <= row.width);
        let known =
            row.map(|row| self.table[row.first as usize + usize::from(left) - 1]).filter(|value| !value.is_nan());
        known.map_or_else(|| self.work_out(mdp, id, left), Ok)
    }

    fn work_out(&mut self, mdp: &mut Mdp, id: NodeId, left: u16) -> Result<f64, SearchError> {
        let model = mdp.model(id)?;
        if model.is_incident {
            return Ok(model.final_value);
        }
        let value = mdp.step(id, model, |mdp, next| self.of(mdp, next, left - 1))?;
        if self.rows.get(id as usize).is_none_or(|row| row.width < left) {
            self.widen(mdp, id, left)?;
        }
        self.table[self.rows[id as usize].first as usize + usize::from(left) - 1] = value;
        Ok(value)
    }

    /// Gives a node room for its value with so many ticks `left`. Most nodes are met only near the horizon, so a row
    /// begins narrow.
    fn widen(&mut self, mdp: &Mdp, id: NodeId, left: u16) -> Result<(), SearchError> {
        mdp.oracle.limits.monitor.check()?;
        if self.table.len() > Self::MOST {
            return Err(SearchError::OutOfMemory);
        }
        self.rows.resize(mdp.graph.len(), Row::default());
        let (old, first) = (self.rows[id as usize], self.table.len());
        let width = left.next_power_of_two().min(mdp.setup.dispatching.horizon - 1);
        self.table.try_reserve(width.into())?;
        self.table.extend_from_within(old.first as usize..old.first as usize + usize::from(old.width));
        self.table.resize(first + usize::from(width), f64::NAN);
        self.rows[id as usize] = Row { first: first as u32, width };
        if old.width == 0 {
            self.with_a_row.push(id);
        }
        Ok(())
    }
}
