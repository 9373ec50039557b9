//! Stampede: a JavaScript engine without a JIT.

mod bytecode;
mod text;
