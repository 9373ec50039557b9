//! Bytecode files: writing them, running them, and keeping a cache of them.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use stampede::{BuildInfo, Bundle, Compilation, CompileHook, Error, ModuleLoader, Next, Script};

/// Whether stored code may be run, or must be compiled again from the source beside it.
#[derive(Clone, Copy, PartialEq)]
pub enum Trust {
    Code,
    SourceOnly,
}

/// Whether `path` is meant as a bytecode file, by its extension or its first bytes. A pipe is not read to find out.
pub fn is_bytecode(path: &Path) -> bool {
    let has_magic = || {
        let mut start = [0; Bundle::MAGIC.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok() && start == Bundle::MAGIC
    };
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("sbc")) || (path.is_file() && has_magic())
}

pub fn read(path: &Path, trust: Trust) -> io::Result<Bundle> {
    let file = fs::read(path)?;
    match trust {
        // SAFETY: the user has asked to run this file, or to keep code in its folder, as they would an executable.
        Trust::Code => unsafe { Bundle::from_bytes(file) },
        Trust::SourceOnly => Bundle::recompiled(&file),
    }
}

/// Writes beside `path` and then renames, so that a reader finds the old file or the new one, and never a part.
pub fn write(path: &Path, contents: &[u8]) -> io::Result<()> {
    // A device or a pipe must be written to, not replaced.
    if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) {
        return fs::write(path, contents);
    }
    let mut temporary = path.as_os_str().to_owned();
    temporary.push(format!(".{}.tmp", std::process::id()));
    let written = File::create(&temporary)
        .and_then(|mut file| file.write_all(contents))
        .and_then(|()| fs::rename(&temporary, path));
    written.inspect_err(|_| drop(fs::remove_file(&temporary)))
}

/// Imports from a bundle, and whatever it lacks from another loader.
pub struct BundleFirst<L>(pub Bundle, pub L);

impl<L: ModuleLoader> ModuleLoader for BundleFirst<L> {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.0.resolve(specifier, referrer).or_else(|_| self.1.resolve(specifier, referrer))
    }

    fn load(&self, name: &str) -> io::Result<String> {
        self.0.load(name).or_else(|_| self.1.load(name))
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        self.0.load_bytes(name).or_else(|_| self.1.load_bytes(name))
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.1.import_meta(name)
    }
}

/// A folder with one bytecode file for each source name. An entry that is stale or damaged is replaced, and a folder
/// that cannot be written only makes the run slower.
pub struct Cache(pub PathBuf);

impl CompileHook for Cache {
    fn compile(&self, source: Compilation, next: Next) -> Result<Script, Error> {
        let mut key = DefaultHasher::new();
        (BuildInfo::CURRENT.fingerprint, &source.name, format!("{:?}", source.goal)).hash(&mut key);
        let path = self.0.join(format!("{:016x}.sbc", key.finish()));
        let is_current = |bundle: &Bundle| bundle.load(&source.name).is_ok_and(|text| text == source.text);
        if let Some(bundle) = read(&path, Trust::Code).ok().filter(is_current) {
            return Ok(bundle.entry().clone());
        }
        let text = source.text.clone();
        let script = next.compile(source)?;
        if let Ok(contents) = Bundle::new(script.clone(), text).to_bytes() {
            fs::create_dir_all(&self.0).and_then(|()| write(&path, &contents)).ok();
        }
        Ok(script)
    }
}
