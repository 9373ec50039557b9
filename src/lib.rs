//! Stampede: a JavaScript engine without a JIT.

mod regexp;
mod text;
