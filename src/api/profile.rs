//! Profiles of functions and of opcodes.

use std::time::Duration;

use super::{Engine, EngineBuilder, Location};
use crate::tools;

/// Where an engine's time has gone.
///
/// ```
/// let mut engine = stampede::Engine::builder().profile_functions().build();
/// engine.eval::<()>("function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(10)")?;
/// let profile = engine.function_profile().unwrap();
/// assert!(profile.functions.iter().any(|function| function.name == "fib" && function.calls == Some(177)));
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionProfile {
    /// In the order in which they were first seen. Those with the same name and location count as one.
    pub functions: Vec<FunctionCost>,
    /// The tree of calls, with each path after its parent. It is cut off at a depth of 256 and at a million paths,
    /// and the time of what is cut goes to the nearest path above.
    pub paths: Vec<CallPath>,
}

/// What one function has cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionCost {
    /// As in [`FunctionInfo`](super::FunctionInfo).
    pub name: String,
    /// Where it starts. A native function has none.
    pub location: Option<Location>,
    /// A resumption is not a call. Sampling does not count this.
    pub calls: Option<u64>,
    /// The wall time in the function itself.
    pub self_time: Duration,
    /// The wall time with what it called. Recursion does not count twice.
    pub total_time: Duration,
    /// The cells that the function itself has taken from the heap. Sampling does not count this.
    pub allocations: Option<u64>,
}

/// A function, as reached by one chain of calls.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CallPath {
    /// An index into [`FunctionProfile::functions`].
    pub function: usize,
    /// The index of the caller's path.
    pub parent: Option<usize>,
    /// The wall time in the function itself, when it was reached this way.
    pub self_time: Duration,
}

/// What the interpreter has run. Each list has the greatest first. The names may change in any release.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpcodeProfile {
    /// Every opcode that has run.
    pub opcodes: Vec<OpcodeCount>,
    /// How often each handler was dispatched to. A superinstruction runs several opcodes in one dispatch.
    pub handlers: Vec<(&'static str, u64)>,
    /// How often one handler ran straight into another.
    pub pairs: Vec<([&'static str; 2], u64)>,
    /// The hundred instructions that have missed most.
    pub sites: Vec<SlowSite>,
}

/// How often an opcode, or one instruction, has run.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpcodeCount {
    /// The opcode, as [`BuildInfo::describe_opcode`](super::BuildInfo::describe_opcode) knows it.
    pub name: &'static str,
    /// All the runs.
    pub count: u64,
    /// The runs that no fast path or inline cache served; `None` for an opcode that has neither.
    pub misses: Option<u64>,
}

/// An instruction that has missed its fast paths or its inline cache.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct SlowSite {
    /// Its opcode, runs and misses.
    pub opcode: OpcodeCount,
    /// What it was compiled from.
    pub location: Location,
}

impl EngineBuilder {
    /// Counts the opcodes that run, for [`Engine::opcode_profile`].
    pub fn profile_opcodes(mut self) -> Self {
        self.options.census = true;
        self
    }

    /// Counts and times every call, for [`Engine::function_profile`]. Code that makes many calls gets much slower.
    pub fn profile_functions(mut self) -> Self {
        (self.options.observed, self.tools.times_calls) = (true, true);
        self
    }

    /// Samples the stack at about this interval, for [`Engine::function_profile`], and leaves the code as it is. A
    /// thread keeps the time. With [`EngineBuilder::profile_functions`] this has no effect.
    pub fn sample_functions(mut self, interval: Duration) -> Self {
        (self.options.sampled, self.tools.sampling_interval) = (true, Some(interval));
        self
    }
}

impl Engine {
    /// The counts so far, or `None` without [`EngineBuilder::profile_opcodes`].
    pub fn opcode_profile(&self) -> Option<OpcodeProfile> {
        self.vm.census.as_ref().filter(|_| self.vm.options().census).map(tools::opcode_profile::opcodes)
    }

    /// The figures so far, or `None` without [`EngineBuilder::profile_functions`] or
    /// [`EngineBuilder::sample_functions`].
    pub fn function_profile(&self) -> Option<FunctionProfile> {
        self.profiler.as_ref().map(|profiler| profiler.profile())
    }
}
