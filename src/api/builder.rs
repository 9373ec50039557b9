//! The choices that are fixed when an engine is made.

use std::io::Write;
use std::num::NonZeroU32;
use std::rc::Rc;
use std::time::Duration;

use super::embedding::Embedding;
use super::engine::RejectionHook;
use super::hook::Hooks;
use super::loader::{Awaited, Immediate};
use super::{AsyncModuleLoader, CompileHook, Engine, Error, Limit, ModuleLoader};
use crate::host::{Agent, Console, Host};
#[cfg(feature = "intl")]
use crate::text::intl::locale::Tag;
use crate::tools;
use crate::vm::Options;
use crate::vm::modules::Loader;

/// Sets up an [`Engine`]. Left alone, it makes one that has the standard library and no way to reach anything else.
///
/// ```
/// let engine = stampede::Engine::builder().console(std::io::stdout(), std::io::stderr()).seed(1).build();
/// ```
#[derive(Default)]
#[must_use]
pub struct EngineBuilder {
    pub(super) options: Options,
    pub(super) timeout: Option<Duration>,
    pub(super) host: Host,
    pub(super) tools: tools::Settings,
    loader: Option<Rc<dyn Loader>>,
    pub(super) hooks: Hooks,
    on_unhandled_rejection: Option<RejectionHook>,
}

impl EngineBuilder {
    /// Adds the globals `print` and `console`. `console.error` and `console.warn` write to `errors`, and the rest to
    /// `output`, which is flushed before each such write and whenever the engine runs out of work.
    pub fn console(mut self, output: impl Write + 'static, errors: impl Write + 'static) -> Self {
        self.host.console = Some(Console::new(Box::new(output), Box::new(errors)));
        self
    }

    /// Adds the global `scriptArgs`, an array of these strings.
    pub fn script_args(mut self, arguments: impl IntoIterator<Item = String>) -> Self {
        self.host.arguments = Some(arguments.into_iter().collect());
        self
    }

    /// Adds the globals `read` and `load`, with which a script can read any file that the process can.
    pub fn file_access(mut self) -> Self {
        self.host.reads_files = true;
        self
    }

    /// Adds the global `$262`, which the test262 suite needs. It lets a script start threads and put its own to
    /// sleep, so it is not for scripts that you do not trust.
    #[doc(hidden)]
    pub fn test262_host(mut self) -> Self {
        self.host.agent = Some(Agent::main());
        self
    }

    /// Lets scripts import modules. Without a loader, every import fails.
    pub fn module_loader(mut self, loader: impl ModuleLoader + 'static) -> Self {
        self.loader = Some(Rc::new(Immediate(loader)));
        self
    }

    /// [`EngineBuilder::module_loader`], for a loader whose answers take time.
    pub fn async_module_loader(mut self, loader: impl AsyncModuleLoader + 'static) -> Self {
        self.loader = Some(Rc::new(Awaited(Rc::new(loader))));
        self
    }

    /// Adds a hook to the end of the chain that source passes down, so the first one added sees it first.
    pub fn compile_hook(mut self, hook: impl CompileHook + 'static) -> Self {
        self.hooks.push(Box::new(hook));
        self
    }

    /// Has `hook` called for each rejected promise that still has no handler when the job queue is empty. An error
    /// that it returns ends the run. Without a hook, such rejections are ignored.
    pub fn on_unhandled_rejection(mut self, hook: impl FnMut(Error) -> Result<(), Error> + 'static) -> Self {
        self.on_unhandled_rejection = Some(Box::new(hook));
        self
    }

    /// Fixes the seeds of hashing and of `Math.random`, so that a run repeats exactly.
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = Some(seed);
        self
    }

    /// Sets the locale that `Intl` and methods such as `toLocaleString` use when a script names none. It is `en-US`
    /// unless this is called, and also if there is no data for the tag's language.
    ///
    /// ```
    /// assert!(stampede::Engine::builder().locale("de-CH").try_build().is_ok());
    /// assert!(stampede::Engine::builder().locale("de_CH.UTF-8").try_build().is_err());
    /// ```
    #[cfg(feature = "intl")]
    pub fn locale(mut self, tag: &str) -> Self {
        self.options.locale = Some(tag.into());
        self
    }

    /// Links only generic handlers, with no caches or fast paths. Scripts must behave the same, only more slowly,
    /// which makes this a check on the engine.
    pub fn without_specialization(mut self) -> Self {
        self.options = self.options.unspecialised();
        self
    }

    /// Collects garbage at every `period`th chance, poisons what is freed and verifies the write barrier. This too is
    /// a check on the engine, and a very slow one.
    #[doc(hidden)]
    pub fn gc_stress(mut self, period: NonZeroU32) -> Self {
        self.options.gc_stress = Some(period);
        self
    }

    /// Makes the engine.
    ///
    /// # Panics
    /// Where [`EngineBuilder::try_build`] gives an error.
    pub fn build(self) -> Engine {
        self.try_build().unwrap_or_else(|error| panic!("cannot make an engine: {error}"))
    }

    /// Makes the engine, or gives [`Limit::Memory`] if the system has too little memory left for it. A locale that is
    /// not a language tag gives [`Error::Thrown`], with a `RangeError`.
    pub fn try_build(self) -> Result<Engine, Error> {
        #[cfg(feature = "intl")]
        if let Some(tag) = self.options.locale.as_deref().filter(|tag| Tag::parse_with_aliases(tag).is_none()) {
            return Err(Error::range_error(format!("Invalid language tag: {tag}")));
        }
        let mut vm = self.tools.build_engine(self.options).ok_or(Error::Limit(Limit::Memory))?;
        if let Some(loader) = self.loader {
            vm.set_module_loader(loader);
        }
        self.host.install(&mut vm);
        let embedding = Rc::new(Embedding::new(vm.interrupter(), self.host, self.hooks));
        vm.set_embedder(embedding.clone());
        Ok(Engine { vm, embedding, timeout: self.timeout, on_unhandled_rejection: self.on_unhandled_rejection })
    }
}
