//! The slow paths behind the templates. Each module serves the file of `vm_def/` that has its name.
//!
//! Coroutines and modules are more than slow paths, and are in `exec::coroutine` and `modules`.

pub mod annotation;
pub mod arithmetic;
pub mod call;
pub mod class;
pub mod compare;
pub mod control;
pub mod dispose;
pub mod element;
pub mod eval;
pub mod iteration;
pub mod literal;
pub mod probe;
pub mod property;
pub mod variable;
