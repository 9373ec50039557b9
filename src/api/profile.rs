//! Profiles of functions and of opcodes.

use std::time::Duration;

use super::{Engine, EngineBuilder, FunctionProfile, OpcodeProfile};
use crate::tools::Toolbox;

impl EngineBuilder {
    /// Counts the opcodes that run, for [`Engine::opcode_profile`].
    pub fn profile_opcodes(mut self) -> Self {
        self.tools.counts_opcodes = true;
        self
    }

    /// Counts and times every call, for [`Engine::function_profile`]. Code that makes many calls gets much slower.
    pub fn profile_functions(mut self) -> Self {
        self.tools.times_calls = true;
        self
    }

    /// Samples the stack at about this interval, for [`Engine::function_profile`], and leaves the code as it is. A
    /// thread keeps the time. With [`EngineBuilder::profile_functions`] this has no effect.
    pub fn sample_functions(mut self, interval: Duration) -> Self {
        self.tools.sampling_interval = Some(interval);
        self
    }
}

impl Engine {
    /// The counts so far, or `None` without [`EngineBuilder::profile_opcodes`].
    pub fn opcode_profile(&self) -> Option<OpcodeProfile> {
        Toolbox::of(&self.vm)?.opcode_profile()
    }

    /// The figures so far, or `None` without [`EngineBuilder::profile_functions`] or
    /// [`EngineBuilder::sample_functions`].
    pub fn function_profile(&self) -> Option<FunctionProfile> {
        Toolbox::of(&self.vm)?.function_profile()
    }
}
