//! The source of the program, from a file, from standard input or from the command line.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use stampede::{Access, Goal, NodeLoader, decode_source};

use crate::Failure;

pub struct Program {
    /// A file is named by its canonical path, as the modules that import it will name it.
    pub name: String,
    pub text: String,
    pub goal: Goal,
}

impl Program {
    pub fn from_code(code: String, goal: Option<Goal>) -> Program {
        Program { name: "<command line>".to_owned(), text: code, goal: goal.unwrap_or(Goal::Detect) }
    }

    /// Reads a file, or standard input for `-`. Without a `goal`, its extension and its package decide.
    pub fn read(path: &Path, goal: Option<Goal>) -> Result<Program, Failure> {
        let read = || {
            let (name, text) = name_and_text(path)?;
            let (text, goal) = match goal {
                Some(goal) => (text, goal),
                None => NodeLoader::new(Access::Full).entry(&name, text)?,
            };
            io::Result::Ok(Program { name, text, goal })
        };
        read().map_err(|error| Failure::Usage(format!("cannot read {}: {error}", path.display())))
    }

    /// The folder that holds it, which for code that is in no file is the current one.
    pub fn folder(&self) -> PathBuf {
        Path::new(&self.name).parent().filter(|folder| folder.is_absolute()).unwrap_or(Path::new(".")).to_owned()
    }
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
