//! Ways to look at code and at the engine.

pub mod coverage;
pub mod dump;
pub mod functions;
pub mod opcode;
pub mod profile;
