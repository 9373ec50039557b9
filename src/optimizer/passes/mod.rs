//! The passes. `blocks` runs before the analysis, and `accumulator` after any other that has changed something.

pub mod accumulator;
pub mod blocks;
pub mod checks;
pub mod constants;
pub mod copies;
pub mod dead;
pub mod peepholes;
pub mod types;
pub mod wrap;
