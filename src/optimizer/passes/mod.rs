//! The passes, each with a function `run`. `blocks` runs before the analysis is made. `accumulator` is not optional: it
//! runs last, on any routine that is going to be assembled.

pub mod accumulator;
pub mod blocks;
pub mod checks;
pub mod constants;
pub mod copies;
pub mod dead;
pub mod peepholes;
pub mod types;
pub mod wrap;
