//! The source of the program, from a file, from standard input or from the command line.

use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use stampede::{Access, Bundle, Error, Goal, ModuleLoader, NodeLoader, Script, decode_source};

use crate::Failure;
use crate::stored::{self, Trust};

/// How the engine knows code that nobody wrote, such as that which loads a CommonJS program.
const GENERATED: &str = "/* @generated */ ";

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

    /// Code of the command's own, which tools and stack traces pass over.
    pub fn generated(name: &str, code: &str, goal: Goal) -> Program {
        Program { name: name.to_owned(), text: format!("{GENERATED}{code}"), goal, stored: None }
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
            let stored = Some((bundle, fs::canonicalize(path)?));
            io::Result::Ok(Program { name, text, goal: Goal::Detect, stored })
        };
        read().map_err(|error| unreadable(path, &error))
    }

    /// Its stored code, or else what `compile` makes of its source. A long file's text is not kept, since a report of an
    /// error reads it again.
    pub fn script(&mut self, compile: impl Fn(&str, String, Goal) -> Result<Script, Error>) -> Result<Script, Error> {
        if let Some((bundle, _)) = &self.stored {
            return Ok(bundle.entry().clone());
        }
        let is_long_file = self.text.len() > 64 << 10 && Path::new(&self.name).is_file();
        let text = if is_long_file { std::mem::take(&mut self.text) } else { self.text.clone() };
        match compile(&self.name, text, self.goal) {
            // Only CommonJS may return from its top level.
            Err(error) if self.goal == Goal::Detect && is_stray_return(&error) && Path::new(&self.name).is_file() => {
                let path = serde_json::Value::from(&*self.name);
                let code = format!("globalThis[Symbol.for('stampede.require')]({path})");
                compile(&self.name, Program::generated(&self.name, &code, Goal::Script).text, Goal::Script)
            }
            result => result,
        }
    }

    /// Fails if it has a syntax error. CommonJS is checked as written, and not as the code that would load it.
    pub fn check(&mut self) -> Result<(), Error> {
        let is_commonjs = self.text.starts_with(GENERATED);
        let written = fs::read(&self.name).and_then(decode_source).ok().filter(|_| is_commonjs);
        let goal = if written.is_some() { Goal::Script } else { self.goal };
        let text = written.unwrap_or_else(|| self.text.clone());
        match Script::compile(&self.name, &text, goal) {
            Err(error) if goal != Goal::Module && is_stray_return(&error) => {
                let body = text.strip_prefix("#!").map_or(text.clone(), |rest| format!("//{rest}"));
                Script::compile(&self.name, format!("(function () {{ {body}\n}})"), Goal::Script).map(drop)
            }
            result => result.map(drop),
        }
    }

    /// The folder that holds it, which for code that is in no file is the current one.
    pub fn folder(&self) -> PathBuf {
        let path = self.stored.as_ref().map_or(Path::new(&self.name), |(_, path)| path);
        path.parent().filter(|folder| folder.is_absolute()).unwrap_or(Path::new(".")).to_owned()
    }
}

fn is_stray_return(error: &Error) -> bool {
    matches!(error, Error::Syntax(fault) if fault.message.contains("'return' statement"))
}

/// The file that `path` means as a program. It may be a folder, or lack its extension.
pub fn locate(path: &Path) -> Result<PathBuf, Failure> {
    if path == "-" || fs::metadata(path).is_ok_and(|found| !found.is_dir()) {
        return Ok(path.to_owned());
    }
    match NodeLoader::new(Access::Full).find_program(path) {
        Ok(file) => Ok(file),
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(unreadable(path, &error)),
        Err(_) if path.is_dir() => {
            Err(unreadable(path, &io::Error::other("the folder has no index.js, and no package.json with a main file")))
        }
        Err(_) => Ok(path.to_owned()),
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
