//! Compiled code as a file.

use std::collections::{HashMap, HashSet};
use std::ops::Range;
use std::sync::Arc;
use std::{fmt, io};

use super::script::Stored;
use super::{Compilation, CompileHook, Error, Goal, ModuleLoader, Next, Script};
use crate::bytecode::Operands;
use crate::bytecode::Source;
use crate::bytecode::file::code::{Loader, Writer};
use crate::bytecode::file::{self, Fault, Unit, UnitKind};
use crate::optimizer::{self, Passes};

/// A script or a module, with its source and perhaps the modules that it imports: what a `.sbc` file holds.
///
/// To run one, give the engine a clone as its [`ModuleLoader`] and another as a [`CompileHook`], and run its
/// [`entry`](Bundle::entry).
///
/// ```
/// use stampede::{Bundle, Engine, Goal, Script};
///
/// let text = "6 * 7";
/// let file = Bundle::new(Script::compile("answer.js", text, Goal::Script)?, text).to_bytes()?;
/// // SAFETY: these bytes are what `to_bytes` gave.
/// let bundle = unsafe { Bundle::from_bytes(file) }?;
///
/// let mut engine = Engine::new();
/// let answer = engine.run(bundle.entry())?;
/// assert_eq!(engine.to_text(&answer)?, "42");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Bundle {
    entry: Script,
    /// The entry comes first.
    parts: Vec<Arc<Part>>,
    by_name: HashMap<String, usize>,
}

struct Part {
    name: String,
    /// `None` where it is the script's own source.
    text: Option<String>,
    /// `None` for data.
    script: Option<Script>,
    imports: Vec<(String, String)>,
}

impl Script {
    fn source(&self) -> &Source {
        match &self.0 {
            Stored::Script(function) => &function.source,
            Stored::Module(module) => &module.body.source,
        }
    }
}

impl Part {
    fn new(name: String, text: String, script: Option<Script>) -> Part {
        let text = Some(text).filter(|text| script.as_ref().is_none_or(|script| script.source().text != *text));
        Part { name, text, script, imports: Vec::new() }
    }

    fn text(&self) -> &str {
        self.text.as_deref().or(self.script.as_ref().map(|script| script.source().text.as_str())).unwrap_or_default()
    }

    fn kind(&self) -> UnitKind {
        match &self.script {
            Some(Script(Stored::Script(_))) => UnitKind::Script,
            Some(Script(Stored::Module(_))) => UnitKind::Module,
            None => UnitKind::Data,
        }
    }

    /// The stored code. There is none for source that was translated, as its positions are not those of its text.
    fn code(&self) -> Result<Option<Vec<u8>>, Error> {
        let Some(script) = self.script.as_ref().filter(|_| self.text.is_none()) else { return Ok(None) };
        let functions = script.functions()?;
        for body in functions.iter().filter_map(|function| function.body.get()) {
            optimizer::optimise(body, Passes::all(), Operands::Specialised);
        }
        Ok(Writer::new(&functions).and_then(|writer| match &script.0 {
            Stored::Script(function) => writer.script(function),
            Stored::Module(module) => writer.module(module),
        }))
    }

    fn read(unit: Unit<Range<usize>>, trusted: Option<&Arc<Vec<u8>>>) -> io::Result<Part> {
        let Unit { kind, name, text, imports, code } = unit;
        let goal = match kind {
            UnitKind::Script => Goal::Script,
            UnitKind::Module => Goal::Module,
            UnitKind::Data => return Ok(Part { imports, ..Part::new(name, text, None) }),
        };
        let Some((file, code)) = trusted.zip(code) else {
            let script = Script::compile(&name, &text, goal).map_err(invalid)?;
            return Ok(Part { imports, ..Part::new(name, text, Some(script)) });
        };
        let source = Arc::new(Source::new(&name, text));
        let stored = Loader::new(file, code, &source).and_then(|mut loader| match goal {
            Goal::Module => loader.module().map(|module| Stored::Module(Arc::new(module))),
            _ => loader.function().map(Stored::Script),
        });
        Ok(Part { name, text: None, script: Some(Script(stored.ok_or_else(|| invalid(Fault::Damaged))?)), imports })
    }
}

/// The name of the part that holds the bytes of the file `name`, each as the character with that number.
fn bytes_name(name: &str) -> String {
    format!("bytes:{name}")
}

fn invalid(cause: impl fmt::Display) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}

impl Bundle {
    /// The bytes that every bytecode file starts with.
    pub const MAGIC: [u8; 8] = file::MAGIC;

    /// A bundle of `script` alone, which was compiled from `text`.
    pub fn new(script: Script, text: impl Into<String>) -> Bundle {
        let part = Part::new(script.source().name.clone(), text.into(), Some(script.clone()));
        Bundle::of(script, vec![part])
    }

    /// A bundle of `script`, and of all that it reaches through `import` declarations whose specifiers are paths, that
    /// is, start with `./`, `../` or `/`. An error names the specifier and the importer, or the place of a syntax error.
    pub fn with_imports(script: Script, text: impl Into<String>, loader: &impl ModuleLoader) -> io::Result<Bundle> {
        let mut parts = vec![Part::new(script.source().name.clone(), text.into(), Some(script.clone()))];
        let mut known = HashSet::from([parts[0].name.clone()]);
        let mut next = 0;
        while let Some(part) = parts.get(next) {
            let (importer, script) = (part.name.clone(), part.script.clone());
            let requests = if let Some(Script(Stored::Module(module))) = &script { &module.requests[..] } else { &[] };
            for request in requests {
                let specifier = request.specifier.to_string();
                if !["./", "../", "/"].iter().any(|start| specifier.starts_with(start)) {
                    continue;
                }
                let explain = |error: io::Error| {
                    io::Error::new(error.kind(), format!("cannot import '{specifier}' from {importer}: {error}"))
                };
                let name = loader.resolve(&specifier, &importer).map_err(explain)?;
                let module_type = request.module_type();
                if matches!(module_type.as_deref(), Some("text" | "bytes")) {
                    if known.insert(bytes_name(&name)) {
                        let text = loader.load_bytes(&name).map_err(explain)?.into_iter().map(char::from).collect();
                        parts.push(Part::new(bytes_name(&name), text, None));
                    }
                } else if known.insert(name.clone()) {
                    let text = loader.load(&name).map_err(explain)?;
                    let script = module_type.is_none().then(|| Script::compile(&name, &text, Goal::Module));
                    parts.push(Part::new(name.clone(), text, script.transpose().map_err(io::Error::other)?));
                }
                parts[next].imports.push((specifier, name));
            }
            next += 1;
        }
        Ok(Bundle::of(script, parts))
    }

    fn of(entry: Script, parts: Vec<Part>) -> Bundle {
        let by_name = parts.iter().enumerate().map(|(index, part)| (part.name.clone(), index)).collect();
        Bundle { entry, parts: parts.into_iter().map(Arc::new).collect(), by_name }
    }

    /// The script or module that the bundle was made for.
    pub fn entry(&self) -> &Script {
        &self.entry
    }

    /// The name that the entry was compiled under.
    pub fn name(&self) -> &str {
        &self.entry.source().name
    }

    /// The contents of a `.sbc` file. Every function is compiled for it, which fails only at a limit of the compiler.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        let unit = |part: &Arc<Part>| {
            let (name, text, imports) = (part.name.clone(), part.text().to_owned(), part.imports.clone());
            Ok(Unit { kind: part.kind(), name, text, imports, code: part.code()? })
        };
        Ok(file::write(&self.parts.iter().map(unit).collect::<Result<Vec<_>, Error>>()?))
    }

    /// Reads a `.sbc` file. If a build with other opcodes wrote it, its source is compiled again. A file that is
    /// damaged, truncated or of a newer format gives an error of the kind `InvalidData`.
    ///
    /// # Safety
    /// Stored code is trusted as an executable is. Its checksum and the verifier catch accidents, but a file that was
    /// crafted can do anything to the process. For a file that you do not trust, use [`Bundle::recompiled`].
    pub unsafe fn from_bytes(file: Vec<u8>) -> io::Result<Bundle> {
        let file = Arc::new(file);
        Bundle::read(&file, Some(&file))
    }

    /// Reads a `.sbc` file, ignores its code, and compiles the source that it carries.
    pub fn recompiled(file: &[u8]) -> io::Result<Bundle> {
        Bundle::read(file, None)
    }

    fn read(file: &[u8], trusted: Option<&Arc<Vec<u8>>>) -> io::Result<Bundle> {
        let parts = file::read(file).map_err(invalid)?.into_iter().map(|unit| Part::read(unit, trusted));
        let parts = parts.collect::<io::Result<Vec<_>>>()?;
        let entry = parts.first().and_then(|part| part.script.clone()).ok_or_else(|| invalid(Fault::Damaged))?;
        Ok(Bundle::of(entry, parts))
    }

    fn part(&self, name: &str) -> Option<&Part> {
        self.by_name.get(name).map(|&index| &*self.parts[index])
    }
}

fn not_bundled() -> io::Error {
    io::Error::new(io::ErrorKind::NotFound, "it is not in the bundle")
}

/// Finds the bundle's own modules. For any other, the error is of the kind `NotFound`.
impl ModuleLoader for Bundle {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        let import = self.part(referrer).and_then(|part| part.imports.iter().find(|import| import.0 == specifier));
        import.map(|import| import.1.clone()).ok_or_else(not_bundled)
    }

    fn load(&self, name: &str) -> io::Result<String> {
        self.part(name).map(|part| part.text().to_owned()).ok_or_else(not_bundled)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        let part = self.part(&bytes_name(name)).ok_or_else(not_bundled)?;
        part.text().chars().map(|character| u8::try_from(character).map_err(|_| invalid(Fault::Damaged))).collect()
    }
}

/// Gives the bundle's code for a source that has the same name, text and goal, and passes any other on.
impl CompileHook for Bundle {
    fn compile(&self, source: Compilation, next: Next) -> Result<Script, Error> {
        let other_kind = match source.goal {
            Goal::Script => UnitKind::Module,
            Goal::Module => UnitKind::Script,
            Goal::Detect => UnitKind::Data,
        };
        let same = self.part(&source.name).filter(|part| part.kind() != other_kind && part.text() == source.text);
        same.and_then(|part| part.script.clone()).map_or_else(|| next.compile(source), Ok)
    }
}

impl fmt::Debug for Bundle {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_list().entries(self.parts.iter().map(|part| &part.name)).finish()
    }
}
