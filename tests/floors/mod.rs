//! The floors of `src/`: a folder may name only those on its own floor and below. `docs/architecture.md` has the plan.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

use crate::support::checks;

checks! {
    "floors/";
    no_import_goes_up,
    no_method_of_the_engine_is_defined_above_it,
    no_two_folders_but_runtime_and_vm_import_each_other,
    only_platform_knows_the_system_and_the_processor,
    paths_are_read_in_every_form,
}

/// The lowest comes first. The command is a crate of its own, so the compiler keeps it to the public API.
const FLOORS: &[&[&str]] = &[
    &["platform"],
    &["bigint", "bytecode", "regexp", "heap", "text"],
    &["optimizer", "compiler", "syntax"],
    &["vm", "runtime"],
    &["builtins"],
    &["tools"],
    &["host"],
    &["api"],
];

/// The one file that reaches up: the table through which the runtime and the VM know the standard library.
const INTRINSICS: &str = "src/runtime/intrinsics.rs";

struct SourceFile {
    /// From the crate's root.
    path: PathBuf,
    folder: String,
    /// How many modules lie between the crate's root and the file's items.
    depth: usize,
    tokens: TokenStream,
}

/// The library's files. The templates become part of `vm::exec::dispatch`.
fn source_files() -> Vec<SourceFile> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut pending = vec![root.join("src"), root.join("vm_def")];
    let mut files = Vec::new();
    while let Some(full_path) = pending.pop() {
        let path = full_path.strip_prefix(root).unwrap().to_owned();
        if path.starts_with("src/cli") || path == Path::new("src/lib.rs") {
            continue;
        }
        if full_path.is_dir() {
            pending.extend(fs::read_dir(&full_path).unwrap().map(|entry| entry.unwrap().path()));
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            let parts: Vec<&str> = path.iter().map(|part| part.to_str().unwrap()).collect();
            let is_template = parts[0] == "vm_def";
            let folder = if is_template { "vm" } else { parts[1] }.to_owned();
            let depth = if is_template { 5 } else { parts.len() - 1 - usize::from(path.ends_with("mod.rs")) };
            let tokens = fs::read_to_string(&full_path).unwrap().parse().unwrap();
            files.push(SourceFile { path, folder, depth, tokens });
        }
    }
    assert!(files.len() > 200, "only {} files were found", files.len());
    files
}

fn is_word(token: Option<&TokenTree>, word: &str) -> bool {
    matches!(token, Some(TokenTree::Ident(ident)) if ident == word)
}

fn is_punctuation(token: Option<&TokenTree>, character: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

/// The names that paths take from the crate's root, whether they get there by `crate` or by enough `super`s.
fn names_from_root(tokens: TokenStream, depth: usize) -> Vec<String> {
    /// A segment and its `::`.
    const SEGMENT: usize = 3;
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let is_segment = |at: usize, word| is_word(tokens.get(at), word) && is_punctuation(tokens.get(at + 1), ':');
    let mut names = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if let TokenTree::Group(group) = token {
            let is_inline_module = index >= 2 && is_word(tokens.get(index - 2), "mod");
            names.extend(names_from_root(group.stream(), depth + usize::from(is_inline_module)));
        }
        let after_root = if is_segment(index, "crate") {
            index + SEGMENT
        } else if (0..depth).all(|step| is_segment(index + step * SEGMENT, "super")) {
            index + depth * SEGMENT
        } else {
            continue;
        };
        match &tokens[after_root] {
            TokenTree::Group(list) => {
                let items: Vec<TokenTree> = list.stream().into_iter().collect();
                let paths = items.split(|item| is_punctuation(Some(item), ','));
                names.extend(paths.filter_map(<[_]>::first).map(ToString::to_string));
            }
            name => names.push(name.to_string()),
        }
    }
    names
}

/// A name that is no folder is one that the API exports.
fn floor_of(name: &str) -> usize {
    FLOORS.iter().position(|floor| floor.contains(&name)).unwrap_or(FLOORS.len() - 1)
}

fn report(mut faults: Vec<String>) -> Result<(), String> {
    faults.sort();
    faults.dedup();
    if faults.is_empty() { Ok(()) } else { Err(faults.join("\n")) }
}

fn no_import_goes_up() -> Result<(), String> {
    let mut faults = Vec::new();
    for file in source_files() {
        assert!(FLOORS.concat().contains(&file.folder.as_str()), "{} is on no floor", file.path.display());
        for name in names_from_root(file.tokens, file.depth) {
            let is_intrinsic = file.path == Path::new(INTRINSICS) && name == "builtins";
            if floor_of(&name) > floor_of(&file.folder) && !is_intrinsic {
                faults.push(format!("{} names {name}, which is above it", file.path.display()));
            }
        }
    }
    report(faults)
}

/// A lower floor could call such a method without naming the folder that it is in.
fn no_method_of_the_engine_is_defined_above_it() -> Result<(), String> {
    let mut faults = Vec::new();
    for file in source_files().into_iter().filter(|file| floor_of(&file.folder) > floor_of("vm")) {
        let text = file.tokens.to_string();
        for name in ["Vm", "Heap", "Object", "JsStr"] {
            if text.contains(&format!("impl {name} {{")) {
                faults.push(format!("{} adds methods to `{name}`", file.path.display()));
            }
        }
    }
    report(faults)
}

fn no_two_folders_but_runtime_and_vm_import_each_other() -> Result<(), String> {
    let mut imports = std::collections::BTreeSet::new();
    // A test may drive its folder through a neighbour that uses it.
    for file in source_files().into_iter().filter(|file| !file.path.ends_with("tests.rs")) {
        for name in names_from_root(file.tokens, file.depth) {
            if name != file.folder && floor_of(&name) == floor_of(&file.folder) {
                imports.insert((file.folder.clone(), name));
            }
        }
    }
    let mut faults = Vec::new();
    for (importer, imported) in &imports {
        if floor_of(importer) != floor_of("vm") && imports.contains(&(imported.clone(), importer.clone())) {
            faults.push(format!("{importer} and {imported} import each other"));
        }
    }
    report(faults)
}

fn only_platform_knows_the_system_and_the_processor() -> Result<(), String> {
    const SIGNS: [&str; 8] =
        ["target_os", "target_arch", "target_env", "cfg (unix", "cfg (windows", "libc ::", "std :: os", "std :: arch"];
    let mut faults = Vec::new();
    for file in source_files().into_iter().filter(|file| file.folder != "platform") {
        let text = file.tokens.to_string();
        for sign in SIGNS.into_iter().filter(|sign| text.contains(sign)) {
            faults.push(format!("{} has `{sign}`", file.path.display()));
        }
    }
    report(faults)
}

fn paths_are_read_in_every_form() -> Result<(), String> {
    let source = "
        use crate::api::Engine;
        use crate::{host, tools::{dump, opcode}};
        use super::sibling;
        pub(crate) fn f() { super::super::builtins::g(); m!($crate::text::Chars); }
        mod tests { use super::super::sibling; use super::super::super::heap; }";
    let names = names_from_root(source.parse().unwrap(), 2);
    assert_eq!(names, ["api", "host", "tools", "builtins", "text", "heap"]);
    Ok(())
}
