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

use super::exports::{self, Survey};
use super::facade::facade;
use super::{MODULES, builtin_module};
use crate::bytecode::Source;
use crate::syntax;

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
    /// One for each of the [`Rules`], made when it is first needed.
    finders: [OnceCell<oxc_resolver::Resolver>; 3],
}

fn extension(name: &str) -> String {
    Path::new(name).extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
}

fn read(name: &str) -> io::Result<String> {
    syntax::decode(fs::read(name)?)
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
        let aliases = [(".js", ".js .ts .tsx"), (".mjs", ".mjs .mts"), (".cjs", ".cjs .cts"), (".jsx", ".jsx .tsx")];
        let aliases = aliases.into_iter().filter(|_| self == Rules::LooseImport);
        ResolveOptions {
            condition_names: list(if self == Rules::Require { "node require" } else { "node import" }),
            extensions: list(if self == Rules::LooseImport { ".ts .tsx .js .jsx .json" } else { ".js .json" }),
            extension_alias: aliases.map(|(written, meant)| (written.to_owned(), list(meant))).collect(),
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
        let bare = specifier.strip_prefix("node:").unwrap_or(specifier);
        if MODULES.iter().any(|&(name, _)| name == bare) {
            return match bare == "fs" && self.sandbox.is_some() {
                true => Err(io::Error::other("the sandbox has no access to files")),
                false => Ok(format!("node:{bare}")),
            };
        }
        let found = self.find(specifier, referrer, rules).and_then(fs::canonicalize);
        // The one message does not tell whether a file outside exists.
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
            // The script may yet write the file, and try again.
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
        if let Some(module) = builtin_module(name) {
            return Ok(facade(name, module.member_names().filter(|name| !name.starts_with("@@"))));
        }
        let (text, format) = (read(name)?, self.declared_format(name));
        let may_be_commonjs = name.contains("/node_modules/") || text.contains("exports") || text.contains("require");
        if format.map_or(!may_be_commonjs, |format| format != Format::CommonJs) {
            return Ok(text);
        }
        let source = Source::new(name, text);
        let survey = exports::survey(&source)?;
        let is_meant = |survey: &Survey| survey.uses_commonjs || name.contains("/node_modules/");
        if format.is_none() && !survey.as_ref().is_some_and(is_meant) {
            return Ok(source.text);
        }
        Ok(facade(name, self.exported_names(name, survey)?.iter().map(String::as_str)))
    }

    /// The names that a CommonJS module exports itself, and those of the modules that it passes on.
    fn exported_names(&self, name: &str, survey: Option<Survey>) -> io::Result<BTreeSet<String>> {
        let (mut names, mut seen) = (BTreeSet::new(), BTreeSet::new());
        let mut pending = Vec::from_iter(survey.map(|survey| (name.to_owned(), survey)));
        while let Some((name, survey)) = pending.pop() {
            names.extend(survey.names);
            let files = survey.passed_on.iter().filter_map(|other| self.resolve(other, &name, Rules::Require).ok());
            for file in files.filter(|file| file.starts_with('/') && seen.insert(file.clone())) {
                let Ok(text) = read(&file) else { continue };
                let survey = exports::survey(&Source::new(&file, text))?;
                pending.extend(survey.map(|survey| (file, survey)));
            }
        }
        Ok(names)
    }
}
