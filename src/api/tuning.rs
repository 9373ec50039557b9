//! The choices that make an engine faster or slower, and never change what a script does.

use std::str::FromStr;
use std::{error, fmt};

use super::EngineBuilder;
use crate::optimizer::Passes;
use crate::vm::{Mechanism, Optimising};

/// Which functions the optimiser works on, and with which passes.
///
/// It parses from `0` for [`OptLevel::OFF`], `1` for the default, `2` for [`OptLevel::EAGER`], or the names of passes
/// joined by commas, which then run on every function. The names may change in any release.
///
/// ```
/// let engine = stampede::Engine::builder().opt_level("constants,dead".parse()?).build();
/// # Ok::<(), stampede::UnknownPass>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OptLevel(Optimising);

impl OptLevel {
    /// Bytecode runs as the compiler made it.
    pub const OFF: OptLevel = OptLevel(Optimising::OFF);
    /// Every function is optimised before its first call.
    pub const EAGER: OptLevel = OptLevel(Optimising { eager: true, ..Optimising::WHEN_HOT });
}

/// A function is optimised once it has been called 100 times, or at once if it has a loop and is not huge.
impl Default for OptLevel {
    fn default() -> OptLevel {
        OptLevel(Optimising::WHEN_HOT)
    }
}

impl FromStr for OptLevel {
    type Err = UnknownPass;

    fn from_str(text: &str) -> Result<OptLevel, UnknownPass> {
        let pass = |name: &str| Passes::from_name(&name.to_uppercase()).ok_or_else(|| UnknownPass(name.to_owned()));
        Ok(match text {
            "0" => OptLevel::OFF,
            "1" => OptLevel::default(),
            "2" => OptLevel::EAGER,
            _ => OptLevel(Optimising { passes: text.split(',').map(pass).collect::<Result<_, _>>()?, eager: true }),
        })
    }
}

/// The error for text that is no [`OptLevel`].
#[derive(Clone, Debug)]
pub struct UnknownPass(String);

impl fmt::Display for UnknownPass {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let names: Vec<_> = Passes::all().iter_names().map(|(name, _)| name.to_lowercase()).collect();
        write!(out, "'{}' is not 0, 1, 2 or one of the passes {}", self.0, names.join(", "))
    }
}

impl error::Error for UnknownPass {}

impl EngineBuilder {
    /// Chooses when the optimiser runs. An engine with an instruction limit, an observer, coverage or a debugger never
    /// runs it.
    pub fn opt_level(mut self, level: OptLevel) -> Self {
        self.options.optimising = level.0;
        self
    }

    /// Switches off one mechanism, to measure what it is worth.
    pub fn without(mut self, mechanism: Mechanism) -> Self {
        self.options.mechanisms = self.options.mechanisms.without(mechanism);
        self
    }
}
