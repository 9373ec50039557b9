//! Ways to look at code and at the engine.

pub mod counts;
pub mod coverage;
pub mod debugger;
pub mod dump;
pub mod function_profile;
#[cfg(test)]
mod handler_tests;
pub mod instrumentation;
pub mod observers;
pub mod opcode;
pub mod opcode_profile;
pub mod sampler;
