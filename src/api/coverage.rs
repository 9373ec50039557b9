//! Which lines, functions and branches have run.

use super::{Engine, EngineBuilder};
use crate::tools;

/// The coverage of one script or module. Lines count from 1, and are those of the source as it was written.
///
/// ```
/// use stampede::{Engine, Goal, Script};
///
/// let mut engine = Engine::builder().measure_coverage().build();
/// engine.run(&Script::compile("a.js", "if (false)\n  never();", Goal::Script)?)?;
/// let file = &engine.coverage().unwrap()[0];
/// assert_eq!(file.lines, [(1, 1), (2, 0)]);
/// assert_eq!(file.branches[0].arms, [0, 1]);
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileCoverage {
    /// The name that it was compiled under.
    pub name: String,
    /// Each line on which a statement starts, with the runs of the one there that has run most.
    pub lines: Vec<(u32, u64)>,
    /// In the order of the source.
    pub functions: Vec<FunctionCoverage>,
    /// In the order of the source.
    pub branches: Vec<BranchCoverage>,
}

/// A function that is written in the source.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionCoverage {
    /// As in [`FunctionInfo`](super::FunctionInfo).
    pub name: String,
    /// The line on which its parameters start.
    pub line: u32,
    /// How often it has been called.
    pub calls: u64,
}

/// An `if`, a `?:`, a `switch`, a chain of `&&`, `||` or `??`, a default value, or a logical assignment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct BranchCoverage {
    /// The line on which it starts.
    pub line: u32,
    /// How often each side, case, operand or default has run. An `if` has two sides even without an `else`.
    pub arms: Vec<u64>,
    /// Whether control has come to it. A default value or a `switch` can be reached and run none of its arms.
    pub is_reached: bool,
}

impl EngineBuilder {
    /// Counts what runs, for [`Engine::coverage`]. The engine compiles each script and module again, from its source.
    pub fn measure_coverage(mut self) -> Self {
        self.options.covered = true;
        self
    }
}

impl Engine {
    /// The coverage so far of each script that has run and each module that has been loaded, in the order of their
    /// names; or `None` without [`EngineBuilder::measure_coverage`]. Code given to any `eval` is left out.
    pub fn coverage(&self) -> Option<Vec<FileCoverage>> {
        self.vm.options().covered.then(|| tools::coverage::files(&self.vm))
    }
}
