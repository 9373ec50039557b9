//! `--test`: finding the files of tests by node's rules, and the program that runs them.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use stampede::Goal;

use crate::Failure;
use crate::files::Program;

const EXTENSIONS: [&str; 6] = ["js", "cjs", "mjs", "ts", "cts", "mts"];

/// The program that runs the tests in `places`, each of which is a file, a folder or a pattern.
pub fn program(places: &[OsString]) -> Result<Program, Failure> {
    let mut files = BTreeSet::new();
    if places.is_empty() {
        files.extend(tests_in(Path::new(".")));
    }
    for place in places {
        let path = Path::new(place);
        let found = match fs::metadata(path) {
            Ok(metadata) if metadata.is_dir() => tests_in(path),
            Ok(_) => vec![path.to_owned()],
            Err(_) => matching(&place.to_string_lossy()),
        };
        if found.is_empty() {
            return Err(Failure::Usage(format!("cannot find any tests in {}", path.display())));
        }
        files.extend(found);
    }
    let names: BTreeSet<_> =
        files.iter().filter_map(|file| fs::canonicalize(file).ok()?.to_str().map(str::to_owned)).collect();
    let list = serde_json::Value::from_iter(names);
    let code = format!("import {{ run }} from 'node:test'; run({{ files: {list}, report: true }});");
    Ok(Program::generated("<tests>", &code, Goal::Module))
}

/// The files below `folder`, but for those that are hidden or in `node_modules`. Links to folders are not followed.
fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files = Vec::new();
    let mut pending = vec![folder.to_owned()];
    while let Some(folder) = pending.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
            let name = entry.file_name();
            if name == "node_modules" || name.to_string_lossy().starts_with('.') {
                continue;
            }
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                pending.push(entry.path());
            } else if entry.path().is_file() {
                files.push(entry.path());
            }
        }
    }
    files
}

fn tests_in(folder: &Path) -> Vec<PathBuf> {
    let is_test = |file: &PathBuf| {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let is_code = file.extension().is_some_and(|it| EXTENSIONS.iter().any(|known| it == *known));
        let inside = file.strip_prefix(folder).unwrap_or(file);
        let is_named_so = stem == "test"
            || stem.starts_with("test-")
            || [".test", "-test", "_test"].iter().any(|end| stem.ends_with(end));
        is_code
            && !stem.ends_with(".d")
            && (is_named_so || folder.ends_with("test") || inside.iter().any(|part| part == "test"))
    };
    files_in(folder).into_iter().filter(is_test).collect()
}

/// The files that a pattern with `*`, `**`, `?` or `{a,b}` matches.
fn matching(pattern: &str) -> Vec<PathBuf> {
    if let Some((before, rest)) = pattern.split_once('{')
        && let Some((choices, after)) = rest.split_once('}')
    {
        return choices.split(',').flat_map(|choice| matching(&format!("{before}{choice}{after}"))).collect();
    }
    let fixed = pattern.split(['*', '?']).next().unwrap_or_default();
    let (folder, rest) = pattern.split_at(fixed.rfind('/').map_or(0, |slash| slash + 1));
    let folder = Path::new(if folder.is_empty() { "." } else { folder });
    let is_match =
        |file: &PathBuf| file.strip_prefix(folder).is_ok_and(|inside| matches(rest, &inside.to_string_lossy()));
    files_in(folder).into_iter().filter(is_match).collect()
}

fn matches(pattern: &str, path: &str) -> bool {
    let mut rest_of_pattern = pattern.chars();
    let mut rest_of_path = path.chars();
    if let Some(rest) = pattern.strip_prefix("**/") {
        return matches(rest, path) || path.split_once('/').is_some_and(|(_, below)| matches(pattern, below));
    }
    match (rest_of_pattern.next(), rest_of_path.next()) {
        _ if pattern == "**" => true,
        (Some('*'), _) if matches(rest_of_pattern.as_str(), path) => true,
        (Some('*'), Some(found)) => found != '/' && matches(pattern, rest_of_path.as_str()),
        (Some(wanted), Some(found)) if wanted == found || (wanted == '?' && found != '/') => {
            matches(rest_of_pattern.as_str(), rest_of_path.as_str())
        }
        (wanted, found) => wanted.is_none() && found.is_none(),
    }
}
