//! Listings of compiled code, for people to read.

use super::{Engine, Error, Script};
use crate::optimizer::listing::Detail;
use crate::tools::dump;

/// A point on the way from source to handlers, for [`Engine::dump`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// The bytecode as the compiler made it.
    Bytecode,
    /// That, in basic blocks.
    Cfg,
    /// That, with the versions of each register and their inferred types.
    Ssa,
    /// The bytecode as it is once the function is hot.
    Optimized,
    /// That, with the handler that each instruction starts with.
    Linked,
    /// [`Stage::Cfg`] as a Graphviz `digraph`.
    CfgDot,
    /// [`Stage::Ssa`] as a Graphviz `digraph`.
    SsaDot,
}

impl Engine {
    /// A listing of every function in `script`, as this engine would have it at `stage`. Nothing is run. The format
    /// may change in any release.
    pub fn dump(&mut self, script: &Script, stage: Stage) -> Result<String, Error> {
        let functions = script.functions()?;
        Ok(match stage {
            Stage::Bytecode => dump::stored(&functions),
            Stage::Cfg => dump::graphs(&functions, Detail::Blocks),
            Stage::Ssa => dump::graphs(&functions, Detail::Values),
            Stage::CfgDot => dump::digraph(&functions, Detail::Blocks),
            Stage::SsaDot => dump::digraph(&functions, Detail::Values),
            Stage::Optimized => self.enter(|turn| turn.attempt(|vm| dump::optimised(vm, &functions)))?,
            Stage::Linked => self.enter(|turn| turn.attempt(|vm| dump::linked(vm, &functions)))?,
        })
    }
}
