//! From a specifier to the name of a module, by node's rules.
//!
//! A file is named by its canonical path, so that every way to reach it gives the same module. One that is imported
//! with a query or a fragment is named by its URL, as is a `data:` module. A built-in module is named `node:` and its name.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

use oxc_resolver::{JSONError, ModuleType, ResolveError, ResolveOptions, TsconfigDiscovery};

use super::builtin_name;
use super::url::{file_path, url_of_path};
use crate::host::web::url::Url;
use crate::vm::modules::LoadFailure;

/// Each extension that a loose specifier may be written with, and those that it may mean.
const LOOSE_EXTENSIONS: [(&str, &str); 4] =
    [(".js", ".js .ts .tsx"), (".mjs", ".mjs .mts"), (".cjs", ".cjs .cts"), (".jsx", ".jsx .tsx")];

/// The ways in which a specifier is read. The loose ones are those of TypeScript and JSX: they follow `tsconfig.json`,
/// and a specifier may leave out the extension or give that of the compiled file.
#[derive(Clone, Copy, PartialEq)]
pub enum Rules {
    Import,
    LooseImport,
    Require,
    LooseRequire,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    Module,
    CommonJs,
    Json,
}

pub struct Resolver {
    pub(super) sandbox: Option<PathBuf>,
    /// There is a finder for each of the [`Rules`], which is made when it is first needed.
    finders: [OnceCell<oxc_resolver::Resolver>; 4],
}

/// The file of the module `name`. A name that is not a `file:` URL stays as it is.
pub fn file_of(name: &str) -> Cow<'_, str> {
    let path = name.starts_with("file:").then(|| file_path(&Url::parse(name)?).ok()).flatten();
    path.map_or(name.into(), |path| path.to_string_lossy().into_owned().into())
}

/// The URL of the module `name`.
pub fn url_of(name: &str) -> String {
    if name.starts_with('/') { url_of_path(Path::new(name)) } else { name.to_owned() }
}

pub(super) fn extension(name: &str) -> String {
    let file = file_of(name);
    Path::new(&*file).extension().map(|extension| extension.to_string_lossy().to_ascii_lowercase()).unwrap_or_default()
}

/// Whether the file `name` is TypeScript or JSX.
pub(super) fn is_translated(name: &str) -> bool {
    matches!(&*extension(name), "ts" | "mts" | "cts" | "tsx" | "jsx")
}

/// The file `referrer`. Code that is in no file is taken to be in the current folder.
fn referring_file(referrer: &str) -> io::Result<PathBuf> {
    let file = file_of(referrer);
    if !file.starts_with('/') {
        return Ok(env::current_dir()?.join(if file.starts_with("data:") { "_" } else { &file }));
    }
    let path = Path::new(&*file);
    Ok(if path.file_name().is_some() { path.to_owned() } else { path.join("_") })
}

/// What an import's specifier means if it is a URL, or a path, which is a relative one. It needs no search.
pub(super) fn relative_url(specifier: &str, referrer: &str) -> Option<Url> {
    if !["./", "../", "/", "file:"].iter().any(|start| specifier.starts_with(start)) {
        return None;
    }
    Url::parse(&url_of_path(&referring_file(referrer).ok()?))?.join(specifier)
}

impl Rules {
    pub fn for_imports_of(referrer: &str) -> Rules {
        if is_translated(referrer) { Rules::LooseImport } else { Rules::Import }
    }

    pub fn for_requires_of(referrer: &str) -> Rules {
        if is_translated(referrer) { Rules::LooseRequire } else { Rules::Require }
    }

    fn is_import(self) -> bool {
        matches!(self, Rules::Import | Rules::LooseImport)
    }

    fn options(self) -> ResolveOptions {
        let list = |words: &str| words.split(' ').map(str::to_owned).collect::<Vec<_>>();
        let is_loose = matches!(self, Rules::LooseImport | Rules::LooseRequire);
        let mut extension_alias = Vec::new();
        if is_loose {
            for (written, meant) in LOOSE_EXTENSIONS {
                extension_alias.push((written.to_owned(), list(meant)));
            }
        }
        let extensions = match self {
            Rules::LooseImport => ".ts .tsx .js .jsx .json",
            Rules::LooseRequire => ".js .json .ts .tsx .jsx",
            Rules::Import | Rules::Require => ".js .json",
        };
        let conditions = if self.is_import() { "node import module-sync" } else { "node require module-sync" };
        ResolveOptions {
            condition_names: list(conditions),
            extensions: list(extensions),
            extension_alias,
            fully_specified: self == Rules::Import,
            tsconfig: is_loose.then_some(TsconfigDiscovery::Auto),
            builtin_modules: true,
            module_type: true,
            ..ResolveOptions::default()
        }
    }

    fn not_found(self, reason: String) -> io::Error {
        let code = if self.is_import() { "ERR_MODULE_NOT_FOUND" } else { "MODULE_NOT_FOUND" };
        LoadFailure::error(io::ErrorKind::NotFound, code, reason)
    }

    /// A failure of the finder's, in words for people and with node's code.
    pub(super) fn explain(self, error: ResolveError) -> io::Error {
        let code = match error {
            ResolveError::NotFound(_) | ResolveError::ExtensionAlias(..) | ResolveError::MatchedAliasNotFound(..) => {
                return self.not_found("no such file or package".to_owned());
            }
            ResolveError::Json(error) => return broken_json(&error),
            ResolveError::TsconfigLoadFailed { source, .. } => return self.explain(*source),
            ResolveError::PackagePathNotExported { .. } => "ERR_PACKAGE_PATH_NOT_EXPORTED",
            ResolveError::PackageImportNotDefined(..) => "ERR_PACKAGE_IMPORT_NOT_DEFINED",
            ResolveError::InvalidPackageTarget(..) => "ERR_INVALID_PACKAGE_TARGET",
            ResolveError::InvalidModuleSpecifier(..) | ResolveError::Specifier(_) => "ERR_INVALID_MODULE_SPECIFIER",
            ResolveError::InvalidPackageConfig(_)
            | ResolveError::InvalidPackageConfigDefault(_)
            | ResolveError::InvalidPackageConfigDirectory(_) => "ERR_INVALID_PACKAGE_CONFIG",
            _ => return io::Error::other(error.to_string()),
        };
        LoadFailure::error(io::ErrorKind::Other, code, error.to_string())
    }
}

fn broken_json(error: &JSONError) -> io::Error {
    let complaint = error.message.split(" at line ").next().unwrap_or_default();
    let place = format!("{}:{}:{}", error.path.display(), error.line.max(1), error.column.max(1));
    let reason = format!("{place} is not valid JSON: {complaint}");
    LoadFailure::error(io::ErrorKind::InvalidData, "ERR_INVALID_PACKAGE_CONFIG", reason)
}

impl Resolver {
    pub fn new(sandbox: Option<PathBuf>) -> Resolver {
        let sandbox = sandbox.map(|folder| fs::canonicalize(&folder).unwrap_or(folder));
        Resolver { sandbox, finders: Default::default() }
    }

    pub(super) fn finder(&self, rules: Rules) -> &oxc_resolver::Resolver {
        self.finders[rules as usize].get_or_init(|| oxc_resolver::Resolver::new(rules.options()))
    }

    /// The name of the module that `specifier` means in the module `referrer`.
    pub fn resolve(&self, specifier: &str, referrer: &str, rules: Rules) -> io::Result<String> {
        if builtin_name(specifier).is_some() || specifier.starts_with("node:") {
            return self.builtin(specifier);
        }
        if !rules.is_import() {
            return self.admit(self.find(specifier, referrer, rules), rules);
        }
        if specifier.starts_with("data:") {
            return Ok(specifier.to_owned());
        }
        let Some(url) = relative_url(specifier, referrer) else {
            if specifier.contains("://") {
                let reason = "only file:, data: and node: URLs can be imported".to_owned();
                return Err(LoadFailure::error(io::ErrorKind::Unsupported, "ERR_UNSUPPORTED_ESM_URL_SCHEME", reason));
            }
            return self.admit(self.find(specifier, referrer, rules), rules);
        };
        let found = match file_path(&url) {
            Ok(path) if path.is_file() => Ok(path),
            Ok(path) if rules == Rules::Import && path.is_dir() => {
                let reason = "it is a folder, and an import must name a file".to_owned();
                Err(LoadFailure::error(io::ErrorKind::IsADirectory, "ERR_UNSUPPORTED_DIR_IMPORT", reason))
            }
            _ => self.find(specifier, referrer, rules),
        };
        let file = self.admit(found, rules)?;
        let suffix = url.as_str().find(['?', '#']).map_or("", |start| &url.as_str()[start..]);
        Ok(if suffix.is_empty() { file } else { url_of(&file) + suffix })
    }

    fn builtin(&self, specifier: &str) -> io::Result<String> {
        match builtin_name(specifier) {
            // Their functions refuse too, but a program is told sooner and more plainly here.
            Some("fs" | "fs/promises" | "child_process") if self.sandbox.is_some() => {
                let reason = "the sandbox has no access to files or child processes".to_owned();
                Err(LoadFailure::error(io::ErrorKind::PermissionDenied, "ERR_ACCESS_DENIED", reason))
            }
            Some(name) => Ok(format!("node:{name}")),
            None => {
                let reason = "this module of node's is not provided".to_owned();
                Err(LoadFailure::error(io::ErrorKind::NotFound, "ERR_UNKNOWN_BUILTIN_MODULE", reason))
            }
        }
    }

    /// The name of what has been found, if a script may have it.
    fn admit(&self, found: io::Result<PathBuf>, rules: Rules) -> io::Result<String> {
        // An entry of `imports` may name a built-in module.
        if let Some(name) = found.as_ref().ok().and_then(|path| path.to_str()).filter(|it| it.starts_with("node:")) {
            return self.builtin(name);
        }
        let found = found.and_then(fs::canonicalize);
        // A missing file and a file outside get the same message, so that a script cannot learn what is outside.
        if let Some(folder) = &self.sandbox
            && !found.as_ref().is_ok_and(|path| path.starts_with(folder))
        {
            return Err(rules.not_found(format!("the sandbox has no such module inside {}", folder.display())));
        }
        found?.into_os_string().into_string().map_err(|_| io::Error::other("the path is not UTF-8"))
    }

    /// Fails unless a script may run or read the file at `path` as a module.
    pub(super) fn check_access(&self, path: &str) -> io::Result<()> {
        if self.sandbox.is_none() {
            return Ok(());
        }
        self.admit(fs::canonicalize(path), Rules::Require).map(drop)
    }

    fn find(&self, specifier: &str, referrer: &str, rules: Rules) -> io::Result<PathBuf> {
        let finder = self.finder(rules);
        match finder.resolve_file(referring_file(referrer)?, specifier) {
            Ok(resolution) => Ok(resolution.into_path_buf()),
            Err(ResolveError::Builtin { resolved, .. }) => Ok(resolved.into()),
            Err(error) => {
                // The miss must not be remembered, since the script may yet write the file and try again.
                finder.clear_cache();
                Err(rules.explain(error))
            }
        }
    }

    /// The format that a file has by its extension, or by the `type` of its package. A `.cts` file has none, since one
    /// with `import` or `export` runs as an ECMAScript module.
    pub fn declared_format(&self, file: &str) -> io::Result<Option<Format>> {
        Ok(match &*extension(file) {
            "mjs" | "mts" | "tsx" | "jsx" => Some(Format::Module),
            "cjs" => Some(Format::CommonJs),
            "json" => Some(Format::Json),
            "js" if file.starts_with('/') => match self.finder(Rules::Require).resolve("/", file) {
                Ok(resolution) => match resolution.module_type() {
                    Some(ModuleType::Module) => Some(Format::Module),
                    Some(ModuleType::CommonJs) => Some(Format::CommonJs),
                    _ => None,
                },
                Err(ResolveError::Json(error)) => return Err(broken_json(&error)),
                Err(_) => None,
            },
            _ => None,
        })
    }
}
