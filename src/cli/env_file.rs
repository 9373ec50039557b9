//! `--env-file`: environment variables from a file, in the format that node reads.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::{env, fs};

use stampede::decode_source;

use crate::Failure;

/// Sets the variables in `files` that the environment lacks. A later file wins over an earlier one. It must be called
/// before any thread is started.
pub fn load(files: &[PathBuf]) -> Result<(), Failure> {
    let mut variables = BTreeMap::new();
    for path in files {
        let text = fs::read(path).and_then(decode_source);
        let text = text.map_err(|error| Failure::Usage(format!("cannot read {}: {error}", path.display())))?;
        parse(&text.replace(['\r', '\0'], ""), &mut variables);
    }
    for (name, value) in variables {
        if env::var_os(&name).is_none() {
            // SAFETY: the process has only this thread so far.
            unsafe { env::set_var(name, value) };
        }
    }
    Ok(())
}

fn after_line(text: &str) -> &str {
    text.split_once('\n').map_or("", |(_, rest)| rest)
}

fn parse(mut text: &str, variables: &mut BTreeMap<String, String>) {
    while let Some(line) = text.lines().next() {
        let Some((name, _)) = line.split_once('=').filter(|_| !line.trim_start().starts_with('#')) else {
            text = after_line(text);
            continue;
        };
        let (value, rest) = split_value(text[name.len() + 1..].trim_start_matches([' ', '\t']));
        let name = name.trim().trim_start_matches("export ").trim();
        if !name.is_empty() {
            variables.insert(name.to_owned(), value);
        }
        text = after_line(rest);
    }
}

/// The value that `text` starts with, and what follows it. One in quotes may have several lines.
fn split_value(text: &str) -> (String, &str) {
    for quote in ['"', '\'', '`'] {
        if let Some((value, rest)) = text.strip_prefix(quote).and_then(|inside| inside.split_once(quote)) {
            return (if quote == '"' { value.replace("\\n", "\n") } else { value.to_owned() }, rest);
        }
    }
    let (value, rest) = text.split_at(text.find(['#', '\n']).unwrap_or(text.len()));
    (value.trim().to_owned(), rest)
}
