//! Stampede: a JavaScript engine without a JIT.
//!
//! ```
//! let mut engine = stampede::Engine::new();
//! let n: f64 = engine.eval("6 * 7")?;
//! # Ok::<(), stampede::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | set limits, and choose what scripts can reach | [`EngineBuilder`], [`InterruptHandle`] |
//! | pass values | [`IntoJs`], [`FromJs`], [`Value`], [`Bytes`], [`Context`] |
//! | give script functions and classes | [`Engine::add_function`], [`Async`], [`Class`] |
//! | compile once, and run on many threads | [`Script`] |
//! | supply, cache or transform code | [`ModuleLoader`], [`AsyncModuleLoader`], [`CompileHook`] |
//! | see what a script does | [`Observer`], [`FunctionProfile`], [`OpcodeProfile`], [`FileCoverage`], [`Debugger`] |

#![warn(missing_docs)]

mod api;
mod bigint;
mod builtins;
mod bytecode;
mod compiler;
mod heap;
mod host;
mod optimizer;
mod platform;
mod regexp;
mod runtime;
mod syntax;
mod text;
mod tools;
mod vm;

pub use self::api::*;
