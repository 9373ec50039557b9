//! Compiled code, which belongs to no engine.

use std::fmt;
use std::sync::Arc;

use super::Error;
use crate::bytecode::{Function, Source, StoredModule};
use crate::compiler::{self, SyntaxError};
use crate::syntax;

/// The grammar by which a source is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Goal {
    /// A classic script, whose top-level declarations are global.
    Script,
    /// An ECMAScript module.
    Module,
    /// A script, unless it makes sense only as a module: with `import`, `export` or a top-level `await`.
    Detect,
}

/// A compiled script or module. It is cheap to clone, and any number of engines on any threads can run it.
#[derive(Clone)]
pub struct Script(pub(super) Stored);

#[derive(Clone)]
pub(super) enum Stored {
    Script(Arc<Function>),
    Module(Arc<StoredModule>),
}

impl Script {
    /// Compiles `text`, or gives its first [`Error::Syntax`]. If the system refuses the memory for that, the error is
    /// [`Limit::Memory`](super::Limit::Memory).
    ///
    /// `name` is what stack traces show, and the referrer that a [`ModuleLoader`](super::ModuleLoader) is given for
    /// the code's imports. A module that others import in turn must have the name that the loader resolves it to.
    /// With the `typescript` feature, a name that ends in `.ts`, `.mts`, `.cts`, `.tsx` or `.jsx` selects that language.
    pub fn compile(name: impl Into<String>, text: impl Into<String>, goal: Goal) -> Result<Script, Error> {
        let written = Source::new(name, text);
        let translated = syntax::translate(&written).map_err(|error| Error::syntax(&written, error))?;
        let source = Arc::new(translated.unwrap_or(written));
        let script = || compiler::compile_script(Arc::clone(&source)).map(Stored::Script);
        let module = || compiler::compile_module(Arc::clone(&source)).map(|module| Stored::Module(Arc::new(module)));
        // When neither grammar fits, the one that read further is taken for the one that was meant.
        let later = |a: SyntaxError, b: SyntaxError| if b.offset > a.offset || b.is_out_of_memory() { b } else { a };
        let stored = match goal {
            Goal::Script => script(),
            Goal::Module => module(),
            Goal::Detect => match script() {
                Err(first) if !first.is_out_of_memory() => module().map_err(|second| later(first, second)),
                stored => stored,
            },
        };
        stored.map(Script).map_err(|error| Error::syntax(&source, error))
    }

    /// Every function, each compiled, and before those that are nested in it.
    pub(super) fn functions(&self) -> Result<Vec<Arc<Function>>, Error> {
        let mut pending = match &self.0 {
            Stored::Script(function) => vec![Arc::clone(function)],
            Stored::Module(module) => vec![Arc::clone(&module.body), Arc::clone(&module.hoist)],
        };
        let mut functions = Vec::new();
        while let Some(function) = pending.pop() {
            let body = compiler::body_of(&function).map_err(|error| Error::syntax(&function.source, error))?;
            pending.extend(body.functions.iter().rev().cloned());
            functions.push(function);
        }
        Ok(functions)
    }
}

impl fmt::Debug for Script {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Stored::Script(function) => out.debug_tuple("Script").field(&function.source.name).finish(),
            Stored::Module(module) => out.debug_tuple("Module").field(&module.body.source.name).finish(),
        }
    }
}
