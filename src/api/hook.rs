//! Compile hooks: a chain that source passes down on its way to the compiler.

use super::embedding::Embedding;
use super::{Error, Goal, Script};
use crate::vm::Vm;

/// Source on its way to the compiler. A hook may change any field before it passes this on.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compilation {
    /// What stack traces show, and the referrer of the code's imports.
    pub name: String,
    /// The source.
    pub text: String,
    /// The grammar. An imported module has [`Goal::Module`], and must be compiled as one.
    pub goal: Goal,
}

/// Caches or transforms code before it runs. It sees what [`Engine::compile`](super::Engine::compile) and
/// [`Engine::eval`](super::Engine::eval) are given, and every imported JavaScript module. It does not see the strings
/// that a script gives to its own `eval` or `Function`.
///
/// ```
/// use stampede::{Compilation, Engine, Next};
///
/// let mut engine = Engine::builder()
///     .compile_hook(|mut source: Compilation, next: Next| {
///         source.text = source.text.replace("ANSWER", "42");
///         next.compile(source)
///     })
///     .build();
/// assert_eq!(engine.eval::<f64>("ANSWER")?, 42.0);
/// # Ok::<(), stampede::Error>(())
/// ```
pub trait CompileHook {
    /// Gives the compiled form of `source`, from `next` or from anywhere else.
    fn compile(&self, source: Compilation, next: Next) -> Result<Script, Error>;
}

impl<F: Fn(Compilation, Next) -> Result<Script, Error>> CompileHook for F {
    fn compile(&self, source: Compilation, next: Next) -> Result<Script, Error> {
        self(source, next)
    }
}

/// The rest of the chain: the hooks that were added later, and then the compiler.
#[derive(Clone, Copy)]
pub struct Next<'a>(&'a [Box<dyn CompileHook>]);

impl Next<'_> {
    pub(super) fn first(vm: &Vm) -> Next<'_> {
        Next(&Embedding::of(vm).hooks)
    }

    /// Passes `source` on.
    pub fn compile(self, source: Compilation) -> Result<Script, Error> {
        match self.0.split_first() {
            Some((hook, rest)) => hook.compile(source, Next(rest)),
            None => Script::compile(source.name, source.text, source.goal),
        }
    }
}

impl super::EngineBuilder {
    /// Checks TypeScript's annotations at run time, in all that this engine compiles. A value that does not fit is a
    /// `TypeError`. A [`Script`] that is compiled without an engine gets the checks if its last line is
    /// `//# compilerOptions strictTypes=true`.
    ///
    /// ```
    /// use stampede::{Engine, Goal};
    ///
    /// let mut engine = Engine::builder().strict_types().build();
    /// let script = engine.compile("main.ts", "const n: number = JSON.parse('true')", Goal::Script)?;
    /// assert!(engine.run(&script).is_err());
    /// # Ok::<(), stampede::Error>(())
    /// ```
    #[cfg(feature = "typescript")]
    pub fn strict_types(mut self) -> Self {
        self.host.strict_types = true;
        self.hooks.insert(0, Box::new(ask_for_strict_types));
        self
    }
}

/// The first hook of an engine with strict types. Later ones, caches among them, see the setting as part of the text.
#[cfg(feature = "typescript")]
fn ask_for_strict_types(mut source: Compilation, next: Next) -> Result<Script, Error> {
    crate::syntax::ask_for_strict_types(&source.name, &mut source.text);
    next.compile(source)
}

pub(super) type Hooks = Vec<Box<dyn CompileHook>>;
