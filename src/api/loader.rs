//! How an embedder supplies modules.

use std::io;
use std::rc::Rc;
use std::sync::Arc;

use super::script::Stored;
use super::tasks::{self, Task};
use super::{Compilation, Error, Goal, Limit, Next};
use crate::bytecode::{ErrorKind, StoredModule};
use crate::runtime::prelude::*;
use crate::runtime::realm::Realm;
use crate::vm::modules::{self, Content, Fetch, Loader};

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

    /// The contents of the file with that name, for an import that says `with { type: "text" }` or `"bytes"`. By
    /// default such imports are refused.
    fn load_bytes(&self, _name: &str) -> io::Result<Vec<u8>> {
        Err(no_bytes())
    }

    /// The properties of that module's `import.meta`, as keys and values.
    fn import_meta(&self, _name: &str) -> Vec<(String, String)> {
        Vec::new()
    }
}

/// A [`ModuleLoader`] whose `load` is a future, which is polled like that of an [`Async`](super::Async). The imports
/// of a module load side by side.
///
/// ```
/// use std::io;
/// use stampede::{AsyncModuleLoader, Engine, Goal, Script};
///
/// struct Remote;
///
/// impl AsyncModuleLoader for Remote {
///     fn resolve(&self, specifier: &str, _referrer: &str) -> io::Result<String> {
///         Ok(specifier.to_owned())
///     }
///
///     async fn load(&self, name: &str) -> io::Result<String> {
///         Ok(format!("export default {}", name.len()))
///     }
/// }
///
/// let mut engine = Engine::builder().async_module_loader(Remote).build();
/// engine.run(&Script::compile("main", "import length from 'remote'", Goal::Module)?)?;
/// # Ok::<(), stampede::Error>(())
/// ```
pub trait AsyncModuleLoader {
    /// As [`ModuleLoader::resolve`].
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String>;

    /// As [`ModuleLoader::load`].
    fn load(&self, name: &str) -> impl Future<Output = io::Result<String>>;

    /// As [`ModuleLoader::load_bytes`].
    fn load_bytes(&self, _name: &str) -> impl Future<Output = io::Result<Vec<u8>>> {
        async { Err(no_bytes()) }
    }

    /// As [`ModuleLoader::import_meta`].
    fn import_meta(&self, _name: &str) -> Vec<(String, String)> {
        Vec::new()
    }
}

fn no_bytes() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "the module loader gives no text or bytes")
}

/// A loader that answers each fetch at once.
pub(super) struct Immediate<L>(pub L);

impl<L: ModuleLoader> Loader for Immediate<L> {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer)
    }

    fn fetch(&self, vm: &mut Vm, fetch: Fetch) -> JsResult<()> {
        // After a panic the fetch is answered all the same, so that it is forgotten and can be tried again.
        let content = vm.call_out(|| match fetch.wants_bytes() {
            true => self.0.load_bytes(fetch.name()).map(Content::Bytes),
            false => self.0.load(fetch.name()).map(Content::Source),
        });
        fetch.answer(vm, content.unwrap_or(Err(io::ErrorKind::Interrupted.into())))
    }

    fn compile(&self, vm: &Vm, realm: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>> {
        compile_import(vm, realm, name, text)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.0.import_meta(name)
    }
}

/// A loader that answers each fetch from a task.
pub(super) struct Awaited<L>(pub Rc<L>);

impl<L: AsyncModuleLoader + 'static> Loader for Awaited<L> {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer)
    }

    fn fetch(&self, vm: &mut Vm, fetch: Fetch) -> JsResult<()> {
        let loader = Rc::clone(&self.0);
        let name = fetch.name().to_owned();
        let wants_bytes = fetch.wants_bytes();
        let content = async move {
            match wants_bytes {
                true => loader.load_bytes(&name).await.map(Content::Bytes),
                false => loader.load(&name).await.map(Content::Source),
            }
        };
        tasks::spawn(vm, Task::Import(fetch, Box::pin(content)));
        Ok(())
    }

    fn compile(&self, vm: &Vm, realm: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>> {
        compile_import(vm, realm, name, text)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.0.import_meta(name)
    }
}

/// Passes an imported module down the compile hooks, or throws an error of `realm`.
fn compile_import(vm: &Vm, realm: Gc<Realm>, name: &str, text: String) -> JsResult<Arc<StoredModule>> {
    let refuse = |reason: &str| vm.error_in(realm, ErrorKind::Error, &format!("Cannot compile {name}: {reason}"));
    let source = Compilation { name: name.to_owned(), text, goal: Goal::Module };
    match vm.call_out(|| Next::first(vm).compile(source))?.map(|script| script.0) {
        Ok(Stored::Module(module)) => Ok(module),
        Ok(Stored::Script(_)) => Err(refuse("a hook gave a script for a module")),
        Err(Error::Syntax(fault)) => {
            let place = fault.location.map_or_else(|| name.to_owned(), |location| location.to_string());
            Err(modules::syntax_error_in(vm, realm, &place, &fault.message))
        }
        Err(Error::Limit(Limit::Memory)) => {
            Err(vm.error_in(realm, ErrorKind::Range, &format!("There is not enough memory to compile {name}")))
        }
        Err(error) => Err(refuse(&error.to_string())),
    }
}
