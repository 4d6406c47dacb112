//! Place/transition nets in PNML, and in the dialects of PIPE, TAPAAL, ProM, ePNK, WoPeD and TINA.

pub mod dropped;
pub mod nodes;
pub mod reader;
