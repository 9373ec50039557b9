//! The generator, which turns the templates of `vm_def/` into the opcodes and their handlers.
//!
//! [`parse`] reads each file into the [`model`]. [`expand`] multiplies the templates out into forms and handlers, and
//! [`fuse`] joins handlers into superinstructions. Then one emitter in [`emit`] writes each output.

mod emit;
mod expand;
mod fuse;
mod layout;
mod model;
mod parse;
mod pattern;
mod vocabulary;

use std::path::Path;
use std::{fmt, fs, io};

use self::model::Module;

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
        drop_proved_handlers(&mut modules);
    }
    let set = expand::instruction_set(&modules)?;
    let fused = fuse::superinstructions(&set, mode)?;

    let names = fuse::handler_names(&set, &fused);
    for module in &modules {
        for pattern in &module.arms {
            pattern.check_against(&names, "handler").map_err(|cause| module.error(pattern.line, cause))?;
        }
    }
    Ok(emit::all(&set, &fused, mode))
}

/// The switch has no room for proved handlers, and to call out of it would cost more than they save.
fn drop_proved_handlers(modules: &mut [Module]) {
    for module in modules {
        for template in &mut module.templates {
            template.states.retain(|state| !state.proved);
        }
        module.fusions.retain(|fusion| !fusion.patterns.iter().any(|pattern| pattern.text.ends_with("_Proved")));
    }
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
