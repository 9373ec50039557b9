//! Stampede: a JavaScript engine without a JIT.

mod bytecode;
mod regexp;
mod text;
