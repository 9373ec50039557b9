//! What an embedder sees: the only public surface of the crate, and all that the command uses.
//!
//! Nothing here hands out a pointer into the heap. A value leaves an engine as a rooted handle, and an exception as
//! plain text.

mod builder;
mod engine;
mod error;
mod hook;
mod info;
mod loader;
mod script;
mod value;

pub use self::builder::EngineBuilder;
pub use self::engine::Engine;
pub use self::error::{Error, Exception, Limit, Location};
pub use self::hook::{Compilation, CompileHook, Next};
pub use self::info::BuildInfo;
pub use self::loader::ModuleLoader;
pub use self::script::{Goal, Script};
pub use self::value::Value;
