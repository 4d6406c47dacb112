//! `llp_tower._native`: the library's scripting layer as Python classes. `llp_tower/_native.pyi` gives their types.

mod calls;
mod decisions;
mod episodes;
mod memory;
mod models;
mod plant;
mod problems;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use llp_tower::internal::{main_with, scripting};
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::decisions::{Decided, Playing};
    #[pymodule_export]
    use crate::episodes::Environment;
    #[pymodule_export]
    use crate::problems::Opened;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| main_with(arguments))
    }

    #[pyfunction]
    fn built_in() -> Vec<&'static str> {
        scripting::Opened::built_in()
    }

    #[pyfunction]
    fn keywords(command: Option<&str>) -> Vec<(String, bool, bool, bool)> {
        let keywords = scripting::keywords(command).into_iter();
        keywords.map(|each| (each.name, each.is_of_the_plant, each.is_a_switch, each.is_repeatable)).collect()
    }
}
