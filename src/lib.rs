//! Stampede: a JavaScript engine without a JIT.

mod bytecode;
mod compiler;
mod regexp;
mod syntax;
mod text;
