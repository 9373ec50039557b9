//! Stampede: a JavaScript engine without a JIT.

mod text;
