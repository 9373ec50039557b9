//! The generator, which turns the templates of `vm_def/` into the opcodes and their handlers.
//!
//! [`parse`] reads each file into the [`model`]. [`expand`] multiplies the templates out into forms and handlers, and
//! [`fuse`] joins handlers into superinstructions, most of which [`choose`] picks from the [`profile`]. Then one emitter
//! in [`emit`] writes each output.

mod choose;
mod emit;
mod expand;
mod fuse;
mod layout;
mod model;
mod parse;
mod pattern;
mod profile;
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

/// A file of templates, the profile, or a generated file.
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

/// Every output for these templates, and for the profile if it is among the `sources`.
pub fn generate(sources: &[File], mode: Mode) -> Result<Vec<File>, Error> {
    let (profiles, templates): (Vec<_>, Vec<_>) = sources.iter().partition(|file| file.name == profile::FILE_NAME);
    let mut modules = templates.into_iter().map(parse::module).collect::<Result<Vec<_>, _>>()?;
    if mode == Mode::Switch {
        drop_proved_handlers(&mut modules);
    }
    let mut set = expand::instruction_set(&modules)?;
    let profile = profiles.first().map_or(Ok(Vec::new()), |file| profile::parse(file, &set))?;
    set.check_arm_patterns()?;
    if mode == Mode::Switch {
        set.choose_arms(&profile);
    }
    let fused = fuse::superinstructions(&set, &profile, mode)?;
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
        if name.ends_with(".rs") || name == profile::FILE_NAME {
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
