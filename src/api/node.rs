//! The host that scripts written for node expect.

use std::io;
use std::path::{Path, PathBuf};

use super::{Engine, EngineBuilder, Error, Goal, ModuleLoader};
use crate::host::node::resolve::{Format, Resolver, Rules, file_of, url_of};
use crate::host::node::{Node, lifecycle};

/// What of the machine a script can reach.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Access {
    /// All that the process can.
    Full,
    /// No files and no environment: only the modules that are inside this folder, once links are followed.
    Sandbox(PathBuf),
}

impl Access {
    fn sandbox(self) -> Option<PathBuf> {
        match self {
            Access::Full => None,
            Access::Sandbox(folder) => Some(folder),
        }
    }
}

impl EngineBuilder {
    /// Adds `process`, `Buffer`, node's built-in modules, CommonJS, and a [`NodeLoader`]; and with them
    /// [`timers`](EngineBuilder::timers) and the [`web_globals`](EngineBuilder::web_globals). [`Access::Full`] also
    /// gives [`file_access`](EngineBuilder::file_access).
    ///
    /// This is for programs whose job is to run a script: `process.exit` ends the whole process, even in a sandbox.
    pub fn node_host(mut self, access: Access) -> Self {
        self.host.reads_files = matches!(access, Access::Full);
        self.host.node = Some(Node::new(access.clone().sandbox()));
        self.timers().web_globals().module_loader(NodeLoader::new(access))
    }

    /// Says which source is the program, for `require.main` and `import.meta.main`. By default it is the file that the
    /// first of the [`script_args`](EngineBuilder::script_args) names. It must follow [`node_host`](Self::node_host).
    pub fn program_name(mut self, name: impl Into<String>) -> Self {
        if let Some(node) = &mut self.host.node {
            node.program = name.into().into();
        }
        self
    }

    /// Calls `hook` with the path of each file that `require` reads. It must follow [`node_host`](Self::node_host).
    pub fn on_require(mut self, hook: impl Fn(&str) + 'static) -> Self {
        if let Some(node) = &mut self.host.node {
            node.on_require = Some(Box::new(hook));
        }
        self
    }
}

impl Engine {
    /// Runs `main` as node runs a program, all [as one run](Engine::as_one_run). The event loop then goes on until it is
    /// idle, and `process` emits `beforeExit` and `exit`. It emits `exit` after an uncaught exception too.
    pub fn as_process(&mut self, main: impl FnOnce(&mut Engine) -> Result<(), Error>) -> Result<(), Error> {
        self.as_one_run(|engine| {
            let result = main(engine).and_then(|()| engine.run_until_exit());
            let failure_code = match &result {
                Ok(()) => None,
                Err(Error::Limit(_)) => return result,
                Err(_) => Some(1),
            };
            let emitted = engine.enter(|turn| turn.attempt(|vm| lifecycle::emit_exit(vm, failure_code)));
            // A listener may call `process.exit`, which has the last word.
            if matches!(emitted, Err(Error::Limit(_))) { emitted } else { result.and(emitted) }
        })
    }

    fn run_until_exit(&mut self) -> Result<(), Error> {
        loop {
            self.run_until_idle()?;
            let has_work = self.enter(|turn| {
                turn.attempt(lifecycle::emit_before_exit)?;
                turn.run_jobs().map(|()| turn.has_work())
            })?;
            if !has_work {
                return Ok(());
            }
        }
    }

    /// What the script has set `process.exitCode` to.
    pub fn exit_code(&self) -> Option<i32> {
        Node::exit_code(&self.vm)
    }
}

/// Finds modules as node does, in files and in `node_modules`. A module's name is its canonical path.
///
/// For a CommonJS or a built-in module it gives a short ECMAScript module that passes the exports on, and that runs only
/// in an engine with a [`node_host`](EngineBuilder::node_host).
pub struct NodeLoader(Resolver);

impl NodeLoader {
    /// A loader for the modules that `access` allows.
    pub fn new(access: Access) -> NodeLoader {
        NodeLoader(Resolver::new(access.sandbox()))
    }

    /// The text to compile, and its goal, in order to run as the main program the file `name` that holds `text`.
    pub fn entry(&self, name: &str, text: String) -> io::Result<(String, Goal)> {
        let is_cts = Path::new(name).extension().is_some_and(|extension| extension.eq_ignore_ascii_case("cts"));
        Ok(match self.0.declared_format(name)? {
            Some(Format::CommonJs) => (self.0.load(name)?, Goal::Module),
            None if is_cts => (self.0.load(name)?, Goal::Module),
            Some(Format::Module) => (self.0.with_settings(name, text)?, Goal::Module),
            Some(Format::Json) | None => (self.0.with_settings(name, text)?, Goal::Detect),
        })
    }

    /// The file that `path` means as a program: it may be a folder, or lack its extension.
    pub fn find_program(&self, path: &Path) -> io::Result<PathBuf> {
        let path = std::path::absolute(path)?;
        self.0.resolve(&path.to_string_lossy(), "/", Rules::LooseRequire).map(PathBuf::from)
    }
}

impl ModuleLoader for NodeLoader {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer, Rules::for_imports_of(referrer))
    }

    fn load(&self, name: &str) -> io::Result<String> {
        self.0.load(name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.0.load_bytes(name)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        let mut properties = Vec::new();
        let file = file_of(name);
        if let Some(folder) = Path::new(&*file).parent().filter(|folder| folder.is_absolute()) {
            properties.push(("dirname".to_owned(), folder.display().to_string()));
            properties.push(("filename".to_owned(), file.into_owned()));
        } else if !name.starts_with("data:") {
            // Code that is in no file is taken to be in the current folder.
            let Ok(path) = std::path::absolute(name) else { return properties };
            return vec![("url".to_owned(), url_of(&path.to_string_lossy()))];
        }
        properties.push(("url".to_owned(), url_of(name)));
        properties
    }
}
