//! Source from files: the program itself, and the modules that it imports.
//!
//! A file is named by its canonical path, so that every way to reach it gives the same module.

use std::fs;
use std::io::{self, Read};
use std::path::Path;

use stampede::ModuleLoader;

/// The name and the text of a file given on the command line, where `-` is standard input.
pub fn read_program(path: &Path) -> io::Result<(String, String)> {
    if path == "-" {
        let mut bytes = Vec::new();
        io::stdin().read_to_end(&mut bytes)?;
        return Ok(("<stdin>".to_owned(), decode(bytes)?));
    }
    let text = decode(fs::read(path)?)?;
    // A pipe can be read, and has no canonical path.
    Ok((canonical_name(path).unwrap_or_else(|_| path.display().to_string()), text))
}

fn canonical_name(path: &Path) -> io::Result<String> {
    fs::canonicalize(path)?.into_os_string().into_string().map_err(|_| io::Error::other("the path is not UTF-8"))
}

/// UTF-8, without its byte order mark.
fn decode(bytes: Vec<u8>) -> io::Result<String> {
    let text = String::from_utf8(bytes).map_err(|error| {
        let valid = error.as_bytes().iter().take(error.utf8_error().valid_up_to());
        let line = 1 + valid.filter(|&&byte| byte == b'\n').count();
        io::Error::new(io::ErrorKind::InvalidData, format!("line {line} is not valid UTF-8"))
    })?;
    Ok(text.strip_prefix('\u{FEFF}').map(str::to_owned).unwrap_or(text))
}

/// Imports by absolute path, or by path from the importer's folder. Code that is in no file imports from the current
/// folder.
pub struct FileLoader;

impl ModuleLoader for FileLoader {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        if !["./", "../", "/"].iter().any(|start| specifier.starts_with(start)) {
            return Err(io::Error::other("a specifier must start with './', '../' or '/'"));
        }
        canonical_name(&Path::new(referrer).with_file_name(specifier))
    }

    fn load(&self, name: &str) -> io::Result<String> {
        decode(fs::read(name)?)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        let Some(folder) = Path::new(name).parent().filter(|folder| folder.is_absolute()) else { return Vec::new() };
        let properties = [("dirname", folder.display().to_string()), ("filename", name.into()), ("url", url(name))];
        properties.into_iter().map(|(key, value)| (key.to_owned(), value)).collect()
    }
}

fn url(path: &str) -> String {
    let escape = |byte: u8| match byte.is_ascii_graphic() && !br##""#%<>?\`{}"##.contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    format!("file://{}", path.bytes().map(escape).collect::<String>())
}
