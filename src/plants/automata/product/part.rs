//! One component's part in one event.

use super::component::Column;
use super::tuple::Field;

#[derive(Clone, Debug)]
pub(crate) struct Part {
    pub component: usize,
    pub field: Field,
    pub is_spec: bool,
    pub has_forbidden: bool,
    pub column: Column,
}
