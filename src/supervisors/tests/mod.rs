//! The surveyed supervisors against their definitions, on small random plants. Each test counts how often its premises held.

mod black_box;
mod calculations;
mod gallery;
mod lookahead;
mod observation;
mod short_cuts;
mod toy;
