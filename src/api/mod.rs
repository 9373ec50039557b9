//! What an embedder sees: the only public surface of the crate, and all that the command uses.
//!
//! Nothing here hands out a pointer into the heap. A value leaves an engine as a rooted handle, and an exception as
//! plain text.

mod builder;
mod bundle;
mod bytes;
mod class;
mod context;
mod convert;
mod coverage;
mod debugger;
mod dump;
mod embedding;
mod engine;
mod error;
mod event_loop;
mod function;
mod hook;
mod host_options;
mod info;
mod interrupt;
mod limits;
mod loader;
#[cfg(feature = "node")]
mod node;
mod observer;
mod opaque;
mod profile;
mod script;
#[cfg(feature = "serde")]
mod serde;
mod tasks;
mod tuning;
mod value;

pub use self::builder::EngineBuilder;
pub use self::bundle::Bundle;
pub use self::bytes::Bytes;
pub use self::class::{Class, Instance};
pub use self::context::Context;
pub use self::convert::{FromJs, IntoArguments, IntoJs};
pub use self::debugger::{Debugger, Pause, PauseReason, StackFrame, Variable};
pub use self::dump::Stage;
pub use self::engine::Engine;
pub use self::error::{Error, Exception, Limit};
pub use self::function::{Function, HostFn, HostMethod, Rest};
pub use self::hook::{Compilation, CompileHook, Next};
pub use self::host_options::decode_source;
pub use self::info::BuildInfo;
pub use self::interrupt::InterruptHandle;
pub use self::loader::{AsyncModuleLoader, ModuleLoader};
#[cfg(feature = "node")]
pub use self::node::{Access, NodeLoader};
pub use self::observer::{Observer, Outcome};
pub use self::script::{Goal, Script};
#[cfg(feature = "serde")]
pub use self::serde::Serde;
pub use self::tasks::Async;
pub use self::tuning::{OptLevel, UnknownPass};
pub use self::value::Value;
pub use crate::tools::coverage::{BranchCoverage, FileCoverage, FunctionCoverage};
pub use crate::tools::debugger::{BreakpointId, Resume, Scope};
pub use crate::tools::function_profile::{CallPath, FunctionCost, FunctionProfile};
pub use crate::tools::functions::FunctionInfo;
pub use crate::tools::location::Location;
pub use crate::tools::observers::Start;
pub use crate::tools::opcode_profile::{HandlerPath, OpcodeCount, OpcodeProfile, SlowSite};
pub use crate::vm::Mechanism;
