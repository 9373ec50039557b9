//! From a specifier to a file, by node's rules, and from a file to the text of an ECMAScript module.
//!
//! A file is named by its canonical path, so that every way to reach it gives the same module. A built-in module is
//! named `node:` and its name.

use std::cell::OnceCell;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use oxc_resolver::{ModuleType, ResolveError, ResolveOptions};
use url::Url;

use super::builtin_name;
use super::exports::{self, Survey};
use super::facade::facade;
use crate::bytecode::Source;
use crate::host::library::{self, Module};
use crate::syntax;

/// Each extension that a loose import may be written with, and those that it may mean.
const LOOSE_EXTENSIONS: [(&str, &str); 4] =
    [(".js", ".js .ts .tsx"), (".mjs", ".mjs .mts"), (".cjs", ".cjs .cts"), (".jsx", ".jsx .tsx")];

/// The ways in which a specifier is read.
#[derive(Clone, Copy, PartialEq)]
pub enum Rules {
    Import,
    /// An import in TypeScript or JSX, which may leave out the extension or give that of the compiled file.
    LooseImport,
    Require,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Module,
    CommonJs,
    Json,
}

pub struct Resolver {
    sandbox: Option<PathBuf>,
    /// There is a finder for each of the [`Rules`], which is made when it is first needed.
    finders: [OnceCell<oxc_resolver::Resolver>; 3],
}

fn extension(name: &str) -> String {
    Path::new(name).extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
}

fn read(name: &str) -> io::Result<String> {
    syntax::decode(fs::read(name)?)
}

/// The names that a built-in module exports, which for one in JavaScript are those that its text shows.
fn builtin_exports(name: &str) -> io::Result<BTreeSet<String>> {
    let mut names = BTreeSet::new();
    match library::find(name) {
        Some(Module::Native(table)) => {
            names.extend(table.member_names().filter(|name| !name.starts_with("@@")).map(str::to_owned));
        }
        Some(Module::Script(text)) => {
            let survey = exports::survey(&Source::new(name, text))?.unwrap_or_default();
            names.extend(survey.names);
            for reexported in survey.reexports {
                names.append(&mut builtin_exports(&reexported)?);
            }
        }
        None => {}
    }
    Ok(names)
}

impl Rules {
    pub fn for_imports_of(referrer: &str) -> Rules {
        if matches!(&*extension(referrer), "ts" | "mts" | "cts" | "tsx" | "jsx") {
            Rules::LooseImport
        } else {
            Rules::Import
        }
    }

    fn options(self) -> ResolveOptions {
        let list = |words: &str| words.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let mut extension_alias = Vec::new();
        if self == Rules::LooseImport {
            for (written, meant) in LOOSE_EXTENSIONS {
                extension_alias.push((written.to_owned(), list(meant)));
            }
        }
        ResolveOptions {
            condition_names: list(if self == Rules::Require { "node require" } else { "node import" }),
            extensions: list(if self == Rules::LooseImport { ".ts .tsx .js .jsx .json" } else { ".js .json" }),
            extension_alias,
            fully_specified: self == Rules::Import,
            builtin_modules: true,
            module_type: true,
            ..ResolveOptions::default()
        }
    }
}

impl Resolver {
    pub fn new(sandbox: Option<PathBuf>) -> Resolver {
        let sandbox = sandbox.map(|folder| fs::canonicalize(&folder).unwrap_or(folder));
        Resolver { sandbox, finders: Default::default() }
    }

    fn finder(&self, rules: Rules) -> &oxc_resolver::Resolver {
        self.finders[rules as usize].get_or_init(|| oxc_resolver::Resolver::new(rules.options()))
    }

    /// The name of the module that `specifier` means in the file `referrer`. Code that is in no file is taken to be in
    /// the current folder.
    pub fn resolve(&self, specifier: &str, referrer: &str, rules: Rules) -> io::Result<String> {
        if let Some(name) = builtin_name(specifier) {
            if name == "fs" && self.sandbox.is_some() {
                return Err(io::Error::other("the sandbox has no access to files"));
            }
            return Ok(format!("node:{name}"));
        }
        let found = self.find(specifier, referrer, rules).and_then(fs::canonicalize);
        // A missing file and a file outside get the same message, so that a script cannot learn what is outside.
        if let Some(folder) = &self.sandbox
            && !found.as_ref().is_ok_and(|path| path.starts_with(folder))
        {
            return Err(io::Error::other(format!("the sandbox has no such module inside {}", folder.display())));
        }
        found?.into_os_string().into_string().map_err(|_| io::Error::other("the path is not UTF-8"))
    }

    fn find(&self, specifier: &str, referrer: &str, rules: Rules) -> io::Result<PathBuf> {
        let referrer = if referrer.starts_with('/') { referrer.into() } else { env::current_dir()?.join(referrer) };
        // An import's relative specifier is a URL, and needs no search.
        if rules != Rules::Require
            && ["./", "../", "/", "file:"].iter().any(|start| specifier.starts_with(start))
            && let Some(url) = Url::from_file_path(&referrer).ok().and_then(|base| base.join(specifier).ok())
            && let Some(path) = url.to_file_path().ok().filter(|path| path.is_file())
        {
            return Ok(path);
        }
        let finder = self.finder(rules);
        let found = finder.resolve(referrer.parent().unwrap_or(&referrer), specifier);
        found.map(oxc_resolver::Resolution::into_path_buf).map_err(|error| {
            // The miss must not be remembered, since the script may yet write the file and try again.
            finder.clear_cache();
            match error {
                ResolveError::NotFound(_) => io::Error::new(io::ErrorKind::NotFound, "no such file or package"),
                ResolveError::Builtin { .. } => io::Error::other("this module of node's is not provided"),
                other => io::Error::other(other.to_string()),
            }
        })
    }

    /// The format that a file has by its extension, or by the `type` of its package.
    pub fn declared_format(&self, name: &str) -> Option<Format> {
        match &*extension(name) {
            "mjs" | "mts" | "tsx" | "jsx" => Some(Format::Module),
            "cjs" | "cts" => Some(Format::CommonJs),
            "json" => Some(Format::Json),
            "js" if name.starts_with('/') => {
                match self.finder(Rules::Require).resolve("/", name).ok()?.module_type()? {
                    ModuleType::Module => Some(Format::Module),
                    ModuleType::CommonJs => Some(Format::CommonJs),
                    _ => None,
                }
            }
            _ => None,
        }
    }

    /// What an import of the module `name` is to compile.
    pub fn load(&self, name: &str) -> io::Result<String> {
        if let Some(builtin) = name.strip_prefix("node:").and_then(|_| builtin_name(name)) {
            return Ok(facade(name, builtin_exports(builtin)?.iter().map(String::as_str)));
        }
        let text = read(name)?;
        let format = self.declared_format(name);
        let is_in_package = name.contains("/node_modules/");
        let may_be_commonjs = match format {
            Some(format) => format == Format::CommonJs,
            None => is_in_package || text.contains("exports") || text.contains("require"),
        };
        if !may_be_commonjs {
            return Ok(text);
        }
        let source = Source::new(name, text);
        let survey = exports::survey(&source)?;
        let looks_like_commonjs = survey.as_ref().is_some_and(|survey| survey.uses_commonjs || is_in_package);
        if format.is_none() && !looks_like_commonjs {
            return Ok(source.text);
        }
        Ok(facade(name, self.exported_names(name, survey)?.iter().map(String::as_str)))
    }

    /// The names that a CommonJS module exports itself, and those of the modules that it re-exports.
    fn exported_names(&self, name: &str, survey: Option<Survey>) -> io::Result<BTreeSet<String>> {
        let mut names = BTreeSet::new();
        let mut seen = BTreeSet::new();
        let mut pending = Vec::new();
        if let Some(survey) = survey {
            pending.push((name.to_owned(), survey));
        }
        while let Some((name, survey)) = pending.pop() {
            names.extend(survey.names);
            for specifier in &survey.reexports {
                let Ok(file) = self.resolve(specifier, &name, Rules::Require) else { continue };
                if file.starts_with('/')
                    && seen.insert(file.clone())
                    && let Ok(text) = read(&file)
                    && let Some(survey) = exports::survey(&Source::new(&file, text))?
                {
                    pending.push((file, survey));
                }
            }
        }
        Ok(names)
    }
}
