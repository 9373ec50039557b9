//! The generator: [`parse`] reads the templates, [`expand`] multiplies them out, and one emitter writes each output.

mod emit;
mod expand;
mod fuse;
mod layout;
mod model;
mod parse;
mod vocabulary;

use std::path::Path;
use std::{fmt, fs, io};

/// How one handler passes control to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Tail,
    Switch,
    Call,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Mode::Tail => "tail",
            Mode::Switch => "switch",
            Mode::Call => "call",
        }
    }
}

/// A file of templates, or a generated file.
pub struct File {
    pub name: String,
    pub text: String,
}

/// A fault in a template.
#[derive(Debug)]
pub struct Error {
    file: String,
    line: usize,
    cause: String,
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "vm_def/{}:{}: {}", self.file, self.line, self.cause)
    }
}

impl std::error::Error for Error {}

/// Every output for these templates.
pub fn generate(sources: &[File], mode: Mode) -> Result<Vec<File>, Error> {
    let mut modules = sources.iter().map(parse::module).collect::<Result<Vec<_>, _>>()?;
    if mode == Mode::Switch {
        // The switch has no room for proved handlers, and a call out of it would cost more than they save.
        for module in &mut modules {
            module.templates.iter_mut().for_each(|template| template.states.retain(|state| !state.proved));
            module.fusions.retain(|fusion| !fusion.patterns.iter().any(|pattern| pattern.ends_with("_Proved")));
        }
    }
    let set = expand::instruction_set(&modules)?;
    let wanted = |name: &str| mode != Mode::Switch || expand::is_arm(&modules, name);
    let fused = fuse::all(&modules, &set.opcodes, set.handler_count, wanted)?;
    let single = set.opcodes.iter().flat_map(|opcode| opcode.handlers()).map(|(_, handler)| &handler.name);
    let names: Vec<_> = single.chain(fused.iter().map(|each| &each.name)).collect();
    for (module, list) in modules.iter().flat_map(|module| module.arms.iter().map(move |list| (module, list))) {
        if let Some(idle) = list.patterns.iter().find(|pattern| !names.iter().any(|name| model::fits(pattern, name))) {
            let (file, cause) = (format!("{}.rs", module.name), format!("no handler fits `{idle}`"));
            return Err(Error { file, line: list.line, cause });
        }
    }
    Ok(emit::all(&set, &fused, mode))
}

/// Runs [`generate`] on the templates in one folder, and writes the outputs to another.
pub fn expand_folder(templates: &Path, mode: Mode, out: &Path) -> io::Result<()> {
    let mut sources = Vec::new();
    for entry in fs::read_dir(templates)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.ends_with(".rs") {
            sources.push(File { name, text: fs::read_to_string(entry.path())? });
        }
    }
    sources.sort_by(|a, b| a.name.cmp(&b.name));
    fs::create_dir_all(out)?;
    for file in generate(&sources, mode).map_err(io::Error::other)? {
        fs::write(out.join(file.name), file.text)?;
    }
    Ok(())
}
