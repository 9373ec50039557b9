//! What a script may use: memory, instructions and stack.

pub mod headroom;
pub mod memory;
pub mod meter;
pub mod native_stack;
