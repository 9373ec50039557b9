//! How an embedder supplies modules.

use std::io;
use std::sync::Arc;

use super::hook::Hooks;
use super::script::Stored;
use super::{Compilation, Error, Goal, Next};
use crate::bytecode::{ErrorKind, StoredModule};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::modules::{self, Fetch, Loader};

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

/// The embedder's loader and hooks, as the VM sees them.
pub(super) struct Bridge {
    pub loader: Box<dyn ModuleLoader>,
    pub hooks: Hooks,
}

impl Loader for Bridge {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.loader.resolve(specifier, referrer)
    }

    fn fetch(&self, vm: &mut Vm, fetch: Fetch) -> JsResult<()> {
        let text = self.loader.load(fetch.name());
        fetch.answer(vm, self, text)
    }

    fn compile(&self, vm: &Vm, realm: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>> {
        let refuse = |reason: &str| vm.error_in(realm, ErrorKind::Error, &format!("Cannot compile {name}: {reason}"));
        let source = Compilation { name: name.to_owned(), text, goal: Goal::Module };
        match Next(&self.hooks).compile(source).map(|script| script.0) {
            Ok(Stored::Module(module)) => Ok(module),
            Ok(Stored::Script(_)) => Err(refuse("a hook gave a script for a module")),
            Err(Error::Syntax(fault)) => {
                let place = fault.location.map_or_else(|| name.to_owned(), |location| location.to_string());
                Err(modules::syntax_error_in(vm, realm, &place, &fault.message))
            }
            Err(error) => Err(refuse(&error.to_string())),
        }
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.loader.import_meta(name)
    }
}
