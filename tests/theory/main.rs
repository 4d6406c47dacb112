//! The engine against the paper and against brute force, through the public API.
#![allow(clippy::unwrap_used)]

mod agreement;
mod analysis;
mod brute;
mod lazy;
mod modular;
mod orbital;
mod paper;
mod partial_observation;
mod practice;
mod products;
mod reasons;
mod records;
mod theorems;
mod toy;
