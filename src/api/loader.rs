//! How an embedder supplies modules.

use std::io;

use crate::runtime::prelude::*;
use crate::vm::modules::{Fetch, Loader};

/// Finds the modules that `import` asks for. An error from it is thrown as an `Error` that names the specifier and the
/// importer.
///
/// ```
/// use std::io;
/// use stampede::{Engine, Goal, ModuleLoader, Script};
///
/// struct Answers;
///
/// impl ModuleLoader for Answers {
///     fn resolve(&self, specifier: &str, _referrer: &str) -> io::Result<String> {
///         Ok(specifier.to_owned())
///     }
///
///     fn load(&self, name: &str) -> io::Result<String> {
///         if name == "answer" { Ok("export default 42".to_owned()) } else { Err(io::ErrorKind::NotFound.into()) }
///     }
/// }
///
/// let mut engine = Engine::builder().module_loader(Answers).build();
/// engine.run(&Script::compile("main", "import answer from 'answer'", Goal::Module)?)?;
/// # Ok::<(), stampede::Error>(())
/// ```
pub trait ModuleLoader {
    /// The name of the module that `specifier` means in the code named `referrer`. Equal names are one module.
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String>;

    /// The text of the module with a name that [`resolve`](ModuleLoader::resolve) gave. It is read as JSON if the
    /// import says `with { type: "json" }`, and otherwise as JavaScript.
    fn load(&self, name: &str) -> io::Result<String>;

    /// The properties of that module's `import.meta`, as keys and values.
    fn import_meta(&self, _name: &str) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// A loader that answers each fetch at once.
pub(super) struct Immediate(pub Box<dyn ModuleLoader>);

impl Loader for Immediate {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer)
    }

    fn fetch(&self, vm: &mut Vm, fetch: Fetch) -> JsResult<()> {
        let text = self.0.load(fetch.name());
        fetch.answer(vm, text)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.0.import_meta(name)
    }
}
