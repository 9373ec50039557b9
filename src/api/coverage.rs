//! Which lines, functions and branches have run.

use super::{Engine, EngineBuilder, FileCoverage};
use crate::tools::Toolbox;

impl EngineBuilder {
    /// Counts what runs, for [`Engine::coverage`]. The engine compiles each script and module again, from its source.
    pub fn measure_coverage(mut self) -> Self {
        self.tools.measures_coverage = true;
        self
    }
}

impl Engine {
    /// The coverage so far of each script that has run and each module that has been loaded, in the order of their
    /// names; or `None` without [`EngineBuilder::measure_coverage`]. Code given to any `eval` is left out.
    pub fn coverage(&self) -> Option<Vec<FileCoverage>> {
        Toolbox::of(&self.vm)?.coverage()
    }
}
