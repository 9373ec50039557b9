//! Stampede: a JavaScript engine without a JIT.
//!
//! Compile a [`Script`], and have an [`Engine`] run it. An [`EngineBuilder`] chooses what scripts can reach.

#![warn(missing_docs)]

#[cfg(not(all(unix, target_endian = "little", any(target_arch = "x86_64", target_arch = "aarch64"))))]
compile_error!("Stampede scans the native stack, which it knows how to do only on Unix, for x86-64 and aarch64");

mod api;
mod builtins;
mod bytecode;
mod compiler;
mod heap;
mod host;
mod regexp;
mod runtime;
mod syntax;
mod text;
mod tools;
mod vm;

pub use self::api::*;
