//! `--strict-types`, where the command compiles without an engine, and where it runs a bytecode file.
//!
//! The setting travels as the last line of a source, so a bytecode file that carries the source remembers it.

use std::io;

use stampede::{EngineBuilder, ModuleLoader};

use crate::Failure;
use crate::files::Program;

const SETTING: &str = "\n//# compilerOptions strictTypes=true";

#[cfg(feature = "typescript")]
pub fn apply(builder: EngineBuilder) -> Result<EngineBuilder, Failure> {
    Ok(builder.strict_types())
}

#[cfg(not(feature = "typescript"))]
pub fn apply(_: EngineBuilder) -> Result<EngineBuilder, Failure> {
    Err(Failure::Usage("--strict-types needs a build with the feature typescript".to_owned()))
}

/// Whether `program` is a bytecode file that was made with the flag.
pub fn is_remembered(program: &Program) -> bool {
    program.stored.is_some() && program.text.ends_with(SETTING)
}

/// Gives `program` the setting. It is too late for a bytecode file that was made without it.
pub fn add_to(program: &mut Program) -> Result<(), Failure> {
    if program.stored.is_none() {
        program.text += SETTING;
    } else if !is_remembered(program) {
        return Err(Failure::Usage("the bytecode file was compiled without --strict-types".to_owned()));
    }
    Ok(())
}

/// Gives the setting to each TypeScript module that another loader finds.
pub struct StrictLoader<L>(pub L);

impl<L: ModuleLoader> ModuleLoader for StrictLoader<L> {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer)
    }

    fn load(&self, name: &str) -> io::Result<String> {
        let is_typescript = [".ts", ".mts", ".cts", ".tsx"].iter().any(|end| name.to_ascii_lowercase().ends_with(end));
        Ok(self.0.load(name)? + if is_typescript { SETTING } else { "" })
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.0.load_bytes(name)
    }
}
