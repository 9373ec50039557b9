//! Reads `vm_def/profile.txt`, which says how often each path through the handlers runs in a corpus of programs.
//!
//! A line is a weight, and then the names of handlers that ran one into the next. One that starts with `#` is a comment.

use std::collections::HashMap;

use super::expand::InstructionSet;
use super::{Error, File};

pub const FILE_NAME: &str = "profile.txt";

pub struct Path {
    pub weight: u64,
    /// The ids of the handlers, none of which is a superinstruction.
    pub handlers: Vec<usize>,
}

pub fn parse(file: &File, set: &InstructionSet) -> Result<Vec<Path>, Error> {
    let ids: HashMap<_, _> = set.handlers().map(|each| (each.handler.name.as_str(), each.handler.id)).collect();
    let mut paths = Vec::new();
    for (index, line) in file.text.lines().enumerate().filter(|(_, line)| !line.starts_with('#')) {
        let fault = |cause| Error { file: file.name.clone(), line: index + 1, cause };
        let mut words = line.split(' ');
        let weight = words.next().and_then(|word| word.parse().ok());
        let weight = weight.ok_or_else(|| fault("a path starts with its weight".to_owned()))?;
        let id_of = |name| ids.get(name).copied().ok_or_else(|| fault(format!("no handler is called `{name}`")));
        paths.push(Path { weight, handlers: words.map(id_of).collect::<Result<_, _>>()? });
    }
    Ok(paths)
}
