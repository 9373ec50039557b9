//! What the generator made for this build.

use crate::bytecode::Opcode;
use crate::tools;
use crate::vm::exec::dispatch;

/// Facts about the interpreter that was compiled.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct BuildInfo {
    /// `"tail"`, `"switch"` or `"call"`. An unoptimised build has the last, whatever its features ask for.
    pub dispatch: &'static str,
    /// The target triple.
    pub target: &'static str,
    /// The Cargo features that are on, with a space between each two.
    pub features: &'static str,
    /// How many templates the handlers come from.
    pub templates: usize,
    /// How many opcodes the templates declare.
    pub opcodes: usize,
    /// How many handlers were generated.
    pub handlers: usize,
    /// Builds with the same fingerprint run one another's stored code as it is. It belongs in the key of a cache.
    pub fingerprint: u64,
}

impl BuildInfo {
    /// This build.
    pub const CURRENT: BuildInfo = BuildInfo {
        dispatch: dispatch::MODE,
        target: env!("STAMPEDE_TARGET"),
        features: env!("STAMPEDE_FEATURES"),
        templates: dispatch::TEMPLATE_COUNT,
        opcodes: Opcode::ALL.len(),
        handlers: dispatch::HANDLER_COUNT,
        fingerprint: crate::bytecode::file::FINGERPRINT,
    };

    /// The documentation, operands, handlers and template line of the opcode `name`, for people to read.
    #[doc(hidden)]
    pub fn describe_opcode(&self, name: &str) -> Option<String> {
        Opcode::from_name(name).map(tools::opcode::describe)
    }
}
