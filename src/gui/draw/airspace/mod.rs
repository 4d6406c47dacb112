//! An airspace as a radar scope. It is laid out at the size that it is shown, so its text never shrinks.

pub mod aircraft;
pub mod danger;
pub mod map;
pub mod plan;
pub mod ports;
pub mod projection;
pub mod scene;
pub mod tracks;
pub mod traffic;
