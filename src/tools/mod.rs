//! All that watches execution or looks at code: observers, profiles, coverage, the debugger and dumps.
//!
//! The engine knows none of it but through `vm::tooling`, which [`Toolbox`] implements. The public types that the tools
//! report with are defined here, and `api` re-exports them.

mod counts;
pub mod coverage;
pub mod debugger;
pub mod dump;
pub mod function_profile;
pub mod functions;
#[cfg(test)]
mod handler_tests;
pub mod instrumentation;
mod linked_function;
pub mod location;
pub mod observers;
pub mod opcode;
pub mod opcode_profile;
mod sampler;
mod toolbox;

pub use self::toolbox::{Settings, Toolbox};
