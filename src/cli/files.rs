//! The source of the program, from a file, from standard input or from the command line.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use stampede::{Access, Bundle, Error, Goal, ModuleLoader, NodeLoader, Script, decode_source};

use crate::Failure;
use crate::stored::{self, Trust};

pub struct Program {
    /// A file is named by its canonical path, as the modules that import it will name it.
    pub name: String,
    pub text: String,
    pub goal: Goal,
    /// For a bytecode file: its code, and its own path, where `name` is that of the source that it was made from.
    pub stored: Option<(Bundle, PathBuf)>,
}

impl Program {
    pub fn from_code(code: String, goal: Option<Goal>) -> Program {
        Program { name: "<command line>".to_owned(), text: code, goal: goal.unwrap_or(Goal::Detect), stored: None }
    }

    /// Reads a file, or standard input for `-`. Without a `goal`, its extension and its package decide.
    pub fn read(path: &Path, goal: Option<Goal>) -> Result<Program, Failure> {
        let read = || {
            let (name, text) = name_and_text(path)?;
            let (text, goal) = match goal {
                Some(goal) => (text, goal),
                None => NodeLoader::new(Access::Full).entry(&name, text)?,
            };
            io::Result::Ok(Program { name, text, goal, stored: None })
        };
        read().map_err(|error| unreadable(path, &error))
    }

    /// Reads a file that may be source or bytecode.
    pub fn read_any(path: &Path, goal: Option<Goal>, trust: Trust) -> Result<Program, Failure> {
        if !stored::is_bytecode(path) {
            return Program::read(path, goal);
        }
        let read = || {
            let bundle = stored::read(path, trust)?;
            let (name, text) = (bundle.name().to_owned(), bundle.load(bundle.name())?);
            io::Result::Ok(Program { name, text, goal: Goal::Detect, stored: Some((bundle, fs::canonicalize(path)?)) })
        };
        read().map_err(|error| unreadable(path, &error))
    }

    /// Its stored code, or else what `compile` makes of its source. A long file's text is not kept, since a report of an
    /// error reads it again.
    pub fn script(
        &mut self,
        compile: impl FnOnce(&str, String, Goal) -> Result<Script, Error>,
    ) -> Result<Script, Error> {
        if let Some((bundle, _)) = &self.stored {
            return Ok(bundle.entry().clone());
        }
        let is_long_file = self.text.len() > 64 << 10 && Path::new(&self.name).is_file();
        let text = if is_long_file { std::mem::take(&mut self.text) } else { self.text.clone() };
        compile(&self.name, text, self.goal)
    }

    /// The folder that holds it, which for code that is in no file is the current one.
    pub fn folder(&self) -> PathBuf {
        let path = self.stored.as_ref().map_or(Path::new(&self.name), |(_, path)| path);
        path.parent().filter(|folder| folder.is_absolute()).unwrap_or(Path::new(".")).to_owned()
    }
}

fn unreadable(path: &Path, error: &io::Error) -> Failure {
    Failure::Usage(format!("cannot read {}: {error}", path.display()))
}

fn name_and_text(path: &Path) -> io::Result<(String, String)> {
    if path == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        return Ok(("<stdin>".to_owned(), decode_source(bytes)?));
    }
    let text = decode_source(fs::read(path)?)?;
    // A pipe can be read, and has no canonical path.
    Ok((fs::canonicalize(path).as_deref().unwrap_or(path).display().to_string(), text))
}
