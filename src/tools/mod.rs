//! Ways to look at code and at the engine.

pub mod dump;
pub mod opcode;
pub mod profile;
